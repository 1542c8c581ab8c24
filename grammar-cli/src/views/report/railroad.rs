//! Railroad diagrams of the rules as they are written.

use super::escaped;
use grammar_codegen::ast::{Alternative, File, Term, TermKind};
use std::collections::BTreeMap;
use std::fmt::Write;

/// The width of a letter, the radius of a bend, and half the height of a box.
const LETTER: usize = 8;
const BEND: usize = 8;
const HALF: usize = 11;
const GAP: usize = 8;

/// A piece of a diagram. Its line comes in at (0, 0), and goes out at (`width`, 0).
#[derive(Default)]
struct Track {
    width: usize,
    /// How far it reaches above and below that line.
    above: usize,
    below: usize,
    svg: String,
}

fn placed(track: &Track, x: usize, y: usize) -> String {
    match (x, y) {
        _ if track.svg.is_empty() => String::new(),
        (0, 0) => track.svg.clone(),
        _ => format!(r#"<g transform="translate({x} {y})">{}</g>"#, track.svg),
    }
}

fn station(text: &str, is_rule: bool) -> Track {
    // Most letters that are not Latin are twice as wide.
    let width = LETTER
        * text.chars().map(|character| if character < '\u{1100}' { 1 } else { 2 }).sum::<usize>()
        + 14;
    let text = escaped(text);
    let radius = if is_rule { 2 } else { HALF };
    let svg = format!(
        r#"<rect y="-{HALF}" width="{width}" height="{}" rx="{radius}"/><text x="{}" y="4">{text}</text>"#,
        2 * HALF,
        width / 2
    );
    Track { width, above: HALF, below: HALF, svg }
}

fn sequence(parts: impl IntoIterator<Item = Track>) -> Track {
    let mut all = Track::default();
    for part in parts {
        let x = all.width + if all.width > 0 { GAP } else { 0 };
        if x > 0 {
            _ = write!(all.svg, r#"<path d="M{} 0H{x}"/>"#, all.width);
        }
        let svg = all.svg + &placed(&part, x, 0);
        all = Track {
            width: x + part.width,
            above: all.above.max(part.above),
            below: all.below.max(part.below),
            svg,
        };
    }
    all
}

/// The first goes straight on, and the others lie below it.
fn choice(mut options: Vec<Track>) -> Track {
    if options.len() < 2 {
        return options.pop().unwrap_or_default();
    }
    let width = 4 * BEND + options.iter().map(|track| track.width).max().unwrap_or(0);
    let mut lines = String::new();
    let mut svg = String::new();
    let mut y = 0;
    let mut below = 0;
    for (at, option) in options.iter().enumerate() {
        let end = 2 * BEND + option.width;
        if at == 0 {
            _ = write!(lines, "M0 0H{}M{end} 0H{width}", 2 * BEND);
        } else {
            y = (below + GAP + option.above).max(y + 2 * BEND);
            let b = BEND;
            let turn = y - BEND;
            let exit = width - 2 * BEND;
            _ = write!(
                lines,
                "M0 0q{b} 0 {b} {b}V{turn}q0 {b} {b} {b}M{end} {y}H{exit}q{b} 0 {b}-{b}V{b}q0-{b} {b}-{b}"
            );
        }
        svg += &placed(option, 2 * BEND, y);
        below = y + option.below;
    }
    Track { width, above: options[0].above, below, svg: format!(r#"<path d="{lines}"/>{svg}"#) }
}

/// `item`, with a way back below it that goes through `separator`.
fn repeated(item: &Track, separator: &Track) -> Track {
    let b = BEND;
    let inner = item.width.max(separator.width);
    let y = (item.below + GAP + separator.above).max(2 * b);
    let right = b + inner;
    let out = b + item.width;
    let back = b + separator.width;
    let turn = y - b;
    let width = inner + 2 * b;
    let lines = format!(
        "M0 0H{b}M{out} 0H{width}M{right} 0q{b} 0 {b} {b}V{turn}q0 {b}-{b} {b}H{back}M{b} {y}q-{b} 0-{b}-{b}V{b}q0-{b} {b}-{b}"
    );
    let svg = format!(r#"<path d="{lines}"/>{}{}"#, placed(item, b, 0), placed(separator, b, y));
    Track { width, above: item.above, below: y + separator.below, svg }
}

/// Each rule's number, by its name.
struct Rules<'f>(BTreeMap<&'f str, usize>);

impl Rules<'_> {
    fn alternatives<'a>(&self, alternatives: impl IntoIterator<Item = &'a Alternative>) -> Track {
        choice(
            alternatives
                .into_iter()
                .map(|alternative| {
                    sequence(alternative.elements.iter().map(|element| self.term(&element.term)))
                })
                .collect(),
        )
    }

    fn term(&self, term: &Term) -> Track {
        match &term.kind {
            TermKind::Empty => Track::default(),
            TermKind::Name(name, _) if self.0.contains_key(name.as_str()) => {
                let track = station(&term.to_string(), true);
                Track {
                    svg: format!(
                        r##"<a href="#rule-{}">{}</a>"##,
                        self.0[name.as_str()],
                        track.svg
                    ),
                    ..track
                }
            }
            TermKind::Group(alternatives) => self.alternatives(alternatives),
            TermKind::Optional(item) => choice(vec![Track::default(), self.term(item)]),
            TermKind::List { item, separator, may_be_empty } => {
                let list = repeated(
                    &self.term(item),
                    &separator.as_ref().map(|separator| self.term(separator)).unwrap_or_default(),
                );
                if *may_be_empty { choice(vec![Track::default(), list]) } else { list }
            }
            _ => station(&term.to_string(), false),
        }
    }
}

pub(super) fn diagrams(file: &File) -> String {
    let mut rules = Rules(BTreeMap::new());
    let mut statements = Vec::<Vec<_>>::new();
    for rule in &file.rules {
        let number = *rules.0.entry(&rule.name.text).or_insert(statements.len());
        statements.resize_with(rules.0.len(), Vec::new);
        statements[number].push(rule);
    }
    let mut html = String::new();
    for (number, statements) in statements.iter().enumerate() {
        let track =
            rules.alternatives(statements.iter().flat_map(|statement| &statement.alternatives));
        let y = track.above.max(HALF) + 2;
        let end = track.width + 16;
        let parameters = &statements[0].parameters;
        let width = end + 16;
        let height = y + track.below.max(HALF) + 2;
        let parameters =
            parameters.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(", ");
        let name = statements[0].name.text.clone()
            + &if parameters.is_empty() { parameters } else { format!("[{parameters}]") };
        let docs = escaped(
            &statements
                .iter()
                .flat_map(|statement| &statement.docs)
                .cloned()
                .collect::<Vec<_>>()
                .join("\n"),
        );
        _ = writeln!(
            html,
            r#"<figure id="rule-{number}" style="contain-intrinsic-height:auto {}px"><figcaption><code>{}</code> {docs}</figcaption><svg class="railroad" width="{width}" height="{height}"><path d="M2 {}v12m0-6H16M{end} {y}h14m0-6v12"/>{}</svg></figure>"#,
            height + 28,
            escaped(&name),
            y - 6,
            placed(&track, 16, y),
        );
    }
    html
}
