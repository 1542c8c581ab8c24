//! Lines and columns.

use crate::token::BYTE_ORDER_MARK;

/// A place in a text, counted from 1. Columns count characters, and bytes that are not UTF-8.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub line: usize,
    pub column: usize,
    pub offset: usize,
    pub line_start: usize,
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

    /// The place at any `offset`. It reads no more than the lines from there to here.
    pub fn moved(self, text: &[u8], offset: usize) -> Self {
        if offset >= self.offset {
            return self.advanced(text, offset);
        }
        let Some(last_break) = text[..offset].iter().rposition(|&byte| byte == b'\n') else {
            return Self::start_of(text).advanced(text, offset);
        };
        let breaks = text[offset..self.offset].iter().filter(|&&byte| byte == b'\n').count();
        let line_start = last_break + 1;
        Self { line: self.line - breaks, column: 1, offset: line_start, line_start }
            .advanced(text, offset)
    }
}

/// The characters of `text`, and the bytes that are part of none.
pub(super) fn units(text: &[u8]) -> impl Iterator<Item = Result<char, u8>> {
    text.utf8_chunks().flat_map(|utf8_chunk| {
        utf8_chunk.valid().chars().map(Ok).chain(utf8_chunk.invalid().iter().copied().map(Err))
    })
}
