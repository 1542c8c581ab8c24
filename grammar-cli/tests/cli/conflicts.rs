//! Each example is replayed through a chart parser, and each fix is applied as its text says.

use crate::{corpus::corpus, grammar, laws::random_grammars};
use serde_json::Value;
use std::collections::BTreeMap;

/// One alternative of a printed grammar, which has a line to itself.
struct Line {
    number: usize,
    rule: String,
    symbols: Vec<String>,
}

fn alternatives(text: &str) -> Vec<Line> {
    let (mut rule, mut found) = ("", Vec::new());
    for (number, line) in text.lines().enumerate() {
        let mut words = line.trim_end_matches(';').split_whitespace();
        match words.next() {
            Some("::=" | "|") => {
                let symbols = words.filter(|it| *it != "()" && !it.starts_with("#["));
                let symbols = symbols.map(|it| it.trim_start_matches("r#").into()).collect();
                found.push(Line { number, rule: rule.trim_start_matches("r#").into(), symbols });
            }
            first => rule = words.next_back().or(first).unwrap_or(rule),
        }
    }
    found
}

/// How many derivations `symbols` have from `root`, up to two.
fn derivations(lines: &[Line], root: &str, symbols: &[&str]) -> u8 {
    let mut ids = BTreeMap::new();
    let mut id = |name: &str| {
        let next = ids.len();
        *ids.entry(name.to_owned()).or_insert(next)
    };
    let (root, leaves): (_, Vec<_>) = (id(root), symbols.iter().map(|it| id(it)).collect());
    let productions: Vec<(_, Vec<_>)> = lines
        .iter()
        .map(|it| (id(&it.rule), it.symbols.iter().map(|it| id(it)).collect()))
        .collect();
    // By start, symbol and end. Each start depends only on itself and on later ones.
    let ends = leaves.len() + 1;
    let mut counts = vec![vec![vec![0u8; ends]; ids.len()]; ends];
    for start in (0..ends).rev() {
        loop {
            let mut row = vec![vec![0; ends]; ids.len()];
            leaves.get(start).into_iter().for_each(|&leaf| row[leaf][start + 1] = 1);
            for (rule, body) in &productions {
                let mut reached = vec![(start, 1)];
                for &symbol in body {
                    let after = |&(at, ways): &(usize, u8)| {
                        let spans = counts[at][symbol].iter().enumerate().filter(|it| *it.1 > 0);
                        spans.map(move |(end, count)| (end, 2.min(ways * count)))
                    };
                    reached = reached.iter().flat_map(after).collect();
                }
                reached
                    .iter()
                    .for_each(|&(end, ways)| row[*rule][end] = 2.min(row[*rule][end] + ways));
            }
            if std::mem::replace(&mut counts[start], row) == counts[start] {
                break;
            }
        }
    }
    counts[0][root][leaves.len()]
}

fn strings(value: &Value) -> Vec<&str> {
    value.as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect()
}

/// Does what `fix` says. No line moves.
fn apply(text: &str, cause: &Value, fix: &str) -> String {
    let (known, mut lines) = (alternatives(text), Vec::from_iter(text.lines().map(String::from)));
    let own = cause["line"].as_u64().unwrap() as usize - 1;
    let line_of = |shown: &str| {
        let is_it = |it: &&Line| {
            let symbols = if it.symbols.is_empty() { "ε".into() } else { it.symbols.join(" ") };
            shown == symbols || shown == format!("{} ::= {symbols}", it.rule)
        };
        // Twins read alike, and the cause stands on the later one.
        let mut found: Vec<_> = known.iter().filter(is_it).map(|it| it.number).collect();
        found.retain(|&it| it != own || fix.starts_with("remove") || fix.contains("#[prec"));
        *found.first().unwrap_or(&own)
    };
    let mut statements = String::new();
    for step in fix.split(". Then ").next().unwrap().lines() {
        let quoted: Vec<_> = step.split('`').skip(1).step_by(2).collect();
        match quoted[..] {
            [] if step.starts_with("add") => {}
            [] => statements += step,
            [first, ..] if first.starts_with("algorithm") => statements += first,
            ["#[inline]", ref rules @ ..] => {
                let named = lines.iter_mut().filter(|it| rules.contains(&it.trim()));
                named.for_each(|line| line.insert_str(0, "#[inline]"));
            }
            [shown] if step.starts_with("remove") => {
                let line = &mut lines[line_of(shown)];
                let kept = [("::=", "::="), (";", ";")]
                    .map(|(it, kept)| if line.contains(it) { kept } else { "" });
                *line = kept.concat();
            }
            [attribute, ref place @ ..] => {
                let line = &mut lines[place.first().map_or(own, |it| line_of(it))];
                line.insert_str(line.find(['=', '|']).unwrap() + 1, attribute);
            }
        }
    }
    *lines.last_mut().unwrap() = statements + "}";
    lines.join("\n")
}

