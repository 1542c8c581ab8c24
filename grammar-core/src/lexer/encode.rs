//! Packs a lexer for the run time. `grammar`'s `lexer` module reads it, and gives the format.

use super::{Dfa, Edge, Effects, Outcome};
use crate::pack::{Cell, Matrix, Writer};
use crate::support::Id;

/// A lexer looks up a cell for each byte, so a full table pays for itself up to this many cells.
const DENSE_CELLS: usize = 4096;

/// Packs `dfa`, for a grammar with `terminal_count` terminals.
pub fn encode(dfa: &Dfa, terminal_count: usize) -> Vec<u8> {
    let (alphabet, options) = (&dfa.alphabet, dfa.options);
    let mut transitions = Matrix::new(alphabet.count()).dense_up_to(DENSE_CELLS);
    let mut outcomes: Vec<_> = dfa.states.iter().map(|state| state.outcome).collect();
    let mut rivals = vec![0; outcomes.len()];
    for (mut holder, state) in dfa.states.iter().enumerate() {
        let cell =
            |it: &Edge| Cell { column: it.class.index() as u32, value: it.target.index() as u32 };
        transitions.push_row(0, state.edges.iter().map(cell).collect());
        for &rival in &state.rivals {
            rivals[std::mem::replace(&mut holder, outcomes.len())] = outcomes.len() as u32;
            outcomes.push(Some(rival));
            rivals.push(0);
        }
    }
    let runs = alphabet.starts.iter().zip(&alphabet.classes);
    let mut runs: Vec<_> = runs.filter(|&(&start, _)| start >= 128 && !options.is_binary).collect();
    runs.dedup_by_key(|(_, class)| **class);

    let mut writer = Writer::default();
    let header =
        [terminal_count, dfa.state_count(), alphabet.count(), options.is_contextual.into()];
    writer.numbers(&header.map(|it| it as u32));
    let last_byte = if options.is_binary { '\u{FF}' } else { '\x7F' };
    writer.list(('\0'..=last_byte).map(|byte| alphabet.class_of(byte).index() as u32));
    writer.list(runs.iter().map(|&(&start, _)| start));
    writer.list(runs.iter().map(|(_, class)| class.index() as u32));
    let columns: [&dyn Fn(Outcome) -> usize; 4] = [
        &|it| it.terminal.map_or(terminal_count + 1, Id::index),
        &|it| it.variant,
        &|it| it.effects.hook.map_or(0, |hook| hook + 1),
        &|Outcome { effects: Effects { pops, pushes, is_keyword, .. }, .. }| {
            usize::from(pops) + 2 * usize::from(is_keyword) + 4 * pushes.map_or(0, |mode| mode + 1)
        },
    ];
    for column in columns {
        writer.list(outcomes.iter().map(|it| it.map_or(0, column) as u32));
    }
    writer.numbers(&rivals);
    transitions.write(&mut writer);
    writer.finish()
}
