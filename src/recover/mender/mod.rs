//! Reads an input to its end, and patches it at each error.

mod brackets;
mod checkpoints;
mod fallback;
mod search;
mod wording;

use super::{MAX_ERRORS, Plan};
use crate::drive::explain::error_at;
use crate::drive::fork::{Forks, least_depth};
use crate::drive::patched::{Patch, Spot};
use crate::drive::prefix::Prefix;
use crate::drive::readings::Stride;
use crate::error::Cause;
use crate::language::Language;
use crate::lex::{Cursor, Source};
use crate::token::{END, Token};
use crate::{ParseError, Span};
use alloc::{collections::VecDeque, vec::Vec};
use checkpoints::{Change, Checkpoints};
use grammar_tables::TerminalId;
use search::Allowance;

/// A slip often shows only later, so a repair may start this many tokens before the error.
const WINDOW: usize = 48;

/// A place in the input, and the stacks that lead to it.
#[derive(Clone)]
struct Point {
    cursor: Cursor,
    forks: Forks,
}

/// A token that was taken, and how to take that back.
struct Taken {
    before: Cursor,
    change: Change,
}

struct Mender<'a> {
    language: &'a Language<'a>,
    source: &'a mut dyn Source,
    prefix: Prefix<'a>,
    /// The patches from here on lie ahead.
    place: Spot,
    /// The terminals that a repair may insert, the likeliest first.
    insertable: Vec<TerminalId>,
    plan: Plan,
    /// For outside tokens, the number of each that an error is about.
    culprits: Vec<usize>,
    /// Whether more text could turn some token so far into another that fits.
    could_fit: bool,
    /// Where the last token before the cursor ends.
    last_end: usize,
    /// Where the token starts that comes after the last fault of the lexer.
    faulty_start: Option<usize>,
    checkpoints: Checkpoints,
    allowance: Allowance,
    /// The latest tokens since the last patch.
    window: VecDeque<Taken>,
}

pub(super) fn plan(
    language: &Language,
    source: &mut dyn Source,
    entry: usize,
    can_insert: &dyn Fn(TerminalId) -> bool,
) -> Plan {
    let start = source.start();
    let prefix = Prefix::new(&language.parser, entry);
    let mut mender = Mender::new(language, source, can_insert, prefix, start);
    // Past the limit on depth the driver stops, and says so.
    let max_depth = language.max_depth.saturating_add(2);
    while least_depth(&mender.prefix.forks) <= max_depth && mender.go_on() {}
    report_lexer_errors(mender.source, &mender.culprits, &mut mender.plan);
    mender.plan
}

/// What is kept from one error to the next, where each is mended on the parser's own stack.
#[derive(Default)]
pub(super) struct Resumable {
    plan: Plan,
    culprits: Vec<usize>,
    faulty_start: Option<usize>,
    allowance: Allowance,
    attempts: usize,
}

impl Resumable {
    /// Reports the error at `cursor`, where the parser has these states, and returns its patches.
    pub fn mend(
        &mut self,
        language: &Language,
        source: &mut dyn Source,
        can_insert: &dyn Fn(TerminalId) -> bool,
        states: Vec<u32>,
        cursor: Cursor,
    ) -> Option<Vec<Patch>> {
        let Self { plan, culprits, faulty_start, allowance, attempts } = core::mem::take(self);
        let prefix = Prefix::on(&language.parser, states);
        let blank = Mender::new(language, source, can_insert, prefix, cursor);
        let mut mender = Mender { plan, culprits, faulty_start, allowance, ..blank };
        let stride =
            mender.prefix.own_stride(language, mender.source, cursor, &mut mender.could_fit);
        // A guard may refuse what a repair has put in. That is the same error again.
        let start = stride.token.span.start;
        if mender.plan.errors.last().is_some_and(|last| last.span().start == start) {
            mender.faulty_start = Some(start);
        }
        let has_way = mender.mend(stride.token, stride.cursor) && attempts < 4 * MAX_ERRORS;
        let Mender { mut plan, culprits, faulty_start, allowance, .. } = mender;
        let patches = core::mem::take(&mut plan.patches);
        *self = Self { plan, culprits, faulty_start, allowance, attempts: attempts + 1 };
        has_way.then_some(patches)
    }

    pub fn report(&mut self, error: ParseError) {
        if self.plan.errors.len() <= MAX_ERRORS {
            self.plan.errors.push(error);
        }
    }

    pub fn finish(mut self, source: &dyn Source) -> Plan {
        report_lexer_errors(source, &self.culprits, &mut self.plan);
        self.plan
    }
}

/// Adds each error of an outside lexer that was dropped on the way past another error.
fn report_lexer_errors(source: &dyn Source, culprits: &[usize], plan: &mut Plan) {
    let mut dropped = source.lexer_errors();
    dropped.retain(|token| !culprits.contains(&token.variant));
    for token in dropped.into_iter().take(MAX_ERRORS + 1) {
        let (span, cause) = source.complaint(token);
        plan.errors.push(ParseError::new(span, cause));
    }
}

impl<'a> Mender<'a> {
    fn new(
        language: &'a Language,
        source: &'a mut dyn Source,
        can_insert: &dyn Fn(TerminalId) -> bool,
        prefix: Prefix<'a>,
        cursor: Cursor,
    ) -> Self {
        Self {
            language,
            source,
            prefix,
            place: Spot { cursor, patches: 0 },
            insertable: language
                .repairs
                .in_order()
                .filter(|&terminal| can_insert(terminal))
                .collect(),
            plan: Plan::default(),
            culprits: Vec::new(),
            could_fit: false,
            last_end: 0,
            faulty_start: None,
            checkpoints: Checkpoints::default(),
            allowance: Allowance::default(),
            window: VecDeque::new(),
        }
    }

