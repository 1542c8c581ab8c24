//! How an LR parser that is compiled to code stops.

use super::explain::explain;
use super::step::{Halt, Reason};
use crate::ParseError;
use crate::language::Language;
use crate::lex::{Cursor, Lexer, Source};
use crate::token::Token;

/// The error for a halt with `token` in hand, which may have no end yet.
#[cold]
#[inline(never)]
pub fn halted(
    language: &Language,
    lexer: &mut Lexer,
    entry: usize,
    mut token: Token,
    reason: Reason,
) -> ParseError {
    if token.span.is_empty() {
        token =
            lexer.read(&mut Cursor { at: token.span.start, ..Cursor::default() }, &mut |_| true);
    }
    explain(language, lexer, entry, Halt { token, reason })
}
