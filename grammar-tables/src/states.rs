//! The stack of an LR parser.

use alloc::vec::Vec;

/// A stack this deep needs no allocation.
const INLINE_DEPTH: usize = 128;

/// A stack of states. The parser keeps the depth. Its first part takes no register to address.
pub struct States<T> {
    inline: [T; INLINE_DEPTH],
    spilled: Vec<T>,
}

impl<T: Copy + Default> States<T> {
    /// A stack with nothing on it.
    #[inline(always)]
    #[must_use]
    pub fn empty() -> Self {
        Self { inline: [T::default(); INLINE_DEPTH], spilled: Vec::new() }
    }

    /// The state that was last put at `depth`.
    #[inline(always)]
    pub fn get(&self, depth: usize) -> T {
        self.inline.get(depth).copied().unwrap_or_else(|| Self::get_deep(&self.spilled, depth))
    }

    /// Puts `state` at `depth`.
    #[inline(always)]
    pub fn set(&mut self, depth: usize, state: T) {
        match self.inline.get_mut(depth) {
            Some(slot) => *slot = state,
            None => Self::set_deep(&mut self.spilled, depth, state),
        }
    }

    #[cold]
    #[inline(never)]
    fn get_deep(spilled: &[T], depth: usize) -> T {
        // Code that is compiled from a table sets only the states that some goto looks for.
        spilled.get(depth).copied().unwrap_or_default()
    }

    #[cold]
    #[inline(never)]
    fn set_deep(spilled: &mut Vec<T>, depth: usize, state: T) {
        if depth >= spilled.len() {
            spilled.resize(depth + 1, T::default());
        }
        spilled[depth] = state;
    }
}
