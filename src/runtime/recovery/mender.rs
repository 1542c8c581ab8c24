//! Reads an input to its end, and patches it at each error.

use super::checkpoints::Checkpoints;
use super::search::Allowance;
use super::{MAX_ERRORS, Plan};
use crate::Span;
use crate::runtime::explain::syntax_error;
use crate::runtime::prefix::{Forks, Prefix, Undo};
use crate::runtime::source::Cursor;
use crate::runtime::{END, Language, Patch, Source, Token};
use alloc::{collections::VecDeque, vec::Vec};

/// A slip often shows only later, so a repair may start this many tokens before the error.
const WINDOW: usize = 48;

/// A place in the input, and the stacks that lead to it.
#[derive(Clone)]
pub(super) struct Point {
    pub cursor: Cursor,
    pub forks: Forks,
}

/// A token that was taken, and how to take that back.
struct Taken {
    before: Cursor,
    terminal: usize,
    undo: Undo,
}

pub(super) struct Mender<'a, S> {
    pub language: &'a Language<'a>,
    pub source: &'a mut S,
    pub prefix: Prefix<'a>,
    pub cursor: Cursor,
    /// The terminals that a repair may insert.
    pub insertable: Vec<usize>,
    pub plan: Plan,
    /// How many patches have been made. The rest lie ahead.
    pub applied: usize,
    /// Where the last token before the cursor ends.
    pub last_end: usize,
    pub checkpoints: Checkpoints,
    pub allowance: Allowance,
    /// The latest tokens since the last patch.
    window: VecDeque<Taken>,
}

pub(super) fn plan<S: Source>(
    language: &Language,
    source: &mut S,
    entry: usize,
    can_insert: &dyn Fn(usize) -> bool,
) -> Plan {
    let mut mender = Mender {
        language,
        prefix: Prefix::new(&language.parser, entry),
        cursor: source.start(),
        source,
        insertable: language.terminals().filter(|&it| it != END && can_insert(it)).collect(),
        plan: Plan::default(),
        applied: 0,
        last_end: 0,
        checkpoints: Checkpoints::default(),
        allowance: Allowance::default(),
        window: VecDeque::new(),
    };
    // Past the limit on depth the driver stops, and says so.
    while mender.prefix.base.len() <= language.max_depth.saturating_add(2) && mender.go_on() {}
    mender.plan
}

impl<S: Source> Mender<'_, S> {
    /// Takes a patch, a token or an error, and says whether there is more.
    fn go_on(&mut self) -> bool {
        let before = self.cursor;
        if let Some(&patch) =
            self.plan.patches.get(self.applied).filter(|it| it.from.at == before.at)
        {
            if let Some(terminal) = patch.terminal {
                let forks = self.prefix.after(terminal);
                self.take(Token { terminal, variant: 0, span: patch.span }, forks);
            } else {
                self.last_end = patch.span.end;
            }
            (self.cursor, self.applied) = (patch.to, self.applied + 1);
            self.window.clear();
            return true;
        }

        let mut after = before;
        let (token, could_fit) =
            self.source.read_watching(&mut after, &mut |it| self.prefix.allows(it));
        let forks = self.prefix.after(token.terminal);
        if forks.is_empty() {
            return self.mend(token, could_fit);
        } else if token.terminal == END {
            return false;
        }
        let undo = self.take(token, forks);
        if self.window.len() == WINDOW {
            self.window.pop_front();
        }
        self.window.push_back(Taken { before, terminal: token.terminal, undo });
        (self.cursor, self.last_end) = (after, token.span.end);
        true
    }

    fn take(&mut self, token: Token, forks: Forks) -> Undo {
        let checkpoint = self.checkpoint_before(token, &forks);
        let undo = self.prefix.commit(forks);
        self.checkpoints.update(undo.kept, checkpoint);
        undo
    }

    /// Records the error at `token`, and says whether there is a way on.
    fn mend(&mut self, token: Token, could_fit: bool) -> bool {
        let allows = &mut |it| self.prefix.allows(it);
        let mut error = syntax_error(self.language, self.source, token, could_fit, allows);
        let is_last = self.plan.errors.len() == MAX_ERRORS;
        if !is_last && let Some(is_new) = self.resume_at_error_symbol(token) {
            self.plan.errors.extend(is_new.then_some(error));
            self.window.clear();
            return true;
        }

        let (at, points) = (self.cursor, self.rewind());
        let patches =
            (!is_last).then(|| self.cheapest_repair(&points).or_else(|| self.fallback(&points)));
        let Some(patches) = patches.flatten() else {
            let (terminal, span) =
                (Some(self.language.invalid()), Span::new(token.span.start, token.span.start));
            self.plan.patches.push(Patch { from: at, to: at, terminal, span });
            self.plan.errors.push(error);
            return false;
        };
        self.describe(&mut error, at, &patches);
        self.plan.errors.push(error);
        self.plan.patches.extend(patches);
        true
    }

    /// Goes back to the start of the window. Returns each point from there on, the latest first.
    fn rewind(&mut self) -> Vec<Point> {
        let (mut taken, here) = (Vec::new(), self.cursor);
        while let Some(Taken { before, terminal, undo }) = self.window.pop_back() {
            self.checkpoints.forget_from(before, undo.kept);
            self.prefix.undo(undo);
            self.cursor = before;
            taken.push((before, terminal));
        }
        let (mut points, mut forks) = (Vec::new(), self.prefix.forks.clone());
        for &(cursor, terminal) in taken.iter().rev() {
            let next = self.prefix.advance(&forks, terminal);
            points.push(Point { cursor, forks: core::mem::replace(&mut forks, next) });
        }
        points.push(Point { cursor: here, forks });
        points.reverse();
        points
    }

    /// The token at `point`, and the cursor after it.
    pub fn read(&mut self, point: &Point) -> (Token, Cursor) {
        let mut after = point.cursor;
        let token = self
            .source
            .read(&mut after, &mut |it| !self.prefix.advance(&point.forks, it).is_empty());
        self.prefix.work += (after.at - point.cursor.at) / 16;
        (token, after)
    }

    /// Takes up to `count` tokens from `point`. Says whether all fit, or the input ended well.
    pub fn run_on(&mut self, point: &mut Point, count: usize) -> Fit {
        for _ in 0..count {
            let (token, cursor) = self.read(point);
            let forks = self.prefix.advance(&point.forks, token.terminal);
            if forks.is_empty() {
                return Fit::Failed;
            } else if token.terminal == END {
                return Fit::Accepted;
            }
            *point = Point { cursor, forks };
        }
        Fit::SoFar
    }
}

/// How some tokens fared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    Failed,
    SoFar,
    Accepted,
}
