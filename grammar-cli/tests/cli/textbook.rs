//! Classic grammars, with their known classes, tables and analyses.

use crate::{book, grammar};
use serde_json::{Value, json};

const ARITHMETIC: &str = "E ::= E + T | T;  T ::= T * F | F;  F ::= ( E ) | a | b";
const LL_FORM: &str = "E ::= T E_tail;  E_tail ::= + T E_tail | ε;  T ::= F T_tail;  T_tail ::= * F T_tail | ε;  F ::= ( E ) | a | b";
const OPERATORS: &str = "G ::= G - H | H;  H ::= H / K | K;  K ::= [ G ] | i";

/// The rules, the classes and the LR(0) states, an input, and its two analyses.
#[rustfmt::skip]
const ROWS: &[(&str, &str, &str, &str, &str)] = &[
    (ARITHMETIC, "slr !lr0 ll_k=null operator states=13", "(a)*b", "23452467", "64254732"),
    (LL_FORM, "ll1", "(a)*b", "147148635963", "864317965431"),
    ("S ::= B | C;  B ::= a B | b;  C ::= a C | c", "lr0 lr_k=0 states=9 ll_k=null", "aac", "2556", "6552"),
    ("S ::= a S | a", "slr !lr0 states=4 ll_k=2", "aa", "12", "21"),
    ("S ::= A a | B b;  A ::= a;  B ::= a", "slr !lr0 states=7 ll_k=2", "ab", "24", "42"),
    ("S ::= a Z | b;  Z ::= a | b S", "lr0 states=8 ll1", "ababb", "14142", "24141"),
    ("S ::= a X a | b X;  X ::= c | S c", "lr0 states=10 ll1", "abcca", "1423", "3241"),
    ("S ::= a A B e;  A ::= A b c | b;  B ::= d", "lr0", "abbcde", "1234", "3241"),
    ("X ::= g G i H k;  G ::= G h | h;  H ::= j", "lr0", "ghhijk", "1234", "3241"),
    ("X ::= i k G h;  G ::= g | g i", "!ll1", "ikgih", "13", "31"),
    ("S ::= A a | b;  A ::= S c | d", "ll_k=null", "daca", "1314", "4131"),
    ("S ::= L = R | R;  L ::= * R | i;  R ::= L", "lalr !slr", "*i=i", "135454", "453451"),
    ("S ::= A x y | B x z;  A ::= a;  B ::= a", "!lr1 lr_k=2", "axz", "24", "42"),
    (OPERATORS, "operator", "i-i/i", "12463466", "64264631"),
];

fn analyses(rules: &str, algorithm: &str, input: &str) -> Option<Vec<String>> {
    let run = grammar(&format!("trace - {input} --json --algorithm {algorithm}"), book(rules));
    let digits = |it: &Value| it.as_array().unwrap().iter().map(Value::to_string).collect();
    (run.status == 0)
        .then(|| run.json()["analyses"].as_array().unwrap().iter().map(digits).collect())
}

/// The lines of the output, with no quotes and with single spaces.
fn lines(arguments: &str, rules: &str) -> Vec<String> {
    let tidy = |line: &str| line.replace('"', "").split_whitespace().collect::<Vec<_>>().join(" ");
    grammar(arguments, book(rules)).ok().lines().map(tidy).collect()
}

