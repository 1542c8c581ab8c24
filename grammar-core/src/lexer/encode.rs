//! Packs a lexer for the run time. `grammar`'s `lexer` module reads it, and gives the format.

use super::{Dfa, Edge, Outcome};
use crate::pack::{Cell, Matrix, Writer};
use crate::support::Id;

/// A lexer looks up a cell for each byte, so a full table pays for itself up to this many cells.
const DENSE_CELLS: usize = 4096;

/// Packs `dfa`, for a grammar with `terminal_count` terminals.
pub fn encode(dfa: &Dfa, terminal_count: usize) -> Vec<u8> {
    let alphabet = &dfa.alphabet;
    let mut transitions = Matrix::new(alphabet.count()).dense_up_to(DENSE_CELLS);
    for state in &dfa.states {
        let cell =
            |it: &Edge| Cell { column: it.class.index() as u32, value: it.target.index() as u32 };
        transitions.push_row(0, state.edges.iter().map(cell).collect());
    }
    let runs = alphabet.starts.iter().zip(&alphabet.classes);
    let mut runs: Vec<_> = runs.filter(|&(&start, _)| start >= 128).collect();
    runs.dedup_by_key(|(_, class)| **class);

    let mut writer = Writer::default();
    writer.numbers(&[terminal_count as u32, dfa.state_count() as u32, alphabet.count() as u32]);
    writer.list(('\0'..='\x7F').map(|ascii| alphabet.class_of(ascii).index() as u32));
    writer.list(runs.iter().map(|&(&start, _)| start));
    writer.list(runs.iter().map(|(_, class)| class.index() as u32));
    writer.list(dfa.states.iter().map(|state| match state.outcome {
        None => 0,
        Some(Outcome::Token { terminal, .. }) => terminal.index() as u32,
        Some(Outcome::Skip) => terminal_count as u32 + 1,
    }));
    writer.list(dfa.states.iter().map(|state| match state.outcome {
        Some(Outcome::Token { variant, .. }) => variant as u32,
        _ => 0,
    }));
    transitions.write(&mut writer);
    writer.finish()
}
