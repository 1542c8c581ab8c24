//! Which nodes of a tree each production makes, and what their parts are called.

use crate::{Array, ProductionId};

layout! {
    /// The nodes of each production. A rule's number counts only the rules that have nodes.
    struct NodeTable, NodeParts {
        /// By entry point: its rule.
        entries: Array,
        /// By production: one more than its rule, or 0 for a helper's.
        outer: Array,
        /// By production: its [`Presence`].
        presences: Array,
        /// By production: where its plan starts, or 0 if it has only plain symbols.
        starts: Array,
        /// Lists of [`PlanStep`]s, each ended by [`PlanStep::END`].
        plans: Array,
    }
}

/// What a tree must know of a reduction.
#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    /// It makes a node that holds its first symbol, or that is all of it.
    Node,
    /// It makes no such node.
    Hidden,
    /// It has one symbol, and says nothing of that.
    None,
}

/// A plan lists a production's symbols, with brackets around those of each inlined rule.
#[derive(Clone, Copy, PartialEq)]
pub enum PlanStep {
    /// The next symbol.
    Symbol,
    /// A node of this rule starts.
    Open(usize),
    /// It ends.
    Close,
    /// The node that has just started, or the production's own, has the label with this number.
    Label(usize),
    /// The next symbol or node is bound to the name with this number.
    Field(usize),
    /// It is punctuation, which a binding of all the helper around it does not name.
    Aside,
}

impl PlanStep {
    /// The code after a plan's last step.
    pub const END: u32 = 0;

    /// Its code.
    pub fn encode(self) -> u32 {
        let (tag, operand) = match self {
            Self::Symbol => (1, 0),
            Self::Open(rule) => (2, rule),
            Self::Close => (3, 0),
            Self::Label(word) => (4, word),
            Self::Field(word) => (5, word),
            Self::Aside => (6, 0),
        };
        tag + 8 * operand as u32
    }

    #[inline]
    fn decode(code: usize) -> Option<Self> {
        let operand = code / 8;
        Some(match code % 8 {
            1 => Self::Symbol,
            2 => Self::Open(operand),
            3 => Self::Close,
            4 => Self::Label(operand),
            5 => Self::Field(operand),
            6 => Self::Aside,
            _ => return None,
        })
    }
}

impl NodeTable<'_> {
    /// The rule of `production`, unless that is a helper.
    #[inline]
    pub fn rule(&self, production: ProductionId) -> Option<usize> {
        self.outer.get(production.0).checked_sub(1)
    }

    /// What a tree must know of `production`.
    #[inline(always)]
    pub fn presence(&self, production: ProductionId) -> Presence {
        const ALL: &[Presence] = &[Presence::Node, Presence::Hidden, Presence::None];
        ALL[self.presences.get(production.0)]
    }

    /// The plan of `production`, if it has one.
    #[inline]
    pub fn plan(&self, production: ProductionId) -> Option<impl Iterator<Item = PlanStep>> {
        let start = self.starts.get(production.0);
        (start != 0).then(|| (start..).map_while(|at| PlanStep::decode(self.plans.get(at))))
    }
}
