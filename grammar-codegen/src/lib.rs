//! Reads the notation of `grammar!`, and writes Rust.
//!
//! Depend on the `grammar` crate instead: this one is a part of it, and its items may change in
//! any release.
//!
//! | Stage | Gives | Afterwards |
//! |---|---|---|
//! | [`notation`] | an [`ast::File`] | Each malformed part is marked as damaged. |
//! | `check` | diagnostics | Every name and declaration has been looked at, once. |
//! | `lower` | a [`spec::Spec`] | Only plain productions are left, each with a recipe for its value. |
//! | [`analyze`] | an [`analyze::Analysis`] | The automata are built, or it is said why not. |
//! | [`emit`] | tokens | The public items exist, whatever went wrong. |
//!
//! No stage stops at an error. Each puts something harmless in the place of the fault and goes on,
//! so that one build shows every error, and each only once.

mod algorithm;
pub mod analyze;
pub mod ast;
mod check;
pub mod diagnostic;
pub mod emit;
mod lower;
pub mod notation;
pub mod rust;
pub mod spec;

pub use algorithm::Algorithm;
pub use check::is_generated_type;

use diagnostic::Diagnostics;
use proc_macro2::TokenStream;

/// Expands the macro. `input` is the path of the `grammar` crate, a `;`, and the grammar.
pub fn expand(input: TokenStream, locate: notation::Locate) -> TokenStream {
    let mut input = input.into_iter();
    let runtime = input.by_ref().take_while(|tree| tree.to_string() != ";").collect();
    let mut diagnostics = Diagnostics::default();
    let (file, spans) = notation::read(input.collect(), locate, &mut diagnostics);
    let Some(file) = file else { return emit::errors(&diagnostics, &spans) };
    let analysis = analyze::analyze(&file, analyze::Effort::MACRO, &mut diagnostics);
    let mut output = emit::errors(&diagnostics, &spans);
    output.extend(emit::module(&runtime, &file, &analysis, &diagnostics, &spans));
    output
}
