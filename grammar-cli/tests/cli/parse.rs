//! `grammar parse`, and the other commands on grammars with hard lexing.

use crate::{grammar, scratch};

const SUMS: &str =
    r#"grammar! { mod g; skip r"\s+"; token N = r"[0-9é]+"; sum ::= sum "+" N | N }"#;

fn parse(name: &str, rules: &str, input: impl AsRef<[u8]>) -> crate::Run {
    let path = scratch(&format!("parse-{name}")).join("input.txt");
    std::fs::write(&path, input).unwrap();
    grammar(&format!("parse - {}", path.display()), rules)
}

#[test]
fn it_prints_the_tree_or_every_error() {
    let tree = "sum 0..4\n  sum 0..1\n    N 0..1 \"1\"\n  \"+\" 1..2 \"+\"\n  skipped 2..3 \" \"\n  N 3..4 \"2\"\n";
    assert_eq!(parse("tree", SUMS, "1+ 2").ok(), tree);
    let run = parse("errors", SUMS, "1 + + 2 + 3 + 4 + 5\n6");
    assert_eq!((run.status, run.out.as_str(), run.err.matches("error: ").count()), (1, "", 2));
    assert!(run.err.contains("input.txt:1:20") && run.err.contains("insert `+`"), "{}", run.err);
    assert_eq!(grammar("parse - no-such-file", SUMS).status, 2);
}

#[test]
fn an_input_is_read_as_it_was_saved_or_the_cause_is_named() {
    let tokens = |bytes: &[u8]| {
        parse("saved", SUMS, bytes).ok().lines().filter(|it| it.contains(" N ")).count()
    };
    let text = "\u{FEFF}1 +\r\né\r\n";
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(tokens(&text.encode_utf16().flat_map(unit).collect::<Vec<_>>()), 2);
    }
    assert_eq!(tokens(text.as_bytes()), 2);
    let latin = parse("latin", SUMS, b"1 +\n\xE9");
    assert!(latin.status == 1 && latin.err.contains("input.txt:2: this line is not UTF-8"));
    let bytes = parse("bytes", r#"grammar! { mod g; type Input = [u8]; s ::= b"\xE9"+ }"#, b"\xE9");
    assert!(bytes.ok().contains(r#"b"\xe9""#));
}

#[test]
fn an_ambiguous_input_is_named_and_traced() {
    let rules = r#"grammar! { mod g; algorithm glr; e ::= e "+" e | "n" }"#;
    assert!(parse("glr", rules, "n+n+n").err.contains("`n + [e: n + n ]`"));
    assert_eq!(
        grammar("trace - n+n+n+n --json", rules).json()["analyses"].as_array().unwrap().len(),
        5
    );
    assert!(grammar("check -", rules).ok().contains("1 shift/reduce, all followed"));
}

#[test]
fn what_only_rust_can_lex_is_spelled_or_refused() {
    let outside = r#"grammar! { mod g; type Token = T; token "+" = T::Plus; token N: u8 = T::N(n) { n }; s ::= N "+" N }"#;
    assert!(parse("outside", outside, "N + N").ok().starts_with("s 0..5"));
    assert_eq!(
        grammar("generate - --count 1", outside).ok().split_whitespace().collect::<String>(),
        "N+N"
    );
    let scanned = r#"grammar! { mod g; #[scan(f)] token L = "["; s ::= "a" L? }"#;
    assert_eq!(parse("plain", scanned, "a").status, 0);
    assert!(parse("scanned", scanned, "a[").err.contains("`#[scan]`"));
}

#[test]
fn sentences_and_rewrites_keep_to_the_modes() {
    let rules = include_str!("../../../examples/interpolation.rs");
    let rewritten = grammar("transform - --left-recursion", rules).ok();
    for sentence in grammar("generate - --cover", rules).ok().lines() {
        parse("modes", &rewritten, sentence).ok();
    }
}

#[test]
fn its_repairs_are_those_of_recover() {
    macro_rules! compare {
        ($input:literal, $tokens:expr, $($rules:tt)*) => {{
            grammar::grammar! { mod g; $($rules)* }
            let errors = g::recover($tokens).errors;
            let run = parse("repairs", concat!("grammar! { mod g; ", stringify!($($rules)*), " }"), $input);
            assert!(errors.len() == 1 && run.err.contains(errors[0].help().unwrap()), "{errors:?}\n{}", run.err);
        }};
    }
    compare!("1++2", "1++2", token N: u8 = r"[0-9]"; s: Vec<u8> ::= N ++ "+");
    compare!("1++2", "1++2", #[insert(0)] token N: u8 = r"[0-9]"; s: Vec<u8> ::= N ++ "+");
    compare!(
        "N + + N", [1, 0, 0, 2],
        type Token = u8; token "+" = 0; token N: u8 = n @ 1.. { n }; s: Vec<u8> ::= N ++ "+"
    );
}
