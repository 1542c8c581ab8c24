//! The run time of generated parsers.
//!
//! A driver reads [`Tokens`] and reports each [`Step`] to a closure, which keeps the values. It
//! knows nothing of values, spans or messages. When it halts, `explain` reads the input again,
//! with no actions, to find the exact error.

mod drivers;
mod explain;
mod lexer;
mod table;
mod values;

pub use drivers::*;
pub use lexer::{
    BYTE_ORDER_MARK, ByTable, ByteSet, LexerTable, Scan, Scanned, Scanner, Tokens, skip_while,
};
pub use values::*;

use crate::{ParseError, Span, TokenKind};
use alloc::boxed::Box;
use lexer::Memo;

/// The terminal at the end of input.
pub const END: usize = 0;

/// An action's error, whatever its type.
pub type BoxedError = Box<dyn core::error::Error + Send + Sync>;

/// A piece of the input.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// Its terminal. One past the last terminal stands for text that is no token.
    pub terminal: usize,
    /// Which of the terminal's ways to make a value applies.
    pub variant: usize,
    /// Where it is.
    pub span: Span,
}

impl Token {
    /// The token from `start` up to `end`.
    #[inline(always)]
    #[must_use]
    pub const fn new(terminal: usize, variant: usize, start: usize, end: usize) -> Self {
        Self { terminal, variant, span: Span::new(start, end) }
    }
}

/// One step of a rightmost derivation in reverse. Every driver reports the same steps.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// The token is taken.
    Shift(Token),
    /// The last symbols are an instance of a production.
    Reduce {
        /// The production.
        production: usize,
        /// Where the next token starts, and so where an empty rule lies.
        next: usize,
    },
}

/// Takes the steps of a parse.
pub trait Steps: FnMut(Step) -> Result<(), BoxedError> {}

impl<F: FnMut(Step) -> Result<(), BoxedError>> Steps for F {}

/// Why a driver stopped short, and the token that it had in hand.
pub struct Halt {
    token: Token,
    reason: Reason,
}

enum Reason {
    Syntax,
    TooDeep,
    Shift(BoxedError),
    /// With the number of reductions before the one that failed.
    Reduce(usize, BoxedError),
}

/// All that the run time knows of a grammar.
pub struct Language<'t> {
    /// The lexer.
    pub lexer: LexerTable<'t>,
    /// The parser.
    pub parser: ParserTable<'t>,
    /// The name of each terminal. One that no input can hold has an empty name.
    pub names: &'t [&'static str],
    /// How many entries the parser's stack may hold.
    pub max_depth: usize,
}

impl Language<'_> {
    /// Parses `text` from an entry point.
    #[inline(always)]
    pub fn parse(
        &self,
        text: &str,
        entry: usize,
        scan: impl Scan,
        driver: impl Drive,
        steps: impl Steps,
    ) -> Result<(), ParseError> {
        let mut memo = Memo::default();
        let tokens = Scanner::new(&self.lexer, text, &mut memo, scan);
        driver
            .drive(&self.parser, tokens, entry, self.max_depth, steps)
            .map_err(|halt| explain::explain(self, text, entry, halt))
    }
}

/// The public face of a terminal.
#[must_use]
pub const fn token_kind(names: &[&'static str], terminal: usize) -> TokenKind {
    TokenKind { terminal, name: names[terminal] }
}
