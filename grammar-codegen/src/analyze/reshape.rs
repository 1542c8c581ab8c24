//! Builds a parser, and gives operators and groups another shape where the first one will not do.
//!
//! A list in a conflict is turned round, and a production that inlining would multiply too far is
//! split. Neither changes the language or the values.

use super::{Parser, lower_with, rules};
use crate::ast::File;
use crate::diagnostic::Diagnostics;
use crate::lower::split;
use crate::spec::{RuleKind, Spec};
use grammar_core::lr::Stop;
use grammar_core::support::Set;
use grammar_core::{Grammar, LimitExceeded};

/// A parser, and the grammar in the shape that it was built for.
pub(super) struct Shaped {
    pub spec: Spec,
    /// The grammar of `spec`, reduced.
    pub written: Grammar,
    pub parser: Result<Parser, LimitExceeded>,
}

pub(super) fn build(file: &File, spec: Spec, written: Grammar) -> Shaped {
    let expect = file.settings.expect.map(|setting| setting.value);
    let is_sound = |shaped: &Shaped| shaped.parser.as_ref().is_ok_and(|it| it.is_sound(expect));
    let production_count = spec.grammar.production_count();
    let first = with_splits(file, spec, written);
    if is_sound(&first) {
        return first;
    }
    // Splitting makes one conflict of many, and `expect` may have counted the many.
    if expect.is_some() && first.spec.grammar.production_count() > production_count {
        let (spec, written) = lowered(file, &Set::new());
        let parser = Parser::new(&spec, &written, file.settings.algorithm(), expect);
        let whole = Shaped { spec, written, parser };
        if is_sound(&whole) {
            return whole;
        }
    }
    let flipped = lists_in_conflict(&first);
    if flipped.is_empty() {
        return first;
    }
    let (spec, written) = lowered(file, &flipped);
    Some(with_splits(file, spec, written)).filter(is_sound).unwrap_or(first)
}

/// Lowers `file` once more. What there is to say about it has been said.
fn lowered(file: &File, flipped: &Set<String>) -> (Spec, Grammar) {
    let spec = lower_with(file, flipped, &mut Diagnostics::default());
    let written = rules::reduce(file, &spec, &mut Diagnostics::default());
    (spec, written)
}

fn with_splits(file: &File, mut spec: Spec, mut written: Grammar) -> Shaped {
    let algorithm = file.settings.algorithm();
    let expect = file.settings.expect.map(|setting| setting.value);
    let mut tried = Set::new();
    loop {
        let can_split = |id| !tried.contains(&id) && split::is_long(&spec, id);
        let parser = Parser::unless_crowded(&spec, &written, algorithm, expect, &can_split);
        let Ok(Parser { stop: Stop::Crowded(crowded), .. }) = parser else {
            return Shaped { spec, written, parser };
        };
        for id in crowded {
            split::split(&mut spec, id);
            tried.insert(id);
        }
        written = rules::reduce(file, &spec, &mut Diagnostics::default());
    }
}

/// The lists that are reduced in a conflict. A left-recursive list is reduced after each item,
/// and a right-recursive one only at its end, so turning one round can avoid the conflict.
fn lists_in_conflict(Shaped { spec, parser, .. }: &Shaped) -> Set<String> {
    let Ok(parser) = parser else { return Set::new() };
    let grammar = &parser.inlined.grammar;
    let reduced = parser.lr.conflicts.iter().flat_map(|conflict| &conflict.choice.reductions);
    let rules = reduced.map(|&production| grammar[production].rule);
    let lists = rules.filter(|&rule| spec[rule].kind == RuleKind::List);
    lists.map(|list| grammar[list].name.clone()).collect()
}
