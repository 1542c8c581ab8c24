//! Writes the Rust that the macro generates.

use super::import;
use crate::failure::{Failure, Result};
use crate::listing;
use crate::read::{FileKind, Source};
use grammar_codegen::emit;
use listing::plain_warning;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

/// The formatter recurses once for each link of a chain such as `a + b + ...`.
const MAX_DEPTH: usize = 500;

pub fn expanded(mut source: Source) -> Result<String> {
    if matches!(source.kind, FileKind::Yacc | FileKind::Published) {
        let path = format!("{} as imported", source.listing.path);
        source = Source::from_rust(path, import::translate(source)?, None, &[])?;
    }
    let analysis = source.parser()?;
    let Source { listing, diagnostics, .. } = &source;
    let module = emit::module(&quote!(::grammar), &analysis, diagnostics, &listing.map);
    // rustc passes over a macro's own tokens, but not over the same text in a file.
    let module = quote!(#[allow(unused, nonstandard_style, irrefutable_let_patterns)] #module);
    if depth(source.tokens.clone(), false) > MAX_DEPTH {
        plain_warning(&format!(
            "an action has a chain of more than {MAX_DEPTH} names and operators, so the code is not formatted"
        ));
        return Ok(format!("{module}\n"));
    }
    let module = syn::parse2(module).map_err(|error| {
        Failure::Grammar(format!(
            "{}:{}: this is not valid Rust: {error}",
            listing.file_of(error.span()).0,
            error.span().start().line
        ))
    })?;
    Ok(prettyplease::unparse(&module))
}

/// A bound on how deep the Rust in `tokens` is as a syntax tree. Outside braces they are notation.
fn depth(tokens: TokenStream, is_rust: bool) -> usize {
    let mut deepest = 0;
    let mut chain = 0;
    let mut inner = 0;
    let mut after_equals = false;
    for tree in tokens {
        let sign = if let TokenTree::Punct(it) = &tree { it.as_char() } else { ' ' };
        if let TokenTree::Group(group) = &tree {
            let is_rust = is_rust || group.delimiter() == Delimiter::Brace;
            inner = depth(group.stream(), is_rust).max(inner);
        }
        if sign == ';' || (sign == '>' && after_equals) {
            (chain, inner) = (0, 0);
        } else if is_rust && sign != ',' && !matches!(tree, TokenTree::Literal(_)) {
            chain += 1;
        }
        (deepest, after_equals) = (deepest.max(chain + inner), sign == '=');
    }
    deepest
}
