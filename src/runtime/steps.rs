//! What goes into a driver, and what comes out.

use super::{Language, ParserTable};
use crate::error::Cause;
use crate::{ParseError, Span};
use alloc::{boxed::Box, vec::Vec};
use core::{fmt, ops::Range};

/// The terminal at the end of input.
pub const END: usize = 0;

/// The variant of a token that recovery inserted.
pub const MADE_UP: usize = usize::MAX;

/// An action's error, whatever its type.
pub type BoxedError = Box<dyn core::error::Error + Send + Sync>;

/// A piece of the input.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// Its terminal. One past the last terminal stands for text that is no token.
    pub terminal: usize,
    /// Which of the terminal's ways to make a value applies. For an outside token, its number.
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

    /// A copy that is made field by field. Where a whole token goes to or from a rare call, it
    /// keeps the fast path's token out of memory.
    #[inline(always)]
    #[must_use]
    pub const fn apart(self) -> Self {
        Self::new(self.terminal, self.variant, self.span.start, self.span.end)
    }
}

/// Tokens for a driver. At the end of input it gives that token for ever.
pub trait Tokens {
    /// Takes the next token.
    fn next(&mut self) -> Token;

    /// The terminal that `next` would give if it were called `ahead` times.
    fn peek(&mut self, ahead: usize) -> usize;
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

impl<F: FnMut(Step) -> Result<(), BoxedError> + ?Sized> Steps for F {}

/// Why a driver stopped short, and the token that it had in hand.
pub struct Halt {
    pub(super) token: Token,
    pub(super) reason: Reason,
}

/// Why a driver stopped short.
pub enum Reason {
    /// The token cannot come here, or an earlier one could not.
    Syntax,
    /// The stack is full.
    TooDeep,
    /// The token's value could not be made.
    Shift(BoxedError),
    /// An action failed, after so many reductions that did not.
    Reduce(usize, BoxedError),
}

/// The error of an inlined action, on its way out of the reduction that ran it.
#[derive(Debug)]
struct InPart {
    /// The symbols of that reduction that the action's own alternative covers.
    symbols: Range<usize>,
    error: BoxedError,
}

impl fmt::Display for InPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl core::error::Error for InPart {}

/// Notes in an error that it belongs to the symbols from `start` up to `end`.
#[inline(always)]
pub fn in_part<T>(
    start: usize,
    end: usize,
    result: Result<T, BoxedError>,
) -> Result<T, BoxedError> {
    result.map_err(|error| InPart { symbols: start..end, error }.into())
}

/// The symbols that [`in_part`] has noted in an error.
pub(super) fn part_of(error: &BoxedError) -> Option<Range<usize>> {
    error.downcast_ref::<InPart>().map(|in_part| in_part.symbols.clone())
}

/// The span of each symbol on the parser's stack.
#[derive(Default)]
pub(super) struct Spans(pub Vec<Span>);

impl Spans {
    /// Follows `step`, and returns the span of the symbol that it makes.
    pub fn follow(&mut self, table: &ParserTable, step: Step) -> Span {
        let span = match step {
            Step::Shift(token) => token.span,
            Step::Reduce { production, next } => {
                let parts = self.0.drain(self.0.len() - table.length(production)..);
                parts.reduce(Span::to).unwrap_or(Span::new(next, next))
            }
        };
        self.0.push(span);
        span
    }

    /// The error for a `step` that failed, which has not been followed yet. It has no line.
    pub fn blame(&self, language: &Language, step: Step, error: BoxedError) -> ParseError {
        let (production, next) = match step {
            Step::Reduce { production, next } => (production, next),
            Step::Shift(token) => {
                let cause = Cause::TokenValue(language.kind(token.terminal), error);
                return ParseError::new(token.span, cause);
            }
        };
        let all = &self.0[self.0.len() - language.parser.length(production)..];
        let InPart { symbols, error } = match error.downcast() {
            Ok(in_part) => *in_part,
            Err(error) => InPart { symbols: 0..all.len(), error },
        };
        let after = all.get(symbols.end).map_or(next, |span| span.start);
        let span = all[symbols].iter().copied().reduce(Span::to);
        ParseError::new(span.unwrap_or(Span::new(after, after)), Cause::Action(error))
    }
}
