//! Decides what makes each alternative's value.

use super::wanted::Wanted;
use super::{Lowering, Use};
use crate::ast::{Alternative, Pattern};
use crate::spec::{Body, Input, Operation, ProductionInfo, TerminalKind, Type};
use grammar_core::{RuleId, Symbol};

/// What an alternative belongs to.
#[derive(Clone, Copy)]
pub(super) enum Home<'w> {
    Rule(RuleId),
    Group(&'w Wanted),
}

impl Lowering<'_> {
    pub(super) fn type_of(&self, usage: &Use) -> Option<Type> {
        match usage.symbol? {
            _ if usage.literal.is_some() => Some(self.spec.input.text_type()),
            Symbol::Terminal(terminal) => self.spec[terminal].ty.clone(),
            Symbol::Rule(rule) => self.spec[rule].ty.clone(),
        }
    }

    /// The value of `usage`, which stands at `position`.
    pub(super) fn input(&self, usage: &Use, position: usize) -> Input {
        let is_caseless = self.file.settings.ignore_case.is_some()
            || matches!(usage.literal, Some(Pattern::Caseless(_)));
        match (usage.literal.as_ref().and_then(Pattern::literal), self.type_of(usage)) {
            (Some(text), _) if is_caseless => Input::Text(position, text.to_vec()),
            (Some(text), _) => Input::Constant(text.to_vec()),
            (None, Some(ty)) => Input::Value(position, ty),
            (None, None) => Input::Unit,
        }
    }

    /// Whether the value of `usage` says no more than which literals were there.
    pub(super) fn is_punctuation(&self, usage: &Use) -> bool {
        let is_helper = usage
            .symbol
            .and_then(Symbol::rule)
            .is_some_and(|rule| self.punctuation.contains(&rule));
        is_helper || usage.literal.is_some() || self.type_of(usage).is_none()
    }

    pub(super) fn give_value(
        &self,
        info: &mut ProductionInfo,
        alternative: &Alternative,
        action: Option<Body>,
        uses: &[Use],
        home: Home,
    ) {
        let mut length = 0;
        let mut place = |usage: &Use| {
            let start = length;
            length += usize::from(usage.symbol.is_some());
            start..length
        };
        let places: Vec<_> = uses.iter().map(&mut place).collect();
        let value = |at: usize| self.input(&uses[at], places[at].start);

        let Some(action) = action else {
            if !matches!(home, Home::Rule(rule) if self.spec[rule].ty.is_none()) {
                let parts = self.default_parts(uses, home);
                let parts = self.without_ignored(parts, alternative, uses, home);
                info.inputs = parts.into_iter().map(value).collect();
            }
            return;
        };
        let is_damaged = |it: &Use| matches!(it.symbol, Some(Symbol::Terminal(it)) if self.spec[it].kind == TerminalKind::Damaged);
        // Without the types of its bindings, an action would only give false errors.
        if uses.iter().any(is_damaged) {
            return;
        }
        let mut bound = Vec::from_iter(
            alternative.span.clone().map(|binding| (binding, Input::Span(0..length))),
        );
        for (at, element) in alternative.elements.iter().enumerate() {
            bound.extend(
                element
                    .bindings
                    .span
                    .clone()
                    .map(|binding| (binding, Input::Span(places[at].clone()))),
            );
            bound.extend(element.bindings.value.clone().map(|binding| (binding, value(at))));
        }
        let (bindings, inputs) = bound.into_iter().unzip();
        (info.operation, info.inputs) = (Operation::Action(bindings, action), inputs);
    }

    /// `parts` less those that are bound to `_`, if the written type has room for just the others.
    fn without_ignored(
        &self,
        parts: Vec<usize>,
        alternative: &Alternative,
        uses: &[Use],
        home: Home,
    ) -> Vec<usize> {
        let is_kept = |&at: &usize| !alternative.elements[at].is_ignored();
        if parts.iter().all(is_kept) {
            return parts;
        }
        let wanted = match home {
            Home::Rule(rule) => Wanted::of(self.spec[rule].ty.as_ref()),
            Home::Group(wanted) => wanted.clone(),
        };
        let arity = wanted.fields().map(|fields| fields.len());
        let kept: Vec<_> = parts.iter().copied().filter(is_kept).collect();
        let with_punctuation = (0..uses.len()).filter(|&at| {
            is_kept(&at) && uses[at].literal.is_none() && self.type_of(&uses[at]).is_some()
        });
        let fits = |parts: &Vec<usize>| match parts[..] {
            [only] => wanted.is(self.type_of(&uses[only])) || wanted.is_never_a_tuple(),
            _ => arity == Some(parts.len()),
        };
        let is_only_value = matches!(kept[..], [only] if wanted.is(self.type_of(&uses[only])));
        if fits(&parts) && !is_only_value {
            return parts;
        }
        [kept, with_punctuation.collect()].into_iter().find(fits).unwrap_or(parts)
    }

    /// Which of `uses` make up the value of an alternative with no action.
    fn default_parts(&self, uses: &[Use], home: Home) -> Vec<usize> {
        let present: Vec<_> = (0..uses.len()).filter(|&at| uses[at].symbol.is_some()).collect();
        if let [only] = present[..] {
            return present.into_iter().filter(|_| self.type_of(&uses[only]).is_some()).collect();
        }
        let has_value =
            |&at: &usize| uses[at].literal.is_none() && self.type_of(&uses[at]).is_some();
        let all: Vec<_> = present.into_iter().filter(has_value).collect();
        // `";"?` has a value too, but a declared type with no room for it leaves it out.
        let solid: Vec<_> =
            all.iter().copied().filter(|&at| !self.is_punctuation(&uses[at])).collect();
        if solid.len() == all.len() || solid.is_empty() {
            return all;
        }
        let arity = |ty: &Wanted| ty.fields().map(|fields| fields.len());
        let leaves_out = match (home, solid.as_slice()) {
            (Home::Rule(rule), _) => {
                arity(&Wanted::of(self.spec[rule].ty.as_ref())) != Some(all.len())
            }
            (Home::Group(wanted), &[only]) => wanted.is(self.type_of(&uses[only])),
            (Home::Group(wanted), _) => arity(wanted) == Some(solid.len()),
        };
        if leaves_out { solid } else { all }
    }
}
