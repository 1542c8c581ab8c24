//! Packs an LR table for the run time.

use super::loops::on_empty_loops;
use super::{Action, State, StateId, Table};
use crate::lookahead::{Decision, Peeks};
use crate::pack::{Cell, Matrix};
use crate::support::{BitSet, Id, Map};
use crate::{Grammar, ProductionId, RuleId, TerminalId};
use grammar_tables::{self as packed, Arrival, Choices, GlrParts, LrParts, Move, Packed};
use grammar_tables::{ParserParts, ParserTable};

const ERROR: u32 = Choices::ERROR as u32;

/// Packs `table`. In a conflict the shift wins, else the earliest production.
pub fn encode(grammar: &Grammar, table: &Table) -> Vec<u8> {
    let parts = parts(grammar, table, &Codes::new(grammar, table, true), &Map::new());
    ParserTable::pack(&ParserParts::Lr(parts))
}

/// Packs `table` for a parser that follows every action of a conflict.
pub fn encode_generalized(grammar: &Grammar, table: &Table) -> Vec<u8> {
    let codes = Codes::new(grammar, table, false);
    let mut splits = Vec::new();
    let mut start_of = Map::new();
    let mut cells = Map::<_, Vec<_>>::new();
    for conflict in &table.conflicts {
        let actions = table.actions(grammar, conflict.state, conflict.terminal);
        let start = *start_of.entry(actions).or_insert_with_key(|actions| {
            let start = splits.len() as u32;
            splits.extend(actions.iter().map(|&action| codes.of(action)).chain([ERROR]));
            start
        });
        let column = conflict.terminal.index() as u32;
        let cell = Cell { column, value: codes.first_extra() + start };
        cells.entry(conflict.state).or_default().push(cell);
    }
    let lr = parts(grammar, table, &codes, &cells);
    ParserTable::pack(&ParserParts::Glr(GlrParts { lr, splits }))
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
    let codes = Codes::new(grammar, table, false);
    let looping = on_empty_loops(grammar, table);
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

/// `table` with a row for every state.
pub(crate) fn unfused_parts(grammar: &Grammar, table: &Table) -> LrParts {
    parts(grammar, table, &Codes::new(grammar, table, false), &Map::new())
}

/// `splits` take the place of the cells in their columns.
fn parts(
    grammar: &Grammar,
    table: &Table,
    codes: &Codes,
    splits: &Map<StateId, Vec<Cell>>,
) -> LrParts {
    let automaton = &table.automaton;
    let mut peeks = Peeks::new(codes.first_extra());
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
        actions.push_row(default.map_or(ERROR, |production| codes.reduce(production)), cells);
        for goto in &automaton[id].gotos {
            let cell = Cell { column: codes.enter(id), value: codes.enter(goto.target) };
            gotos_by_rule[goto.rule.index()].push(cell);
        }
    }
    let states = codes.layout.states;
    let mut gotos = Matrix::new(states);
    gotos_by_rule.into_iter().for_each(|cells| gotos.push_partial_row(cells));

    let productions =
        (0..grammar.production_count()).map(|number| &grammar[ProductionId::new(number)]);
    LrParts {
        states,
        lookahead: 1 + table.deeper.values().map(Decision::depth).max().unwrap_or(0),
        lengths: productions.clone().map(|production| production.symbols.len() as u32).collect(),
        rules: productions.map(|production| production.rule.index() as u32).collect(),
        actions: peeks.after(actions, states),
        gotos: gotos.into_parts(),
    }
}

/// The codes for the actions of one table.
struct Codes {
    layout: packed::Codes,
    /// By state: the code of a move into it.
    targets: Box<[u32]>,
}

impl Codes {
    /// With `fuse`, a state that can only reduce gets no row.
    fn new(grammar: &Grammar, table: &Table, fuse: bool) -> Self {
        let mut states = 0;
        let arrival = |state| match only_reduction(grammar, state).filter(|_| fuse) {
            Some(production) => Arrival::Reduce(packed::ProductionId(production.index())),
            None => {
                states += 1;
                Arrival::State(packed::StateId(states - 1))
            }
        };
        let arrivals: Vec<_> = table.automaton.states.iter().map(arrival).collect();
        let layout = packed::Codes { states, productions: grammar.production_count() };
        let targets = arrivals.iter().map(|&arrival| layout.target(arrival).0 as u32).collect();
        Self { layout, targets }
    }

    #[inline(always)]
    fn enter(&self, state: StateId) -> u32 {
        self.targets[state.index()]
    }

    fn has_row(&self, state: StateId) -> bool {
        let target = packed::Target(self.enter(state) as usize);
        matches!(self.layout.arrival(target), Arrival::State(_))
    }

    fn reduce(&self, production: ProductionId) -> u32 {
        self.layout.encode(Move::Reduce(packed::ProductionId(production.index()))) as u32
    }

    fn first_extra(&self) -> u32 {
        self.layout.first_extra() as u32
    }

    fn of(&self, action: Action) -> u32 {
        match action {
            Action::Shift(state) => self.enter(state),
            Action::Reduce(production) => self.reduce(production),
            Action::Accept => self.layout.encode(Move::Accept) as u32,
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
        let (accepting, reducing): (Vec<_>, Vec<_>) = state
            .reductions
            .iter()
            .partition(|reduction| grammar[reduction.production].rule == RuleId::START);
        if accepting.iter().any(|reduction| reduction.lookahead.contains(TerminalId::END)) {
            taken.insert(TerminalId::END);
            cells.push(cell(TerminalId::END, self.of(Action::Accept)));
        }
        for reduction in reducing {
            if Some(reduction.production) != default {
                let free = reduction.lookahead.iter().filter(|&terminal| !taken.contains(terminal));
                cells
                    .extend(free.map(|terminal| cell(terminal, self.reduce(reduction.production))));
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
    let usable =
        sized.filter(|&(size, production)| size > 0 && grammar[production].rule != RuleId::START);
    usable.max_by_key(|&(size, _)| size).map(|(_, production)| production)
}
