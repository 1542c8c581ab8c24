//! The cheapest insertions and deletions that let a parse go on.
//!
//! After CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers",
//! 2020): each edit costs 1, a repair must let three tokens through, and of the cheapest the one
//! that parses furthest wins. It departs from the paper in three ways. It counts steps, not time.
//! One run of edits may start before the error, as in Burke and Fisher's method. And if the best
//! repair runs into another error, one that costs 1 more and does not is taken in its place.

use super::{Fit, Mender, Point};
use crate::Span;
use crate::drive::fork::Forks;
use crate::drive::patched::Patch;
use crate::lex::{Cursor, Place};
use crate::token::Token;
use alloc::{collections::BTreeSet, vec::Vec};
use grammar_tables::TerminalId;

/// The tokens that must fit after a repair.
pub(super) const PROOF: usize = 3;

/// The steps for one search, and the tokens over which repairs are compared.
#[derive(Clone, Copy)]
struct Limits {
    steps: usize,
    horizon: usize,
}

/// The steps that searches have taken. Once there have been many, each gets fewer.
#[derive(Default)]
pub(super) struct Allowance(usize);

impl Allowance {
    fn limits(&self) -> Limits {
        match self.0 {
            ..2_000_000 => Limits { steps: 100_000, horizon: 20_000 },
            _ => Limits { steps: 10_000, horizon: 100 },
        }
    }
}

/// Some edits, and where they lead.
#[derive(Clone)]
struct Attempt {
    point: Point,
    patches: Vec<Patch>,
    /// How many tokens before the error it starts.
    back: usize,
    /// The tokens taken since the last edit, from the error's on.
    proof: usize,
}

impl Attempt {
    fn has_just_edited(&self) -> bool {
        self.patches.last().is_none_or(|last| last.to.place() == self.point.cursor.place())
    }

    /// To insert after a deletion is the same as to insert before it.
    fn may_insert(&self) -> bool {
        let has_deleted = self.has_just_edited()
            && self.patches.last().is_some_and(|patch| patch.terminal.is_none());
        !has_deleted && (self.back <= 2 || self.patches.is_empty())
    }

    fn edited(&self, patch: Patch, forks: Forks) -> Self {
        let patches = [&self.patches[..], &[patch]].concat();
        Self { point: Point { cursor: patch.to, forks }, patches, back: self.back, proof: 0 }
    }
}

struct Search {
    error_at: Place,
    /// The work at which it gives up.
    deadline: usize,
    seen: BTreeSet<(Cursor, Forks, usize, bool)>,
    /// The attempts of the cost in hand that may be edited again.
    open: Vec<Attempt>,
    /// Those that work.
    found: Vec<Attempt>,
}

