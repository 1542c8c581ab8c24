//! Puts nodes and lists in the arena.

use super::ast::Node;
use bumpalo::Bump;
use grammar::Span;

#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub arena: &'a Bump,
    /// Where in the file the input starts. It is not 0 for the code inside an f-string.
    pub offset: usize,
}

impl<'a> Builder<'a> {
    pub fn node<Kind>(self, span: Span, kind: Kind) -> &'a Node<Kind> {
        let span = Span::new(self.offset + span.start, self.offset + span.end);
        self.arena.alloc(Node { span, kind })
    }

    pub fn boxed<T>(self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    pub fn list<T: Copy>(self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }
}

pub fn pushed<T>(mut items: Vec<T>, last: T) -> Vec<T> {
    items.push(last);
    items
}
