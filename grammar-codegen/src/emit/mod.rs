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
//!
//! Each folder uses only those above it:
//!
//! | Folder | Emits |
//! |---|---|
//! | `code` | Pieces that the others share: loops, branches, names |
//! | `values` | The user's actions, the generated types, and the function that keeps the values |
//! | `lexer` | A small lexer as code |
//! | `parser` | A parser as code: `backend direct`, and `algorithm descent` |
//! | `tables` | The statics |
//! | `api` | The public functions and enums |

mod api;
mod code;
mod lexer;
mod messages;
mod parser;
mod tables;
mod values;

pub use messages::errors;
pub use tables::{PackedTables, insertions};

use crate::Analysis;
use crate::ast::{Backend, Header, HeaderAttributes};
use crate::diagnostic::Diagnostics;
use crate::source_map::SourceMap;
use code::names;
use lexer::LexerCode;
use parser::direct;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use values::actions::Actions;
use values::dismantle::Dismantling;
use values::plan::Plan;
use values::signature::Signature;
use values::steps::Steps;
use values::{run, syntax};

/// The generated module. `runtime` is the path of the `grammar` crate.
pub fn module(
    runtime: &TokenStream,
    analysis: &Analysis,
    diagnostics: &Diagnostics,
    map: &SourceMap,
) -> TokenStream {
    let spec = &analysis.spec;
    let signature = &Signature::new(spec);
    let automata = analysis.lexer.as_ref().zip(analysis.parser.as_ref());
    let automata = automata.filter(|_| !diagnostics.has_errors());
    let parser = automata.map(|(_, parser)| parser);
    let plan = &Plan::new(analysis, parser);
    let dismantling = &Dismantling::new(spec);
    let actions = &Actions::new(spec, plan, signature, map, dismantling);

    let mut tables = TokenStream::new();
    let mut run = TokenStream::new();
    if let Some((lexer, parser)) = automata {
        let steps = &Steps { spec, inlined: &parser.inlined, plan, actions, dismantling };
        let code = LexerCode::new(analysis, lexer, parser);
        let direct = (analysis.strategy.backend.value == Backend::Direct)
            .then(|| direct::parser(analysis, parser, &code, steps));
        run = run::function(steps, signature, direct.as_ref().map(|direct| &direct.body));
        tables = tables::statics(analysis, lexer, parser, steps);
        tables.extend(code.whole());
        tables.extend(direct.map(|direct| direct.lexer));
    }
    let entries = api::entry_points(analysis, signature, parser.map(|_| plan));
    let enums = api::enums(analysis);
    let exports = api::exports(analysis, map);
    let documentation = api::documentation(spec);
    let terminal_names = names::terminal_names(spec);
    let types = syntax::types(spec, map);
    let functions = &actions.functions;
    let dismantlers = dismantling.items();
    let warnings = messages::warnings(diagnostics, map);

    let Header { attributes, visibility, name, fingerprint, has_epsilon, .. } = &spec.header;
    // rustc warns of a crate whose only Greek letters look like Latin ones, as it holds `ε` to do.
    let greek = has_epsilon.then(|| format_ident!("_{}", 'λ')).into_iter();
    let HeaderAttributes { docs, conditions, others, is_deprecated, .. } = attributes;
    // rustc refuses a `use` of a name that both a macro and a glob import give. So a grammar must
    // not share this name with one in the module above.
    let home = format_ident!("__{}_{:04x}", name, *fingerprint, span = Span::call_site());
    let allow_deprecated = is_deprecated.then(|| quote!(#[allow(deprecated)]));
    let imports = &spec.imports;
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
