//! Turns text into tokens, by longest match, in linear time.
//!
//! A small lexer is compiled to code, which takes every token that it can decide without backing
//! up. The table takes the rest, and all the tokens of a large lexer.

mod contextual;
mod keywords;
mod memo;
mod modes;
mod scanner;
mod table;
mod text;
mod vector;

pub use keywords::Keywords;
pub use scanner::{ByTable, Scan, Scanned, Scanner};
pub use table::LexerTable;
pub use text::{BYTE_ORDER_MARK, Text};
pub use vector::{ByteSet, skip_spaces, skip_while};

use super::source::{Allows, Cursor};
use super::{END, Language, Source, Token};
use crate::Span;
use alloc::{boxed::Box, vec::Vec};
use table::Attempt;
use {contextual::DeadEnds, memo::Memo, modes::Modes};

/// A `#[scan]` function that fails has often read to the end of input. So that recovery stays linear,
/// a failure after so many makes all the rest one invalid token.
const MAX_FAILURES: usize = 32;

/// A text, and the tables that read it.
pub struct Lexer<'a> {
    tables: &'a [LexerTable<'a>],
    text: Text<'a>,
    memo: Memo,
    modes: Modes,
    /// The stack of modes, for a `Scanner`.
    current_modes: usize,
    dead_ends: Option<Box<DeadEnds>>,
    /// The invalid tokens at which a `#[scan]` function has failed.
    failures: Vec<Span>,
    end_of_tokens: Option<usize>,
}

impl<'a> Lexer<'a> {
    /// A lexer at the start of `text`.
    #[inline(always)]
    #[must_use]
    pub fn new(language: &Language<'a>, text: Text<'a>) -> Self {
        let (memo, modes) = (Memo::default(), Modes::default());
        Self {
            tables: language.lexers,
            text,
            memo,
            modes,
            current_modes: Modes::MAIN,
            dead_ends: None,
            failures: Vec::new(),
            end_of_tokens: None,
        }
    }

    /// Where the tokens begin: after a byte-order mark, unless a token matches it.
    #[inline]
    pub fn first_offset(&mut self) -> usize {
        let has_mark = matches!(self.text, Text::Str(text, _) if text.starts_with(BYTE_ORDER_MARK));
        if has_mark && self.longest(0, 0).matched == 0 { BYTE_ORDER_MARK.len() } else { 0 }
    }

    /// Whether a lexer compiled to code must leave the token at `at` to the tables.
    #[inline(always)]
    fn needs_table(&self, at: usize) -> bool {
        self.memo.covers(at) || self.current_modes != Modes::MAIN
    }

    /// The first token at or after `at`, for a reader that only goes forward.
    #[cold]
    #[inline(never)]
    fn token(&mut self, at: usize, token: &mut Token) {
        let mut cursor = Cursor { at, modes: self.current_modes };
        *token = self.read(&mut cursor, &mut |_| true);
        self.current_modes = cursor.modes;
    }

    #[inline(never)]
    fn longest(&mut self, mode: usize, start: usize) -> Attempt {
        let (table, bytes) = (&self.tables[mode], self.text.bytes());
        if !self.memo.covers(start) {
            let scan = table.scan(bytes, start, |_, _, _| true);
            if scan.reach - scan.end <= memo::BLOCK {
                return scan;
            }
            self.memo.restart(start);
        }
        let mut entered = Vec::new();
        let scan = table.scan(bytes, start, |from, to, state| {
            let key = state * self.tables.len() + mode;
            let crosses = from / memo::BLOCK != to / memo::BLOCK;
            let is_dead_end = crosses && self.memo.is_dead_end(to, key);
            entered.extend((crosses && !is_dead_end).then_some((to, key)));
            !is_dead_end
        });
        for (at, key) in entered.into_iter().filter(|&(at, _)| at > scan.end) {
            self.memo.record(at, key);
        }
        scan
    }

    /// Where a match ends that `hook` extends, or else where the invalid token does.
    fn extend(&mut self, hook: usize, matched: Span) -> Result<usize, usize> {
        if let Some(known) = self.failures.iter().find(|it| it.start == matched.start) {
            return Err(known.end);
        }
        self.text.extend(hook, matched).ok_or_else(|| {
            let end = if self.failures.len() < MAX_FAILURES {
                matched.end
            } else {
                self.text.bytes().len()
            };
            self.failures.push(Span::new(matched.start, end));
            end
        })
    }

    /// Reads a token. Sets `could_fit` if more text could turn what it sees into one that is allowed.
    fn lex(
        &mut self,
        cursor: &mut Cursor,
        allows: Allows,
        mut could_fit: Option<&mut bool>,
    ) -> Token {
        let (tables, bytes) = (self.tables, self.text.bytes());
        let after_last_token = cursor.at;
        while cursor.at < bytes.len() {
            let (start, mode) = (cursor.at, self.modes.top(cursor.modes));
            let table = &tables[mode];
            let fitting = table.is_contextual.then(|| {
                self.dead_ends.get_or_insert_default().longest(table, mode, bytes, start, allows)
            });
            let scan =
                fitting.filter(|it| it.matched != 0).unwrap_or_else(|| self.longest(mode, start));
            let matched = table.outcome(scan.matched);
            let end = match matched.map(|it| it.hook) {
                Some(Some(hook)) => self.extend(hook, Span::new(start, scan.end)),
                Some(None) => Ok(scan.end),
                None => Err(scan.reach.max(table.class_at(bytes, start).1)),
            };
            if let Some(could_fit) = &mut could_fit {
                let mut open =
                    Vec::from_iter(matched.filter(|_| end.is_err()).map(|it| it.terminal));
                if scan.reach == bytes.len() {
                    open.extend(table.completions(scan.state));
                }
                **could_fit |= open.into_iter().any(|it| it.is_none_or(&mut *allows));
            }
            let (Some(matched), Ok(end)) = (matched, end) else {
                cursor.at = end.unwrap_or_else(|invalid| invalid);
                return Token::new(table.terminals, 0, start, cursor.at);
            };
            *cursor = Cursor {
                at: end,
                modes: self.modes.after(cursor.modes, matched.pops, matched.pushes),
            };
            if let Some(terminal) = matched.terminal {
                return Token::new(terminal, matched.variant, start, end);
            }
        }
        self.end_of_tokens = Some(after_last_token);
        Token::new(END, 0, cursor.at, cursor.at)
    }
}

impl Source for Lexer<'_> {
    fn start(&mut self) -> Cursor {
        (self.memo, self.dead_ends) = Default::default();
        Cursor { at: self.first_offset(), modes: Modes::MAIN }
    }

    fn read(&mut self, cursor: &mut Cursor, allows: Allows) -> Token {
        self.lex(cursor, allows, None)
    }

    fn is_contextual(&self) -> bool {
        self.tables[0].is_contextual
    }

    fn read_watching(
        &mut self,
        cursor: &mut Cursor,
        allows: Allows,
        could_fit: &mut bool,
    ) -> Token {
        self.lex(cursor, allows, Some(could_fit))
    }

    fn text(&self) -> Option<&[u8]> {
        Some(self.text.bytes())
    }

    fn end_of_tokens(&self) -> Option<usize> {
        self.end_of_tokens
    }
}
