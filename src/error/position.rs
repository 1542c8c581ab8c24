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
        let passed = &text[self.offset..offset];
        if let Some(last) = passed.iter().rposition(|&byte| byte == b'\n') {
            let line_start = self.offset + last + 1;
            self = Self {
                line: self.line + line_breaks(passed),
                column: 1,
                offset: line_start,
                line_start,
            };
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
        let breaks = line_breaks(&text[offset..self.offset]);
        let line_start = last_break + 1;
        Self { line: self.line - breaks, column: 1, offset: line_start, line_start }
            .advanced(text, offset)
    }
}

fn line_breaks(text: &[u8]) -> usize {
    // Sums of bytes become vector code.
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    text.chunks(128).map(|chunk| usize::from(in_chunk(chunk))).sum()
}

/// The characters of `text`, and the bytes that are part of none.
pub(super) fn units(text: &[u8]) -> impl Iterator<Item = Result<char, u8>> {
    text.utf8_chunks().flat_map(|utf8_chunk| {
        utf8_chunk.valid().chars().map(Ok).chain(utf8_chunk.invalid().iter().copied().map(Err))
    })
}
