//! Reads the grammar out of a yacc or Bison file.
//!
//! `scanner` cuts the text into tokens, `reader` collects declarations and rules, and `translate`
//! makes the same syntax tree that the notation has. `counts` and `losses` see to what that tree
//! cannot hold.

mod counts;
mod dialect;
mod losses;
mod reader;
mod scanner;
mod translate;

pub use counts::Counts;

use grammar_codegen::ast::File;
use grammar_codegen::diagnostic::{Diagnostic, Lint};
use grammar_codegen::source_map::{Loc, SourceMap};
use std::collections::BTreeMap;

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

fn fail<T>(loc: Loc, message: impl Into<String>) -> Result<T> {
    Err(Diagnostic::error(loc, message).into())
}

pub fn warning(loc: Loc, message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(Lint::UnusedDeclaration, loc, message)
}

pub struct Imported {
    pub file: File,
    /// The code of each alternative's action.
    pub actions: BTreeMap<Loc, String>,
    pub counts: Counts,
    /// Where `file` does not mean what the text seems to say.
    pub warnings: Vec<Diagnostic>,
}

/// `name` is for the module.
pub fn read(text: &str, name: &str, map: &mut SourceMap) -> Result<Imported> {
    translate::translate(reader::read(text, map)?, name)
}
