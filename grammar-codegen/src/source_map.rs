//! Places in a grammar's source.
//!
//! A reader adds each of its tokens to a [`SourceMap`], and gets a [`Loc`] for it. Later stages only
//! pass those on, so a macro's tokens and a file's text look alike to them.

use proc_macro2::Span;
use std::ops::Range;

/// Names a stretch of a grammar's source. The default is the grammar as a whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Loc {
    first: u32,
    last: u32,
}

impl Loc {
    /// From the start of this stretch to the end of `later`.
    pub fn to(self, later: Self) -> Self {
        Self { first: self.first, last: later.last }
    }

    /// Just its last token.
    pub fn end(self) -> Self {
        Self { first: self.last, last: self.last }
    }
}

/// Where one token is.
#[derive(Clone, Debug)]
pub enum Place {
    /// It is a token of Rust.
    Token(Span),
    /// It is these bytes of a text.
    Bytes(Range<usize>),
}

/// Where a token of Rust stands in its file. An editor may give zeros, so only messages depend on it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    /// Its first line.
    pub line: usize,
    /// The column at which it starts.
    pub start: usize,
    /// The column at which it ends.
    pub end: usize,
}

/// Tells where a token stands. The macro asks the compiler, and the command its own reader.
pub type Locate = fn(Span) -> Position;

/// The place of each token that was read.
#[derive(Debug)]
pub struct SourceMap {
    places: Vec<Place>,
    locate: Locate,
}

impl SourceMap {
    /// A map with no token yet.
    pub fn new(locate: Locate) -> Self {
        Self { places: vec![Place::Token(Span::call_site())], locate }
    }

    /// Adds a token.
    pub fn add(&mut self, place: Place) -> Loc {
        let number = self.places.len() as u32;
        self.places.push(place);
        Loc { first: number, last: number }
    }

    /// The first and the last token of `loc`.
    pub fn ends(&self, loc: Loc) -> [&Place; 2] {
        [&self.places[loc.first as usize], &self.places[loc.last as usize]]
    }

    /// What the compiler should point at for the start of `loc`.
    pub fn first_span(&self, loc: Loc) -> Span {
        match self.places[loc.first as usize] {
            Place::Token(span) => span,
            Place::Bytes(_) => Span::call_site(),
        }
    }

    /// The same for its end.
    pub fn last_span(&self, loc: Loc) -> Span {
        self.first_span(loc.end())
    }

    /// The line on which `loc` starts.
    pub fn line(&self, loc: Loc) -> usize {
        (self.locate)(self.first_span(loc)).line
    }

    /// How many columns lie between two stretches, if they are on one line.
    pub fn gap(&self, left: Loc, right: Loc) -> Option<usize> {
        let left = (self.locate)(self.last_span(left));
        let right = (self.locate)(self.first_span(right));
        right.start.checked_sub(left.end).filter(|_| left.line == right.line && left.end > 0)
    }
}
