//! What is known of each symbol on the parser's stack.

use crate::Span;
use crate::drive::Step;
use crate::language::Language;
use crate::token::{Token, VOID};
use alloc::vec::Vec;
use grammar_tables::{Habit, Insertion, TerminalId};

/// How much of a symbol's value is the input's own. A phrase is worth what its worst part is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Worth {
    Written,
    /// Recovery has put a token into its statement.
    Mended,
    /// It holds a value that `#[insert]` gave.
    Invented,
    /// It has no value, and nothing of it is on the stacks of values.
    Lost,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// A terminal's number, or a rule's plus the number of terminals.
    pub symbol: usize,
    /// What its tokens with text cover.
    pub span: Span,
    /// Where its first token starts, even if that has no text.
    pub start: usize,
    /// How many steps it took from the start of input to make it.
    pub steps: usize,
    pub worth: Worth,
}

impl Entry {
    /// Its span as generated code keeps it, which may run backwards. `real_end` is the ledger's.
    pub fn extent(&self, real_end: usize) -> Span {
        Span::new(
            self.start,
            if self.span.is_empty() { real_end.min(self.start) } else { self.span.end },
        )
    }
}

/// It is never told of a reduction that only renames a symbol.
#[derive(Clone, Default)]
pub(super) struct Ledger {
    pub entries: Vec<Entry>,
    /// Where the last token that the input has ends.
    pub real_end: usize,
}

impl Ledger {
    pub fn steps(&self) -> usize {
        self.entries.last().map_or(0, |last| last.steps)
    }

    pub fn has_loss(&self) -> bool {
        self.entries.iter().any(|entry| entry.worth == Worth::Lost)
    }

    /// The symbols that `step` takes.
    #[inline]
    pub fn parts(&self, language: &Language, step: Step) -> &[Entry] {
        let count = match step {
            Step::Reduce { production, .. } | Step::Guard { production, .. } => {
                language.parser.length(production)
            }
            _ => 0,
        };
        &self.entries[self.entries.len() - count..]
    }

    /// The symbol that `step` makes, if all goes well.
    #[inline]
    pub fn entry(&self, language: &Language, step: Step) -> Entry {
        let steps = self.steps() + 1;
        match step {
            Step::Shift(token) => Entry {
                symbol: token.terminal.0,
                span: token.span,
                start: token.span.start,
                steps,
                worth: worth(language, token),
            },
            Step::Reduce { production, next } => {
                let parts = self.parts(language, step);
                Entry {
                    symbol: language.names.len() + language.parser.rule(production),
                    span: parts
                        .iter()
                        .map(|part| part.span)
                        .reduce(Span::to)
                        .unwrap_or(Span::new(next, next)),
                    start: parts.first().map_or(next, |first| first.start),
                    steps,
                    worth: parts.iter().map(|part| part.worth).fold(Worth::Written, Worth::max),
                }
            }
            _ => unreachable!("only a shift or a reduction makes a symbol"),
        }
    }

    /// Puts `entry` in place of the symbols that `step` takes.
    #[inline]
    pub fn put(&mut self, language: &Language, step: Step, mut entry: Entry) {
        let parts = self.parts(language, step);
        let is_terminator =
            |last: &Entry| language.repairs.habit(TerminalId(last.symbol)) == Habit::Terminator;
        if entry.worth == Worth::Mended && parts.last().is_some_and(is_terminator) {
            entry.worth = Worth::Written;
        }
        self.entries.truncate(self.entries.len() - parts.len());
        self.entries.push(entry);
        if let Step::Shift(token) = step
            && !(token.is_made_up() && token.span.is_empty())
        {
            self.real_end = token.span.end;
        }
    }
}

#[inline]
fn worth(language: &Language, token: Token) -> Worth {
    let repairs = &language.repairs;
    match token.variant {
        _ if !token.is_made_up() => Worth::Written,
        VOID => Worth::Lost,
        _ if repairs.insertion(token.terminal) == Insertion::Given => Worth::Invented,
        // To end a statement changes nothing in it, and the grammar's author asked for `error`.
        _ if repairs.habit(token.terminal) == Habit::Terminator => Worth::Written,
        _ if repairs.error_terminal() == Some(token.terminal) => Worth::Written,
        _ => Worth::Mended,
    }
}
