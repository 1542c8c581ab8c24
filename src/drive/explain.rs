//! Turns a driver's halt into an exact error, by reading the input again.
//!
//! The drivers take short cuts: they reduce by default, and keep no spans. So what they know when
//! they halt depends on the algorithm. What is found here does not.

use super::AnyDriver;
use super::drivers::Drive;
use super::patched::Patched;
use super::prefix::Prefix;
use super::spans::Spans;
use super::step::{Halt, Reason, Step, Steps};
use crate::error::{BoxedError, Cause, abbreviate};
use crate::language::Language;
use crate::lex::{Allows, Source};
use crate::token::{END, Token};
use crate::{ParseError, Span, TokenKind};
use alloc::vec::Vec;

#[cold]
#[inline(never)]
pub(crate) fn explain(
    language: &Language,
    source: &mut dyn Source,
    entry: usize,
    Halt { token, reason }: Halt,
) -> ParseError {
    // An action that ran only because a later token had not been checked does not count. And a
    // choice that looked at a wrong token may have halted before it.
    let mut beyond = match reason {
        Reason::Syntax => usize::MAX,
        Reason::Reduce(..) => language.parser.lookahead(),
        Reason::Shift(_) | Reason::TooDeep => 0,
    };
    if beyond > 0 {
        let goes_on = &mut |read: Token| {
            beyond -= usize::from(read.span.start >= token.span.start);
            beyond > 0
        };
        if let Err(error) =
            check(language, source, &mut Prefix::new(&language.parser, entry), goes_on, true)
        {
            return error;
        }
    }
    let (span, cause) = match reason {
        Reason::Syntax => (token.span, unexpected(language, source, token)),
        Reason::TooDeep => (token.span, Cause::TooDeep(language.max_depth)),
        Reason::Shift(error) => {
            (token.span, Cause::TokenValue(language.kind(token.terminal), error))
        }
        Reason::Reduce(number, error) => {
            return failed_reduction(language, source, entry, number, error).located(source.text());
        }
    };
    ParseError::new(span, cause).located(source.text())
}

/// The tokens that may follow all of `source`.
pub(crate) fn expected_after(
    language: &Language,
    source: &mut dyn Source,
    entry: usize,
) -> Result<Vec<TokenKind>, ParseError> {
    let prefix = &mut Prefix::new(&language.parser, entry);
    check(language, source, prefix, &mut |_| true, false)?;
    Ok(expected(language, &mut |it| prefix.allows(it)))
}

/// Puts the tokens of `source` on `prefix`, until `goes_on` says to stop after one.
fn check(
    language: &Language,
    source: &mut dyn Source,
    prefix: &mut Prefix,
    goes_on: &mut dyn FnMut(Token) -> bool,
    must_end: bool,
) -> Result<(), ParseError> {
    let mut cursor = source.start();
    let mut could_fit = false;
    loop {
        let token = source.read_watching(&mut cursor, &mut |it| prefix.allows(it), &mut could_fit);
        if token.terminal == END && !must_end {
            return Ok(());
        } else if !prefix.push(token.terminal) {
            let error =
                syntax_error(language, source, token, could_fit, &mut |it| prefix.allows(it));
            return Err(error.located(source.text()));
        } else if token.terminal == END || !goes_on(token) {
            return Ok(());
        }
    }
}

/// The terminals that are allowed, by name, with the end of input last.
pub(crate) fn expected(language: &Language, allows: Allows) -> Vec<TokenKind> {
    let mut kinds = Vec::<TokenKind>::new();
    for kind in language
        .terminals()
        .filter(|&terminal| allows(terminal))
        .map(|terminal| language.kind(terminal))
    {
        let key = |kind: &TokenKind| (kind.is_end(), kind.name);
        kinds.insert(kinds.partition_point(|other| key(other) < key(&kind)), kind);
    }
    kinds
}

/// The error at `token`, which is not allowed. It has no line yet.
pub(crate) fn syntax_error(
    language: &Language,
    source: &dyn Source,
    token: Token,
    could_fit: bool,
    allows: Allows,
) -> ParseError {
    let expected = expected(language, allows);
    ParseError::new(token.span, unexpected(language, source, token))
        .after_tokens(source.end_of_tokens())
        .expecting(expected, could_fit)
}

fn unexpected(language: &Language, source: &dyn Source, token: Token) -> Cause {
    match source.text() {
        _ if token.terminal != language.invalid() => {
            Cause::Unexpected(language.kind(token.terminal))
        }
        Some(text) => Cause::Invalid(abbreviate(&text[token.span])),
        None => Cause::Refused(source.complaint(token)),
    }
}

/// The error of the reduction that has `number` others before it.
fn failed_reduction(
    language: &Language,
    source: &mut dyn Source,
    entry: usize,
    mut number: usize,
    error: BoxedError,
) -> ParseError {
    let mut spans = Spans::default();
    let mut failed = None;
    let _halt = replay(language, Patched::new(language, source, entry, &[]), entry, &mut |step| {
        if let Step::Reduce { .. } = step {
            failed = (number == 0).then_some(step);
            number = number.checked_sub(1).ok_or("found")?;
        }
        spans.follow(&language.parser, step);
        Ok(())
    });
    match failed {
        Some(step) => spans.blame(language, step, error),
        // Only a `#[scan]` function that changes its answer can make the second reading differ.
        None => ParseError::new(Span::default(), Cause::Action(error)),
    }
}

/// Runs the grammar's own driver, compiled just once for all that need not be fast.
pub(crate) fn replay(
    language: &Language,
    tokens: Patched<dyn Source + '_>,
    entry: usize,
    steps: &mut dyn Steps,
) -> Result<(), Halt> {
    AnyDriver.drive(&language.parser, tokens, entry, language.max_depth, steps)
}
