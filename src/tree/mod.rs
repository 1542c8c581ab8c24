//! Lossless syntax trees.

mod build;
mod print;

pub(crate) use build::Builder;

use crate::lex::NamedSkips;
use crate::token::token_kind;
use crate::{Span, TokenKind};
use alloc::{string::String, vec::Vec};
use core::ops::Index;
use grammar_tables::TerminalId;

/// A syntax tree that holds all of its input. `R` is the grammar's `Rule`. `I` is `str` or `[u8]`,
/// or `()` for the tokens of an outside lexer, which have spans but no text.
///
/// Only rules that you named have nodes. It is stored flat, so nothing about it uses recursion.
///
/// ```
/// grammar::grammar! {
///     mod list;
///     skip " ";
///     list ::= "(" item* ")";
///     item ::= "a" | list;
/// }
///
/// let tree = list::tree("(a (a)) ").unwrap();
/// assert_eq!(tree.text(), "(a (a)) ");
/// assert_eq!(tree.root().rule(), list::Rule::List);
/// let items: Vec<_> = tree.root().children().map(|item| item.text()).collect();
/// assert_eq!(items, ["a", "(a)"]);
/// ```
pub struct Tree<'input, R: 'static, I: ?Sized = str> {
    input: &'input I,
    /// The root is last.
    entries: Vec<Entry>,
    /// What recovery dropped, in order.
    dropped: Vec<Span>,
    skips: NamedSkips,
    rules: &'static [(R, &'static str)],
    names: &'static [&'static str],
}

/// What a tree can be made of: `str`, `[u8]` or `()`.
pub trait Input {
    #[doc(hidden)]
    fn bytes(&self) -> Option<&[u8]>;
}

impl Input for str {
    fn bytes(&self) -> Option<&[u8]> {
        Some(self.as_bytes())
    }
}

impl Input for [u8] {
    fn bytes(&self) -> Option<&[u8]> {
        Some(self)
    }
}

impl Input for () {
    fn bytes(&self) -> Option<&[u8]> {
        None
    }
}

/// A position among a tree's entries. One past them all ends a list.
type Link = u32;
const NO_LINK: Link = Link::MAX;

#[derive(Clone, Copy)]
enum Kind {
    Rule(u32),
    Token(u32),
    Missing(u32),
    Error,
}

#[derive(Clone)]
struct Entry {
    kind: Kind,
    span: Span,
    first_child: Link,
    next_sibling: Link,
}

/// An instance of a rule in a [`Tree`].
pub struct Node<'t, 'input, R: 'static, I: ?Sized = str> {
    tree: &'t Tree<'input, R, I>,
    position: usize,
    rule: usize,
}

/// A part of a [`Node`].
#[non_exhaustive]
pub enum Element<'t, 'input, R: 'static, I: ?Sized = str> {
    /// An instance of a rule.
    Node(Node<'t, 'input, R, I>),
    /// A token. One that the lexer supplied, such as `INDENT`, has an empty span.
    Token(TokenKind, Span),
    /// All the skipped text between two tokens.
    Skipped(Span),
    /// A token that recovery inserted. Its span is empty.
    Missing(TokenKind, Span),
    /// Input that recovery dropped, or that `error` stands for.
    Error(Span),
}

impl<R, I: ?Sized> Clone for Tree<'_, R, I> {
    fn clone(&self) -> Self {
        let Self { entries, dropped, skips, .. } = self;
        Self { entries: entries.clone(), dropped: dropped.clone(), skips: skips.clone(), ..*self }
    }
}

