//! The two kinds of text.

use crate::Span;

/// Calls the `#[scan]` function of this number with a match and all that comes after it.
pub type Hooks<T> = fn(usize, &T, &T) -> Option<usize>;

/// An input, and the `#[scan]` functions for it.
#[derive(Clone, Copy)]
pub enum Text<'a> {
    /// UTF-8.
    Str(&'a str, Hooks<str>),
    /// Any bytes.
    Bytes(&'a [u8], Hooks<[u8]>),
}

impl<'a> Text<'a> {
    /// The input as bytes.
    #[inline(always)]
    #[must_use]
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Self::Str(text, _) => text.as_bytes(),
            Self::Bytes(bytes, _) => bytes,
        }
    }

    /// Where `hook` says that a match ends. An end outside the text or inside a character fails it.
    pub(crate) fn extend(self, hook: usize, matched: Span) -> Option<usize> {
        let Span { end, .. } = matched;
        match self {
            Self::Str(text, hooks) => {
                let end = end.checked_add(hooks(hook, &text[matched], &text[end..])?)?;
                text.is_char_boundary(end).then_some(end)
            }
            Self::Bytes(bytes, hooks) => {
                let end = end.checked_add(hooks(hook, &bytes[matched], &bytes[end..])?)?;
                (end <= bytes.len()).then_some(end)
            }
        }
    }
}
