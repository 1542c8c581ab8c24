//! The lexer of one mode as a table.

use crate::runtime::table::{Array, Matrix, Reader};
use alloc::{vec, vec::Vec};

/// A DFA over classes of characters. Its fields are packed in this order, the first four in one
/// array. Tokens begin in state 0, and a transition to it means that there is none.
#[derive(Clone, Copy)]
pub struct LexerTable<'t> {
    pub(super) terminals: usize,
    states: usize,
    classes: usize,
    pub(super) is_contextual: bool,
    /// For each byte that is a character: 128 of them, or 256 in a lexer of bytes.
    byte_classes: Array<'t>,
    /// The first character of each run of one class, from U+0080 up.
    run_starts: Array<'t>,
    run_classes: Array<'t>,
    /// By state: 0 for no match, a terminal, or `terminals + 1` for skipped text.
    outcomes: Array<'t>,
    variants: Array<'t>,
    /// By state: one more than the number of its `#[scan]` function, or 0.
    hooks: Array<'t>,
    /// By state: 1 if it pops a mode, plus 2 for a keyword, plus 4 times one more than a mode to push.
    effects: Array<'t>,
    /// By state: a state with no transitions that holds the next best match of the same text, or 0.
    rivals: Array<'t>,
    /// By state and class.
    transitions: Matrix<'t>,
}

/// What a match means.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    /// `None` for skipped text.
    pub terminal: Option<usize>,
    pub variant: usize,
    pub hook: Option<usize>,
    pub pops: bool,
    pub pushes: Option<usize>,
    pub is_keyword: bool,
}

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

impl<'t> LexerTable<'t> {
    /// Takes a packed table apart.
    #[must_use]
    pub const fn new(bytes: &'t [u8]) -> Self {
        let mut reader = Reader(bytes);
        let header = reader.array();
        Self {
            terminals: header.get(0),
            states: header.get(1),
            classes: header.get(2),
            is_contextual: header.get(3) != 0,
            byte_classes: reader.array(),
            run_starts: reader.array(),
            run_classes: reader.array(),
            outcomes: reader.array(),
            variants: reader.array(),
            hooks: reader.array(),
            effects: reader.array(),
            rivals: reader.array(),
            transitions: reader.matrix(),
        }
    }

    #[inline]
    pub(super) fn outcome(&self, state: usize) -> Option<Outcome> {
        let (code, effects) = (self.outcomes.get(state), self.effects.get(state));
        (code != 0).then(|| Outcome {
            terminal: (code < self.terminals).then_some(code),
            variant: self.variants.get(state),
            hook: self.hooks.get(state).checked_sub(1),
            pops: effects & 1 != 0,
            is_keyword: effects & 2 != 0,
            pushes: (effects >> 2).checked_sub(1),
        })
    }

    /// `state`, then those that hold its other matches, best first.
    pub(super) fn rivals(&self, state: usize) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(state), |&it| Some(self.rivals.get(it)).filter(|&it| it != 0))
    }

    /// Runs the automaton from `start`, while `go_on(from, to, state)` allows each move.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        bytes: &[u8],
        start: usize,
        mut go_on: impl FnMut(usize, usize, usize) -> bool,
    ) -> Attempt {
        let mut scan = Attempt { matched: 0, end: start, reach: start, state: 0 };
        while scan.reach < bytes.len() {
            let (class, after) = self.class_at(bytes, scan.reach);
            let state = self.transitions.get(scan.state, class);
            if state == 0 || !go_on(scan.reach, after, state) {
                break;
            }
            (scan.state, scan.reach) = (state, after);
            if self.outcomes.get(state) != 0 {
                (scan.matched, scan.end) = (state, after);
            }
        }
        scan
    }

    /// The class of the character at `at`, and the offset after it.
    #[inline(always)]
    pub(super) fn class_at(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        match usize::from(bytes[at]) {
            byte if byte < self.byte_classes.len() => (self.byte_classes.get(byte), at + 1),
            _ => self.wide_class_at(bytes, at),
        }
    }

    /// The same for a character beyond ASCII, in text that is known to be UTF-8.
    fn wide_class_at(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        let length = bytes[at].leading_ones() as usize;
        let lead = usize::from(bytes[at]) & 0x7F >> length;
        let rest = bytes[at + 1..at + length].iter();
        let character = rest.fold(lead, |bits, byte| bits << 6 | usize::from(byte & 0x3F));
        let (mut low, mut high) = (0, self.run_starts.len());
        while high - low > 1 {
            let middle = low.midpoint(high);
            *if self.run_starts.get(middle) <= character { &mut low } else { &mut high } = middle;
        }
        (self.run_classes.get(low), at + length)
    }

    /// What more text could make of a token that has reached `state`. `None` is skipped text.
    pub(super) fn completions(&self, state: usize) -> Vec<Option<usize>> {
        let (mut seen, mut pending) = (vec![false; self.states], vec![state]);
        let mut is_found = vec![false; self.terminals + 2];
        while let Some(state) = pending.pop() {
            for next in (0..self.classes).map(|class| self.transitions.get(state, class)) {
                if next != 0 && !core::mem::replace(&mut seen[next], true) {
                    pending.push(next);
                    self.rivals(next).for_each(|it| is_found[self.outcomes.get(it)] = true);
                }
            }
        }
        let codes = (1..is_found.len()).filter(|&code| is_found[code]);
        codes.map(|code| (code < self.terminals).then_some(code)).collect()
    }
}
