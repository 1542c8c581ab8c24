//! Words conflicts.

use super::{Parser, Tables, parser};
use crate::ast::{Algorithm, File};
use crate::diagnostic::{Diagnostic, Diagnostics, list};
use crate::spec::Spec;
use grammar_core::lr::{Conflict, ConflictCounts, Construction};
use grammar_core::{Grammar, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// Whether the conflicts are just those that the grammar says it has.
pub(super) fn are_expected(file: &File, parser: &Parser) -> bool {
    let Tables::Lr(table) = &parser.tables;
    ConflictCounts::of(&table.conflicts)
        == file.settings.expect.map(|it| it.value).unwrap_or_default()
}

pub(super) fn report(
    file: &File,
    spec: &Spec,
    written: &Grammar,
    parser: &Parser,
    is_whole: bool,
    diagnostics: &mut Diagnostics,
) {
    let (Tables::Lr(table), inlined) = (&parser.tables, &parser.inlined);
    let grammar = &inlined.grammar;
    if are_expected(file, parser) {
        return;
    }
    if let Some(expect) = file.settings.expect {
        let ConflictCounts { shift_reduce, reduce_reduce } = ConflictCounts::of(&table.conflicts);
        if is_whole {
            let message = format!(
                "the grammar has {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"
            );
            diagnostics.push(Diagnostic::error(expect.loc, message));
        }
        return;
    }
    let ielr = Algorithm::Lr(Construction::Ielr);
    let ielr_accepts = file.settings.algorithm() != ielr
        && parser::build(written, ielr).is_ok_and(|it| are_expected(file, &it));
    let mut causes = BTreeMap::<_, Vec<&Conflict>>::new();
    // What is left of a cycle has conflicts of its own, between ways to be empty.
    let nullable = grammar_core::sets::Nullable::new(grammar);
    let had_cycle = !is_whole && !grammar_core::transform::cycles(&spec.grammar).is_empty();
    for conflict in &table.conflicts {
        if had_cycle
            && conflict.choice.reductions.iter().any(|&it| nullable.all(&grammar[it].symbols))
        {
            continue;
        }
        causes
            .entry((&conflict.choice.reductions, conflict.choice.shift))
            .or_default()
            .push(conflict);
    }
    for ((reductions, shift), conflicts) in causes {
        let loc = |id| spec[inlined.origin(id).production].loc;
        let tokens: BTreeSet<_> =
            conflicts.iter().map(|it| grammar[it.terminal].name.as_str()).collect();
        let kind = if shift { "shift/reduce" } else { "reduce/reduce" };
        let mut error = Diagnostic::error(
            loc(reductions[0]),
            format!("{kind} conflict on {}", list(tokens, "and")),
        );
        let Conflict { state, terminal, .. } = *conflicts[0];
        for item in table.automaton[state].items(grammar) {
            if shift && item.next(grammar) == Some(Symbol::Terminal(terminal)) {
                error
                    .details
                    .push(format!("shift:  {}", grammar.show_item(item.production, item.dot)));
            }
        }
        for &id in reductions {
            error
                .details
                .push(format!("reduce: {}", grammar.show_item(id, grammar[id].symbols.len())));
        }
        if let [first, second] = reductions[..]
            && grammar.show_production(first) == grammar.show_production(second)
        {
            error = Diagnostic::error(
                loc(second),
                format!("duplicate alternative: `{}`", grammar.show_production(second)),
            );
            error = error.label(loc(first), "this alternative matches it too");
        }
        diagnostics.push(if ielr_accepts {
            error.help("`algorithm ielr;` accepts this grammar")
        } else {
            error
        });
    }
}
