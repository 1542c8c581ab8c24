//! `recover`, under every family of algorithms.

use crate::on_small_stack;
use grammar::{ErrorKind, Recovered, Repair, Span, grammar};

fn shown<T>(result: Recovered<T>) -> (Option<T>, Vec<String>) {
    (result.value, result.errors.iter().map(ToString::to_string).collect())
}

macro_rules! under {
    ($($name:ident: [$($algorithm:tt)+])*) => {$(
        mod $name {
            use super::*;

            grammar! {
                mod sums; algorithm $($algorithm)+; skip " " | "\n";
                token NUM: u8 = r"[0-9]+";
                left "+"; left "/";
                all: Vec<u8> ::= (e ";")*;
                e: u8 ::= a:e "+" b:e { a + b } | a:e "/" b:e { a.checked_div(b).ok_or("by zero")? } | "(" e ")" | NUM;
            }

            grammar! {
                mod yacc; algorithm $($algorithm)+; skip " ";
                token NUM = r"[0-9]+";
                all: Vec<String> ::= statement*;
                statement: String ::= n:NUM ";" { n.into() } | s@error ";" { format!("{s:?}") }
                    | "{" all:all "}" "." { all.join("&") } | "(" "x" "y" ")" { "xy".into() };
            }

            #[test]
            fn each_error_gets_its_cheapest_repair() {
                let (value, errors) = shown(sums::recover("(1 + 2; 3; 4;\n5 + + 6; 7; 8 @@ ; 9; 1 +"));
                assert_eq!(value.unwrap(), [3, 3, 4, 11, 7, 8, 9, 1]);
                assert_eq!(errors, [
                    r#"1:7: expected ")", "+" or "/", found ";" (repair: insert `)`)"#,
                    r#"2:5: expected "(" or NUM, found "+" (repair: delete `+`)"#,
                    r#"2:15: expected "+", "/" or ";", found invalid token `@` (repair: delete `@@`)"#,
                    r#"2:26: expected "(" or NUM, found end of input (repair: replace the earlier `+` with `;`)"#,
                ]);
                assert_eq!(shown(sums::recover("1; 2;")), (Some(vec![1, 2]), vec![]));
            }

            #[test]
            fn all_that_is_open_at_the_end_is_closed() {
                let result = sums::recover(&("(".repeat(200) + "1"));
                assert_eq!((result.value, result.errors[0].repairs().len()), (Some(vec![1]), 201));
            }

            #[test]
            fn each_failed_action_is_recorded_among_the_other_errors() {
                let result = sums::recover("1 / 0 + 2; 3 4; 5; 999; 6 / 0;");
                let errors: Vec<_> = result.errors.iter().map(|it| (it.kind(), it.span().range())).collect();
                let action = ErrorKind::Action;
                assert_eq!(errors, [(action, 0..5), (ErrorKind::UnexpectedToken, 13..14), (action, 19..22), (action, 24..29)]);
                assert_eq!(result.value, None);
            }

            #[test]
            fn the_error_symbol_is_tried_first() {
                let recover = |input| {
                    let result = yacc::recover(input);
                    (result.value.unwrap().join(" "), Vec::from_iter(result.errors.iter().map(|it| it.span().start)))
                };
                assert_eq!(recover("1; @; 2;"), ("1 3..4 2".into(), vec![3]));
                assert_eq!(recover("1 2 3; @; ; 4;"), ("0..5 7..8 10..10 4".into(), vec![2, 7, 10]));
                // It stands for the innermost phrase that is not complete.
                assert_eq!(recover("{ 1; ( x x ; 2; } . 3;"), ("1&5..10&2 3".into(), vec![9]));
                assert_eq!(recover("{ 1; } . . 2; 3;"), ("1 9..12 3".into(), vec![9]));
                // With no `;` to go on from, tokens are inserted after all.
                assert_eq!(recover("1; 2"), ("1 2".into(), vec![4]));
                assert_eq!(yacc::recover("1; @; 2;").errors[0].span(), Span::new(3, 4));
                assert!(yacc::parse("1; @; 2;").is_err());
            }

            #[test]
            fn the_errors_are_capped() {
                let errors = sums::recover(&"1 2; 3; 4;".repeat(500)).errors;
                assert_eq!((errors.len(), errors[100].kind()), (101, ErrorKind::TooManyErrors));
            }
        }
    )*};
}

