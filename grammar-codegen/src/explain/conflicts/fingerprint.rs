//! Names conflicts, so that those of two builds can be compared.

use crate::automata::{Parser, Tables};
use crate::source_map::Loc;
use crate::spec::Spec;
use grammar_core::lr::Conflict;
use grammar_core::operator::{self, Violation};
use grammar_core::support::Set;
use grammar_core::{Grammar, TerminalId, ll};

/// A conflict, in terms that an edit does not change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fingerprint {
    /// An alternative could be reduced before a token: in place of a shift, or else of another
    /// reduction.
    Reduction(Loc, String, bool),
    /// A rule cannot choose on a token.
    Prediction(String, String),
    /// Two terminals have two relations.
    Relation(String, String),
    /// An alternative has no place in an operator grammar.
    Violation(Loc),
}

impl Fingerprint {
    pub fn of_cells<'a>(
        spec: &Spec,
        parser: &Parser,
        conflicts: impl IntoIterator<Item = &'a Conflict>,
    ) -> Set<Self> {
        let mut cells = Set::new();
        for Conflict { terminal, choice, .. } in conflicts {
            for &production in &choice.reductions {
                cells.extend(choice.shift.then_some((production, *terminal, true)));
                cells.extend(
                    (choice.reductions.len() > 1).then_some((production, *terminal, false)),
                );
            }
        }
        let name = |terminal: TerminalId| parser.inlined.grammar[terminal].name.clone();
        let of = |(production, terminal, shift): (_, TerminalId, _)| {
            Self::Reduction(parser.loc(spec, production), name(terminal), shift)
        };
        cells.into_iter().map(of).collect()
    }

    pub fn of_prediction(grammar: &Grammar, conflict: &ll::Conflict) -> Self {
        let token = grammar[conflict.lookahead[0]].name.clone();
        Self::Prediction(grammar[conflict.rule].name.clone(), token)
    }

    pub fn of_violation(spec: &Spec, parser: &Parser, violation: Violation) -> Self {
        let (Violation::Empty(id) | Violation::Adjacent(id, ..)) = violation;
        Self::Violation(parser.loc(spec, id))
    }

    /// All that keeps `parser` from being sound.
    pub fn all(spec: &Spec, parser: &Parser) -> Set<Self> {
        let grammar = &parser.inlined.grammar;
        let mut all = Self::of_cells(spec, parser, &parser.lr.conflicts);
        match &parser.tables {
            Tables::Lr | Tables::Glr => {}
            Tables::Ll(table) if table.conflicts.is_empty() => return Set::new(),
            Tables::Ll(table) => {
                all.extend(
                    table.conflicts.iter().map(|conflict| Self::of_prediction(grammar, conflict)),
                );
            }
            Tables::Operator(relations) => {
                let violations = operator::violations(grammar).into_iter();
                all.extend(violations.map(|violation| Self::of_violation(spec, parser, violation)));
                all.extend(relations.conflicts().map(|(pair, _)| {
                    let [top, next] = [pair.top, pair.next]
                        .map(|operator| grammar[operator.terminal].name.clone());
                    Self::Relation(top, next)
                }));
            }
        }
        all
    }
}
