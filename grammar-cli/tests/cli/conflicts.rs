//! Each example is replayed through a chart parser, and each fix is applied as its text says.

use crate::laws::{language, random_grammars};
use crate::{corpus::corpus, grammar, scratch};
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
            [attribute @ "#[prefer]", ref places @ ..] => {
                for place in places {
                    let line = &mut lines[line_of(place)];
                    line.insert_str(line.find(['=', '|']).unwrap() + 1, attribute);
                }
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

/// The tokens of the sentence that `fix` says is lost.
fn rejected(fix: &str) -> Option<Vec<&str>> {
    let (_, input) = fix.split_once(", such as ")?;
    Some(input.split('`').nth(1).unwrap_or("").split_whitespace().collect())
}

/// A grammar as `transform` prints it, but with no `expect`.
fn printed(text: &str) -> Option<String> {
    let run = grammar("transform - --reduce", text);
    let lines: Vec<_> = run.out.lines().filter(|it| !it.starts_with("    expect ")).collect();
    (run.status == 0).then(|| lines.join("\n"))
}

fn causes_of(rules: &str) -> Vec<Value> {
    let report = grammar("check - --json", format!("grammar! {{ mod g; {rules} }}")).json();
    report["conflicts"].as_array().unwrap().clone()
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
            if let Some(sentence) = rejected(fix) {
                let entry = text
                    .split("pub ")
                    .nth(2)
                    .map_or(&*lines[0].rule, |it| it.lines().next().unwrap());
                assert!(derivations(&lines, entry, &sentence) > 0, "{fix}\n{text}");
            }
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

#[test]
fn one_cause_gives_one_error_and_two_give_two() {
    let cases = [
        (r#"v ::= "x" | "[" v*;"#, 1),
        (r#"algorithm ll(1); v ::= "x" | "[" v*;"#, 1),
        (r#"v ::= "x" | "[" vs?; vs ::= v | vs v;"#, 1),
        (r#"v ::= "x" | "[" | "[" vs; vs ::= v | v vs;"#, 1),
        (r#"p ::= s*; s ::= "x" ";" | "if" "c" s* ("else" s*)?;"#, 1),
        (r#"s ::= "a"* "b"? "a"*;"#, 1),
        (r#"e ::= e e+ | "i" | "(" e ")";"#, 1),
        (r#"s ::= a | b; a ::= "x" | "y" | "z"; b ::= "x" | "y" | "z";"#, 1),
        (r#"s ::= a "1" | b "1" | a "2" | b "2" | c "2"; a ::= "x"; b ::= "x"; c ::= "x";"#, 1),
        (r#"v ::= "x" | "[" v* | "{" v*;"#, 2),
        (r#"e ::= e "+" e | "i" | "[" e*;"#, 2),
        (r#"s ::= "if" s ("else" s)? | "while" s ("else" s)? | "x";"#, 2),
    ];
    for (rules, count) in cases {
        assert_eq!(causes_of(rules).len(), count, "{rules}");
    }
}

#[test]
fn a_preference_says_just_when_it_loses_sentences() {
    let folder = scratch("losses");
    let is_accepted = |text: &str, sentences: &[String]| {
        let mut arguments = "parse -".to_owned();
        for (at, sentence) in sentences.iter().enumerate() {
            std::fs::write(folder.join(at.to_string()), sentence).unwrap();
            arguments += &format!(" {}", folder.join(at.to_string()).display());
        }
        let run = grammar(&arguments, text);
        assert!(run.status < 2 && !run.err.contains("<stdin>"), "{}", run.err);
        run.status == 0
    };
    let (mut lossy, mut lossless) = (0, 0);
    for text in random_grammars(400).filter_map(|it| printed(&it)) {
        let report = grammar("check - --json", &text).json();
        let [cause] = &report["conflicts"].as_array().unwrap()[..] else { continue };
        let is_preference = |fix: &&str| fix.contains("#[shift") || fix.contains("#[reduce");
        for fix in strings(&cause["fixes"]).into_iter().filter(is_preference) {
            let fixed = apply(&text, cause, fix);
            if let Some(tokens) = rejected(fix) {
                let rules = alternatives(&text);
                assert!(derivations(&rules, "S", &tokens) > 0, "{fix}\n{text}");
                assert!(!is_accepted(&fixed, &[tokens.concat().replace('"', "")]), "{fix}\n{text}");
                lossy += 1;
            } else {
                assert!(is_accepted(&fixed, &Vec::from_iter(language(&text))), "{fix}\n{text}");
                lossless += 1;
            }
        }
    }
    assert!(lossy > 20 && lossless > 10, "{lossy} {lossless}");
}

#[test]
fn a_lost_sentence_may_need_its_context_and_has_no_error_token() {
    let fix = |more: &str| {
        let causes = causes_of(&format!(r#"s ::= error | "if" s ("else" s)? | "x" {more};"#));
        let fixes = causes[0]["fixes"].as_array().unwrap().iter().filter_map(Value::as_str);
        String::from_iter(fixes.filter(|fix| fix.contains("#[shift")))
    };
    assert!(fix("").contains("#[shift"));
    assert_eq!(rejected(&fix("")), None);
    let fix = fix(r#"| "try" s "else" s"#);
    assert_eq!(rejected(&fix).unwrap().join(" "), r#""try" "if" "x" "else" "x""#);
}

#[test]
fn the_levels_for_application_group_all_operands_alike() {
    let operands = r#""f" | "0" | "(" e ")" | "[" e "]""#;
    let forms = ["e e", r#"e "+" e | e e | e "^" e | e "*" e | "!" e | e "." "f""#];
    for operators in forms {
        let text =
            printed(&format!("grammar! {{ mod g; e ::= {operators} | {operands}; }}")).unwrap();
        let [cause] = &check(&text)[..] else { panic!("{text}") };
        let fixed = apply(&text, cause, cause["fix"].as_str().unwrap());
        // The reductions of operators, in order. The operands are the last four productions.
        let count = operators.split('|').count();
        let grouping = |input: String| {
            let trace = grammar(&format!("trace - {input}"), &fixed).ok();
            let (_, analysis) = trace.rsplit_once(": ").unwrap();
            let numbers = analysis.split_whitespace().map(|number| number.parse().unwrap());
            numbers.filter(|&number| number <= count).collect::<Vec<usize>>()
        };
        let starts: &[_] = if count == 1 { &["ff"] } else { &["ff", "f+f", "f*f", "f^f", "!f"] };
        for start in starts {
            for operand in ["0", "(f)", "[f]"] {
                let [plain, other] = ["f", operand].map(|last| format!("{start}{last}"));
                assert_eq!(grouping(plain), grouping(other.clone()), "{other}\n{fixed}");
            }
        }
        assert!(fixed.contains(r#""f" "0" "(" "[";"#), "{fixed}");
    }
    let causes = causes_of(r#"left "f" "("; e ::= #[prec("f")] e e | "f" | "0" | "(" e ")";"#);
    assert_eq!(causes[0]["fix"], r#"put "0" on the line of "f""#);
}