under! { ielr: [ielr] slr: [slr] lr2: [lr(2)] ll1: [ll1] ll2: [ll(2)] descent: [descent] }

grammar! {
    mod made_up; skip " "; ignore_case;
    #[insert(42)] token NUM: u8 = r"[0-9]+";
    token YES: bool = "yes" { true };
    token NAME = r"[a-z]";
    pub number: u8 ::= "<" NUM ">";
    pub flag: (bool, &str) ::= "<" flag:YES word:"please" ">" { (flag, word) };
    pub name: &str ::= "<" NAME ">";
}

#[test]
fn a_token_is_inserted_only_if_its_value_can_be_made() {
    let result = made_up::number::recover("< >");
    assert_eq!(result.value, Some(42));
    assert_eq!(
        result.errors[0].repairs(),
        [Repair::Insert { at: 2, kind: made_up::Terminal::Num.into() }]
    );
    assert_eq!(made_up::number::recover("< 999 >").value, Some(42));
    assert_eq!(made_up::flag::recover("<>").value, Some((true, "please")));
    let result = made_up::name::recover("< >");
    assert_eq!((result.value, result.errors.len()), (None, 1));
}

#[test]
fn choices_that_look_further_and_operators_recover_too() {
    grammar! { mod far; algorithm lr(2); skip " "; s: u8 ::= "a" ":" "int" ";" { 1 } | l ":" "goto" ";" { 2 }; l ::= "a" }
    grammar! { mod op; algorithm operator; left "+"; e: u8 ::= a:e "+" b:e { a + b } | "(" e ")" | "1" { 1 } }
    assert_eq!(far::recover("a goto ;").value, Some(2));
    assert_eq!(op::recover("(1+1+").value, Some(3));
}

