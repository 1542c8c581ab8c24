//! How an LR parser that is compiled to code stops.

use super::explain::{explain, replay};
use super::step::{Halt, Reason, Step};
use crate::ParseError;
use crate::language::Language;
use crate::lex::Lexer;
use crate::token::{END, Token};

/// The error for a halt with `token` in hand. If only its start is known, its terminal is `END`.
#[cold]
#[inline(never)]
pub fn halted(
    language: &Language,
    lexer: &mut Lexer,
    entry: usize,
    mut token: Token,
    reason: Reason,
) -> ParseError {
    if token.terminal == END && matches!(reason, Reason::TooDeep | Reason::Shift(_)) {
        let start = token.span.start;
        let is_failed = |token: Token| token.span.start >= start && !token.span.is_empty();
        let replayed = replay(language, lexer, entry, &[], &mut |step| match step {
            Step::Shift(token) if is_failed(token) => Err("it is found".into()),
            _ => Ok(()),
        });
        token = replayed.err().map_or(token, |halt| halt.token);
    }
    explain(language, lexer, entry, Halt { token, reason })
}
