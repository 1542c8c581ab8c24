//! What generated code keeps values in, and names that a user's own items cannot shadow.

use super::BoxedError;
use core::{fmt::Display, mem::ManuallyDrop};

pub use alloc::{boxed::Box, vec::Vec};
pub use core::iter::IntoIterator;
pub use core::marker::PhantomData;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{isize, str, u8, u16, usize};
pub use core::result::Result::{self, Err, Ok};
pub use core::str::FromStr;

/// The values of one type that the parser's stack stands for.
pub struct Stack<T>(Vec<T>);

impl<T> Stack<T> {
    /// An empty stack.
    #[inline(always)]
    #[must_use]
    pub const fn empty() -> Self {
        Self(Vec::new())
    }

    /// Adds a value.
    #[inline]
    pub fn push(&mut self, value: T) {
        append(&mut self.0, value);
    }

    /// Takes the newest value.
    #[inline]
    pub fn pop(&mut self) -> T {
        let Some(value) = self.0.pop() else { out_of_step() };
        value
    }

    /// The newest value.
    #[inline]
    pub fn top(&mut self) -> &mut T {
        let Some(value) = self.0.last_mut() else { out_of_step() };
        value
    }
}

/// Stands where generated code cannot get to.
#[cold]
pub fn out_of_step() -> ! {
    unreachable!("each reduction finds the values that earlier steps left for it")
}

/// The text of a token that recovery may have made up, which is then `literal`.
#[inline(always)]
pub fn text_or<'t, T: AsRef<[u8]> + ?Sized>(text: &'t T, literal: &'t T) -> &'t T {
    if text.as_ref().is_empty() { literal } else { text }
}

/// The text of a token of bytes.
#[inline]
pub fn decoded(bytes: &[u8]) -> Result<&str, BoxedError> {
    Ok(str::from_utf8(bytes)?)
}

/// Ties `value` to the type that `witness` stands for, which only rustc can work out.
#[inline(always)]
pub fn typed<T>(_witness: PhantomData<T>, value: T) -> T {
    value
}

/// Never called. In one branch of an `if`, it ties the other to the type that `witness` stands for.
#[must_use]
pub fn absent<T>(_witness: PhantomData<T>) -> T {
    out_of_step()
}

/// An empty stack of the type that `witness` stands for.
#[inline(always)]
#[must_use]
pub fn stack_of<T>(_witness: PhantomData<T>) -> Stack<T> {
    Stack::empty()
}

/// Takes a parameter that was passed by value out of its slot, for the time of one action.
#[inline(always)]
pub fn borrow<T>(slot: &mut Option<T>) -> T {
    let Some(value) = slot.take() else { out_of_step() };
    value
}

/// Runs `action`, so that `?` and `return` in it stop there.
#[inline(always)]
pub fn run<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// `Vec::push`, but no path that unwinds has to drop `item`. So it can go from registers straight
/// into the list, and not by way of the call stack, where reading it back stalls the processor.
#[inline]
pub fn append<T>(list: &mut Vec<T>, item: T) {
    let item = ManuallyDrop::new(item);
    while list.len() == list.capacity() {
        grow(list);
    }
    list.push(ManuallyDrop::into_inner(item));
}

#[inline(never)]
fn grow<T>(list: &mut Vec<T>) {
    match list.capacity() {
        0 => *list = Vec::with_capacity(4),
        _ => list.reserve(1),
    }
}

/// `list` with `item` at its end.
#[inline(always)]
pub fn appended<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    append(&mut list, item);
    list
}

/// `list`, back to front.
#[inline]
#[must_use]
pub fn reversed<T>(mut list: Vec<T>) -> Vec<T> {
    list.reverse();
    list
}

/// Boxes the error type that a grammar declares.
#[inline]
pub fn boxed<T, E: Into<BoxedError>>(result: Result<T, E>) -> Result<T, BoxedError> {
    result.map_err(E::into)
}

/// An error of `FromStr`, which need not be an `Error`. Method lookup picks the first of the three
/// `describe`s that applies.
pub struct Unparsable<E>(pub E);

impl<E: Into<BoxedError>> Unparsable<E> {
    /// Keeps the error itself.
    #[cold]
    pub fn describe(self) -> BoxedError {
        self.0.into()
    }
}

/// For an error that can only be printed.
pub trait DescribeByText {
    /// Keeps the error's text.
    fn describe(&self) -> BoxedError;
}

impl<E: Display> DescribeByText for Unparsable<E> {
    fn describe(&self) -> BoxedError {
        alloc::format!("{}", self.0).into()
    }
}

/// For an error that says nothing, such as `()`.
pub trait DescribeAtAll {
    /// Makes up a message.
    fn describe(&mut self) -> BoxedError {
        "its text has no value of the token's type".into()
    }
}

impl<E> DescribeAtAll for Unparsable<E> {}
