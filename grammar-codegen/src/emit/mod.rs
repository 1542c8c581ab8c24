//! From an analysed grammar to Rust.
//!
//! ```text
//! mod __calc_1f2e {
//!     use super::*;
//!     ...                             // the user's code, and what hands values to it
//!     mod __tables { ... }            // statics, the lexer as code, the enums
//!     pub mod __exports {
//!         pub use ...;                // parse, recover, tree, Terminal, Rule, syntax types
//!         pub mod expr { ... }        // one for each entry point
//!     }
//! }
//! use __calc_1f2e::__exports as calc;
//! ```
//!
//! The user's code stands just one module below the macro's call, so its paths mean what they say.
//! The generated names beside it start with `__`, so none hides one of the user's.
//!
//! No rustc lint is allowed by an attribute, since the crate may forbid that lint. Most lints pass
//! over a macro's own tokens. For the others the code is written so that they find nothing.

mod actions;
mod api;
mod descent;
mod direct;
mod dismantle;
mod entries;
mod flow;
mod input;
mod lexer;
mod messages;
mod names;
mod plan;
mod reductions;
mod repairs;
mod run;
mod salvage;
mod shapes;
mod signature;
mod steps;
mod syntax;
mod tables;

pub use messages::errors;
pub use repairs::insertable_names;
pub use shapes::{NodeRules, node_rules};
pub use tables::{Packed, terminal_names};

use crate::analyze::Analysis;
use crate::ast::{Backend, File, Header, HeaderAttributes};
use crate::diagnostic::Diagnostics;
use crate::notation::Spans;
use proc_macro2::{Literal, Span, TokenStream};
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
    let dismantling = &dismantle::Dismantling::new(spec);
    let actions = &actions::Actions::new(spec, plan, &signature, spans, dismantling);
    let (mut tables, mut run) = (TokenStream::new(), TokenStream::new());
    if let Some((lexer, parser)) = automata {
        let (steps, compiled) = (
            steps::Steps { spec, inlined: &parser.inlined, plan, actions, dismantling },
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
    let dismantlers = dismantling.items();
    let documentation = api::documentation(file);
    let warnings = messages::warnings(diagnostics, spans);
    // rustc warns of a crate whose only Greek letters look like Latin ones, as it holds `ε` to do.
    let greek = spans.has_epsilon.then(|| format_ident!("_{}", 'λ')).into_iter();

    let Header { attributes, visibility, name, .. } = &file.header;
    let HeaderAttributes { docs, conditions, others, is_deprecated } = attributes;
    // rustc refuses a `use` of a name that both a macro and a glob import give. So a grammar must
    // not share this name with one in the module above.
    let home = format_ident!("__{}_{:04x}", name, spans.fingerprint, span = Span::call_site());
    let allow_deprecated = is_deprecated.then(|| quote!(#[allow(deprecated)]));
    let imports = &file.imports;
    quote! {
        #conditions
        #others
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        mod #home {
            use super::*;
            use #runtime::__private as __rt;
            #(#imports;)*

            #docs
            #[doc = #documentation]
            pub mod __exports { #exports }

            mod __tables {
                use #runtime::__private::{self as rt, prelude::*};

                static NAMES: &[&str] = &[#(#terminal_names),*];
                #tables
                #enums
                #(fn #greek() {})*
            }

            #warnings
            #types
            #dismantlers
            #entries
            #run
            #functions
        }

        #conditions
        #allow_deprecated
        #visibility use #home::__exports as #name;
    }
}

/// `number` with no suffix.
fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}
