//! Applies edits to a copy of the grammar, builds it, and lists the conflicts that are left.

use crate::Algorithm;
use crate::analyze::{Parser, Tables, build_parser};
use crate::ast::{self, Alternative, File, Level, Setting, Term, TermKind};
use crate::diagnostic::{Diagnostics, Loc};
use crate::spec::Spec;
use grammar_core::lr::{self, Conflict};
use grammar_core::operator::{self, Violation};
use grammar_core::{Associativity, Grammar, TerminalId, ll};
use std::collections::BTreeSet;

/// A conflict, in terms that an edit does not change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::analyze) enum Fingerprint {
    /// An alternative could be reduced before a token, which could be shifted or not.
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
    ) -> BTreeSet<Self> {
        let mut cells = BTreeSet::new();
        for Conflict { terminal, choice, .. } in conflicts {
            cells.extend(choice.reductions.iter().map(|&it| (it, *terminal, choice.shift)));
        }
        let name = |terminal: TerminalId| parser.inlined.grammar[terminal].name.clone();
        let of = |(it, terminal, shift): (_, TerminalId, _)| {
            Self::Reduction(parser.loc(spec, it), name(terminal), shift)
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
    pub fn all(spec: &Spec, parser: &Parser) -> BTreeSet<Self> {
        let grammar = &parser.inlined.grammar;
        let mut all = Self::of_cells(spec, parser, &parser.lr.conflicts);
        match &parser.tables {
            Tables::Lr => {}
            Tables::Ll(table) if table.conflicts.is_empty() => all.clear(),
            Tables::Ll(table) => {
                all.extend(table.conflicts.iter().map(|it| Self::of_prediction(grammar, it)));
            }
            Tables::Operator(relations) => {
                let violations = operator::violations(grammar).into_iter();
                all.extend(violations.map(|it| Self::of_violation(spec, parser, it)));
                all.extend(relations.conflicts().map(|(pair, _)| {
                    let [top, next] =
                        [pair.top, pair.next].map(|it| grammar[it.terminal].name.clone());
                    Self::Relation(top, next)
                }));
            }
        }
        all
    }
}

/// A change to a grammar. An alternative is known by its place.
#[derive(Clone)]
pub(in crate::analyze) enum Edit {
    /// A precedence line after all the others.
    AddLevel(Level),
    /// Another first word for the precedence line with this number.
    Associate(usize, Associativity),
    Prec(Loc, Term),
    Prefer(Loc, ast::Preference),
    Inline(String),
    Algorithm(Algorithm),
    Remove(Loc),
    /// `x` in place of the `x?` that is here.
    Require(Loc),
}

/// The conflicts of `file` after `edits`, unless that has some other fault.
pub(in crate::analyze) fn conflicts_after(
    file: &File,
    edits: &[Edit],
) -> Option<BTreeSet<Fingerprint>> {
    let mut file = file.clone();
    file.settings.expect = None;
    edits.iter().for_each(|edit| edit.apply(&mut file));
    let diagnostics = &mut Diagnostics::default();
    let analysis = build_parser(&file, diagnostics);
    let parser = analysis.parser.filter(|_| !diagnostics.has_errors())?;
    let left = Fingerprint::all(&analysis.spec, &parser);
    let loops = || lr::endless_reduction(&parser.inlined.grammar, &parser.lr).is_some();
    (!left.is_empty() || !loops()).then_some(left)
}

impl Edit {
    fn apply(&self, file: &mut File) {
        match self {
            Self::AddLevel(level) => file.levels.push(level.clone()),
            Self::Associate(level, associativity) => {
                file.levels[*level].associativity = *associativity
            }
            Self::Algorithm(value) => {
                file.settings.algorithm = Some(Setting { value: *value, loc: file.header.loc });
            }
            Self::Inline(name) => {
                file.rules.iter_mut().for_each(|rule| rule.inline |= rule.name.text == *name);
            }
            _ => file.rules.iter_mut().for_each(|rule| self.apply_among(&mut rule.alternatives)),
        }
    }

    fn apply_among(&self, alternatives: &mut Vec<Alternative>) {
        alternatives.retain(|it| !matches!(self, Self::Remove(loc) if *loc == it.loc));
        for alternative in alternatives {
            match self {
                Self::Prec(loc, term) if *loc == alternative.loc => {
                    alternative.precedence = Some(term.clone())
                }
                Self::Prefer(loc, it) if *loc == alternative.loc => {
                    alternative.preferences.push(it.clone())
                }
                _ => {}
            }
            alternative.elements.iter_mut().for_each(|it| self.apply_inside(&mut it.term));
        }
    }

    fn apply_inside(&self, term: &mut Term) {
        match &mut term.kind {
            TermKind::Optional(item) if matches!(self, Self::Require(loc) if *loc == term.loc) => {
                *term = (**item).clone();
            }
            TermKind::Optional(item) | TermKind::List { item, .. } => self.apply_inside(item),
            TermKind::Group(alternatives) => self.apply_among(alternatives),
            TermKind::Name(_, arguments) => {
                arguments.iter_mut().for_each(|it| self.apply_inside(it))
            }
            _ => {}
        }
    }
}
