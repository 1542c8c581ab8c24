//! Normal forms. Only the command needs them, so they stay out of every user's build.

mod greibach;
mod operator;

pub use greibach::greibach;
pub use operator::operator_form;

use grammar_core::sets::Nullable;
use grammar_core::transform::{Body, Draft};
use grammar_core::{LimitExceeded, RuleId, Symbol};

type Result<T = ()> = std::result::Result<T, LimitExceeded>;

/// Takes the empty string out of every rule, runs `rewrite`, and then gives it back to each entry
/// point that had it. An entry point that `must_be_unused`, or is empty, stands in no body.
fn without_empty(
    draft: &mut Draft,
    must_be_unused: bool,
    rewrite: impl FnOnce(&mut Draft) -> Result,
) -> Result {
    let nullable = Nullable::new(&draft.grammar());
    let entries: Vec<_> = draft
        .bodies(RuleId::START)
        .iter()
        .map(|body| (body[0], nullable.contains(body[0])))
        .collect();
    let mut starts = Vec::new();
    remove_empty(draft)?;
    rewrite(draft)?;
    for (entry, is_nullable) in entries {
        let Symbol::Rule(mut rule) = entry else { continue };
        let mut bodies = draft.bodies(rule).to_vec();
        let is_used = draft
            .rules()
            .skip(1)
            .any(|rule| draft.bodies(rule).iter().flatten().any(|&symbol| symbol == entry));
        if is_used && (must_be_unused || is_nullable) {
            rule = draft.add_rule(rule, "start");
        }
        bodies.extend(is_nullable.then(Body::new));
        draft.set_bodies(rule, bodies)?;
        starts.push(vec![Symbol::Rule(rule)]);
    }
    draft.set_bodies(RuleId::START, starts)
}

fn remove_empty(draft: &mut Draft) -> Result {
    let nullable = Nullable::new(&draft.grammar());
    for rule in draft.rules().skip(1) {
        let mut bodies = Vec::new();
        for body in draft.bodies(rule).to_vec() {
            let options = |_: &mut Draft, _: &Body, item| {
                [vec![item]].into_iter().chain(nullable.contains(item).then(Body::new)).collect()
            };
            bodies.extend(
                extend_each(draft, &body, options)?
                    .into_iter()
                    .filter(|variant| !variant.is_empty()),
            );
        }
        draft.set_bodies(rule, bodies)?;
    }
    draft.grammar();
    Ok(())
}

/// Every body made by putting, for each symbol of `body` in turn, one of its `options` after what
/// has been made so far.
fn extend_each(
    draft: &mut Draft,
    body: &[Symbol],
    mut options: impl FnMut(&mut Draft, &Body, Symbol) -> Vec<Body>,
) -> Result<Vec<Body>> {
    let mut bodies = vec![Body::new()];
    for &symbol in body {
        for start in std::mem::take(&mut bodies) {
            let options = options(draft, &start, symbol);
            draft.spend(options.len().saturating_sub(1) * (start.len() + 1))?;
            bodies.extend(options.iter().map(|end| [&start[..], end].concat()));
        }
    }
    Ok(bodies)
}
