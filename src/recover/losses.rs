//! Keeps track of the symbols that have no value, since an action in them failed.
//!
//! A reduction with such a symbol is skipped. The values that it would have taken stay on their
//! stacks, below all that later reductions take. The exception is a reduction with an inlined
//! action that can fail: it is *salvaged*, phrase by phrase. To get at its values, it must know
//! how high each stack was when each of its symbols was made.

use crate::ParseError;
use crate::drive::{Spans, Step, part_of};
use crate::error::BoxedError;
use crate::language::Language;
use crate::token::{MADE_UP, Token};
use crate::values::Extent;
use crate::values::Slot;
use crate::values::Stack;
use alloc::vec::Vec;
use core::cell::RefCell;
use grammar_tables::{Insertion, ProductionId};

/// What recovery and the generated code both know of lost values.
pub struct Losses {
    is_salvaged: fn(ProductionId) -> bool,
    state: RefCell<State>,
}

#[derive(Default)]
struct State {
    /// For each symbol on the parser's stack, the heights after it was made, unless it is lost.
    symbols: Vec<Option<Vec<usize>>>,
    spans: Spans,
    /// For each symbol, where the last value in it that `#[insert]` gave lies, or else 0.
    last_given: Vec<usize>,
    /// For each symbol, its first token, if it has one.
    first_tokens: Vec<Option<Token>>,
    /// Whether the next reduction is made though its guard is false.
    is_refused: bool,
    /// Where the symbols of the present step start.
    first: usize,
    /// What the present step has noted.
    heights: Vec<usize>,
    errors: Vec<BoxedError>,
}

impl Losses {
    /// Nothing is lost yet.
    #[must_use]
    pub fn new(is_salvaged: fn(ProductionId) -> bool) -> Self {
        Self { is_salvaged, state: RefCell::default() }
    }

    /// Starts on `step`, and says whether it is to be taken.
    pub(super) fn begin(&self, language: &Language, step: Step) -> bool {
        let state = &mut *self.state.borrow_mut();
        state.first = state.symbols.len();
        let Step::Reduce { production, .. } = step else { return true };
        state.first -= language.parser.length(production);
        let lent =
            &state.symbols[state.first - language.repairs.borrowed.get(production.0)..state.first];
        state.is_refused |= lent.iter().any(Option::is_none);
        let has_parts = state.symbols[state.first..].iter().all(Option::is_some);
        !state.is_refused && (has_parts || (self.is_salvaged)(production))
    }

    /// Whether none of the last symbols, which are those of `production`, is lost.
    pub(super) fn has_parts(&self, language: &Language, production: ProductionId) -> bool {
        let symbols = &self.state.borrow().symbols;
        symbols[symbols.len() - language.parser.length(production)..].iter().all(Option::is_some)
    }

    /// Loses the value of the next reduction, which is of `production`. Unless it was lost anyway,
    /// it returns the first token of that, if there is one.
    pub(super) fn refuse(
        &self,
        language: &Language,
        production: ProductionId,
    ) -> Option<Option<Token>> {
        let has_parts = self.has_parts(language, production);
        let state = &mut *self.state.borrow_mut();
        state.is_refused = true;
        let parts = &state.first_tokens[state.symbols.len() - language.parser.length(production)..];
        has_parts.then(|| parts.iter().find_map(|&token| token))
    }

    pub(super) fn fail(&self, error: BoxedError) {
        self.state.borrow_mut().errors.push(error);
    }

    /// Ends `step`, and reports each of its errors with the offset that orders it among the syntax
    /// errors. A token whose value failed may have a stand-in.
    pub(super) fn end(
        &self,
        language: &Language,
        step: Step,
        has_stand_in: bool,
        report: &mut dyn FnMut(usize, ParseError),
    ) {
        let State { symbols, spans, last_given, first_tokens, is_refused, first, heights, errors } =
            &mut *self.state.borrow_mut();
        let has_parts = symbols.drain(*first..).all(|symbol| symbol.is_some());
        let has_parts = !core::mem::take(is_refused) && has_parts;
        let first_token = first_tokens.drain(*first..).flatten().next();
        first_tokens.push(if let Step::Shift(token) = step { Some(token) } else { first_token });
        let is_made = has_stand_in || (has_parts && errors.is_empty());
        symbols.push(is_made.then(|| core::mem::take(heights)));
        for error in errors.drain(..) {
            let parts = &last_given[*first..];
            let given = parts[part_of(&error).unwrap_or(0..parts.len())].iter().max();
            let error = spans.blame(language, step, error);
            // It comes after the errors inside its phrase, and after those that made up its values.
            let last_byte = error.span().end.saturating_sub(1).max(error.span().start);
            report(last_byte.max(given.copied().unwrap_or(0)), error);
        }
        let given = match step {
            Step::Shift(Token { terminal, variant: MADE_UP, span })
                if language.repairs.insertion(terminal) == Insertion::Given =>
            {
                span.start
            }
            _ => last_given.drain(*first..).max().unwrap_or(0),
        };
        last_given.push(given);
        spans.follow(&language.parser, step);
    }

    pub(super) fn is_none_lost(&self) -> bool {
        self.state.borrow().symbols.iter().all(Option::is_some)
    }

    /// Notes how high the stacks are after a step.
    pub fn note_heights(&self, heights: &[usize]) {
        self.state.borrow_mut().heights = heights.into();
    }

    /// Whether no symbol from `start` up to `end` of the present reduction is lost.
    pub fn has_all(&self, start: usize, end: usize) -> bool {
        let state = self.state.borrow();
        state.symbols[state.first..][start..end].iter().all(Option::is_some)
    }

    /// Takes the value of the symbol at `position`, unless it is lost. Later symbols come first.
    /// `column` is the place of `stack` among the heights.
    pub fn take<T, const N: usize>(
        &self,
        position: usize,
        column: usize,
        stack: &mut Stack<T, N>,
        dismantle: fn(T),
    ) -> Slot<T> {
        let state = self.state.borrow();
        let value = state.symbols[state.first + position].as_ref().map(|heights| {
            stack.cut_to(heights[column], dismantle);
            stack.pop()
        });
        Slot { value, dismantle }
    }

    /// The same for its span. Of a lost symbol, only the start is ever needed.
    pub fn take_span<const N: usize>(
        &self,
        position: usize,
        column: usize,
        stack: &mut Stack<Extent, N>,
    ) -> Extent {
        self.take(position, column, stack, drop).value.unwrap_or_else(|| {
            let state = self.state.borrow();
            Extent::nothing(state.spans.0[state.first + position].start)
        })
    }

    /// Makes the value of a phrase if all its parts are there.
    pub fn attempt<T>(
        &self,
        is_whole: bool,
        make: impl FnOnce() -> Result<T, BoxedError>,
        dismantle: fn(T),
    ) -> Slot<T> {
        let made = is_whole.then(make);
        Slot { value: made.and_then(|made| made.map_err(|error| self.fail(error)).ok()), dismantle }
    }
}
