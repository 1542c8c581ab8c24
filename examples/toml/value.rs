//! TOML's values.

use std::{borrow::Cow, collections::HashMap};

/// A key or a string. It borrows from the source, unless it has an escape.
pub type Text<'a> = Cow<'a, str>;

#[derive(Debug)]
pub enum Value<'a> {
    String(Text<'a>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datetime {
    Date(Date),
    Time(Time),
    Local(Date, Time),
    /// With the minutes by which it is ahead of UTC.
    Offset(Date, Time, i16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub nanosecond: u32,
}

/// What made a table. That decides what may add to it later.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// `a` in `[a.b]`. It may still be defined, once.
    Implied,
    /// `[a]` or `[[a]]`.
    Header,
    /// `a` in `a.b = 1`.
    Dotted,
    /// `a = {}`. Nothing may add to it.
    Inline,
}

/// Up to this many keys, comparing them all is faster than hashing.
const MAX_UNINDEXED: usize = 32;

/// Keys and their values, in the order of the source.
#[derive(Debug)]
pub struct Table<'a> {
    entries: Vec<(Text<'a>, Value<'a>)>,
    #[expect(
        clippy::box_collection,
        reason = "few tables have one, and it would double a `Value`"
    )]
    index: Option<Box<HashMap<Text<'a>, usize>>>,
    pub origin: Origin,
}

impl<'a> Table<'a> {
    pub fn new(origin: Origin) -> Self {
        Table { entries: Vec::new(), index: None, origin }
    }

    pub fn entries(&self) -> &[(Text<'a>, Value<'a>)] {
        &self.entries
    }

    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        Some(&self.entries[self.position(key)?].1)
    }

    /// Where `key` is in `entries`.
    pub fn position(&self, key: &str) -> Option<usize> {
        match &self.index {
            Some(index) => index.get(key).copied(),
            None => self.entries.iter().position(|(other, _)| other == key),
        }
    }

    pub fn entry_mut(&mut self, position: usize) -> (&str, &mut Value<'a>) {
        let (key, value) = &mut self.entries[position];
        (key, value)
    }

    /// Adds a key that the table lacks, and gives its position.
    pub fn push(&mut self, key: Text<'a>, value: Value<'a>) -> usize {
        let position = self.entries.len();
        self.entries.push((key, value));
        if position >= MAX_UNINDEXED {
            let index = self.index.get_or_insert_default();
            let unindexed = self.entries.iter().enumerate().skip(index.len());
            index.extend(unindexed.map(|(position, (key, _))| (key.clone(), position)));
        }
        position
    }
}