/// The cells that are not empty in the row of a table that starts with `label`, as `column:cell`.
fn row(arguments: &str, rules: &str, label: &str) -> String {
    let out = grammar(arguments, book(rules)).ok();
    let mut table = out.lines().filter_map(|line| line.split_once(" |"));
    let heading = table.next().unwrap().1.split(" |").next().unwrap();
    let cells = table.find(|(first, _)| first.trim().trim_matches('"') == label).unwrap().1;
    let cell = |name: &str| {
        let cell =
            cells.get(name.as_ptr().addr() - heading.as_ptr().addr()..)?.split(' ').next()?;
        (!cell.is_empty()).then(|| format!("{}:{cell}", name.trim_matches('"')))
    };
    heading.split_whitespace().filter_map(cell).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_grammar_has_its_classes_and_its_analyses() {
    for &(rules, facts, input, leftmost, rightmost) in ROWS {
        let mut known = grammar("classify - --json", book(rules)).json();
        known["states"] =
            grammar("check - --json --algorithm lr0", book(rules)).json()["states"].take();
        for fact in facts.split(' ') {
            let (key, value) = fact
                .split_once('=')
                .unwrap_or(fact.strip_prefix('!').map_or((fact, "true"), |it| (it, "false")));
            assert_eq!(known[key].to_string(), value, "{fact} for {rules}");
        }
        for algorithm in [
            "lr0", "slr", "lalr", "lr1", "lr(2)", "operator", "bottomup", "ll1", "ll(3)",
            "descent", "topdown",
        ] {
            let expected = if ["ll1", "ll(3)", "descent", "topdown"].contains(&algorithm) {
                leftmost
            } else {
                rightmost
            };
            let must_work = ["lr(2)", "bottomup"].contains(&algorithm)
                || facts.split(' ').any(|it| it == algorithm)
                || (["ll(3)", "topdown"].contains(&algorithm) && !known["ll_k"].is_null());
            let found = analyses(rules, algorithm, input);
            assert!(
                found.as_ref().map_or(!must_work, |it| it == &[expected]),
                "{algorithm} on {rules}: {found:?}"
            );
        }
    }
}

#[test]
fn an_ambiguous_input_has_two_analyses_and_precedence_picks_one() {
    let rules = "X ::= X + X | X * X | ( X ) | i";
    assert_eq!(analyses(rules, "bottomup", "i+i*i").unwrap(), ["44421", "44142"]);
    assert_eq!(analyses(&format!("left +; left *; {rules}"), "lalr", "i+i*i").unwrap(), ["44421"]);
    assert_eq!(analyses(&format!("left +; left *; {rules}"), "ll1", "i+i*i").unwrap(), ["14244"]);
    assert_eq!(analyses(&format!("left *; left +; {rules}"), "ll1", "i+i*i").unwrap(), ["21444"]);
}

#[test]
fn top_down_goes_back_and_names_left_recursion() {
    assert!(
        lines("trace - ikgih --algorithm topdown", ROWS[9].0)
            .iter()
            .any(|it| it.ends_with("go back"))
    );
    let run = grammar("trace - daca --algorithm topdown", book(ROWS[10].0));
    assert!(run.status == 1 && run.err.contains("left recursion: S → A → S"), "{}", run.err);
}

#[test]
fn a_trace_marks_each_handle() {
    let steps = lines("trace - abbcde --algorithm lr0", ROWS[7].0);
    let handles = steps.iter().filter_map(|it| it.split_once(']'));
    let ends: Vec<_> = handles.map(|(stack, _)| stack.split(' ').count() / 2).collect();
    assert_eq!(ends, [2, 4, 3, 4]);
}

#[test]
fn the_lr0_conflicts_are_of_the_known_kinds() {
    let kind = |rules| {
        grammar("check - --json --algorithm lr0", book(rules)).json()["conflicts"][0]["kind"].take()
    };
    assert_eq!([kind(ROWS[3].0), kind(ROWS[4].0)], ["shift/reduce", "reduce/reduce"]);
}

fn set(rules: &str, kind: &str, rule: &str) -> String {
    let all = grammar("sets - --json", book(rules)).json();
    all[kind][rule]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it.as_str().unwrap().trim_matches('"'))
        .collect()
}

#[test]
fn arithmetic() {
    assert_eq!(["E", "T", "F"].map(|it| set(ARITHMETIC, "follow", it)), ["+)$", "+*)$", "+*)$"]);
    let states = lines("states - --algorithm slr", ARITHMETIC);
    let inadequate = states.windows(2).filter(|it| it[0].contains("inadequate"));
    let (numbers, prefixes): (Vec<_>, Vec<_>) =
        inadequate.map(|it| (it[0].split(' ').nth(1).unwrap(), &it[1])).unzip();
    assert_eq!(prefixes, ["prefix: E", "prefix: T", "prefix: E + T"]);
    let rows: Vec<_> =
        numbers.iter().map(|it| row("table - --algorithm slr", ARITHMETIC, it)).collect();
    assert_eq!(rows, ["+:s7 $:acc", "+:r2 *:s8 ):r2 $:r2", "+:r1 *:s8 ):r1 $:r1"]);
}

