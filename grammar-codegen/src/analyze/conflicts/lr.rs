//! Shift/reduce and reduce/reduce conflicts: classified first, and worded after.

use super::fixes::{self, Fingerprint};
use super::groups::{Group, Shape, groups};
use super::readings::{self, Readings};
use super::{Case, Cause, spoken_list};
use crate::diagnostic::{Diagnostic, count};
use grammar_core::lr::{Action, Derivation, Duel, Item, Step};
use grammar_core::support::{Set, Sort};
use grammar_core::{Grammar, ProductionId, RuleId, Symbol, TerminalId};

/// How many items that shift are listed.
const MAX_SHIFTS: usize = 3;

/// What kind of mistake a cause is.
#[derive(Clone, Copy)]
pub(super) enum Class {
    /// The algorithm is weaker than LR(1), and that is all.
    Artefact,
    /// Operators lack a precedence.
    Precedence,
    /// Two productions are the same.
    Duplicate(ProductionId, ProductionId),
    /// This rule derives the empty string in two ways.
    Empty(RuleId),
    /// An optional end could belong to an inner phrase or to an outer one. Both start with this.
    Dangling(TerminalId),
    Ambiguous,
    /// One token does not decide it, and no ambiguity was found.
    Undecided,
}

/// A cause, and all that was found out about it.
pub(super) struct Finding<'a> {
    pub group: Group<'a>,
    pub class: Class,
    pub duel: Duel,
    pub readings: Readings,
}

pub(super) fn causes(case: &Case) -> Vec<Cause> {
    let cause = |group| Finding::new(case, group).cause(case, Set::new());
    groups(case).into_iter().map(cause).collect()
}

/// The first token of an inner phrase, if one reading ends it at the dot and the other goes on.
fn dangling(grammar: &Grammar, [longer, shorter]: &[Derivation; 2]) -> Option<TerminalId> {
    let root = readings::root(grammar, longer)?;
    let inner = |whole: &Derivation| {
        let mut phrases = whole.phrases(grammar);
        phrases.retain(|it| it.leaves.start > 0 && grammar[it.production].rule == root);
        phrases
    };
    let ended = inner(shorter).into_iter().rfind(|it| it.leaves.end == shorter.dot)?.leaves;
    let goes_on =
        inner(longer).iter().any(|it| it.leaves.start == ended.start && it.leaves.end > ended.end);
    longer.symbols().get(ended.start)?.terminal().filter(|_| goes_on)
}

impl<'a> Finding<'a> {
    pub fn new(case: &Case, group: Group<'a>) -> Self {
        let (duel, readings) = case.search(&group);
        let mut finding = Self { group, class: Class::Undecided, duel, readings };
        finding.class = finding.classify(case);
        finding
    }

    pub fn is_ambiguous(&self) -> bool {
        matches!(self.readings, Readings::Ambiguous(_))
    }

    /// The production that the second action reduces.
    pub fn reduced(&self) -> ProductionId {
        let [_, Action::Reduce(production)] = self.duel.actions else {
            return self.group.conflicts[0].choice.reductions[0];
        };
        production
    }

    /// The items that shift the token, those of the example first.
    pub fn shifts(&self, case: &Case) -> Vec<Item> {
        let Duel { state, terminal, actions } = self.duel;
        let mut items = case.parser.lr.automaton[state].items(case.grammar);
        items.retain(|item| item.next(case.grammar) == Some(Symbol::Terminal(terminal)));
        let is_named = |rule: RuleId| case.analysis.spec[rule].is_named();
        // A helper's own item says less than the one that uses the helper.
        if items.iter().all(|it| it.dot == 0 && !is_named(case.grammar[it.production].rule)) {
            let users =
                case.parser.lr.automaton[state].items(case.grammar).into_iter().filter(|user| {
                    items.iter().any(|it| {
                        user.next(case.grammar)
                            == Some(Symbol::Rule(case.grammar[it.production].rule))
                    })
                });
            items = users.collect();
        }
        let reading = match &self.readings {
            Readings::Ambiguous([first, _]) | Readings::Separate([Some(first), _]) => {
                &first.steps[..]
            }
            _ => &[],
        };
        let written = |item: &Item| case.parser.inlined.origin(item.production).production;
        items.order_by(|item| !reading.contains(&Step::Reduce(written(item))));
        if let Action::Shift(_) = actions[0] { items } else { Vec::new() }
    }

