//! Random grammars that mix the features of the notation, and inputs for them.

use crate::random::Random;
use std::ops::RangeInclusive;

/// How many tokens a grammar has.
const TOKENS: usize = 6;

/// The second list has tokens that start others, or that start a comment.
const SPELLINGS: [[&str; TOKENS]; 2] =
    [["a", "b", "+", ";", "(", ")"], ["<", "<<", "/", ";", "if", "iffy"]];

const SKIPS: &str = r#"skip " " | r"/\*[^*]*\*/";"#;
const MODE: &str = r#"#[push(note)] skip "{"; mode note { skip r"[^{}]"; #[push(note)] skip "{"; #[pop] skip "}"; }"#;

#[derive(Clone)]
enum Term {
    Token(usize),
    Rule(usize),
    Error,
    Group(Vec<Vec<Term>>),
    /// With `?`, `*` or `+`.
    Repeated(Box<Term>, char),
    /// With `++` and a token.
    Separated(Box<Term>, usize),
}

impl Term {
    fn has_rule(&self, numbers: RangeInclusive<usize>) -> bool {
        match self {
            Self::Token(_) | Self::Error => false,
            Self::Rule(number) => numbers.contains(number),
            Self::Group(alternatives) => {
                alternatives.iter().flatten().any(|term| term.has_rule(numbers.clone()))
            }
            Self::Repeated(item, _) | Self::Separated(item, _) => item.has_rule(numbers),
        }
    }
}

struct Rule {
    is_inline: bool,
    alternatives: Vec<Vec<Term>>,
}

