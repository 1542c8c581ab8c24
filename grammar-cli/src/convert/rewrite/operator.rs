//! Operator form: no empty production, and no two rules side by side.
//!
//! A rule `Y` that follows a rule gives up its first terminal: for each `a` that it can start with,
//! it becomes `a Y'`, where `Y'` derives the rest, or just `a`.

use super::{Result, extend_each, without_empty};
use grammar_core::sets::Sets;
use grammar_core::support::{Id, graph};
use grammar_core::transform::{Body, Draft};
use grammar_core::{Grammar, RuleId, Symbol, TerminalId};
use std::collections::BTreeMap;

struct Splitter {
    grammar: Grammar,
    sets: Sets,
    /// For each rule, those that are all of one of its bodies.
    units: Vec<Vec<usize>>,
    rests: BTreeMap<(RuleId, TerminalId), RuleId>,
    pending: Vec<(RuleId, Vec<Body>)>,
    unfilled: Vec<(RuleId, TerminalId)>,
}

pub fn operator_form(draft: &mut Draft) -> Result {
    without_empty(draft, false, |draft| {
        let grammar = draft.grammar();
        let mut splitter = Splitter {
            sets: Sets::new(&grammar),
            units: grammar.rule_graph(|symbols| if symbols.len() == 1 { symbols } else { &[] }),
            pending: draft
                .rules()
                .skip(1)
                .map(|rule| (rule, draft.bodies(rule).to_vec()))
                .collect(),
            rests: BTreeMap::new(),
            unfilled: Vec::new(),
            grammar,
        };
        while let Some((rule, bodies)) =
            splitter.pending.pop().or_else(|| splitter.next_rest(draft))
        {
            let mut separated = Vec::new();
            for body in bodies {
                separated.extend(extend_each(draft, &body, |draft, start, symbol| {
                    match (start.last(), symbol) {
                        (Some(Symbol::Rule(_)), Symbol::Rule(second)) => {
                            splitter.openings(draft, second)
                        }
                        _ => vec![vec![symbol]],
                    }
                })?);
            }
            draft.set_bodies(rule, separated)?;
        }
        draft.grammar();
        Ok(())
    })
}

impl Splitter {
    /// Bodies that start with a terminal, and together derive what `rule` does.
    fn openings(&mut self, draft: &mut Draft, rule: RuleId) -> Vec<Body> {
        let mut bodies = Vec::new();
        for first in self.sets.first(rule).iter() {
            let rests = self.after(draft, Symbol::Rule(rule), first);
            bodies.extend(
                rests.into_iter().map(|rest| [vec![Symbol::Terminal(first)], rest].concat()),
            );
        }
        bodies
    }

    /// What is left of `symbol` after `first`: nothing, a rule for the rest, both or neither.
    fn after(&mut self, draft: &mut Draft, symbol: Symbol, first: TerminalId) -> Vec<Body> {
        let just_first = [Symbol::Terminal(first)];
        let Some(rule) = symbol.rule().filter(|&rule| self.sets.first(rule).contains(first)) else {
            return Vec::from_iter((symbol == just_first[0]).then(Body::new));
        };
        let below = graph::reachable(&self.units, [rule.index()]);
        let mut productions =
            below.iter().flat_map(|lower| &self.grammar[RuleId::new(lower)].productions);
        let nothing = productions
            .any(|&production| self.grammar[production].symbols == just_first)
            .then(Body::new);
        let rest = *self.rests.entry((rule, first)).or_insert_with(|| {
            self.unfilled.push((rule, first));
            draft.add_rule(rule, "rest")
        });
        nothing.into_iter().chain([vec![Symbol::Rule(rest)]]).collect()
    }

    fn next_rest(&mut self, draft: &mut Draft) -> Option<(RuleId, Vec<Body>)> {
        let (rule, first) = self.unfilled.pop()?;
        let mut bodies = Vec::new();
        for id in self.grammar[rule].productions.clone() {
            let symbols = self.grammar[id].symbols.clone();
            let starts = self.after(draft, symbols[0], first).into_iter();
            bodies.extend(
                starts
                    .map(|start| [&start, &symbols[1..]].concat())
                    .filter(|joined| !joined.is_empty()),
            );
        }
        Some((self.rests[&(rule, first)], bodies))
    }
}
