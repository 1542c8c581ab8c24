//! From Rust tokens to a syntax tree.
//!
//! Actions and types pass through as opaque tokens, with their spans. After an error, reading goes
//! on at the next alternative or statement.

mod attributes;
mod cursor;
mod docs;
mod fragments;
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

/// Where a token stands in its file. An editor may give zeros, so only messages depend on it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// Its first line.
    pub line: usize,
    /// The column at which it starts.
    pub start: usize,
    /// The column at which it ends.
    pub end: usize,
}

/// Tells where a token stands. The macro asks the compiler, and the command its own reader.
pub type Locate = fn(Span) -> Place;

/// The span of each token that was read. A [`Loc`] holds positions in it.
#[derive(Debug)]
pub struct Spans {
    all: Vec<Span>,
    locate: Locate,
    /// Whether one of the tokens is `ε`.
    pub has_epsilon: bool,
    /// A hash of all the tokens.
    pub fingerprint: u16,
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

    /// The line on which `loc` starts.
    pub fn line(&self, loc: Loc) -> usize {
        (self.locate)(self.first(loc)).line
    }

    /// How many columns lie between the tokens at two positions, if they are on one line.
    fn gap(&self, left: usize, right: usize) -> Option<usize> {
        let [left, right] = [left, right].map(|at| (self.locate)(self.all[at]));
        right.start.checked_sub(left.end).filter(|_| left.line == right.line && left.end > 0)
    }

    fn add(&mut self, span: Span) -> Loc {
        self.all.push(span);
        Loc { first: self.all.len() - 1, last: self.all.len() - 1 }
    }
}

/// Reads a grammar. There is no tree only if there is no header to name a module by.
pub fn read(
    tokens: TokenStream,
    locate: Locate,
    diagnostics: &mut Diagnostics,
) -> (Option<File>, Spans) {
    let mut spans =
        Spans { all: vec![Span::call_site()], locate, has_epsilon: false, fingerprint: 0 };
    if let Some(span) = too_deep(&tokens) {
        let message = format!("brackets nest deeper than the limit of {MAX_NESTING}");
        diagnostics.push(Diagnostic::error(spans.add(span), message));
        return (None, spans);
    }
    spans.fingerprint = fingerprint(&tokens);
    let mut cursor = Cursor::new(tokens, Loc::default(), &mut spans, diagnostics);
    let file = cursor.header().map(|header| {
        let mut file = File::new(header);
        cursor.statements(&mut file);
        file
    });
    (file, spans)
}

/// The first bracket that nests too deep.
fn too_deep(tokens: &TokenStream) -> Option<Span> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > MAX_NESTING => return Some(group.span()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}

fn fingerprint(tokens: &TokenStream) -> u16 {
    let mut hash = 0u16;
    for byte in tokens.to_string().into_bytes() {
        // Compilers differ in where they print spaces.
        if byte > b' ' {
            hash = hash.wrapping_mul(257).wrapping_add(byte.into()).rotate_left(3);
        }
    }
    hash
}
