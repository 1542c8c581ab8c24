//! Greibach normal form: each production is one terminal, then rules.

use super::{Result, remove_empty, without_empty};
use grammar_core::support::Id;
use grammar_core::support::graph::Components;
use grammar_core::transform::Draft;
use grammar_core::{RuleId, Symbol};
use std::collections::BTreeMap;

pub fn greibach(draft: &mut Draft) -> Result {
    without_empty(draft, true, |draft| {
        draft.remove_left_recursion()?;
        remove_empty(draft)?;
        // A rule comes after all that it starts with, and those start with terminals by then.
        let order =
            Components::new(&draft.grammar().rule_graph(|symbols| &symbols[..1])).members.concat();
        let mut wrappers = BTreeMap::new();
        for rule in order.into_iter().map(RuleId::new).filter(|&rule| rule != RuleId::START) {
            let mut bodies = Vec::new();
            for body in draft.bodies(rule).to_vec() {
                bodies.extend(draft.expand_first(&body)?);
            }
            for symbol in bodies
                .iter_mut()
                .flat_map(|body| &mut body[1..])
                .filter(|item| item.terminal().is_some())
            {
                *symbol = Symbol::Rule(
                    *wrappers.entry(*symbol).or_insert_with(|| draft.add_rule(rule, "token")),
                );
            }
            draft.set_bodies(rule, bodies)?;
            for (&terminal, &wrapper) in &wrappers {
                if draft.bodies(wrapper).is_empty() {
                    draft.set_bodies(wrapper, vec![vec![terminal]])?;
                }
            }
        }
        draft.grammar();
        Ok(())
    })
}
