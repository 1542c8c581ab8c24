//! A parser for TOML 1.0: `cargo run --release --example toml -- FILE...`.
//!
//! It builds each file's table, or shows all of its errors.

mod document;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
#[cfg_attr(not(test), expect(dead_code, reason = "only the tests look into values"))]
mod value;

use std::{path::Path, process::ExitCode};
use value::Table;

/// The root table of `file`, or its errors as they are shown.
fn read<'a>(path: &Path, file: &'a [u8]) -> Result<Table<'a>, String> {
    let name = path.display();
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..] = file {
        return Err(format!("error: {name} is UTF-16: save it as UTF-8"));
    }
    let source = str::from_utf8(file).map_err(|error| {
        let line = file[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("error: {name}: line {line} is not valid UTF-8")
    })?;
    syntax::recover(source).map_err(|errors| {
        let shown = errors.iter().map(|error| error.render(&name, source));
        shown.collect::<Vec<_>>().join("\n\n")
    })
}

fn count_keys(path: &Path) -> Result<usize, String> {
    let file =
        std::fs::read(path).map_err(|error| format!("error: {}: {error}", path.display()))?;
    Ok(read(path, &file)?.entries().len())
}

fn main() -> ExitCode {
    if std::env::args_os().len() < 2 {
        eprintln!("usage: toml FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args_os().skip(1) {
        match count_keys(path.as_ref()) {
            Ok(count) => println!("{}: {count} top-level keys", path.display()),
            Err(message) => {
                eprintln!("{message}\n");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
