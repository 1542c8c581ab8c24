//! Tells from its tokens whether an action does more than make a value.

use crate::ast::Parameter;
use crate::rust::visit_tokens;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;

/// A shared reference to a type with one of these in its name can change what it points at.
const CELLS: &[&str] = &["Atomic", "Cell", "Lock", "Mutex", "Sender"];

const PRINTING: &[&str] = &["dbg", "eprint", "eprintln", "print", "println"];

/// Whether `action` uses a parameter that can change, calls a method of a static, or prints.
pub(crate) fn has_effect(action: TokenStream, parameters: &[Parameter]) -> bool {
    let can_change = |parameter: &&Parameter| {
        let ty = parameter.ty.to_token_stream().to_string();
        parameter.binding.mutable.is_some()
            || ty.contains("mut ")
            || CELLS.iter().any(|cell| ty.contains(cell))
    };
    let mut found = false;
    let mut previous = String::new();
    visit_tokens(action, |tree| {
        let is_static = previous.len() > 1 && !previous.contains(char::is_lowercase);
        match tree {
            TokenTree::Ident(word) => {
                found |= parameters
                    .iter()
                    .filter(can_change)
                    .any(|parameter| parameter.binding.name == *word);
            }
            TokenTree::Punct(sign) if sign.as_char() == '.' => found |= is_static,
            TokenTree::Punct(sign) if sign.as_char() == '!' => {
                found |= PRINTING.contains(&&*previous)
            }
            _ => {}
        }
        previous = if let TokenTree::Ident(word) = tree { word.to_string() } else { String::new() };
    });
    found
}

/// Whether a statement in `block` calls a function or a parameter's method, and drops the result.
pub(crate) fn drops_a_call(block: TokenStream, parameters: &[Parameter]) -> bool {
    let is_sign =
        |tree: &TokenTree, sign| matches!(tree, TokenTree::Punct(it) if it.as_char() == sign);
    let mut statement = Vec::new();
    for tree in block {
        let is_block = matches!(&tree, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
        let is_dropped = match (&tree, &statement[..]) {
            (TokenTree::Group(group), _) => drops_a_call(group.stream(), parameters),
            (_, [TokenTree::Ident(first), second, ..]) if is_sign(&tree, ';') => {
                let is_call = matches!(second, TokenTree::Group(_)) || is_sign(second, ':');
                let is_parameter =
                    parameters.iter().any(|parameter| parameter.binding.name == *first);
                let is_check = is_sign(&statement[statement.len() - 1], '?');
                (is_call || is_parameter) && first != "let" && first != "return" && !is_check
            }
            _ => false,
        };
        if is_dropped {
            return true;
        } else if is_sign(&tree, ';') || is_block {
            statement.clear();
        } else {
            statement.push(tree);
        }
    }
    false
}
