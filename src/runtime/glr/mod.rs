//! The generalised LR parser. It finds every parse first, and reports steps only afterwards.
//!
//! While each cell has one action, it is a plain LR parser that logs its steps. At a conflict,
//! `graph` takes over the top of the stack, until just one stack is left again. `parses` holds the
//! result, and `ambiguity` words the difference between two. `probe` finds what an error expects.

mod ambiguity;
mod graph;
mod parses;
mod probe;

pub use parses::Parses;

use super::explain::syntax_error;
use super::table::{Array, Reader};
use super::{END, Language, LrTable, Move, Source, Token, Tokens};
use crate::ParseError;
use crate::error::Cause;
use alloc::{vec, vec::Vec};
use graph::Graph;
use parses::Event;

/// The steps on the graph that any input may take, and how many more each token brings.
const BASE_WORK: usize = 10_000_000;
const WORK_PER_TOKEN: usize = 64;

/// An LR table with a row for every state, then `splits`. The code that is `n` above the one for
/// accepting stands for the codes from `splits[n - 1]` up to a 0.
#[derive(Clone, Copy)]
pub(super) struct GlrTable<'t> {
    pub lr: LrTable<'t>,
    splits: Array<'t>,
}

impl<'t> GlrTable<'t> {
    pub const fn read(reader: &mut Reader<'t>) -> Self {
        Self { lr: LrTable::read(reader), splits: reader.array() }
    }

    /// Every action of a cell.
    fn moves(&self, state: usize, terminal: usize) -> impl Iterator<Item = Move> {
        let code = self.lr.cell(state, terminal);
        let split = self.lr.beyond_accept(code);
        let several = split
            .into_iter()
            .flat_map(|at| (at..).map(|it| self.splits.get(it)).take_while(|&it| it != 0));
        split.is_none().then_some(code).into_iter().chain(several).map(|it| self.lr.decode(it))
    }
}

/// Why the parser stopped at a token.
#[derive(Clone, Copy)]
enum Trouble {
    Syntax,
    TooDeep,
    TooMuchWork(usize),
}

/// Where and why the parser stopped.
pub(super) struct Stop {
    /// How many tokens it took.
    taken: usize,
    token: Token,
    trouble: Trouble,
}

/// An entry of the plain stack.
#[derive(Clone, Copy)]
struct Frame {
    state: usize,
    /// Where the steps of its symbol start in the log.
    start: usize,
}

/// The part of the stack that all parses share, and its steps.
struct Trunk {
    frames: Vec<Frame>,
    log: Vec<Event>,
}

struct Machine {
    trunk: Trunk,
    graph: Graph,
    parses: Parses,
}

impl Machine {
    fn new(entry: usize) -> Self {
        let trunk = Trunk { frames: vec![Frame { state: entry, start: 0 }], log: Vec::new() };
        Self { trunk, graph: Graph::default(), parses: Parses::default() }
    }

    #[inline(always)]
    fn take(&mut self, language: &Language, token: Token) -> Result<(), Trouble> {
        let (table, Trunk { frames, log }) = (table_of(language), &mut self.trunk);
        while self.graph.is_idle() {
            let code = table.lr.cell(frames[frames.len() - 1].state, token.terminal);
            match table.lr.decode(code) {
                _ if frames.len() - 1 > language.max_depth => return Err(Trouble::TooDeep),
                Move::Enter(state) => {
                    frames.push(Frame { state, start: log.len() });
                    log.push(Event::SHIFT);
                    return if frames.len() - 1 > language.max_depth {
                        Err(Trouble::TooDeep)
                    } else {
                        Ok(())
                    };
                }
                Move::Reduce(production) => {
                    let below = frames.len() - table.lr.lengths.get(production);
                    let start = frames.get(below).map_or(log.len(), |first| first.start);
                    frames.truncate(below);
                    frames.push(Frame {
                        state: table.lr.goto(frames[below - 1].state, production),
                        start,
                    });
                    log.push(Event::reduce(production));
                }
                Move::Error => return Err(Trouble::Syntax),
                Move::Accept if table.lr.beyond_accept(code).is_none() => return Ok(()),
                Move::Accept => break,
            }
        }
        self.take_on_graph(language, token.terminal)
    }

    #[inline(never)]
    fn take_on_graph(&mut self, language: &Language, terminal: usize) -> Result<(), Trouble> {
        // The cap keeps every number small enough for an event.
        let limit = (BASE_WORK + WORK_PER_TOKEN.saturating_mul(self.parses.tokens.len()))
            .min(Event::MAX_NUMBER / 4);
        let Self { trunk, graph, parses } = self;
        let exits = graph
            .reduce(table_of(language), trunk, parses, terminal, limit)
            .ok_or(Trouble::TooMuchWork(limit))?;
        if exits.is_empty() {
            return Err(Trouble::Syntax);
        } else if terminal == END {
            graph.accept(&exits, trunk, parses);
        } else if graph.shift(&exits, trunk) > language.max_depth {
            return Err(Trouble::TooDeep);
        }
        Ok(())
    }

    fn allows(&self, language: &Language, terminal: usize) -> bool {
        probe::allows(table_of(language), &self.trunk.frames, &self.graph, terminal)
    }
}

#[inline(always)]
fn table_of<'a>(language: &'a Language) -> &'a GlrTable<'a> {
    language
        .parser
        .generalized()
        .unwrap_or_else(|| unreachable!("a table is packed for its driver"))
}

impl Parses {
    /// Finds every parse of `tokens`.
    #[inline(always)]
    pub(super) fn find(
        language: &Language,
        mut tokens: impl Tokens,
        entry: usize,
    ) -> Result<Self, Stop> {
        let mut machine = Machine::new(entry);
        loop {
            let (token, taken) = (tokens.next(), machine.parses.tokens.len());
            machine.take(language, token).map_err(|trouble| Stop { taken, token, trouble })?;
            machine.parses.tokens.push(token);
            if token.terminal == END {
                return Ok(machine.parses.finish(machine.trunk.log));
            }
        }
    }
}

impl Stop {
    /// The exact error. The parser may have reduced on the wrong token, so it runs again up to it.
    #[cold]
    pub fn explain(
        self,
        language: &Language,
        source: &mut impl Source,
        entry: usize,
    ) -> ParseError {
        let error = match self.trouble {
            Trouble::TooDeep => {
                ParseError::new(self.token.span, Cause::TooDeep(language.max_depth))
            }
            Trouble::TooMuchWork(limit) => {
                ParseError::new(self.token.span, Cause::TooMuchWork(limit))
            }
            Trouble::Syntax => {
                let mut machine = Machine::new(entry);
                let mut cursor = source.start();
                let mut could_fit = false;
                for number in 0..=self.taken {
                    let allows = &mut |terminal| machine.allows(language, terminal);
                    let token = source.read_watching(&mut cursor, allows, &mut could_fit);
                    if number < self.taken {
                        _ = machine.take(language, token);
                        machine.parses.tokens.push(token);
                    }
                }
                syntax_error(language, source, self.token, could_fit, &mut |it| {
                    machine.allows(language, it)
                })
            }
        };
        error.located(source.text())
    }
}
