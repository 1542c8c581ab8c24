//! The LR driver.

use super::explain::Fork;
use super::table::{Array, Matrix, Reader};
use super::{Halt, Reason, Step, Steps, Tokens};
use alloc::vec::Vec;

/// A stack this deep needs no allocation.
const INLINE_DEPTH: usize = 64;

/// An LR parser's table. Its fields are packed in this order, the first two in one array.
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
///
/// Entry point `n` starts in state `n`.
#[derive(Clone, Copy)]
pub struct LrTable<'t> {
    states: usize,
    productions: usize,
    /// By production.
    pub(super) lengths: Array<'t>,
    rules: Array<'t>,
    /// By state and terminal.
    actions: Matrix<'t>,
    /// By rule and state.
    gotos: Matrix<'t>,
}

impl<'t> LrTable<'t> {
    /// Takes a packed table apart.
    #[must_use]
    pub const fn new(bytes: &'t [u8]) -> Self {
        let mut reader = Reader(bytes);
        let counts = reader.array();
        Self {
            states: counts.get(0),
            productions: counts.get(1),
            lengths: reader.array(),
            rules: reader.array(),
            actions: reader.matrix(),
            gotos: reader.matrix(),
        }
    }

    #[inline(always)]
    pub(super) fn drive(
        &self,
        mut tokens: impl Tokens,
        entry: usize,
        max_depth: usize,
        mut steps: impl Steps,
    ) -> Result<(), Halt> {
        let first_reduce = self.states + self.productions;
        let accept = first_reduce + self.productions;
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

            let mut code = self.actions.get(state, token.terminal);
            if code.wrapping_sub(1) < first_reduce - 1 {
                push_state!();
                if let Err(error) = steps(Step::Shift(token)) {
                    break Reason::Shift(error);
                }
                token = tokens.next();
            } else if (first_reduce..accept).contains(&code) {
                code -= self.productions;
                if self.lengths.get(code - self.states) == 0 {
                    push_state!();
                    depth -= 1;
                }
            } else if code == accept {
                return Ok(());
            } else {
                break Reason::Syntax;
            }

            while let Some(production) = code.checked_sub(self.states) {
                // The goto comes first, so that it is under way if the action is mispredicted.
                depth = depth + 1 - self.lengths.get(production);
                code = self.gotos.get(self.rules.get(production), stack[depth - 1] as usize);
                if let Err(error) = steps(Step::Reduce { production, next: token.span.start }) {
                    break 'parse Reason::Reduce(reductions, error);
                }
                reductions += 1;
            }
            state = code;
        };
        Err(Halt { token, reason })
    }

    /// Takes `terminal` on `fork` if it can. The top of the fork is the code of the last move.
    pub(super) fn advance(
        &self,
        base: &[u32],
        mut fork: Fork,
        terminal: usize,
        out: &mut Vec<Fork>,
    ) {
        let first_reduce = self.states + self.productions;
        loop {
            let top = fork.top(base);
            let code = match top.checked_sub(self.states) {
                Some(production) => first_reduce + production,
                None => self.actions.get(top, terminal),
            };
            let Some(production) =
                code.checked_sub(first_reduce).filter(|&it| it < self.productions)
            else {
                if code != 0 {
                    fork.push(code);
                    out.push(fork);
                }
                return;
            };
            fork.pop(self.lengths.get(production));
            fork.push(self.gotos.get(self.rules.get(production), fork.top(base)));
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
