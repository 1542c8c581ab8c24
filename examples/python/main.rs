//! A parser for Python 3.11: `cargo run --release --example python -- [--short] FILE...`.
//!
//! It builds each file's syntax tree, or shows all of its errors. With `--short` it prints only
//! errors, each as one line of standard output: `FILE:LINE:COLUMN: message`.
//!
//! It checks what `ast.parse` does. So it allows what only Python's compiler refuses, such as
//! `break` outside a loop. It reads every file as UTF-8, whatever a `coding` comment says.
//! It lacks Python's limits on nesting and on digits, and takes any name in `\N{...}`.

mod ast;
mod builder;
mod check;
#[cfg(test)]
#[path = "../../tests/support/edits.rs"]
mod edits;
mod fstring;
mod literal;
#[cfg(test)]
mod slips;
mod syntax;
#[cfg(test)]
mod tests;

use bumpalo::Bump;
use std::io::{Write, stderr, stdout};
use std::{path::Path, process::ExitCode};

/// Why a file has no text, at a line and a column.
type Unreadable = (usize, usize, String);

fn decode(file: Vec<u8>) -> Result<String, Unreadable> {
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..] = file[..] {
        return Err((1, 1, "the file is UTF-16: save it as UTF-8".into()));
    }
    String::from_utf8(file).map_err(|error| {
        let valid = String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
        let line = 1 + valid.matches('\n').count();
        let column = 1 + valid.chars().rev().take_while(|&character| character != '\n').count();
        (line, column, "the file is not valid UTF-8".into())
    })
}

/// How many statements the file has at its top level, or its errors as they are shown.
fn count_statements(path: &Path, is_short: bool) -> Result<usize, Vec<String>> {
    let name = path.display();
    let file = std::fs::read(path).map_err(|error| (1, 1, format!("cannot read it: {error}")));
    let source = file.and_then(decode).map_err(|(line, column, message)| {
        let label = if is_short { "" } else { "error: " };
        vec![format!("{label}{name}:{line}:{column}: {message}")]
    })?;
    let show = |error: &grammar::ParseError| {
        if is_short { format!("{name}:{}", error.summary()) } else { error.render(&name, &source) }
    };
    match syntax::parse(&source, &Bump::new()) {
        Ok(statements) => Ok(statements.len()),
        Err(errors) => Err(errors.iter().map(show).collect()),
    }
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|argument| argument == "--short");
    if paths.is_empty() {
        eprintln!("usage: python [--short] FILE...");
        return ExitCode::from(2);
    }
    let is_short = !flags.is_empty();
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        let result = count_statements(path.as_ref(), is_short);
        if result.is_err() {
            status = ExitCode::FAILURE;
        }
        // `println!` would panic if the reader has gone, as `head` does.
        _ = match result {
            Ok(_) if is_short => Ok(()),
            Ok(count) => writeln!(stdout(), "{}: {count} statements", path.display()),
            Err(errors) if is_short => writeln!(stdout(), "{}", errors.join("\n")),
            Err(errors) => writeln!(stderr(), "{}\n", errors.join("\n\n")),
        };
    }
    status
}
