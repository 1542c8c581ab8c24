//! The drivers. Each reads tokens by its own table, and all report the same steps.

mod choices;
mod ll;
mod lr;
mod operator;
mod top_down;

pub use top_down::{Procedures, Stopped, TopDown};

use super::explain::Fork;
use super::table::{Array, Reader};
use super::{Halt, Steps, Tokens};
use alloc::vec::Vec;
use {choices::Choices, ll::LlTable, lr::LrTable, operator::OperatorTable};

/// A parser's table. Its first array holds the number of its driver, from 0 in this order.
#[derive(Clone, Copy)]
pub struct ParserTable<'t>(Driver<'t>);

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and cannot be boxed")]
enum Driver<'t> {
    Lr(LrTable<'t>),
    Ll(LlTable<'t>),
    Operator(OperatorTable<'t>),
}

impl<'t> ParserTable<'t> {
    /// Takes a packed table apart.
    #[must_use]
    pub const fn new(bytes: &'t [u8]) -> Self {
        let reader = &mut Reader(bytes);
        Self(match reader.array().get(0) {
            0 => Driver::Lr(LrTable::read(reader)),
            1 => Driver::Ll(LlTable::read(reader)),
            _ => Driver::Operator(OperatorTable::read(reader)),
        })
    }

    /// How many symbols each production has.
    pub(super) fn lengths(&self) -> &Array<'t> {
        match &self.0 {
            Driver::Lr(table) | Driver::Operator(OperatorTable { handles: table, .. }) => {
                &table.lengths
            }
            Driver::Ll(table) => &table.lengths,
        }
    }

    /// The most tokens that any choice looks at.
    pub(super) fn lookahead(&self) -> usize {
        match &self.0 {
            Driver::Lr(table) => table.lookahead,
            Driver::Ll(table) => table.lookahead,
            Driver::Operator(_) => 1,
        }
    }

    /// The one entry on the stack when a parse begins.
    pub(super) fn start(&self, entry: usize) -> usize {
        if let Driver::Ll(_) = self.0 { ll::start(entry) } else { entry }
    }

    /// Adds to `out` each stack that taking `terminal` on `fork` can lead to, whatever follows it.
    pub(super) fn advance(&self, base: &[u32], fork: Fork, terminal: usize, out: &mut Vec<Fork>) {
        match &self.0 {
            Driver::Lr(table) | Driver::Operator(OperatorTable { handles: table, .. }) => {
                table.advance(base, fork, terminal, out)
            }
            Driver::Ll(table) => table.advance(base, fork, terminal, out),
        }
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
    /// Whichever driver the table is for.
    AnyDriver: Lr | Ll | Operator;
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
