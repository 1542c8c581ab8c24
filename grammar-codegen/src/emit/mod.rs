//! From an analysed grammar to Rust.
//!
//! ```text
//! mod calc {
//!     pub use ...;                    // parse, recover, tree, Terminal, Rule, syntax types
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
mod direct;
mod entries;
mod flow;
mod input;
mod lexer;
mod messages;
mod names;
mod paths;
mod plan;
mod run;
mod shapes;
mod signature;
mod steps;
mod syntax;
mod tables;

pub use messages::errors;
pub use shapes::{NodeRules, node_rules};
pub use tables::{Packed, terminal_names};

use crate::analyze::Analysis;
use crate::ast::{Backend, File};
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
    let parser = automata.map(|(_, parser)| parser);
    let plan = &plan::Plan::new(analysis, parser);
    let actions = &actions::Actions::new(spec, plan, &signature, spans);
    let (mut tables, mut run) = (TokenStream::new(), TokenStream::new());
    if let Some((lexer, parser)) = automata {
        let (steps, compiled) = (
            steps::Steps { spec, inlined: &parser.inlined, plan, actions },
            lexer::Compiled::new(lexer),
        );
        let direct = (analysis.backend == Backend::Direct)
            .then(|| direct::parser(analysis, parser, compiled.as_ref(), &steps));
        tables = tables::statics(analysis, lexer, compiled.as_ref(), parser, &steps);
        run = run::function(&steps, &signature, direct.as_ref().map(|it| &it.body));
        tables.extend(direct.map(|it| it.lexer));
    }
    let (reading, built) =
        (input::Reading::new(spec, &signature), parser.map(|parser| (parser, plan)));
    let entries =
        entries::Entries { file, analysis, signature: &signature, reading, built }.items();
    let (enums, terminal_names, types) =
        (names::enums(analysis), terminal_names(spec), syntax::types(spec, spans));
    let (functions, exports) = (&actions.functions, api::exports(analysis, spans));
    let documentation = api::documentation(file);
    let warnings = messages::warnings(diagnostics, spans);
    // rustc warns of a crate whose only Greek letters look like Latin ones, as it holds `ε` to do.
    let greek = spans.has_epsilon.then(|| format_ident!("_{}", 'λ')).into_iter();

    let crate::ast::Header { attributes, visibility, name, .. } = &file.header;
    let imports = &file.imports;
    let mut user_code = quote!(#(#imports;)* #types #entries #run #functions);
    if spans.has_super {
        user_code = paths::lengthened(user_code);
    }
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

                static NAMES: &[&str] = &[#(#terminal_names),*];
                #tables
                #enums
                #(fn #greek() {})*
            }

            #[allow(dead_code, private_bounds, private_interfaces, unreachable_pub)]
            mod __actions {
                #[allow(unused_imports)]
                use super::{super::*, __tables};
                use #runtime::__private as __rt;

                #user_code
            }
        }
    }
}

/// `number` with no suffix.
fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}
