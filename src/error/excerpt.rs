//! Lines, columns, and a line of source with carets under it.

use crate::Span;
use crate::runtime::BYTE_ORDER_MARK;
use alloc::{format, string::String};
use core::fmt::Display;

/// How many characters of a long line are shown on each side of the error's start.
const CONTEXT: usize = 60;

/// A place in a text, counted from 1. Columns count characters.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub fn of(text: &str, offset: usize) -> Self {
        let before = &text[..boundary(text, offset)];
        let line = 1 + before.bytes().filter(|&byte| byte == b'\n').count();
        Self { line, column: 1 + last_line(before).chars().count() }
    }
}

/// The nearest offset at or before `offset` where `text` can be cut.
fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

fn last_line(text: &str) -> &str {
    match text.rsplit_once('\n') {
        Some((_, line)) => line,
        None => text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text),
    }
}

pub(super) fn render(
    message: &dyn Display,
    file: &dyn Display,
    source: &str,
    span: Span,
) -> String {
    let Position { line, column } = Position::of(source, span.start);
    let (before, after) = source.split_at(boundary(source, span.start));
    let (before, after) = (last_line(before), after.lines().next().unwrap_or(""));

    let hidden = (column - 1).saturating_sub(CONTEXT);
    let mut shown = String::from(if hidden > 0 { "…" } else { "" });
    let indent = usize::from(hidden > 0)
        + before.chars().skip(hidden).map(|it| show(it, &mut shown)).sum::<usize>();
    let mut carets = 0;
    for (count, (offset, character)) in after.char_indices().enumerate() {
        if count == CONTEXT {
            shown.push('…');
            break;
        }
        let width = show(character, &mut shown);
        carets += if offset < span.len() { width } else { 0 };
    }

    let margin = " ".repeat(line.ilog10() as usize + 1);
    let (indent, carets) = (" ".repeat(indent), "^".repeat(carets.max(1)));
    format!(
        "error: {message}\n{margin}--> {file}:{line}:{column}\n{margin} |\n\
         {line} | {shown}\n{margin} | {indent}{carets}"
    )
}

/// Appends a form of `character` that is safe on a terminal, and returns its width in cells.
fn show(character: char, shown: &mut String) -> usize {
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
