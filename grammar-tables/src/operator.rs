//! Operator-precedence tables.

use crate::{LrTable, Matrix, TerminalId};
use core::fmt;

layout! {
    /// An operator-precedence parser's table.
    struct OperatorTable, OperatorParts {
        /// By the [`line`](OperatorTable::line) of the topmost terminal and that of the next: a
        /// [`Relation`], or 0.
        relations: Matrix,
        /// It names the handles, and has a row for every state.
        handles: LrTable,
    }
}

/// How the topmost terminal on the stack stands to the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// `<`: a new handle starts.
    Yields = 1,
    /// `=`: the handle goes on.
    Equals,
    /// `>`: the handle ends.
    Takes,
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Yields => "<",
            Self::Equals => "=",
            Self::Takes => ">",
        })
    }
}

impl OperatorTable<'_> {
    /// The row or the column of a terminal. It has two, since `-` after an operand is another
    /// operator than `-` before one.
    #[inline(always)]
    pub fn line(terminal: TerminalId, is_after_operand: bool) -> usize {
        2 * terminal.0 + usize::from(is_after_operand)
    }

    /// The relation in a cell.
    #[inline(always)]
    pub fn relation(&self, row: usize, column: usize) -> Option<Relation> {
        match self.relations.get(row, column) {
            1 => Some(Relation::Yields),
            2 => Some(Relation::Equals),
            3 => Some(Relation::Takes),
            _ => None,
        }
    }
}
