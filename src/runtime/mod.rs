//! The run time of generated parsers.
//!
//! A driver reads [`Tokens`] and reports each [`Step`] to a closure, which keeps the values. It
//! knows nothing of values, spans or messages. All that needs to know exactly what may come next
//! asks a `Prefix`, which walks any driver's table: errors, recovery, contextual lexing and the
//! push parser.

mod deep;
mod direct;
mod drivers;
mod explain;
mod extent;
mod fork;
mod glr;
mod lexer;
mod outside;
mod passes;
mod prefix;
mod push;
mod recovery;
mod source;
mod steps;
mod table;
mod tally;
mod values;

pub use deep::*;
pub use direct::{States, halted, rarely_scanned, scanned};
pub use drivers::*;
pub use extent::Extent;
pub use glr::Parses;
pub use lexer::*;
pub use outside::{Feed, Outside, TokenItem};
pub use passes::*;
pub use push::Pushed;
pub use recovery::Losses;
pub(crate) use recovery::MAX_ERRORS;
pub(crate) use source::Patch;
pub use source::Source;
pub use steps::*;
pub(crate) use table::{Array, Reader};
pub use values::*;

use crate::TokenKind;

/// See [`Language::insertable`].
pub const GIVEN: u8 = 2;

/// All that the run time knows of a grammar.
pub struct Language<'t> {
    /// The lexer of each mode, `main` first. There is none for the tokens of an outside lexer.
    pub lexers: &'t [LexerTable<'t>],
    /// The parser.
    pub parser: ParserTable<'t>,
    /// The name of each terminal. One that no input can hold has an empty name.
    pub names: &'static [&'static str],
    /// For each terminal: 0 if recovery cannot insert it, [`GIVEN`] if `#[insert]` gives its value,
    /// or else 1.
    pub insertable: &'t [u8],
    /// The terminals that an input can hold, in the order in which recovery tries them.
    pub repair_order: &'t [u32],
    /// The terminal `error`, if a rule has it.
    pub error: Option<usize>,
    /// How many entries the parser's stack may hold.
    pub max_depth: usize,
}

impl Language<'_> {
    /// The terminal of text that is no token.
    fn invalid(&self) -> usize {
        self.names.len()
    }

    /// The terminals that an input can hold, the end of input first.
    fn terminals(&self) -> impl Iterator<Item = usize> {
        (0..self.names.len()).filter(|&terminal| !self.names[terminal].is_empty())
    }

    pub(crate) fn kind(&self, terminal: usize) -> TokenKind {
        token_kind(self.names, terminal)
    }
}

/// The public face of a terminal.
#[must_use]
pub const fn token_kind(names: &[&'static str], terminal: usize) -> TokenKind {
    TokenKind { terminal, name: names[terminal] }
}
