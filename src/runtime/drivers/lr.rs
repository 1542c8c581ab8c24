//! The LR driver.

use super::Choices;
use crate::runtime::explain::Fork;
use crate::runtime::table::{Array, Matrix, Reader};
use crate::runtime::{Halt, Reason, Step, Steps, Tokens};
use alloc::{vec, vec::Vec};

/// A stack this deep needs no allocation.
const INLINE_DEPTH: usize = 64;

/// An LR parser's table. Its fields are packed in this order, the first three in one array.
///
/// A state that can only reduce has no row: the move into it reduces at once. With `S` states
/// and `P` productions, a cell holds:
///
/// | Code | Meaning |
/// |---|---|
/// | 0 | error |
/// | `s`, below `S` | shift or go to state `s` |
/// | `S + p` | shift or go, then reduce `p` |
/// | `S + P + p` | reduce `p` |
/// | `S + 2P` | accept |
/// | above that | peek |
///
/// Entry point `n` starts in state `n`.
#[derive(Clone, Copy)]
pub(super) struct LrTable<'t> {
    states: usize,
    productions: usize,
    pub lookahead: usize,
    /// By production.
    pub lengths: Array<'t>,
    rules: Array<'t>,
    /// By state and terminal.
    actions: Choices<'t>,
    /// By rule and state.
    gotos: Matrix<'t>,
}

/// What a code that is decided says to do.
pub(super) enum Move {
    Error,
    /// Shift, and put this code on the stack.
    Enter(usize),
    Reduce(usize),
    Accept,
}

impl<'t> LrTable<'t> {
    pub const fn read(reader: &mut Reader<'t>) -> Self {
        let header = reader.array();
        let (states, productions) = (header.get(0), header.get(1));
        Self {
            states,
            productions,
            lookahead: header.get(2),
            lengths: reader.array(),
            rules: reader.array(),
            actions: Choices::read(reader, states + 2 * productions + 1, states),
            gotos: reader.matrix(),
        }
    }

    #[inline(always)]
    pub fn cell(&self, state: usize, terminal: usize) -> usize {
        self.actions.cells.get(state, terminal)
    }

    /// The code for the move from `state` over the rule of `production`.
    #[inline(always)]
    pub fn goto(&self, state: usize, production: usize) -> usize {
        self.gotos.get(self.rules.get(production), state)
    }

    #[inline(always)]
    pub fn decode(&self, code: usize) -> Move {
        let first_reduce = self.states + self.productions;
        if code.wrapping_sub(1) < first_reduce - 1 {
            Move::Enter(code)
        } else if code.wrapping_sub(first_reduce) < self.productions {
            Move::Reduce(code - first_reduce)
        } else if code == 0 {
            Move::Error
        } else {
            Move::Accept
        }
    }

    #[inline(always)]
    pub fn drive(
        &self,
        mut tokens: impl Tokens,
        entry: usize,
        max_depth: usize,
        mut steps: impl Steps,
    ) -> Result<(), Halt> {
        let (mut inline, mut spilled) = ([0; INLINE_DEPTH], Vec::new());
        // The states below the one in hand.
        let mut stack: &mut [u32] = &mut inline[..max_depth.min(INLINE_DEPTH)];
        let (mut state, mut depth, mut reductions) = (entry, 0, 0);
        let mut token = tokens.next();
        let reason = 'parse: loop {
            macro_rules! push_state {
                () => {
                    if depth >= stack.len() {
                        if depth >= max_depth {
                            break 'parse Reason::TooDeep;
                        }
                        stack = grow(&mut spilled, &inline, depth, max_depth);
                    }
                    stack[depth] = state as u32;
                    depth += 1;
                };
            }

            let mut code = self.cell(state, token.terminal);
            if self.lookahead > 1 {
                code = self.actions.decide(code, |ahead| tokens.peek(ahead));
            }
            match self.decode(code) {
                Move::Enter(_) => {
                    push_state!();
                    if let Err(error) = steps(Step::Shift(token)) {
                        break Reason::Shift(error);
                    }
                    token = tokens.next();
                }
                Move::Reduce(production) => {
                    code = self.states + production;
                    if self.lengths.get(production) == 0 {
                        push_state!();
                        depth -= 1;
                    }
                }
                Move::Accept => return Ok(()),
                Move::Error => break Reason::Syntax,
            }

            while let Some(production) = code.checked_sub(self.states) {
                // The goto comes first, so that it is under way if the action is mispredicted.
                depth = depth + 1 - self.lengths.get(production);
                code = self.goto(stack[depth - 1] as usize, production);
                if let Err(error) = steps(Step::Reduce { production, next: token.span.start }) {
                    break 'parse Reason::Reduce(reductions, error);
                }
                reductions += 1;
            }
            state = code;
        };
        Err(Halt { token, reason })
    }

    /// A fork holds the code of each move.
    pub fn advance(&self, base: &[u32], fork: Fork, terminal: usize, out: &mut Vec<Fork>) {
        let reduced = |mut fork: Fork, production| {
            fork.pop(self.lengths.get(production));
            fork.push(self.goto(fork.top(base), production));
            fork
        };
        let mut pending = vec![fork];
        while let Some(fork) = pending.pop() {
            let top = fork.top(base);
            if let Some(production) = top.checked_sub(self.states) {
                pending.push(reduced(fork, production));
                continue;
            }
            self.actions.fork(fork, top, terminal, |mut fork, code| match self.decode(code) {
                Move::Reduce(production) => pending.push(reduced(fork, production)),
                _ => {
                    fork.push(code);
                    out.push(fork);
                }
            });
        }
    }
}

/// A longer stack with the same `depth` states at its bottom.
#[cold]
fn grow<'s>(spilled: &'s mut Vec<u32>, inline: &[u32], depth: usize, max: usize) -> &'s mut [u32] {
    if spilled.is_empty() {
        spilled.extend_from_slice(inline);
    }
    spilled.resize(max.min(depth * 2), 0);
    spilled
}
