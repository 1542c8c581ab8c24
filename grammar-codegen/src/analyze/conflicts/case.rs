//! What the explanation of every kind of conflict draws on, and the budgets that they share.

use super::fixes::{Advice, Edit, Fingerprint, Outcome, build_with};
use super::groups::{Group, Shape};
use super::readings::{self, Finder, Readings};
use super::{Cause, Effort};
use crate::Algorithm;
use crate::analyze::{Analysis, Parser};
use crate::ast::{ERROR, File};
use crate::diagnostic::Loc;
use grammar_core::lr::{Duel, Recognizer, Sentence};
use grammar_core::support::Set;
use grammar_core::{Grammar, ProductionId, TerminalId};
use std::cell::{Cell, OnceCell, RefCell};

/// What a search may spend, even when the others have spent it all.
const LEAST_STEPS: usize = 2_000;

pub(super) struct Case<'a> {
    pub file: &'a File,
    pub analysis: &'a Analysis,
    pub parser: &'a Parser,
    pub grammar: &'a Grammar,
    pub effort: Effort,
    /// What is still left of that.
    left: Cell<Effort>,
    finder: OnceCell<Finder<'a>>,
    fingerprints: OnceCell<Set<Fingerprint>>,
    /// The conflicts under each algorithm that has been tried.
    tried: RefCell<Vec<(Algorithm, Option<Set<Fingerprint>>)>>,
    /// By the number of tokens: whether that much lookahead looks like enough.
    probes: [OnceCell<bool>; 4],
}

impl<'a> Case<'a> {
    pub fn new(file: &'a File, analysis: &'a Analysis, parser: &'a Parser, effort: Effort) -> Self {
        let (finder, fingerprints, tried, probes) = Default::default();
        let (grammar, left) = (&parser.inlined.grammar, Cell::new(effort));
        Self { file, analysis, parser, grammar, effort, left, finder, fingerprints, tried, probes }
    }

    /// The alternative that a production of the parser comes from.
    pub fn loc(&self, production: ProductionId) -> Loc {
        self.parser.loc(&self.analysis.spec, production)
    }

    pub fn names(&self, terminals: impl IntoIterator<Item = TerminalId>) -> Vec<String> {
        terminals.into_iter().map(|it| self.grammar[it].name.clone()).collect()
    }

    /// Looks for an example, if the cause is one that will be shown.
    pub fn search(&self, group: &Group) -> (Duel, Readings) {
        let mut left = self.left.get();
        if left.max_causes == 0 || left.steps_per_cause == 0 {
            return (readings::duels(self, group)[0], Readings::Unknown);
        }
        let allowed = match group.shape {
            Shape::Artefact(_) => 0,
            _ => left.steps.clamp(LEAST_STEPS, left.steps_per_cause),
        };
        let mut steps = allowed;
        let found = self.finder.get_or_init(|| Finder::new(self)).find(self, group, &mut steps);
        left.max_causes -= 1;
        left.steps = left.steps.saturating_sub(allowed - steps);
        self.left.set(left);
        found
    }

    /// A sentence that `settled` rejects, in which each of `duels` went to its first action.
    pub fn lost_sentence(&self, duels: Vec<Duel>, settled: &Parser) -> Option<Sentence> {
        let mut left = self.left.get();
        let allowed = left.loss_steps.min(left.steps_per_cause / 4).max(LEAST_STEPS);
        let is_error = |&it: &TerminalId| self.grammar[it].name == ERROR;
        let error_token = self.grammar.terminals().find(is_error);
        let settled = Recognizer { grammar: &settled.inlined.grammar, table: &settled.lr };
        let examples = &self.finder.get_or_init(|| Finder::new(self)).examples;
        let mut steps = allowed;
        let sentence = examples.lost_sentence(duels, settled, error_token, &mut steps);
        left.loss_steps = left.loss_steps.saturating_sub(allowed - steps);
        self.left.set(left);
        sentence
    }

    /// The grammar's conflicts as it stands.
    pub fn fingerprints(&self) -> &Set<Fingerprint> {
        self.fingerprints.get_or_init(|| Fingerprint::all(&self.analysis.spec, self.parser))
    }

    /// About how much work one build of this grammar is.
    fn trial_cost(&self) -> usize {
        let table = &self.parser.lr;
        table.automaton.state_count() + self.grammar.production_count() + table.conflicts.len()
    }

    pub fn is_out_of_trials(&self) -> bool {
        self.left.get().trials == 0
    }

    /// The grammar after `edits`, if it builds, and there is the budget to see.
    pub fn trial(&self, edits: &[Edit]) -> Option<Outcome> {
        let left = self.left.get();
        self.left.set(Effort { trials: left.trials.saturating_sub(self.trial_cost()), ..left });
        (left.trials > 0 && !edits.is_empty()).then(|| build_with(self.file, edits))?
    }

    /// The conflicts under another algorithm.
    pub fn under(&self, algorithm: Algorithm) -> Option<Set<Fingerprint>> {
        if let Some((_, known)) = self.tried.borrow().iter().find(|(it, _)| *it == algorithm) {
            return known.clone();
        }
        let left = self.trial(&[Edit::Algorithm(algorithm)]).map(|it| it.conflicts);
        self.tried.borrow_mut().push((algorithm, left.clone()));
        left
    }

    /// What `test` says of `k` tokens of lookahead. It runs once.
    pub fn probe(&self, k: usize, test: impl FnOnce() -> bool) -> bool {
        *self.probes[k].get_or_init(test)
    }

    /// Whether the conflicts that are `left` have none of `target`, and no new one.
    pub fn is_better(&self, left: &Set<Fingerprint>, target: &Set<Fingerprint>) -> bool {
        left.is_disjoint(target) && left.is_subset(self.fingerprints())
    }

    pub fn removes(&self, edits: &[Edit], target: &Set<Fingerprint>) -> bool {
        self.trial(edits).is_some_and(|it| self.is_better(&it.conflicts, target))
    }

    /// Says of each of `causes` which other algorithm takes the grammar, or that no LR one does.
    pub fn offer_another_algorithm(&self, causes: &mut [Cause], alike: &[Algorithm]) {
        if causes.is_empty() || self.effort.trials == 0 {
            return;
        }
        let first_to_accept = |algorithms: &[Algorithm]| {
            let accepted =
                algorithms.iter().find(|&&it| self.under(it).is_some_and(|it| it.is_empty()));
            accepted.map(|it| format!("`algorithm {it};` accepts this grammar"))
        };
        let is_ambiguous = causes.iter().any(|it| it.ambiguous);
        let lr = (!is_ambiguous)
            .then(|| first_to_accept(&[Algorithm::DEFAULT, Algorithm::LrK(2)]))
            .flatten();
        let remark = match &lr {
            Some(_) => None,
            None if is_ambiguous => Some("no LR algorithm takes this grammar either, as it stands"),
            None if self.is_out_of_trials() => Some(self.effort.when_spent),
            None => Some(
                "no LR algorithm takes this grammar either: remove the `algorithm` line to see why",
            ),
        };
        let fixes: Vec<_> =
            lr.is_some().then(|| first_to_accept(alike)).flatten().into_iter().chain(lr).collect();
        for cause in causes {
            cause.offer(Advice {
                fixes: fixes.clone(),
                remarks: Vec::from_iter(remark.map(String::from)),
            });
        }
    }
}
