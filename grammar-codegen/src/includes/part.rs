//! `part!`, which becomes a macro that hands its statements to a grammar.

use super::{attributes_length, is_punct, is_word};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

/// What is inside a `part!`.
pub struct Part {
    /// Its name.
    pub name: Ident,
    /// Its statements.
    pub body: TokenStream,
    attributes: Vec<TokenTree>,
    is_public: bool,
}

impl Part {
    /// There is none if `input` does not start with a name and a `;`.
    pub fn read(input: TokenStream) -> Option<Self> {
        let trees = Vec::from_iter(input);
        let (attributes, rest) = trees.split_at(attributes_length(&trees));
        let (header, body) = rest.split_at(rest.iter().position(|tree| is_punct(tree, ';'))?);
        let (TokenTree::Ident(name), visibility) = header.split_last()? else { return None };
        syn::parse2::<syn::Visibility>(visibility.iter().cloned().collect()).ok()?;
        Some(Self {
            name: name.clone(),
            body: body[1..].iter().cloned().collect(),
            attributes: attributes.to_vec(),
            is_public: !visibility.is_empty(),
        })
    }
}

/// Expands `part!`.
pub fn define(input: TokenStream) -> TokenStream {
    let span = input.clone().into_iter().next().map_or(Span::call_site(), |first| first.span());
    let hash = crate::notation::fingerprint(&input.to_string());
    let Some(Part { name, body, attributes, is_public }) = Part::read(input) else {
        return quote_spanned!(span=> ::core::compile_error!("a part starts with its name: write `name;` first"););
    };
    let is_export = |attribute: &&[TokenTree]| matches!(&attribute[1], TokenTree::Group(inside) if inside.stream().into_iter().any(|it| is_word(&it, "macro_export")));
    let (exports, others): (Vec<_>, Vec<_>) = attributes.chunks(2).partition(is_export);
    let visibility = match is_public {
        _ if !exports.is_empty() => quote!(pub),
        true => quote!(pub(crate)),
        false => quote!(),
    };
    let [exports, others] = [exports, others].map(|all| TokenStream::from_iter(all.concat()));
    let hidden = format_ident!("__part_{}_{:04x}", name, hash, span = Span::call_site());
    let body = with_dollar_passed(body);
    quote! {
        #others
        #exports
        #[doc(hidden)]
        macro_rules! #hidden {
            ($dollar:tt ($($call:tt)*) ($($known:tt)*) $($notation:tt)*) => {
                $($call)* { $($known)* [#body]; $($notation)* }
            };
        }
        #others
        #[doc(inline)]
        #visibility use #hidden as #name;
    }
}

/// The body of a macro cannot hold a plain `$`, so the caller passes one.
fn with_dollar_passed(tokens: TokenStream) -> TokenStream {
    let replace = |tree| match tree {
        TokenTree::Group(group) => {
            let mut copy = Group::new(group.delimiter(), with_dollar_passed(group.stream()));
            copy.set_span(group.span());
            TokenTree::from(copy).into()
        }
        _ if is_punct(&tree, '$') => quote!($dollar),
        _ => TokenStream::from(tree),
    };
    tokens.into_iter().map(replace).collect()
}
