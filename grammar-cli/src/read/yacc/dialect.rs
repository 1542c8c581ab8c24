//! How Bison judges a grammar, and how yacc spells the edits that messages suggest.

use grammar_codegen::Algorithm;
use grammar_codegen::ast::{Dialect, Pattern, Term, TermKind};
use grammar_core::lr::ConflictCounts;

pub struct Bison;

impl Dialect for Bison {
    fn is_compiled(&self) -> bool {
        false
    }

    fn keeps_faulty_rules(&self) -> bool {
        true
    }

    fn terminal(&self, terminal: &Term) -> String {
        match &terminal.kind {
            TermKind::Pattern(Pattern::Literal(text)) if text.len() == 1 => {
                format!("'{}'", text.escape_default())
            }
            _ => terminal.to_string(),
        }
    }

    fn level(&self, associativity: &str, members: &str) -> String {
        format!("%{associativity} {members}")
    }

    fn precedence_mark(&self, name: &str) -> String {
        format!("%prec {name}")
    }

    fn accepting(&self, conflicts: ConflictCounts, algorithm: Algorithm) -> String {
        let ConflictCounts { shift_reduce, reduce_reduce } = conflicts;
        let advice = format!("to accept them, write `%expect {shift_reduce}");
        match (reduce_reduce, algorithm) {
            (0, _) => format!("{advice}`"),
            (_, Algorithm::Glr) => format!("{advice} %expect-rr {reduce_reduce}`"),
            _ => "`%expect` allows no reduce/reduce conflict without `%glr-parser`".into(),
        }
    }

    fn in_notation(&self, edit: String) -> String {
        format!("{edit}, after `grammar import`")
    }
}
