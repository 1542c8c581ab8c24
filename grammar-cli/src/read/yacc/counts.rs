//! `%expect` and `%expect-rr`, for the whole file and for single alternatives, as Bison judges them.

use grammar_codegen::Analysis;
use grammar_codegen::ast::Setting;
use grammar_codegen::diagnostic::describe_counts;
use grammar_codegen::diagnostic::{Diagnostic, Diagnostics};
use grammar_codegen::source_map::Loc;
use grammar_core::lr::ConflictCounts;
use std::collections::BTreeMap;

/// What one place says of conflicts.
#[derive(Clone, Copy, Default)]
pub struct Stated {
    pub shift_reduce: Option<Setting<usize>>,
    pub reduce_reduce: Option<Setting<usize>>,
}

impl Stated {
    /// The counts that are binding. One that is left out beside the other is zero.
    pub fn binding(self, is_generalized: bool) -> Option<Setting<ConflictCounts>> {
        let reduce_reduce = self.reduce_reduce.filter(|_| is_generalized);
        let value = ConflictCounts {
            shift_reduce: self.shift_reduce.map_or(0, |count| count.value),
            reduce_reduce: reduce_reduce.map_or(0, |count| count.value),
        };
        Some(Setting { value, loc: self.shift_reduce.or(reduce_reduce)?.loc })
    }
}

/// The counts that the notation's `expect` cannot stand for.
#[derive(Default)]
pub struct Counts {
    /// By the place of the alternative.
    pub of_alternatives: BTreeMap<Loc, Setting<ConflictCounts>>,
    /// Where the file first speaks of conflicts, binding or not.
    pub first_mention: Option<Loc>,
}

impl Counts {
    /// Reports each alternative that has other conflicts than it says. A file that speaks of
    /// conflicts but binds no total is given the total that it has, since Bison accepts any.
    pub fn judge(&self, analysis: &mut Analysis, diagnostics: &mut Diagnostics) {
        let (Some(loc), Some(parser)) = (self.first_mention, &analysis.parser) else { return };
        let total = ConflictCounts::of(&parser.lr.conflicts);
        analysis.spec.settings.expect.get_or_insert(Setting { value: total, loc });

        // An alternative that is useless is not in the parser, and is not judged.
        let place = |production| parser.loc(&analysis.spec, production);
        let productions = parser.inlined.grammar.productions().into_iter();
        let mut found: BTreeMap<_, _> =
            productions.map(|production| (place(production), ConflictCounts::default())).collect();
        for choice in parser.lr.conflicts.iter().map(|conflict| &conflict.choice) {
            for &production in &choice.reductions {
                let counts = found.entry(place(production)).or_default();
                counts.shift_reduce += usize::from(choice.shift);
                counts.reduce_reduce += choice.reductions.len() - 1;
            }
        }
        for (alternative, stated) in &self.of_alternatives {
            let Some(&found) = found.get(alternative).filter(|&&found| found != stated.value)
            else {
                continue;
            };
            let message = format!(
                "this alternative's conflicts are {}, but it expects {}",
                in_words(found),
                in_words(stated.value)
            );
            diagnostics.push(Diagnostic::error(stated.loc, message));
        }
    }
}

fn in_words(counts: ConflictCounts) -> String {
    if counts == ConflictCounts::default() { "none".into() } else { describe_counts(counts) }
}
