//! Each limit is a quick, clear refusal.

use crate::{Run, run_program};
use std::process::Command;

fn repeat(count: usize, between: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(between)
}

/// Alternatives that each start with a token of their own.
fn tokens(count: usize, rest: &str) -> String {
    repeat(count, "|", |at| format!("\"t{at}.\" {rest}"))
}

/// Runs the command on a grammar, with a gigabyte and a minute of work.
fn capped(arguments: &str, statements: &str) -> Run {
    let script = format!(r#"ulimit -v 1000000; ulimit -t 60; exec "$0" {arguments}"#);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_grammar")]);
    run_program(&mut shell, format!("grammar! {{ mod g; {statements} }}"))
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs `ulimit -v`")]
fn each_limit_is_met_within_a_gigabyte_and_a_minute_of_work() {
    let subsets = repeat(20, " | ", |at| format!("a{at}"))
        + ";"
        + &repeat(20, ";", |at| {
            let others = repeat(20, " ", |it| {
                if it == at { String::new() } else { format!("\"x{it}.\" a{at} |") }
            });
            format!("a{at} ::= {others} \"y{at}.\"")
        });
    let doubling = |body: &str| {
        repeat(40, ";", |at| body.replace('N', &at.to_string()).replace('M', &(at + 1).to_string()))
    };
    let cases = [
        (
            repeat(60_000, ";", |at| format!("r{at} ::= \"a\" r{}", at + 1)) + "; r60000 ::= ()",
            "productions, but the limit is 50,000",
        ),
        (
            format!("s ::= {}", repeat(11_000, "|", |at| format!("\"t{at}\""))),
            "terminals, but the limit is 10,000",
        ),
        (format!("s ::= {}; a ::= 'a'", "a ".repeat(500_001)), "the limit is 500,000"),
        (format!("s ::= {subsets}"), "limit of"),
        (r#"s ::= r"[ab]*a[ab]{20}""#.into(), "limit of 50,000 states"),
        (r#"s ::= r"((a{1000}){1000}){1000}""#.into(), "limit of 200,000"),
        (format!("s ::= {}'a'{}", "(".repeat(100_000), ")".repeat(100_000)), "limit of 128"),
        (format!("s ::= 'a'{}", "?".repeat(100_000)), "limit of 128"),
        (format!("s: {}u8 ::= 'a'", "&".repeat(100_000)), "limit of 128"),
        (
            format!(
                "s ::= p0['a']; {}; p40[X] ::= X",
                doubling("pN[X] ::= pM[(X 'a')] pM[(X 'b')]")
            ),
            "limit of 100,000",
        ),
        (
            format!("s ::= i0; {}; i40 ::= 'a' | 'b'", doubling("#[inline] iN ::= iM iM")),
            "limit of 500,000",
        ),
        (
            format!("s ::= e0 'a'; {}; e40 ::= ()", doubling("eN ::= eM eM")),
            "limit of 1,000,000 steps",
        ),
        (
            format!("e ::= {} | 'n'", repeat(1001, "|", |at| format!("e \"o{at}.\" e"))),
            "1,000,000 reductions",
        ),
        (
            format!(
                "s ::= a t; a ::= {}; {}; t ::= {}",
                repeat(2000, "|", |at| format!("r{at}")),
                repeat(2000, ";", |at| format!("r{at} ::= 'a'")),
                tokens(6000, "")
            ),
            "10,000,000 reductions",
        ),
        (
            format!(
                "s ::= {}; {}; r200 ::= 'x'",
                tokens(3000, "r0"),
                repeat(200, ";", |at| format!("r{at} ::= r{}", at + 1))
            ),
            "25,000,000 words",
        ),
        (
            format!("s ::= {}; r ::= {}", tokens(5000, "r"), "'x' ".repeat(50_000)),
            "200,000,000 steps",
        ),
        (format!("algorithm operator; s ::= {} | 'n'", tokens(1100, "s")), "1,000,000 relations"),
        (
            format!(
                "algorithm lr(6); s ::= a t t t t t '1' | b t t t t t '2'; a ::= 'x'; b ::= 'x'; t ::= {}",
                tokens(30, "")
            ),
            "1,500,000 steps",
        ),
        (
            format!("backend direct; s ::= {}", "'a' ".repeat(2000)),
            "the limit for `backend direct` is 1,000",
        ),
    ];
    for (statements, refusal) in cases {
        let run = capped("check -", &statements);
        assert!(run.status == 1 && run.err.contains(refusal), "{refusal}: {:.300}", run.err);
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs `ulimit -v`")]
fn large_grammars_within_the_limits_are_shown_or_refused() {
    let chain = repeat(6000, ";", |at| format!("r{at} ::= 'a' r{}", at + 1)) + "; r6000 ::= ()";
    assert!(capped("table -", &chain).err.contains("limit of 20,000,000 cells"));
    assert!(capped("report - -o -", &chain).ok().ends_with("</html>\n"));
    let negation = |count| format!("s: i8 ::= 'a' {{ {}1 }}", "-".repeat(count));
    assert!(capped("expand -", &negation(500)).ok().lines().count() > 10);
    let run = capped("expand -", &negation(20_000));
    assert!(run.status == 0 && run.err.contains("not formatted"), "{}", run.err);
}

#[test]
fn a_long_run_of_empty_rules_changes_no_verdict() {
    let check = |rules: String| crate::grammar("check -", format!("grammar! {{ mod g; {rules} }}"));
    let empties = "e ".repeat(100);
    let rules = format!("s ::= a {empties} 'y' '1' | b {empties} 'y' '2'; a ::= 'x'; b ::= 'x'");
    check(format!("algorithm lr(2); {rules}; e ::= ()")).ok();

    // Each round of the loop takes 2^16 reductions.
    let doubling = repeat(15, ";", |at| format!("e{at} ::= e{} e{}", at + 1, at + 1));
    let run = check(format!("s ::= e0 s 'b' | 'a'; {doubling}; e15 ::= #[reduce('a')] ()"));
    assert!(run.status == 1 && run.err.contains("for ever"), "{}", run.err);
}

#[test]
fn a_search_that_stops_at_its_limit_says_so() {
    let tail = format!("t ::= {}", tokens(120, ""));
    let text = format!(
        "grammar! {{ mod g; algorithm lr(3); s ::= p t t t; {tail}; a ::= 'x'; b ::= 'x'; l ::= 'l' | l 'l';
         p ::= a l '1' | b l '2' }}"
    );
    let err = crate::grammar("check -", &text).err;
    assert!(err.contains("more states might remove") && err.contains("limit of"), "{err}");
    assert_eq!(crate::grammar("classify - --json", &text).json()["unknown"][0], "LR(3)");

    let sums = "grammar! { mod g; algorithm glr; e ::= e '+' e | 'n' }";
    let run = crate::grammar("trace - n+n+n+n+n+n+n+n+n --json", sums);
    assert!(run.status == 0 && run.err.contains("limit of 1,000"), "{}", run.err);
}
