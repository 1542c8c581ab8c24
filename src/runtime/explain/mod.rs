//! Turns a driver's halt into an exact error, by reading the input again.
//!
//! The drivers take short cuts: they reduce by default, and keep no spans. So what they know when
//! they halt depends on the algorithm. What is found here does not.

mod prefix;

pub(super) use prefix::Fork;

use super::lexer::Memo;
use super::{
    AnyDriver, ByTable, Drive, END, Halt, Language, Reason, Scanner, Step, Token, token_kind,
};
use crate::error::{Cause, abbreviate};
use crate::{ParseError, Span};
use alloc::vec::Vec;
use prefix::Prefix;

#[cold]
#[inline(never)]
pub(super) fn explain(language: &Language, text: &str, entry: usize, halt: Halt) -> ParseError {
    let Halt { token, reason } = halt;
    // An action that ran only because a later token had not been checked does not count. And a
    // choice that looked at a wrong token may have halted before it.
    let beyond = match reason {
        Reason::Syntax => Some(usize::MAX),
        Reason::Reduce(..) => Some(language.parser.lookahead() - 1),
        Reason::Shift(_) | Reason::TooDeep => None,
    };
    if let Some(error) = beyond.and_then(|it| syntax_error(language, text, entry, token, it)) {
        return error;
    }
    let (span, cause) = match reason {
        Reason::Syntax => (token.span, unexpected(language, text, token)),
        Reason::TooDeep => (token.span, Cause::TooDeep(language.max_depth)),
        Reason::Shift(error) => {
            (token.span, Cause::TokenValue(token_kind(language.names, token.terminal), error))
        }
        Reason::Reduce(number, error) => {
            (span_of_reduction(language, text, entry, number), Cause::Action(error))
        }
    };
    ParseError::new(text, span, cause)
}

fn unexpected(language: &Language, text: &str, token: Token) -> Cause {
    match token.terminal < language.names.len() {
        true => Cause::Unexpected(token_kind(language.names, token.terminal)),
        false => Cause::Invalid(abbreviate(&text[token.span])),
    }
}

/// The error at the first token that cannot come where it does, if that is at most `beyond` tokens
/// after `last`.
fn syntax_error(
    language: &Language,
    text: &str,
    entry: usize,
    last: Token,
    mut beyond: usize,
) -> Option<ParseError> {
    let lexer = &language.lexer;
    let mut prefix = Prefix::new(&language.parser, entry);
    let (mut memo, mut at) = (Memo::default(), lexer.start_of(text));
    let mut incomplete = false;
    loop {
        let mut unfinished = Vec::new();
        let token = lexer.token_observed(text, at, &mut memo, |scan| {
            unfinished.extend((scan.reach == text.len()).then_some(scan.state));
        });
        // More text could turn what the lexer saw here into something that fits.
        let mut completions = unfinished.into_iter().flat_map(|state| lexer.completions(state));
        incomplete = incomplete || completions.any(|it| it.is_none_or(|it| prefix.allows(it)));

        if !prefix.push(token.terminal) {
            let kinds =
                (0..language.names.len()).map(|terminal| token_kind(language.names, terminal));
            let expected: Vec<_> =
                kinds.filter(|it| !it.name.is_empty() && prefix.allows(it.terminal)).collect();
            let incomplete = (incomplete || token.terminal == END) && !expected.is_empty();
            let error = ParseError::new(text, token.span, unexpected(language, text, token));
            return Some(error.expecting(expected, incomplete));
        } else if token.terminal == END {
            return None;
        } else if token.span.start >= last.span.start {
            beyond = beyond.checked_sub(1)?;
        }
        at = token.span.end;
    }
}

/// The span of the reduction that has `number` others before it.
fn span_of_reduction(language: &Language, text: &str, entry: usize, mut number: usize) -> Span {
    let table = &language.parser;
    let (mut spans, mut memo) = (Vec::new(), Memo::default());
    let tokens = Scanner::new(&language.lexer, text, &mut memo, ByTable);
    let _halt = AnyDriver.drive(table, tokens, entry, language.max_depth, |step| {
        match step {
            Step::Shift(token) => spans.push(token.span),
            Step::Reduce { production, next } => {
                let parts = spans.drain(spans.len() - table.lengths().get(production)..);
                let whole = parts.reduce(Span::to).unwrap_or(Span::new(next, next));
                spans.push(whole);
                number = number.checked_sub(1).ok_or("found")?;
            }
        }
        Ok(())
    });
    spans.pop().unwrap_or_default()
}
