//! Runs the actions on the input as recovery mends it.

use super::losses::Losses;
use super::{MAX_ERRORS, Plan, along};
use crate::drive::{IsFalse, Step, Steps};
use crate::language::Language;
use crate::lex::Source;
use crate::token::{MADE_UP, Token};
use crate::{ParseError, Recovered};
use alloc::vec::Vec;
use grammar_tables::Insertion;

/// What recovery found.
pub struct Report {
    is_whole: bool,
    errors: Vec<ParseError>,
}

impl Report {
    /// A report with no error and no value.
    #[must_use]
    pub const fn blank() -> Self {
        Self { is_whole: false, errors: Vec::new() }
    }

    /// Adds the value, if the steps made a whole one.
    #[inline]
    pub fn with<T>(self, value: impl FnOnce() -> T) -> Recovered<T> {
        Recovered { value: self.is_whole.then(value), errors: self.errors }
    }
}

#[inline]
pub(crate) fn evaluate<S: Source>(
    language: &Language,
    source: &mut S,
    entry: usize,
    losses: &Losses,
    steps: &mut dyn Steps,
) -> Report {
    let can_insert = |terminal| language.repairs.insertion(terminal) != Insertion::Impossible;
    let mut failures = Vec::new();
    // Where the last token with some text ends.
    let mut real_end = 0;
    let take = &mut |step| {
        if let Step::Guard { production, .. } = step {
            return if losses.has_parts(language, production) {
                steps(step)
            } else {
                Err(IsFalse.into())
            };
        }
        let mut given = step;
        if let Step::Shift(token) = &mut given {
            let is_made_up = token.variant == MADE_UP && token.span.is_empty();
            // A phrase that ends in a made-up token ends where the last real one does.
            if is_made_up {
                token.span.end = real_end;
            }
            real_end = token.span.end;
        }
        let mut has_stand_in = false;
        if losses.begin(language, step)
            && let Err(error) = steps(given)
        {
            losses.fail(error);
            if let Step::Shift(token) = given {
                let stand_in = Step::Shift(Token { variant: MADE_UP, ..token });
                has_stand_in = can_insert(token.terminal) && steps(stand_in).is_ok();
            }
        }
        losses.end(language, step, has_stand_in, &mut |offset, error| {
            failures.extend((failures.len() <= MAX_ERRORS).then_some((offset, error)));
        });
        Ok(())
    };
    let (plan, is_whole) = if source.record().asks_guards {
        along::parse(language, source, entry, losses, &can_insert, take)
    } else {
        let mut plan = Plan::new(language, source, entry, &can_insert);
        let is_whole = plan.follow(language, source, entry, take);
        (plan, is_whole)
    };
    let is_whole = is_whole && losses.is_none_lost();
    Report { is_whole, errors: plan.with_failures(failures, source.text()) }
}
