//! Turns text into tokens, by longest match, in linear time.
//!
//! A small lexer is compiled to code, which takes every token that it can decide without backing
//! up. The table takes the rest, and all the tokens of a large lexer.

mod memo;
mod table;
mod vector;

pub(super) use memo::Memo;
pub use table::LexerTable;
pub use vector::{ByteSet, skip_while};

use super::Token;

/// U+FEFF.
pub const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// A source of tokens. At the end of input it gives that token for ever.
pub trait Tokens {
    /// Takes the next token.
    fn next(&mut self) -> Token;

    /// The terminal that `next` would give if it were called `ahead` times.
    fn peek(&mut self, ahead: usize) -> usize;
}

/// A lexer compiled to code.
pub trait Scan {
    /// Looks for the first token at or after `at`.
    fn scan(&self, bytes: &[u8], at: usize) -> Scanned;
}

/// In place of a lexer compiled to code: leaves every token to the table.
pub struct ByTable;

impl Scan for ByTable {
    #[inline(always)]
    fn scan(&self, _: &[u8], at: usize) -> Scanned {
        Scanned::Undecided(at)
    }
}

/// What a lexer compiled to code found.
pub enum Scanned {
    /// The next token.
    Token(Token),
    /// Something at this offset that it leaves to the table.
    Undecided(usize),
}

/// The tokens of a text.
pub struct Scanner<'a, F> {
    table: &'a LexerTable<'a>,
    text: &'a str,
    at: usize,
    // Borrowed, so that the calls that use it leave the other fields in registers.
    memo: &'a mut Memo,
    scan: F,
}

impl<'a, F> Scanner<'a, F> {
    #[inline(always)]
    pub(super) fn new(table: &'a LexerTable, text: &'a str, memo: &'a mut Memo, scan: F) -> Self {
        Self { table, text, at: table.start_of(text), memo, scan }
    }
}

impl<F: Scan> Tokens for Scanner<'_, F> {
    #[inline(always)]
    fn next(&mut self) -> Token {
        let scanned = match self.memo.covers(self.at) {
            true => Scanned::Undecided(self.at),
            false => self.scan.scan(self.text.as_bytes(), self.at),
        };
        let token = match scanned {
            Scanned::Token(token) => token,
            Scanned::Undecided(at) => {
                // Copied field by field, so that the fast path's token never lives in memory.
                let Token { terminal, variant, span } = self.table.token(self.text, at, self.memo);
                Token::new(terminal, variant, span.start, span.end)
            }
        };
        self.at = token.span.end;
        token
    }

    #[inline(always)]
    fn peek(&mut self, ahead: usize) -> usize {
        let mut token = self.table.token(self.text, self.at, self.memo);
        for _ in 1..ahead {
            token = self.table.token(self.text, token.span.end, self.memo);
        }
        token.terminal
    }
}
