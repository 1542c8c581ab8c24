//! Indentation against a simple model, and recovery from slips in the layout.

use crate::loaded::{Event, Loaded};
use crate::random::Random;
use grammar::grammar;
use grammar::tree::Element;

macro_rules! with_lexer {
    ($name:ident, $text:ident, $($rules:tt)*) => {
        with_lexer!(@both $name, $text,
            skip r"[ \t\f]+" | r"#[^\r\n]*";
            #[skip(inside("(" ")"))] token NEWLINE = r"\r?\n";
            indent INDENT DEDENT after NEWLINE;
            $($rules)*
        );
    };
    (@both $name:ident, $text:ident, $($statements:tt)*) => {
        grammar! { mod $name; $($statements)* }
        #[allow(dead_code)]
        const $text: &str = stringify!($($statements)*);
    };
}

with_lexer! {
    any, ANY,
    all: String ::= all:("a" | "(" | ")" | NEWLINE { ";" } | INDENT { ">" } | DEDENT { "<" })* { all.concat() };
}

with_lexer! {
    outline, OUTLINE,
    block ::= entry*;
    entry ::= "a" ("=" value)? NEWLINE | "if" value ":" NEWLINE INDENT entry+ DEDENT;
    value ::= "a" | "(" value ** "," ")";
}

/// The tokens of `text`, or the number of the line at fault.
fn model(text: &str) -> Result<String, usize> {
    let mut tokens = String::new();
    let mut levels = vec![(0, 0)];
    let mut brackets = 0usize;
    for (number, line) in (1..).zip(text.lines()) {
        let code = line.split('#').next().unwrap();
        let words = code.trim_start_matches([' ', '\t', '\x0C']);
        if brackets == 0 && !words.is_empty() {
            let blanks = code[..code.len() - words.len()].rsplit('\x0C').next().unwrap();
            let step =
                |width: usize, blank| if blank == ' ' { width + 1 } else { width / 8 * 8 + 8 };
            let width = (blanks.chars().fold(0, step), blanks.len());
            let top = *levels.last().unwrap();
            if width.0 > top.0 && width.1 > top.1 {
                levels.push(width);
                tokens += ">";
            }
            while levels.pop_if(|level| level.0 > width.0).is_some() {
                tokens += "<";
            }
            if levels.last() != Some(&width) {
                return Err(number);
            }
        }
        for word in words.chars().filter(|word| !word.is_whitespace()) {
            brackets =
                (brackets + usize::from(word == '(')).saturating_sub(usize::from(word == ')'));
            tokens.push(word);
        }
        tokens.extend((brackets == 0 && !words.is_empty()).then_some(';'));
    }
    Ok(tokens + &"<".repeat(levels.len() - 1))
}

#[test]
fn the_tokens_are_those_of_the_model() {
    let interpreted = Loaded::new(ANY);
    let mut accepted = 0;
    for mut random in (0..5000).map(Random) {
        let line = |random: &mut Random| {
            let blanks =
                ["", "", " ", "  ", "  ", "    ", "\t", "\t ", " \t", "        ", " \x0C "];
            let code = ["a", "a", "a a ", "", "# c", "a # (", "(a", ")", "(a)"];
            [random.pick(&blanks), random.pick(&code), random.pick(&["\n", "\n", "\r\n"])].concat()
        };
        let text = random.some(0, 7, line).concat();
        let text = if random.one_in(2) { text.trim_end() } else { &text };
        let expected = model(text);
        assert_eq!(any::parse(text).map_err(|error| error.line().unwrap()), expected, "{text:?}");
        let count =
            |events: Vec<_>| events.iter().filter(|it| matches!(it, Event::Token(..))).count();
        assert_eq!(
            interpreted.parse(text).ok().map(count),
            expected.as_ref().ok().map(String::len)
        );
        accepted += usize::from(expected.is_ok_and(|tokens| tokens.contains("<<")));
    }
    assert!(accepted > 200, "{accepted}");
}

/// The lines of a valid outline, each with its indentation.
fn lines(random: &mut Random, indent: usize) -> Vec<(usize, &'static str)> {
    let entry = |random: &mut Random| match indent < 12 && random.one_in(3) {
        true => [vec![(indent, "if (a):")], lines(random, indent + 4)].concat(),
        false => vec![(indent, random.pick(&["a", "a = a", "a = (a, (a))", "a = (a,\n a)"]))],
    };
    random.some(1, 4, entry).concat()
}

fn join(lines: &[(usize, &str)]) -> String {
    lines.iter().map(|(indent, code)| format!("{:indent$}{code}\n", "")).collect()
}

#[test]
fn a_wrongly_indented_line_or_a_lost_bracket_is_one_error() {
    let mut faulty = 0;
    let mut cascades = Vec::new();
    for mut random in (0..1500).map(Random) {
        let mut lines = lines(&mut random, 0);
        let at = random.below(lines.len());
        let (indent, code) = &mut lines[at];
        match code.rfind(')').filter(|_| random.one_in(3)) {
            Some(closer) => *code = [&code[..closer], &code[closer + 1..]].concat().leak(),
            None => *indent = (*indent + random.pick(&[0, 2, 3, 5, 6, 8])).saturating_sub(4),
        }
        let text = join(&lines);
        let recovered = outline::recover(&text);
        assert!(recovered.value.is_some(), "{text}");
        faulty += usize::from(!recovered.errors.is_empty());
        cascades
            .extend((recovered.errors.len() > 1).then(|| format!("{text}{:?}", recovered.errors)));
    }
    cascades.sort_by_key(String::len);
    assert!(
        faulty > 1000 && cascades.is_empty(),
        "{} of {faulty}:\n{}",
        cascades.len(),
        cascades[..cascades.len().min(4)].join("\n\n")
    );
}

#[test]
fn recovery_ends_on_any_text_with_a_lossless_tree() {
    for mut random in (0..150).map(Random) {
        let pieces =
            ["a", "a", "if", ":", "=", "(", ")", ",", "?", " ", "\n", "\n", "\n  ", "\n\t", "#"];
        let text = random.some(0, 25, |random| random.pick(&pieces)).concat();
        let recovered = outline::recover_tree(&text);
        let first = outline::parse(&text).err().map(|error| (error.span(), error.kind()));
        assert_eq!(recovered.errors.first().map(|it| (it.span(), it.kind())), first, "{text:?}");
        assert!(outline::recover(&text).value.is_some(), "{text:?}");
        let tree = recovered.value.unwrap();
        assert_eq!(tree.text(), text);
        for (_, element) in tree.root().walk() {
            let Element::Node(node) = element else { continue };
            let is_inside = |child: grammar::tree::Node<_>| {
                node.span().start <= child.span().start && child.span().end <= node.span().end
            };
            assert!(node.children().all(is_inside), "{text:?}");
        }
    }
}
