//! The LL driver.

use super::{Choices, Mark, Progress, Stopped, TopDown};
use crate::runtime::fork::Fork;
use crate::runtime::table::{Array, Reader};
use crate::runtime::{END, Halt, Steps, Tokens};
use alloc::vec::Vec;

// The low three bits of an instruction. The rest is its operand.
const RETURN: usize = 0;
const MATCH: usize = 1;
const CALL: usize = 2;
/// A call with nothing after it, which takes no room on the stack.
const JUMP: usize = 3;
const REDUCE: usize = 4;
const OPEN: usize = 5;
const INSERT: usize = 6;

/// A predictive parser's table. It is packed as: the number of procedures, `lookahead` and
/// `inserts` in one array; `lengths`; `program`; `predictions`.
#[derive(Clone, Copy)]
pub(super) struct LlTable<'t> {
    pub lookahead: usize,
    /// Whether the program has an `INSERT`.
    pub inserts: bool,
    /// By production.
    pub lengths: Array<'t>,
    /// The instructions of every branch.
    program: Array<'t>,
    /// By procedure and terminal: the address of a branch, or 0 for an error.
    pub predictions: Choices<'t>,
}

/// The address of an entry point, which calls its rule and matches the end of input.
pub(super) fn start(entry: usize) -> usize {
    1 + 2 * entry
}

impl<'t> LlTable<'t> {
    pub const fn read(reader: &mut Reader<'t>) -> Self {
        let (header, lengths, program) = (reader.array(), reader.array(), reader.array());
        let predictions = Choices::read(reader, program.len(), header.get(0));
        Self {
            lookahead: header.get(1),
            inserts: header.get(2) != 0,
            lengths,
            program,
            predictions,
        }
    }

    #[inline(always)]
    pub fn drive(
        &self,
        tokens: impl Tokens,
        entry: usize,
        max_depth: usize,
        steps: impl Steps,
    ) -> Result<(), Halt> {
        let mut parser = TopDown::new(tokens, steps, max_depth, self.inserts);
        let result = self.run(&mut parser, start(entry));
        parser.finish(result)
    }

    #[inline(always)]
    fn run(
        &self,
        parser: &mut TopDown<impl Tokens, impl Steps>,
        mut address: usize,
    ) -> Result<(), Stopped> {
        let mut returns = Vec::<u32>::new();
        loop {
            let instruction = self.program.get(address);
            let operand = instruction >> 3;
            address += 1;
            match instruction & 7 {
                RETURN => {
                    address = returns.pop().ok_or(Stopped)? as usize;
                    parser.ascend();
                }
                MATCH if operand == END => {
                    return if parser.terminal() == END { Ok(()) } else { Err(Stopped) };
                }
                MATCH => parser.expect_inline(operand)?,
                code @ (CALL | JUMP) => {
                    if code == CALL {
                        parser.descend()?;
                        returns.push(address as u32);
                    }
                    address = self.predictions.cells.get(operand, parser.terminal());
                    if self.lookahead > 1 {
                        address = self.predictions.decide(address, |ahead| parser.peek(ahead));
                    }
                    if address == 0 {
                        return Err(Stopped);
                    }
                }
                REDUCE => parser.reduce_inline(operand)?,
                OPEN => parser.open(),
                INSERT => parser.insert(operand),
                _ => parser.close(),
            }
        }
    }

    /// The top of a fork is the address to go on at.
    pub fn step(
        &self,
        base: &[u32],
        fork: &mut Fork,
        terminal: Option<usize>,
        choice: Option<usize>,
    ) -> Result<Progress, Progress> {
        let address = fork.top(base);
        let (code, operand) = (self.program.get(address) & 7, self.program.get(address) >> 3);
        let branch = match (code, terminal) {
            (MATCH, _) if terminal != Some(operand) => return Err(Progress::Stuck),
            (CALL | JUMP, None) => return Err(Progress::Stuck),
            (CALL | JUMP, Some(terminal)) => {
                let cell = self.predictions.cells.get(operand, terminal);
                Some(self.predictions.decided(choice.unwrap_or(cell))?)
            }
            _ => None,
        };
        fork.pop(1);
        if code != RETURN && code != JUMP {
            fork.push(address + 1);
        }
        fork.pushed.extend(branch.map(|it| it as u32));
        Ok(Progress::Moved(match code {
            MATCH => return Ok(Progress::Taken),
            RETURN | CALL | JUMP => None,
            REDUCE => Some(Mark::Reduce(operand)),
            OPEN => Some(Mark::Open),
            INSERT => Some(Mark::Insert(operand)),
            _ => Some(Mark::Close),
        }))
    }
}
