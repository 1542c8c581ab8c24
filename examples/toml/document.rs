//! Builds the tables, by TOML's rules on what may be defined where.

use super::value::{Origin, Table, Text, Value};

/// A key such as `a.b.c`.
pub struct Path<'a> {
    /// From right to left: `b`, `a`. Most keys have none, and so allocate nothing.
    parents: Vec<Text<'a>>,
    last: Text<'a>,
}

impl<'a> Path<'a> {
    pub fn new(last: Text<'a>) -> Self {
        Path { parents: Vec::new(), last }
    }

    pub fn under(mut self, parent: Text<'a>) -> Self {
        self.parents.push(parent);
        self
    }
}

pub type Pair<'a> = (Path<'a>, Value<'a>);

pub struct Document<'a> {
    root: Table<'a>,
    /// The positions that lead from the root to the table of the last header.
    trail: Vec<usize>,
    /// Takes the pairs after a faulty header, so that they clash only with each other.
    orphan: Option<Table<'a>>,
}

impl<'a> Document<'a> {
    pub fn new() -> Self {
        Document { root: Table::new(Origin::Header), trail: Vec::new(), orphan: None }
    }

    pub fn into_root(self) -> Table<'a> {
        self.root
    }

    /// `path = value`
    pub fn insert(&mut self, pair: Pair<'a>) -> Result<(), String> {
        if let Some(orphan) = &mut self.orphan {
            return insert(orphan, pair);
        }
        let mut table = &mut self.root;
        for &position in &self.trail {
            table = open_to_headers(table.entry_mut(position).1).expect("a header went this way");
        }
        insert(table, pair)
    }

    /// `[path]`
    pub fn open_table(&mut self, path: Path<'a>) -> Result<(), String> {
        let (key, value) = self.follow(path, || Value::Table(Table::new(Origin::Implied)))?;
        match value {
            Value::Table(table) if table.origin == Origin::Implied => table.origin = Origin::Header,
            _ => return Err(clash(key, value)),
        }
        self.orphan = None;
        Ok(())
    }

    /// `[[path]]`
    pub fn append_table(&mut self, path: Path<'a>) -> Result<(), String> {
        let mut is_new = false;
        let (key, value) = self.follow(path, || {
            is_new = true;
            Value::Array(Vec::new())
        })?;
        match value {
            Value::Array(items) if is_new || is_of_headers(items) => {
                items.push(Value::Table(Table::new(Origin::Header)));
            }
            _ => return Err(clash(key, value)),
        }
        self.orphan = None;
        Ok(())
    }

    /// Ends the table of the last header.
    pub fn close_table(&mut self) {
        self.trail.clear();
        self.orphan = Some(Table::new(Origin::Header));
    }

    /// The entry that a header names. If there is none, `make` gives its value.
    fn follow(
        &mut self,
        path: Path<'a>,
        make: impl FnOnce() -> Value<'a>,
    ) -> Result<(&str, &mut Value<'a>), String> {
        self.close_table();
        let mut table = &mut self.root;
        for parent in path.parents.into_iter().rev() {
            let position = find_or_add(table, parent, || Value::Table(Table::new(Origin::Implied)));
            self.trail.push(position);
            let (key, value) = table.entry_mut(position);
            let kind = describe(value);
            table = open_to_headers(value).ok_or_else(|| already(key, kind))?;
        }
        let position = find_or_add(table, path.last, make);
        self.trail.push(position);
        Ok(table.entry_mut(position))
    }
}

/// Adds a pair to `table`, and the tables that its dotted key implies.
pub fn insert<'a>(mut table: &mut Table<'a>, (path, value): Pair<'a>) -> Result<(), String> {
    for parent in path.parents.into_iter().rev() {
        let position = find_or_add(table, parent, || Value::Table(Table::new(Origin::Dotted)));
        table = match table.entry_mut(position) {
            (_, Value::Table(inner @ Table { origin: Origin::Implied | Origin::Dotted, .. })) => {
                inner
            }
            (key, other) => return Err(clash(key, other)),
        };
        table.origin = Origin::Dotted;
    }
    if let Some(old) = table.get(&path.last) {
        return Err(clash(&path.last, old));
    }
    table.push(path.last, value);
    Ok(())
}

fn find_or_add<'a>(
    table: &mut Table<'a>,
    key: Text<'a>,
    make: impl FnOnce() -> Value<'a>,
) -> usize {
    table.position(&key).unwrap_or_else(|| table.push(key, make()))
}

/// Whether `[[a]]` made this array. One that is written as a value has only inline tables.
fn is_of_headers(items: &[Value]) -> bool {
    matches!(items.last(), Some(Value::Table(Table { origin: Origin::Header, .. })))
}

/// The table that a header reaches through `value`. In an array of tables, that is the last.
fn open_to_headers<'v, 'a>(value: &'v mut Value<'a>) -> Option<&'v mut Table<'a>> {
    let value = match value {
        Value::Array(items) => items.last_mut()?,
        other => other,
    };
    match value {
        Value::Table(table) if table.origin != Origin::Inline => Some(table),
        _ => None,
    }
}

fn describe(value: &Value) -> &'static str {
    match value {
        Value::String(_) => "a string",
        Value::Integer(_) => "an integer",
        Value::Float(_) => "a float",
        Value::Boolean(_) => "a boolean",
        Value::Datetime(_) => "a date or time",
        Value::Array(items) if is_of_headers(items) => "an array of tables",
        Value::Array(_) => "an array",
        Value::Table(table) => match table.origin {
            Origin::Implied | Origin::Header => "a table, by a header",
            Origin::Dotted => "a table, by a dotted key",
            Origin::Inline => "an inline table",
        },
    }
}

fn clash(key: &str, old: &Value) -> String {
    already(key, describe(old))
}

#[cold]
fn already(key: &str, kind: &str) -> String {
    format!("{key:?} is already defined as {kind}")
}
