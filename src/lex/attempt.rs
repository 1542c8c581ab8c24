//! Runs the automaton of one mode.

use crate::tally;
use alloc::{vec, vec::Vec};
use grammar_tables::{LexerTable, TerminalId};

/// How far one scan got.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    /// The state of the longest match, or 0, and the match's end.
    pub matched: usize,
    pub end: usize,
    /// Where the scan stopped, and in which state.
    pub reach: usize,
    pub state: usize,
}

/// Runs `table` from `start`, while `go_on(from, to, state)` allows each move.
#[inline(always)]
pub(super) fn scan(
    table: &LexerTable,
    bytes: &[u8],
    start: usize,
    mut go_on: impl FnMut(usize, usize, usize) -> bool,
) -> Attempt {
    let mut attempt = Attempt { matched: 0, end: start, reach: start, state: 0 };
    while attempt.reach < bytes.len() {
        tally::add(1);
        let (class, after) = table.class_at(bytes, attempt.reach);
        let state = table.transitions.get(attempt.state, class);
        if state == 0 || !go_on(attempt.reach, after, state) {
            break;
        }
        attempt.state = state;
        attempt.reach = after;
        if table.is_match(state) {
            attempt.matched = state;
            attempt.end = after;
        }
    }
    attempt
}

/// What more text could make of a token that has reached `state`. `None` is skipped text.
pub(super) fn completions(table: &LexerTable, state: usize) -> Vec<Option<TerminalId>> {
    let mut is_seen = vec![false; table.states];
    let mut pending = vec![state];
    let mut found = Vec::new();
    while let Some(state) = pending.pop() {
        for class in 0..table.transitions.width() {
            let next = table.transitions.get(state, class);
            if next == 0 || core::mem::replace(&mut is_seen[next], true) {
                continue;
            }
            pending.push(next);
            for outcome in table.rivals(next).filter_map(|holder| table.outcome(holder)) {
                if let Err(at) = found.binary_search(&outcome.terminal) {
                    found.insert(at, outcome.terminal);
                }
            }
        }
    }
    found
}
