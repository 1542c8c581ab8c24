//! The drivers. Each reads tokens by its own table, and all report the same steps.

mod chains;
mod choices;
mod ll;
mod log;
mod lr;
mod operator;
mod top_down;

pub(super) use log::{Log, Mark};
pub(super) use lr::{LrTable, Move};
pub use top_down::{Procedures, Stopped, TopDown};

use super::fork::Fork;
use super::glr::GlrTable;
use super::table::Reader;
use super::{Halt, Steps, Tokens};
use {chains::Chains, choices::Choices, ll::LlTable, operator::OperatorTable};

/// A parser's table. Its first array holds the number of its driver, from 0 in this order.
#[derive(Clone, Copy)]
pub struct ParserTable<'t>(Driver<'t>);

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and cannot be boxed")]
enum Driver<'t> {
    Lr(LrTable<'t>),
    Ll(LlTable<'t>),
    Operator(OperatorTable<'t>),
    Glr(GlrTable<'t>),
}

/// What one move of a table did to a fork.
pub(super) enum Progress {
    /// It changed the stack, and has not taken the token.
    Moved(Option<Mark>),
    /// It took the token.
    Taken,
    /// Nothing: the token is wrong, or there is none and the move needs one.
    Stuck,
    /// Nothing: later tokens must decide this code.
    Peek(usize),
}

impl<'t> ParserTable<'t> {
    /// Takes a packed table apart.
    #[must_use]
    pub const fn new(bytes: &'t [u8]) -> Self {
        let reader = &mut Reader(bytes);
        Self(match reader.array().get(0) {
            0 => Driver::Lr(LrTable::read(reader)),
            1 => Driver::Ll(LlTable::read(reader)),
            2 => Driver::Operator(OperatorTable::read(reader)),
            _ => Driver::Glr(GlrTable::read(reader)),
        })
    }

    /// The LR table that it is or has, or else its LL table.
    fn family(&self) -> Result<&LrTable<'t>, &LlTable<'t>> {
        match &self.0 {
            Driver::Lr(table)
            | Driver::Operator(OperatorTable { handles: table, .. })
            | Driver::Glr(GlrTable { lr: table, .. }) => Ok(table),
            Driver::Ll(table) => Err(table),
        }
    }

    #[inline(always)]
    pub(super) fn generalized(&self) -> Option<&GlrTable<'t>> {
        if let Driver::Glr(table) = &self.0 { Some(table) } else { None }
    }

    /// How many symbols a production has.
    pub(crate) fn length(&self, production: usize) -> usize {
        self.family().map_or_else(|it| &it.lengths, |it| &it.lengths).get(production)
    }

    /// The most tokens that any choice looks at.
    pub(super) fn lookahead(&self) -> usize {
        self.family().map_or_else(|it| it.lookahead, |it| it.lookahead)
    }

    pub(super) fn choices(&self) -> &Choices<'t> {
        self.family().map_or_else(|it| &it.predictions, |it| &it.actions)
    }

    /// The one entry on the stack when a parse begins.
    pub(super) fn start(&self, entry: usize) -> usize {
        self.family().map_or(ll::start(entry), |_| entry)
    }

    /// Makes one move towards taking `terminal`. `choice` is what a `Peek` was decided as.
    pub(super) fn step(
        &self,
        base: &[u32],
        fork: &mut Fork,
        terminal: Option<usize>,
        choice: Option<usize>,
    ) -> Progress {
        let (Ok(progress) | Err(progress)) = match self.family() {
            Ok(table) => table.step(base, fork, terminal, choice),
            Err(table) => table.step(base, fork, terminal, choice),
        };
        progress
    }
}

/// A way to run a parser. Generated code names its own, so that no other is compiled into it.
pub trait Drive {
    /// Parses from `entry`, with at most `max_depth` entries on the stack.
    fn drive(
        &self,
        table: &ParserTable,
        tokens: impl Tokens,
        entry: usize,
        max_depth: usize,
        steps: impl Steps,
    ) -> Result<(), Halt>;
}

macro_rules! by_table {
    ($(#[$doc:meta] $name:ident: $($variant:ident)|+;)*) => {$(
        #[$doc]
        pub struct $name;

        impl Drive for $name {
            #[inline(always)]
            #[allow(unreachable_patterns)]
            fn drive(&self, table: &ParserTable, tokens: impl Tokens, entry: usize, max_depth: usize, steps: impl Steps) -> Result<(), Halt> {
                match &table.0 {
                    $(Driver::$variant(table) => table.drive(tokens, entry, max_depth, steps),)+
                    _ => unreachable!("a table is packed for its driver"),
                }
            }
        }
    )*};
}

by_table! {
    /// The LR driver.
    Lr: Lr;
    /// The LL driver.
    Ll: Ll;
    /// The operator-precedence driver.
    Operator: Operator;
    /// Whichever of those the table is for.
    AnyDriver: Lr | Ll | Operator;
}

/// The LR driver, but it does not report the productions that have a 1 here. Each must have one symbol.
pub struct Skipping(pub &'static [u8]);

impl Drive for Skipping {
    #[inline(always)]
    fn drive(
        &self,
        table: &ParserTable,
        tokens: impl Tokens,
        entry: usize,
        max_depth: usize,
        steps: impl Steps,
    ) -> Result<(), Halt> {
        let Driver::Lr(table) = &table.0 else { unreachable!("a table is packed for its driver") };
        table.drive_with(chains::Remembered::new(self.0), tokens, entry, max_depth, steps)
    }
}

/// Recursive descent: an LL table compiled to procedures.
pub struct Descent<P>(pub P);

impl<P: Procedures> Drive for Descent<P> {
    #[inline(always)]
    fn drive(
        &self,
        table: &ParserTable,
        tokens: impl Tokens,
        entry: usize,
        max_depth: usize,
        steps: impl Steps,
    ) -> Result<(), Halt> {
        let inserts = matches!(table.0, Driver::Ll(LlTable { inserts: true, .. }));
        let mut parser = TopDown::new(tokens, steps, max_depth, inserts);
        let result = self.0.start(entry, &mut parser);
        parser.finish(result)
    }
}
