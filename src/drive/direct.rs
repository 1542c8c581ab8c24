//! How an LR parser that is compiled to code stops.

use super::explain::explain;
use super::patched::Patched;
use super::step::{Halt, Reason};
use crate::ParseError;
use crate::language::Language;
use crate::lex::{Lexer, Tokens};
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
        let mut tokens = Patched::new(language, lexer, entry, &[]);
        token = tokens.next();
        while token.span.start < start || token.span.is_empty() && token.terminal != END {
            token = tokens.next();
        }
    }
    explain(language, lexer, entry, Halt { token, reason })
}
