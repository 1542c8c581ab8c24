//! Packs an LR table for the run time. `grammar`'s `lr` module reads it, and gives the format.

use super::loops::on_empty_loops;
use super::{Action, State, StateId, Table};
use crate::lookahead::{Decision, Peeks};
use crate::pack::{Cell, Driver, Matrix, Writer};
use crate::support::{BitSet, Id, Map};
use crate::{Grammar, ProductionId, RuleId, TerminalId};

/// Packs `table`. In a conflict the shift wins, else the earliest production.
pub fn encode(grammar: &Grammar, table: &Table) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.numbers(&[Driver::Lr as u32]);
    write(grammar, table, &Codes::new(grammar, table, true), &Map::new(), &mut writer);
    writer.finish()
}

/// Packs `table` for a parser that follows every action of a conflict.
pub fn encode_generalized(grammar: &Grammar, table: &Table) -> Vec<u8> {
    let (codes, mut writer) = (Codes::new(grammar, table, false), Writer::default());
    let (mut splits, mut cells, mut known) = (Vec::new(), Map::<_, Vec<_>>::new(), Map::new());
    for conflict in &table.conflicts {
        let actions = table.actions(grammar, conflict.state, conflict.terminal);
        let start = *known.entry(actions).or_insert_with_key(|actions| {
            let start = splits.len() as u32;
            splits.extend(actions.iter().map(|&it| codes.of(it)).chain([ERROR]));
            start
        });
        let cell =
            Cell { column: conflict.terminal.index() as u32, value: codes.accept() + 1 + start };
        cells.entry(conflict.state).or_default().push(cell);
    }
    writer.numbers(&[Driver::Glr as u32]);
    write(grammar, table, &codes, &cells, &mut writer);
    writer.numbers(&splits);
    writer.finish()
}

/// What the packed table does in one state.
#[derive(Clone, Debug)]
pub struct Row {
    /// The action on each terminal that the default does not cover. `None` is an error.
    pub cells: Vec<(TerminalId, Option<Action>)>,
    /// What it reduces on every other token, even on text that is no token.
    pub default: Option<ProductionId>,
}

/// The rows of a table with one token of lookahead, for code that must do just as it does.
pub fn rows(grammar: &Grammar, table: &Table) -> Vec<Row> {
    let (codes, looping) = (Codes::new(grammar, table, false), on_empty_loops(grammar, table));
    let row = |id: StateId| {
        let state = &table.automaton[id];
        if let default @ Some(_) = only_reduction(grammar, state) {
            return Row { cells: Vec::new(), default };
        }
        let default = default_reduction(grammar, table, &looping, id);
        let action = |cell: Cell| {
            let terminal = TerminalId::new(cell.column as usize);
            (terminal, table.actions(grammar, id, terminal).first().copied())
        };
        Row { cells: codes.row(grammar, state, default).into_iter().map(action).collect(), default }
    };
    table.automaton.states().map(row).collect()
}

/// Packs `table` with a row for every state.
pub(crate) fn encode_unfused(grammar: &Grammar, table: &Table, writer: &mut Writer) {
    write(grammar, table, &Codes::new(grammar, table, false), &Map::new(), writer);
}

/// `splits` take the place of the cells in their columns.
fn write(
    grammar: &Grammar,
    table: &Table,
    codes: &Codes,
    splits: &Map<StateId, Vec<Cell>>,
    writer: &mut Writer,
) {
    let automaton = &table.automaton;
    let mut peeks = Peeks::new(codes.accept() + 1);
    let mut deeper = table.deeper.iter().peekable();
    let looping = on_empty_loops(grammar, table);

    // The last column is for text that is no token.
    let mut actions = Matrix::new(grammar.terminal_count() + 1);
    let mut gotos_by_rule = vec![Vec::new(); grammar.rule_count()];
    for id in automaton.states().filter(|&id| codes.has_row(id)) {
        // On a loop, a default reduction could go on for ever where the table has an error.
        let default = default_reduction(grammar, table, &looping, id);
        let mut cells = codes.row(grammar, &automaton[id], default);
        while let Some((&(_, terminal), decision)) = deeper.next_if(|(key, _)| key.0 == id) {
            let column = terminal.index() as u32;
            cells.retain(|cell| cell.column != column);
            cells.push(Cell { column, value: peeks.code(decision, &|&action| codes.of(action)) });
        }
        for &split in splits.get(&id).into_iter().flatten() {
            cells.retain(|cell| cell.column != split.column);
            cells.push(split);
        }
        actions.push_row(default.map_or(ERROR, |it| codes.reduce(it)), cells);
        for goto in &automaton[id].gotos {
            let cell = Cell { column: codes.enter(id), value: codes.enter(goto.target) };
            gotos_by_rule[goto.rule.index()].push(cell);
        }
    }
    peeks.add_rows_to(&mut actions);
    let mut gotos = Matrix::new(codes.state_count as usize);
    gotos_by_rule.into_iter().for_each(|cells| gotos.push_partial_row(cells));

    let productions = || (0..grammar.production_count()).map(|it| &grammar[ProductionId::new(it)]);
    let lookahead = 1 + table.deeper.values().map(Decision::depth).max().unwrap_or(0);
    writer.numbers(&[codes.state_count, codes.production_count, lookahead as u32]);
    writer.list(productions().map(|it| it.symbols.len() as u32));
    writer.list(productions().map(|it| it.rule.index() as u32));
    actions.write(writer);
    gotos.write(writer);
}

