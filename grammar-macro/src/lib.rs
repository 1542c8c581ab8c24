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
