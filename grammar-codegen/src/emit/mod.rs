//! From an analysed grammar to Rust.
//!
//! ```text
//! mod calc {
//!     pub use ...;                    // parse, Terminal, Rule
//!     pub mod expr { ... }            // one for each entry point
//!     mod __tables { ... }            // statics, the lexer as code, the enums
//!     mod __actions { ... }           // the user's code, and what hands values to it
//! }
//! ```
//!
//! The user's code is all in `__actions`, which sees the enclosing module and nothing of `calc`, so
//! no generated name hides one of the user's. Its own names start with `__`.

mod actions;
mod api;
mod descent;
mod flow;
mod lexer;
mod messages;
mod names;
mod plan;
mod signature;
mod steps;
mod tables;

pub use messages::errors;
pub use tables::{Packed, terminal_names};

use crate::analyze::Analysis;
use crate::ast::File;
use crate::diagnostic::Diagnostics;
use crate::notation::Spans;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use signature::Signature;

/// The generated module. `runtime` is the path of the `grammar` crate.
pub fn module(
    runtime: &TokenStream,
    file: &File,
    analysis: &Analysis,
    diagnostics: &Diagnostics,
    spans: &Spans,
) -> TokenStream {
    let (spec, signature) = (&analysis.spec, Signature::new(file));
    let automata = analysis.lexer.as_ref().zip(analysis.parser.as_ref());
    let automata = automata.filter(|_| !diagnostics.has_errors());
    let tables = tables::statics(analysis, automata);
    let enums = names::enums(analysis);
    let parser = automata.map(|(_, parser)| parser);
    let plan = plan::Plan::new(analysis, parser);
    let actions = actions::Actions::new(spec, &plan, &signature, spans);
    let run = parser.map(|parser| steps::run(spec, parser, &plan, &signature, &actions));
    let functions = actions.functions;
    let entries = api::entry_functions(spec, parser.map(|_| &plan), &signature);
    let exports = api::exports(spec, spans);
    let documentation = api::documentation(file);
    let warnings = messages::warnings(diagnostics, spans);
    // rustc warns of a crate whose only Greek letters look like Latin ones, as it holds `ε` to do.
    let greek = spans.has_epsilon.then(|| format_ident!("_{}", 'λ')).into_iter();

    let crate::ast::Header { attributes, visibility, name, .. } = &file.header;
    let imports = &file.imports;
    quote! {
        #attributes
        #[doc = #documentation]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        #visibility mod #name {
            // It makes `super::name` mean in an action what it means in a plain module.
            #[allow(unused_imports)]
            use super::*;

            #exports
            #warnings

            #[allow(dead_code, unreachable_code, unreachable_pub, unused_assignments, unused_labels, unused_mut)]
            mod __tables {
                use #runtime::__private as rt;

                #tables
                #enums
                #(fn #greek() {})*
            }

            #[allow(dead_code, private_bounds, private_interfaces, unreachable_pub)]
            mod __actions {
                #[allow(unused_imports)]
                use super::{super::*, __tables};
                use #runtime::__private as __rt;
                #(#imports;)*

                #entries
                #run
                #functions
            }
        }
    }
}

/// `number` with no suffix.
fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}