/// Rule 0 is the start.
pub struct Mixed {
    rules: Vec<Rule>,
    /// Each line's keyword and tokens.
    levels: Vec<(&'static str, Vec<usize>)>,
    spellings: [&'static str; TOKENS],
    has_mode: bool,
    is_contextual: bool,
}

fn term(random: &mut Random, rules: usize, depth: usize) -> Term {
    let inner = |random: &mut Random| term(random, rules, depth + 1);
    match random.below(if depth < 2 { 16 } else { 12 }) {
        0..8 => Term::Token(random.below(TOKENS)),
        8..11 => Term::Rule(random.below(rules)),
        11 => Term::Error,
        12 => Term::Group(random.some(1, 2, |random| random.some(1, 2, inner))),
        13 => Term::Separated(inner(random).into(), random.below(TOKENS)),
        _ => Term::Repeated(inner(random).into(), random.pick(&['?', '*', '+'])),
    }
}

/// Statements and expressions, with `error` at several levels. Chance alone seldom makes these.
fn statements(random: &mut Random) -> Vec<Vec<Vec<Term>>> {
    use Term::{Error, Repeated, Rule, Separated, Token};
    let all = match random.below(3) {
        0 => vec![vec![Repeated(Rule(1).into(), '*')]],
        1 => vec![vec![Rule(1), Rule(0)], vec![]],
        _ => vec![vec![Rule(0), Rule(1)], vec![Rule(1)]],
    };
    let mut statement = vec![
        vec![Rule(2), Token(3)],
        vec![Error, Token(3)],
        vec![Token(1), Rule(0), Token(5), Repeated(Token(2).into(), '?')],
        // It takes two tokens to tell this from an expression, unless it is factored.
        vec![Token(0), Token(1), Rule(2), Token(3)],
    ];
    let mut expression = vec![
        vec![Token(0)],
        vec![Rule(2), Token(2), Rule(random.pick(&[2, 3]))],
        vec![Token(4), Separated(Rule(2).into(), 3), Token(5)],
        vec![Token(4), Error, Token(5)],
        vec![Rule(2), Token(4), Token(5)],
    ];
    for alternatives in [&mut statement, &mut expression] {
        let first = alternatives.remove(0);
        alternatives.retain(|_| !random.one_in(3));
        alternatives.push(first);
    }
    vec![all, statement, expression, vec![vec![Token(0)], vec![Token(1), Rule(3)]]]
}

impl Mixed {
    pub fn random(random: &mut Random) -> Self {
        let count = 1 + random.below(4);
        let alternative = |random: &mut Random| random.some(0, 3, |random| term(random, count, 0));
        let bodies = match random.one_in(5) {
            true => statements(random),
            false => random.some(count, count, |random| random.some(1, 3, alternative)),
        };
        let rule = |(number, alternatives): (usize, Vec<Vec<Term>>)| {
            // No rule may be inlined into itself.
            let may_recur = alternatives.iter().flatten().any(|term| term.has_rule(1..=number));
            Rule { is_inline: number > 0 && !may_recur && random.one_in(3), alternatives }
        };
        let rules = bodies.into_iter().enumerate().map(rule).collect();
        let mut tokens: Vec<_> = (0..TOKENS).collect();
        random.shuffle(&mut tokens);
        let lines = tokens.chunks(2).take(random.pick(&[0, 2, 3]));
        Self {
            rules,
            levels: lines
                .map(|line| (random.pick(&["left", "right", "nonassoc"]), line.to_vec()))
                .collect(),
            spellings: random.pick(&SPELLINGS),
            has_mode: random.one_in(3),
            is_contextual: random.one_in(3),
        }
    }

    pub fn has_precedence(&self) -> bool {
        !self.levels.is_empty()
    }

    /// The grammar, with all whose order has no meaning in an order of chance.
    pub fn notation(&self, random: &mut Random) -> String {
        let mut statements = vec![SKIPS.to_owned()];
        statements.extend(self.has_mode.then(|| MODE.into()));
        statements.extend(self.is_contextual.then(|| "lexer contextual;".into()));
        for (number, Rule { is_inline, alternatives }) in self.rules.iter().enumerate() {
            let before = if number == 0 {
                "pub"
            } else if *is_inline {
                "#[inline]"
            } else {
                ""
            };
            statements
                .push(format!("{before} r{number} ::= {};", self.choice(alternatives, random)));
        }
        random.shuffle(&mut statements);
        let mut at = 0;
        for (keyword, tokens) in &self.levels {
            let mut names: Vec<_> = tokens.iter().map(|&token| self.literal(token)).collect();
            random.shuffle(&mut names);
            at += random.below(statements.len() + 1 - at);
            statements.insert(at, format!("{keyword} {};", names.join(" ")));
            at += 1;
        }
        statements.join("\n")
    }

    fn literal(&self, token: usize) -> String {
        format!("{:?}", self.spellings[token])
    }

    fn choice(&self, alternatives: &[Vec<Term>], random: &mut Random) -> String {
        let mut written = Vec::new();
        for terms in alternatives {
            let terms: Vec<_> = terms.iter().map(|term| self.write(term, random)).collect();
            written.push(if terms.is_empty() { "()".into() } else { terms.join(" ") });
        }
        random.shuffle(&mut written);
        written.join(" | ")
    }

    fn write(&self, term: &Term, random: &mut Random) -> String {
        match term {
            Term::Token(token) => self.literal(*token),
            Term::Rule(rule) => format!("r{rule}"),
            Term::Error => "error".into(),
            Term::Group(alternatives) => format!("({})", self.choice(alternatives, random)),
            Term::Repeated(item, sign) => format!("(({}){sign})", self.write(item, random)),
            Term::Separated(item, token) => {
                format!("(({}) ++ {})", self.write(item, random), self.literal(*token))
            }
        }
    }

    /// The tokens of a sentence, or of the start of one. Any token stands for `error`.
    fn sentence(&self, random: &mut Random) -> Vec<&'static str> {
        let mut words = Vec::new();
        let mut pending = vec![Term::Rule(0)];
        let choose = |random: &mut Random, alternatives: &[Vec<Term>]| {
            alternatives[random.below(alternatives.len())].clone()
        };
        for _ in 0..30 {
            let parts = match pending.pop() {
                None => break,
                Some(Term::Token(token)) => {
                    words.push(self.spellings[token]);
                    continue;
                }
                Some(Term::Rule(rule)) => choose(random, &self.rules[rule].alternatives),
                Some(Term::Error) => vec![Term::Token(random.below(TOKENS))],
                Some(Term::Group(alternatives)) => choose(random, &alternatives),
                Some(Term::Repeated(item, sign)) => {
                    let most = if sign == '?' { 1 } else { 4 };
                    random.some(usize::from(sign == '+'), most, |_| (*item).clone())
                }
                Some(Term::Separated(item, token)) => {
                    random.some(1, 3, |_| vec![(*item).clone()]).join(&Term::Token(token))
                }
            };
            pending.extend(parts.into_iter().rev());
        }
        words
    }

    /// A sentence with up to three slips.
    pub fn input(&self, random: &mut Random) -> String {
        let mut words = self.sentence(random);
        for _ in 0..random.pick(&[0, 0, 1, 1, 2, 3]) {
            let at = random.below(words.len() + 1);
            match random.below(6) {
                0 => words.truncate(at),
                1 => words.insert(at, random.pick(&["?", "/* x", "i", "{"])),
                2 | 3 if at < words.len() => _ = words.remove(at),
                _ => words.insert(at, random.pick(&self.spellings)),
            }
        }
        let note = if self.has_mode { " {a{}} " } else { "  " };
        let gaps = [" ", " ", " ", "", " /* x */ ", note];
        words.into_iter().flat_map(|word| [word, random.pick(&gaps)]).collect()
    }
}
