//! The LR loop. It walks a table, and knows nothing of text, values or messages.

use crate::{Arrival, LrTable, Move, ProductionId, StateId, States, Target, TerminalId};

/// What the loop takes its tokens from, and tells its moves to.
pub trait Client {
    /// Why it refuses a move.
    type Error;

    /// Fills `states` with those that are below the first, and says how many they are.
    #[inline(always)]
    fn restore(&self, _states: &mut States<u32>) -> usize {
        0
    }

    /// The terminal in hand.
    fn terminal(&self) -> TerminalId;

    /// The terminal that comes `ahead` tokens after that.
    fn peek(&mut self, ahead: usize) -> TerminalId;

    /// Whether the token in hand must be settled even in a cell that has no doubt.
    #[inline(always)]
    fn is_unsure(&self) -> bool {
        false
    }

    /// Makes sure that the token in hand is the right one. `states` has the `depth` states that
    /// are below `state`.
    #[inline(always)]
    fn settle(&mut self, _states: &States<u32>, _depth: usize, _state: StateId) {}

    /// The code to follow, of those that `split` stands for.
    #[inline(always)]
    fn choose(
        &mut self,
        table: &LrTable,
        split: usize,
        _states: &States<u32>,
        _depth: usize,
        _state: StateId,
    ) -> Result<usize, Self::Error> {
        Ok(table.ways(split).next().expect("a split has a way"))
    }

    /// Puts another token in place of one that does not fit, and says whether it did.
    #[inline(always)]
    fn replace(&mut self, _states: &States<u32>, _depth: usize, _state: StateId) -> bool {
        false
    }

    /// Takes the token in hand, and reads the next.
    fn shift(&mut self) -> Result<(), Self::Error>;

    /// Notes a reduction.
    fn reduce(&mut self, production: ProductionId) -> Result<(), Self::Error>;

    /// Where some reductions end that it need not be told of, if `production` starts them.
    #[inline(always)]
    fn skip(&mut self, _: &LrTable, _below: StateId, _production: ProductionId) -> Option<Target> {
        None
    }
}

/// Why the loop stopped short.
pub enum Stop<E> {
    /// The table has an error.
    Syntax,
    /// The stack is full.
    TooDeep,
    /// The client refused a move.
    Refused(E),
}

/// Parses from `state`, with at most `max_depth` symbols on the stack.
#[inline(always)]
pub fn run<C: Client>(
    table: &LrTable,
    client: &mut C,
    mut state: StateId,
    max_depth: usize,
) -> Result<(), Stop<C::Error>> {
    let codes = table.codes();
    // The states below the one in hand.
    let mut stack = States::<u32>::empty();
    let mut depth = client.restore(&mut stack);
    loop {
        let mut code = match table.sure_cell(state, client.terminal()) {
            Some(code) if !client.is_unsure() => code,
            _ => {
                client.settle(&stack, depth, state);
                table.cell(state, client.terminal())
            }
        };
        if table.lookahead > 1 {
            code = table.actions.decide(code, |ahead| client.peek(ahead));
        } else if table.is_split(code) {
            code = client.choose(table, code, &stack, depth, state).map_err(Stop::Refused)?;
        }
        let mut production = match codes.decode(code) {
            Move::Shift(target) => {
                if depth >= max_depth {
                    return Err(Stop::TooDeep);
                }
                stack.set(depth, state.0 as u32);
                depth += 1;
                client.shift().map_err(Stop::Refused)?;
                match codes.arrival(target) {
                    Arrival::Reduce(production) => production,
                    Arrival::State(next) => {
                        state = next;
                        continue;
                    }
                }
            }
            Move::Reduce(production) => {
                if depth >= max_depth && table.length(production) == 0 {
                    return Err(Stop::TooDeep);
                }
                // Only an empty production needs it, but a store costs less than a branch.
                stack.set(depth, state.0 as u32);
                production
            }
            Move::Accept => return Ok(()),
            Move::Error if client.replace(&stack, depth, state) => continue,
            Move::Error => return Err(Stop::Syntax),
        };
        state = loop {
            depth = depth + 1 - table.length(production);
            let below = StateId(stack.get(depth - 1) as usize);
            let target = match client.skip(table, below, production) {
                Some(target) => target,
                None => {
                    // The goto comes first, so that it is under way if the action is mispredicted.
                    let target = table.goto(below, production);
                    client.reduce(production).map_err(Stop::Refused)?;
                    target
                }
            };
            match codes.arrival(target) {
                Arrival::Reduce(next) => production = next,
                Arrival::State(next) => break next,
            }
        };
    }
}
