//! What an LR parser needs when its states are compiled to code.

use super::explain::explain;
use super::source::Cursor;
use super::{Halt, Language, Lexer, Reason, Scan, Source, Token};
use crate::ParseError;
use alloc::vec::Vec;

/// A stack this deep needs no allocation.
const INLINE_DEPTH: usize = 128;

/// A stack of states. The parser keeps the depth. Its first part takes no register to address.
pub struct States<T> {
    inline: [T; INLINE_DEPTH],
    spilled: Vec<T>,
}

impl<T: Copy + Default> States<T> {
    /// A stack with nothing on it.
    #[inline(always)]
    #[must_use]
    pub fn empty() -> Self {
        Self { inline: [T::default(); INLINE_DEPTH], spilled: Vec::new() }
    }

    /// The state that was last put at `depth`.
    #[inline(always)]
    pub fn get(&self, depth: usize) -> T {
        self.inline.get(depth).copied().unwrap_or_else(|| Self::get_deep(&self.spilled, depth))
    }

    /// Puts `state` at `depth`.
    #[inline(always)]
    pub fn set(&mut self, depth: usize, state: T) {
        match self.inline.get_mut(depth) {
            Some(slot) => *slot = state,
            None => Self::set_deep(&mut self.spilled, depth, state),
        }
    }

    #[cold]
    #[inline(never)]
    fn get_deep(spilled: &[T], depth: usize) -> T {
        spilled.get(depth).copied().unwrap_or_default()
    }

    #[cold]
    #[inline(never)]
    fn set_deep(spilled: &mut Vec<T>, depth: usize, state: T) {
        if depth >= spilled.len() {
            spilled.resize(depth + 1, T::default());
        }
        spilled[depth] = state;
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