    fn classify(&self, case: &Case) -> Class {
        let (grammar, reduced) = (case.grammar, &case.grammar[self.reduced()]);
        match (&self.group.shape, self.duel.actions[0], &self.readings) {
            (Shape::Artefact(_), ..) => Class::Artefact,
            (Shape::Operators(_), ..) => Class::Precedence,
            (_, _, Readings::Ambiguous([first, _])) if first.symbols().is_empty() => {
                readings::root(&case.analysis.written, first).map_or(Class::Ambiguous, Class::Empty)
            }
            (_, Action::Reduce(other), _)
                if (grammar[other].rule, &grammar[other].symbols)
                    == (reduced.rule, &reduced.symbols) =>
            {
                Class::Duplicate(other, self.reduced())
            }
            (_, Action::Shift(_), Readings::Ambiguous(pair)) => {
                dangling(&case.analysis.written, pair).map_or(Class::Ambiguous, Class::Dangling)
            }
            (_, _, Readings::Ambiguous(_)) => Class::Ambiguous,
            _ => Class::Undecided,
        }
    }

    /// The cause, with fixes that remove its own conflicts and those in `also`.
    pub fn cause(&self, case: &Case, mut also: Set<Fingerprint>) -> Cause {
        let tokens = case.names(self.group.terminals());
        let kind = if let Action::Reduce(_) = self.duel.actions[0] {
            "reduce/reduce"
        } else {
            "shift/reduce"
        };
        let conflict = format!("{kind} conflict on {}", spoken_list(&tokens));
        let mut cause = Cause::new(kind, tokens, self.diagnostic(case, &conflict));
        let written = &case.analysis.written;
        let derivations = match &self.readings {
            Readings::Ambiguous(pair) => vec![&pair[0], &pair[1]],
            Readings::Separate(pair) => pair.iter().flatten().collect(),
            Readings::Unknown => Vec::new(),
        };
        cause.ambiguous = self.is_ambiguous();
        cause.derivations = derivations.iter().map(|&it| it.clone()).collect();
        cause.readings = derivations.iter().map(|it| readings::names(written, it)).collect();
        if let Some(first) = derivations.first() {
            cause.example = readings::names(written, first);
            cause.example.truncate(if cause.ambiguous { usize::MAX } else { first.dot + 1 });
            cause.rule = readings::root(written, first).map(|it| written[it].name.clone());
            also.extend(self.group.fingerprints(case));
            cause.offer(fixes::for_finding(case, self, &also));
        }
        cause
    }

    /// The message. `conflict` says what kind it is, and on which tokens.
    pub fn diagnostic(&self, case: &Case, conflict: &str) -> Diagnostic {
        let (grammar, spec) = (case.grammar, &case.analysis.spec);
        let (mut loc, mut other) = (
            case.loc(self.reduced()),
            match self.duel.actions[0] {
                Action::Reduce(production) => Some(case.loc(production)),
                _ => self.shifts(case).first().map(|it| case.loc(it.production)),
            },
        );
        let mut label = "the other reading uses this alternative";
        let proved = if self.is_ambiguous() { "the grammar is ambiguous: " } else { "" };
        let message = match self.class {
            Class::Artefact => format!("{conflict}, which only `{}` has", case.analysis.algorithm),
            Class::Precedence => format!("{proved}{conflict}, for want of a precedence"),
            Class::Duplicate(_, second) => {
                label = "this alternative matches it too";
                format!("duplicate alternative: `{}` ({conflict})", grammar.show_production(second))
            }
            Class::Empty(rule) => {
                if let Readings::Ambiguous(pair) = &self.readings
                    && let [Some(&Step::Reduce(a)), Some(&Step::Reduce(b))] =
                        pair.each_ref().map(|it| it.steps.last())
                {
                    (loc, other) = (spec[a.max(b)].loc, Some(spec[a.min(b)].loc));
                }
                format!("`{}` has two ways to be empty: {conflict}", grammar[rule].name)
            }
            Class::Dangling(_) | Class::Ambiguous | Class::Undecided => {
                format!("{proved}{conflict}")
            }
        };
        let mut diagnostic = Diagnostic::error(loc, message);
        diagnostic.details = self.example(case);
        if !matches!(self.class, Class::Duplicate(..) | Class::Empty(_)) {
            diagnostic.details.extend((!diagnostic.details.is_empty()).then(String::new));
            diagnostic.details.extend(self.items(case));
        }
        match other.filter(|&it| it != loc) {
            Some(other) => diagnostic.label(other, label),
            None => diagnostic,
        }
    }

