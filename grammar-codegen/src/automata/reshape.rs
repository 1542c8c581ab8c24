//! Builds a parser, and gives operators and groups another shape where the first one will not do.
//!
//! A list in a conflict is turned round, and a production that inlining would multiply too far is
//! split. Neither changes the language or the values.

use super::parser::Parser;
use super::{Relower, rules, split};
use crate::diagnostic::Diagnostics;
use crate::spec::{RuleKind, Spec};
use grammar_core::lr::Stop;
use grammar_core::support::Set;
use grammar_core::{Grammar, LimitExceeded};

/// A parser, and the grammar in the shape that it was built for.
pub(super) struct Attempt {
    pub spec: Spec,
    /// The grammar of `spec`, reduced.
    pub written: Grammar,
    pub parser: Result<Parser, LimitExceeded>,
}

pub(super) fn build(spec: Spec, written: Grammar, relower: Relower) -> Attempt {
    let expect = spec.settings.expected_conflicts();
    let is_sound =
        |shaped: &Attempt| shaped.parser.as_ref().is_ok_and(|parser| parser.is_sound(expect));
    let production_count = spec.grammar.production_count();
    let first = with_splits(spec, written);
    if is_sound(&first) {
        return first;
    }
    // Splitting makes one conflict of many, and `expect` may have counted the many.
    if expect.is_some() && first.spec.grammar.production_count() > production_count {
        let (spec, written) = lowered(relower, &Set::new());
        let parser = Parser::new(&spec, &written, spec.settings.algorithm(), expect);
        let whole = Attempt { spec, written, parser };
        if is_sound(&whole) {
            return whole;
        }
    }
    let flipped = lists_in_conflict(&first);
    if flipped.is_empty() {
        return first;
    }
    let (spec, written) = lowered(relower, &flipped);
    Some(with_splits(spec, written)).filter(is_sound).unwrap_or(first)
}

/// Lowers the grammar once more. What there is to say about it has been said.
fn lowered(relower: Relower, flipped: &Set<String>) -> (Spec, Grammar) {
    let spec = relower(flipped);
    let written = rules::reduce(&spec, &mut Diagnostics::default());
    (spec, written)
}

fn with_splits(mut spec: Spec, mut written: Grammar) -> Attempt {
    let algorithm = spec.settings.algorithm();
    let expect = spec.settings.expected_conflicts();
    let mut tried = Set::new();
    loop {
        let can_split = |id| !tried.contains(&id) && split::is_long(&spec, id);
        let parser = Parser::unless_crowded(&spec, &written, algorithm, expect, &can_split);
        let Ok(Parser { stop: Stop::Crowded(crowded), .. }) = parser else {
            return Attempt { spec, written, parser };
        };
        for id in crowded {
            split::split(&mut spec, id);
            tried.insert(id);
        }
        written = rules::reduce(&spec, &mut Diagnostics::default());
    }
}

/// The lists that are reduced in a conflict. A left-recursive list is reduced after each item,
/// and a right-recursive one only at its end, so turning one round can avoid the conflict.
fn lists_in_conflict(Attempt { spec, parser, .. }: &Attempt) -> Set<String> {
    let Ok(parser) = parser else { return Set::new() };
    let grammar = &parser.inlined.grammar;
    let reduced = parser.lr.conflicts.iter().flat_map(|conflict| &conflict.choice.reductions);
    let rules = reduced.map(|&production| grammar[production].rule);
    let lists = rules.filter(|&rule| spec[rule].kind == RuleKind::List);
    lists.map(|list| grammar[list].name.clone()).collect()
}
