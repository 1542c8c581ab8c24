//! Finds the cells in which it matters what else a token's text could be.
//!
//! The lexer gives the longest match. If the parser shifts that, it is the right token. If the
//! parser reduces, and would do the same for each other reading that it could take, nothing is lost
//! yet. In every other cell the token is in doubt.

use super::codes::{Codes, ERROR, default_reduction, only_reduction};
use super::loops::on_empty_loops;
use super::{Action, Refinement, StateId, Table};
use crate::lexer::Overlaps;
use crate::support::{BitSet, Id, Map};
use crate::{Grammar, TerminalId, TerminalSet};
use grammar_tables::Move;

/// Stands for the code of any split. A token is always made sure of before one is followed.
const SPLIT: u32 = u32::MAX;

/// Marks them in `refinement`, which has its late columns already. A `soft` terminal is in doubt
/// even where it is shifted, if something else fits too.
pub fn add_doubts(
    refinement: &mut Refinement,
    grammar: &Grammar,
    table: &Table,
    overlaps: &Overlaps,
    soft: &[TerminalId],
) {
    let columns = grammar.terminal_count() + 1;
    // For each terminal, those in whose place it can be read.
    let mut stands_for = Map::<TerminalId, TerminalSet>::new();
    for (column, others) in overlaps.terminals.iter().enumerate() {
        for other in others.iter() {
            let set = stands_for.entry(other).or_insert_with(|| BitSet::new(columns));
            set.insert(TerminalId::new(column));
        }
    }
    // After skipped text anything may come, and even a lone reduction needs to know where.
    refinement.needs_all_rows = !overlaps.skipped.is_empty();
    if stands_for.is_empty() && !refinement.needs_all_rows && refinement.late_actions.is_empty() {
        return;
    }

    let codes = Codes::new(grammar, table, false);
    let looping = on_empty_loops(grammar, table);
    for id in table.automaton.states() {
        if !refinement.needs_all_rows
            && only_reduction(grammar, table, &table.automaton[id]).is_some()
        {
            continue;
        }
        let row = FullRow::new(grammar, table, &codes, &looping, id);
        // For each action, the terminals in whose place something with that action can be read.
        let mut by_action = Map::<u32, TerminalSet>::new();
        let code_of = |action: Action| codes.of(action);
        for (&other, terminals) in stands_for.iter() {
            let late = refinement.late_actions.get(&(id, other)).copied().flatten().map(code_of);
            for code in row.meant(other).into_iter().chain(late) {
                // No terminal that is in doubt shifts, so all shifts are alike here.
                let code = if row.takes(code) { codes.of(Action::Accept) } else { code };
                by_action
                    .entry(code)
                    .or_insert_with(|| BitSet::new(columns))
                    .union(terminals.words());
            }
        }
        let mut doubts = TerminalSet::new(columns);
        let differing = by_action.iter().flat_map(|(&code, terminals)| {
            let codes = &row.codes;
            terminals.iter().filter(move |terminal| codes[terminal.index()] != code)
        });
        for terminal in differing.chain(overlaps.skipped.iter().map(TerminalId::new)) {
            if !row.takes(row.codes[terminal.index()]) {
                doubts.insert(terminal);
            }
        }
        for &(_, terminal) in table.splits.keys().filter(|cell| cell.0 == id) {
            if !overlaps.terminals[terminal.index()].is_empty() {
                doubts.insert(terminal);
            }
        }
        for &terminal in &refinement.late_terminals {
            if refinement.late_actions.contains_key(&(id, terminal)) {
                doubts.insert(terminal);
            }
        }
        for &terminal in soft.iter().filter(|&&terminal| row.meant(terminal).is_some()) {
            let code = row.codes[terminal.index()];
            let mut others = overlaps.terminals[terminal.index()].iter();
            let parts_ways = |other: u32| other != code || row.takes(code) || code == SPLIT;
            if others.any(|other| other != terminal && row.meant(other).is_some_and(parts_ways)) {
                doubts.insert(terminal);
                if !refinement.contested.contains(&terminal) {
                    refinement.contested.push(terminal);
                }
            }
        }
        if !doubts.is_empty() {
            refinement.doubts.insert(id, doubts);
        }
    }
}

/// What the packed table does in one state.
struct FullRow {
    layout: grammar_tables::Codes,
    /// By column.
    codes: Vec<u32>,
    /// The terminals whose cell does not just hold the default in place of an error.
    meant: TerminalSet,
}

impl FullRow {
    fn new(
        grammar: &Grammar,
        table: &Table,
        codes: &Codes,
        looping: &BitSet<StateId>,
        id: StateId,
    ) -> Self {
        let state = &table.automaton[id];
        let default = default_reduction(grammar, table, looping, id);
        let columns = grammar.terminal_count() + 1;
        let mut row = vec![default.map_or(ERROR, |production| codes.reduce(production)); columns];
        let mut meant = TerminalSet::new(columns);
        for cell in codes.row(grammar, state, default) {
            row[cell.column as usize] = cell.value;
            meant.insert(TerminalId::new(cell.column as usize));
        }
        for reduction in &state.reductions {
            reduction.lookahead.iter().for_each(|terminal| _ = meant.insert(terminal));
        }
        for &(_, terminal) in table.splits.keys().filter(|cell| cell.0 == id) {
            row[terminal.index()] = SPLIT;
        }
        Self { layout: codes.layout, codes: row, meant }
    }

    /// The action on `terminal`, unless no reduction here could make any difference to it.
    fn meant(&self, terminal: TerminalId) -> Option<u32> {
        self.meant.contains(terminal).then(|| self.codes[terminal.index()])
    }

    /// Whether `code` takes the token.
    fn takes(&self, code: u32) -> bool {
        code != SPLIT && matches!(self.layout.decode(code as usize), Move::Shift(_) | Move::Accept)
    }
}
