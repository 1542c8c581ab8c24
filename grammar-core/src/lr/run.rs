//! Runs a packed table on a list of terminals, by the loop that generated parsers use.

use crate::support::Id;
use crate::{ProductionId, TerminalId};
use grammar_tables::{self as packed, ParserTable, Reader, lr_loop};
use std::collections::VecDeque;
use std::convert::Infallible;

/// What a parser did. Before an error, it may have made reductions by default.
#[derive(Default)]
pub struct Run {
    /// Each reduction, after the number of tokens that were taken before it.
    pub reductions: Vec<(usize, ProductionId)>,
    /// How many tokens it took.
    pub taken: usize,
    /// Whether they were all, and a sentence.
    pub is_accepted: bool,
}

struct Recorder<'a> {
    tokens: &'a mut dyn Iterator<Item = TerminalId>,
    /// The token in hand, then those that have been peeked at.
    ahead: VecDeque<packed::TerminalId>,
    run: Run,
}

/// Parses from the first entry point of `table`, which `encode` has packed.
pub fn run(table: &[u8], tokens: &mut dyn Iterator<Item = TerminalId>) -> Run {
    let ParserTable::Lr(table) = ParserTable::read(&mut Reader(table)) else {
        unreachable!("the table is packed for the LR loop")
    };
    let mut recorder = Recorder { tokens, ahead: VecDeque::new(), run: Run::default() };
    lr_loop::Client::peek(&mut recorder, 0);
    let result = lr_loop::run(&table, &mut recorder, packed::StateId(0), usize::MAX);
    Run { is_accepted: result.is_ok(), ..recorder.run }
}

impl lr_loop::Client for Recorder<'_> {
    type Error = Infallible;

    fn terminal(&self) -> packed::TerminalId {
        self.ahead[0]
    }

    fn peek(&mut self, ahead: usize) -> packed::TerminalId {
        while self.ahead.len() <= ahead {
            let terminal = self.tokens.next().unwrap_or(TerminalId::END);
            self.ahead.push_back(packed::TerminalId(terminal.index()));
        }
        self.ahead[ahead]
    }

    fn shift(&mut self) -> Result<(), Infallible> {
        self.run.taken += 1;
        self.ahead.pop_front();
        self.peek(0);
        Ok(())
    }

    fn reduce(&mut self, production: packed::ProductionId) -> Result<(), Infallible> {
        self.run.reductions.push((self.run.taken, ProductionId::new(production.0)));
        Ok(())
    }
}
