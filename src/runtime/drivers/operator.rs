//! The operator-precedence driver.
//!
//! The relation between the topmost terminal and the next one decides whether to shift or to
//! reduce. Relations ignore the names of rules, so alone they would accept some non-sentences, and
//! could not say which action to run. So each stack entry also has an LR state, which names the
//! handle, brings an operand up through unit productions, and refuses what fits no production.

use super::lr::{LrTable, Move};
use crate::runtime::table::{Matrix, Reader};
use crate::runtime::{END, Halt, Reason, Step, Steps, Tokens};
use alloc::vec;

const YIELDS: usize = 1;
const EQUALS: usize = 2;
const TAKES: usize = 3;

/// Its fields are packed in this order.
#[derive(Clone, Copy)]
pub(super) struct OperatorTable<'t> {
    /// By the topmost and the next terminal, each doubled, plus one if an operand is before it.
    relations: Matrix<'t>,
    /// It has a row for every state.
    pub handles: LrTable<'t>,
}

#[derive(Clone, Copy)]
struct Entry {
    state: usize,
    /// The row of the topmost terminal at or below this entry.
    row: usize,
    is_operand: bool,
}

impl<'t> OperatorTable<'t> {
    pub const fn read(reader: &mut Reader<'t>) -> Self {
        Self { relations: reader.matrix(), handles: LrTable::read(reader) }
    }

    #[inline(always)]
    pub fn drive(
        &self,
        mut tokens: impl Tokens,
        entry: usize,
        max_depth: usize,
        mut steps: impl Steps,
    ) -> Result<(), Halt> {
        let mut stack = vec![Entry { state: entry, row: 2 * END, is_operand: false }];
        let (mut token, mut reductions) = (tokens.next(), 0);
        let reason = loop {
            let top = stack[stack.len() - 1];
            let column = 2 * token.terminal + usize::from(top.is_operand);
            let relation = self.relations.get(top.row, column);
            let is_unit = |production| top.is_operand && self.handles.lengths.get(production) == 1;
            match (relation, self.handles.decode(self.handles.cell(top.state, token.terminal))) {
                (YIELDS | EQUALS, Move::Enter(_)) if stack.len() > max_depth => {
                    break Reason::TooDeep;
                }
                (YIELDS | EQUALS, Move::Enter(state)) => {
                    if let Err(error) = steps(Step::Shift(token)) {
                        break Reason::Shift(error);
                    }
                    stack.push(Entry { state, row: column, is_operand: false });
                    token = tokens.next();
                }
                (_, Move::Reduce(production)) if relation == TAKES || is_unit(production) => {
                    if let Err(error) = steps(Step::Reduce { production, next: token.span.start }) {
                        break Reason::Reduce(reductions, error);
                    }
                    reductions += 1;
                    stack.truncate(stack.len() - self.handles.lengths.get(production));
                    let below = stack[stack.len() - 1];
                    let state = self.handles.goto(below.state, production);
                    stack.push(Entry { state, row: below.row, is_operand: true });
                }
                (_, Move::Accept) => return Ok(()),
                _ => break Reason::Syntax,
            }
        };
        Err(Halt { token: token.apart(), reason })
    }
}
