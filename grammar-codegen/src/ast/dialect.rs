//! What depends on the language that a grammar was written in.

use super::Term;
use crate::Algorithm;
use crate::diagnostic::describe_counts;
use grammar_core::lr::ConflictCounts;

/// How a language for grammars judges them, and spells the edits that messages suggest. The
/// defaults are those of the macro's notation.
pub trait Dialect {
    /// Whether the grammar becomes Rust as it stands, so that its names must suit that.
    fn is_compiled(&self) -> bool {
        true
    }

    /// Whether the tables are built and their conflicts counted, even if some rules derive nothing
    /// or derive themselves.
    fn keeps_faulty_rules(&self) -> bool {
        false
    }

    /// A terminal.
    fn terminal(&self, terminal: &Term) -> String {
        terminal.to_string()
    }

    /// A precedence line.
    fn level(&self, associativity: &str, members: &str) -> String {
        format!("{associativity} {members};")
    }

    /// What gives an alternative the precedence of `name`.
    fn precedence_mark(&self, name: &str) -> String {
        format!("#[prec({name})]")
    }

    /// Advice on how to accept `conflicts`.
    fn accepting(&self, conflicts: ConflictCounts, _: Algorithm) -> String {
        format!("to accept them, write `expect {};`", describe_counts(conflicts))
    }

    /// An edit that only the macro's notation can spell.
    fn in_notation(&self, edit: String) -> String {
        edit
    }
}

/// The macro's notation.
pub struct Notation;

impl Dialect for Notation {}
