//! The words of an error.

use super::{Cause, Details};
use alloc::string::String;
use core::fmt::{self, Write};

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_own_words = matches!(self.cause, Cause::Malformed(_) | Cause::Unclosed(_));
        let expected = if has_own_words { &[] } else { &self.expected[..] };
        let count = expected.len();
        for (at, kind) in expected.iter().enumerate() {
            let before = match at {
                0 => "expected ",
                _ if at + 1 == count => " or ",
                _ => ", ",
            };
            write!(f, "{before}{kind}")?;
        }
        let found = if count == 0 { "unexpected" } else { ", found" };
        match &self.cause {
            Cause::Unexpected(kind) => write!(f, "{found} {kind}"),
            Cause::Invalid(text) if self.incomplete => {
                write!(f, "{found} unfinished token `{text}`")
            }
            Cause::Invalid(text) => write!(f, "{found} invalid token `{text}`"),
            Cause::Refused(what) if count == 0 => write!(f, "found {what}"),
            Cause::Refused(what) => write!(f, "{found} {what}"),
            Cause::Malformed(words) => f.write_str(words),
            Cause::Unclosed(opener) => write!(f, "this `{opener}` is never closed"),
            Cause::TokenValue(kind, error) => write!(f, "invalid {kind}: {error}"),
            Cause::Action(error) => write!(f, "{error}"),
            Cause::TooDeep(limit) => {
                write!(f, "the input is nested too deeply: the parser's depth limit is {limit}")
            }
            Cause::TooMany(limit) => write!(f, "too many errors: the limit is {limit}"),
            Cause::Stopped(_) => f.write_str("the parser has stopped at an earlier error here"),
            Cause::Ambiguous([first, second]) if first == second => write!(
                f,
                "the input is ambiguous: the alternatives, operators or groups match `{first}` in two ways"
            ),
            Cause::Ambiguous([first, second]) => {
                write!(f, "the input is ambiguous: it reads as `{first}` and as `{second}`")
            }
            Cause::TooMuchWork(limit) => write!(
                f,
                "the input has too many readings to follow: the limit for it is {limit} steps"
            ),
        }?;
        self.remark.iter().try_for_each(|clause| write!(f, ", {clause}"))?;
        if self.advice.is_empty() { Ok(()) } else { write!(f, " (repair: {})", self.advice) }
    }
}

/// The start of `text`, with invisible characters and stray bytes escaped.
pub(crate) fn abbreviate(text: &[u8]) -> String {
    const LONGEST: usize = 24;
    let mut shown = String::new();
    for (count, unit) in super::excerpt::units(&text[..text.len().min(4 * LONGEST + 4)]).enumerate()
    {
        match unit {
            _ if count == LONGEST => return shown + "…",
            Ok(character @ ('"' | '\'' | '\\')) => shown.push(character),
            Ok(character) => shown.extend(character.escape_debug()),
            Err(byte) => _ = write!(shown, "\\x{byte:02X}"),
        }
    }
    shown
}
