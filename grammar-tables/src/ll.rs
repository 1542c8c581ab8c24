//! LL tables.

use crate::{Array, Choices};

layout! {
    /// A predictive parser's table.
    struct LlTable, LlParts {
        /// The most tokens that any choice looks at.
        lookahead: usize,
        /// Whether the program has an [`Opcode::Insert`].
        inserts: bool,
        /// By production: how many symbols it has.
        lengths: Array,
        /// By production: its rule.
        rules: Array,
        /// The instructions of every branch. No branch is at address 0.
        program: Array,
        /// By procedure and terminal: the address of a branch.
        predictions: Choices,
    }
}

/// What an instruction does. It is the low three bits, and the rest is the operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opcode {
    /// Go back to the caller.
    Return,
    /// Take a token of this terminal.
    Match,
    /// Run this procedure.
    Call,
    /// A call with nothing after it, which takes no room on the stack.
    Jump,
    /// This production is complete.
    Reduce,
    /// Remember this point.
    Open,
    /// This production was complete at the remembered point.
    Insert,
    /// Forget the remembered point.
    Close,
}

impl Opcode {
    const BITS: u32 = 3;

    /// The instruction.
    pub fn with(self, operand: usize) -> u32 {
        (operand as u32) << Self::BITS | self as u32
    }

    #[inline(always)]
    fn of(instruction: usize) -> Self {
        match instruction & ((1 << Self::BITS) - 1) {
            0 => Self::Return,
            1 => Self::Match,
            2 => Self::Call,
            3 => Self::Jump,
            4 => Self::Reduce,
            5 => Self::Open,
            6 => Self::Insert,
            _ => Self::Close,
        }
    }
}

impl LlTable<'_> {
    /// The address of an entry point: two instructions that call its rule and match the end.
    #[inline(always)]
    pub fn start(entry: usize) -> usize {
        1 + 2 * entry
    }

    /// The instruction at `address`, and its operand.
    #[inline(always)]
    pub fn instruction(&self, address: usize) -> (Opcode, usize) {
        let instruction = self.program.get(address);
        (Opcode::of(instruction), instruction >> Opcode::BITS)
    }
}
