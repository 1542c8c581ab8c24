//! LR tables.

use crate::{Array, Choices, Matrix, ProductionId, StateId, TerminalId};

layout! {
    /// An LR parser's table. Entry point `n` starts in state `n`.
    ///
    /// A state that can only reduce may have no row: the move into it reduces at once.
    struct LrTable, LrParts {
        /// How many states have a row.
        states: usize,
        /// The most tokens that any choice looks at.
        lookahead: usize,
        /// What is added to the code in a cell whose token is in doubt, or 0 if there is none. The
        /// lexer matches with no regard to the parser, and only in such a cell can that matter.
        doubt: usize,
        /// By production: how many symbols it has.
        lengths: Array,
        /// By production: its rule.
        rules: Array,
        /// By production: 1 if it has a guard.
        guarded: Array,
        /// Lists of codes, best first, each ended by that of an error. If there are any, the extra
        /// code `n` stands for the list at `splits[n]`, and no cell peeks.
        splits: Array,
        /// By state and terminal: one of the [`Codes`].
        actions: Choices,
        /// By rule and state: a [`Target`].
        gotos: Matrix,
    }
}

layout! {
    /// The table of a generalised parser, whose cells may have several actions.
    struct GlrTable, GlrParts {
        /// It has a row for every state.
        lr: LrTable,
    }
}

/// The numbers that stand for actions, with `S` states and `P` productions.
///
/// | Code | Meaning |
/// |---|---|
/// | 0 | error: state 0 starts a parse, so nothing leads to it |
/// | `s`, below `S` | shift or go to state `s` |
/// | `S + p` | shift or go, then reduce `p` |
/// | `S + P + p` | reduce `p` |
/// | `S + 2P` | accept |
/// | above that | extra: peek, or take several actions |
#[derive(Clone, Copy)]
pub struct Codes {
    /// `S`.
    pub states: usize,
    /// `P`.
    pub productions: usize,
}

/// What a code says to do.
#[derive(Clone, Copy)]
pub enum Move {
    /// Reject the token.
    Error,
    /// Take the token.
    Shift(Target),
    /// Reduce.
    Reduce(ProductionId),
    /// End the parse.
    Accept,
}

/// The code of where a shift or a goto leads.
#[derive(Clone, Copy)]
pub struct Target(pub usize);

impl Target {
    /// Its state, in a table that has a row for every state.
    #[inline(always)]
    pub fn state(self) -> StateId {
        StateId(self.0)
    }
}

/// What a [`Target`] stands for.
#[derive(Clone, Copy)]
pub enum Arrival {
    /// A state with a row.
    State(StateId),
    /// A state that can only make this reduction.
    Reduce(ProductionId),
}

impl Codes {
    /// The target for `arrival`.
    #[inline(always)]
    pub fn target(self, arrival: Arrival) -> Target {
        match arrival {
            Arrival::State(state) => Target(state.0),
            Arrival::Reduce(production) => Target(self.states + production.0),
        }
    }

    /// What `target` stands for.
    #[inline(always)]
    pub fn arrival(self, target: Target) -> Arrival {
        match target.0.checked_sub(self.states) {
            Some(production) => Arrival::Reduce(ProductionId(production)),
            None => Arrival::State(target.state()),
        }
    }

    /// The code for `action`.
    #[inline(always)]
    pub fn encode(self, action: Move) -> usize {
        match action {
            Move::Error => Choices::ERROR,
            Move::Shift(target) => target.0,
            Move::Reduce(production) => self.states + self.productions + production.0,
            Move::Accept => self.states + 2 * self.productions,
        }
    }

    /// What `code` says. An extra code reads as `Accept`.
    #[inline(always)]
    pub fn decode(self, code: usize) -> Move {
        let first_reduce = self.states + self.productions;
        if code.wrapping_sub(1) < first_reduce - 1 {
            Move::Shift(Target(code))
        } else if code.wrapping_sub(first_reduce) < self.productions {
            Move::Reduce(ProductionId(code - first_reduce))
        } else if code == Choices::ERROR {
            Move::Error
        } else {
            Move::Accept
        }
    }

    /// The least extra code.
    #[inline(always)]
    pub fn first_extra(self) -> usize {
        self.encode(Move::Accept) + 1
    }
}

impl LrTable<'_> {
    /// What its codes mean.
    #[inline(always)]
    pub fn codes(&self) -> Codes {
        Codes { states: self.states, productions: self.lengths.count() }
    }

    /// The code in a cell, for a token that is right.
    #[inline(always)]
    pub fn cell(&self, state: StateId, terminal: TerminalId) -> usize {
        let code = self.actions.cells.get(state.0, terminal.0);
        code.checked_sub(self.doubt).unwrap_or(code)
    }

    /// The same, for a token that may be wrong. There is none if that would matter.
    #[inline(always)]
    pub fn sure_cell(&self, state: StateId, terminal: TerminalId) -> Option<usize> {
        let code = self.actions.cells.get(state.0, terminal.0);
        (self.doubt == 0 || code < self.doubt).then_some(code)
    }

    /// The action in a cell that has no extra code.
    #[inline(always)]
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Move {
        self.codes().decode(self.cell(state, terminal))
    }

    /// Where the rule of `production` leads from `state`.
    #[inline(always)]
    pub fn goto(&self, state: StateId, production: ProductionId) -> Target {
        Target(self.gotos.get(self.rules.get(production.0), state.0))
    }

    /// How many symbols `production` has.
    #[inline(always)]
    pub fn length(&self, production: ProductionId) -> usize {
        self.lengths.get(production.0)
    }

    /// Whether `code` stands for a list of actions.
    #[inline(always)]
    pub fn is_split(&self, code: usize) -> bool {
        self.splits.count() > 0 && code >= self.codes().first_extra()
    }

    /// The codes in that list.
    #[inline]
    pub fn ways(&self, split: usize) -> impl Iterator<Item = usize> {
        let listed = (split - self.codes().first_extra()..).map(|at| self.splits.get(at));
        listed.take_while(|&code| code != Choices::ERROR)
    }

    /// The production that `code` reduces, if that has a guard.
    #[inline]
    pub fn guard(&self, code: usize) -> Option<ProductionId> {
        let Move::Reduce(production) = self.codes().decode(code) else { return None };
        (self.guarded.get(production.0) != 0).then_some(production)
    }

    /// Every action of a cell.
    #[inline]
    pub fn moves(&self, state: StateId, terminal: TerminalId) -> impl Iterator<Item = Move> {
        let code = self.cell(state, terminal);
        let is_split = self.is_split(code);
        let several = is_split.then(|| self.ways(code)).into_iter().flatten();
        (!is_split).then_some(code).into_iter().chain(several).map(|code| self.codes().decode(code))
    }
}
