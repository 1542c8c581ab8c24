//! Files, flags, exit statuses and limits.

use crate::{book, grammar};

const TWO: &str = r#"fn main() { grammar::grammar! { mod one; s ::= "a" } } grammar!(pub mod two; s ::= s s | "b");"#;

#[test]
fn the_status_says_whose_fault_it_is() {
    let status = |arguments, stdin| grammar(arguments, stdin).status;
    assert_eq!([status("check - --name one", TWO), status("check - --name two", TWO)], [0, 1]);
    assert_eq!(
        [
            status("check -", "fn main() {}"),
            status("check -", "grammar! { ("),
            status("trace - b --name one", TWO)
        ],
        [1; 3]
    );
    for call in [
        "check -",
        "check - --name three",
        "check missing.rs",
        "check - --algorithm fast",
        "table - --name one --algorithm topdown",
        "transform -",
        "import - --name one",
    ] {
        assert_eq!(status(call, TWO), 2, "{call}");
    }
}

#[test]
fn a_diagnostic_has_an_excerpt() {
    let err =
        grammar("check -", "// é\r\ngrammar! {\r\n    mod g;\r\n    list ::= \"é\" lisst;\r\n}")
            .err;
    assert!(
        err.contains("<stdin>:4:18")
            && err.contains("^^^^^\n")
            && err.contains("did you mean `list`?"),
        "{err}"
    );
}

#[test]
fn rust_that_is_not_utf8_is_named_as_such() {
    assert!(grammar("check -", b"\n// caf\xE9\n").err.contains(":2: Rust source must be UTF-8"));
}

#[test]
fn expand_prints_one_procedure_for_each_rule() {
    let code = grammar(
        "expand - --algorithm descent",
        book("Sum ::= Sum + Atom | Atom;  Atom ::= n | ( Sum )"),
    )
    .ok();
    assert_eq!(code.matches("fn parse_").count(), 2);
    assert!(code.contains("p.call(parse_Atom)?;") && code.contains("t::Plus =>"), "{code}");
}