    /// Takes a patch, a token or an error, and says whether there is more.
    fn go_on(&mut self) -> bool {
        let Spot { cursor: before, patches } = self.place;
        if let Some(&patch) =
            self.plan.patches.get(patches).filter(|patch| patch.from.place() == before.place())
        {
            let next = Spot { cursor: patch.to, patches: patches + 1 };
            if let Some(terminal) = patch.terminal {
                let forks = self.prefix.after(terminal);
                self.take(patch.span.start, forks, next);
            } else {
                (self.place, self.last_end) = (next, patch.span.end);
            }
            self.window.clear();
            return true;
        }

        let Stride { token, cursor, forks } =
            self.prefix.own_stride(self.language, self.source, before, &mut self.could_fit);
        if let Some(limit) = self.prefix.passed_limit(cursor) {
            self.report(token, ParseError::new(token.span, Cause::TooMuchWork(limit)));
            self.give_up(before, token);
            return false;
        } else if forks.is_empty() {
            return self.mend(token, cursor);
        } else if token.terminal == END {
            return false;
        }
        // What has been put in may have made a token of text that was skipped before.
        let is_text = self.source.text().is_some();
        let earlier = self.plan.patches[..patches].iter_mut().rev();
        for patch in earlier.take_while(|patch| is_text && patch.span.start > token.span.start) {
            patch.span = Span::new(token.span.start, token.span.start);
        }
        let change = self.take(token.span.start, forks, Spot { cursor, patches });
        if self.window.len() == WINDOW {
            self.window.pop_front();
        }
        self.window.push_back(Taken { before, change });
        self.last_end = token.span.end;
        true
    }

    /// Records the error at `token`, which leads to `after`, and says whether there is a way on.
    fn mend(&mut self, token: Token, after: Cursor) -> bool {
        let at = self.place.cursor;
        let Self { language, source, prefix, .. } = self;
        let gap = Span::new(at.at, token.span.start);
        let mut error = error_at(language, &**source, prefix, gap, token, self.could_fit, false);
        let is_last = self.plan.errors.len() >= MAX_ERRORS;
        // The lexer has already found a way on from a fault of its own.
        let is_fault = token.terminal == language.invalid() && token.span.is_empty();
        if !is_last && is_fault && source.text().is_some() {
            let span = token.span.forwards();
            let patch = self.best_way_on(Patch { from: at, to: after, terminal: None, span });
            self.plan.patches.push(patch);
            self.report(token, error);
            self.faulty_start = Some(span.start);
            return true;
        }
        if !is_last && let Some(is_new) = self.resume_at_error_symbol(token) {
            if is_new {
                self.report(token, error);
            }
            self.window.clear();
            return true;
        }

        let points = self.rewind();
        let patches =
            (!is_last).then(|| self.cheapest_repair(&points).or_else(|| self.fallback(&points)));
        let Some(patches) = patches.flatten() else {
            self.give_up(at, token);
            self.report(token, error);
            return false;
        };
        self.describe(&mut error, at, &patches);
        self.report(token, error);
        self.plan.patches.extend(patches);
        true
    }

    fn report(&mut self, token: Token, error: ParseError) {
        // An error just after a fault has that as its cause.
        if self.faulty_start.take() != Some(token.span.start) {
            self.culprits.push(token.variant);
            self.plan.errors.push(error);
        }
    }

    /// Makes the parse stop at `cursor`, where `token` comes.
    fn give_up(&mut self, cursor: Cursor, token: Token) {
        let terminal = Some(self.language.invalid());
        let span = Span::new(token.span.start, token.span.start);
        self.plan.patches.push(Patch { from: cursor, to: cursor, terminal, span });
    }

    /// Goes back to the start of the window. Returns each point from there on, the latest first.
    fn rewind(&mut self) -> Vec<Point> {
        let mut taken = Vec::new();
        let here = self.place.cursor;
        while let Some(Taken { before, change }) = self.window.pop_back() {
            self.take_back(change);
            self.place.cursor = before;
            taken.push(before);
        }
        let mut points = Vec::new();
        let mut forks = self.prefix.forks.clone();
        for &cursor in taken.iter().rev() {
            let next = self.prefix.stride(self.language, self.source, cursor, &forks, None).forks;
            points.push(Point { cursor, forks: core::mem::replace(&mut forks, next) });
        }
        points.push(Point { cursor: here, forks });
        points.reverse();
        points
    }

    /// The token at `point`, and the cursor after it.
    fn read(&mut self, point: &Point) -> (Token, Cursor) {
        self.read_among(point, |_| true)
    }

    /// The same, but it is never an implied token.
    fn read_written(&mut self, point: &Point) -> (Token, Cursor) {
        let lines = &self.language.lines;
        self.read_among(point, |terminal| !lines.is_implied(terminal))
    }

    fn read_among(
        &mut self,
        point: &Point,
        is_wanted: impl Fn(TerminalId) -> bool,
    ) -> (Token, Cursor) {
        let mut after = point.cursor;
        let token = self.source.read(&mut after, &mut |terminal| {
            is_wanted(terminal) && !self.prefix.advance(&point.forks, terminal).is_empty()
        });
        self.prefix.work += (after.at - point.cursor.at) / 16;
        (token, after)
    }

    /// Takes up to `count` tokens from `point`. Says whether all fit, or the input ended well.
    fn run_on(&mut self, point: &mut Point, count: usize) -> Fit {
        for _ in 0..count {
            let Stride { token, cursor, forks } =
                self.prefix.stride(self.language, self.source, point.cursor, &point.forks, None);
            self.prefix.work += (cursor.at - point.cursor.at) / 16;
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
enum Fit {
    Failed,
    SoFar,
    Accepted,
}