    fn verbs(&self) -> [&'static str; 2] {
        self.duel.actions.map(|action| match action {
            Action::Shift(_) => "shift: ",
            Action::Accept => "accept:",
            Action::Reduce(_) => "reduce:",
        })
    }

    fn example(&self, case: &Case) -> Vec<String> {
        let (heading, lines) = match &self.readings {
            Readings::Unknown => return Vec::new(),
            Readings::Ambiguous(pair) => {
                let input = readings::with_dot(case, &pair[0], None);
                if let Class::Duplicate(..) = self.class {
                    return vec![format!(
                        "this input matches both:  {}",
                        input.trim_end_matches(" •")
                    )];
                }
                if let Class::Empty(_) = self.class {
                    let grammar = &case.analysis.written;
                    let tops = pair.iter().filter_map(|it| it.phrases(grammar).pop());
                    let ways =
                        tops.map(|it| format!("  {}", grammar.show_production(it.production)));
                    return ["both of these match the empty input:".into()]
                        .into_iter()
                        .chain(ways)
                        .collect();
                }
                let heading = format!("this input has two readings:  {input}");
                (heading, readings::bracketed(case, pair, self.duel.actions))
            }
            Readings::Separate(pair) => {
                let prefix = |it: &Derivation| it.symbols()[..it.dot].to_vec();
                let heading = match pair {
                    [Some(a), Some(b)] if prefix(a) == prefix(b) => {
                        "these inputs are alike up to the dot and one token more, but need different actions there:"
                    }
                    [Some(_), Some(_)] => {
                        "these inputs share a state at the dot, but need different actions there:"
                    }
                    _ => "the token cannot really follow the reduction here:",
                };
                let line = |side: usize| match &pair[side] {
                    Some(it) => readings::with_dot(case, it, Some(self.duel.actions[side])),
                    None => "(in no input)".into(),
                };
                (heading.into(), [line(0), line(1)])
            }
        };
        let lines = self.verbs().into_iter().zip(lines).map(|(verb, it)| format!("  {verb}  {it}"));
        [heading].into_iter().chain(lines).collect()
    }

    fn items(&self, case: &Case) -> Vec<String> {
        let grammar = case.grammar;
        let mut lines = vec!["the parser must choose between:".to_owned()];
        let shifts = self.shifts(case);
        for item in shifts.iter().take(MAX_SHIFTS) {
            lines.push(format!("  shift:   {}", grammar.show_item(item.production, item.dot)));
        }
        if shifts.len() > MAX_SHIFTS {
            lines.push(format!("           and {}", count(shifts.len() - MAX_SHIFTS, "more item")));
        }
        lines.extend((self.duel.actions[0] == Action::Accept).then(|| "  accept".into()));
        let Duel { state, terminal, .. } = self.duel;
        let cells =
            self.group.conflicts.iter().filter(|it| (it.state, it.terminal) == (state, terminal));
        let shown: Vec<_> = cells.flat_map(|it| &it.choice.reductions).collect();
        for &&id in &shown {
            lines.push(format!("  reduce:  {}", grammar.show_item(id, grammar[id].symbols.len())));
        }
        let places = |it: &mut dyn Iterator<Item = ProductionId>| {
            Set::from_iter(it.map(|it| case.loc(it))).len()
        };
        let others = places(&mut self.group.reductions().into_iter())
            - places(&mut shown.into_iter().copied());
        lines.extend(
            (others > 0).then(|| format!("and likewise in {}", count(others, "more alternative"))),
        );
        lines
    }
}
