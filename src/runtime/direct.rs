//! What an LR parser needs when its states are compiled to code.

use super::explain::explain;
use super::source::Cursor;
use super::{Halt, Language, Lexer, Reason, Scan, Source, Token};
use crate::ParseError;
use alloc::vec::Vec;

/// A stack this deep needs no allocation.
const INLINE_DEPTH: usize = 64;

/// The room for a stack of states. The parser keeps the slice in hand, and the depth.
pub struct States<T> {
    inline: [T; INLINE_DEPTH],
    spilled: Vec<T>,
}

impl<T: Copy + Default> States<T> {
    /// Room that is not in use yet.
    #[inline(always)]
    #[must_use]
    pub fn unused() -> Self {
        Self { inline: [T::default(); INLINE_DEPTH], spilled: Vec::new() }
    }

    /// The first slice, of at most `limit` states.
    #[inline(always)]
    pub fn up_to(&mut self, limit: usize) -> &mut [T] {
        &mut self.inline[..limit.min(INLINE_DEPTH)]
    }

    /// A slice with the same states, and a place at `depth`, which is below `limit`.
    #[cold]
    #[inline(never)]
    pub fn grow(&mut self, depth: usize, limit: usize) -> &mut [T] {
        if self.spilled.is_empty() {
            self.spilled.extend_from_slice(&self.inline);
        }
        self.spilled.resize(limit.min(depth.saturating_mul(2)), T::default());
        &mut self.spilled
    }
}

/// The token at `at`, with no end yet, if `terminals` gives one for its first byte.
#[inline(always)]
#[must_use]
pub fn first_terminal(terminals: &[u8; 256], bytes: &[u8], at: usize) -> Option<Token> {
    let terminal = terminals[usize::from(*bytes.get(at)?)];
    (terminal != 0).then(|| Token::new(terminal.into(), 0, at, at))
}

/// The first token at or after `at`, by one copy of a lexer that many states share.
#[inline(always)]
pub fn scanned<F: Scan>(lexer: &mut Lexer, bytes: &[u8], at: usize) -> Token {
    #[inline(never)]
    fn shared<F: Scan>(lexer: &mut Lexer, bytes: &[u8], at: usize) -> Token {
        lexer.scan::<F>(bytes, at)
    }
    // Copied field by field, so that the caller's token never lives in memory.
    let Token { terminal, variant, span } = shared::<F>(lexer, bytes, at);
    Token::new(terminal, variant, span.start, span.end)
}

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
