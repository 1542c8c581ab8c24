//! What messages call things, and the mistakes that a grammar knows.
//!
//! Words are in a list beside these tables, which give their numbers. Number 0 is the empty text.

use crate::{Array, Lists, ProductionId, TerminalId};
use core::ops::Range;

layout! {
    /// The words for terminals and phrases.
    struct MessageTable, MessageParts {
        /// Whether the grammar has any `#[name]`.
        has_names: bool,
        /// By terminal: what it is called.
        labels: Array,
        /// By terminal: its text, if that is always the same.
        spellings: Array,
        /// The things that stand for several tokens.
        phrases: PhraseTable,
        /// The alternatives with `#[error]`.
        mistakes: MistakeTable,
    }
}

layout! {
    /// Each rule with `#[name]` or `#[insert]`, those that start in most ways first. After them comes
    /// each name of precedence lines.
    struct PhraseTable, PhraseParts {
        /// What it is called.
        labels: Array,
        /// Its rule, or 0.
        rules: Array,
        /// Its [`PhraseFlag`]s.
        flags: Array,
        /// The terminals that start the rule, or that are on the lines.
        members: Lists,
        /// The rule's shortest input that is not empty. There is none if that is long.
        samples: Lists,
    }
}

layout! {
    /// Known mistakes. In most grammars all is empty.
    struct MistakeTable, MistakeParts {
        /// By production, for each mistake in it: the message, and the symbols that it is from and to.
        covered: Lists,
        /// For an LR table, by code: the moves into it that only some of its items make without a
        /// mistake. Each is the code below, the context before, and the context after. A context
        /// stands for the items that no mistake has led to: 0 for all, and 1 for none.
        detours: Lists,
        /// For an LL table, by address: 1 if every way on from it completes a mistake.
        dead_ends: Array,
    }
}

/// A position in the [`PhraseTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PhraseId(pub usize);

/// A bit that says something of a phrase.
#[derive(Clone, Copy)]
pub enum PhraseFlag {
    /// Its label is from `#[name]`.
    Named = 1,
    /// It has `#[insert]`.
    Insertable = 2,
    /// It is inlined, so the parser never reduces to it.
    Inlined = 4,
}

impl PhraseTable<'_> {
    /// The phrases that have `flag`.
    pub fn with(&self, flag: PhraseFlag) -> impl Iterator<Item = PhraseId> {
        (0..self.flags.count()).map(PhraseId).filter(move |&phrase| self.has(phrase, flag))
    }

    /// Whether `phrase` has `flag`.
    pub fn has(&self, phrase: PhraseId, flag: PhraseFlag) -> bool {
        self.flags.get(phrase.0) & flag as usize != 0
    }

    /// The rule of `phrase`, unless that is of precedence lines.
    pub fn rule(&self, phrase: PhraseId) -> Option<usize> {
        Some(self.rules.get(phrase.0)).filter(|&rule| rule != 0)
    }

    /// The terminals that `phrase` stands for.
    pub fn members(&self, phrase: PhraseId) -> impl ExactSizeIterator<Item = TerminalId> + Clone {
        self.members.get(phrase.0).map(TerminalId)
    }

    /// A short input of `phrase`, or nothing.
    pub fn sample(&self, phrase: PhraseId) -> impl ExactSizeIterator<Item = TerminalId> {
        self.samples.get(phrase.0).map(TerminalId)
    }
}

/// An alternative with `#[error]`, inside a production.
pub struct Mistake {
    /// The number of its message.
    pub message: usize,
    /// The production's symbols that it covers.
    pub symbols: Range<usize>,
}

impl MistakeTable<'_> {
    /// The context of a stack that only a mistake leads to.
    pub const ASTRAY: usize = 1;

    /// Whether the grammar knows any mistake.
    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !self.covered.is_blank()
    }

    /// The mistakes in `production`, inner ones first.
    #[inline]
    pub fn of(&self, production: ProductionId) -> impl Iterator<Item = Mistake> {
        let mut numbers = self.covered.get(production.0);
        core::iter::from_fn(move || {
            Some(Mistake { message: numbers.next()?, symbols: numbers.next()?..numbers.next()? })
        })
    }

    /// The context after a move from the code `below`, which has `context`, to the code `top`.
    pub fn context_after(&self, context: usize, below: usize, top: usize) -> usize {
        let mut numbers = self.detours.get(top);
        while let (Some(from), Some(before), Some(after)) =
            (numbers.next(), numbers.next(), numbers.next())
        {
            if (from, before) == (below, context) {
                return after;
            }
        }
        0
    }
}
