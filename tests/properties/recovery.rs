//! Recovery and contextual lexing, judged by Earley's recogniser.

use crate::earley::recognise;
use crate::loaded::{Event, Loaded};
use crate::random::{LETTERS, Plain, Random};
use grammar::tree::Element;

const ALGORITHMS: &[&str] = &["ielr", "slr", "lr(2)", "ll1", "ll(2)", "operator"];

fn parsers(
    count: u64,
    change: fn(String) -> String,
) -> impl Iterator<Item = (Plain, Loaded, String, Random)> {
    (0..count).map(Random).filter_map(move |mut random| {
        let grammar = if random.one_in(4) {
            Plain::with_twins(&mut random)
        } else {
            Plain::random(&mut random)
        };
        let text = change(format!("algorithm {}; {}", random.pick(ALGORITHMS), grammar.notation()));
        let parser = Loaded::new(&text);
        parser.errors.is_empty().then_some((grammar, parser, text, random))
    })
}

/// Whether one insertion or deletion makes `input` a sentence.
fn is_one_edit_away(grammar: &Plain, input: &str) -> bool {
    (0..=input.len()).any(|at| {
        let (before, after) = input.split_at(at);
        let inserted = LETTERS.iter().map(|&it| format!("{before}{}{after}", char::from(it)));
        let mut edited = inserted.chain(after.get(1..).map(|it| format!("{before}{it}")));
        edited.any(|it| recognise(grammar, &it).is_ok())
    })
}

#[test]
fn the_mended_input_is_a_sentence_and_a_single_slip_costs_one_edit() {
    let mut slips = 0;
    for (grammar, parser, text, mut random) in parsers(2500, |text| text) {
        for input in grammar.inputs(&mut random, 6) {
            let context = format!("{input:?} in\n{text}");
            let result = parser.recover_tree(&input);
            let tree = result.value.unwrap();
            assert_eq!(tree.text(), input, "{context}");
            let letter = |(_, element)| match element {
                Element::Token(kind, _) | Element::Missing(kind, _) => kind.name().chars().nth(1),
                _ => None,
            };
            let mended: String = tree.root().walk().filter_map(letter).collect();
            assert_eq!(recognise(&grammar, &mended), Ok(()), "{mended:?} from {context}");

            let place = |error: &grammar::ParseError| (error.span(), error.expected().to_vec());
            assert_eq!(
                result.errors.first().map(place),
                parser.parse(&input).err().as_ref().map(place),
                "{context}"
            );
            if !result.errors.is_empty() && input.len() < 12 && is_one_edit_away(&grammar, &input) {
                assert_eq!(
                    Vec::from_iter(result.errors.iter().map(|it| it.repairs().len())),
                    [1],
                    "{context}"
                );
                slips += 1;
            }
        }
    }
    assert!(slips > 500, "{slips}");
}

#[test]
fn the_error_symbol_anywhere_loses_no_text() {
    let mut stood_in = 0;
    for (grammar, parser, text, mut random) in
        parsers(2500, |text| text.replace("\"b\"", "error") + "skip \"d \";")
    {
        for input in grammar.inputs(&mut random, 6).iter().map(|it| it.replace('d', "dd ")) {
            let result = parser.recover_tree(&input);
            assert_eq!(result.value.unwrap().text(), input, "{text}");
            assert_eq!(
                result.errors.is_empty(),
                parser.parse(&input).is_ok(),
                "{input:?} in\n{text}"
            );
            stood_in += usize::from(result.errors.iter().any(|it| it.repairs().is_empty()));
        }
    }
    assert!(stood_in > 500, "{stood_in}");
}

/// Each is the start of another, so the context decides how a text is cut.
const SPELLINGS: [&str; 4] = ["<", "<<", "<=", "="];

#[test]
fn a_contextual_lexer_takes_the_longest_token_that_earley_expects() {
    let spell = |text: String| {
        let spelled = |text: String, (letter, sign): (&u8, &str)| {
            text.replace(&format!("\"{}\"", char::from(*letter)), &format!("{sign:?}"))
        };
        LETTERS.iter().zip(SPELLINGS).fold(text, spelled) + "lexer contextual;"
    };
    let mut accepted = 0;
    for (grammar, parser, text, mut random) in parsers(2000, spell) {
        for letters in grammar.inputs(&mut random, 5).into_iter().filter(|it| it.len() < 12) {
            let input: String =
                letters.bytes().map(|it| SPELLINGS[usize::from(it - b'a')]).collect();
            let (mut taken, mut cuts, mut at) = (String::new(), Vec::new(), 0);
            let fits = |taken: &str, at: usize, token: usize| {
                let longer = format!("{taken}{}", char::from(LETTERS[token]));
                input[at..].starts_with(SPELLINGS[token])
                    && recognise(&grammar, &longer).err().is_none_or(|it| it.offset == longer.len())
            };
            while let Some(token) =
                (0..4).filter(|&it| fits(&taken, at, it)).max_by_key(|&it| SPELLINGS[it].len())
            {
                taken.push(LETTERS[token].into());
                at += SPELLINGS[token].len();
                cuts.push(at);
            }
            let expected = if at == input.len() && recognise(&grammar, &taken).is_ok() {
                Ok(cuts)
            } else {
                Err(at)
            };
            let end = |event| if let Event::Token(_, span) = event { Some(span.end) } else { None };
            let found = parser.parse(&input).map(|it| it.into_iter().filter_map(end).collect());
            assert_eq!(found.map_err(|it| it.span().start), expected, "{input:?} in\n{text}");
            accepted += usize::from(expected.is_ok());
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
