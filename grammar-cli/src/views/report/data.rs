//! What the page's script shows. A symbol is a position in `names`: terminals first, then rules.

use crate::views;
use crate::views::table::cell;
use grammar_codegen::Analysis;
use grammar_codegen::automata::Parser;
use grammar_codegen::explain::Cause;
use grammar_core::lr::{self, Action, Derivation, StateId, Step};
use grammar_core::sets::Sets;
use grammar_core::support::Id;
use grammar_core::{Grammar, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use serde_json::{Value, json};
use std::collections::BTreeMap;

pub(super) fn number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Rule(rule) => grammar.terminal_count() + rule.index(),
    }
}

/// Lists of numbers, each stored once. A large grammar has the same few again and again.
#[derive(Default)]
struct Lists(BTreeMap<Vec<usize>, usize>);

impl Lists {
    fn add(&mut self, list: impl IntoIterator<Item = usize>) -> usize {
        let next = self.0.len();
        *self.0.entry(Vec::from_iter(list)).or_insert(next)
    }

    fn add_set(&mut self, set: &TerminalSet) -> usize {
        self.add(set.iter().map(Id::index))
    }

    fn into_json(self) -> Value {
        let by_number: BTreeMap<_, _> =
            self.0.into_iter().map(|(list, number)| (number, list)).collect();
        by_number.into_values().collect()
    }
}

pub(super) fn of(analysis: &Analysis, parser: &Parser, causes: &[Cause]) -> Value {
    let grammar = &parser.inlined.grammar;
    let written = &analysis.written;
    let mut lists = Lists::default();
    let symbols =
        grammar.terminals().map(Symbol::Terminal).chain(grammar.rules().map(Symbol::Rule));
    let columns = views::terminals(grammar)
        .into_iter()
        .map(Symbol::Terminal)
        .chain(views::rules(grammar).into_iter().map(Symbol::Rule));
    let production = |id| {
        let production = &grammar[ProductionId::new(id)];
        Vec::from_iter(
            [Symbol::Rule(production.rule)]
                .iter()
                .chain(&production.symbols)
                .map(|&symbol| number(grammar, symbol)),
        )
    };
    let sets = Sets::new(written);
    let set = |rule: RuleId| {
        let symbol = Symbol::Rule(rule);
        let first = lists.add_set(&sets.first(rule));
        let follow = lists.add_set(&sets.follow(rule));
        json!({"rule": number(written, symbol), "nullable": sets.nullable.contains(symbol), "first": first, "follow": follow})
    };
    let sets: Vec<_> = views::rules(written).into_iter().map(set).collect();
    let state = |id| state(grammar, &parser.lr, id, &mut lists);
    let states: Vec<_> = parser.lr.automaton.states().map(state).collect();
    let trees = causes.iter().map(|cause| {
        Vec::from_iter(cause.derivations.iter().map(|derivation| tree(written, derivation)))
    });
    json!({
        "names": Vec::from_iter(symbols.map(|symbol| grammar.name(symbol))),
        "terminalCount": grammar.terminal_count(),
        "columns": Vec::from_iter(columns.map(|symbol| number(grammar, symbol))),
        "productions": Vec::from_iter((0..grammar.production_count()).map(production)),
        "sets": sets,
        "states": states,
        "conflicts": Vec::from_iter(trees),
        "lists": lists.into_json(),
    })
}

fn state(grammar: &Grammar, table: &lr::Table, id: StateId, lists: &mut Lists) -> Value {
    let state = &table.automaton[id];
    // In short pieces, many of which other states have too.
    let moves: Vec<_> = state
        .transitions()
        .map(|(symbol, target)| [number(grammar, symbol), target.index()])
        .collect();
    let moves: Vec<_> = moves
        .chunk_by(|a, b| a[0] / 16 == b[0] / 16)
        .map(|chunk| lists.add(chunk.concat()))
        .collect();
    let reductions: Vec<_> = state
        .reductions
        .iter()
        .map(|reduction| [reduction.production.index(), lists.add_set(&reduction.lookahead)])
        .collect();
    let code = |action: &Action| match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Reduce(production) => format!("r{}", production.index()),
        Action::Accept => "acc".into(),
    };
    let deeper = |terminal: TerminalId| {
        Some((terminal.index(), cell(grammar, table.deeper.get(&(id, terminal))?, code)))
    };
    let decided = grammar.terminals().filter(|_| !table.deeper.is_empty()).filter_map(deeper);
    let special: BTreeMap<_, _> = decided
        .chain(state.errors.iter().map(|terminal| (terminal.index(), String::new())))
        .collect();
    let first_conflict = table.conflicts.partition_point(|conflict| conflict.state < id);
    let conflicts =
        table.conflicts[first_conflict..].iter().take_while(|conflict| conflict.state == id);
    json!({
        "kernel": Vec::from_iter(state.kernel.iter().map(|item| [item.production.index(), item.dot])),
        "moves": moves,
        "reductions": reductions,
        "special": special,
        "conflicts": Vec::from_iter(conflicts.map(|conflict| conflict.terminal.index())),
    })
}

/// Each node after its children, as its symbol and how many children it has. A leaf has no count.
fn tree(grammar: &Grammar, derivation: &Derivation) -> Value {
    let node = |step: &Step| match *step {
        Step::Symbol(symbol) => json!([number(grammar, symbol)]),
        Step::Empty(rule) => json!([number(grammar, Symbol::Rule(rule)), 0]),
        Step::Reduce(id) => {
            json!([number(grammar, Symbol::Rule(grammar[id].rule)), grammar[id].symbols.len()])
        }
    };
    derivation.steps.iter().map(node).collect()
}
