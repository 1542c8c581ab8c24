//! `algorithm glr`.

use crate::{expected, on_small_stack};
use grammar::{ErrorKind, Span, grammar};

/// It is not `Clone`.
#[derive(Debug, PartialEq)]
struct Shown(String);

grammar! {
    mod sums(runs: &mut usize);
    algorithm glr; skip " ";
    #[allow(unused)] left "*";
    all: Vec<Shown> ::= e ** ";";
    e: Shown ::= a:e "+" b:e { *runs += 1; Shown(format!("({}+{})", a.0, b.0)) }
        | a:e "*" b:e { Shown(format!("({}*{})", a.0, b.0)) }
        | "!" { Err("no")? }
        | n:r"[0-9]" { Shown(n.into()) };
}

#[test]
fn the_one_parse_is_given_or_the_ambiguity_is_named() {
    let runs = &mut 0;
    assert_eq!(
        sums::parse("1*2*3; 4+5", runs).unwrap(),
        [Shown("((1*2)*3)".into()), Shown("(4+5)".into())]
    );
    let error = sums::parse("1+2; 3+4+5; 6", runs).unwrap_err();
    assert_eq!((error.kind(), error.span(), *runs), (ErrorKind::Ambiguous, Span::new(5, 10), 1));
    let mut readings = error.readings().to_vec();
    readings.sort();
    assert_eq!(readings, ["3 + [e: 4 + 5 ]", "[e: 3 + 4 ] + 5"]);
    assert_eq!(expected(sums::parse("1+2+3 4", runs)), r#""*" "+" ";" end of input"#);
    assert_eq!(sums::parse("1; 2 + !", runs).unwrap_err().to_string(), "1:8: no");
}

#[test]
fn parses_are_counted_and_listed_lazily() {
    let (input, runs) = (["1"; 41].join("+"), &mut 0);
    let forest = sums::forest(&input, runs).unwrap();
    assert_eq!(forest.count(), 2_622_127_042_276_492_108_820);
    assert_ne!(forest.iter().next().unwrap(), forest.iter().nth(1_000_000_000).unwrap());
    assert_eq!(forest.trees().nth(5).unwrap().unwrap().text(), input);
    drop(forest);
    assert_eq!(*runs, 80);
    assert_eq!(sums::forest(&["1"; 90].join("+"), runs).unwrap().count(), u128::MAX);
}

#[test]
fn hidden_left_recursion_and_palindromes() {
    grammar! { mod hidden; algorithm glr; s: usize ::= a n:s "b" { n + 1 } | "x" { 0 }; a ::= () }
    grammar! { mod mirror; algorithm glr; p ::= "a" p "a" | "b" p "b" | () }
    assert_eq!(hidden::parse("xbbb"), Ok(3));
    assert!(
        mirror::parse("abbaabba").is_ok() && mirror::parse("abbaab").unwrap_err().is_incomplete()
    );
}

#[test]
fn work_and_depth_are_limited() {
    grammar! { mod worst; algorithm glr; s ::= s s s | s s | "b" }
    grammar! { mod nest; algorithm glr; max_depth 5000; v ::= a v "]" | b v ")" | "0"; a ::= "["; b ::= "[" }
    assert_eq!(worst::parse(&"b".repeat(100_000)).unwrap_err().kind(), ErrorKind::TooMuchWork);
    on_small_stack(|| {
        assert_eq!(nest::parse(&"[".repeat(6000)).unwrap_err().kind(), ErrorKind::TooDeep);
        nest::parse(&("[".repeat(4000) + "0" + &"])".repeat(2000))).unwrap();
    });
}
