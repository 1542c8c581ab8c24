//! The changes that a message may suggest.

use super::{Alternative, File, Level, Preference, Setting, Term, TermKind};
use crate::Algorithm;
use crate::source_map::Loc;
use grammar_core::Associativity;

/// A change to a grammar. An alternative is known by its place.
#[derive(Clone)]
pub enum Edit {
    /// A precedence line after all the others.
    AddLevel(Level),
    /// More members for the precedence line with this number.
    Join(usize, Vec<Term>),
    /// Another first word for the precedence line with this number.
    Associate(usize, Associativity),
    Prec(Loc, Term),
    Prefer(Loc, Preference),
    /// `#[prefer]`
    ReadAhead(Loc),
    Inline(String),
    Algorithm(Algorithm),
    Remove(Loc),
    /// `x` in place of the `x?` that is here.
    Require(Loc),
}

impl File {
    /// A copy with `edits` made, which expects no conflict.
    pub fn edited(&self, edits: &[Edit]) -> Self {
        let mut file = self.clone();
        file.settings.expect = None;
        edits.iter().for_each(|edit| edit.apply(&mut file));
        file
    }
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
        alternatives
            .retain(|alternative| !matches!(self, Self::Remove(loc) if *loc == alternative.loc));
        for alternative in alternatives {
            match self {
                Self::Prec(loc, term) if *loc == alternative.loc => {
                    alternative.precedence = Some(term.clone())
                }
                Self::Prefer(loc, it) if *loc == alternative.loc => {
                    alternative.preferences.push(it.clone())
                }
                Self::ReadAhead(loc) if *loc == alternative.loc => alternative.prefer = Some(*loc),
                _ => {}
            }
            alternative
                .elements
                .iter_mut()
                .for_each(|element| self.apply_inside(&mut element.term));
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
                arguments.iter_mut().for_each(|argument| self.apply_inside(argument))
            }
            _ => {}
        }
    }
}
