//! Aligned columns.

use clap::builder::styling::Style;
use grammar::__private::Harmless;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A table with a heading.
pub struct Grid {
    rows: Vec<Vec<String>>,
    /// The columns that have a line before them.
    dividers: Vec<usize>,
    right_aligned: Option<usize>,
}

impl Grid {
    pub fn new(heading: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { rows: vec![cells(heading)], dividers: Vec::new(), right_aligned: None }
    }

    pub fn divided_before(self, columns: &[usize]) -> Self {
        Self { dividers: columns.into(), ..self }
    }

    pub fn right_aligned(self, column: usize) -> Self {
        Self { right_aligned: Some(column), ..self }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = impl Into<String>>) {
        self.rows.push(cells(row));
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let length = |cell: &String| cell.width();
        let width = |column| {
            self.rows.iter().filter_map(|row| row.get(column)).map(length).max().unwrap_or(0)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        for (number, row) in self.rows.iter().enumerate() {
            let mut line = String::new();
            for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
                let before = if self.dividers.contains(&column) { " | " } else { "  " };
                let before = if column == 0 { "" } else { before };
                let padding = " ".repeat(width - length(cell));
                line.extend(if self.right_aligned == Some(column) {
                    [before, &padding, cell]
                } else {
                    [before, cell, &padding]
                });
            }
            let style = if number == 0 { Style::new().bold() } else { Style::new() };
            writeln!(out, "{style}{}{style:#}", line.trim_end())?;
        }
        Ok(())
    }
}

fn cells(row: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    row.into_iter().map(|cell| Harmless(cell.into()).to_string()).collect()
}
