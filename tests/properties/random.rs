//! Random numbers and random plain grammars.

use std::fmt::Write;

/// The terminals are the first letters of this.
pub const LETTERS: &[u8] = b"abcd";

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ mixed >> 31) as usize % bound
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|at| items.swap(at, self.below(at + 1)));
    }

    /// Between `least` and `most` results of `make`.
    pub fn some<T>(
        &mut self,
        least: usize,
        most: usize,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..least + self.below(most - least + 1)).map(|_| make(self)).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Letter(u8),
    Rule(usize),
}

/// Each rule's alternatives. Rule 0 is the start.
#[derive(Clone, Debug)]
pub struct Plain(pub Vec<Vec<Vec<Symbol>>>);

impl Plain {
    pub fn random(random: &mut Random) -> Self {
        let (rules, letters) = (1 + random.below(5), &LETTERS[..2 + random.below(3)]);
        let symbol = |random: &mut Random| match random.below(5) {
            0..3 => Symbol::Letter(random.pick(letters)),
            _ => Symbol::Rule(random.below(rules)),
        };
        Self(random.some(rules, rules, |it| it.some(1, 3, |it| it.some(0, 4, symbol))))
    }

    /// Rules that match alike, used in several contexts: the shape that LALR merges wrongly.
    pub fn with_twins(random: &mut Random) -> Self {
        let letter = |random: &mut Random| Symbol::Letter(random.pick(LETTERS));
        let context = |it: &mut Random| {
            [vec![letter(it), Symbol::Rule(1 + it.below(3))], it.some(0, 2, letter)].concat()
        };
        let core = random.some(1, 2, letter);
        let twin = |it: &mut Random| {
            let tail = it.some(0, 1, |it| {
                if it.one_in(2) { letter(it) } else { Symbol::Rule(1 + it.below(3)) }
            });
            [vec![core.clone()], it.some(0, 1, |_| [&core[..], &tail].concat())].concat()
        };
        Self([vec![random.some(3, 5, context)], random.some(3, 3, twin)].concat())
    }

    /// One rule with infix, prefix, postfix and longer operators.
    pub fn of_operators(random: &mut Random) -> Self {
        let shapes = ["e.e", "e.e", "e.e", ".e", "e.", ".e.", "e.e.e", ".e.e"];
        let alternative = |random: &mut Random| {
            let shape = random.pick(&shapes);
            let symbol = |it| {
                if it == b'e' {
                    Symbol::Rule(0)
                } else {
                    Symbol::Letter(LETTERS[1 + random.below(3)])
                }
            };
            shape.bytes().map(symbol).collect()
        };
        Self(vec![[vec![vec![Symbol::Letter(b'a')]], random.some(1, 3, alternative)].concat()])
    }

    pub fn notation(&self) -> String {
        let mut text = String::new();
        for (rule, alternatives) in self.0.iter().enumerate() {
            let symbol = |symbol: &Symbol| match *symbol {
                Symbol::Letter(letter) => format!("\"{}\" ", char::from(letter)),
                Symbol::Rule(rule) => format!("r{rule} "),
            };
            let alternative =
                |symbols: &Vec<Symbol>| symbols.iter().map(symbol).collect::<String>() + "()";
            let alternatives: Vec<_> = alternatives.iter().map(alternative).collect();
            _ = writeln!(text, "r{rule} ::= {};", alternatives.join(" | "));
        }
        text
    }

    /// Sentences, sentences with a slip in them, and noise.
    pub fn inputs(&self, random: &mut Random, count: usize) -> Vec<String> {
        let input = |random: &mut Random| {
            let (mut text, mut pending) = (Vec::new(), vec![Symbol::Rule(0)]);
            for _ in 0..40 {
                match pending.pop() {
                    Some(Symbol::Letter(letter)) => text.push(letter),
                    Some(Symbol::Rule(it)) => {
                        pending.extend(self.0[it][random.below(self.0[it].len())].iter().rev())
                    }
                    None => break,
                }
            }
            let at = random.below(text.len() + 1);
            match random.below(6) {
                0 => text.insert(at, random.pick(LETTERS)),
                1 => text.truncate(at),
                2 => text = random.some(0, 4, |it| it.pick(LETTERS)),
                _ => {}
            }
            String::from_utf8(text).unwrap()
        };
        random.some(count, count, input)
    }
}

/// Precedence lines for most of the letters.
pub fn precedence(random: &mut Random) -> String {
    let mut lines = vec![String::new(); 3];
    for &letter in LETTERS {
        if !random.one_in(8) {
            _ = write!(lines[random.below(3)], " \"{}\"", char::from(letter));
        }
    }
    let kinds = ["left", "left", "right", "right", "nonassoc", "precedence"];
    lines
        .iter()
        .filter(|it| !it.is_empty())
        .map(|it| format!("{}{it};\n", random.pick(&kinds)))
        .collect()
}
