//! Goes on after errors, for any driver.
//!
//! First `mender` reads the input with no actions, and makes a [`Plan`]: the errors, and patches
//! that turn the input into a sentence. Then the driver parses the patched input. At each error it
//! tries, in this order:
//!
//! | Module | Way on |
//! |---|---|
//! | `checkpoints` | The grammar's own `error` productions |
//! | `search` | The cheapest insertions and deletions |
//! | `fallback` | Dropping tokens until some fit, and closing all that is open at the end |

mod checkpoints;
mod fallback;
mod mender;
mod search;
mod wording;

use super::explain::replay;
use super::passes::{Report, failure};
use super::source::Patched;
use super::{Halt, Language, MADE_UP, Patch, Reason, Source, Spans, Step, Steps, Token};
use crate::ParseError;
use crate::error::Cause;
use alloc::vec::Vec;

/// Recovery stops at the error after this many.
pub(crate) const MAX_ERRORS: usize = 100;

/// The errors of an input, and how to get past them.
#[derive(Default)]
pub(super) struct Plan {
    /// In the order of the input.
    pub patches: Vec<Patch>,
    errors: Vec<ParseError>,
}

impl Plan {
    #[inline]
    pub fn new<S: Source>(
        language: &Language,
        source: &mut S,
        entry: usize,
        can_insert: &dyn Fn(usize) -> bool,
    ) -> Self {
        match replay(language, Patched::new(language, source, entry, &[]), entry, &mut |_| Ok(())) {
            Err(Halt { reason: Reason::Syntax, .. }) => {
                mender::plan(language, source, entry, can_insert)
            }
            _ => Self::default(),
        }
    }

    /// Parses the patched input, and says whether that got to its end.
    #[inline]
    pub fn follow(
        &mut self,
        language: &Language,
        source: &mut dyn Source,
        entry: usize,
        steps: &mut dyn Steps,
    ) -> bool {
        let tokens = Patched::new(language, source, entry, &self.patches);
        let Err(Halt { token, reason }) = replay(language, tokens, entry, steps) else {
            return true;
        };
        let cause = match reason {
            Reason::Syntax => return false,
            Reason::TooDeep => Cause::TooDeep(language.max_depth),
            Reason::Shift(error) | Reason::Reduce(_, error) => Cause::Action(error),
        };
        self.errors.push(ParseError::new(token.span, cause));
        false
    }

    /// The errors in the order of the input, with their lines.
    #[inline]
    pub fn into_errors(self, text: Option<&[u8]>) -> Vec<ParseError> {
        let mut errors = Vec::<ParseError>::new();
        for error in self.errors {
            errors
                .insert(errors.partition_point(|it| it.span().start <= error.span().start), error);
        }
        if let Some(extra) = errors.get_mut(MAX_ERRORS) {
            *extra = ParseError::new(extra.span(), Cause::TooMany);
            errors.truncate(MAX_ERRORS + 1);
        }
        crate::error::locate(&mut errors, text);
        errors
    }
}

/// Runs the actions on the input as recovery mends it.
#[inline]
pub(super) fn evaluate<S: Source>(
    language: &Language,
    source: &mut S,
    entry: usize,
    steps: &mut dyn Steps,
) -> Report {
    let can_insert = |terminal: usize| language.insertable[terminal] != 0;
    let mut plan = Plan::new(language, source, entry, &can_insert);
    // For each symbol on the stack, whether an action in it has failed, so that it has no value.
    let (mut lost, mut spans, mut errors, mut last_end) =
        (Vec::new(), Spans::default(), Vec::new(), 0);
    let is_whole = plan.follow(language, source, entry, &mut |mut step| {
        let span = spans.follow(&language.parser, step);
        let mut is_lost = false;
        match &mut step {
            // A phrase that ends in a made-up token ends where the last real one does.
            Step::Shift(token) if token.variant == MADE_UP && span.is_empty() => {
                token.span.end = last_end
            }
            Step::Shift(_) => last_end = span.end,
            Step::Reduce { production, .. } => {
                is_lost =
                    lost.drain(lost.len() - language.parser.length(*production)..).any(|it| it)
            }
        }
        // The values that a skipped step would have taken stay below all that later steps take.
        if !is_lost && let Err(error) = steps(step) {
            errors
                .extend((errors.len() <= MAX_ERRORS).then(|| failure(language, step, span, error)));
            is_lost = match step {
                Step::Shift(token) if can_insert(token.terminal) => {
                    steps(Step::Shift(Token { variant: MADE_UP, ..token })).is_err()
                }
                _ => true,
            };
        }
        lost.push(is_lost);
        Ok(())
    });
    plan.errors.extend(errors);
    Report { is_whole: is_whole && !lost.contains(&true), errors: plan.into_errors(source.text()) }
}
