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
