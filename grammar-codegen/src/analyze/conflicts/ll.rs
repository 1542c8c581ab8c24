//! FIRST/FIRST and FIRST/FOLLOW conflicts, in terms of the user's rules.

use super::{Case, Cause, spoken};
use crate::Algorithm;
use crate::diagnostic::{Diagnostic, list};
use grammar_core::Grammar;
use grammar_core::ll::{Conflict, Table};
use std::collections::BTreeMap;

pub(super) fn causes(case: &Case, table: &Table) -> Vec<Cause> {
    let mut groups = BTreeMap::<_, Vec<&Conflict>>::new();
    for conflict in &table.conflicts {
        groups.entry((conflict.rule, conflict.is_first_follow)).or_default().push(conflict);
    }
    let cause = |conflicts: Vec<&Conflict>| {
        let first = conflicts[0];
        let mut tokens = case.names(conflicts.iter().map(|it| it.lookahead[0]));
        tokens.sort();
        tokens.dedup();
        let kind = if first.is_first_follow { "FIRST/FOLLOW" } else { "FIRST/FIRST" };
        let (rule, on) =
            (&case.grammar[first.rule].name, list(tokens.iter().map(|it| spoken(it)), "and"));
        let loc = first
            .ways
            .iter()
            .flatten()
            .next()
            .map_or(case.analysis.spec[first.rule].loc, |&it| case.loc(it));
        let mut diagnostic = Diagnostic::error(loc, format!("{kind} conflict in `{rule}` on {on}"));
        diagnostic.details = details(case.grammar, first);
        let example = case.names(first.prefix.iter().chain(&first.lookahead).copied());
        Cause { kind, tokens, ambiguous: false, example, fix: None, diagnostic }
    };
    let mut causes: Vec<_> = groups.into_values().map(cause).collect();
    let further =
        (table.conflicts.first().map_or(0, |it| it.lookahead.len()) + 1..=3).map(Algorithm::Ll);
    case.offer_another_algorithm(&mut causes, &further.collect::<Vec<_>>());
    causes
}

/// The input that leads to a conflict, and the ways on from there.
fn details(grammar: &Grammar, conflict: &Conflict) -> Vec<String> {
    let names = |terminals: &[grammar_core::TerminalId]| {
        terminals.iter().map(|&it| format!("{} ", grammar[it].name)).collect::<String>()
    };
    let mut details = vec![format!(
        "input:  {}• {}",
        names(&conflict.prefix),
        names(&conflict.lookahead).trim_end()
    )];
    for (at, way) in conflict.ways.iter().enumerate() {
        let end = format!("the end of {}", grammar[conflict.rule].name);
        let way = way.map_or(end, |it| grammar.show_production(it));
        details.push(format!("{} {way}", if at == 0 { "either:" } else { "or:    " }));
    }
    details
}
