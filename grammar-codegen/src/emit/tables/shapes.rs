//! Packs which nodes of a tree each production makes.

use crate::spec::{Spec, node_rules};
use grammar_core::ProductionId;
use grammar_core::support::Id;
use grammar_core::transform::{Inlined, Origin, Part};
use grammar_tables::{NodeParts, NodeTable, Packed, PlanStep};

pub(super) fn encode(spec: &Spec, inlined: &Inlined) -> Vec<u8> {
    let numbers = node_rules(spec).numbers;
    let rule_of = |origin: &Origin| numbers[spec.grammar[origin.production].rule.index()];
    let entries = spec.entries.iter().filter_map(|rule| numbers[rule.index()]);
    let mut parts = NodeParts {
        entries: entries.map(|rule| rule as u32).collect(),
        outer: Vec::new(),
        starts: Vec::new(),
        plans: vec![PlanStep::END],
    };
    let mut steps = Vec::new();
    for number in 0..inlined.grammar.production_count() {
        let origin = inlined.origin(ProductionId::new(number));
        parts.outer.push(rule_of(origin).map_or(0, |rule| rule as u32 + 1));
        steps.clear();
        plan(origin, &rule_of, &mut steps);
        if steps.contains(&PlanStep::Open) {
            parts.starts.push(parts.plans.len() as u32);
            parts.plans.extend(steps.iter().map(|step| step.encode()).chain([PlanStep::END]));
        } else {
            parts.starts.push(0);
        }
    }
    NodeTable::pack(&parts)
}

fn plan(origin: &Origin, rule_of: &dyn Fn(&Origin) -> Option<usize>, steps: &mut Vec<PlanStep>) {
    for part in &origin.parts {
        let Part::Inlined(inner) = part else {
            steps.push(PlanStep::Symbol);
            continue;
        };
        steps.extend(rule_of(inner).map(|_| PlanStep::Open));
        plan(inner, rule_of, steps);
        steps.extend(rule_of(inner).map(PlanStep::Close));
    }
}
