//! Input that can be read from any place again, and a reader that takes it to a driver.

use super::prefix::Prefix;
use super::{Language, MADE_UP, Token, Tokens};
use crate::Span;
use alloc::{collections::VecDeque, string::String, vec::Vec};

/// A place between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// An offset in a text, or the number of an outside token.
    pub(super) at: usize,
    /// Names a stack of lexer modes.
    pub(super) modes: usize,
}

/// Says whether the parser can take a terminal next.
pub type Allows<'a> = &'a mut dyn FnMut(usize) -> bool;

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

/// A change that recovery makes to the input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    pub(super) from: Cursor,
    /// Where reading goes on.
    pub(super) to: Cursor,
    /// The terminal that stands in place of all between.
    pub terminal: Option<usize>,
    /// The tokens that are dropped. With none, it is empty at the start of the next.
    pub span: Span,
}

/// The tokens of a source, with patches made.
pub(super) struct Patched<'a, S: ?Sized> {
    source: &'a mut S,
    cursor: Cursor,
    patches: &'a [Patch],
    /// The tokens so far, for a contextual lexer.
    prefix: Option<Prefix<'a>>,
    peeked: VecDeque<Token>,
}

impl<'a, S: Source + ?Sized> Patched<'a, S> {
    pub fn new(
        language: &'a Language,
        source: &'a mut S,
        entry: usize,
        patches: &'a [Patch],
    ) -> Self {
        let prefix = source.is_contextual().then(|| Prefix::new(&language.parser, entry));
        Self { cursor: source.start(), source, patches, prefix, peeked: VecDeque::new() }
    }

    #[inline(always)]
    fn read(&mut self) -> Token {
        let token = inserted(&mut self.patches, &mut self.cursor).unwrap_or_else(|| {
            let allows = &mut |it| self.prefix.as_mut().is_some_and(|prefix| prefix.allows(it));
            self.source.read(&mut self.cursor, allows)
        });
        if let Some(prefix) = &mut self.prefix {
            prefix.push(token.terminal);
        }
        token
    }
}

/// Makes the first of `patches` while they start at `cursor`, up to one that gives a token.
#[inline(always)]
pub(super) fn inserted(patches: &mut &[Patch], cursor: &mut Cursor) -> Option<Token> {
    while let [patch, later @ ..] = *patches
        && patch.from.at == cursor.at
    {
        (*cursor, *patches) = (patch.to, later);
        if let Some(terminal) = patch.terminal {
            return Some(Token { terminal, variant: MADE_UP, span: patch.span });
        }
    }
    None
}

impl<S: Source + ?Sized> Tokens for Patched<'_, S> {
    #[inline]
    fn next(&mut self) -> Token {
        self.peeked.pop_front().unwrap_or_else(|| self.read())
    }

    fn peek(&mut self, ahead: usize) -> usize {
        while self.peeked.len() < ahead {
            let token = self.read();
            self.peeked.push_back(token);
        }
        self.peeked[ahead - 1].terminal
    }
}

/// Every token of `source` before the end of input, or up to the first that is invalid.
pub(super) fn all_tokens(language: &Language, source: &mut dyn Source) -> Vec<Token> {
    let (mut tokens, mut all) = (Patched::new(language, source, 0, &[]), Vec::<Token>::new());
    while all.last().is_none_or(|last| last.terminal != language.invalid()) {
        match tokens.next() {
            Token { terminal: super::END, .. } => break,
            token => all.push(token),
        }
    }
    all
}
