//! The LR item sets, as text or as a graph.

use crate::failure::{Result, parser_of};
use crate::read::Source;
use crate::views;
use grammar_codegen::Algorithm;
use grammar_core::Grammar;
use grammar_core::lr::{Construction, State, Table};
use grammar_core::support::Id;
use std::io::Write;

pub fn write(mut source: Source, dot: bool, out: &mut dyn Write) -> Result {
    let analysis = source.automata()?;
    let parser = parser_of(&analysis)?;
    let grammar = &parser.inlined.grammar;
    let table = &parser.lr;
    let lookaheads = analysis.algorithm() != Algorithm::Lr(Construction::Lr0);
    if dot {
        return graph(grammar, table, lookaheads, out);
    }
    let prefix = table.automaton.viable_prefixes(grammar);
    for id in table.automaton.states() {
        let state = &table.automaton[id];
        let remark = if state.is_inadequate() { " (inadequate for LR(0))" } else { "" };
        writeln!(
            out,
            "state {}{remark}\n  prefix: {}",
            id.index(),
            grammar.show_symbols(&prefix(id))
        )?;
        for item in items(grammar, state, lookaheads) {
            writeln!(out, "    {item}")?;
        }
        for (symbol, target) in state.transitions() {
            writeln!(out, "  on {} go to {}", grammar.name(symbol), target.index())?;
        }
        let conflicts = table
            .conflicts
            .iter()
            .filter(|conflict| conflict.state == id)
            .map(|conflict| conflict.terminal);
        if let names @ [_, ..] = views::names(grammar, conflicts).as_slice() {
            writeln!(out, "  conflict on {}", names.join(" "))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Each item, and after a complete one the tokens on which it is reduced.
fn items(grammar: &Grammar, state: &State, lookaheads: bool) -> Vec<String> {
    let line = |item: grammar_core::lr::Item| {
        let text = grammar.show_item(item.production, item.dot);
        let is_reduced = lookaheads && item.next(grammar).is_none();
        match state
            .reductions
            .iter()
            .find(|reduction| is_reduced && reduction.production == item.production)
        {
            Some(it) => {
                format!("{text}  [{}]", views::names(grammar, it.lookahead.iter()).join(" "))
            }
            None => text,
        }
    };
    state.items(grammar).into_iter().map(line).collect()
}

fn graph(grammar: &Grammar, table: &Table, lookaheads: bool, out: &mut dyn Write) -> Result {
    let escaped = |text: &str| {
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\\\n")
    };
    writeln!(out, "digraph states {{\n  rankdir=LR\n  node [shape=box, fontname=monospace]")?;
    for id in table.automaton.states() {
        let state = &table.automaton[id];
        let label: String =
            items(grammar, state, lookaheads).iter().map(|item| escaped(item) + "\\l").collect();
        let colour = if table.conflicts.iter().any(|conflict| conflict.state == id) {
            ", color=red"
        } else {
            ""
        };
        writeln!(out, "  {0} [label=\"{0}\\n{label}\"{colour}]", id.index())?;
        for (symbol, target) in state.transitions() {
            writeln!(
                out,
                "  {} -> {} [label=\"{}\"]",
                id.index(),
                target.index(),
                escaped(grammar.name(symbol))
            )?;
        }
    }
    Ok(writeln!(out, "}}")?)
}
