//! The tokens of any source, for an LR parser that has choices. Each is read on the live stack.

use super::ahead::Chooser;
use super::patched::{Input, Patch, Spot};
use super::step::Reason;
use super::tokens::{AnyLive, Guards, Live, Tokens};
use crate::language::Language;
use crate::lex::{Cursor, Source};
use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::{ProductionId, TerminalId};

/// Recovery that goes along with the parse.
pub(crate) trait Mend {
    /// Reports the error at `cursor`, where the parser has these states. Returns patches that get
    /// past it, if there are any.
    fn mend(
        &mut self,
        source: &mut dyn Source,
        states: Vec<u32>,
        cursor: Cursor,
    ) -> Option<Vec<Patch>>;

    /// Reports that no guard holds, with `token` in hand. The parser reduces `production` anyway.
    fn refuse(&mut self, source: &mut dyn Source, production: ProductionId, token: Token);
}

pub(crate) struct Careful<'a> {
    language: &'a Language<'a>,
    source: &'a mut dyn Source,
    patches: Vec<Patch>,
    mender: Option<&'a mut dyn Mend>,
    /// The spots on the two sides of the last token.
    before: Spot,
    after: Spot,
    /// Whether each token must be read again when the stack is known.
    needs_stack: bool,
    is_unsure: bool,
}

impl<'a> Careful<'a> {
    pub fn new(
        language: &'a Language,
        source: &'a mut dyn Source,
        patches: &[Patch],
        mender: Option<&'a mut dyn Mend>,
    ) -> Self {
        source.record().rewind();
        let start = Spot { cursor: source.start(), patches: 0 };
        let needs_stack = source.is_contextual() || mender.is_some();
        let patches = patches.to_vec();
        Self {
            language,
            source,
            patches,
            mender,
            before: start,
            after: start,
            needs_stack,
            is_unsure: false,
        }
    }

    fn chooser<'c>(&'c mut self, live: AnyLive<'c>) -> Chooser<'c, 'c> {
        let input = Input { source: self.source, patches: &self.patches };
        Chooser { language: self.language, input, live, goes_on: self.mender.is_some() }
    }

    fn read_exactly(&mut self, live: AnyLive) -> Token {
        loop {
            let mut spot = self.before;
            let token = self.chooser(live).token(&mut spot);
            self.after = spot;
            self.is_unsure = false;
            // An error is mended before any reduction by default can run an action.
            if self.mender.is_none()
                || self.chooser(live).allows(token.terminal)
                || !self.mend(live)
            {
                return token;
            }
        }
    }

    /// Patches the input before the last token, and says whether it could.
    fn mend(&mut self, live: AnyLive) -> bool {
        let Some(mender) = self.mender.take() else { return false };
        let states = (0..=live.depth).map(|depth| live.get(depth) as u32).collect();
        let Some(patches) = mender.mend(self.source, states, self.before.cursor) else {
            return false;
        };
        self.mender = Some(mender);
        self.patches.truncate(self.before.patches);
        self.patches.extend(patches);
        self.source.record().script.clear();
        true
    }
}

impl Tokens for Careful<'_> {
    const HAS_GUARDS: bool = true;

    fn next(&mut self) -> Token {
        self.before = self.after;
        self.is_unsure = self.needs_stack;
        Input { source: self.source, patches: &self.patches }.read(&mut self.after, &mut |_| true)
    }

    fn peek(&mut self, _: usize) -> TerminalId {
        unreachable!("a table with choices has one token of lookahead")
    }

    fn terminal_of(&self, column: TerminalId) -> TerminalId {
        self.language.lines.terminal_of(column)
    }

    fn is_unsure(&self) -> bool {
        self.is_unsure
    }

    fn settle(&mut self, token: Token, live: Live<impl Fn(usize) -> usize>) -> Token {
        if self.is_unsure { self.read_exactly(live.erased()) } else { token }
    }

    fn choose(
        &mut self,
        token: Token,
        split: usize,
        live: Live<impl Fn(usize) -> usize>,
        guards: Guards,
    ) -> Result<usize, Reason> {
        let after = self.after;
        match (self.chooser(live.erased()).way(token, after, split, guards), &mut self.mender) {
            (Err(Reason::Guard(production)), Some(mender)) => {
                mender.refuse(self.source, production, token);
                Ok(0)
            }
            (way, _) => way,
        }
    }

    fn replace(&mut self, live: Live<impl Fn(usize) -> usize>) -> Option<Token> {
        self.mend(live.erased()).then(|| self.read_exactly(live.erased()))
    }
}
