//! The textbook's laws, on seeded random grammars.

use crate::{book, grammar};
use std::collections::{BTreeMap, BTreeSet};

pub fn random_grammars(count: usize) -> impl Iterator<Item = String> {
    let mut state = 1u64;
    let mut below = move |bound: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let random = move || {
        let mut rule = |name| {
            let alternative = |_| {
                (0..below(4))
                    .map(|_| ["a ", "b ", "c ", "S ", "A ", "B "][below(6)])
                    .collect::<String>()
                    + "ε"
            };
            format!("{name} ::= {};", (0..2).map(alternative).collect::<Vec<_>>().join(" | "))
        };
        book(&["S", "A", "B"].map(&mut rule).concat())
    };
    std::iter::repeat_with(random).filter(|it| grammar("states -", it).status == 0).take(count)
}

/// The rules of a printed grammar, and the name of the first.
fn rules_of(text: &str) -> (String, BTreeMap<String, Vec<Vec<String>>>) {
    let word = |it: &&str| !["pub", "()", "ε"].contains(it);
    let words =
        |text: &str| text.split_whitespace().filter(word).map(String::from).collect::<Vec<_>>();
    let statements = text.split(';').filter_map(|it| it.split_once("::="));
    let rules: Vec<_> = statements
        .map(|(name, body)| (words(name).concat(), body.split('|').map(words).collect()))
        .collect();
    (rules[0].0.clone(), rules.into_iter().collect())
}

/// Every sentence of up to six letters, by applying the rules until nothing is new.
pub fn language(text: &str) -> BTreeSet<String> {
    let (start, rules) = rules_of(text);
    let mut derived = BTreeMap::<&str, BTreeSet<String>>::new();
    loop {
        let before = derived.clone();
        for (name, body) in
            rules.iter().flat_map(|(name, bodies)| bodies.iter().map(move |it| (name, it)))
        {
            let mut texts = BTreeSet::from([String::new()]);
            for symbol in body {
                let letter =
                    BTreeSet::from_iter(symbol.strip_prefix('"').map(|it| it[..1].to_owned()));
                let ends = derived.get(symbol.as_str()).unwrap_or(&letter);
                texts = texts
                    .iter()
                    .flat_map(|a| {
                        ends.iter().filter(|b| a.len() + b.len() <= 6).map(move |b| a.clone() + b)
                    })
                    .collect();
            }
            derived.entry(name).or_default().extend(texts);
        }
        if derived == before {
            return derived[start.as_str()].clone();
        }
    }
}

#[test]
fn each_transformation_keeps_the_language_and_gives_its_form() {
    let mut made = 0;
    for original in random_grammars(120) {
        let sentences = language(&original);
        for flag in ["--reduce", "--left-recursion", "--left-factor", "--greibach", "--operator"] {
            let run = grammar(&format!("transform - {flag}"), &original);
            if run.status == 1 && (run.err.contains("limit") || run.err.contains("for ever")) {
                continue;
            }
            let text = run.ok();
            made += 1;
            assert_eq!(language(&text), sentences, "{flag} on {original}");
            let (start, rules) = rules_of(&text);
            let is_rule = |it: &String| !it.starts_with('"');
            let has_form = |name: &String, bodies: &Vec<Vec<String>>, body: &Vec<String>| match (
                flag,
                &body[..],
            ) {
                ("--greibach" | "--operator", []) => *name == start,
                ("--greibach", [first, rest @ ..]) => {
                    !is_rule(first) && rest.iter().all(|it| is_rule(it) && *it != start)
                }
                ("--operator", _) => !body.windows(2).any(|pair| pair.iter().all(is_rule)),
                ("--left-factor", _) => {
                    bodies.iter().filter(|it| it.first() == body.first()).count() == 1
                }
                _ => true,
            };
            assert!(
                rules.iter().all(|(name, all)| all.iter().all(|it| has_form(name, all, it))),
                "{flag} gave {text}"
            );
            if flag == "--left-recursion" {
                assert!(
                    !grammar("trace - a --algorithm topdown", &text).err.contains("left recursion"),
                    "{text}"
                );
            }
        }
    }
    assert!(made > 570, "{made}");
}

#[test]
fn the_classes_nest_and_both_searches_find_the_sentences() {
    let mut ll1 = 0;
    for text in random_grammars(120) {
        let classes = grammar("classify - --json", &text).json();
        let chain = ["lr0", "slr", "lalr", "lr1"].map(|it| classes[it] == true);
        assert!(chain.is_sorted() && (!chain[3] || classes["lr_k"].as_u64() <= Some(1)), "{text}");
        assert!(classes["ll1"] == false || chain[3], "{text}");
        let is_left_recursive =
            grammar("trace - a --algorithm topdown", &text).err.contains("left recursion");
        assert!(!is_left_recursive || classes["ll_k"].is_null(), "{text}");

        // The lookahead sets of a rule's productions are disjoint just when it is LL(1).
        let sets = grammar("sets -", grammar("transform - --reduce", &text).out).out;
        let rows = sets.lines().skip_while(|it| !it.contains("lookahead")).skip(1);
        let cells = rows.flat_map(|row| {
            row.rsplit("  ")
                .next()
                .unwrap()
                .split_whitespace()
                .map(|it| (row.split_whitespace().nth(1), it))
        });
        let cells: Vec<_> = cells.collect();
        assert!(
            sets.is_empty() || classes["ll1"] == (BTreeSet::from_iter(&cells).len() == cells.len()),
            "{text}"
        );
        ll1 += usize::from(classes["ll1"] == true);

        for sentence in language(&text).iter().filter(|it| !it.is_empty() && it.len() < 4).take(2) {
            let trace =
                |flags: &str| grammar(&format!("trace - {sentence} --algorithm {flags}"), &text);
            let count = |algorithm: &str| {
                trace(&format!("{algorithm} --json")).json()["analyses"].as_array().unwrap().len()
            };
            assert!(
                count("bottomup") > 0
                    && (is_left_recursive || count("topdown") == count("bottomup")),
                "{sentence} in {text}"
            );
            if chain[3] {
                assert_eq!(
                    trace("bottomup --json").out,
                    trace("lr1 --json").out,
                    "{sentence} in {text}"
                );
            }
            if classes["ll1"] == true
                && rules_of(&text).1.values().flatten().all(|it| !it.is_empty())
            {
                let steps = trace("ll1").ok().lines().filter(|it| it.starts_with('$')).count();
                assert!(steps <= (sentence.len() + 1) * (3 + 1), "{sentence} in {text}");
            }
        }
    }
    assert!(ll1 > 15, "{ll1}");
}
