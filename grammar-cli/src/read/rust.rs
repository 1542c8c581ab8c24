//! Finds a `grammar!` in a Rust file.

use crate::failure::{Failure, Result};
use grammar_codegen::diagnostic::list;
use proc_macro2::{TokenStream, TokenTree};

/// The body of each call of the macro named `wanted`.
pub fn calls(file: TokenStream, wanted: &str) -> Vec<TokenStream> {
    let mut found = Vec::new();
    let mut open = vec![(file.into_iter(), [None, None])];
    while let Some((trees, before)) = open.last_mut() {
        let Some(tree) = trees.next() else {
            open.pop();
            continue;
        };
        let is_body = matches!(before, [Some(TokenTree::Ident(name)), Some(TokenTree::Punct(bang))] if name == wanted && bang.as_char() == '!');
        *before = [before[1].take(), Some(tree.clone())];
        match tree {
            TokenTree::Group(body) if is_body => found.push(body.stream()),
            TokenTree::Group(other) => open.push((other.stream().into_iter(), [None, None])),
            _ => {}
        }
    }
    found
}

/// The body of the grammar named `name`, or of the only one.
pub fn find(file: TokenStream, path: &str, name: Option<&str>) -> Result<TokenStream> {
    let bodies = calls(file, "grammar").into_iter();
    let mut found = Vec::from_iter(bodies.map(|body| (module_name(body.clone()), body)));
    let names = list(found.iter().map(|(name, _)| format!("`{name}`")), "and");
    let chosen = found.iter().position(|(module, _)| name.is_none_or(|name| module == name));
    match (chosen, name) {
        _ if found.is_empty() => Err(Failure::Grammar(format!(
            "{path} has no `grammar!` in it, and is no yacc file or published grammar"
        ))),
        (Some(_), None) if found.len() > 1 => {
            Err(Failure::Call(format!("{path} has the grammars {names}: pick one with --name")))
        }
        (Some(at), _) => Ok(found.swap_remove(at).1),
        (None, name) => Err(Failure::Call(format!(
            "{path} has no grammar named `{}`, only {names}",
            name.unwrap_or("")
        ))),
    }
}

fn module_name(body: TokenStream) -> String {
    let mut after =
        body.into_iter().skip_while(|tree| !matches!(tree, TokenTree::Ident(it) if it == "mod"));
    after.nth(1).map(|name| name.to_string()).unwrap_or_default()
}
