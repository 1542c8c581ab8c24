//! Aligned columns.

use clap::builder::styling::Style;
use std::io::{self, Write};

/// A table with a heading.
pub struct Grid {
    rows: Vec<Vec<String>>,
    /// The columns that have a line before them.
    dividers: Vec<usize>,
    right_aligned: Option<usize>,
}

impl Grid {
    pub fn new(heading: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            rows: vec![heading.into_iter().map(Into::into).collect()],
            dividers: Vec::new(),
            right_aligned: None,
        }
    }

    pub fn divided_before(self, columns: &[usize]) -> Self {
        Self { dividers: columns.into(), ..self }
    }

    pub fn right_aligned(self, column: usize) -> Self {
        Self { right_aligned: Some(column), ..self }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = impl Into<String>>) {
        self.rows.push(row.into_iter().map(Into::into).collect());
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let length = |cell: &String| cell.chars().count();
        let width = |column| {
            self.rows.iter().filter_map(|row| row.get(column)).map(length).max().unwrap_or(0)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        for (number, row) in self.rows.iter().enumerate() {
            let mut line = String::new();
            for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
                let before = if self.dividers.contains(&column) { " | " } else { "  " };
                let (before, padding) =
                    (if column == 0 { "" } else { before }, " ".repeat(width - length(cell)));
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
