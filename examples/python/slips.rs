//! Makes seeded slips in CPython's library, and compares our errors with CPython's.

use super::builder::Builder;
use super::syntax::python;
use super::tests::{Random, ask_python, library};
use bumpalo::Bump;
use grammar::{ParseError, Span, tree::Element};
use std::ops::RangeInclusive;

const SLIPS_OF_EACH_KIND: usize = 400;

/// Larger files only make CPython slow.
const MAX_FILE: usize = 40_000;

/// Slips are far apart if there are so many lines between them.
const FAR: usize = 40;

#[derive(Clone, Copy, Debug)]
enum Kind {
    Closer,
    Opener,
    Comma,
    Colon,
    Quote,
    Indent,
    Dedent,
    Equals,
    Keyword,
}

use Kind::*;
const KINDS: [Kind; 9] = [Closer, Opener, Comma, Colon, Quote, Indent, Dedent, Equals, Keyword];

/// A valid file.
struct File {
    source: String,
    /// Each token that has text, and whether it is a keyword or a sign.
    tokens: Vec<(Span, bool)>,
}

struct Slip {
    span: Span,
    text: String,
    /// The lines on which an error counts as right.
    lines: RangeInclusive<usize>,
}

fn files() -> Vec<File> {
    let file = |(_, source): (_, String)| {
        parse_error(&source).is_none().then_some(())?;
        let tree = python::tree(&source).ok()?;
        let token = |(_, element): (_, Element<_>)| match element {
            Element::Token(kind, _) => Some((element.span(), kind.name().starts_with('"'))),
            _ => None,
        };
        let tokens = Vec::from_iter(
            tree.root().walk().filter_map(token).filter(|(span, _)| !span.is_empty()),
        );
        (tokens.len() > 50).then_some(File { source, tokens })
    };
    library().into_iter().filter(|(_, source)| source.len() < MAX_FILE).filter_map(file).collect()
}

fn parse_error(source: &str) -> Option<ParseError> {
    python::parse(source, Builder { arena: &Bump::new(), offset: 0 }).err()
}

/// The errors, and whether there is a tree.
fn recover(source: &str) -> (Vec<ParseError>, bool) {
    let arena = Bump::new();
    let result = python::recover(source, Builder { arena: &arena, offset: 0 });
    (result.errors, result.value.is_some())
}

impl File {
    fn text(&self, token: usize) -> &str {
        &self.source[self.tokens[token].0]
    }

    fn line(&self, offset: usize) -> usize {
        1 + self.source[..offset].matches('\n').count()
    }

    /// The bracket among `others` that goes with the one that they start at.
    fn partner(&self, mut others: impl Iterator<Item = usize>) -> Span {
        let mut depth = 0;
        let found = others.find(|&other| {
            depth += i32::from(matches!(self.text(other), "(" | "[" | "{"));
            depth -= i32::from(matches!(self.text(other), ")" | "]" | "}"));
            depth == 0
        });
        self.tokens[found.unwrap()].0
    }

    /// A slip of `kind` at a token, if it can have one.
    fn slip(&self, kind: Kind, token: usize, random: &mut Random) -> Option<Slip> {
        let (span, is_literal) = self.tokens[token];
        let text = self.text(token);
        let margin =
            self.source[..span.start].bytes().rev().take_while(|&byte| byte == b' ').count();
        let starts_line = token > 0 && self.text(token - 1).ends_with('\n');
        let (changed, new, about) = match (kind, text) {
            (Closer, ")" | "]" | "}") => {
                (span, "".into(), self.partner((0..=token).rev()).to(span))
            }
            (Opener, "(" | "[" | "{") => (span, "".into(), span.to(self.partner(token..))),
            (Comma, ",") | (Colon, ":") => (span, "".into(), span),
            (Equals, "==") => (span, "=".into(), span),
            (Quote, _) if text.ends_with(['"', '\'']) => {
                let at = span.start + [text.find(['"', '\''])?, text.len() - 1][random.below(2)];
                (Span::new(at, at + 1), "".into(), span)
            }
            (Indent, _) if starts_line => (
                Span::new(span.start, span.start),
                " ".repeat(1 + random.below(4)),
                Span::new(span.start, span.start + 1),
            ),
            (Dedent, _) if starts_line && margin > 0 => {
                let lost = Span::new(span.start - 1 - random.below(margin.min(4)), span.start);
                (lost, "".into(), lost)
            }
            (Keyword, _) if is_literal && text.starts_with(char::is_alphabetic) => {
                let mut letters = Vec::from_iter(text.chars());
                let at = random.below(letters.len() - 1);
                match random.below(4) {
                    0 => letters.swap(at, at + 1),
                    1 => _ = letters.remove(at + 1),
                    2 => letters.insert(at, letters[at]),
                    _ => letters[at] = char::from(b'a' + random.below(26) as u8),
                }
                (span, String::from_iter(letters), span)
            }
            _ => return None,
        };
        Some(Slip {
            span: changed,
            text: new,
            lines: self.line(about.start)..=self.line(about.end - 1),
        })
    }

