//! The numbers that tables go by.

/// A kind of token. One past the last stands for text that is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalId(pub usize);

impl TerminalId {
    /// The end of input.
    pub const END: Self = Self(0);
}

/// An alternative of a rule, after inlining.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProductionId(pub usize);

/// A row of an LR table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateId(pub usize);