/// The rules that a transformation prints, sorted.
fn transformed(flags: &str, rules: &str) -> Vec<String> {
    let text = lines(&format!("transform - {flags}"), rules)
        .join(" ")
        .replace("pub ", "")
        .replace("()", "ε");
    let mut rules: Vec<_> =
        text.split(';').filter(|it| it.contains("::=")).map(|it| it.trim().to_owned()).collect();
    rules.sort();
    rules
}

#[test]
fn its_ll_form() {
    let mut expected: Vec<_> = LL_FORM.split(";  ").collect();
    expected.sort_unstable();
    assert_eq!(transformed("--left-recursion", ARITHMETIC), expected);
    assert_eq!(["E", "T", "F"].map(|it| set(LL_FORM, "first", it)), ["(ab"; 3]);
    assert_eq!(
        ["E", "E_tail", "T", "T_tail", "F"].map(|it| set(LL_FORM, "follow", it)),
        [")$", ")$", "+)$", "+)$", "+*)$"]
    );
    assert_eq!(
        grammar("sets - --json", book(LL_FORM)).json()["nullable"],
        json!(["E_tail", "T_tail"])
    );
    assert_eq!(
        ["E_tail", "T_tail"].map(|it| row("table - --algorithm ll1", LL_FORM, it)),
        ["+:2 ):3 $:3", "+:6 *:5 ):6 $:6"]
    );
}

#[test]
fn transformations() {
    let conditional = "S ::= if C then S else S fi | if C then S fi | s;  C ::= c";
    assert_eq!(
        transformed("--left-factor", conditional),
        ["C ::= c", "S ::= if C then S S_rest | s", "S_rest ::= else S fi | fi"]
    );
    assert_eq!(
        transformed("--operator", "G ::= G B G | i;  B ::= * | - | / | +"),
        ["G ::= G * G | G - G | G / G | G + G | i"]
    );
    assert_eq!(transformed("--reduce", "S ::= a | A;  A ::= b A;  B ::= c"), ["S ::= a"]);
    assert_eq!(lines("table -", "S ::= a")[0], "0 $start ::= S");
    let factored = grammar("transform - --left-factor", book(ROWS[9].0)).ok();
    assert_eq!(grammar("classify - --json", factored).json()["ll1"], true);
}

#[test]
fn operators() {
    assert_eq!(["K", "H", "G"].map(|it| set(OPERATORS, "leading", it)), ["[i", "/[i", "-/[i"]);
    assert_eq!(["K", "H", "G"].map(|it| set(OPERATORS, "trailing", it)), ["]i", "/]i", "-/]i"]);
    let table = [
        ("-", "-:> /:< [:< ]:> i:< $:>"),
        ("/", "-:> /:> [:< ]:> i:< $:>"),
        ("[", "-:< /:< [:< ]:= i:<"),
        ("]", "-:> /:> ]:> $:>"),
        ("i", "-:> /:> ]:> $:>"),
        ("$", "-:< /:< [:< i:<"),
    ];
    for (top, cells) in table {
        assert_eq!(row("table - --algorithm operator", OPERATORS, top), cells);
    }
    let declared = "left + -; left * /; G ::= G * G | G / G | G + G | G - G | i";
    let rows = ["*", "/", "+", "-"].map(|top| row("table - --algorithm operator", declared, top));
    let (tight, loose) = ("+:> -:> *:> /:> i:< $:>", "+:> -:> *:< /:< i:< $:>");
    assert_eq!(rows, [tight, tight, loose, loose]);
    // The relations alone would accept both.
    for input in ["i-", "[]"] {
        assert_eq!(
            grammar(&format!("trace - {input} --json --algorithm operator"), book(OPERATORS))
                .json()["accepted"],
            false
        );
    }
}
