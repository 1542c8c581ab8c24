//! A parser for preprocessed C11: `cargo run --release --example c -- [--short] FILE...`.
//!
//! It builds each file's syntax tree, or shows all of its errors. With `--short`, each error is one
//! line on standard output. It checks syntax, not the standard's constraints: `int float x;` passes.

mod ast;
#[cfg(test)]
mod cases;
mod scopes;
mod syntax;
#[cfg(test)]
mod tests;

use bumpalo::Bump;
use grammar::ParseError;
use scopes::Scopes;
use std::io::{Write, stderr, stdout};
use std::{env, fs, path::Path, process::ExitCode};
use syntax::c;

fn read(path: &Path) -> Result<String, String> {
    let file = fs::read(path).map_err(|error| error.to_string())?;
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..] = file[..] {
        return Err("it is UTF-16: save it as UTF-8".into());
    }
    // Bytes of another encoding become U+FFFD, which only comments and literals may hold.
    Ok(String::from_utf8_lossy(&file).into_owned())
}

fn errors(source: &str) -> Vec<ParseError> {
    c::recover(source, &Bump::new(), &mut Scopes::default()).errors
}

/// Shows what is wrong with a file, and tells whether it is valid.
fn check(path: &Path, is_short: bool) -> bool {
    let name = path.display();
    // A failed write is ignored, since `println!` would panic if a pipe was closed.
    let source = match read(path) {
        Ok(source) => source,
        Err(message) => {
            _ = writeln!(stderr(), "error: {name}: {message}");
            return false;
        }
    };
    let errors = errors(&source);
    for error in &errors {
        _ = match is_short {
            true => writeln!(stdout(), "{name}:{}", error.summary()),
            false => writeln!(stderr(), "{}\n", error.render(&name, &source)),
        };
    }
    errors.is_empty()
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) =
        env::args_os().skip(1).partition(|argument| argument == "--short");
    if paths.is_empty() {
        eprintln!("usage: c [--short] FILE...");
        return ExitCode::from(2);
    }
    let invalid = paths.iter().filter(|path| !check(path.as_ref(), !flags.is_empty())).count();
    if invalid == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
