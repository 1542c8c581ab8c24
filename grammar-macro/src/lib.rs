//! The procedural macro behind `grammar::grammar!`. Depend on the `grammar` crate instead.

use grammar_codegen::source_map::Position;
use proc_macro::TokenStream;

/// Takes the path of the `grammar` crate, a `;`, and a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn generate(input: TokenStream) -> TokenStream {
    grammar_codegen::pipeline::expand(input.into(), |span| {
        let span = span.unwrap();
        Position { line: span.line(), start: span.column(), end: span.end().column() }
    })
    .into()
}

/// Takes the name of a part, a `;`, and its statements.
#[doc(hidden)]
#[proc_macro]
pub fn define_part(input: TokenStream) -> TokenStream {
    grammar_codegen::includes::define(input.into()).into()
}
