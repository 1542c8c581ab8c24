//! Sorts the conflicts of an LR table by cause.

use super::Case;
use super::fixes::Fingerprint;
use crate::Algorithm;
use crate::diagnostic::Loc;
use grammar_core::lr::{Conflict, Construction};
use grammar_core::sets::Sets;
use grammar_core::support::{BitSet, Id, Map, Set, Sort, graph};
use grammar_core::{ProductionId, RuleId, Symbol, TerminalId, transform};

/// What conflicts of one cause have in common.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// Two operators compete for an operand of this rule.
    Operators(RuleId),
    /// LR(1) does not have them. They have a shift, or they do not.
    Artefact(bool),
    /// The same alternatives could be reduced, and there is a shift, or there is none.
    Reductions(Vec<Loc>, bool),
}

pub(super) struct Group<'a> {
    pub shape: Shape,
    pub conflicts: Vec<&'a Conflict>,
}

impl Group<'_> {
    pub fn terminals(&self) -> Set<TerminalId> {
        self.conflicts.iter().map(|it| it.terminal).collect()
    }

    pub fn reductions(&self) -> Set<ProductionId> {
        self.conflicts.iter().flat_map(|it| &it.choice.reductions).copied().collect()
    }

    pub fn fingerprints(&self, case: &Case) -> Set<Fingerprint> {
        Fingerprint::of_cells(&case.analysis.spec, case.parser, self.conflicts.iter().copied())
    }
}

/// The causes, in the order of the alternatives at fault.
pub(super) fn groups<'a>(case: &Case<'a>) -> Vec<Group<'a>> {
    let (grammar, conflicts) = (case.grammar, &case.parser.lr.conflicts);
    if conflicts.is_empty() {
        return Vec::new();
    }
    let mut operators = Operators::new(case);
    // What is left of a cycle has conflicts of its own, between ways to be empty.
    let mut whole = case.analysis.spec.grammar.clone();
    transform::reduce(&mut whole);
    let had_cycle = !case.file.is_yacc && !transform::cycles(&whole).is_empty();
    let is_weak = matches!(case.analysis.algorithm, Algorithm::Lr(it) if it < Construction::Ielr);
    let real = is_weak.then(|| case.under(Algorithm::DEFAULT)).flatten();

    let mut groups = Map::<_, Vec<_>>::new();
    for conflict in conflicts {
        let (reductions, shift) = (&conflict.choice.reductions, conflict.choice.shift);
        let can_be_empty = |&it: &ProductionId| operators.sets.nullable.all(&grammar[it].symbols);
        if had_cycle && reductions.iter().any(can_be_empty) {
            continue;
        }
        let own = || Fingerprint::of_cells(&case.analysis.spec, case.parser, [conflict]);
        let shape = if real.as_ref().is_some_and(|real| real.is_disjoint(&own())) {
            Shape::Artefact(shift)
        } else if let Some(rule) = operators.operand(conflict) {
            Shape::Operators(rule)
        } else {
            let places = Set::from_iter(reductions.iter().map(|&it| case.loc(it)));
            Shape::Reductions(places.into_iter().collect(), shift)
        };
        groups.entry(shape).or_default().push(conflict);
    }
    let group = |(shape, mut conflicts): (Shape, Vec<&'a Conflict>)| {
        conflicts.order_by(|it| (it.choice.reductions[0], it.terminal));
        Group { shape, conflicts }
    };
    let mut groups: Vec<_> = groups.into_iter().map(group).collect();
    groups.order_by(|group| group.conflicts[0].choice.reductions[0]);
    groups
}

struct Operators<'c, 'a> {
    case: &'c Case<'a>,
    sets: Sets,
    /// For each rule, the rules that are a whole alternative of it.
    units: Vec<Vec<usize>>,
    kinds: Map<RuleId, BitSet>,
}

impl<'c, 'a> Operators<'c, 'a> {
    fn new(case: &'c Case<'a>) -> Self {
        let units =
            case.grammar.rule_graph(|symbols| if symbols.len() == 1 { symbols } else { &[] });
        Self { case, sets: Sets::new(case.grammar), units, kinds: Map::new() }
    }

    /// The rule `e`, if the conflict is between `e ::= ... e •` and `e ::= e • ...`.
    fn operand(&mut self, conflict: &Conflict) -> Option<RuleId> {
        let grammar = self.case.grammar;
        let (&[reduced], true) = (&conflict.choice.reductions[..], conflict.choice.shift) else {
            return None;
        };
        let &[_, .., Symbol::Rule(operand)] = &grammar[reduced].symbols[..] else { return None };
        let kinds = self.kinds.entry(operand);
        let kinds = kinds.or_insert_with(|| graph::reachable(&self.units, [operand.index()]));
        let is_operand =
            |production: ProductionId| kinds.contains(grammar[production].rule.index());
        let mut kernel = self.case.parser.lr.automaton[conflict.state].kernel.iter();
        let is_taken = kernel.any(|item| {
            let takes_token = || match item.rest(grammar) {
                [Symbol::Terminal(next), ..] => *next == conflict.terminal,
                rest => self.sets.first_of(rest).contains(conflict.terminal),
            };
            item.dot == 1 && takes_token() && is_operand(item.production)
        });
        (is_operand(reduced) && is_taken).then_some(operand)
    }
}
