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
//!
//! Guards need the actions before them to have run. So in a grammar that has some, `along` mends
//! each error when the parser meets it.

mod along;
mod evaluate;
mod losses;
mod mender;

pub use evaluate::Report;
pub(crate) use evaluate::evaluate;
pub use losses::Losses;

use crate::ParseError;
use crate::drive::explain::replay;
use crate::drive::patched::Patch;
use crate::drive::{Halt, Reason, Steps};
use crate::error::Cause;
use crate::language::Language;
use crate::lex::Source;
use alloc::vec::Vec;
use grammar_tables::TerminalId;

/// Recovery stops at the error after this many.
const MAX_ERRORS: usize = 100;

/// The errors of an input, and how to get past them.
#[derive(Default)]
pub(crate) struct Plan {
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
        can_insert: &dyn Fn(TerminalId) -> bool,
    ) -> Self {
        match replay(language, source, entry, &[], &mut |_| Ok(())) {
            Err(Halt { reason: Reason::Syntax, .. }) if source.record().exhausted.is_none() => {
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
        let result = replay(language, source, entry, &self.patches, steps);
        self.conclude(language, source, result)
    }

    /// Notes why the parse stopped, if that has no error yet, and says whether it got to its end.
    fn conclude(
        &mut self,
        language: &Language,
        source: &mut dyn Source,
        result: Result<(), Halt>,
    ) -> bool {
        let Err(Halt { token, reason }) = result else { return true };
        let (span, cause) = match (reason, source.record().exhausted) {
            (_, Some((span, limit))) => (span, Cause::TooMuchWork(limit)),
            (Reason::Syntax | Reason::Guard(_), _) => return false,
            (Reason::TooDeep, _) => (token.span, Cause::TooDeep(language.max_depth)),
            (Reason::Shift(error) | Reason::Reduce(_, error), _) => {
                (token.span, Cause::Action(error))
            }
        };
        self.errors.push(ParseError::new(span, cause));
        false
    }

    /// The errors in the order of the input, with their lines.
    #[inline]
    pub fn into_errors(self, text: Option<&[u8]>) -> Vec<ParseError> {
        self.with_failures(Vec::new(), text)
    }

    /// The same, with those of actions among them. Each comes with the offset that orders it.
    fn with_failures(
        self,
        failures: Vec<(usize, ParseError)>,
        text: Option<&[u8]>,
    ) -> Vec<ParseError> {
        let syntax_errors = self.errors.into_iter().map(|error| (error.span().start, error));
        let mut ordered = Vec::<(usize, ParseError)>::new();
        for (offset, error) in syntax_errors.chain(failures) {
            ordered.insert(ordered.partition_point(|other| other.0 <= offset), (offset, error));
        }
        let mut errors: Vec<_> = ordered.into_iter().map(|(_, error)| error).collect();
        if let Some(extra) = errors.get_mut(MAX_ERRORS) {
            *extra = ParseError::new(extra.span(), Cause::TooMany(MAX_ERRORS));
            errors.truncate(MAX_ERRORS + 1);
        }
        crate::error::locate(&mut errors, text);
        errors
    }
}
