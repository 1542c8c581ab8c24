//! Lexers against the `regex` crate.

use crate::loaded::{Event, Loaded};
use crate::random::Random;
use grammar::Span;
use regex::Regex;

const ATOMS: &[&str] = &[
    "a",
    "b",
    "c",
    "é",
    "[ab]",
    "[^a]",
    "[b-é]",
    ".",
    r"\d",
    r"\p{Greek}",
    "(?i:k)",
    r"[^\x00-\x7F]",
];
const CHARACTERS: &[char] =
    &['a', 'a', 'a', 'b', 'b', 'c', 'é', 'λ', '7', '٣', 'K', '\u{212A}', '\n', '😀', ' '];

fn pattern(random: &mut Random, depth: usize) -> String {
    let inner = |random: &mut Random| pattern(random, depth - 1);
    match if depth == 0 { 0 } else { random.below(7) } {
        0 | 1 => random.pick(ATOMS).into(),
        2 | 3 => random.some(2, 3, inner).concat(),
        4 => format!("({})", random.some(2, 3, inner).join("|")),
        _ => {
            format!("({}){}", inner(random), random.pick(&["*", "+", "?", "{2}", "{1,3}", "{2,}"]))
        }
    }
}

/// A lexer's patterns, in order. Pattern `n` is the token `Tn`, unless it is skipped.
pub struct Patterns {
    sources: Vec<String>,
    skipped: Option<usize>,
}

impl Patterns {
    pub fn random(random: &mut Random) -> Self {
        let mut sources = random.some(2, 4, |random| pattern(random, 3));
        sources.extend(random.one_in(2).then(|| "(?s:.)".into()));
        Self { sources, skipped: random.one_in(2).then_some(1) }
    }

    /// The statements for these patterns, and a rule whose value is each token's number and span.
    pub fn notation(&self) -> String {
        let (mut text, mut alternatives) = (String::new(), Vec::new());
        for (at, source) in self.sources.iter().enumerate() {
            if self.skipped == Some(at) {
                text += &format!("skip r\"{source}\";\n");
            } else {
                text += &format!("token T{at} = r\"{source}\";\n");
                alternatives.push(format!("s@T{at} {{ ({at}, s.start, s.end) }}"));
            }
        }
        text + &format!("all: Vec<(usize, usize, usize)> ::= ({})*;", alternatives.join(" | "))
    }

    pub fn inputs(random: &mut Random) -> Vec<String> {
        let run = |it: &mut Random| {
            it.pick(CHARACTERS).to_string().repeat(it.pick(&[1, 1, 1, 1, 2, 3, 18]))
        };
        random.some(8, 8, |it| it.some(0, 5, run).concat())
    }

    /// Tokenises by trying every pattern on every length. An error is its offset.
    pub fn oracle(&self) -> impl Fn(&str) -> Result<Vec<(usize, usize, usize)>, usize> {
        let whole: Vec<_> =
            self.sources.iter().map(|it| Regex::new(&format!("^(?:{it})$")).unwrap()).collect();
        move |input| {
            let (mut tokens, mut start) = (Vec::new(), 0);
            while start < input.len() {
                let winner =
                    |end| Some((whole.iter().position(|it| it.is_match(&input[start..end]))?, end));
                let ends =
                    (start + 1..=input.len()).rev().filter(|&end| input.is_char_boundary(end));
                let (number, end) = { ends }.find_map(winner).ok_or(start)?;
                tokens.extend((self.skipped != Some(number)).then_some((number, start, end)));
                start = end;
            }
            Ok(tokens)
        }
    }
}

fn tokens(lexer: &Loaded, input: &str) -> Result<Vec<(usize, usize, usize)>, usize> {
    let token = |event| match event {
        Event::Token(name, Span { start, end }) => Some((name[1..].parse().unwrap(), start, end)),
        Event::Production(_) => None,
    };
    Ok(lexer
        .parse(input)
        .map_err(|error| error.span().start)?
        .into_iter()
        .filter_map(token)
        .collect())
}

#[test]
fn the_table_takes_the_longest_match() {
    let mut tested = 0;
    for mut random in (0..700).map(Random) {
        let patterns = Patterns::random(&mut random);
        let lexer = Loaded::new(&patterns.notation());
        if lexer.errors.is_empty() {
            tested += 1;
            let oracle = patterns.oracle();
            for input in Patterns::inputs(&mut random) {
                assert_eq!(
                    tokens(&lexer, &input),
                    oracle(&input),
                    "{input:?} in\n{}",
                    patterns.notation()
                );
            }
        }
    }
    assert!(tested > 200, "{tested}");
}

#[test]
fn remembered_dead_ends_change_no_token() {
    let sources = ["a", "b", "é", "(aa)*c", "[aé]*bb", "a(aaa)*b"].map(String::from).into();
    let patterns = Patterns { sources, skipped: None };
    let (lexer, oracle) = (Loaded::new(&patterns.notation()), patterns.oracle());
    for mut random in (0..12).map(Random) {
        let run = |it: &mut Random| "a".repeat(it.below(90)) + it.pick(&["b", "c", "é", "é", ""]);
        let input = random.some(3, 3, run).concat();
        assert_eq!(tokens(&lexer, &input), oracle(&input), "{input:?}");
    }
}

#[test]
fn the_automaton_is_minimal() {
    let states = |pattern: &str| {
        Loaded::new(&format!("s ::= r\"{pattern}\";")).analysis.lexer.unwrap().modes[0]
            .state_count()
    };
    // One more than the textbook's, since the start state is never entered again.
    assert_eq!(states("(a|b)*abb"), 5);
    assert_eq!(states("ax+|bxx*|cx|cxx+"), 3);
    assert_eq!(states(r"\p{XID_Start}\p{XID_Continue}*"), 2);
}
