//! Recovery for a grammar with guards, which goes along with the parse and its actions.

use super::Plan;
use super::losses::Losses;
use super::mender::Resumable;
use crate::ParseError;
use crate::drive::careful::{Careful, Mend};
use crate::drive::explain::explain;
use crate::drive::patched::Patch;
use crate::drive::{Drive, Halt, Lr, Reason, Steps};
use crate::error::Cause;
use crate::language::Language;
use crate::lex::{Cursor, Source};
use crate::token::{END, Token};
use alloc::vec::Vec;
use grammar_tables::{ProductionId, TerminalId};

struct Along<'a> {
    language: &'a Language<'a>,
    losses: &'a Losses,
    can_insert: &'a dyn Fn(TerminalId) -> bool,
    mender: Resumable,
    /// How the parse would have ended with no recovery, and how many guards had been asked by then.
    first_halt: Option<(Halt, usize)>,
}

/// Parses `source`. Returns its errors, and whether it got to the end.
pub(super) fn parse(
    language: &Language,
    source: &mut dyn Source,
    entry: usize,
    losses: &Losses,
    can_insert: &dyn Fn(TerminalId) -> bool,
    steps: &mut dyn Steps,
) -> (Plan, bool) {
    let mut along =
        Along { language, losses, can_insert, mender: Resumable::default(), first_halt: None };
    let tokens = Careful::new(language, source, &[], Some(&mut along));
    let result = Lr.drive(&language.parser, tokens, entry, language.max_depth, steps);
    let mut plan = along.mender.finish(source);
    let is_whole = plan.conclude(language, source, result);
    // The first error expects what all readings do, as that of `parse` does.
    if let Some((halt, verdicts)) = along.first_halt.filter(|_| source.record().exhausted.is_none())
    {
        source.record().verdicts.truncate(verdicts);
        let exact = explain(language, source, entry, halt);
        let same = plan.errors.iter_mut().find(|error| error.span() == exact.span());
        same.into_iter().for_each(|error| error.expect_as(&exact));
    }
    (plan, is_whole)
}

impl Along<'_> {
    fn note_halt(&mut self, source: &mut dyn Source, token: Token, reason: Reason) {
        self.first_halt.get_or_insert((Halt { token, reason }, source.record().verdicts.len()));
    }
}

impl Mend for Along<'_> {
    fn mend(
        &mut self,
        source: &mut dyn Source,
        states: Vec<u32>,
        cursor: Cursor,
    ) -> Option<Vec<Patch>> {
        self.note_halt(source, Token::new(END, 0, 0, 0), Reason::Syntax);
        let is_exhausted = source.record().exhausted.is_some();
        (!is_exhausted)
            .then(|| self.mender.mend(self.language, source, self.can_insert, states, cursor))?
    }

    fn refuse(&mut self, source: &mut dyn Source, production: ProductionId, next: Token) {
        // A guard that could not see its values has not been asked.
        if let Some(first) = self.losses.refuse(self.language, production) {
            self.note_halt(source, next, Reason::Guard(production));
            let token = first.unwrap_or(next);
            let cause = Cause::Unexpected(self.language.kind(token.terminal));
            self.mender.report(ParseError::new(token.span, cause));
        }
    }
}
