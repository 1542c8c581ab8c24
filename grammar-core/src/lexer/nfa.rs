//! One nondeterministic automaton for all patterns (Thompson, 1968).

use super::keyword::{self, Alternative};
use super::{Alphabet, ClassId, Lexeme, Options};
use crate::support::{Budget, Interner, LimitExceeded, Map};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

const NODES: Budget = Budget::new("the lexer", 200_000, "pattern positions");

pub(super) enum Node {
    /// Takes a character of the set with this number.
    Take { set: usize, next: u32 },
    /// Goes on to any of these nodes.
    Fork(Vec<u32>),
    /// The lexeme at this position has matched.
    Match { lexeme: usize, is_keyword: bool },
}

pub(super) struct Nfa {
    pub nodes: Vec<Node>,
    pub start: u32,
    /// The classes in each set of characters.
    pub sets: Vec<Vec<ClassId>>,
}

pub(super) fn build(
    lexemes: &[Lexeme],
    options: Options,
) -> Result<(Nfa, Alphabet), LimitExceeded> {
    let Options { is_binary, is_contextual } = options;
    let mut builder =
        Builder { nodes: Vec::new(), sets: Interner::default(), room: NODES, is_binary };
    let mut starts = Vec::new();
    for (position, lexeme) in lexemes.iter().enumerate() {
        let alternatives = match is_contextual {
            true => keyword::alternatives(&lexeme.pattern),
            false => vec![Alternative { hir: &lexeme.pattern.hir, is_keyword: false }],
        };
        for Alternative { hir, is_keyword } in alternatives {
            let end = builder.add(Node::Match { lexeme: position, is_keyword })?;
            starts.push(builder.before(hir, end)?);
        }
    }
    let start = builder.add(Node::Fork(starts))?;
    let (alphabet, sets) = Alphabet::new(&builder.sets)?;
    Ok((Nfa { nodes: builder.nodes, start, sets }, alphabet))
}

struct Builder {
    nodes: Vec<Node>,
    sets: Interner<u32>,
    room: Budget,
    is_binary: bool,
}

impl Builder {
    fn add(&mut self, node: Node) -> Result<u32, LimitExceeded> {
        self.room.spend(1)?;
        self.nodes.push(node);
        Ok(self.nodes.len() as u32 - 1)
    }

    fn take(&mut self, ranges: &[u32], next: u32) -> Result<u32, LimitExceeded> {
        // A large class that is repeated many times is work too.
        self.room.spend(ranges.len() / 64)?;
        let set = self.sets.intern(ranges);
        self.add(Node::Take { set, next })
    }

    /// A node that matches `hir` and goes on to `next`.
    fn before(&mut self, hir: &Hir, next: u32) -> Result<u32, LimitExceeded> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Ok(next),
            HirKind::Literal(literal) if self.is_binary => {
                literal.0.iter().rev().try_fold(next, |next, &byte| {
                    self.take(&[byte.into(), u32::from(byte) + 1], next)
                })
            }
            HirKind::Class(Class::Unicode(class)) if self.is_binary => self.encoded(class, next),
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                let mut characters = text.chars().rev().map(u32::from);
                characters
                    .try_fold(next, |next, character| self.take(&[character, character + 1], next))
            }
            HirKind::Class(class) => self.take(&ranges(class), next),
            HirKind::Capture(capture) => self.before(&capture.sub, next),
            HirKind::Concat(all) => {
                all.iter().rev().try_fold(next, |next, part| self.before(part, next))
            }
            HirKind::Alternation(any) => {
                let starts =
                    any.iter().map(|part| self.before(part, next)).collect::<Result<_, _>>()?;
                self.add(Node::Fork(starts))
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
        }
    }

    /// A node that matches the UTF-8 of any character in `class`.
    fn encoded(&mut self, class: &ClassUnicode, next: u32) -> Result<u32, LimitExceeded> {
        // Sequences that end alike share their nodes.
        let mut starts = Vec::new();
        let mut made = Map::new();
        for sequence in class.iter().flat_map(|class_unicode_range| {
            Utf8Sequences::new(class_unicode_range.start(), class_unicode_range.end())
        }) {
            let mut next = next;
            for bytes in sequence.as_slice().iter().rev() {
                let key = [bytes.start.into(), u32::from(bytes.end) + 1, next];
                next = match made.get(&key) {
                    Some(&known) => known,
                    None => self.take(&key[..2], next)?,
                };
                made.insert(key, next);
            }
            starts.push(next);
        }
        self.add(Node::Fork(starts))
    }

    fn repeat(&mut self, repetition: &Repetition, exit: u32) -> Result<u32, LimitExceeded> {
        let Repetition { min, max, ref sub, .. } = *repetition;
        let mut next = exit;
        let mut required = min;
        if let Some(max) = max {
            for _ in min..max {
                let once = self.before(sub, next)?;
                next = self.add(Node::Fork(vec![once, exit]))?;
            }
        } else {
            let again = self.add(Node::Fork(Vec::new()))?;
            let once = self.before(sub, again)?;
            self.nodes[again as usize] = Node::Fork(vec![once, exit]);
            (next, required) = if min == 0 { (again, 0) } else { (once, min - 1) };
        }
        for _ in 0..required {
            self.room.spend(1)?;
            next = self.before(sub, next)?;
        }
        Ok(next)
    }
}

/// The start and the exclusive end of each range of `class`.
fn ranges(class: &Class) -> Vec<u32> {
    let bounds = |start: u32, last: u32| [start, last + 1];
    match class {
        Class::Unicode(it) => it
            .iter()
            .flat_map(|class_unicode_range| {
                bounds(class_unicode_range.start().into(), class_unicode_range.end().into())
            })
            .collect(),
        Class::Bytes(it) => it
            .iter()
            .flat_map(|class_bytes_range| {
                bounds(class_bytes_range.start().into(), class_bytes_range.end().into())
            })
            .collect(),
    }
}
