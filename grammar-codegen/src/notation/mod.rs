//! From Rust tokens to a syntax tree.
//!
//! Actions and types pass through as opaque tokens, with their spans. After an error, reading goes
//! on at the next alternative or statement.

mod attributes;
mod cursor;
mod header;
mod rules;
mod statements;
mod tokens;

use crate::ast::File;
use crate::diagnostic::{Diagnostic, Diagnostics, Loc};
use cursor::Cursor;
use proc_macro2::{Span, TokenStream, TokenTree};

/// How deep brackets of any kind, or `?`, `*` and `+`, may nest. Later stages recurse that deep.
const MAX_NESTING: usize = 128;

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

fn fail<T>(loc: Loc, message: impl Into<String>) -> Result<T> {
    Err(Diagnostic::error(loc, message).into())
}

/// The span of each token that was read. A [`Loc`] holds positions in it.
#[derive(Debug)]
pub struct Spans {
    all: Vec<Span>,
    /// Whether one of the tokens is `ε`.
    pub has_epsilon: bool,
    /// Whether one of the tokens, however deep, is `super`.
    pub has_super: bool,
}

impl Spans {
    /// The span of the first token of `loc`.
    pub fn first(&self, loc: Loc) -> Span {
        self.all[loc.first]
    }

    /// The span of the last token of `loc`.
    pub fn last(&self, loc: Loc) -> Span {
        self.all[loc.last]
    }

    fn add(&mut self, span: Span) -> Loc {
        self.all.push(span);
        Loc { first: self.all.len() - 1, last: self.all.len() - 1 }
    }
}

/// Reads a grammar. There is no tree only if there is no header to name a module by.
pub fn read(tokens: TokenStream, diagnostics: &mut Diagnostics) -> (Option<File>, Spans) {
    let mut spans = Spans { all: vec![Span::call_site()], has_epsilon: false, has_super: false };
    if let Err(span) = survey(&tokens, &mut spans) {
        let message = format!("brackets nest deeper than the limit of {MAX_NESTING}");
        diagnostics.push(Diagnostic::error(spans.add(span), message));
        return (None, spans);
    }
    let mut cursor = Cursor::new(tokens, Loc::default(), &mut spans, diagnostics);
    let file = cursor.header().map(|header| {
        let mut file = File::new(header);
        cursor.statements(&mut file);
        file
    });
    (file, spans)
}

/// Looks at every token once. The error is a bracket that nests too deep.
fn survey(tokens: &TokenStream, spans: &mut Spans) -> std::result::Result<(), Span> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > MAX_NESTING => return Err(group.span()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(TokenTree::Ident(ident)) => spans.has_super |= ident == "super",
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    Ok(())
}
