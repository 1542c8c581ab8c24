//! A grammar's file, and diagnostics about it.

mod excerpt;

pub use excerpt::{plain_error, plain_warning};

use crate::failure::{Failure, Result};
use grammar_codegen::diagnostic::{Diagnostic, Diagnostics};
use grammar_codegen::source_map::{Loc, Place, Position, SourceMap};
use proc_macro2::{Span, TokenStream};
use std::ops::Range;

pub struct Listing {
    pub path: String,
    pub text: String,
    pub included: Vec<Included>,
    pub map: SourceMap,
    /// Whether it can hold an `#[allow]`.
    pub has_attributes: bool,
}

/// Another file, from which the grammar takes statements.
pub struct Included {
    path: String,
    text: String,
    /// What the spans of its tokens call it.
    key: String,
}

impl Included {
    /// There is none if `text` has no `tokens`.
    pub fn new(path: String, text: String, tokens: &TokenStream) -> Option<Self> {
        Some(Self { path, text, key: tokens.clone().into_iter().next()?.span().file() })
    }
}

/// Some bytes of a file.
pub struct Stretch<'a> {
    pub path: &'a str,
    pub text: &'a str,
    pub range: Range<usize>,
}

fn locate(span: Span) -> Position {
    Position { line: span.start().line, start: span.start().column, end: span.end().column }
}

impl Listing {
    /// A file that no reader has been through yet.
    pub fn new(path: String, text: String) -> Self {
        Self { path, text, included: Vec::new(), map: SourceMap::new(locate), has_attributes: true }
    }

    /// The path and the text of the file that holds a token.
    pub fn file_of(&self, span: Span) -> (&str, &str) {
        let included = self.included.iter().find(|file| file.key == span.file());
        included.map_or((&self.path, &self.text), |file| (&file.path, &file.text))
    }

    pub fn stretch(&self, loc: Loc) -> Stretch<'_> {
        let (path, text) = match self.map.ends(loc) {
            [Place::Token(span), _] => self.file_of(*span),
            _ => (self.path.as_str(), self.text.as_str()),
        };
        let Range { start, end } = bytes(&self.map, loc);
        let boundary = |at: usize| {
            (at..text.len()).find(|&offset| text.is_char_boundary(offset)).unwrap_or(text.len())
        };
        Stretch { path, text, range: boundary(start)..boundary(end.max(start)) }
    }

    pub fn show(&self, diagnostic: &Diagnostic) {
        excerpt::diagnostic(self, diagnostic);
    }

    /// Shows the diagnostics, and fails if any is an error.
    pub fn report(&self, diagnostics: &Diagnostics) -> Result {
        diagnostics.iter().for_each(|diagnostic| self.show(diagnostic));
        if diagnostics.has_errors() { Err(Failure::Reported) } else { Ok(()) }
    }

    /// Shows the errors and fails, if there are any. Warnings are for `check`.
    pub fn stop_at_errors(&self, diagnostics: &Diagnostics) -> Result {
        if diagnostics.has_errors() { self.report(diagnostics) } else { Ok(()) }
    }

    pub fn fail<T>(&self, error: &Diagnostic) -> Result<T> {
        self.show(error);
        Err(Failure::Reported)
    }
}

/// The bytes that `loc` stands for.
pub fn bytes(map: &SourceMap, loc: Loc) -> Range<usize> {
    let [first, last] = map.ends(loc).map(|place| match place {
        Place::Token(span) => span.byte_range(),
        Place::Bytes(range) => range.clone(),
    });
    first.start..last.end
}
