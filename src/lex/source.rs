//! The two ways to read an input: from any place, and straight through.

use crate::token::Token;
use alloc::{string::String, vec::Vec};
use grammar_tables::TerminalId;

/// A place between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// An offset in a text, or the number of an outside token.
    pub(crate) at: usize,
    /// Names a stack of lexer modes.
    pub(crate) modes: usize,
}

/// Says whether the parser can take a terminal next.
pub type Allows<'a> = &'a mut dyn FnMut(TerminalId) -> bool;

/// A text with its lexer, or the tokens of an outside lexer.
pub trait Source {
    /// The place before the first token.
    fn start(&mut self) -> Cursor;

    /// Reads the token at `cursor`, and moves that past it.
    fn read(&mut self, cursor: &mut Cursor, allows: Allows) -> Token;

    /// Whether `read` asks what is allowed.
    fn is_contextual(&self) -> bool {
        false
    }

    /// As `read`. It also sets `could_fit` if more input could turn what it saw into something that
    /// fits. That holds for every later error too, so the flag is never cleared.
    fn read_watching(
        &mut self,
        cursor: &mut Cursor,
        allows: Allows,
        _could_fit: &mut bool,
    ) -> Token {
        self.read(cursor, allows)
    }

    /// The text, if the input is one.
    fn text(&self) -> Option<&[u8]> {
        None
    }

    /// Where the last token ends, once the end of a text has been read.
    fn end_of_tokens(&self) -> Option<usize> {
        None
    }

    /// Why an outside token is of no terminal.
    fn complaint(&self, _: Token) -> String {
        String::new()
    }

    /// The tokens so far that stand for errors of an outside lexer.
    fn lexer_errors(&self) -> Vec<Token> {
        Vec::new()
    }
}

/// Tokens for a driver. At the end of input it gives that token for ever.
pub trait Tokens {
    /// Takes the next token.
    fn next(&mut self) -> Token;

    /// The terminal that `next` would give if it were called `ahead` times.
    fn peek(&mut self, ahead: usize) -> TerminalId;
}
