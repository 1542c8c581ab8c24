//! Which nodes of a tree each production makes.

use crate::{Array, ProductionId};

layout! {
    /// The nodes of each production. A rule's number counts only the rules that have nodes.
    struct NodeTable, NodeParts {
        /// By entry point: its rule.
        entries: Array,
        /// By production: one more than its rule, or 0 for a helper's.
        outer: Array,
        /// By production: where its plan starts, or 0 if no rule with nodes is inlined into it.
        starts: Array,
        /// Lists of [`PlanStep`]s, each ended by [`PlanStep::END`].
        plans: Array,
    }
}

/// A plan lists a production's symbols, with brackets around those of each inlined rule.
#[derive(Clone, Copy, PartialEq)]
pub enum PlanStep {
    /// The next symbol.
    Symbol,
    /// A node starts.
    Open,
    /// A node of this rule ends.
    Close(usize),
}

impl PlanStep {
    /// The code after a plan's last step.
    pub const END: u32 = 0;

    /// Its code.
    pub fn encode(self) -> u32 {
        match self {
            Self::Symbol => 1,
            Self::Open => 2,
            Self::Close(rule) => 3 + rule as u32,
        }
    }

    #[inline]
    fn decode(code: usize) -> Option<Self> {
        match code {
            0 => None,
            1 => Some(Self::Symbol),
            2 => Some(Self::Open),
            _ => Some(Self::Close(code - 3)),
        }
    }
}

impl NodeTable<'_> {
    /// The rule of `production`, unless that is a helper.
    #[inline]
    pub fn rule(&self, production: ProductionId) -> Option<usize> {
        self.outer.get(production.0).checked_sub(1)
    }

    /// The plan of `production`, if a rule with nodes is inlined into it.
    #[inline]
    pub fn plan(&self, production: ProductionId) -> Option<impl Iterator<Item = PlanStep>> {
        let start = self.starts.get(production.0);
        (start != 0).then(|| (start..).map_while(|at| PlanStep::decode(self.plans.get(at))))
    }
}
