//! Keeps the module that holds the user's code out of the user's paths.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote_spanned;

/// `code` with one more `super` in each path that starts with `super::super`.
///
/// A lone `super` needs none, as the generated module imports all that its parent has.
pub(super) fn lengthened(code: TokenStream) -> TokenStream {
    let (mut out, mut supers) = (TokenStream::new(), 0);
    for mut tree in code {
        match &mut tree {
            TokenTree::Ident(ident) if ident == "super" => {
                supers += 1;
                if supers == 2 {
                    out.extend(quote_spanned!(ident.span()=> #ident::));
                }
            }
            TokenTree::Punct(punct) if punct.as_char() == ':' => {}
            TokenTree::Group(group) => {
                let span = group.span();
                (*group, supers) = (Group::new(group.delimiter(), lengthened(group.stream())), 0);
                group.set_span(span);
            }
            _ => supers = 0,
        }
        out.extend([tree]);
    }
    out
}
