//! Says what a repair does.

use super::mender::Mender;
use crate::error::abbreviate;
use crate::runtime::source::Cursor;
use crate::runtime::{Patch, Source};
use crate::{ParseError, Repair};
use alloc::{format, string::String, vec::Vec};

/// A message lists at most this many edits.
const SHOWN: usize = 6;

impl<S: Source> Mender<'_, S> {
    /// Puts `patches` in the error that was found at `error_at`.
    pub fn describe(&mut self, error: &mut ParseError, error_at: Cursor, patches: &[Patch]) {
        let mut words = Vec::new();
        for (at, patch) in patches.iter().enumerate().take(SHOWN) {
            let starts_elsewhere =
                patch.from.at != at.checked_sub(1).map_or(error_at, |it| patches[it].to).at;
            words.push(match patch.terminal.map(|it| self.name(it)) {
                Some(name) if starts_elsewhere => {
                    format!("insert {name} before {}", self.quote(patch.from, None))
                }
                Some(name) => format!("insert {name}"),
                None if patch.from.at < error_at.at => {
                    format!("delete the earlier {}", self.quote(patch.from, Some(patch)))
                }
                None => format!("delete {}", self.quote(patch.from, Some(patch))),
            });
        }
        words
            .extend((patches.len() > SHOWN).then(|| format!("and {} more", patches.len() - SHOWN)));
        let repair = |patch: &Patch| match patch.terminal {
            Some(terminal) => {
                Repair::Insert { at: patch.span.start, kind: self.language.kind(terminal) }
            }
            None => Repair::Delete { span: patch.span },
        };
        error.repaired_by(patches.iter().map(repair).collect(), words.join(", "));
    }

    /// A literal in backticks, or a token's name.
    fn name(&self, terminal: usize) -> String {
        let name = self.language.names.get(terminal).unwrap_or(&"the invalid token");
        let literal = name.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        literal.map_or_else(|| (*name).into(), |it| format!("`{}`", it.replace("\\\"", "\"")))
    }

    /// The token at `cursor`, or all that `dropped` covers.
    fn quote(&mut self, mut cursor: Cursor, dropped: Option<&Patch>) -> String {
        let token = self.source.read(&mut cursor, &mut |_| true);
        match self.source.text() {
            Some(text) if !token.span.is_empty() => {
                format!("`{}`", abbreviate(&text[dropped.map_or(token.span, |it| it.span)]))
            }
            _ if dropped.is_some_and(|it| it.to.at > cursor.at) => {
                self.name(token.terminal) + " and more"
            }
            _ => self.name(token.terminal),
        }
    }
}
