//! The action and goto table, the LL table, or the precedence relations.

use super::grid::Grid;
use super::trace::Predictive;
use crate::failure::{Result, parser_of};
use crate::read::Source;
use crate::views;
use grammar_codegen::automata::Tables;
use grammar_codegen::explain::violation_error;
use grammar_core::lookahead::Decision;
use grammar_core::lr::{self, Action};
use grammar_core::operator::{self, Operator, Pair, Relation, Relations};
use grammar_core::support::{Budget, Id};
use grammar_core::{Grammar, RuleId, Symbol, TerminalId};
use std::collections::BTreeSet;
use std::io::Write;

const CELLS: Budget = Budget::new("the table", 20_000_000, "cells");

/// A table is held whole, to align its columns.
fn check_size(rows: usize, columns: usize) -> Result {
    Ok({ CELLS }.spend(rows.saturating_mul(columns))?)
}

pub fn write(mut source: Source, out: &mut dyn Write) -> Result {
    let analysis = source.automata()?;
    let parser = parser_of(&analysis)?;
    let grammar = &parser.inlined.grammar;
    match &parser.tables {
        Tables::Lr | Tables::Glr => actions(grammar, &parser.lr, out),
        Tables::Ll(table) => {
            predictions(&Predictive::new(grammar, table), out)?;
            // A cell holds just the first of the branches that tie.
            if table.conflicts.is_empty() {
                Ok(())
            } else {
                out.flush().map_err(Into::into).and(source.parser().map(drop))
            }
        }
        Tables::Operator(table) => match operator::violations(grammar).first() {
            Some(&it) => source.listing.fail(&violation_error(grammar, it, |production| {
                analysis.spec[parser.inlined.origin(production).production].loc
            })),
            None => relations(grammar, table, out),
        },
    }
}

/// Writes `s3`, or `"a": r2, "b": r3` for a cell that looks at more tokens.
pub fn cell<T>(grammar: &Grammar, decision: &Decision<T>, show: impl Fn(&T) -> String) -> String {
    let leaf = |(tokens, taken): (Vec<TerminalId>, &T)| {
        let names: Vec<_> =
            tokens.iter().map(|&terminal| grammar[terminal].name.as_str()).collect();
        format!("{}{}{}", names.join(" "), if names.is_empty() { "" } else { ": " }, show(taken))
    };
    decision.leaves().into_iter().map(leaf).collect::<Vec<_>>().join(", ")
}

fn actions(grammar: &Grammar, table: &lr::Table, out: &mut dyn Write) -> Result {
    let terminals = views::terminals(grammar);
    let rules = views::rules(grammar);
    check_size(table.automaton.state_count(), terminals.len() + rules.len())?;
    let symbols = terminals
        .iter()
        .copied()
        .map(Symbol::Terminal)
        .chain(rules.iter().copied().map(Symbol::Rule));
    let heading = ["state"].into_iter().chain(symbols.map(|symbol| grammar.name(symbol)));
    let mut grid = Grid::new(heading).divided_before(&[1, 1 + terminals.len()]).right_aligned(0);
    let code = |action: &Action| match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Reduce(production) => format!("r{}", production.index()),
        Action::Accept => "acc".into(),
    };
    for state in table.automaton.states() {
        let action = |&terminal: &TerminalId| match table.deeper.get(&(state, terminal)) {
            Some(decision) => cell(grammar, decision, code),
            None => table
                .actions(grammar, state, terminal)
                .iter()
                .map(code)
                .collect::<Vec<_>>()
                .join("/"),
        };
        let goto = |&rule: &RuleId| {
            table.automaton[state]
                .target(Symbol::Rule(rule))
                .map_or(String::new(), |target| target.index().to_string())
        };
        grid.push(
            [state.index().to_string()]
                .into_iter()
                .chain(terminals.iter().map(action))
                .chain(rules.iter().map(goto)),
        );
    }
    views::productions(grammar, out)?;
    Ok(grid.write(out)?)
}

pub fn predictions(view: &Predictive, out: &mut dyn Write) -> Result {
    let grammar = view.grammar;
    let table = view.table;
    let terminals = views::terminals(grammar);
    check_size(table.procedures().count(), terminals.len())?;
    let mut grid = Grid::new([""].into_iter().chain(views::names(grammar, terminals.clone())))
        .divided_before(&[1]);
    for id in table.procedures().filter(|&procedure| table[procedure].rule != RuleId::START) {
        let number = |branch: &Option<usize>| {
            branch.map_or(String::new(), |branch| view.number(id, branch).to_string())
        };
        let predict = |terminal: &TerminalId| {
            table[id].predictions.iter().find(|(column, _)| column == terminal)
        };
        let cells = terminals.iter().map(|terminal| {
            predict(terminal).map_or(String::new(), |(_, decision)| cell(grammar, decision, number))
        });
        grid.push([view.name(id).to_owned()].into_iter().chain(cells));
    }
    view.write_productions(out)?;
    Ok(grid.write(out)?)
}

/// One row and one column for each terminal, or two where it matters if an operand is before it.
pub fn relations(grammar: &Grammar, table: &Relations, out: &mut dyn Write) -> Result {
    let between = |tops: &[Operator], nexts: &[Operator]| -> BTreeSet<Relation> {
        let pairs = tops.iter().flat_map(|&top| nexts.iter().map(move |&next| Pair { top, next }));
        pairs.filter_map(|pair| table.0.get(&pair)).flat_map(|cell| cell.keys().copied()).collect()
    };
    let roles =
        |terminal| [true, false].map(|after_operand| Operator { terminal, after_operand }).to_vec();
    let all: Vec<_> = views::terminals(grammar).into_iter().map(roles).collect();
    check_size(2 * all.len(), 2 * all.len())?;
    let differ = |a: BTreeSet<_>, b: BTreeSet<_>| !a.is_empty() && !b.is_empty() && a != b;
    let split = |roles: &Vec<Operator>, apart: bool| {
        if apart {
            roles.iter().map(|&operator| vec![operator]).collect()
        } else {
            vec![roles.clone()]
        }
    };
    let is_two_columns = |next: &[Operator]| {
        all.iter()
            .flatten()
            .any(|&top| differ(between(&[top], &next[..1]), between(&[top], &next[1..])))
    };
    let columns: Vec<_> = all.iter().flat_map(|next| split(next, is_two_columns(next))).collect();
    let is_two_rows = |top: &[Operator]| {
        columns.iter().any(|next| differ(between(&top[..1], next), between(&top[1..], next)))
    };
    let label = |roles: &Vec<Operator>| match roles[..] {
        [Operator { terminal, after_operand: false }] => {
            format!("prefix {}", grammar[terminal].name)
        }
        _ => grammar[roles[0].terminal].name.clone(),
    };

    let mut grid = Grid::new(["stack \\ next".into()].into_iter().chain(columns.iter().map(label)))
        .divided_before(&[1]);
    for row in all.iter().flat_map(|top| split(top, is_two_rows(top))) {
        let cells = columns
            .iter()
            .map(|next| between(&row, next).iter().map(ToString::to_string).collect());
        grid.push([label(&row)].into_iter().chain(cells));
    }
    Ok(grid.write(out)?)
}
