//! Stacks of lexer modes. A stack is a number, so that a cursor can be copied.

use alloc::vec::Vec;

/// Every stack so far. Stack `n + 1` is `layers[n]`.
#[derive(Default)]
pub(crate) struct Modes {
    layers: Vec<Layer>,
    /// The first stack that was made on `MAIN`, or 0.
    first_above: usize,
}

struct Layer {
    mode: usize,
    below: usize,
    first_above: usize,
    /// The next stack that has the same one below it, or 0.
    sibling: usize,
}

impl Modes {
    /// The stack with nothing pushed. Popping it changes nothing.
    pub const MAIN: usize = 0;

    pub fn top(&self, stack: usize) -> usize {
        stack.checked_sub(1).map_or(0, |layer| self.layers[layer].mode)
    }

    /// The stack after a token.
    #[inline]
    pub fn after(&mut self, mut stack: usize, pops: bool, pushes: Option<usize>) -> usize {
        if pops && stack != Self::MAIN {
            stack = self.layers[stack - 1].below;
        }
        pushes.map_or(stack, |mode| self.push(stack, mode))
    }

    fn push(&mut self, below: usize, mode: usize) -> usize {
        let mut known = *self.first_above(below);
        while known != 0 {
            if self.layers[known - 1].mode == mode {
                return known;
            }
            known = self.layers[known - 1].sibling;
        }
        let stack = self.layers.len() + 1;
        let sibling = core::mem::replace(self.first_above(below), stack);
        self.layers.push(Layer { mode, below, first_above: 0, sibling });
        stack
    }

    fn first_above(&mut self, stack: usize) -> &mut usize {
        stack
            .checked_sub(1)
            .map_or(&mut self.first_above, |layer| &mut self.layers[layer].first_above)
    }
}
