//! Shift/reduce and reduce/reduce conflicts.

use super::{Case, Cause, spoken};
use crate::Algorithm;
use crate::diagnostic::{Diagnostic, list};
use grammar_core::lr::Conflict;
use grammar_core::sets::Nullable;
use grammar_core::{Symbol, transform};
use std::collections::{BTreeMap, BTreeSet};

pub(super) fn causes(case: &Case) -> Vec<Cause> {
    let (grammar, table) = (case.grammar, &case.parser.lr);
    let mut groups = BTreeMap::<_, Vec<&Conflict>>::new();
    // What is left of a cycle has conflicts of its own, between ways to be empty.
    let nullable = Nullable::new(grammar);
    let mut whole = case.analysis.spec.grammar.clone();
    transform::reduce(&mut whole);
    let had_cycle = !case.file.is_yacc && !transform::cycles(&whole).is_empty();
    for conflict in &table.conflicts {
        if !had_cycle
            || conflict.choice.reductions.iter().all(|&it| !nullable.all(&grammar[it].symbols))
        {
            groups
                .entry((&conflict.choice.reductions, conflict.choice.shift))
                .or_default()
                .push(conflict);
        }
    }
    if groups.is_empty() {
        return Vec::new();
    }
    let stronger = case.first_to_accept(&[Algorithm::DEFAULT, Algorithm::LrK(2)]);
    let fix = stronger.map(|it| format!("`algorithm {it};` accepts this grammar"));
    let prefix = table.automaton.viable_prefixes(grammar);
    let cause = |conflicts: Vec<&Conflict>| {
        let Conflict { state, terminal, ref choice } = *conflicts[0];
        let tokens = case.names(BTreeSet::from_iter(conflicts.iter().map(|it| it.terminal)));
        let kind = if choice.shift { "shift/reduce" } else { "reduce/reduce" };
        let message =
            format!("{kind} conflict on {}", list(tokens.iter().map(|it| spoken(it)), "and"));
        let mut diagnostic = Diagnostic::error(case.loc(choice.reductions[0]), message);
        for item in table.automaton[state].items(grammar) {
            if choice.shift && item.next(grammar) == Some(Symbol::Terminal(terminal)) {
                diagnostic
                    .details
                    .push(format!("shift:  {}", grammar.show_item(item.production, item.dot)));
            }
        }
        for &id in &choice.reductions {
            diagnostic
                .details
                .push(format!("reduce: {}", grammar.show_item(id, grammar[id].symbols.len())));
        }
        if let [first, second] = choice.reductions[..]
            && grammar.show_production(first) == grammar.show_production(second)
        {
            let message = format!("duplicate alternative: `{}`", grammar.show_production(second));
            diagnostic = Diagnostic::error(case.loc(second), message)
                .label(case.loc(first), "this alternative matches it too");
        }
        diagnostic.helps.extend(fix.clone());
        let example = prefix(state).into_iter().chain([Symbol::Terminal(terminal)]);
        let example = example.map(|it| grammar.name(it).to_owned()).collect();
        Cause { kind, tokens, ambiguous: false, example, fix: fix.clone(), diagnostic }
    };
    groups.into_values().map(cause).collect()
}
