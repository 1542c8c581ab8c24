//! What recovery may do with each terminal.

use crate::{Array, TerminalId};

layout! {
    /// What recovery knows of the terminals.
    struct RepairTable, RepairParts {
        /// The terminal `error`, or 0 if no rule has it.
        error: usize,
        /// By terminal: an [`Insertion`].
        insertions: Array,
        /// The terminals that an input can hold, in the order in which recovery tries them.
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

    /// The terminals in the order in which recovery tries them.
    pub fn in_order(&self) -> impl Iterator<Item = TerminalId> {
        (0..self.order.count()).map(|at| TerminalId(self.order.get(at)))
    }
}
