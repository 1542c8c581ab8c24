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
            let count = random.pick(&["*", "+", "?", "{2}", "{1,3}", "{2,}"]);
            format!("({}){count}{}", inner(random), if random.one_in(6) { "?" } else { "" })
        }
    }
}

/// What can end a pattern, and a pattern that takes some text just where that holds.
const ENDINGS: &[[&str; 2]] = &[
    ["(?=a)", "a"],
    ["(?=b?é|c{2})", "b?é|c{2}"],
    ["(?![ab])", r"[^ab]|\z"],
    ["(?!ab)", r"[^a]|a[^b]|a?\z"],
    [r"(?!é)(?=\w|$)", r"[\w--é]|\n|\z"],
    ["$", r"\n|\z"],
    [r"\b", r"\b(\W|\z)"],
];

/// One pattern, in its parts.
struct Source {
    starts_line: bool,
    body: String,
    ending: [&'static str; 2],
}

impl Source {
    fn plain(body: &str) -> Self {
        Self { starts_line: false, body: body.into(), ending: ["", ""] }
    }

    fn random(random: &mut Random) -> Self {
        let ending = if random.one_in(4) { random.pick(ENDINGS) } else { ["", ""] };
        Self { starts_line: random.one_in(10), body: pattern(random, 3), ending }
    }

    /// Gives the end of its match at an offset.
    fn matcher(&self) -> impl Fn(&str, usize) -> Option<usize> {
        let Self { starts_line, body, ending: [_, after] } = self;
        let is_lazy = ["*?", "+?", "??", ",3}?", ",}?"].iter().any(|lazy| body.contains(lazy));
        let first = Regex::new(&format!("^({body})(?:{after})")).unwrap();
        let whole = Regex::new(&format!("^(?:{body})$")).unwrap();
        let after = Regex::new(after).unwrap();
        move |input, start| {
            if *starts_line && start > 0 && !input[..start].ends_with('\n') {
                return None;
            } else if is_lazy {
                return Some(start + first.captures(&input[start..])?[1].len());
            }
            let is_followed = |end| after.find_at(input, end).is_some_and(|it| it.start() == end);
            let mut ends = (start + 1..=input.len()).filter(|&end| input.is_char_boundary(end));
            ends.rfind(|&end| whole.is_match(&input[start..end]) && is_followed(end))
        }
    }
}

/// A lexer's patterns, in order. Pattern `n` is the token `Tn`, unless it is skipped.
pub struct Patterns {
    sources: Vec<Source>,
    skipped: Option<usize>,
}

impl Patterns {
    pub fn random(random: &mut Random) -> Self {
        let mut sources = random.some(2, 4, Source::random);
        sources.extend(random.one_in(2).then(|| Source::plain("(?s:.)")));
        Self { sources, skipped: random.one_in(2).then_some(1) }
    }

    /// The statements for these patterns, and a rule whose value is each token's number and span.
    pub fn notation(&self) -> String {
        let (mut text, mut alternatives) = (String::new(), Vec::new());
        for (at, Source { starts_line, body, ending }) in self.sources.iter().enumerate() {
            let source = format!("{}{body}{}", if *starts_line { "^" } else { "" }, ending[0]);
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
        let matchers = Vec::from_iter(self.sources.iter().map(Source::matcher));
        move |input| {
            let (mut tokens, mut start) = (Vec::new(), 0);
            while start < input.len() {
                let ends = matchers.iter().map(|matcher| matcher(input, start)).enumerate();
                let matches = ends.filter_map(|(number, end)| Some((number, end?)));
                let (number, end) = matches.rev().max_by_key(|&(_, end)| end).ok_or(start)?;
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
    for mut random in (0..1200).map(Random) {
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
    let sources = ["a", "b", "é", "(aa)*c", "[aé]*bb", "a(aaa)*b"].map(Source::plain).into();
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
