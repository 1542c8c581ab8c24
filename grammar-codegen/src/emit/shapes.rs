//! Packs which nodes of a tree each production makes. `grammar`'s `tree` module gives the format.

use crate::spec::{RuleKind, Spec};
use grammar_core::pack::Writer;
use grammar_core::support::{Id, Map};
use grammar_core::transform::{Inlined, Origin, Part};
use grammar_core::{ProductionId, RuleId};

const END_OF_PLAN: u32 = 0;
const SYMBOL: u32 = 1;
const OPEN: u32 = 2;
const CLOSE: u32 = 3;

/// The rules that have nodes. All instances of a parameterised rule count as one.
pub struct NodeRules<'a> {
    /// The first rule of each name.
    pub firsts: Vec<(RuleId, &'a str)>,
    /// By rule: its position among those.
    numbers: Vec<Option<u32>>,
}

/// The rules of `spec` that have nodes.
pub fn node_rules(spec: &Spec) -> NodeRules<'_> {
    let (mut firsts, mut by_name) = (Vec::new(), Map::new());
    let number = |rule: RuleId| {
        let name = match &spec[rule].kind {
            RuleKind::Declared => spec.grammar[rule].name.as_str(),
            RuleKind::Instance(name) => name,
            RuleKind::List | RuleKind::Helper => return None,
        };
        Some(*by_name.entry(name).or_insert_with(|| {
            firsts.push((rule, name));
            firsts.len() as u32 - 1
        }))
    };
    let numbers = spec.grammar.rules().map(number).collect();
    NodeRules { firsts, numbers }
}

pub(super) fn encode(spec: &Spec, inlined: &Inlined) -> Vec<u8> {
    let numbers = node_rules(spec).numbers;
    let rule_of = |origin: &Origin| numbers[spec.grammar[origin.production].rule.index()];
    let (mut outer, mut starts, mut plans) = (Vec::new(), Vec::new(), vec![END_OF_PLAN]);
    for origin in
        (0..inlined.grammar.production_count()).map(|it| inlined.origin(ProductionId::new(it)))
    {
        let start = plans.len();
        plan(origin, &rule_of, &mut plans);
        let is_needed = plans[start..].contains(&OPEN);
        if is_needed {
            plans.push(END_OF_PLAN)
        } else {
            plans.truncate(start)
        }
        starts.push(if is_needed { start as u32 } else { 0 });
        outer.push(rule_of(origin).map_or(0, |it| it + 1));
    }
    let mut writer = Writer::default();
    writer.list(spec.entries.iter().filter_map(|rule| numbers[rule.index()]));
    [outer, starts, plans].iter().for_each(|array| writer.numbers(array));
    writer.finish()
}

fn plan(origin: &Origin, rule_of: &dyn Fn(&Origin) -> Option<u32>, codes: &mut Vec<u32>) {
    for part in &origin.parts {
        let Part::Inlined(inner) = part else {
            codes.push(SYMBOL);
            continue;
        };
        codes.extend(rule_of(inner).map(|_| OPEN));
        plan(inner, rule_of, codes);
        codes.extend(rule_of(inner).map(|rule| CLOSE + rule));
    }
}
