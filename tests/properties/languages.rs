//! Every algorithm against Earley's, and against each other.

use crate::earley::{Rejection, recognise};
use crate::loaded::Loaded;
use crate::random::{Plain, Random, precedence};
use grammar_core::lr::ConflictCounts;

/// Each takes all the grammars of those before it.
const LR_FAMILY: &[&str] = &["lr0", "slr", "lalr", "ielr", "lr1"];

fn grammars(count: u64) -> impl Iterator<Item = (Plain, Random)> {
    (0..count).map(|seed| {
        let mut random = Random(seed);
        (
            if seed % 3 == 0 { Plain::with_twins(&mut random) } else { Plain::random(&mut random) },
            random,
        )
    })
}

fn load(algorithm: &str, statements: &str) -> Loaded {
    Loaded::new(&format!("algorithm {algorithm}; {statements}"))
}

fn rejection(parser: &Loaded, input: &str) -> Result<(), Rejection> {
    parser.parse(input).map(|_| ()).map_err(|error| Rejection {
        offset: error.span().start,
        expected: error.expected().iter().map(ToString::to_string).collect(),
    })
}

#[test]
fn a_parser_with_no_conflict_agrees_with_earley() {
    let mut first_to_accept = [0; LR_FAMILY.len()];
    for (grammar, mut random) in grammars(9000) {
        let text = grammar.notation();
        if !load("lr0", &text).is_well_formed() {
            continue;
        }
        let parsers: Vec<_> = LR_FAMILY.iter().map(|algorithm| load(algorithm, &text)).collect();
        let Some(first) = parsers.iter().position(|parser| parser.errors.is_empty()) else {
            continue;
        };
        first_to_accept[first] += 1;
        for input in grammar.inputs(&mut random, 12) {
            let reference = parsers[first].parse(&input);
            assert_eq!(
                rejection(&parsers[first], &input),
                recognise(&grammar, &input),
                "{input:?} in\n{text}"
            );
            for (parser, algorithm) in parsers.iter().zip(LR_FAMILY).skip(first) {
                assert_eq!(parser.errors, [""; 0], "{algorithm} on\n{text}");
                assert_eq!(parser.parse(&input), reference, "{algorithm}: {input:?} in\n{text}");
            }
        }
    }
    let [lr0, slr, lalr, ielr, lr1] = first_to_accept;
    assert!(lr0 > 500 && slr > 500 && lalr > 30 && ielr > 10 && lr1 == 0, "{first_to_accept:?}");
}

#[test]
fn ielr_behaves_as_canonical_lr1_does_under_precedence() {
    let (mut compared, mut split) = (0, 0);
    for (grammar, mut random) in grammars(12_000) {
        let text = precedence(&mut random) + &grammar.notation();
        let canonical = load("lr1", &text);
        if !canonical.is_well_formed() || canonical.lr_table().settlements.is_empty() {
            continue;
        }
        let (ielr, none) = (load("ielr", &text), ConflictCounts::default());
        assert_eq!(ielr.conflicts() == none, canonical.conflicts() == none, "{text}");
        // The macro refuses these. No other may reduce for ever.
        if ielr.reduces_for_ever() || canonical.reduces_for_ever() {
            continue;
        }
        let states = |parser: &Loaded| parser.lr_table().automaton.state_count();
        compared += 1;
        split += usize::from(states(&ielr) > states(&load("lalr", &text)));
        for input in grammar.inputs(&mut random, 25) {
            let (ours, theirs) = (ielr.parse(&input), canonical.parse(&input));
            assert!(!ours.as_ref().is_err_and(|it| it.kind() == grammar::ErrorKind::TooDeep));
            assert_eq!(ours, theirs, "{input:?} in\n{text}");
        }
    }
    assert!(compared > 1000 && split > 200, "{compared} compared, {split} split");
}

const OTHERS: &[&str] = &["ll1", "ll(2)", "ll(3)", "operator", "lr(2)", "lr(3)"];

#[test]
fn every_other_algorithm_agrees_with_earley_and_gives_the_same_tree() {
    let (mut accepted, mut beyond_lr1) = ([0; OTHERS.len()], [0; OTHERS.len()]);
    for (grammar, mut random) in grammars(3000) {
        let text = grammar.notation();
        let ielr = load("ielr", &text);
        if !ielr.is_well_formed() {
            continue;
        }
        let (inputs, mut trees) = (grammar.inputs(&mut random, 15), Vec::new());
        for (at, algorithm) in OTHERS.iter().enumerate() {
            let parser = load(algorithm, &text);
            if !parser.errors.is_empty() {
                assert!(!algorithm.starts_with("lr") || !ielr.errors.is_empty(), "{text}");
                continue;
            }
            accepted[at] += 1;
            beyond_lr1[at] += usize::from(!ielr.errors.is_empty());
            for input in &inputs {
                assert_eq!(
                    rejection(&parser, input),
                    recognise(&grammar, input),
                    "{algorithm}: {input:?} in\n{text}"
                );
            }
            trees.push(inputs.iter().map(|input| parser.parse(input)).collect::<Vec<_>>());
        }
        trees.extend(
            ielr.errors.is_empty().then(|| inputs.iter().map(|it| ielr.parse(it)).collect()),
        );
        assert!(trees.windows(2).all(|pair| pair[0] == pair[1]), "{text}");
    }
    assert!(accepted.iter().all(|&count| count > 300), "{accepted:?}");
    assert!([1, 2, 4, 5].iter().all(|&at| beyond_lr1[at] > 20), "{beyond_lr1:?}");
}

#[test]
fn precedence_means_the_same_under_every_algorithm() {
    let mut compared = [0; 3];
    for (grammar, mut random) in grammars(9000) {
        let grammar = if random.one_in(3) { Plain::of_operators(&mut random) } else { grammar };
        let text = precedence(&mut random) + &grammar.notation();
        let ielr = load("ielr", &text);
        if !ielr.errors.is_empty() || ielr.lr_table().settlements.is_empty() {
            continue;
        }
        for (at, algorithm) in ["ll1", "ll(2)", "operator"].iter().enumerate() {
            let parser = load(algorithm, &text);
            for input in grammar.inputs(&mut random, 20).iter().filter(|_| parser.errors.is_empty())
            {
                assert_eq!(
                    parser.parse(input),
                    ielr.parse(input),
                    "{algorithm}: {input:?} in\n{text}"
                );
                compared[at] += 1;
            }
        }
    }
    assert!(compared.iter().all(|&count| count > 5000), "{compared:?}");
}
