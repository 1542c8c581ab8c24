//! Builds a tree from the steps of a parse.

use super::{Entry, Input, Kind, Link, NO_LINK, Tree};
use crate::Span;
use crate::drive::Step;
use crate::drive::patched::Patch;
use crate::error::BoxedError;
use crate::language::{Language, Shapes};
use alloc::vec::Vec;
use grammar_tables::PlanStep;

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
    /// Where the last token ends.
    last_end: usize,
}

impl<'a, R> Builder<'a, R> {
    pub fn new(language: &'a Language, shapes: &'a Shapes<R>) -> Self {
        Self { language, shapes, entries: Vec::new(), stack: Vec::new(), last_end: 0 }
    }

    pub fn follow(&mut self, step: Step) -> Result<(), BoxedError> {
        // No step makes as many entries as the margin.
        if self.entries.len() > (NO_LINK - (1 << 24)) as usize {
            return Err("the tree would have more than its limit of four billion nodes".into());
        }
        let chain = match step {
            Step::Shift(token) => {
                let kind = match token.terminal {
                    terminal if Some(terminal) == self.language.repairs.error_terminal() => {
                        Kind::Error
                    }
                    _ if token.is_made_up() => Kind::Missing(token.terminal.0 as u32),
                    _ => Kind::Token(token.terminal.0 as u32),
                };
                // A supplied token lies where the last one ends, unless it opens a block.
                let is_supplied = token.span.end < token.span.start;
                let span = match is_supplied && !self.language.lines.is_indent(token.terminal) {
                    true => Span::new(token.span.end.max(self.last_end), 0).forwards(),
                    false => token.span.forwards(),
                };
                self.last_end = span.end;
                self.wrap(kind, Chain { span, has_token: true, ..Chain::empty(0) })
            }
            Step::Guard { .. } | Step::Discard { .. } | Step::StandIn { .. } => {
                unreachable!("a tree runs no Rust")
            }
            Step::Reduce { production, next } => {
                let below = self.stack.len() - self.language.parser.length(production);
                let inner = match self.shapes.nodes.plan(production) {
                    None => self.gather(below, next),
                    Some(plan) => self.follow_plan(plan, below, next),
                };
                self.stack.truncate(below);
                let rule = self.shapes.nodes.rule(production);
                rule.map_or(inner, |rule| self.wrap(Kind::Rule(rule as u32), inner))
            }
        };
        self.stack.push(chain);
        Ok(())
    }

    /// An empty chain that lies where the symbol at `position` does, or else at `next`.
    fn before(&self, position: usize, next: usize) -> Chain {
        Chain::empty(self.stack.get(position).map_or(next, |chain| chain.span.start))
    }

    fn gather(&mut self, below: usize, next: usize) -> Chain {
        (below..self.stack.len())
            .fold(self.before(below, next), |all, at| self.join(all, self.stack[at]))
    }

    fn follow_plan(
        &mut self,
        plan: impl Iterator<Item = PlanStep>,
        mut symbol: usize,
        next: usize,
    ) -> Chain {
        let mut chain = self.before(symbol, next);
        let mut outer = Vec::new();
        for step in plan {
            match step {
                PlanStep::Symbol => {
                    chain = self.join(chain, self.stack[symbol]);
                    symbol += 1;
                }
                PlanStep::Open => {
                    outer.push(core::mem::replace(&mut chain, self.before(symbol, next)));
                }
                PlanStep::Close(rule) => {
                    let node = self.wrap(Kind::Rule(rule as u32), chain);
                    let before = outer.pop().expect("a plan closes only what it has opened");
                    chain = self.join(before, node);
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
        let mut dropped: Vec<_> = patches
            .iter()
            .filter(|patch| patch.terminal.is_none())
            .filter(|patch| !patch.span.is_empty() || input.bytes().is_none())
            .map(|patch| patch.span)
            .collect();
        if !is_whole {
            let parts = self.gather(0, 0);
            self.wrap(Kind::Rule(self.shapes.nodes.entries.get(entry) as u32), parts);
            dropped.retain(|span| span.end <= parts.span.end);
            dropped.extend(input.bytes().map(|all| Span::new(parts.span.end, all.len())));
        }
        self.pull_in_empty_nodes();
        Tree {
            input,
            entries: self.entries,
            dropped,
            skips: Default::default(),
            rules: self.shapes.rules,
            names: self.language.names,
        }
    }
}
