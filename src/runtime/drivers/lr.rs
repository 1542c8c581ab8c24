//! The LR driver.

use super::{Chains, Choices, Mark, Progress};
use crate::runtime::fork::Fork;
use crate::runtime::table::{Array, Matrix, Reader};
use crate::runtime::{Halt, Reason, States, Step, Steps, Tokens};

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
pub(in crate::runtime) struct LrTable<'t> {
    states: usize,
    productions: usize,
    pub lookahead: usize,
    /// By production.
    pub lengths: Array<'t>,
    rules: Array<'t>,
    /// By state and terminal.
    pub actions: Choices<'t>,
    /// By rule and state.
    gotos: Matrix<'t>,
}

/// What a code that is decided says to do.
pub(in crate::runtime) enum Move {
    Error,
    /// Shift, and put this code on the stack.
    Enter(usize),
    Reduce(usize),
    Accept,
}

impl<'t> LrTable<'t> {
    pub(in crate::runtime) const fn read(reader: &mut Reader<'t>) -> Self {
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

    /// How many codes lie between the one for accepting and `code`, if that is above it.
    #[inline(always)]
    pub fn beyond_accept(&self, code: usize) -> Option<usize> {
        code.checked_sub(self.states + 2 * self.productions + 1)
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

    /// The production that a move with this code reduces at once, if it does.
    #[inline(always)]
    pub fn reduced_on_entry(&self, code: usize) -> Option<usize> {
        code.checked_sub(self.states)
    }

    #[inline(always)]
    pub fn drive(
        &self,
        tokens: impl Tokens,
        entry: usize,
        max_depth: usize,
        steps: impl Steps,
    ) -> Result<(), Halt> {
        self.drive_with((), tokens, entry, max_depth, steps)
    }

    #[inline(always)]
    pub(super) fn drive_with(
        &self,
        mut chains: impl Chains,
        mut tokens: impl Tokens,
        entry: usize,
        max_depth: usize,
        mut steps: impl Steps,
    ) -> Result<(), Halt> {
        // The states below the one in hand.
        let mut stack = States::<u32>::empty();
        let (mut state, mut depth, mut reductions) = (entry, 0, 0);
        let mut token = tokens.next();
        let reason = 'parse: loop {
            let mut code = self.cell(state, token.terminal);
            if self.lookahead > 1 {
                code = self.actions.decide(code, |ahead| tokens.peek(ahead));
            }
            let mut production = match self.decode(code) {
                Move::Enter(_) => {
                    if depth >= max_depth {
                        break Reason::TooDeep;
                    }
                    stack.set(depth, state as u32);
                    depth += 1;
                    if let Err(error) = steps(Step::Shift(token)) {
                        break Reason::Shift(error);
                    }
                    token = tokens.next();
                    let Some(production) = self.reduced_on_entry(code) else {
                        state = code;
                        continue;
                    };
                    production
                }
                Move::Reduce(production) => {
                    // Only an empty production needs it, but a store costs less than a branch.
                    if depth >= max_depth && self.lengths.get(production) == 0 {
                        break Reason::TooDeep;
                    }
                    stack.set(depth, state as u32);
                    production
                }
                Move::Accept => return Ok(()),
                Move::Error => break Reason::Syntax,
            };
            state = loop {
                depth = depth + 1 - self.lengths.get(production);
                let below = stack.get(depth - 1) as usize;
                let (code, count) = match chains.skip(self, below, production, token.terminal) {
                    Some(skipped) => skipped,
                    None => {
                        // The goto comes first, so that it is under way if the action is mispredicted.
                        let code = self.goto(below, production);
                        if let Err(error) =
                            steps(Step::Reduce { production, next: token.span.start })
                        {
                            break 'parse Reason::Reduce(reductions, error);
                        }
                        (code, 1)
                    }
                };
                reductions += count;
                let Some(next) = self.reduced_on_entry(code) else { break code };
                production = next;
            };
        };
        Err(Halt { token: token.apart(), reason })
    }

    /// A fork holds the code of each move.
    pub fn step(
        &self,
        base: &[u32],
        fork: &mut Fork,
        terminal: Option<usize>,
        choice: Option<usize>,
    ) -> Result<Progress, Progress> {
        let top = fork.top(base);
        let production = match self.reduced_on_entry(top) {
            Some(production) => production,
            None => {
                let cell = self.cell(top, terminal.ok_or(Progress::Stuck)?);
                let code = self.actions.decided(choice.unwrap_or(cell))?;
                let Move::Reduce(production) = self.decode(code) else {
                    fork.push(code);
                    return Ok(Progress::Taken);
                };
                production
            }
        };
        fork.pop(self.lengths.get(production));
        fork.push(self.goto(fork.top(base), production));
        Ok(Progress::Moved(Some(Mark::Reduce(production))))
    }
}
