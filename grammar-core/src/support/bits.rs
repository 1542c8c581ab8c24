//! Dense sets of small numbers.

use super::Id;
use std::{fmt, marker::PhantomData};

/// A set of ids below a bound fixed at creation.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct BitSet<I = usize> {
    words: Box<[u64]>,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    /// An empty set with room for the ids below `bound`.
    pub fn new(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)].into(), id: PhantomData }
    }

    /// The set of `ids`, with room for the ids below `bound`.
    pub fn of(bound: usize, ids: impl IntoIterator<Item = I>) -> Self {
        let mut set = Self::new(bound);
        for id in ids {
            set.insert(id);
        }
        set
    }

    /// The set with these bits.
    pub fn from_words(words: &[u64]) -> Self {
        Self { words: words.into(), id: PhantomData }
    }

    /// The bits, lowest id first.
    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Whether `id` is in the set.
    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        let index = id.index();
        self.words[index >> 6] >> (index & 63) & 1 != 0
    }

    /// Adds `id`, and says whether it was new.
    #[inline(always)]
    pub fn insert(&mut self, id: I) -> bool {
        let index = id.index();
        let word = &mut self.words[index >> 6];
        let bit = 1 << (index & 63);
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    /// Takes `id` out.
    pub fn remove(&mut self, id: I) {
        self.words[id.index() >> 6] &= !(1 << (id.index() & 63));
    }

    /// Takes everything out.
    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Whether the set has no member.
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Adds the members of a set given by its words, and says whether any was new.
    #[inline(always)]
    pub fn union(&mut self, other: &[u64]) -> bool {
        union(&mut self.words, other)
    }

    /// Whether it has a member in common with a set given by its words.
    pub fn meets(&self, other: &[u64]) -> bool {
        let mut i = 0;
        while i < other.len() && self.words[i] & other[i] == 0 {
            i += 1;
        }
        i < other.len()
    }

    /// Keeps only the members of a set given by its words.
    pub fn intersect(&mut self, other: &[u64]) {
        let mut i = 0;
        while i < other.len() {
            self.words[i] &= other[i];
            i += 1;
        }
    }

    /// Takes out the members of a set given by its words.
    pub fn subtract(&mut self, other: &[u64]) {
        let mut i = 0;
        while i < other.len() {
            self.words[i] &= !other[i];
            i += 1;
        }
    }

    /// The members, in rising order.
    pub fn iter(&self) -> impl Iterator<Item = I> {
        Members { words: &self.words, next_word: 0, bits: 0, id: PhantomData }
    }
}

impl<I: Id + fmt::Debug> fmt::Debug for BitSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

fn union(into: &mut [u64], from: &[u64]) -> bool {
    let mut i = 0;
    let mut added = 0;
    let len = from.len();
    while i < len {
        added |= from[i] & !into[i];
        into[i] |= from[i];
        i += 1;
    }
    added != 0
}

struct Members<'a, I> {
    words: &'a [u64],
    next_word: usize,
    bits: u64,
    id: PhantomData<I>,
}

impl<I: Id> Iterator for Members<'_, I> {
    type Item = I;

    #[inline(always)]
    fn next(&mut self) -> Option<I> {
        while self.bits == 0 {
            if self.next_word == self.words.len() {
                return None;
            }
            self.bits = self.words[self.next_word];
            self.next_word += 1;
        }
        let bit = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(I::new((self.next_word - 1) * 64 + bit))
    }
}

/// Equally wide bit sets in one allocation.
#[derive(Clone, Debug)]
pub struct BitMatrix {
    words: Box<[u64]>,
    width: usize,
}

impl BitMatrix {
    /// A matrix of zeros.
    pub fn new(rows: usize, columns: usize) -> Self {
        let width = columns.div_ceil(64);
        Self { words: vec![0; rows * width].into(), width }
    }

    /// The words of one row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..(row + 1) * self.width]
    }

    /// The columns that are set in one row.
    pub fn members<I: Id>(&self, row: usize) -> impl Iterator<Item = I> {
        Members { words: self.row(row), next_word: 0, bits: 0, id: PhantomData }
    }

    /// Whether one bit is set.
    #[inline(always)]
    pub fn contains(&self, row: usize, column: usize) -> bool {
        self.words[row * self.width + (column >> 6)] >> (column & 63) & 1 != 0
    }

    /// Sets one bit.
    #[inline(always)]
    pub fn insert(&mut self, row: usize, column: usize) {
        self.words[row * self.width + (column >> 6)] |= 1 << (column & 63);
    }

    /// Adds `words` to a row, and says whether any bit was new.
    pub fn union(&mut self, row: usize, words: &[u64]) -> bool {
        union(&mut self.words[row * self.width..(row + 1) * self.width], words)
    }

    /// Adds row `from` to row `into`.
    pub fn union_rows(&mut self, into: usize, from: usize) {
        let mut into = into * self.width;
        let mut from = from * self.width;
        let end = into + self.width;
        while into < end {
            self.words[into] |= self.words[from];
            into += 1;
            from += 1;
        }
    }
}
