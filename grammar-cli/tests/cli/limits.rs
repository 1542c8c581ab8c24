//! Each limit is a quick, clear refusal.

use crate::{Run, run_program};
use std::process::Command;

fn repeat(count: usize, between: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(between)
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
