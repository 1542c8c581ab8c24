//! The procedural macro behind `grammar::grammar!`. Depend on the `grammar` crate instead.

use proc_macro::TokenStream;

/// Takes the path of the `grammar` crate, a `;`, and a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn generate(input: TokenStream) -> TokenStream {
    grammar_codegen::expand(input.into(), |span| span.unwrap().line()).into()
}
