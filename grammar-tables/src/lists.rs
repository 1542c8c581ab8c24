//! Lists of numbers.

use crate::Array;
use alloc::vec::Vec;

layout! {
    /// A list of numbers for each index. If all are empty, it takes no room.
    struct Lists, ListParts {
        /// Where each list starts, and then where the last ends.
        starts: Array,
        /// All lists, one after another.
        items: Array,
    }
}

impl Lists<'_> {
    /// The list at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        (self.starts.get(index)..self.starts.get(index + 1)).map(|at| self.items.get(at))
    }

    /// Whether every list is empty.
    #[inline(always)]
    pub fn is_blank(&self) -> bool {
        self.items.count() == 0
    }
}

impl ListParts {
    /// The parts for `lists`.
    pub fn of(lists: &[Vec<u32>]) -> Self {
        let mut parts = Self { starts: Vec::from([0]), items: Vec::new() };
        for list in lists {
            parts.items.extend(list);
            parts.starts.push(parts.items.len() as u32);
        }
        parts
    }
}
