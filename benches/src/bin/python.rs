//! Usage: `python FOLDER`. Times the Python example beside ruff's parser, from text to a typed tree,
//! on the files of CPython's library. It needs the feature `ruff`.
//!
//! Both give every node a span, decode numbers and strings, and parse the fields of f-strings. Our
//! tree is in an arena, and borrows from the text. Ruff's owns its parts, has a span for each name
//! too, keeps apart strings that stand side by side, and comes with a list of all tokens.

#[path = "../../../examples/python/ast.rs"]
mod ast;
#[path = "../../../examples/python/builder.rs"]
mod builder;
#[path = "../../../examples/python/check.rs"]
mod check;
#[path = "../../../examples/python/fstring.rs"]
mod fstring;
#[path = "../../../examples/python/literal.rs"]
mod literal;
#[path = "../../../examples/python/syntax/mod.rs"]
mod syntax;
#[path = "../timing.rs"]
#[expect(dead_code, reason = "only pairs are timed")]
mod timing;

use bumpalo::Bump;
use std::{env, fs, hint::black_box, path::Path, process::ExitCode, time::Duration, time::Instant};
use timing::{Cell, median_ratio};

const ROUNDS: usize = 11;

type Files = &'static [&'static str];

/// The arena that holds the tree, and how many statements that has at its top level.
fn ours(source: &str) -> Option<(Bump, usize)> {
    let arena = Bump::new();
    let count = black_box(syntax::parse(source, &arena).ok()?).len();
    Some((arena, count))
}

fn theirs(source: &str) -> Option<(impl Sized + use<>, usize)> {
    let parsed = ruff_python_parser::parse_module(source).ok()?;
    let count = parsed.suite().len();
    Some((parsed, count))
}

/// Adds the files that both parsers accept, but not the packages that were added to the library.
fn read_all(path: &Path, files: &mut Vec<&'static str>) {
    if path.is_dir() && !path.ends_with("site-packages") {
        let entries = path.read_dir().unwrap().map(|entry| entry.unwrap().path());
        entries.filter(|path| !path.is_symlink()).for_each(|path| read_all(&path, files));
    } else if path.extension().is_some_and(|extension| extension == "py")
        && let Ok(source) = fs::read_to_string(path)
    {
        match (ours(&source), theirs(&source)) {
            (Some((_, ours)), Some((_, theirs))) => {
                assert_eq!(ours, theirs, "{}: the statements differ", path.display());
                files.push(source.leak());
            }
            (None, None) => eprintln!("{}: left out, since both reject it", path.display()),
            (None, _) => eprintln!("{}: left out, since we reject it", path.display()),
            (_, None) => eprintln!("{}: left out, since ruff rejects it", path.display()),
        }
    }
}

/// The speed in MB/s. Each tree is dropped before the next file is read.
fn cell<T: 'static>(files: Files, times_drop: bool, parse: fn(&str) -> Option<T>) -> Cell {
    let bytes: usize = files.iter().map(|file| file.len()).sum();
    let time = move |file: &&str| {
        let start = Instant::now();
        let tree = black_box(parse(black_box(file))).expect("the input is valid");
        if times_drop {
            drop(tree);
        }
        start.elapsed()
    };
    Box::new(move || bytes as f64 / 1e6 / files.iter().map(time).sum::<Duration>().as_secs_f64())
}

fn main() -> ExitCode {
    let mut files = Vec::new();
    env::args_os().skip(1).for_each(|folder| read_all(folder.as_ref(), &mut files));
    if files.is_empty() {
        eprintln!("usage: python FOLDER\nThe folder must hold Python files.");
        return ExitCode::from(2);
    }
    let files = &*files.leak();
    println!("| Median of {ROUNDS} | grammar, MB/s | ruff | Ratio |\n|---|--:|--:|--:|");
    // An arena costs next to nothing to drop, so the first row leaves that gain out.
    for (work, times_drop) in [("parsed", false), ("parsed and dropped", true)] {
        let cells = [cell(files, times_drop, ours), cell(files, times_drop, theirs)];
        let [ours, theirs, ratio] = median_ratio(&cells, ROUNDS);
        println!("| {} files, {work} | {ours:.0} | {theirs:.0} | {ratio:.2} |", files.len());
    }
    ExitCode::SUCCESS
}
