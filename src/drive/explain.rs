//! Turns a driver's halt into an exact error, by reading the input again.
//!
//! The drivers take short cuts: they reduce by default, and keep no spans. So what they know when
//! they halt depends on the algorithm. What is found here does not.

use super::careful::Careful;
use super::drivers::{AnyDriver, Drive, Lr};
use super::patched::{Patch, Patched};
use super::prefix::Prefix;
use super::readings::Stride;
use super::spans::Spans;
use super::step::{Halt, Reason, Step, Steps};
use super::tokens::Tokens;
use crate::error::{BoxedError, Cause};
use crate::language::Language;
use crate::lex::{Allows, MAX_IMPLIED, Source};
use crate::token::{END, Token};
use crate::{ParseError, Span, TokenKind};
use alloc::vec::Vec;
use grammar_tables::{ProductionId, TerminalId};

#[cold]
#[inline(never)]
pub(crate) fn explain(
    language: &Language,
    source: &mut dyn Source,
    entry: usize,
    Halt { token, reason }: Halt,
) -> ParseError {
    if let Some((span, limit)) = source.record().exhausted {
        return ParseError::new(span, Cause::TooMuchWork(limit)).located(source.text());
    }
    // An action that ran only because a later token had not been checked does not count. And a
    // choice that looked at a wrong token may have halted before it.
    let mut beyond = match reason {
        Reason::Syntax | Reason::Guard(_) => usize::MAX,
        Reason::Reduce(..) => language.parser.lookahead(),
        Reason::Shift(_) | Reason::TooDeep => 0,
    };
    let refused = match reason {
        Reason::Guard(production) => first_token(language, source, entry, production),
        _ => None,
    };
    if beyond > 0 {
        let goes_on = &mut |read: Token| {
            beyond -= usize::from(read.span.start >= token.span.start);
            beyond > 0
        };
        let prefix = &mut Prefix::new(&language.parser, entry);
        prefix.honour_verdicts(source);
        if let Err(error) = check(language, source, prefix, goes_on, Goal::End { refused }) {
            return error;
        }
    }
    let (span, cause) = match reason {
        Reason::Syntax | Reason::Guard(_) => unexpected(language, source, token),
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
    let gap = check(language, source, prefix, &mut |_| true, Goal::LastToken)?;
    Ok(expected(language, &mut |terminal| fits(language, source, prefix, gap, terminal)))
}

/// How far a text must fit.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// Up to its end, which need not.
    LastToken,
    /// With its end. The token that starts at `refused` counts as wrong.
    End { refused: Option<usize> },
}

/// Where the first token of `production` starts, whose guard has ended the parse.
fn first_token(
    language: &Language,
    source: &mut dyn Source,
    entry: usize,
    production: ProductionId,
) -> Option<usize> {
    let mut spans = Spans::default();
    let steps = &mut |step| Ok(_ = spans.follow(&language.parser, step));
    let halt = replay(language, source, entry, &[], steps).err()?;
    let parts = spans.0.get(spans.0.len().checked_sub(language.parser.length(production))?..)?;
    Some(parts.iter().copied().reduce(Span::to).map_or(halt.token.span.start, |span| span.start))
}

/// Puts the tokens of `source` on `prefix`, until `goes_on` says to stop after one. Returns the
/// span of the skipped text before the last token that it read.
fn check(
    language: &Language,
    source: &mut dyn Source,
    prefix: &mut Prefix,
    goes_on: &mut dyn FnMut(Token) -> bool,
    goal: Goal,
) -> Result<Span, ParseError> {
    let mut cursor = source.start();
    let mut could_fit = false;
    loop {
        let Stride { token, cursor: after, forks } =
            prefix.own_stride(language, source, cursor, &mut could_fit);
        let gap = Span::new(cursor.at, token.span.start);
        let is_refused = goal == Goal::End { refused: Some(token.span.start) };
        if let Some(limit) = prefix.passed_limit(after) {
            return Err(
                ParseError::new(token.span, Cause::TooMuchWork(limit)).located(source.text())
            );
        } else if goal == Goal::LastToken && source.is_at_end(token) {
            return Ok(gap);
        } else if forks.is_empty() || is_refused {
            let error = error_at(language, source, prefix, gap, token, could_fit, is_refused);
            return Err(error.located(source.text()));
        }
        prefix.commit(forks);
        cursor = after;
        if token.terminal == END || !goes_on(token) {
            return Ok(gap);
        }
    }
}

