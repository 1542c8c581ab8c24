//! Yacc files as projects keep them.

use crate::grammar;
use serde_json::json;

pub const EVERYTHING: &str = include_str!("everything.y");

#[test]
fn the_grammar_is_found_among_the_code_and_its_import_is_the_same_grammar() {
    let counts = |text: &str| {
        let run = grammar("check - --json --algorithm lalr", text);
        let report = run.json();
        json!([run.status, report["states"], report["shift_reduce"], report["reduce_reduce"]])
    };
    let imported = grammar("import -", EVERYTHING).ok();
    assert_eq!(counts(EVERYTHING), counts(&imported));
    assert_eq!((&counts(EVERYTHING)[0], &counts(EVERYTHING)[2]), (&json!(0), &json!(1)));
    for part in [
        "expect 1 shift/reduce;",
        r#"#[prec(UNARY_MINUS)] "-" exp"#,
        r#"exp "<=" exp"#,
        "// { enter(); }",
        r#"skip r"[ \t\r]+";"#,
    ] {
        assert!(imported.contains(part), "{part} in {imported}");
    }
    assert_eq!(grammar("check -", &imported).err, "");
}

#[test]
fn how_the_file_was_saved_changes_nothing() {
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{EVERYTHING}").encode_utf16().flat_map(unit).collect()
    };
    let latin1 = EVERYTHING.chars().map(|it| it as u8).collect();
    let forms: [Vec<u8>; 5] = [
        format!("\u{FEFF}{EVERYTHING}").into(),
        EVERYTHING.replace('\n', "\r\n").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        latin1,
    ];
    for form in forms {
        assert_eq!(grammar("import -", form).ok(), grammar("import -", EVERYTHING).ok());
    }
}

#[test]
fn a_malformed_file_gets_an_error_with_its_line() {
    let cases = [
        ("%token A\n%tokn B\n%%\ns: A", "did you mean `%token`?"),
        ("%%\ns: 'a' { if (x) {\n}", "never closed"),
        ("%%\ns: 'ab'", "just one character"),
        ("%%\ns: missing", "no rule or token is named `missing`"),
        ("%%\ns 'a'", "expected a rule"),
        ("%%\ns: %empty 'a'", "not empty"),
        ("%token s %%\ns: 'a'", "is a token"),
        ("\n%start t\n%%\ns: 'a'", "has no rule"),
        ("%token A 97 %%\ns: A | 'a'", "two tokens have the number 97"),
        ("%nterm T\n%token T %% s: 'a'", "`%nterm` declares it too"),
        ("%% s: 'a' %prec t | t;\nt: 'b'", "is a token"),
        ("\n%token A 12B %% s: A", "expected a number"),
        ("\n%define lr.type slr %% s: 'a'", "`lr.type` is"),
        ("%%\n/* s: 'a'", "never closed"),
    ];
    for (text, message) in cases {
        let run = grammar("check -", text);
        assert!(
            run.status == 1 && run.err.contains(message) && run.err.contains("<stdin>:2:"),
            "{text}: {}",
            run.err
        );
    }
    for (end, _) in EVERYTHING.char_indices().step_by(7) {
        assert!(grammar("import -", &EVERYTHING[..end]).status < 2);
    }
}

#[test]
fn conflicts_are_counted_whatever_the_file_expects() {
    for expect in ["", "%expect 1\n", "%expect 9\n"] {
        let report = grammar("check - --json", format!("{expect}%%\ne: e '+' e | 'n'")).json();
        assert_eq!(
            (&report["shift_reduce"], &report["conflicts"][0]["tokens"]),
            (&json!(1), &json!(["\"+\""]))
        );
    }
}

#[test]
fn a_generalised_parser_stays_one() {
    let text = "%glr-parser\n%define lr.type lalr\n%%\ns: a 'x' 'y' | b 'x' 'z'; a: 'k'; b: 'k';";
    let imported = grammar("import -", text).ok();
    assert!(imported.contains("algorithm glr;"), "{imported}");
    for source in [text, &imported] {
        assert_eq!(grammar("trace - kxz --json", source).json()["accepted"], true);
    }
}

#[test]
fn odd_code_and_module_names_give_an_import_that_compiles() {
    let text = "%%\ns: 'a' { // \\\n } \n if (a) <% } \u{202E} };";
    let imported = grammar("import - --name grammar", text).ok();
    assert!(imported.starts_with("::grammar::grammar!") && !imported.contains('\u{202E}'));
    assert!(grammar("import - --name Calc", text).ok().contains("#[allow(non_snake_case)]"));
}

#[test]
fn a_wrong_count_is_shown_with_the_conflicts() {
    let run = grammar("check -", "%expect 5\n%%\ne: e '+' e | 'n'");
    assert!(
        run.err.contains("write `%expect 1`") && run.err.contains("two readings"),
        "{}",
        run.err
    );
}

