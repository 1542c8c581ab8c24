//! Lines, columns, and a line of source with carets under it.

use super::terminal::{Harmless, harmless};
use crate::Span;
use crate::token::BYTE_ORDER_MARK;
use alloc::{format, string::String};
use core::fmt::Display;
use unicode_width::UnicodeWidthStr;

/// How many characters of a long line are shown on each side of the error's start.
const CONTEXT: usize = 60;

/// A place in a text, counted from 1. Columns count characters, and bytes that are not UTF-8.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub line: usize,
    pub column: usize,
    offset: usize,
    line_start: usize,
}

impl Position {
    pub fn start_of(text: &[u8]) -> Self {
        let offset =
            if text.starts_with(BYTE_ORDER_MARK.as_bytes()) { BYTE_ORDER_MARK.len() } else { 0 };
        Self { line: 1, column: 1, offset, line_start: offset }
    }

    /// The place at a later `offset`, or at the end if the text is shorter.
    pub fn advanced(mut self, text: &[u8], offset: usize) -> Self {
        let offset = offset.clamp(self.offset, text.len());
        for (at, _) in
            (self.offset + 1..).zip(&text[self.offset..offset]).filter(|(_, byte)| **byte == b'\n')
        {
            self = Self { line: self.line + 1, column: 1, offset: at, line_start: at };
        }
        Self { column: self.column + units(&text[self.offset..offset]).count(), offset, ..self }
    }
}

/// The characters of `text`, and the bytes that are part of none.
pub(super) fn units(text: &[u8]) -> impl Iterator<Item = Result<char, u8>> {
    text.utf8_chunks().flat_map(|utf8_chunk| {
        utf8_chunk.valid().chars().map(Ok).chain(utf8_chunk.invalid().iter().copied().map(Err))
    })
}

pub(super) fn render(
    message: &dyn Display,
    file: &dyn Display,
    source: &[u8],
    span: Span,
) -> String {
    let Position { line, column, offset, line_start } =
        Position::start_of(source).advanced(source, on_a_line(source, span.start));
    let after = &source[offset..source.len().min(offset + 4 * CONTEXT + 4)];
    let after = after.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let after = after.strip_suffix(b"\r").unwrap_or(after);

    let hidden = (column - 1).saturating_sub(CONTEXT);
    let mut shown = String::from(if hidden > 0 { "…" } else { "" });
    units(&source[line_start..offset]).skip(hidden).for_each(|unit| show(unit, &mut shown));
    // Widths are those of whole strings, since several characters can make one emoji.
    let indent = shown.width();
    let mut marked = shown.len();
    let mut length = 0;
    for (count, unit) in units(after).enumerate() {
        if count == CONTEXT {
            shown.push('…');
            break;
        }
        show(unit, &mut shown);
        if length < span.len() {
            marked = shown.len();
        }
        length += unit.map_or(1, char::len_utf8);
    }
    let carets = shown[..marked].width().saturating_sub(indent);

    let file = format!("{}", Harmless(file)).replace('\n', "\u{FFFD}");
    let margin = " ".repeat(line.ilog10() as usize + 1);
    let indent = " ".repeat(indent);
    let carets = "^".repeat(carets.max(1));
    format!(
        "error: {message}\n{margin}--> {file}:{line}:{column}\n{margin} |\n\
         {line} | {shown}\n{margin} | {indent}{carets}"
    )
}

/// `offset`, unless no line is left there: then the end of the last line that is not empty.
fn on_a_line(source: &[u8], offset: usize) -> usize {
    if offset < source.len() || !source.ends_with(b"\n") {
        return offset;
    }
    source.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1)
}

/// Appends a form of `unit` that is safe on a terminal, and has a known width.
fn show(unit: Result<char, u8>, shown: &mut String) {
    match unit {
        Ok('\t') => shown.push_str("    "),
        _ => shown.push(unit.map_or(char::REPLACEMENT_CHARACTER, harmless)),
    }
}
