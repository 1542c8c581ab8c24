//! Pieces of Rust that several parts of the output are made of.

pub(super) mod flow;
mod keys;
pub(super) mod names;

pub(super) use keys::Keys;

use proc_macro2::Literal;

/// `number` with no suffix.
pub(super) fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}
