//! Runs the actions on the input as recovery mends it.

use super::{Losses, MAX_ERRORS, Plan};
use crate::runtime::{Language, MADE_UP, Report, Source, Step, Steps, Token};
use alloc::vec::Vec;

#[inline]
pub(in crate::runtime) fn evaluate<S: Source>(
    language: &Language,
    source: &mut S,
    entry: usize,
    losses: &Losses,
    steps: &mut dyn Steps,
) -> Report {
    let can_insert = |terminal: usize| language.insertable[terminal] != 0;
    let mut plan = Plan::new(language, source, entry, &can_insert);
    let mut failures = Vec::new();
    // Where the last token with some text ends.
    let mut real_end = 0;
    let is_whole = plan.follow(language, source, entry, &mut |step| {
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
    });
    let is_whole = is_whole && losses.is_none_lost();
    Report { is_whole, errors: plan.with_failures(failures, source.text()) }
}
