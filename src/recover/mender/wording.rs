//! Says what a repair does.

use super::Mender;
use crate::drive::patched::Patch;
use crate::error::abbreviate;
use crate::lex::Cursor;
use crate::{ParseError, Repair};
use alloc::{format, string::String, vec::Vec};
use grammar_tables::TerminalId;

/// A message lists at most this many edits.
const SHOWN: usize = 6;

impl Mender<'_> {
    /// Puts `patches` in the error that was found at `error_at`.
    pub fn describe(&mut self, error: &mut ParseError, error_at: Cursor, patches: &[Patch]) {
        let mut words = Vec::new();
        let mut rest = patches;
        let mut last = error_at;
        while let [patch, later @ ..] = rest
            && words.len() < SHOWN
        {
            let earlier = if patch.from.place() < error_at.place() { "the earlier " } else { "" };
            let replaced = later.first().filter(|next| {
                patch.terminal.is_some() && next.terminal.is_none() && next.from == patch.to
            });
            words.push(match (patch.terminal.map(|terminal| self.name(terminal)), replaced) {
                (Some(name), Some(old)) => {
                    format!("replace {earlier}{} with {name}", self.quote(old.from, Some(old)))
                }
                (Some(name), None) if patch.from.place() == last.place() => {
                    format!("insert {name}")
                }
                (Some(name), None) => {
                    format!("insert {name} before {earlier}{}", self.quote(patch.from, None))
                }
                (None, _) => format!("delete {earlier}{}", self.quote(patch.from, Some(patch))),
            });
            (rest, last) =
                (&later[usize::from(replaced.is_some())..], replaced.unwrap_or(patch).to);
        }
        words.extend((!rest.is_empty()).then(|| format!("and {} more", rest.len())));
        let repair = |patch: &Patch| match patch.terminal {
            Some(terminal) => {
                Repair::Insert { at: patch.span.start, kind: self.language.kind(terminal) }
            }
            None => Repair::Delete { span: patch.span },
        };
        error.repaired_by(patches.iter().map(repair).collect(), words.join(", "));
    }

    /// A literal in backticks, or a token's name.
    fn name(&self, terminal: TerminalId) -> String {
        let terminal = self.language.lines.terminal_of(terminal);
        let name = self.language.names.get(terminal.0).unwrap_or(&"the invalid token");
        let literal = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        literal.map_or_else(|| (*name).into(), |text| format!("`{}`", text.replace("\\\"", "\"")))
    }

    /// The token at `cursor`, or all that `dropped` covers.
    fn quote(&mut self, mut cursor: Cursor, dropped: Option<&Patch>) -> String {
        let token = self.source.read(&mut cursor, &mut |_| true);
        match self.source.text() {
            Some(text) if !token.span.is_empty() => {
                format!("`{}`", abbreviate(&text[dropped.map_or(token.span, |patch| patch.span)]))
            }
            _ if dropped.is_some_and(|patch| patch.to.place() > cursor.place()) => {
                self.name(token.terminal) + " and more"
            }
            _ => self.name(token.terminal),
        }
    }
}
