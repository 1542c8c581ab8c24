//! Tables whose cells may look at more than one token.

use crate::runtime::explain::Fork;
use crate::runtime::table::{Matrix, Reader};
use alloc::collections::BTreeSet;

/// A table in which 0 is an error, and the codes from `first_code` up say to peek: `first_code + n`
/// is decided by the token after, in row `first_row + n`. Such a row has no error in it.
#[derive(Clone, Copy)]
pub(super) struct Choices<'t> {
    pub cells: Matrix<'t>,
    first_code: usize,
    first_row: usize,
}

impl<'t> Choices<'t> {
    pub const fn read(reader: &mut Reader<'t>, first_code: usize, first_row: usize) -> Self {
        Self { cells: reader.matrix(), first_code, first_row }
    }

    /// Looks at as many more tokens as `code` needs.
    #[inline(always)]
    pub fn decide(&self, mut code: usize, mut peek: impl FnMut(usize) -> usize) -> usize {
        let mut ahead = 0;
        while let Some(row) = code.checked_sub(self.first_code) {
            ahead += 1;
            code = self.cells.get(self.first_row + row, peek(ahead));
        }
        code
    }

    /// Calls `go` with a copy of `fork` for each code that a cell can be decided as.
    pub fn fork(&self, fork: Fork, row: usize, terminal: usize, mut go: impl FnMut(Fork, usize)) {
        match self.cells.get(row, terminal) {
            0 => {}
            code if code < self.first_code => go(fork, code),
            code => {
                let mut codes = BTreeSet::from([code]);
                while let Some(code) = codes.pop_last() {
                    match code.checked_sub(self.first_code) {
                        Some(row) => codes.extend(
                            (0..self.cells.columns())
                                .map(|it| self.cells.get(self.first_row + row, it)),
                        ),
                        None => go(fork.clone(), code),
                    }
                }
            }
        }
    }
}
