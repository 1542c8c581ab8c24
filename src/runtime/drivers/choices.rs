//! Tables whose cells may look at more than one token.

use super::Progress;
use crate::runtime::table::{Matrix, Reader};
use alloc::vec;

/// A table in which 0 is an error, and the codes from `first_code` up say to peek: `first_code + n`
/// is decided by the token after, in row `first_row + n`. Such a row has no error in it.
#[derive(Clone, Copy)]
pub(in crate::runtime) struct Choices<'t> {
    pub(super) cells: Matrix<'t>,
    first_code: usize,
    first_row: usize,
}

impl<'t> Choices<'t> {
    pub(super) const fn read(reader: &mut Reader<'t>, first_code: usize, first_row: usize) -> Self {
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

    /// What `code` says to do, unless that depends on later tokens.
    pub fn decided(&self, code: usize) -> Result<usize, Progress> {
        match code {
            0 => Err(Progress::Stuck),
            _ if code >= self.first_code => Err(Progress::Peek(code)),
            _ => Ok(code),
        }
    }

    /// Each code that `code` can be decided as.
    pub fn leaves(&self, code: usize) -> impl Iterator<Item = usize> {
        let (mut codes, mut next) = (vec![code], 0);
        while let Some(&code) = codes.get(next) {
            next += 1;
            let Some(row) = code.checked_sub(self.first_code) else { continue };
            for code in (0..self.cells.columns()).map(|it| self.cells.get(self.first_row + row, it))
            {
                codes.extend((!codes.contains(&code)).then_some(code));
            }
        }
        codes.into_iter().filter(|&code| code < self.first_code)
    }
}
