//! `#[prefer]` against Earley's recogniser, and against the parses of `glr`.

use crate::earley::{Rejection, recognise};
use crate::loaded::Loaded;
use crate::random::{Plain, Random};
use grammar::__private::{AnySource, Nth, Pass, Reads, Step};
use grammar::Forest;

/// `text` with `#[prefer]` on the alternatives that `is_chosen`, which are numbered from 1.
pub fn with_prefer(text: &str, mut is_chosen: impl FnMut(usize) -> bool) -> String {
    let mut number = 0;
    let mark = |piece: &str| {
        let starts_alternative = ["::=", "|"].contains(&piece.trim_end());
        number += usize::from(starts_alternative);
        let mark = if starts_alternative && is_chosen(number) { "#[prefer] " } else { "" };
        format!("{piece}{mark}")
    };
    text.split_inclusive(' ').map(mark).collect()
}

/// The number of a step's production, or 0 for a shift.
fn number(step: Step) -> usize {
    if let Step::Reduce { production, .. } = step { production.0 } else { 0 }
}

/// Some grammars whose conflicts it settles, each with its notation and its parser.
fn parsers(
    mark: fn(&str, &mut Random) -> String,
) -> impl Iterator<Item = (Plain, String, Loaded, Random)> {
    (0..3000).map(Random).filter_map(move |mut random| {
        let grammar = Plain::random(&mut random);
        let text = mark(&grammar.notation(), &mut random);
        let parser = Loaded::new(&text);
        (parser.errors.is_empty() && !parser.lr_table().splits.is_empty())
            .then_some((grammar, text, parser, random))
    })
}

#[test]
fn it_gives_up_no_sentence_and_its_errors_are_exact() {
    let mut tested = 0;
    for (grammar, text, parser, mut random) in
        parsers(|text, random| with_prefer(text, |_| !random.one_in(3)))
    {
        for input in grammar.inputs(&mut random, 8).iter().filter(|input| input.len() < 12) {
            let found = parser.parse(input).map(drop).map_err(|error| Rejection {
                offset: error.span().start,
                expected: error.expected().iter().map(ToString::to_string).collect(),
            });
            assert_eq!(found, recognise(&grammar, input), "{input:?} in\n{text}");
            let recovered = parser.recover_tree(input);
            assert_eq!(recovered.errors.is_empty(), found.is_ok(), "{input:?} in\n{text}");
            assert_eq!(recovered.value.unwrap().text(), *input);
            tested += 1;
        }
    }
    assert!(tested > 1000, "{tested}");
}

#[test]
fn with_every_alternative_preferred_the_shift_wins_and_then_the_earlier_one() {
    let mut ambiguous = 0;
    for (grammar, text, parser, mut random) in parsers(|text, _| with_prefer(text, |_| true)) {
        let general = Loaded::new(&format!("algorithm glr; {}", grammar.notation()));
        let language = general.language();
        for input in grammar.inputs(&mut random, 8).iter().filter(|input| input.len() < 8) {
            let Ok(parses) = AnySource.parses(language, &mut general.lexer(input), 0) else {
                continue;
            };
            let steps = |parse: Nth| {
                let mut steps = Vec::new();
                parse
                    .run(language, |step| {
                        steps.push(number(step));
                        Ok(())
                    })
                    .map(|()| steps)
            };
            let forest = Forest::new(language, general.shapes(), 0, parses, input.as_str(), steps);
            if forest.count() > 500 {
                continue;
            }
            let mut found = Vec::new();
            let note = |step| {
                found.push(number(step));
                Ok(())
            };
            parser
                .language()
                .interpret(&mut parser.lexer(input), 0, parser.shapes(), note)
                .unwrap();
            assert_eq!(
                Some(found),
                forest.iter().map(Result::unwrap).min(),
                "{input:?} in\n{text}"
            );
            ambiguous += usize::from(forest.count() > 1);
        }
    }
    assert!(ambiguous > 100, "{ambiguous}");
}
