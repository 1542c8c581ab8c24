//! Finds tables that would reduce for ever.
//!
//! With no cycle in the grammar, that takes a loop of gotos on nullable rules, as hidden left
//! recursion makes. Such a grammar always has a conflict, but a declaration can settle it badly.

use super::{Action, StateId, Table};
use crate::sets::Nullable;
use crate::support::graph::Components;
use crate::support::{BitSet, Id};
use crate::{Grammar, ProductionId, Symbol, TerminalId};

/// An empty production that the parser would reduce again and again, never taking the token.
#[derive(Clone, Copy, Debug)]
pub struct EndlessReduction {
    /// The production.
    pub production: ProductionId,
    /// The token.
    pub terminal: TerminalId,
}

/// The states on a loop of gotos on nullable rules.
pub(super) fn on_empty_loops(grammar: &Grammar, table: &Table) -> BitSet<StateId> {
    let (automaton, nullable) = (&table.automaton, Nullable::new(grammar));
    let empty_gotos = |state: StateId| {
        let gotos = automaton[state].gotos.iter();
        let empty = gotos.filter(|goto| nullable.contains(Symbol::Rule(goto.rule)));
        empty.map(|goto| goto.target.index()).collect()
    };
    let edges: Vec<_> = automaton.states().map(empty_gotos).collect();
    let components = Components::new(&edges);
    let looping = automaton.states().filter(|state| components.is_cyclic(&edges, state.index()));
    BitSet::of(automaton.state_count(), looping)
}

/// Looks for a state and a token on which the table of a cycle-free grammar reduces for ever. A
/// generalised parser merges the stacks that a conflict leads to, so for it no loop has a conflict.
pub fn endless_reduction(
    grammar: &Grammar,
    table: &Table,
    is_generalized: bool,
) -> Option<EndlessReduction> {
    on_empty_loops(grammar, table).iter().find_map(|state| {
        grammar.terminals().find_map(|terminal| {
            let production = returns_to(grammar, table, state, terminal, is_generalized)?;
            Some(EndlessReduction { production, terminal })
        })
    })
}

/// The first reduction from `start`, if reducing on `terminal` piles a state on top of itself.
fn returns_to(
    grammar: &Grammar,
    table: &Table,
    start: StateId,
    terminal: TerminalId,
    is_generalized: bool,
) -> Option<ProductionId> {
    let (mut stack, mut first) = (vec![start], None);
    // Nested empty rules can take exponentially many steps, and still end.
    for _ in 0..10_000 {
        let id = match table.actions(grammar, *stack.last()?, terminal)[..] {
            [Action::Reduce(id), ref others @ ..] if others.is_empty() || !is_generalized => id,
            _ => return None,
        };
        first = first.or(Some(id));
        stack.truncate(stack.len().checked_sub(grammar[id].symbols.len())?);
        let next = table.automaton[*stack.last()?].target(Symbol::Rule(grammar[id].rule))?;
        if stack.contains(&next) {
            return first;
        }
        stack.push(next);
    }
    None
}
