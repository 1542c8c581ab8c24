//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! 1. Build LALR(1), and find the cells with more than one action.
//! 2. `annotate`: trace each back to the kernel lookaheads that decide which action wins.
//! 3. `split`: copy a state wherever two paths to it would make different actions win.
//! 4. Compute lookaheads afresh on the split automaton.
//!
//! It departs from the paper twice. A lookahead that an item has on every path is known up front,
//! so most cells that precedence settles are never traced. And a conflict is dropped if it arises
//! only on paths that precedence has cut, as it is from canonical LR(1).

mod annotate;
mod split;

use super::inheritance::Inheritance;
use super::lalr::{self, Follows, GotoNumbers};
use super::{Automaton, Table};
use crate::precedence::Verdict;
use crate::sets::Sets;
use crate::support::{BitMatrix, Id};
use crate::{Grammar, LimitExceeded, RuleId, TerminalId, TerminalSet};

pub(super) fn build(grammar: &Grammar, mut lalr: Automaton) -> Result<Automaton, LimitExceeded> {
    let Follows { numbers, reads, follows } = lalr::assign(grammar, &mut lalr)?;
    if lalr.states.iter().all(|state| !state.is_inadequate() || state.contested().is_empty()) {
        return Ok(lalr);
    }
    let inheritance = Inheritance::new(grammar, &lalr, &numbers, reads);
    let notes = annotate::annotate(grammar, &lalr, &numbers, &follows, &inheritance)?;
    let Some(mut split) = split::split(grammar, &lalr, notes)? else {
        return Ok(lalr);
    };
    lalr::assign(grammar, &mut split)?;
    Ok(split)
}

/// Settles the automaton. A lookahead that reaches a conflict only by a lost shift does not count.
pub(super) fn table(grammar: &Grammar, automaton: Automaton) -> Result<Table, LimitExceeded> {
    let mut table = Table::new(grammar, automaton)?;
    if table.conflicts.is_empty()
        || table.settlements.iter().all(|settlement| settlement.verdict == Verdict::Shift)
    {
        return Ok(table);
    }
    // What an item may be followed by does not depend on the shifts that were lost.
    let sets = Sets::new(grammar);
    let mut live = table.automaton.clone();
    let numbers = GotoNumbers::new(&live);
    let mut reads = BitMatrix::new(numbers.count(), grammar.terminal_count());
    let mut by_state = vec![None; live.state_count()];
    for (number, goto) in live.states.iter().flat_map(|state| &state.gotos).enumerate() {
        let read = by_state[goto.target.index()].get_or_insert_with(|| {
            let mut read = TerminalSet::new(grammar.terminal_count());
            for item in &live[goto.target].kernel {
                read.union(sets.first_of(item.rest(grammar)).words());
                if grammar[item.production].rule == RuleId::START {
                    read.insert(TerminalId::END);
                }
            }
            read
        });
        reads.union(number, read.words());
    }
    lalr::assign_from(grammar, &mut live, &numbers, reads);
    table.narrow_lookaheads(grammar, &live);
    Ok(table)
}
