//! Packs an LR table for the run time. `grammar`'s `lr` module reads it, and gives the format.

use super::loops::on_empty_loops;
use super::{Action, State, StateId, Table};
use crate::lookahead::{Decision, Peeks};
use crate::pack::{Cell, Driver, Matrix, Writer};
use crate::support::Id;
use crate::{Grammar, ProductionId, RuleId, TerminalId};

/// Packs `table`. In a conflict the shift wins, else the earliest production.
pub fn encode(grammar: &Grammar, table: &Table) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.numbers(&[Driver::Lr as u32]);
    write(grammar, table, &Codes::new(grammar, table, true), &mut writer);
    writer.finish()
}

/// Packs `table` with a row for every state.
pub(crate) fn encode_unfused(grammar: &Grammar, table: &Table, writer: &mut Writer) {
    write(grammar, table, &Codes::new(grammar, table, false), writer);
}

fn write(grammar: &Grammar, table: &Table, codes: &Codes, writer: &mut Writer) {
    let automaton = &table.automaton;
    let mut peeks = Peeks::new(codes.accept() + 1);
    let mut deeper = table.deeper.iter().peekable();
    let looping = on_empty_loops(grammar, table);

    // The last column is for text that is no token.
    let mut actions = Matrix::new(grammar.terminal_count() + 1);
    let mut gotos_by_rule = vec![Vec::new(); grammar.rule_count()];
    for id in automaton.states().filter(|&id| codes.has_row(id)) {
        // On a loop, a default reduction could go on for ever where the table has an error.
        let default = if looping.contains(id) { None } else { commonest(grammar, &automaton[id]) };
        let mut cells = codes.row(grammar, &automaton[id], default);
        while let Some((&(_, terminal), decision)) = deeper.next_if(|(key, _)| key.0 == id) {
            let column = terminal.index() as u32;
            cells.retain(|cell| cell.column != column);
            cells.push(Cell { column, value: peeks.code(decision, &|&action| codes.of(action)) });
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
        let only_reduction = |state: &State| match state.reductions.as_slice() {
            [only]
                if fuse
                    && state.shifts.is_empty()
                    && state.gotos.is_empty()
                    && state.errors.is_empty() =>
            {
                Some(only.production).filter(|&it| grammar[it].rule != RuleId::START)
            }
            _ => None,
        };
        let fused: Vec<_> = table.automaton.states.iter().map(only_reduction).collect();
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

/// The reduction with the most lookaheads. It stands in for the state's empty cells too.
fn commonest(grammar: &Grammar, state: &State) -> Option<ProductionId> {
    let reductions = state.reductions.iter().rev();
    let sized = reductions.map(|reduction| (reduction.lookahead.len(), reduction.production));
    let usable = sized.filter(|&(size, it)| size > 0 && grammar[it].rule != RuleId::START);
    usable.max_by_key(|&(size, _)| size).map(|(_, production)| production)
}
