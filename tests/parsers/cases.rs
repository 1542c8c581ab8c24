//! Faults that other generators have had. Those that must not compile are in `tests/ui`.

use crate::{expected, on_small_stack};
use grammar::{ErrorKind, Span, grammar};

#[test]
fn merged_states_make_no_false_conflict() {
    grammar! {
        mod g; skip " ";
        S ::= P "." | Q ".";  P ::= "get" K | "get" V "!";  Q ::= "set" V | "set" K "!";
        K ::= "id";  V ::= "id"
    }
    for input in ["get id .", "get id ! .", "set id .", "set id ! ."] {
        g::parse(input).unwrap();
    }
}

#[test]
fn nullable_rules_in_a_row() {
    grammar! { mod g; skip " ";  D ::= M "fn" | M "async" "fn";  M ::= "doc"* "export"? }
    for input in ["fn", "async fn", "doc doc export fn"] {
        g::parse(input).unwrap();
    }
    assert_eq!(expected(g::parse("export doc")), r#""async" "fn""#);
}

#[test]
fn a_parameterised_rule_may_recur_with_the_same_argument() {
    grammar! { mod g;  S ::= nest["k"];  nest[X] ::= X | "(" nest[X] ")" }
    g::parse("((k))").unwrap();
}

#[test]
fn a_rule_named_like_a_literal() {
    grammar! { mod g; skip " "; token NUM = r"[0-9]+";  S ::= "item" item;  item ::= NUM }
    g::parse("item 7").unwrap();
    assert_eq!(expected(g::parse("item item")), "NUM");
}

#[test]
fn a_span_beside_an_empty_rule_takes_in_no_space() {
    grammar! {
        mod g; skip " "; token ID = r"[a-z]+";
        S: Span ::= "[" s@Item "]" { s };
        Item ::= Pre ID Post;  Pre ::= ε | "&";  Post ::= ε | "?"
    }
    assert_eq!(g::parse("[  ab  ]"), Ok(Span::new(3, 5)));
    assert_eq!(g::parse("[ & ab ? ]"), Ok(Span::new(2, 8)));
}

#[test]
fn the_expected_set_is_no_larger_than_the_context_allows() {
    grammar! { mod g; algorithm lalr; token ID = r"[a-z]+";  S ::= N "=" N ";" | "[" N "]";  N ::= ID }
    assert_eq!(expected(g::parse("k")), r#""=""#);
    assert_eq!(expected(g::parse("k]")), r#""=""#);
}

#[test]
fn precedence_reaches_through_a_parameterised_rule() {
    grammar! {
        mod g; token NUM: i64 = r"[0-9]+"; left "+"; left "*";
        E: i64 ::= bin["+"] | bin["*"] | NUM;
        bin[Op]: i64 ::= a:E op:Op b:E { if op == "+" { a + b } else { a * b } }
    }
    assert_eq!((g::parse("1+2*3"), g::parse("2*3+1")), (Ok(7), Ok(7)));
}

#[test]
fn an_unreachable_rule_reserves_no_word() {
    grammar! {
        mod g; skip " "; token ID = r"[a-z]+";
        S ::= ID "=" ID;
        #[allow(dead_code)] Spare ::= "auto"
    }
    g::parse("x = auto").unwrap();
}

#[test]
fn deep_nesting_is_an_error() {
    grammar! { mod g;  V ::= "[" V "]" | "0" }
    on_small_stack(|| {
        let nested = |depth| "[".repeat(depth) + "0" + &"]".repeat(depth);
        g::parse(&nested(500_000)).unwrap();
        let error = g::parse(&nested(10_000_000)).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::TooDeep, 1_000_000));
    });
}
