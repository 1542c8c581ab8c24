//! The classes that a grammar is in, and why not the others.

use super::grid::Grid;
use super::{Format, write_json};
use crate::classes::classify;
use crate::failure::{Result, parser_of};
use crate::read::Source;
use std::io::Write;

pub fn write(mut source: Source, format: Format, out: &mut dyn Write) -> Result {
    (source.file.settings.algorithm, source.file.settings.expect) = (None, None);
    let analysis = source.automata()?;
    let classes = classify(&analysis);
    if format == Format::Json {
        return write_json(&classes.json, out);
    }
    let mut grid = Grid::new(["class", "in it", "why not"]);
    classes.rows.into_iter().for_each(|row| grid.push(row));
    grid.write(out)?;
    if !parser_of(&analysis)?.lr.settlements.is_empty() {
        writeln!(out, "\nThe grammar's precedences and preferences count as part of it.")?;
    }
    Ok(())
}
