//! LR automata and their tables.
//!
//! Every construction starts from the LR(0) automaton and returns an [`Automaton`]:
//!
//! | Construction | States | Lookaheads |
//! |---|---|---|
//! | LR(0) | LR(0) | every terminal |
//! | SLR | LR(0) | FOLLOW |
//! | LALR | LR(0) | `lalr` |
//! | IELR | split by `ielr`, only where merging changes an action | `lalr`, on the split states |
//! | canonical | split by `canonical`, wherever lookaheads differ | found while splitting |
//!
//! [`Table::new`] then settles what the declarations settle, and lists the conflicts that are left.
//! For LR(k), `deepen` decides those by the tokens after the next. `Examples` shows them.
//! `splits` leaves to the run time those that `#[prefer]` or a guard covers.
//! `same_line` and `doubts` add what the lexer needs to a finished table, as a [`Refinement`].

mod automaton;
mod canonical;
mod canonical_k;
mod codes;
mod deepen;
mod doubts;
mod encode;
mod examples;
mod helpers;
mod ielr;
mod inheritance;
mod lalr;
mod loops;
mod lr0;
mod refinement;
mod run;
mod same_line;
mod splits;
mod table;

pub use automaton::{Automaton, Goto, Item, Reduction, Shift, State, StateId, ancestors};
pub use deepen::{deepen, is_decided_by};
pub use doubts::add_doubts;
pub(crate) use encode::unfused_parts;
pub use encode::{Entry, Row, encode, encode_generalized, encode_refined, row_numbers, rows};
pub use examples::{Derivation, Duel, Examples, Phrase, Recognizer, Sentence, Step};
pub use helpers::{Built, Stop, build_inlining};
pub use loops::{EndlessReduction, endless_reduction};
pub use refinement::Refinement;
pub use run::{Run, run};
pub use same_line::{Clash, add_late_columns};
pub use splits::split_conflicts;
pub use table::{Action, Conflict, ConflictCounts, Table};

use crate::sets::Sets;
use crate::{Grammar, LimitExceeded, RuleId};

/// A way to build an LR automaton with at most one token of lookahead, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Construction {
    /// LR(0).
    Lr0,
    /// SLR(1).
    Slr,
    /// LALR(1).
    Lalr,
    /// IELR(1): the behaviour of canonical LR(1) at about the size of LALR(1).
    Ielr,
    /// Canonical LR(1).
    Canonical,
}

/// Builds the automaton of a reduced grammar, with nothing settled yet.
pub fn automaton(
    grammar: &Grammar,
    construction: Construction,
) -> Result<Automaton, LimitExceeded> {
    let mut automaton = lr0::build(grammar)?;
    match construction {
        Construction::Lr0 => {
            let every = grammar.used_terminals();
            automaton.set_lookaheads(grammar, |_| every.clone());
        }
        Construction::Slr => {
            let sets = Sets::new(grammar);
            automaton.set_lookaheads(grammar, |rule: RuleId| sets.follow(rule));
        }
        Construction::Lalr => drop(lalr::assign(grammar, &mut automaton)?),
        Construction::Ielr => automaton = ielr::build(grammar, automaton)?,
        Construction::Canonical => automaton = canonical::build(grammar, &automaton)?,
    }
    Ok(automaton)
}

/// Builds the table of a reduced grammar.
pub fn table(grammar: &Grammar, construction: Construction) -> Result<Table, LimitExceeded> {
    let automaton = automaton(grammar, construction)?;
    match construction {
        Construction::Ielr => ielr::table(grammar, automaton),
        _ => Table::new(grammar, automaton),
    }
}