/// A file, and what Bison 3.8 makes of it: its exit status, and its two counts of conflicts.
const AS_BISON: &[(&str, [u64; 3])] = &[
    ("%expect 0 %expect-rr 1 %% s: a | b; a: 'x'; b: 'x';", [1, 0, 1]),
    ("%expect-rr 5 %% s: a | b; a: 'x'; b: 'x';", [0, 0, 1]),
    ("%expect-rr 1 %% s: 'x';", [0, 0, 0]),
    ("%expect-rr 1 %glr-parser %% s: 'x';", [1, 0, 0]),
    ("%% s: 'i' s %expect 1 | 'i' s 'e' s | 'x';", [0, 1, 0]),
    ("%expect 1 %% s: 'i' s %expect 2 | 'i' s 'e' s | 'x';", [1, 1, 0]),
    ("%% s: 'a' %expect 1 | 'x';", [1, 0, 0]),
    ("%% s: 'a'; unused: 'b' %expect 1;", [0, 0, 0]),
    ("%% s: 'a' {} %expect 1 'b' | 'a' 'b';", [0, 1, 0]),
    ("%% s: 'a' {} 'b' %expect 1 | 'a' 'b';", [1, 1, 0]),
    ("%glr-parser %% s: a | b | c; a: 'x' %expect-rr 2; b: 'x'; c: 'x';", [0, 0, 2]),
    ("%glr-parser %% s: a | b; a: 'x' %expect 0; b: 'x';", [1, 0, 1]),
    ("%expect 1 %token T %left error %left '+' %% e: e '+' e | '-' e %prec T | 'x';", [0, 1, 0]),
    ("%expect 1 %no-default-prec %left error %left '+' %% s: s '+' s | 'x';", [0, 1, 0]),
    ("%nterm later %% s: 'x' | 'y' later | t; t: later;", [0, 0, 0]),
    ("%% s: '-' s %prec FOO | 'x' | FOO;", [0, 0, 0]),
    (r#"%token EOL _("end "of" line") %% s: EOL;"#, [0, 0, 0]),
    (r#"%token A "a" %token A "b" %% s: "a" | "b";"#, [0, 0, 0]),
    (r#"%% s: "\x41" | "A" | '\x0000000042';"#, [0, 0, 0]),
    ("%token NUM 0X10 %expect 0X0 %% s: NUM;", [0, 0, 0]),
];

#[test]
fn verdicts_and_counts_are_bisons_and_the_import_keeps_the_counts() {
    let counts = |report: &serde_json::Value| {
        ["shift_reduce", "reduce_reduce"].map(|key| report[key].as_u64().unwrap())
    };
    for &(text, [status, shift_reduce, reduce_reduce]) in AS_BISON {
        let run = grammar("check - --json", text);
        assert_eq!(run.status as u64, status, "{text}: {}", run.err);
        assert_eq!(counts(&run.json()), [shift_reduce, reduce_reduce], "{text}");
        let imported = grammar("check - --json", grammar("import -", text).ok());
        assert_eq!((counts(&imported.json()), &*imported.err), (counts(&run.json()), ""), "{text}");
    }
}

#[test]
#[ignore = "needs Bison"]
fn the_recorded_verdicts_are_bisons() {
    let folder = crate::scratch("verdicts");
    for &(text, [status, ..]) in AS_BISON {
        std::fs::write(folder.join("case.y"), text).unwrap();
        let mut bison = std::process::Command::new("bison");
        let run = crate::run_program(bison.arg("case.y").current_dir(&folder), "");
        assert_eq!(run.status as u64, status, "{text}: {}", run.err);
    }
}

#[test]
fn what_is_not_carried_over_gets_a_warning() {
    let twins = "a: 'x'; b: 'x';";
    let cases = [
        ("%glr-parser %% s: a %dprec 1 | b %dprec 2;", "`%dprec` is left out"),
        ("%glr-parser %% s: a %merge <pick> | b %merge <pick>;", "`%merge` is left out"),
        ("%% s: a %dprec 1 | 'y' b;", "`%dprec` is ignored"),
        ("%glr-parser %% s: %?{ is_new } a | 'y' b;", "predicate"),
        ("%expect-rr 1 %% s: a b;", "`%expect-rr` is ignored"),
        ("%nondeterministic-parser %% s: a b;", "%nondeterministic-parser"),
        ("%define lr.keep-unreachable-state %% s: a b;", "lr.keep-unreachable-state"),
        ("%% s: a b %prec FOO;", "not defined: `FOO`"),
        (r#"%token END 0 "end" %% s: a b "end";"#, "end of input"),
        (r#"%token A "a" B "a" %% s: a b A B;"#, "alias is ignored"),
    ];
    for (text, words) in cases {
        for command in ["check -", "import -"] {
            let run = grammar(command, format!("{text} {twins}"));
            assert!(run.status == 0 && run.err.contains(words), "{text}: {}", run.err);
            assert_eq!(run.err.matches("warning:").count(), 1, "{text}: {}", run.err);
        }
    }
    assert!(grammar("import -", "%% s: 'x' %expect 0;").err.contains("`%expect` is left out"));
    let quiet = "%glr-parser %expect-rr 0 %token END 0 %token T %% s: 'x' %prec T;";
    assert_eq!(grammar("check -", quiet).err, "");
}
