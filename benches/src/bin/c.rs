//! Usage: `c FILE`. Times the C example beside the crate lang-c, from preprocessed text to a tree.
//! `.ci/fetch-sqlite` makes such a file.
//!
//! The trees hold the same phrases, but not in the same way. Ours is in an arena, borrows names and
//! constants from the text, and has no spans. That of lang-c has a `Box` or a `Vec` for each child,
//! a `String` for each name, numbers split from their suffixes, and a span on each node.

#[path = "../../../examples/c/ast.rs"]
mod ast;
#[path = "../../../examples/c/scopes.rs"]
mod scopes;
#[path = "../../../examples/c/syntax.rs"]
mod syntax;
#[path = "../timing.rs"]
#[expect(dead_code, reason = "only pairs are timed")]
mod timing;

use bumpalo::Bump;
use lang_c::ast::ExternalDeclaration;
use lang_c::driver::{Config, Flavor, Parse, parse_preprocessed};
use scopes::Scopes;
use std::{env, fs, hint::black_box, process::ExitCode};
use syntax::c;
use timing::{median_ratio, speed};

const ROUNDS: usize = 15;

/// The arena is returned so that, like the other tree, it is dropped after the clock stops.
fn ours(source: &str) -> Option<Bump> {
    let arena = Bump::new();
    black_box(c::parse(source, &arena, &mut Scopes::default()).ok()?);
    Some(arena)
}

/// lang-c takes its input by value. The copy is timed, and is far below 1% of the whole.
fn theirs(source: &str) -> Option<Parse> {
    let config = Config { flavor: Flavor::StdC11, ..Config::default() };
    parse_preprocessed(&config, source.into()).ok()
}

/// Checks that both find the same sequence of declarations and functions.
fn compare(source: &str) {
    let arena = Bump::new();
    let ours = c::parse(source, &arena, &mut Scopes::default()).expect("the example accepts it");
    let theirs = theirs(source).expect("lang-c accepts it").unit.0;
    let ours = ours.iter().map(|external| matches!(external, ast::External::Function(_)));
    let theirs = theirs
        .iter()
        .map(|external| matches!(external.node, ExternalDeclaration::FunctionDefinition(_)));
    assert!(ours.eq(theirs), "the trees differ");
}

fn main() -> ExitCode {
    let Some(path) = env::args_os().nth(1) else {
        eprintln!("usage: c FILE");
        return ExitCode::from(2);
    };
    let source = &*fs::read_to_string(path).expect("the file can be read").leak();
    compare(source);
    let bytes = source.len();
    let cells = [speed(bytes, move || ours(source)), speed(bytes, move || theirs(source))];
    let [ours, theirs, ratio] = median_ratio(&cells, ROUNDS);
    println!("| Median of {ROUNDS} | grammar, MB/s | lang-c | Ratio |\n|---|--:|--:|--:|");
    println!("| {bytes} bytes of C | {ours:.1} | {theirs:.1} | {ratio:.2} |");
    ExitCode::SUCCESS
}
