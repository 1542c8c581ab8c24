//! Applies edits to a copy of the grammar, builds it, and lists the conflicts that are left.

use crate::Algorithm;
use crate::analyze::{Analysis, Parser, Tables, build_parser, declarations};
use crate::ast::{self, Alternative, File, Level, Setting, Term, TermKind};
use crate::diagnostic::{Diagnostics, Lint, Loc};
use crate::spec::Spec;
use grammar_core::lr::Conflict;
use grammar_core::operator::{self, Violation};
use grammar_core::support::Set;
use grammar_core::{Associativity, Grammar, TerminalId, ll};

/// A conflict, in terms that an edit does not change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::analyze) enum Fingerprint {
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
    pub fn all(spec: &Spec, parser: &Parser) -> Set<Self> {
        let grammar = &parser.inlined.grammar;
        let mut all = Self::of_cells(spec, parser, &parser.lr.conflicts);
        match &parser.tables {
            Tables::Lr | Tables::Glr => {}
            Tables::Ll(table) if table.conflicts.is_empty() => return Set::new(),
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
    /// More members for the precedence line with this number.
    Join(usize, Vec<Term>),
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

/// What an edited grammar is like.
pub(in crate::analyze) struct Outcome {
    pub conflicts: Set<Fingerprint>,
    /// The alternatives against which every choice is settled.
    pub unreachable: Vec<Loc>,
    pub parser: Parser,
}

/// Builds `file` with `edits`. `None` means that it then has a fault other than conflicts.
pub(in crate::analyze) fn build_with(file: &File, edits: &[Edit]) -> Option<Outcome> {
    let mut file = file.clone();
    file.settings.expect = None;
    edits.iter().for_each(|edit| edit.apply(&mut file));
    let diagnostics = &mut Diagnostics::default();
    let Analysis { spec, written, parser, .. } = build_parser(&file, diagnostics);
    let parser = parser.filter(|_| !diagnostics.has_errors())?;
    let conflicts = Fingerprint::all(&spec, &parser);
    declarations::report(&spec, &written, &parser, diagnostics);
    let unreachable = diagnostics.iter().filter(|it| it.lint == Some(Lint::Unreachable));
    let outcome =
        Outcome { conflicts, unreachable: unreachable.map(|it| it.loc).collect(), parser };
    // A conflict that is left may make the parser loop, and that is no fault of the edits.
    (!diagnostics.has_errors() || !outcome.conflicts.is_empty()).then_some(outcome)
}

impl Edit {
    fn apply(&self, file: &mut File) {
        match self {
            Self::AddLevel(level) => file.levels.push(level.clone()),
            Self::Join(level, members) => file.levels[*level].members.extend_from_slice(members),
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
