//! Chooses terminals that do not overlap, so that the lexer's longest match changes no language.

use super::model::{Form, Rule, only_character, range};
use grammar_codegen::ast::Pattern;
use regex_syntax::hir::ClassUnicode;
use std::collections::BTreeSet;

pub struct Alphabet {
    /// The literals of several characters that stay one token.
    words: BTreeSet<String>,
    /// Sets of characters, each of which lies inside or outside every class of the grammar.
    atoms: Vec<ClassUnicode>,
}

impl Alphabet {
    /// If the grammar `has_words`, as in a book, every literal stays whole.
    pub fn of(rules: &[Rule], has_words: bool) -> Self {
        let mut alphabet = Self { words: BTreeSet::new(), atoms: Vec::new() };
        for part in rules.iter().flat_map(|rule| rule.body.walk()) {
            match &part.form {
                Form::Class(class) => alphabet.split(class.clone()),
                Form::Literal(text) => match only_character(text) {
                    Some(only) => alphabet.split(range(only, only)),
                    None => drop(alphabet.words.insert(text.clone())),
                },
                _ => {}
            }
        }
        while !has_words
            && let Some(word) = alphabet.words.iter().find(|word| alphabet.overlaps(word)).cloned()
        {
            alphabet.words.remove(&word);
            word.chars().for_each(|character| alphabet.split(range(character, character)));
        }
        alphabet.atoms.sort_by_key(|atom| atom.ranges()[0].start());
        alphabet
    }

    /// Whether `word` starts with another terminal.
    fn overlaps(&self, word: &str) -> bool {
        let first = word.chars().next().expect("a literal is not empty");
        self.atoms.iter().any(|atom| holds(atom, first))
            || word.char_indices().any(|(end, _)| self.words.contains(&word[..end]))
    }

    fn split(&mut self, mut class: ClassUnicode) {
        for index in 0..self.atoms.len() {
            let mut common = self.atoms[index].clone();
            common.intersect(&class);
            class.difference(&common);
            if !common.ranges().is_empty() && common != self.atoms[index] {
                self.atoms[index].difference(&common);
                self.atoms.push(common);
            }
        }
        self.atoms.extend((!class.ranges().is_empty()).then_some(class));
    }

    /// The terminals that spell `text`.
    pub fn spell(&self, text: &str) -> Vec<Pattern> {
        match self.words.contains(text) {
            true => vec![Pattern::Literal(text.into())],
            false => text.chars().map(|character| Pattern::Literal(character.into())).collect(),
        }
    }

    /// The terminals that make up `class`.
    pub fn cover(&self, class: &ClassUnicode) -> Vec<Pattern> {
        self.atoms
            .iter()
            .filter(|atom| holds(class, atom.ranges()[0].start()))
            .map(pattern)
            .collect()
    }
}

fn holds(class: &ClassUnicode, character: char) -> bool {
    class.ranges().iter().any(|range| (range.start()..=range.end()).contains(&character))
}

fn pattern(atom: &ClassUnicode) -> Pattern {
    let spell = |character: char| match character {
        _ if character.is_ascii_graphic() && !r#"[]\^-&~"{}"#.contains(character) => {
            character.to_string()
        }
        _ => format!(r"\x{{{:X}}}", u32::from(character)),
    };
    match atom.ranges() {
        [only] if only.start() == only.end() => Pattern::Literal(only.start().into()),
        ranges => {
            let ranges = ranges.iter().map(|range| match range.start() == range.end() {
                true => spell(range.start()),
                false => format!("{}-{}", spell(range.start()), spell(range.end())),
            });
            Pattern::Regex(format!("[{}]", String::from_iter(ranges)))
        }
    }
}
