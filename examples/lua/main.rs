//! A parser for Lua 5.4: `cargo run --release --example lua -- FILE...`.
//!
//! It builds each file's syntax tree, or shows all of its errors.

mod ast;
mod syntax;
#[cfg(test)]
mod tests;
mod text;

use bumpalo::Bump;
use grammar::Recovered;
use std::{path::Path, process::ExitCode};
use syntax::lua;

fn count_statements(path: &Path) -> Result<usize, String> {
    let file = std::fs::read(path).map_err(|it| format!("error: {}: {it}", path.display()))?;
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..] = file[..] {
        return Err(format!("error: {} is UTF-16: save it as UTF-8", path.display()));
    }
    let (source, arena) = (text::without_prologue(&file), Bump::new());
    let Recovered { value, errors } = lua::recover(source, &arena);
    let Some(block) = value.filter(|_| errors.is_empty()) else {
        let shown = errors.iter().map(|error| error.render_bytes(path.display(), source));
        return Err(shown.collect::<Vec<_>>().join("\n\n"));
    };
    Ok(block.statements.len() + usize::from(block.result.is_some()))
}

fn main() -> ExitCode {
    if std::env::args_os().len() < 2 {
        eprintln!("usage: lua FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args_os().skip(1) {
        match count_statements(path.as_ref()) {
            Ok(count) => println!("{}: {count} statements", path.display()),
            Err(message) => {
                eprintln!("{message}\n");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
