//! Builds a tree from the steps of a parse.

use super::{Entry, Input, Kind, Link, NO_LINK, Tree};
use crate::Span;
use crate::runtime::{Array, BoxedError, Language, MADE_UP, Patch, Reader, Step};
use alloc::vec::Vec;

// A plan's codes. Above these, `CLOSE + n` ends a node of rule `n`.
const END_OF_PLAN: usize = 0;
const SYMBOL: usize = 1;
const OPEN: usize = 2;
const CLOSE: usize = 3;

/// Which nodes each production makes. Its arrays are packed in this order.
pub struct Shapes<'t, R: 'static> {
    /// Each rule that has nodes, and its name.
    rules: &'static [(R, &'static str)],
    /// By entry point: its rule.
    entries: Array<'t>,
    /// By production: one more than its rule, or 0 for a helper's.
    outer: Array<'t>,
    /// By production: where its plan starts, or 0 if no rule with nodes is inlined into it.
    starts: Array<'t>,
    /// A plan lists a production's symbols, with brackets around those of each inlined rule.
    plans: Array<'t>,
}

impl<'t, R> Shapes<'t, R> {
    /// Takes a packed table apart.
    #[must_use]
    pub const fn new(rules: &'static [(R, &'static str)], bytes: &'t [u8]) -> Self {
        let mut reader = Reader(bytes);
        Self {
            rules,
            entries: reader.array(),
            outer: reader.array(),
            starts: reader.array(),
            plans: reader.array(),
        }
    }

    /// The name of a production's rule, unless that is a helper.
    pub(crate) fn name(&self, production: usize) -> Option<&'static str> {
        Some(self.rules[self.outer.get(production).checked_sub(1)?].1)
    }
}

/// Siblings that have no parent yet.
#[derive(Clone, Copy)]
struct Chain {
    first: Link,
    last: Link,
    /// From its first token to its last, even if those are made up or have no width. With no token,
    /// it is empty at the start of the next.
    span: Span,
    has_token: bool,
}

impl Chain {
    fn empty(at: usize) -> Self {
        Self { first: NO_LINK, last: NO_LINK, span: Span::new(at, at), has_token: false }
    }
}

pub(crate) struct Builder<'a, R: 'static> {
    language: &'a Language<'a>,
    shapes: &'a Shapes<'a, R>,
    entries: Vec<Entry>,
    /// One chain for each symbol on the parser's stack.
    stack: Vec<Chain>,
}

impl<'a, R> Builder<'a, R> {
    pub fn new(language: &'a Language, shapes: &'a Shapes<R>) -> Self {
        Self { language, shapes, entries: Vec::new(), stack: Vec::new() }
    }

    pub fn follow(&mut self, step: Step) -> Result<(), BoxedError> {
        // No step makes as many entries as the margin.
        if self.entries.len() > (NO_LINK - (1 << 24)) as usize {
            return Err("the tree would have more than its limit of four billion nodes".into());
        }
        let chain = match step {
            Step::Shift(token) => {
                let kind = match token.variant {
                    _ if Some(token.terminal) == self.language.error => Kind::Error,
                    MADE_UP => Kind::Missing(token.terminal as u32),
                    _ => Kind::Token(token.terminal as u32),
                };
                self.wrap(kind, Chain { span: token.span, has_token: true, ..Chain::empty(0) })
            }
            Step::Reduce { production, next } => {
                let below = self.stack.len() - self.language.parser.length(production);
                let inner = match self.shapes.starts.get(production) {
                    0 => self.gather(below, next),
                    plan => self.follow_plan(plan, below, next),
                };
                self.stack.truncate(below);
                let rule = self.shapes.outer.get(production).checked_sub(1);
                rule.map_or(inner, |rule| self.wrap(Kind::Rule(rule as u32), inner))
            }
        };
        self.stack.push(chain);
        Ok(())
    }

    /// An empty chain that lies where the symbol at `position` does, or else at `next`.
    fn before(&self, position: usize, next: usize) -> Chain {
        Chain::empty(self.stack.get(position).map_or(next, |it| it.span.start))
    }

    fn gather(&mut self, below: usize, next: usize) -> Chain {
        (below..self.stack.len())
            .fold(self.before(below, next), |all, at| self.join(all, self.stack[at]))
    }

    fn follow_plan(&mut self, plan: usize, mut symbol: usize, next: usize) -> Chain {
        let (mut chain, mut outer, shapes) = (self.before(symbol, next), Vec::new(), self.shapes);
        for code in (plan..).map(|at| shapes.plans.get(at)).take_while(|&code| code != END_OF_PLAN)
        {
            match code {
                SYMBOL => {
                    chain = self.join(chain, self.stack[symbol]);
                    symbol += 1;
                }
                OPEN => outer.push(core::mem::replace(&mut chain, self.before(symbol, next))),
                _ => {
                    let node = self.wrap(Kind::Rule((code - CLOSE) as u32), chain);
                    chain = outer.pop().map_or(node, |before| self.join(before, node));
                }
            }
        }
        chain
    }

    fn join(&mut self, front: Chain, back: Chain) -> Chain {
        let span = match (front.has_token, back.has_token) {
            (true, true) => front.span.hull(back.span),
            (false, true) => back.span,
            (_, false) => front.span,
        };
        let both = Chain { span, has_token: front.has_token || back.has_token, ..front };
        match self.entries.get_mut(front.last as usize) {
            _ if back.first == NO_LINK => both,
            None => Chain { first: back.first, last: back.last, ..both },
            Some(last) => {
                last.next_sibling = back.first;
                Chain { last: back.last, ..both }
            }
        }
    }

    fn wrap(&mut self, kind: Kind, Chain { first, span, has_token, .. }: Chain) -> Chain {
        let link = self.entries.len() as Link;
        self.entries.push(Entry { kind, span, first_child: first, next_sibling: NO_LINK });
        Chain { first: link, last: link, span, has_token }
    }

    /// Moves each node that has no token, and comes after the last one of its parent, to the end of that.
    fn pull_in_empty_nodes(&mut self) {
        // A parent comes after its children, so it has been moved before they are.
        for parent in (0..self.entries.len()).rev() {
            let Entry { span: outer, first_child: mut link, .. } = self.entries[parent];
            while let Some(child) = self.entries.get_mut(link as usize) {
                if child.span.is_empty() {
                    let at = child.span.start.min(outer.end).max(outer.start);
                    child.span = Span::new(at, at);
                }
                link = child.next_sibling;
            }
        }
    }

    /// If the parse is not whole, the root takes what there is, and the rest of the text is an error.
    pub fn finish<'i, I: Input + ?Sized>(
        mut self,
        entry: usize,
        input: &'i I,
        patches: &[Patch],
        is_whole: bool,
    ) -> Tree<'i, R, I> {
        let mut dropped: Vec<_> =
            patches.iter().filter(|it| it.terminal.is_none()).map(|it| it.span).collect();
        if !is_whole {
            let parts = self.gather(0, 0);
            self.wrap(Kind::Rule(self.shapes.entries.get(entry) as u32), parts);
            dropped.retain(|it| it.end <= parts.span.end);
            dropped.extend(input.bytes().map(|all| Span::new(parts.span.end, all.len())));
        }
        self.pull_in_empty_nodes();
        Tree {
            input,
            entries: self.entries,
            dropped,
            rules: self.shapes.rules,
            names: self.language.names,
        }
    }
}
