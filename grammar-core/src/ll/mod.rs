//! Predictive parsers: full LL(k), with precedence.
//!
//! 1. The grammar gets a mark at the end of each production, and is rewritten with no left
//!    recursion and no shared starts. The marks keep the original order of reductions.
//! 2. `predict` makes a procedure of each rule. A rule whose choice depends on what follows it gets
//!    one for each such context, as in Aho and Ullman's LL(k) tables.
//! 3. `merge` joins the procedures that came out alike.
//!
//! Precedence needs no rewrite of its own. Each lookahead string knows the first production that
//! is reduced before it, so "go on with `*`, or return and complete a `+`" is the very choice that
//! an LR parser settles. One procedure for each answer is precedence climbing.

mod encode;
mod merge;
mod predict;

pub use encode::encode;

use crate::lookahead::{Decision, MAX_K, TOO_FAR};
use crate::transform::{Draft, Mark};
use crate::{Grammar, LimitExceeded, ProductionId, RuleId, TerminalId, id};

id! {
    /// Names a procedure. The first ones belong to the entry points, in order.
    ProcedureId for Table.procedures: Procedure
}

/// One step of a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Op {
    /// Take this terminal.
    Match(TerminalId),
    /// Run this procedure.
    Call(ProcedureId),
    /// Report this.
    Mark(Mark),
}

/// The position of a branch to take, or `None` where `nonassoc` rejects the input.
pub type Prediction = Decision<Option<usize>>;

/// A rule in some contexts.
#[derive(Clone, Debug)]
pub struct Procedure {
    /// The rule of the rewritten grammar.
    pub rule: RuleId,
    /// Its bodies that can be taken there.
    pub branches: Vec<Vec<Op>>,
    /// What to do on each terminal that can come next, sorted.
    pub predictions: Vec<(TerminalId, Prediction)>,
    /// The branch that is safe to take on any other terminal, since it finds the error too.
    pub default: Option<usize>,
}

impl Procedure {
    /// The predictions that the default does not cover.
    pub fn exceptions(&self) -> impl Iterator<Item = &(TerminalId, Prediction)> {
        self.predictions.iter().filter(|(_, decision)| *decision != Decision::Take(self.default))
    }
}

/// Two ways to go on that the lookahead does not tell apart.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The original rule in which the choice is made.
    pub rule: RuleId,
    /// Whether one way takes the first token only after it has left the rule.
    pub is_first_follow: bool,
    /// For each way, the original production that it leads to, or `None` if it just ends the rule.
    pub ways: Vec<Option<ProductionId>>,
    /// The end of a shortest input that leads to the choice.
    pub prefix: Vec<TerminalId>,
    /// The tokens that come next.
    pub lookahead: Vec<TerminalId>,
}

/// A predictive parser. Index it with a [`ProcedureId`].
#[derive(Clone, Debug)]
pub struct Table {
    /// The rewritten grammar.
    pub draft: Draft,
    procedures: Vec<Procedure>,
    /// The choices that nothing settles.
    pub conflicts: Vec<Conflict>,
}

impl Table {
    /// Every procedure's id.
    pub fn procedures(&self) -> impl Iterator<Item = ProcedureId> + use<> {
        (0..self.procedures.len()).map(crate::support::Id::new)
    }

    /// The most tokens that any choice looks at.
    pub fn lookahead(&self) -> usize {
        let predictions = self.procedures.iter().flat_map(|procedure| &procedure.predictions);
        1 + predictions.map(|(_, decision)| decision.depth()).max().unwrap_or(0)
    }
}

/// Rewrites a reduced, cycle-free grammar as far as need be, and builds its parser.
pub fn table(grammar: &Grammar, k: usize) -> Result<Table, LimitExceeded> {
    let mut draft = Draft::marked(grammar);
    draft.remove_left_recursion()?;
    draft.left_factor()?;
    let mut plain = predict::build(grammar, draft.clone(), 1)?;
    if plain.conflicts.is_empty() {
        return Ok(plain);
    }
    let factored =
        draft.left_factor_deeply().and_then(|()| predict::build(grammar, draft.clone(), 1));
    let mut factored = match factored {
        Ok(factored) if factored.conflicts.is_empty() => return Ok(factored),
        other => other.ok(),
    };
    for k in 2..=k.min(MAX_K) {
        plain = predict::build(grammar, plain.draft, k)?;
        if plain.conflicts.is_empty() {
            return Ok(plain);
        }
        factored = match factored.map(|rewritten| predict::build(grammar, rewritten.draft, k)) {
            Some(Ok(factored)) if factored.conflicts.is_empty() => return Ok(factored),
            other => other.and_then(Result::ok),
        };
    }
    if k > MAX_K {
        return Err(TOO_FAR);
    }
    // The plain conflicts are the easier to read, but only those that factoring leaves are real.
    let remains = |conflict: &Conflict| {
        factored
            .iter()
            .flat_map(|rewritten| &rewritten.conflicts)
            .any(|left| left.rule == conflict.rule)
    };
    if plain.conflicts.iter().any(remains) {
        plain.conflicts.retain(remains);
    }
    Ok(plain)
}

/// Builds the parser for `draft`, a marked form of `grammar` with no left recursion, as it stands.
pub fn table_of(grammar: &Grammar, draft: Draft, k: usize) -> Result<Table, LimitExceeded> {
    predict::build(grammar, draft, k)
}
