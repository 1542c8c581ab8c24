//! A lexer compiled to code, with the tables behind it.

use super::lexer::Lexer;
use super::source::{Cursor, Source, Tokens};
use crate::token::{END, Token};
use grammar_tables::TerminalId;

/// A lexer compiled to code.
pub trait Scan {
    /// Whether it can run on every token: it has no modes, and never backs up far.
    const IS_PLAIN: bool;

    /// Looks for the first token at or after `at`.
    fn scan(bytes: &[u8], at: usize) -> Scanned;
}

/// In place of a lexer compiled to code: leaves every token to the table.
pub struct ByTable;

impl Scan for ByTable {
    const IS_PLAIN: bool = true;

    #[inline(always)]
    fn scan(_: &[u8], at: usize) -> Scanned {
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

impl Lexer<'_> {
    /// The first token at or after `at`. `bytes` is the text, so that it stays in registers.
    #[inline(always)]
    pub fn scan<F: Scan>(&mut self, bytes: &[u8], at: usize) -> Token {
        let scanned = match !F::IS_PLAIN && self.needs_table(at) {
            true => Scanned::Undecided(at),
            false => F::scan(bytes, at),
        };
        match scanned {
            Scanned::Token(token) => token,
            Scanned::Undecided(at) => {
                // If it were returned, the fast path's token would share its place in memory.
                let mut token = Token::new(END, 0, at, at);
                self.token(at, &mut token);
                token.apart()
            }
        }
    }
}

/// The tokens of a text.
pub struct Scanner<'a, 't, F> {
    bytes: &'t [u8],
    at: usize,
    // Borrowed, so that the calls that use it leave the other fields in registers.
    lexer: &'a mut Lexer<'t>,
    _code: F,
}

impl<'a, 't, F> Scanner<'a, 't, F> {
    #[inline(always)]
    pub(crate) fn new(lexer: &'a mut Lexer<'t>, code: F) -> Self {
        Self { bytes: lexer.text.bytes(), at: lexer.first_offset(), lexer, _code: code }
    }
}

impl<F: Scan> Tokens for Scanner<'_, '_, F> {
    #[inline(always)]
    fn next(&mut self) -> Token {
        let token = self.lexer.scan::<F>(self.bytes, self.at);
        self.at = token.span.end;
        token
    }

    #[inline(always)]
    fn peek(&mut self, ahead: usize) -> TerminalId {
        let mut cursor = Cursor { at: self.at, modes: self.lexer.current_modes };
        (0..ahead).fold(END, |_, _| self.lexer.read(&mut cursor, &mut |_| true).terminal)
    }
}

macro_rules! out_of_line {
    ($($(#[$doc:meta])* $name:ident $(: $hint:meta)?;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name<F: Scan>(lexer: &mut Lexer, bytes: &[u8], at: usize) -> Token {
            $(#[$hint])?
            #[inline(never)]
            fn shared<F: Scan>(lexer: &mut Lexer, bytes: &[u8], at: usize) -> Token {
                lexer.scan::<F>(bytes, at)
            }
            shared::<F>(lexer, bytes, at).apart()
        }
    )*};
}

out_of_line! {
    /// The first token at or after `at`, by one copy of a lexer that many states share.
    scanned;
    /// The same, for a parser that should not give up registers to the call.
    rarely_scanned: cold;
}