    /// A slip of `kind` that makes the file invalid, if one is found soon.
    fn faulty_slip(&self, kind: Kind, random: &mut Random) -> Option<Slip> {
        let slip =
            (0..200).find_map(|_| self.slip(kind, random.below(self.tokens.len()), random))?;
        parse_error(&self.with(&[&slip])).map(|_| slip)
    }

    /// The text with `slips`, which are in order.
    fn with(&self, slips: &[&Slip]) -> String {
        let mut source = self.source.clone();
        slips.iter().rev().for_each(|slip| source.replace_range(slip.span.range(), &slip.text));
        source
    }
}

/// The line that a message starts with.
fn line_of(message: &str) -> usize {
    message.split(':').next().unwrap().parse().unwrap()
}

fn median(mut numbers: Vec<usize>) -> usize {
    numbers.sort_unstable();
    numbers[numbers.len() / 2]
}

/// With `SHOW_SLIPS` set, it prints each slip with both messages.
#[test]
#[ignore = "needs Python 3.11"]
fn on_python_slips_the_errors_match_cpythons_or_better() {
    let files = files();
    let random = &mut Random(1);
    let mut shortfalls = Vec::new();
    println!("| Slip | Right line | CPython | One error | A tree | Median length | CPython |");
    for kind in KINDS {
        let slips = std::iter::repeat_with(|| {
            let file = &files[random.below(files.len())];
            file.faulty_slip(kind, random).map(|slip| (file.with(&[&slip]), slip))
        });
        let (sources, slips): (Vec<_>, Vec<_>) = slips.flatten().take(SLIPS_OF_EACH_KIND).unzip();
        let [mut right, mut their_right, mut single, mut trees] = [0; 4];
        let mut lengths = Vec::new();
        let mut their_lengths = Vec::new();
        for ((source, slip), theirs) in
            sources.iter().zip(slips).zip(ask_python(&["--messages"], &sources))
        {
            let (errors, has_tree) = recover(source);
            let ours = errors[0].summary();
            let is_right = slip.lines.contains(&line_of(&ours));
            let is_theirs_right = slip.lines.contains(&line_of(&theirs));
            right += usize::from(is_right);
            their_right += usize::from(is_theirs_right);
            single += usize::from(errors.len() == 1);
            trees += usize::from(has_tree);
            lengths.push(ours.split_once(' ').unwrap().1.chars().count());
            their_lengths.push(theirs.split_once(' ').unwrap().1.len() - "''".len());
            if std::env::var_os("SHOW_SLIPS").is_some() {
                let first = *slip.lines.start();
                println!(
                    "{kind:?} at {:?}, right: {is_right} {is_theirs_right}, errors: {}",
                    slip.lines,
                    errors.len()
                );
                source
                    .lines()
                    .skip(first.saturating_sub(2))
                    .take(4)
                    .for_each(|line| println!("  | {line}"));
                errors.iter().take(3).for_each(|error| {
                    println!("  ours:   {} [{}]", error.summary(), error.help().unwrap_or(""))
                });
                println!("  theirs: {theirs}\n");
            }
        }
        let length = median(lengths);
        println!(
            "| {kind:?} | {right} | {their_right} | {single} | {trees} | {length} | {} |",
            median(their_lengths)
        );
        if right < their_right || 100 * single < 95 * SLIPS_OF_EACH_KIND || length > 80 {
            shortfalls.push(kind);
        }
    }
    assert!(shortfalls.is_empty(), "{shortfalls:?}");
}

#[test]
#[ignore = "needs Python 3.11"]
fn on_python_three_slips_are_three_errors() {
    let files = files();
    let random = &mut Random(2);
    let sources = std::iter::repeat_with(|| {
        let file = &files[random.below(files.len())];
        let [a, b, c] =
            [(); 3].map(|()| file.faulty_slip(KINDS[random.below(KINDS.len())], random));
        let mut slips = [&a?, &b?, &c?];
        slips.sort_by_key(|slip| slip.span);
        slips
            .windows(2)
            .all(|pair| pair[0].lines.end() + FAR < *pair[1].lines.start())
            .then(|| file.with(&slips))
    });
    let mut exact = 0;
    for source in sources.flatten().take(SLIPS_OF_EACH_KIND) {
        let (errors, _) = recover(&source);
        exact += usize::from(errors.len() == 3);
        if errors.len() != 3 && std::env::var_os("SHOW_SLIPS").is_some() {
            println!("{:#?}", Vec::from_iter(errors.iter().take(6).map(ParseError::summary)));
        }
    }
    println!("{exact} of {SLIPS_OF_EACH_KIND} files with three slips have three errors");
    assert!(10 * exact >= 9 * SLIPS_OF_EACH_KIND);
}
