//! The ignored tests need `gcc`, and the file that `.ci/fetch-sqlite` makes.

use super::ast::{Expr, External, Statement};
use super::cases::{INVALID, PRELUDE, VALID};
use super::{errors, scopes::Scopes, syntax::c};
use bumpalo::Bump;
use grammar::ErrorKind;
use std::io::Write;
use std::process::{Command, Stdio};

/// Each small program, and whether it is valid.
fn cases() -> impl Iterator<Item = (String, bool)> {
    let valid = VALID.iter().map(|case| (case, true));
    let invalid = INVALID.iter().map(|case| (case, false));
    valid.chain(invalid).map(|(case, is_valid)| (format!("{PRELUDE}{case}\n"), is_valid))
}

fn with_body(body: &str, check: impl FnOnce(&[Statement])) {
    let source = format!("{PRELUDE} void f(void) {{ {body} }}");
    let arena = Bump::new();
    match c::parse(&source, &arena, &mut Scopes::default()).unwrap() {
        [_, External::Function(function)] => check(function.body),
        other => panic!("{other:?}"),
    }
}

fn error_lines(source: &str) -> Vec<usize> {
    errors(source).iter().filter_map(|error| error.line()).collect()
}

#[test]
fn small_programs_get_their_verdicts() {
    let wrong = cases().filter(|(source, is_valid)| errors(source).is_empty() != *is_valid);
    assert_eq!(Vec::from_iter(wrong), []);
}

#[test]
fn the_same_tokens_are_a_declaration_or_a_product() {
    with_body("T * x; int T; T * x;", |body| {
        use Statement::Declaration;
        assert!(matches!(body, [Declaration(_), _, Statement::Expr(Expr::Binary(_, "*", _))]));
    });
}

#[test]
fn operators_and_else_bind_as_they_should() {
    with_body("if (a) if (b) ; else ;", |body| {
        assert!(matches!(body, [Statement::If(_, Statement::If(_, _, Some(_)), None)]));
    });
    with_body("a = b = (T)-c * d - e - f;", |body| {
        use Expr::{Assign, Binary, Cast};
        let [Statement::Expr(Assign(_, _, Assign(_, _, value)))] = body else { panic!("{body:?}") };
        assert!(matches!(value, Binary(Binary(Binary(Cast(..), "*", _), "-", _), "-", _)));
    });
}

#[test]
fn directives_are_skipped_after_a_bom_and_with_crlf() {
    let source = "\u{FEFF}# 1 \"x.c\"\r\n  #pragma\r\nint x;\r\n\t# pragma once";
    assert_eq!(error_lines(source), []);
    assert_eq!(error_lines("int x;\n#pragmatic")[0], 2);
}

#[test]
fn each_mistake_is_one_error_and_scopes_outlive_it() {
    let source = "typedef int T
        T a = 08;
        void f(int T) {
            T = (1 + ;
            int _Atomic(int) b;
            Unknown u;
        }
        T c
        T d;";
    assert_eq!(error_lines(source), [2, 2, 4, 5, 6, 9]);
}

#[test]
fn long_and_deep_programs_overflow_nothing() {
    assert!(errors(&format!("int x = 1{};", "+1".repeat(100_000))).is_empty());
    assert!(errors(&format!("int {}x;", "*".repeat(100_000))).is_empty());
    let nest = format!("int x = {}", "(".repeat(1_100_000));
    let error = c::parse(&nest, &Bump::new(), &mut Scopes::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
}

/// Each valid case, with each of its words left out in turn.
fn damaged() -> impl Iterator<Item = String> {
    VALID.iter().flat_map(|case| {
        let words = Vec::from_iter(case.split(' '));
        (0..words.len()).map(move |gap| {
            format!("{PRELUDE}{} {}\n", words[..gap].join(" "), words[gap + 1..].join(" "))
        })
    })
}

fn gcc_accepts(source: &str, flags: &[&str]) -> bool {
    let mut gcc = Command::new("gcc")
        .args(["-std=c11", "-fsyntax-only", "-x", "cpp-output", "-"])
        .args(flags)
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .expect("gcc is installed");
    gcc.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    gcc.wait().unwrap().success()
}

/// Without this, GCC takes its own extensions too.
const STRICT: &[&str] = &["-pedantic-errors"];

#[test]
#[ignore = "needs gcc"]
fn on_gcc_small_programs_get_the_same_verdicts() {
    let wrong = cases().filter(|(source, is_valid)| gcc_accepts(source, STRICT) != *is_valid);
    assert_eq!(Vec::from_iter(wrong), []);
}

/// The converse cannot be asked, since GCC checks types too.
#[test]
#[ignore = "needs gcc"]
fn on_gcc_a_damaged_program_that_is_rejected_here_is_rejected_too() {
    let rejected = Vec::from_iter(damaged().filter(|source| {
        let verdict = c::parse(source, &Bump::new(), &mut Scopes::default()).map(drop);
        assert_eq!(verdict.is_ok(), errors(source).is_empty(), "{source}");
        verdict.is_err()
    }));
    println!("{} of {} damaged programs are rejected", rejected.len(), damaged().count());
    let wrong = rejected.iter().filter(|source| gcc_accepts(source, STRICT));
    assert_eq!(Vec::from_iter(wrong), [""; 0]);
}

#[test]
#[ignore = "needs gcc, and .ci/fetch-sqlite"]
fn on_gcc_sqlite_is_valid_and_a_lost_semicolon_is_one_error() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/target/sqlite/sqlite3.i");
    let mut source = std::fs::read_to_string(path).expect("run .ci/fetch-sqlite first");
    assert!(gcc_accepts(&source, &[]));
    assert_eq!(errors(&source), []);

    let statement = "return rc;";
    source.remove(source.rfind(statement).unwrap() + statement.len() - 1);
    assert!(!gcc_accepts(&source, &[]));
    assert_eq!(errors(&source).len(), 1);
}
