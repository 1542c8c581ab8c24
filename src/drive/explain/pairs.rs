//! Says that a pair lacks its closer.

use super::terms::shown;
use crate::ParseError;
use crate::drive::nesting::Nesting;
use crate::language::Language;
use crate::lex::{Cursor, Source};
use crate::token::Token;
use alloc::format;
use grammar_tables::Habit;

impl Nesting {
    /// Makes `error` say that `opener` lacks its closer. `found` is the token at fault.
    pub fn blame(
        &self,
        language: &Language,
        text: Option<&[u8]>,
        error: &mut ParseError,
        opener: Token,
        found: Token,
    ) {
        let is_stray = language.repairs.habit(found.terminal) == Habit::Closer
            && self.closed_by(language, found.terminal).is_none();
        let words = match is_stray {
            true => format!(
                "this {} is closed by {}",
                shown(language, text, opener),
                shown(language, text, found)
            ),
            false => format!("this {} is never closed", shown(language, text, opener)),
        };
        let span = opener.span.forwards();
        error.0.opened_at = Some(span);
        error.lead_with(span, words, true);
    }

    /// The same for whichever pair lacks its closer, unless `error` has a likelier cause.
    pub fn blame_any(
        &self,
        language: &Language,
        source: &mut dyn Source,
        error: &mut ParseError,
        wrong: (Token, Cursor),
    ) {
        if error.is_bare()
            && let Some(open) = self.unclosed(language, source, wrong, &mut 0)
        {
            self.blame(language, source.text(), error, open.culprit(), wrong.0);
        }
    }
}