/// The code of an empty cell. State 0 is a start state, so nothing leads to it.
const ERROR: u32 = 0;

/// The numbers that stand for actions.
struct Codes {
    /// For each state, its new number; or, if all it does is reduce, the code for that.
    enter: Box<[u32]>,
    state_count: u32,
    production_count: u32,
}

impl Codes {
    fn new(grammar: &Grammar, table: &Table, fuse: bool) -> Self {
        let fused: Vec<_> = table
            .automaton
            .states
            .iter()
            .map(|it| only_reduction(grammar, it).filter(|_| fuse))
            .collect();
        let state_count = fused.iter().filter(|it| it.is_none()).count() as u32;
        let mut numbers = 0..;
        let code = |fused: &Option<ProductionId>| match fused {
            Some(production) => state_count + production.index() as u32,
            None => numbers.next().unwrap_or_default(),
        };
        let enter = fused.iter().map(code).collect();
        Self { enter, state_count, production_count: grammar.production_count() as u32 }
    }

    #[inline(always)]
    fn enter(&self, state: StateId) -> u32 {
        self.enter[state.index()]
    }

    fn has_row(&self, state: StateId) -> bool {
        self.enter(state) < self.state_count
    }

    fn reduce(&self, production: ProductionId) -> u32 {
        self.state_count + self.production_count + production.index() as u32
    }

    fn accept(&self) -> u32 {
        self.state_count + 2 * self.production_count
    }

    fn of(&self, action: Action) -> u32 {
        match action {
            Action::Shift(state) => self.enter(state),
            Action::Reduce(production) => self.reduce(production),
            Action::Accept => self.accept(),
        }
    }

    /// The cells of `state` that its default reduction does not cover.
    fn row(&self, grammar: &Grammar, state: &State, default: Option<ProductionId>) -> Vec<Cell> {
        let cell = |terminal: TerminalId, value| Cell { column: terminal.index() as u32, value };
        let mut cells = Vec::with_capacity(state.shifts.len());
        let mut shifts = state.shifts.as_slice();
        while let [shift, rest @ ..] = shifts {
            cells.push(Cell {
                column: shift.terminal.index() as u32,
                value: self.enter(shift.target),
            });
            shifts = rest;
        }
        let mut taken = state.shifted.clone();
        for &terminal in &state.errors {
            taken.insert(terminal);
            cells.push(cell(terminal, ERROR));
        }
        let (accepting, reducing): (Vec<_>, Vec<_>) =
            state.reductions.iter().partition(|it| grammar[it.production].rule == RuleId::START);
        if accepting.iter().any(|it| it.lookahead.contains(TerminalId::END)) {
            taken.insert(TerminalId::END);
            cells.push(cell(TerminalId::END, self.accept()));
        }
        for reduction in reducing {
            if Some(reduction.production) != default {
                let free = reduction.lookahead.iter().filter(|&it| !taken.contains(it));
                cells.extend(free.map(|it| cell(it, self.reduce(reduction.production))));
            }
            taken.union(reduction.lookahead.words());
        }
        cells
    }
}

/// The one thing that `state` can do, if that is to reduce.
fn only_reduction(grammar: &Grammar, state: &State) -> Option<ProductionId> {
    let [only] = state.reductions.as_slice() else { return None };
    let is_all = state.shifts.is_empty() && state.gotos.is_empty() && state.errors.is_empty();
    (is_all && grammar[only.production].rule != RuleId::START).then_some(only.production)
}

/// What stands in for the empty cells of a state. One that is `looping` could reduce for ever.
fn default_reduction(
    grammar: &Grammar,
    table: &Table,
    looping: &BitSet<StateId>,
    state: StateId,
) -> Option<ProductionId> {
    if looping.contains(state) { None } else { commonest(grammar, &table.automaton[state]) }
}

/// The reduction with the most lookaheads.
fn commonest(grammar: &Grammar, state: &State) -> Option<ProductionId> {
    let reductions = state.reductions.iter().rev();
    let sized = reductions.map(|reduction| (reduction.lookahead.len(), reduction.production));
    let usable = sized.filter(|&(size, it)| size > 0 && grammar[it].rule != RuleId::START);
    usable.max_by_key(|&(size, _)| size).map(|(_, production)| production)
}
