//! Reads a text by the tables of its modes.

use super::attempt::{self, Attempt};
use super::contextual::DeadEnds;
use super::memo::{self, Memo};
use super::modes::Modes;
use super::source::{Allows, Cursor, Source};
use super::text::Text;
use crate::Span;
use crate::language::Language;
use crate::token::{BYTE_ORDER_MARK, END, Token};
use alloc::{boxed::Box, vec::Vec};
use grammar_tables::{LexerTable, TerminalId};

/// A `#[scan]` function that fails has often read to the end of input. So that recovery stays linear,
/// a failure after so many makes all the rest one invalid token.
const MAX_FAILURES: usize = 32;

/// Where some text ends, and whether it is a token.
#[derive(Clone, Copy)]
enum Ending {
    Match(usize),
    Invalid(usize),
}

/// A text, and the tables that read it.
pub struct Lexer<'a> {
    tables: &'a [LexerTable<'a>],
    pub(super) text: Text<'a>,
    memo: Memo,
    modes: Modes,
    /// The stack of modes, for a `Scanner`.
    pub(super) current_modes: usize,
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
        Self {
            tables: language.lexers,
            text,
            memo: Memo::default(),
            modes: Modes::default(),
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
    pub(super) fn needs_table(&self, at: usize) -> bool {
        self.memo.covers(at) || self.current_modes != Modes::MAIN
    }

    /// The first token at or after `at`, for a reader that only goes forward.
    #[cold]
    #[inline(never)]
    pub(super) fn token(&mut self, at: usize, token: &mut Token) {
        let mut cursor = Cursor { at, modes: self.current_modes };
        *token = self.read(&mut cursor, &mut |_| true);
        self.current_modes = cursor.modes;
    }

    #[inline(never)]
    fn longest(&mut self, mode: usize, start: usize) -> Attempt {
        let table = &self.tables[mode];
        let bytes = self.text.bytes();
        if !self.memo.covers(start) {
            let scan = attempt::scan(table, bytes, start, |_, _, _| true);
            if scan.reach - scan.end <= memo::BLOCK {
                return scan;
            }
            self.memo.restart(start);
        }
        let mut entered = Vec::new();
        let scan = attempt::scan(table, bytes, start, |from, to, state| {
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

    /// The match that `hook` makes of a shorter one.
    fn extend(&mut self, hook: usize, matched: Span) -> Ending {
        if let Some(known) = self.failures.iter().find(|failure| failure.start == matched.start) {
            return Ending::Invalid(known.end);
        }
        if let Some(end) = self.text.extend(hook, matched) {
            return Ending::Match(end);
        }
        let gives_up = self.failures.len() >= MAX_FAILURES;
        let end = if gives_up { self.text.bytes().len() } else { matched.end };
        self.failures.push(Span::new(matched.start, end));
        Ending::Invalid(end)
    }

    /// Reads a token. Sets `could_fit` if more text could turn what it sees into one that is allowed.
    fn lex(
        &mut self,
        cursor: &mut Cursor,
        allows: Allows,
        mut could_fit: Option<&mut bool>,
    ) -> Token {
        let tables = self.tables;
        let bytes = self.text.bytes();
        let after_last_token = cursor.at;
        while cursor.at < bytes.len() {
            let start = cursor.at;
            let mode = self.modes.top(cursor.modes);
            let table = &tables[mode];
            let fitting = table.is_contextual.then(|| {
                self.dead_ends.get_or_insert_default().longest(table, mode, bytes, start, allows)
            });
            let scan = fitting
                .filter(|attempt| attempt.matched != 0)
                .unwrap_or_else(|| self.longest(mode, start));
            let matched = table.outcome(scan.matched);
            let ending = match matched.map(|outcome| outcome.hook) {
                Some(Some(hook)) => self.extend(hook, Span::new(start, scan.end)),
                Some(None) => Ending::Match(scan.end),
                None => Ending::Invalid(scan.reach.max(table.class_at(bytes, start).1)),
            };
            if let Some(could_fit) = &mut could_fit {
                let unfinished = matched.filter(|_| matches!(ending, Ending::Invalid(_)));
                let mut open = Vec::from_iter(unfinished.map(|outcome| outcome.terminal));
                if scan.reach == bytes.len() {
                    open.extend(attempt::completions(table, scan.state));
                }
                **could_fit |= open.into_iter().any(|terminal| terminal.is_none_or(&mut *allows));
            }
            let (Ending::Match(end) | Ending::Invalid(end)) = ending;
            let (Some(matched), Ending::Match(_)) = (matched, ending) else {
                cursor.at = end;
                return Token::new(TerminalId(table.terminals), 0, start, end);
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