/// The error at `token`, which comes after `prefix` and the skipped text in `gap`. If it
/// `is_refused` by a guard, it is not expected though it fits. The error has no line yet.
pub(crate) fn error_at(
    language: &Language,
    source: &dyn Source,
    prefix: &mut Prefix,
    gap: Span,
    token: Token,
    could_fit: bool,
    is_refused: bool,
) -> ParseError {
    let found = language.lines.terminal_of(token.terminal);
    let expected = expected(language, &mut |terminal| {
        !(is_refused && terminal == found) && fits(language, source, prefix, gap, terminal)
    });
    let error = syntax_error(language, source, token, could_fit, expected);
    let has_line_break = source.has_line_break(gap);
    let is_about_lines = language.lines.asks_parser() && !is_refused && !source.is_at_end(token);
    match is_about_lines && fits_if(language, prefix, found, !has_line_break) {
        true if has_line_break => error.with_remark("which must be on the line before"),
        true => error.with_remark("which could start a new line"),
        false => error,
    }
}

/// Whether `terminal` may come after `prefix` and the skipped text in `gap`.
fn fits(
    language: &Language,
    source: &dyn Source,
    prefix: &mut Prefix,
    gap: Span,
    terminal: TerminalId,
) -> bool {
    if !language.lines.asks_parser() {
        return prefix.allows(terminal);
    }
    // At the end of a text, a line break can still come.
    let may_break = terminal != END && source.text().is_some_and(|text| gap.end == text.len());
    fits_if(language, prefix, terminal, source.has_line_break(gap))
        || may_break && fits_if(language, prefix, terminal, true)
}

/// Under `#[prefer]`, each implied token of a run may double the stacks. It is followed up to so many.
const MAX_IMPLIED_STACKS: usize = 256;

/// Whether `terminal` may come after `prefix`, if need be with implied tokens before it.
fn fits_if(
    language: &Language,
    prefix: &mut Prefix,
    terminal: TerminalId,
    has_line_break: bool,
) -> bool {
    let lines = &language.lines;
    let column = lines.late_column(terminal).filter(|_| has_line_break).unwrap_or(terminal);
    let mut forks = prefix.forks.clone();
    for _ in 0..=MAX_IMPLIED {
        if !prefix.advance(&forks, column).is_empty() {
            return true;
        }
        let implied = lines.implied_before(terminal, has_line_break);
        let mut taken = implied.map(|implied| prefix.advance(&forks, implied));
        let Some(after) = taken.find(|after| !after.is_empty()) else { break };
        if after.len() > forks.len().max(MAX_IMPLIED_STACKS) {
            break;
        }
        forks = after;
    }
    false
}

/// The terminals that are allowed, by name, with the end of input last. Nobody can write an implied
/// one, so those are listed only if there is no other.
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
    let is_written = |kind: &TokenKind| !language.lines.is_implied(kind.terminal);
    if kinds.iter().any(is_written) {
        kinds.retain(is_written);
    }
    kinds
}

/// The error at `token`, which is not allowed. It has no line yet.
pub(crate) fn syntax_error(
    language: &Language,
    source: &dyn Source,
    token: Token,
    could_fit: bool,
    expected: Vec<TokenKind>,
) -> ParseError {
    let (span, cause) = unexpected(language, source, token);
    ParseError::new(span, cause).after_tokens(source.end_of_tokens()).expecting(expected, could_fit)
}

fn unexpected(language: &Language, source: &dyn Source, token: Token) -> (Span, Cause) {
    if token.terminal == language.invalid() {
        return source.complaint(token);
    }
    let terminal = if source.is_at_end(token) { END } else { token.terminal };
    (token.span, Cause::Unexpected(language.kind(terminal)))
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
    let _halt = replay(language, source, entry, &[], &mut |step| {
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
    source: &mut dyn Source,
    entry: usize,
    patches: &[Patch],
    steps: &mut dyn Steps,
) -> Result<(), Halt> {
    let Language { parser, max_depth, .. } = language;
    if language.has_choices() {
        return Lr.drive(
            parser,
            Careful::new(language, source, patches, None),
            entry,
            *max_depth,
            steps,
        );
    }
    AnyDriver.drive(
        parser,
        Patched::new(language, source, entry, patches),
        entry,
        *max_depth,
        steps,
    )
}

/// The tokens of `source` before its end, or up to the first that is invalid.
pub(crate) fn all_tokens(language: &Language, source: &mut dyn Source) -> Vec<Token> {
    let mut all = Vec::new();
    // Only the parser knows which reading of a soft word wins.
    let is_parsed = language.has_choices()
        && replay(language, source, 0, &[], &mut |step| {
            all.extend(if let Step::Shift(token) = step { Some(token) } else { None });
            Ok(())
        })
        .is_ok();
    if !is_parsed {
        all.clear();
        let mut tokens = Patched::new(language, source, 0, &[]);
        while all.last().is_none_or(|last| last.terminal != language.invalid()) {
            match tokens.next() {
                Token { terminal: END, .. } => break,
                token => all.push(Token { terminal: tokens.terminal_of(token.terminal), ..token }),
            }
        }
    }
    all.into_iter().map(|token| Token { span: token.span.forwards(), ..token }).collect()
}