#[test]
fn graphs_and_completions() {
    assert!(grammar("states - --dot", book(r#"S ::= ""#)).ok().contains(r#"[label="\"\\\"\""]"#));
    assert!(grammar("completions bash", "").ok().contains("--no-examples"));
}

#[test]
fn what_would_explode_stops_at_a_limit() {
    let rules = |make: &dyn Fn(usize) -> String| {
        book(&(0..30).map(make).collect::<String>().replace("R30", "z"))
    };
    let doubling = rules(&|n| format!("R{n} ::= R{0} a | R{0} b;", n + 1));
    let contexts = rules(&|n| format!("R{n} ::= a R{0} O{n} | b R{0};  O{n} ::= ε | t{n};", n + 1));
    let far = book("S ::= A X y | B X z;  A ::= a;  B ::= a;  X ::= x X | x");
    let cases = [
        ("transform - --greibach", &doubling),
        ("check - --algorithm lr1", &contexts),
        ("check - --algorithm lr(99)", &far),
        ("check - --algorithm ll(99)", &book("S ::= B | C;  B ::= a B | b;  C ::= a C | c")),
        ("trace - aaaaaaaaaaaaaaaaaaaaaaaa --json --algorithm bottomup", &book("S ::= S S | a")),
    ];
    for (arguments, text) in cases {
        let run = grammar(arguments, text);
        assert!(
            run.status == 1 && run.err.contains("more than the limit of"),
            "{arguments}: {}",
            run.err
        );
    }
}

#[test]
fn sentences_are_seeded_and_cover_the_grammar() {
    let text = r#"grammar! { mod g; skip r"\s+"; token ID = r"[a-z]+"; s ::= ("if" ID | r"[0-9]+" | "rare" "(" s ")")+ | error }"#;
    let sentences = |flags: &str| grammar(&format!("generate - {flags}"), text).ok();
    assert_eq!(sentences("--count 7").lines().count(), 7);
    assert!(
        sentences("--seed 1") == sentences("--seed 1")
            && sentences("--seed 1") != sentences("--seed 2")
    );
    let cover = sentences("--cover");
    assert!(cover.contains("rare") && cover.contains("if "));
    for sentence in cover.lines() {
        grammar(&format!("trace - {} --json", sentence.replace(' ', "\t")), text).ok();
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_status() {
    use std::{io::Write, process::Command, process::Stdio};
    for (arguments, status) in [("trace - b", 1), ("generate - --count 1000000000", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_grammar"));
        command
            .args(arguments.split(' '))
            .stdin(Stdio::piped())
            .stdout(writer)
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(book("S ::= a b").as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(status));
        assert!(!String::from_utf8_lossy(&output.stderr).contains("pipe"));
    }
}

#[test]
#[cfg(unix)]
fn diagnostics_are_safe_on_a_terminal_and_their_carets_are_in_place() {
    let controls = "\x1b]0;x\x07\u{9B}\u{61C}\u{200F}\u{202E}";
    let file = crate::scratch("controls").join(format!("{controls}.rs"));
    let token = format!("r\"{controls}\"");
    std::fs::write(&file, format!("grammar! {{ mod g; e ::= e {token} e | \"n\"; }}")).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_grammar"));
    let run = crate::run_program(command.arg("check").arg(&file).env("CLICOLOR_FORCE", "1"), "");
    // The command's own colours are all `ESC [`.
    let shown = (run.out + &run.err).replace("\x1b[", "");
    assert!(shown.contains("two readings"), "{shown:?}");
    assert!(
        !shown.contains(['\x1b', '\x07', '\u{9B}', '\u{61C}', '\u{200F}', '\u{202E}']),
        "{shown:?}"
    );

    let carets = |text: &str| {
        let shown = grammar("check -", format!("%%\n/* {text} */ s: missing")).err;
        shown.lines().find_map(|line| line.find('^')).unwrap()
    };
    for text in ["ที่นี่", "日", "👍🏽", "\u{9B}\u{61C}"] {
        assert_eq!(carets(text), carets("ab"), "{text}");
    }
}

#[test]
fn check_says_how_the_parser_runs_and_why() {
    let strategy = |statements: &str| {
        let text = format!("grammar! {{ mod g; {statements} }}");
        crate::grammar("check - --json", text).json()["strategy"].clone()
    };
    let long = format!("s ::= {}", "'a' ".repeat(400));
    let two_tokens =
        "algorithm lr(2); backend direct; s ::= a 'x' '1' | b 'x' '2'; a ::= 'y'; b ::= 'y'";
    for (statements, choices, reason) in [
        ("s ::= 'a'", "code lr direct", "3 states, and up to 300"),
        (&long, "code lr table", "402 states, and up to 300"),
        ("s ::= r\"a{300}\"", "table lr direct", "up to 300"),
        ("backend table; s ::= 'a'", "code lr table", "has `backend table`"),
        ("backend direct; algorithm ll1; s ::= 'a'", "code ll table", "needs an LR algorithm"),
        ("algorithm glr; s ::= 'a'", "code glr table", "other than `glr`"),
        ("type Token = u8; token 'a' = 1; s ::= 'a'", "outside lr table", "the built-in lexer"),
        ("lexer contextual; s ::= 'a' r\"[a-z]\"", "code lr direct", "up to 300"),
        ("soft 'a'; algorithm ll1; s ::= 'a' r\"[a-z]\"", "contextual ll table", "an LR algorithm"),
        (two_tokens, "code lr table", "by one token"),
    ] {
        let strategy = strategy(statements);
        let chosen =
            ["lexer", "driver", "backend"].map(|key| strategy[key]["choice"].as_str().unwrap());
        assert_eq!(chosen.join(" "), choices, "{statements}");
        assert!(strategy["backend"]["reason"].as_str().unwrap().contains(reason), "{strategy}");
    }
    let shown = crate::grammar("check -", "grammar! { mod g; backend table; s ::= 'a' }").out;
    assert!(shown.ends_with("  backend: table, as the grammar has `backend table`\n"), "{shown}");
}

#[test]
fn cfg_sets_the_options_of_predicates() {
    let rules = r#"s ::= "a" | #[cfg(all(feature = "b", not(any(test, false))))] "b";"#;
    let file = format!("grammar! {{ mod g; {rules} }}");
    let has_b = |flags: &str| grammar(&format!("sets -{flags}"), &file).ok().contains("\"b\"");
    assert!(!has_b(""));
    assert!(has_b(r#" --cfg feature="b""#));
    assert!(!has_b(r#" --cfg feature="b" --cfg test"#));
    assert!(grammar("sets - --cfg feature=b", &file).err.contains("with the quotes"));
    let malformed = grammar("sets -", file.replace("not(", "never("));
    assert!(malformed.err.contains("a predicate is `name`"), "{}", malformed.err);
}
