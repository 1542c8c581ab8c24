//! Writes a graph of jumps as Rust, which has no `goto`.
//!
//! Each strongly connected part becomes a `loop`, and a jump forward breaks out of a labelled
//! block. A node that just one jump leads to is written in place of that jump. Only a loop with
//! several ways in needs a variable to say which one is meant.

use super::number;
use grammar_core::support::graph::Components;
use grammar_core::support::{Map, Sort};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// Gives the code of a node, given the code for a jump to each of its successors. The code must
/// end in a jump or a `return`, and must ask for a jump no more often than its edges list it.
pub(super) type Body<'a> = &'a dyn Fn(usize, &dyn Fn(usize) -> TokenStream) -> TokenStream;

/// A node, or a loop.
struct Unit {
    /// The nodes at which it is entered. The first names it.
    heads: Vec<usize>,
    /// For a loop, the units inside it that have labels, in order.
    inner: Option<Vec<usize>>,
}

#[derive(Clone, Copy)]
enum Jump {
    InPlace,
    Break,
    Continue,
}

struct Flow<'a> {
    edges: &'a [Vec<usize>],
    body: Body<'a>,
    units: Vec<Unit>,
    /// For each edge, how it is taken, and the unit that it leads into.
    jumps: Map<(usize, usize), (Jump, usize)>,
}

/// The code for the graph with these edges, starting at node 0. It never falls through.
pub(super) fn structure(edges: &[Vec<usize>], body: Body) -> TokenStream {
    let mut flow = Flow { edges, body, units: Vec::new(), jumps: Map::new() };
    let reached: Vec<_> = grammar_core::support::graph::reachable(edges, [0]).iter().collect();
    let whole = flow.add_loop(&reached, vec![0]);
    let code = flow.unit(whole);
    let selector =
        flow.units.iter().any(|unit| unit.heads.len() > 1).then(|| quote!(let mut __head = 0u16;));
    quote!(#selector #code)
}

impl Flow<'_> {
    /// Lays out the loop of `members`, which are sorted.
    fn add_loop(&mut self, members: &[usize], heads: Vec<usize>) -> usize {
        let this = self.units.len();
        self.units.push(Unit { heads: heads.clone(), inner: None });
        let mut forward = vec![Vec::new(); members.len()];
        for (at, &from) in members.iter().enumerate() {
            for &to in &self.edges[from] {
                if heads.contains(&to) {
                    self.jumps.insert((from, to), (Jump::Continue, this));
                } else {
                    forward[at].extend(members.binary_search(&to));
                }
            }
        }
        let components = Components::new(&forward);
        let mut entering = vec![Vec::new(); components.members.len()];
        for (from, targets) in forward.iter().enumerate() {
            for &to in targets.iter().filter(|&&to| components.of[to] != components.of[from]) {
                entering[components.of[to]].push((members[from], members[to]));
            }
        }

        let mut labelled = Vec::new();
        for (inside, entering) in
            components.members.iter().zip(entering).rev().filter(|(_, it)| !it.is_empty())
        {
            let mut heads: Vec<_> = entering.iter().map(|&(_, to)| to).collect();
            heads.order();
            heads.dedup();
            let unit = if components.is_cyclic(&forward, inside[0]) {
                let mut inside: Vec<_> = inside.iter().map(|&at| members[at]).collect();
                inside.order();
                self.add_loop(&inside, heads)
            } else {
                self.units.push(Unit { heads, inner: None });
                self.units.len() - 1
            };
            let jump = if entering.len() == 1 { Jump::InPlace } else { Jump::Break };
            labelled.extend((entering.len() > 1).then_some(unit));
            entering.into_iter().for_each(|edge| _ = self.jumps.insert(edge, (jump, unit)));
        }
        self.units[this].inner = Some(labelled);
        this
    }

    fn unit(&self, unit: usize) -> TokenStream {
        let Unit { heads, inner } = &self.units[unit];
        let mut bodies: Vec<_> =
            heads.iter().map(|&from| (self.body)(from, &|to| self.jump(from, to))).collect();
        let (last, numbers) = (bodies.pop(), heads[..heads.len() - 1].iter().copied().map(number));
        let mut code = match bodies.is_empty() {
            true => quote!(#last),
            false => quote!(match __head { #(#numbers => { #bodies })* _ => { #last } }),
        };
        let Some(inner) = inner else { return code };
        for &later in inner {
            let (label, after) = (self.label("to", later), self.unit(later));
            code = quote!(#label: { #code } #after);
        }
        let repeats =
            self.jumps.values().any(|&(jump, to)| to == unit && matches!(jump, Jump::Continue));
        let label = self.label("at", unit);
        if repeats { quote!(#label: loop { #code }) } else { code }
    }

    fn jump(&self, from: usize, to: usize) -> TokenStream {
        let ((jump, unit), head) = (self.jumps[&(from, to)], number(to));
        let select = (self.units[unit].heads.len() > 1).then(|| quote!(__head = #head;));
        let (forward, back) = (self.label("to", unit), self.label("at", unit));
        match jump {
            Jump::InPlace => self.unit(unit),
            Jump::Break => quote!(#select break #forward),
            Jump::Continue => quote!(#select continue #back),
        }
    }

    fn label(&self, kind: &str, unit: usize) -> Lifetime {
        Lifetime::new(&format!("'{kind}_{}", self.units[unit].heads[0]), Span::call_site())
    }
}