macro_rules! copy {
    ($($name:ident),*) => {$(
        impl<R, I: ?Sized> Copy for $name<'_, '_, R, I> {}

        impl<R, I: ?Sized> Clone for $name<'_, '_, R, I> {
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}

copy!(Node, Element);

impl<'input, R, I: Input + ?Sized> Tree<'input, R, I> {
    /// The node of the entry point. Its elements take in the text before and after its span.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, R, I> {
        match self.element(self.entries.len() - 1) {
            Element::Node(root) => root,
            _ => unreachable!("the last entry is a rule's"),
        }
    }

    /// The name and the span of each match of a named `skip` that lies inside `span`, in order.
    ///
    /// ```
    /// grammar::grammar! {
    ///     mod words;
    ///     skip r"\s+";
    ///     skip COMMENT = r"#.*";
    ///     words ::= r"[a-z]+"*;
    /// }
    ///
    /// let tree = words::tree("a # one\nb").unwrap();
    /// let skips: Vec<_> = tree.skips(tree.root().span()).collect();
    /// assert_eq!(skips, [("COMMENT", grammar::Span::new(2, 7))]);
    /// ```
    pub fn skips(&self, span: Span) -> impl Iterator<Item = (&'static str, Span)> {
        self.skips.inside(span)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_skips(self, skips: NamedSkips) -> Self {
        Self { skips, ..self }
    }

    fn element(&self, position: usize) -> Element<'_, 'input, R, I> {
        let Entry { kind, span, .. } = self.entries[position];
        let kind_of = |terminal: u32| token_kind(self.names, TerminalId(terminal as usize));
        match kind {
            Kind::Rule(rule) => Element::Node(Node { tree: self, position, rule: rule as usize }),
            Kind::Token(terminal) => Element::Token(kind_of(terminal), span),
            Kind::Missing(terminal) => Element::Missing(kind_of(terminal), span),
            Kind::Error => Element::Error(span),
        }
    }

    /// The first piece of `gap`, which lies between tokens.
    fn filler(&self, gap: Span) -> Element<'_, 'input, R, I> {
        match self.dropped.get(self.dropped.partition_point(|span| span.end <= gap.start)) {
            Some(it) if it.start <= gap.start => {
                Element::Error(Span::new(gap.start, it.end.min(gap.end)))
            }
            next => Element::Skipped(Span::new(
                gap.start,
                next.map_or(gap.end, |span| span.start.min(gap.end)),
            )),
        }
    }

    /// The span of each element that is no node, in order.
    fn leaves(&self) -> impl Iterator<Item = Span> {
        self.root()
            .walk()
            .filter(|(_, element)| !matches!(element, Element::Node(_)))
            .map(|(_, element)| element.span())
    }
}

impl<R> Tree<'_, R> {
    /// The input, put together from the tree's leaves.
    #[must_use]
    pub fn text(&self) -> String {
        self.leaves().map(|span| &self.input[span]).collect()
    }
}

impl<R> Tree<'_, R, [u8]> {
    /// The input, put together from the tree's leaves.
    #[must_use]
    pub fn text(&self) -> Vec<u8> {
        self.leaves().flat_map(|span| &self.input[span]).copied().collect()
    }
}

impl<'t, 'input, R, I: Input + ?Sized> Node<'t, 'input, R, I> {
    /// Its rule.
    #[must_use]
    pub fn rule(self) -> R
    where
        R: Copy,
    {
        self.tree.rules[self.rule].0
    }

    /// From its first token to its last.
    #[must_use]
    pub fn span(self) -> Span {
        self.tree.entries[self.position].span
    }

    /// The input in its span.
    #[must_use]
    pub fn text(self) -> &'input I::Output
    where
        I: Index<Span>,
    {
        &self.tree.input[self.span()]
    }

    /// The nodes just below it.
    pub fn children(self) -> impl Iterator<Item = Self> + use<'t, 'input, R, I> {
        self.elements()
            .filter_map(|element| if let Element::Node(node) = element { Some(node) } else { None })
    }

    /// All that is just below it: nodes, tokens, and the text between them.
    pub fn elements(
        self,
    ) -> impl Iterator<Item = Element<'t, 'input, R, I>> + use<'t, 'input, R, I> {
        let tree = self.tree;
        let mut left = match tree.input.bytes() {
            _ if self.position + 1 < tree.entries.len() => self.span(),
            Some(bytes) => Span::new(0, bytes.len()),
            None => tree.dropped.iter().copied().fold(self.span(), Span::hull),
        };
        let mut child = tree.entries[self.position].first_child as usize;
        core::iter::from_fn(move || {
            let entry = tree.entries.get(child);
            let gap = Span::new(
                left.start,
                entry.map_or(left.end, |entry| entry.span.start.min(left.end)),
            );
            let element = match gap.is_empty() {
                true => tree.element(core::mem::replace(&mut child, entry?.next_sibling as usize)),
                false => tree.filler(gap),
            };
            left.start = left.start.max(element.span().end);
            Some(element)
        })
    }

    /// Itself and every element below it, in the order of the input, each with its depth below this.
    pub fn walk(
        self,
    ) -> impl Iterator<Item = (usize, Element<'t, 'input, R, I>)> + use<'t, 'input, R, I> {
        let mut open = alloc::vec![self.elements()];
        let below = core::iter::from_fn(move || {
            loop {
                let depth = open.len();
                let Some(element) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                if let Element::Node(node) = element {
                    open.push(node.elements());
                }
                return Some((depth, element));
            }
        });
        core::iter::once((0, Element::Node(self))).chain(below)
    }
}

impl<R, I: Input + ?Sized> Element<'_, '_, R, I> {
    /// Where it is in the input.
    #[must_use]
    pub fn span(self) -> Span {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(_, span)
            | Self::Missing(_, span)
            | Self::Skipped(span)
            | Self::Error(span) => span,
        }
    }
}
