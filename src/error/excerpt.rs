//! Lines, columns, and a line of source with carets under it.

use crate::Span;
use crate::runtime::BYTE_ORDER_MARK;
use alloc::{format, string::String};
use core::fmt::Display;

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
            (self.offset + 1..).zip(&text[self.offset..offset]).filter(|(_, it)| **it == b'\n')
        {
            self = Self { line: self.line + 1, column: 1, offset: at, line_start: at };
        }
        Self { column: self.column + units(&text[self.offset..offset]).count(), offset, ..self }
    }
}

/// The characters of `text`, and the bytes that are part of none.
pub(super) fn units(text: &[u8]) -> impl Iterator<Item = Result<char, u8>> {
    text.utf8_chunks()
        .flat_map(|it| it.valid().chars().map(Ok).chain(it.invalid().iter().copied().map(Err)))
}

pub(super) fn render(
    message: &dyn Display,
    file: &dyn Display,
    source: &[u8],
    span: Span,
) -> String {
    let Position { line, column, offset, line_start } =
        Position::start_of(source).advanced(source, span.start);
    let after = &source[offset..source.len().min(offset + 4 * CONTEXT + 4)];
    let after = after.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let after = after.strip_suffix(b"\r").unwrap_or(after);

    let hidden = (column - 1).saturating_sub(CONTEXT);
    let mut shown = String::from(if hidden > 0 { "…" } else { "" });
    let before = units(&source[line_start..offset]).skip(hidden);
    let indent = usize::from(hidden > 0) + before.map(|it| show(it, &mut shown)).sum::<usize>();
    let (mut carets, mut length) = (0, 0);
    for (count, unit) in units(after).enumerate() {
        if count == CONTEXT {
            shown.push('…');
            break;
        }
        let width = show(unit, &mut shown);
        carets += if length < span.len() { width } else { 0 };
        length += unit.map_or(1, char::len_utf8);
    }

    let margin = " ".repeat(line.ilog10() as usize + 1);
    let (indent, carets) = (" ".repeat(indent), "^".repeat(carets.max(1)));
    format!(
        "error: {message}\n{margin}--> {file}:{line}:{column}\n{margin} |\n\
         {line} | {shown}\n{margin} | {indent}{carets}"
    )
}

/// Appends a form of `unit` that is safe on a terminal, and returns its width in cells.
fn show(unit: Result<char, u8>, shown: &mut String) -> usize {
    let character = unit.unwrap_or(char::REPLACEMENT_CHARACTER);
    if character == '\t' {
        shown.push_str("    ");
        return 4;
    }
    shown.push(if character.is_control() { char::REPLACEMENT_CHARACTER } else { character });
    // The main blocks of combining marks, and of East Asian wide characters and emoji.
    match u32::from(character) {
        0x300..=0x36F | 0x200B..=0x200F | 0xFE00..=0xFE0F | 0xFEFF => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF => 2,
        0xFF01..=0xFF60 | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}
