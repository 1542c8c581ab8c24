//! Finds where a step that failed lies in the input.

use super::step::Step;
use crate::error::{BoxedError, Cause};
use crate::language::Language;
use crate::{ParseError, Span};
use alloc::vec::Vec;
use core::{fmt, ops::Range};
use grammar_tables::ParserTable;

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
pub(crate) fn part_of(error: &BoxedError) -> Option<Range<usize>> {
    error.downcast_ref::<InPart>().map(|in_part| in_part.symbols.clone())
}

/// The span of each symbol on the parser's stack.
#[derive(Default)]
pub(crate) struct Spans(pub Vec<Span>);

impl Spans {
    /// Follows `step`, and returns the span of the symbol that it makes.
    pub fn follow(&mut self, table: &ParserTable, step: Step) -> Span {
        let span = match step {
            Step::Shift(token) => token.span,
            Step::Reduce { production, next } => {
                let parts = self.0.drain(self.0.len() - table.length(production)..);
                parts.reduce(Span::to).unwrap_or(Span::new(next, next))
            }
            Step::Guard { next, .. } => return Span::new(next, next),
        };
        self.0.push(span);
        span
    }

    /// The error for a `step` that failed, which has not been followed yet. It has no line.
    pub fn blame(&self, language: &Language, step: Step, error: BoxedError) -> ParseError {
        let (production, next) = match step {
            Step::Reduce { production, next } | Step::Guard { production, next } => {
                (production, next)
            }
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
