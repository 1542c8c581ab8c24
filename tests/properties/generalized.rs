//! The generalised parser against Earley's, and against a count of derivations.

use crate::earley::{Rejection, count, recognise};
use crate::loaded::Loaded;
use crate::random::{Plain, Random, precedence};
use grammar::__private::{AnySource, Nth, Pass, Reads, Step};
use grammar::{ErrorKind, Forest};
use std::collections::BTreeSet;

#[test]
fn it_finds_each_derivation_once() {
    let (mut tested, mut ambiguous) = (0, 0);
    for mut random in (0..2500).map(Random) {
        let grammar = Plain::random(&mut random);
        let (text, inputs) = (grammar.notation(), grammar.inputs(&mut random, 6));
        let parser = Loaded::new(&format!("algorithm glr; {text}"));
        if !parser.errors.is_empty() {
            assert!(
                parser.errors.iter().all(|it| it.contains("cycle") || it.contains("nothing")),
                "{:?}",
                parser.errors
            );
            continue;
        }
        for input in inputs.iter().filter(|it| it.len() < 9) {
            let (language, context) = (parser.language(), format!("{input:?} in\n{text}"));
            let parses = match AnySource.parses(language, &mut parser.lexer(input), 0) {
                Ok(parses) => parses,
                Err(error) => {
                    let expected = error.expected().iter().map(ToString::to_string).collect();
                    assert_eq!(
                        Err(Rejection { offset: error.span().start, expected }),
                        recognise(&grammar, input),
                        "{context}"
                    );
                    continue;
                }
            };
            let steps = |parse: Nth| {
                let mut steps = Vec::new();
                let note = |step| {
                    steps.push(if let Step::Reduce { production, .. } = step {
                        production.0
                    } else {
                        0
                    });
                    Ok(())
                };
                parse.run(language, note).map(|()| steps)
            };
            let forest = Forest::new(language, parser.shapes(), 0, parses, input.as_str(), steps);
            assert_eq!(forest.count(), count(&grammar, input), "{context}");
            let distinct: BTreeSet<_> = forest.iter().take(50).map(Result::unwrap).collect();
            assert_eq!(distinct.len() as u128, forest.count().min(50), "{context}");
            assert!(forest.trees().take(3).all(|tree| tree.unwrap().text() == *input));
            let kind = parser.parse(input).err().map(|error| error.kind());
            assert_eq!(kind, (forest.count() > 1).then_some(ErrorKind::Ambiguous));
            (tested, ambiguous) = (tested + 1, ambiguous + usize::from(kind.is_some()));
        }
    }
    assert!(tested > 3000 && ambiguous > 300, "{tested} {ambiguous}");
}

#[test]
fn precedence_prunes_as_it_does_for_lr() {
    let mut tested = 0;
    for mut random in (0..600).map(Random) {
        let grammar = Plain::of_operators(&mut random);
        let text = precedence(&mut random) + &grammar.notation();
        let (plain, generalized) =
            (Loaded::new(&text), Loaded::new(&format!("algorithm glr; {text}")));
        for input in grammar.inputs(&mut random, 6).iter().filter(|_| plain.errors.is_empty()) {
            assert_eq!(generalized.parse(input), plain.parse(input), "{input:?} in\n{text}");
            tested += 1;
        }
    }
    assert!(tested > 1000, "{tested}");
}
