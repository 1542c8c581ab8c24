//! Finds parameterised rules whose arguments grow each time round.
//!
//! Each parameter is a node. A use `g[.. X ..]` inside `f[X]` is an edge from `f`'s parameter to
//! `g`'s, and it grows unless the argument is just `X`. There is no end of instances exactly when
//! a growing edge lies on a cycle.

use super::Scope;
use crate::ast::{RuleDecl, Term, TermKind};
use crate::diagnostic::{Diagnostic, Diagnostics};
use grammar_core::support::graph::Components;
use grammar_core::support::{Map, Set};

struct Growth<'f> {
    from: usize,
    to: usize,
    rule: &'f RuleDecl,
    usage: &'f Term,
}

/// Reports each growing use, and returns the rules that have one.
pub(super) fn check<'f>(scope: &Scope<'f>, diagnostics: &mut Diagnostics) -> Set<&'f str> {
    let mut nodes = Map::new();
    let mut edges = Vec::new();
    for (&name, statements) in &scope.rules {
        let first = edges.len();
        edges.resize(first + statements[0].parameters.len(), Vec::new());
        nodes.insert(name, first..edges.len());
    }
    let mut growths = Vec::new();
    for &rule in scope.rules.values().flatten().filter(|rule| !rule.parameters.is_empty()) {
        let mut visit = |usage: &'f Term| {
            let TermKind::Name(name, arguments) = &usage.kind else { return };
            let targets = nodes.get(name.as_str()).cloned().unwrap_or_default();
            for (to, argument) in targets.zip(arguments) {
                argument.walk(&mut |inner| {
                    let TermKind::Name(name, _) = &inner.kind else { return };
                    let Some(at) =
                        rule.parameters.iter().position(|parameter| parameter.text == *name)
                    else {
                        return;
                    };
                    let from = nodes[rule.name.text.as_str()].start + at;
                    edges[from].push(to);
                    if !std::ptr::eq(inner, argument) {
                        growths.push(Growth { from, to, rule, usage });
                    }
                });
            }
        };
        rule.alternatives.iter().for_each(|alternative| alternative.walk(&mut visit));
    }

    let components = Components::new(&edges);
    let mut endless = Set::new();
    for Growth { from, to, rule, usage } in growths {
        if components.of[from] == components.of[to] && endless.insert(rule.name.text.as_str()) {
            let message =
                format!("`{usage}` makes the argument of `{}` grow for ever", rule.name.text);
            let help = "a recursive use must pass each parameter on unchanged";
            diagnostics.push(Diagnostic::error(usage.loc, message).help(help));
        }
    }
    endless
}