#[test]
fn a_deep_stack_takes_no_recursion() {
    grammar! { mod nest; V ::= "[" V "]" | "0" }
    grammar! { mod right; S ::= A "." | A error "!"; A ::= "a" A | () }
    on_small_stack(|| {
        let deep = "[".repeat(10_000_000);
        assert_eq!(nest::recover(&deep).errors[0].kind(), ErrorKind::TooDeep);
        assert_eq!(nest::tree(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
        assert!(nest::recover_tree(&deep).value.unwrap().text() == deep);
        assert!(right::recover(&("a".repeat(40_000) + "?!")).value.is_some());
    });
}

#[test]
fn what_may_come_next_can_be_asked() {
    grammar! { mod g; skip " "; s ::= "let" "mut"? r"[a-z]" ("=" "1")? }
    let next =
        |prefix| g::expected_after(prefix).unwrap().iter().map(|it| it.name()).collect::<Vec<_>>();
    assert_eq!(next("let "), [r#""mut""#, r#"r"[a-z]""#]);
    assert_eq!(next("let x"), [r#""=""#, "end of input"]);
    assert_eq!(g::expected_after("let =").unwrap_err().span(), Span::new(4, 5));
}

#[test]
fn a_span_takes_in_the_real_tokens_between_made_up_ones() {
    grammar! {
        mod g; skip " "; token ID = r"[a-z]";
        all: Vec<Span> ::= (at@binding { at } | @at "(" ID ID error { at })*;
        binding ::= "let" ID "=" ID ";";
    }
    let spans = |input| g::recover(input).value.unwrap();
    assert_eq!(spans("let x = y  "), [Span::new(0, 9)]);
    assert_eq!(spans("  x = y;"), [Span::new(2, 8)]);
    assert_eq!(spans("( a b "), [Span::new(0, 5)]);
}

#[test]
fn an_action_can_fail_in_a_phrase_that_was_mended() {
    grammar! { mod g; token N: u8 = r"[0-9]"; s: u8 ::= a:N "/" b:N ";" { a.checked_div(b).ok_or("by zero")? } }
    let kinds: Vec<_> = g::recover("1/0").errors.iter().map(grammar::ParseError::kind).collect();
    assert_eq!(kinds, [ErrorKind::Action, ErrorKind::UnexpectedEnd]);
}

#[test]
fn the_error_symbol_reopens_no_complete_phrase_under_any_algorithm() {
    macro_rules! recovered {
        ($($algorithm:tt)+) => {{
            grammar! {
                mod g; algorithm $($algorithm)+; skip " ";
                token N = r"[0-9]+";
                all: String ::= a:all "," b:statement { format!("{a} {b}") } | statement;
                statement: String ::= e ";" | at@error ";" { format!("{at:?}") };
                e: String ::= a:e "+" b:N { format!("{a}+{b}") } | "(" n:N ")" { n.into() }
                    | "(" at@error ")" { format!("({at:?})") } | n:N { n.into() };
            }
            ["(1) 2;, (3);", "(1)+2+3 4;, (5);", "(1 2)+3;, 4;"].map(|input| g::recover(input).value.unwrap())
        }};
    }
    let all = [recovered!(ielr), recovered!(ll1), recovered!(descent), recovered!(operator)];
    assert_eq!(all, [["0..5 3", "0..9 5", "(1..4)+3 4"]; 4]);
}

#[test]
fn the_error_symbol_waits_for_the_tokens_that_say_what_is_complete() {
    macro_rules! recovered {
        ($($algorithm:tt)+) => {{
            grammar! {
                mod g; algorithm $($algorithm)+; skip " ";
                all: Vec<String> ::= rule*;
                rule: String ::= "x" "=" s:symbols { s } | "x" "=" "=" at@error "." { format!("rule {at:?}") };
                symbols: String ::= "x" { "x".into() } | "x" s:symbols { format!("x{s}") }
                    | at@error "!" { format!("{at:?}") };
            }
            g::recover("x = x x x = = x ! . x = x x ? !").value.unwrap()
        }};
    }
    assert_eq!([recovered!(lr(2)), recovered!(ll(2))], [["xx", "rule 14..17", "xx28..29"]; 2]);
}

#[test]
fn the_error_symbol_works_behind_hidden_left_recursion() {
    grammar! {
        mod g; algorithm ll1; skip " ";
        s: Vec<Span> ::= "<" a ">" { Vec::new() } | "<" at@error ">" { vec![at] };
        a ::= nothing nothing a "x" | "y" | "(" error ")";
        nothing ::= ();
    }
    assert_eq!(g::recover("< ( ? ) x x y ) >").value.unwrap(), [Span::new(2, 15)]);
}

#[test]
fn of_equal_repairs_a_separator_wins_and_then_the_first_by_name() {
    grammar! { mod a; skip " "; left "+" "-"; e ::= e "+" e | e "-" e | "x" | "f" "(" e ** "|" ")" }
    grammar! { mod b; skip " "; left "-" "+"; e ::= "f" "(" e ** "|" ")" | "x" | e "-" e | e "+" e }
    for (input, repair) in [("f(x x)", "insert `|`)"), ("x x", "insert `+`)")] {
        for errors in [a::recover(input).errors, b::recover(input).errors] {
            assert!(errors[0].to_string().ends_with(repair), "{errors:?}");
        }
    }
}

#[test]
fn an_unfinished_comment_is_incomplete_by_every_way() {
    grammar! { mod g; skip " " | r"/\*[^*]*\*/"; e ::= "a" | e "/" "a" }
    let input = "a /* a / a / a / a a";
    assert!(g::parse(input).unwrap_err().is_incomplete());
    assert!(g::tree(input).unwrap_err().is_incomplete());
    for errors in [g::recover(input).errors, g::recover_tree(input).errors] {
        assert_eq!(
            errors.iter().map(grammar::ParseError::is_incomplete).collect::<Vec<_>>(),
            [true]
        );
    }
}