/// Checks each cause of a printed grammar, and returns them.
fn check(text: &str) -> Vec<Value> {
    let text =
        text.lines().filter(|it| !it.starts_with("    expect ")).collect::<Vec<_>>().join("\n");
    let (report, lines) = (grammar("check - --json", &text).json(), alternatives(&text));

    let causes = report["conflicts"].as_array().unwrap().clone();
    for cause in &causes {
        let (root, example) = (cause["rule"].as_str().unwrap(), strings(&cause["example"]));
        let readings: Vec<_> = cause["readings"].as_array().unwrap().iter().map(strings).collect();
        assert_eq!(readings.len(), 2, "{cause}");
        for reading in &readings {
            let least = if cause["ambiguous"] == true { 2 } else { 1 };
            assert!(derivations(&lines, root, reading) >= least, "{cause}\n{text}");
        }
        assert!(readings[0].starts_with(&example), "{cause}");
        for fix in strings(&cause["fixes"]) {
            let after = grammar("check - --json --no-examples", apply(&text, cause, fix)).json();
            let is_same =
                |it: &Value| ["line", "kind", "tokens"].iter().all(|key| it[key] == cause[key]);
            assert!(!after["conflicts"].as_array().unwrap().iter().any(is_same), "{fix}\n{text}");
            assert!(after["conflicts"].as_array().unwrap().len() < causes.len(), "{fix}\n{text}");
        }
    }
    causes
}

#[test]
fn examples_and_fixes_hold_on_random_grammars() {
    let printed = random_grammars(150).map(|it| grammar("transform - --reduce", it));
    let causes: Vec<_> =
        printed.filter(|it| it.status == 0).flat_map(|it| check(&it.out)).collect();
    let count = |key: &str| causes.iter().filter(|it| !it[key].is_null()).count();
    assert!(count("ambiguous") > 30 && causes.len() > count("ambiguous") + 10 && count("fix") > 30);
}

#[test]
fn ten_operators_with_no_precedence_are_one_cause() {
    let operators = ["+", "-", "*", "/", "%", "^", "<", "==", "&&", "||"];
    let binary = operators.map(|it| format!("e {it:?} e | ")).concat();
    let text = format!(r#"grammar! {{ mod g; e ::= {binary} "-" e | "n"; }}"#);
    let causes = check(&grammar("transform - --reduce", text).ok());
    let [cause] = &causes[..] else { panic!("{causes:?}") };
    let fix = cause["fix"].as_str().unwrap();
    assert!(
        fix.contains("left \"+\" \"-\";\n    left \"*\" \"/\" \"%\";\n    right UNARY;"),
        "{fix}"
    );
}

#[test]
fn examples_name_no_helper() {
    let text = r#"grammar! { mod g; s ::= "a"+ ("b" | "c") l["d"] x "e"* | "a"+ ("b" | "c") l["d"] y "e"+;
        l[X] ::= X ++ ","; x ::= "x"; y ::= "x"; }"#;
    let report = grammar("check - --json", text).json();
    assert_eq!(strings(&report["conflicts"][0]["example"]).join(" "), r#""a" "b" "d" "x" "e""#);
    assert_eq!(report["conflicts"][0]["ambiguous"], true);
}

#[test]
#[ignore = "needs ../shared"]
fn examples_and_fixes_hold_on_real_grammars() {
    for (name, text, bison) in corpus().iter().filter(|it| it.2["ielr_sr"] + it.2["ielr_rr"] > 0) {
        let causes = check(&grammar("import -", text).ok());
        assert!(!causes.is_empty(), "{name} has {bison:?}");
        if ["lua", "go", "js-sql", "c11", "promql"].contains(&name.as_str()) {
            assert!(causes.iter().all(|it| it["ambiguous"] == true), "{name}");
        }
    }
}
