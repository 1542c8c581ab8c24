//! An open file, and the editor's positions in it, which count units of UTF-16.

use crate::python::syntax::python::{self, Rule};
use anyhow::{Context, Result};
use grammar::line_index::{Position, Unit};
use grammar::{Document, LineIndex, Span};
use lsp_types as lsp;

pub struct File {
    pub document: Document<Rule>,
    lines: LineIndex,
}

impl File {
    pub fn new(text: String) -> Self {
        Self { lines: LineIndex::new(&text), document: python::document(text) }
    }

    /// With no `range`, it replaces all of the text.
    pub fn edit(&mut self, range: Option<lsp::Range>, new: &str) -> Result<()> {
        let span = match range {
            Some(range) => Span::new(self.offset(range.start)?, self.offset(range.end)?),
            None => Span::new(0, self.document.text().len()),
        };
        self.document.edit(span, new)?;
        self.lines = LineIndex::new(self.document.text());
        Ok(())
    }

    pub fn offset(&self, position: lsp::Position) -> Result<usize> {
        let line = position.line as usize;
        // An editor may name the line after the last.
        if self.lines.offset(Position { line, column: 0 }, Unit::Utf16).is_none() {
            return Ok(self.document.text().len());
        }
        let position = Position { line, column: position.character as usize };
        self.lines.offset(position, Unit::Utf16).context("the position is inside a character")
    }

    pub fn range(&self, span: Span) -> lsp::Range {
        let [start, end] = [span.start, span.end].map(|offset| {
            let position = self.lines.position(offset, Unit::Utf16).expect("a span is in the text");
            lsp::Position::new(position.line as u32, position.column as u32)
        });
        lsp::Range { start, end }
    }
}
