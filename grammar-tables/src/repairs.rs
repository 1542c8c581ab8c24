//! What recovery may do with each terminal.

use crate::{Array, Lists, TerminalId};

layout! {
    /// What recovery knows of the terminals.
    struct RepairTable, RepairParts {
        /// The terminal `error`, or 0 if no rule has it.
        error: usize,
        /// How many errors it goes on through.
        max_errors: usize,
        /// By terminal: an [`Insertion`].
        insertions: Array,
        /// By terminal: a [`Habit`].
        habits: Array,
        /// By terminal: the terminals that close it.
        closers: Lists,
        /// The terminals that an input can hold, by habit and then by name.
        order: Array,
        /// By production: how many symbols before it have values that its action borrows.
        borrowed: Array,
    }
}

/// Whether `recover` can make up a token's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Insertion {
    /// It cannot.
    Impossible,
    /// The token is a literal, or nothing reads its value.
    Plain,
    /// `#[insert]` gives the value.
    Given,
}

/// What a terminal does in a grammar. People leave out the first kinds most often, and to put one
/// of those in changes the meaning least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Habit {
    /// It closes a pair.
    Closer,
    /// It stands between the items of a list.
    Separator,
    /// It ends a statement.
    Terminator,
    /// It opens a pair. A quote closes that too.
    Opener,
    /// Nothing special.
    Other,
    /// It has a precedence.
    Operator,
}

impl Habit {
    /// Whether it only marks where a phrase ends.
    pub fn is_punctuation(self) -> bool {
        self <= Self::Terminator
    }
}

impl RepairTable<'_> {
    /// The terminal `error`, if a rule has it.
    #[inline]
    pub fn error_terminal(&self) -> Option<TerminalId> {
        Some(TerminalId(self.error)).filter(|&terminal| terminal != TerminalId::END)
    }

    /// Whether the value of a `terminal` can be made up.
    pub fn insertion(&self, terminal: TerminalId) -> Insertion {
        let all = [Insertion::Impossible, Insertion::Plain, Insertion::Given];
        let is_terminal = terminal.0 < self.insertions.count();
        all[if is_terminal { self.insertions.get(terminal.0) } else { 0 }]
    }

    /// What `terminal` does. It may stand for text that is no token.
    #[inline(always)]
    pub fn habit(&self, terminal: TerminalId) -> Habit {
        use Habit::{Closer, Opener, Operator, Other, Separator, Terminator};
        const ALL: &[Habit] = &[Closer, Separator, Terminator, Opener, Other, Operator];
        if terminal.0 < self.habits.count() { ALL[self.habits.get(terminal.0)] } else { Other }
    }

    /// The terminals that close `opener`.
    pub fn closers_of(&self, opener: TerminalId) -> impl Iterator<Item = TerminalId> {
        // The end of input has none, like text that is no token.
        let index = if opener.0 < self.habits.count() { opener.0 } else { TerminalId::END.0 };
        self.closers.get(index).map(TerminalId)
    }

    /// The terminals in the order in which recovery tries them.
    pub fn in_order(&self) -> impl Iterator<Item = TerminalId> {
        (0..self.order.count()).map(|at| TerminalId(self.order.get(at)))
    }
}