impl Mender<'_> {
    /// `points` are the error's, then those before it.
    pub fn cheapest_repair(&mut self, points: &[Point]) -> Option<Vec<Patch>> {
        let limits = self.allowance.limits();
        let work = self.prefix.work;
        let start = |(back, point): (usize, &Point)| Attempt {
            point: point.clone(),
            patches: Vec::new(),
            back,
            proof: 0,
        };
        let mut search = Search {
            error_at: points[0].cursor.place(),
            deadline: work + limits.steps,
            seen: BTreeSet::new(),
            open: points.iter().enumerate().map(start).collect(),
            found: Vec::new(),
        };
        let mut best = None;
        while !search.open.is_empty() && self.prefix.work < search.deadline {
            for attempt in core::mem::take(&mut search.open) {
                if self.prefix.work < search.deadline {
                    self.edit(&mut search, &attempt);
                }
            }
            let before = self.prefix.work;
            let furthest = self.furthest(core::mem::take(&mut search.found), limits);
            search.deadline += self.prefix.work - before;
            match furthest {
                Some((usize::MAX, patches)) => best = Some(patches),
                Some((_, patches)) if best.is_none() => {
                    best = Some(patches);
                    continue;
                }
                _ => {}
            }
            if best.is_some() {
                break;
            }
        }
        self.allowance.0 += self.prefix.work - work;
        best
    }

    /// Tries each edit that can come next in `attempt`.
    fn edit(&mut self, search: &mut Search, attempt: &Attempt) {
        let from = attempt.point.cursor;
        let (token, _) = self.read(&attempt.point);
        for at in (0..self.insertable.len()).filter(|_| attempt.may_insert()) {
            let terminal = self.insertable[at];
            let forks = self.prefix.advance(&attempt.point.forks, terminal);
            if !forks.is_empty() {
                let patch = self.insertion(from, terminal, token);
                self.try_each_way(search, attempt, patch, forks);
            }
        }
        if let Some(patch) = self.deletion(&attempt.point) {
            self.try_each_way(search, attempt, patch, attempt.point.forks.clone());
        }
    }

    /// Tries `patch`, which leads to `forks`, with each way for the lexer to go on after it.
    fn try_each_way(&mut self, search: &mut Search, attempt: &Attempt, patch: Patch, forks: Forks) {
        let others = self.source.alternatives(&patch.from, &patch.to).into_iter();
        let others =
            Vec::from_iter(others.map(|to| attempt.edited(Patch { to, ..patch }, forks.clone())));
        self.try_out(search, attempt.edited(patch, forks));
        others.into_iter().for_each(|other| self.try_out(search, other));
    }

    /// `patch`, which drops a fault of the lexer, with the way to go on that parses furthest.
    pub fn best_way_on(&mut self, patch: Patch) -> Patch {
        let others = self.source.alternatives(&patch.from, &patch.to);
        let forks = &self.prefix.forks;
        let attempt = |to| Attempt {
            point: Point { cursor: to, forks: forks.clone() },
            patches: Vec::from([Patch { to, ..patch }]),
            back: 0,
            proof: 0,
        };
        let attempts = [patch.to].into_iter().chain(others).map(attempt).collect();
        let work = self.prefix.work;
        let best = self.furthest(attempts, self.allowance.limits());
        self.allowance.0 += self.prefix.work - work;
        best.expect("there is at least one way").1[0]
    }

    /// The patch that puts `terminal` at `from`, where the token `next` comes.
    pub fn insertion(&mut self, from: Cursor, terminal: TerminalId, next: Token) -> Patch {
        let mut to = from;
        let at = self.source.insert(&mut to, terminal, next.span.start);
        Patch { from, to, terminal: Some(terminal), span: Span::new(at, at) }
    }

    /// The patch that drops the token at `point`. A run of invalid tokens counts as one.
    pub fn deletion(&mut self, point: &Point) -> Option<Patch> {
        let (first, to) = self.read_written(point);
        let span = first.span.forwards();
        let mut patch = Patch { from: point.cursor, to, terminal: None, span };
        while first.terminal == self.language.invalid() {
            let mut after = patch.to;
            let next = self.source.read(&mut after, &mut |_| true);
            self.prefix.work += 1 + (after.at - patch.to.at) / 16;
            let has_no_text =
                self.source.text().is_some() && (span.is_empty() || next.span.is_empty());
            if has_no_text || next.terminal != first.terminal || next.span.start != patch.span.end {
                break;
            }
            (patch.to, patch.span.end) = (after, next.span.end);
        }
        patch.to = self.source.delete(patch.from, first, patch.to);
        (!self.source.is_at_end(first)).then_some(patch)
    }

    /// Takes tokens until `attempt` works or fails.
    fn try_out(&mut self, search: &mut Search, mut attempt: Attempt) {
        self.prefix.work += 1 + attempt.patches.len() / 4;
        attempt.point.forks = self.prefix.settled(&attempt.point.forks);
        let mut passed = Vec::new();
        let works = loop {
            let Point { cursor, forks } = attempt.point.clone();
            if !search.seen.insert((cursor, forks, attempt.proof, attempt.may_insert())) {
                break false;
            } else if attempt.proof == PROOF {
                break true;
            } else if attempt.back == 0 || attempt.has_just_edited() {
                passed.push(attempt.clone());
            }
            match self.run_on(&mut attempt.point, 1) {
                Fit::SoFar => attempt.proof += usize::from(cursor.place() >= search.error_at),
                fit => break fit == Fit::Accepted,
            }
        };
        search.open.extend(passed);
        search.found.extend(works.then_some(attempt));
    }

    /// The repair that parses furthest, and how far. On a tie it is the one nearest the error, then
    /// the one that drops least.
    fn furthest(&mut self, found: Vec<Attempt>, limits: Limits) -> Option<(usize, Vec<Patch>)> {
        let deletions = |attempt: &Attempt| {
            attempt.patches.iter().filter(|patch| patch.terminal.is_none()).count()
        };
        let order: BTreeSet<_> = found
            .iter()
            .enumerate()
            .map(|(at, attempt)| (attempt.back, deletions(attempt), at))
            .collect();
        let mut best = None::<(usize, Vec<Patch>)>;
        let mut seen = BTreeSet::new();
        let deadline = self.prefix.work + 4 * limits.steps;
        for (_, _, at) in order {
            let mut point = found[at].point.clone();
            let mut taken = 0;
            let reach = loop {
                // From a point that an earlier repair passed, it can only tie.
                if taken < 64 && !seen.insert((point.cursor, point.forks.clone())) {
                    break 0;
                }
                taken += 1;
                match self.run_on(&mut point, 1) {
                    Fit::Failed => break point.cursor.at,
                    Fit::SoFar if taken < limits.horizon && self.prefix.work < deadline => {}
                    Fit::SoFar if taken < limits.horizon => break point.cursor.at,
                    Fit::SoFar | Fit::Accepted => break usize::MAX,
                }
            };
            if best.as_ref().is_none_or(|(best, _)| reach > *best) {
                best = Some((reach, found[at].patches.clone()));
            }
            if reach == usize::MAX || self.prefix.work >= deadline {
                break;
            }
        }
        best
    }
}
