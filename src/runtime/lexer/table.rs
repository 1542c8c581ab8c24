//! The lexer as a table.

use super::BYTE_ORDER_MARK;
use super::memo::{BLOCK, Memo};
use crate::runtime::table::{Array, Matrix, Reader};
use crate::runtime::{END, Token};
use alloc::{vec, vec::Vec};

/// A DFA over classes of characters. Its fields are packed in this order, the first three in one
/// array. Tokens begin in state 0, and a transition to it means that there is none.
#[derive(Clone, Copy)]
pub struct LexerTable<'t> {
    terminals: usize,
    states: usize,
    classes: usize,
    ascii_classes: Array<'t>,
    /// The first character of each run of one class, from U+0080 up.
    run_starts: Array<'t>,
    run_classes: Array<'t>,
    /// By state: 0 for no match, a terminal, or `terminals + 1` for skipped text.
    outcomes: Array<'t>,
    variants: Array<'t>,
    /// By state and class.
    transitions: Matrix<'t>,
}

/// How far one scan got.
#[derive(Clone, Copy)]
pub(in crate::runtime) struct Attempt {
    /// The state of the longest match, or 0, and the match's end.
    matched: usize,
    end: usize,
    /// Where the scan stopped, and in which state.
    pub reach: usize,
    pub state: usize,
}

impl<'t> LexerTable<'t> {
    /// Takes a packed table apart.
    #[must_use]
    pub const fn new(bytes: &'t [u8]) -> Self {
        let mut reader = Reader(bytes);
        let counts = reader.array();
        Self {
            terminals: counts.get(0),
            states: counts.get(1),
            classes: counts.get(2),
            ascii_classes: reader.array(),
            run_starts: reader.array(),
            run_classes: reader.array(),
            outcomes: reader.array(),
            variants: reader.array(),
            transitions: reader.matrix(),
        }
    }

    /// Where the tokens of `text` begin: after a byte-order mark, unless a token matches it.
    #[inline]
    pub(in crate::runtime) fn start_of(&self, text: &str) -> usize {
        let ignored = text.starts_with(BYTE_ORDER_MARK)
            && self.longest(text, 0, &mut Memo::default()).matched == 0;
        if ignored { BYTE_ORDER_MARK.len() } else { 0 }
    }

    /// Every token of `text` before the end of input.
    pub fn tokens(&self, text: &str) -> impl Iterator<Item = Token> {
        let (mut memo, mut at) = (Memo::default(), self.start_of(text));
        let next = move || Some(self.token(text, at, &mut memo)).inspect(|it| at = it.span.end);
        core::iter::from_fn(next).take_while(|token| token.terminal != END)
    }

    /// The first token at or after `at`.
    #[inline(never)]
    pub(in crate::runtime) fn token(&self, text: &str, at: usize, memo: &mut Memo) -> Token {
        self.token_observed(text, at, memo, |_| {})
    }

    /// As `token`, and shows each scan to `observe`.
    #[inline(always)]
    pub(in crate::runtime) fn token_observed(
        &self,
        text: &str,
        mut at: usize,
        memo: &mut Memo,
        mut observe: impl FnMut(Attempt),
    ) -> Token {
        while at < text.len() {
            let scan = self.longest(text, at, memo);
            observe(scan);
            let outcome = self.outcomes.get(scan.matched);
            if outcome == 0 {
                let end = scan.reach.max(self.class_at(text, at).1);
                return Token::new(self.terminals, 0, at, end);
            } else if outcome < self.terminals {
                return Token::new(outcome, self.variants.get(scan.matched), at, scan.end);
            }
            at = scan.end;
        }
        Token::new(END, 0, at, at)
    }

    #[inline(always)]
    fn longest(&self, text: &str, start: usize, memo: &mut Memo) -> Attempt {
        if !memo.covers(start) {
            let scan = self.scan(text, start, |_, _, _| true);
            if scan.reach - scan.end <= BLOCK {
                return scan;
            }
            memo.restart(start);
        }
        self.scan_with_memo(text, start, memo)
    }

    #[cold]
    fn scan_with_memo(&self, text: &str, start: usize, memo: &mut Memo) -> Attempt {
        let mut entered = Vec::new();
        let scan = self.scan(text, start, |from, to, state| {
            if from / BLOCK == to / BLOCK {
                return true;
            }
            let is_new = !memo.is_dead_end(to, state);
            entered.extend(is_new.then_some((to, state)));
            is_new
        });
        for (at, state) in entered.into_iter().filter(|&(at, _)| at > scan.end) {
            memo.record(at, state);
        }
        scan
    }

    /// Runs the automaton from `start`, while `go_on(from, to, state)` allows each move.
    #[inline(always)]
    fn scan(
        &self,
        text: &str,
        start: usize,
        mut go_on: impl FnMut(usize, usize, usize) -> bool,
    ) -> Attempt {
        let mut scan = Attempt { matched: 0, end: start, reach: start, state: 0 };
        while scan.reach < text.len() {
            let (class, after) = self.class_at(text, scan.reach);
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
    fn class_at(&self, text: &str, at: usize) -> (usize, usize) {
        match text.as_bytes()[at] {
            ascii @ ..0x80 => (self.ascii_classes.get(ascii.into()), at + 1),
            _ => self.wide_class_at(text, at),
        }
    }

    fn wide_class_at(&self, text: &str, at: usize) -> (usize, usize) {
        let character = text[at..].chars().next().unwrap_or(char::MAX);
        let (mut low, mut high) = (0, self.run_starts.len());
        while high - low > 1 {
            let middle = low.midpoint(high);
            *if self.run_starts.get(middle) <= character as usize { &mut low } else { &mut high } =
                middle;
        }
        (self.run_classes.get(low), at + character.len_utf8())
    }

    /// What more text could make of a token that has reached `state`. `None` is skipped text.
    pub(in crate::runtime) fn completions(&self, state: usize) -> Vec<Option<usize>> {
        let (mut seen, mut pending, mut found) =
            (vec![false; self.states], vec![state], Vec::new());
        while let Some(state) = pending.pop() {
            for next in (0..self.classes).map(|class| self.transitions.get(state, class)) {
                if next != 0 && !core::mem::replace(&mut seen[next], true) {
                    pending.push(next);
                    let outcome = self.outcomes.get(next);
                    found.extend(
                        (outcome != 0).then(|| (outcome < self.terminals).then_some(outcome)),
                    );
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
