//! The table of any parser.

use crate::{Choices, GlrTable, LlTable, LrTable, OperatorTable, ProductionId};
use alloc::vec::Vec;

layout! {
    /// A parser's table, by the driver that it is for.
    enum ParserTable, ParserParts {
        /// For the LR driver.
        Lr(LrTable),
        /// For the LL driver, and for recursive descent.
        Ll(LlTable),
        /// For the operator-precedence driver.
        Operator(OperatorTable),
        /// For the generalised parser.
        Glr(GlrTable),
    }
}

/// The table that says which tokens may come next.
pub enum Family<'a, 't> {
    /// The LR table that a parser is or has.
    Lr(&'a LrTable<'t>),
    /// An LL table.
    Ll(&'a LlTable<'t>),
}

impl<'t> ParserTable<'t> {
    /// Its LR table, or else its LL table.
    #[inline]
    pub fn family(&self) -> Family<'_, 't> {
        match self {
            Self::Lr(table)
            | Self::Operator(OperatorTable { handles: table, .. })
            | Self::Glr(GlrTable { lr: table, .. }) => Family::Lr(table),
            Self::Ll(table) => Family::Ll(table),
        }
    }

    /// How many symbols a production has.
    #[inline]
    pub fn length(&self, production: ProductionId) -> usize {
        let (Family::Lr(LrTable { lengths, .. }) | Family::Ll(LlTable { lengths, .. })) =
            self.family();
        lengths.get(production.0)
    }

    /// The number of a production's rule.
    #[inline]
    pub fn rule(&self, production: ProductionId) -> usize {
        let (Family::Lr(LrTable { rules, .. }) | Family::Ll(LlTable { rules, .. })) = self.family();
        rules.get(production.0)
    }

    /// The most tokens that any choice looks at.
    pub fn lookahead(&self) -> usize {
        match self.family() {
            Family::Lr(table) => table.lookahead,
            Family::Ll(table) => table.lookahead,
        }
    }

    /// Each code that one which needs later tokens can be decided as.
    pub fn ways(&self, code: usize) -> Vec<usize> {
        match self.family() {
            Family::Lr(table) if table.is_split(code) => table.ways(code).collect(),
            _ => self.choices().leaves(code),
        }
    }

    /// Its actions or its predictions.
    pub fn choices(&self) -> &Choices<'t> {
        match self.family() {
            Family::Lr(table) => &table.actions,
            Family::Ll(table) => &table.predictions,
        }
    }

    /// The one entry on the stack when a parse begins: a state, or an address.
    pub fn start(&self, entry: usize) -> usize {
        match self.family() {
            Family::Lr(_) => entry,
            Family::Ll(_) => LlTable::start(entry),
        }
    }
}
