//! One module for each command.

mod check;
pub mod classify;
mod expand;
mod generate;
mod import;
mod parse;
mod sets;
mod states;
pub mod table;
mod transform;

use crate::args::{Arguments, Command};
use crate::failure::{Failure, Result};
use crate::source::Source;
use clap::CommandFactory;
use grammar_codegen::analyze::{Analysis, Parser};
use std::io::Write;

pub fn run(command: Command, out: &mut dyn Write) -> Result {
    match command {
        Command::Check { target, format, no_examples } => {
            check::run(Source::load(&target)?, format, !no_examples, out)
        }
        Command::Classify { target, format } => classify::run(Source::load(&target)?, format, out),
        Command::Sets { target, format } => sets::run(Source::load(&target)?, format, out),
        Command::States { target, dot } => states::run(Source::load(&target)?, dot, out),
        Command::Table(target) => table::run(Source::load(&target)?, out),
        Command::Trace { target, input, format } => crate::trace::run(
            Source::load_for_any_method(&target)?,
            target.algorithm,
            &input,
            format,
            out,
        ),
        Command::Parse { target, inputs } => parse::run(Source::load(&target)?, &inputs, out),
        Command::Transform { target, rewrites } => {
            transform::run(Source::load(&target)?, &rewrites, out)
        }
        Command::Import(target) => import::run(Source::load(&target)?, out),
        Command::Generate { target, count, seed, cover } => {
            generate::run(Source::load(&target)?, count, seed, cover, out)
        }
        Command::Report { target, output, input } => {
            crate::report::run(Source::load(&target)?, &output, input.as_deref(), out)
        }
        Command::Expand(target) => expand::run(Source::load(&target)?, out),
        Command::Completions { shell } => {
            // clap panics if it cannot write, as on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "grammar", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

/// The parser of an analysis that had no error.
pub fn parser_of(analysis: &Analysis) -> Result<&Parser> {
    analysis.parser.as_ref().ok_or_else(|| Failure::Grammar("the grammar has no sentence".into()))
}

pub fn write_json(value: &serde_json::Value, out: &mut dyn Write) -> Result {
    Ok(writeln!(out, "{value:#}")?)
}
