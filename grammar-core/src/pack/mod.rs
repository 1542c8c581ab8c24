//! Packs two-dimensional tables tightly. It knows nothing of grammars.

mod comb;
mod matrix;

pub use matrix::Matrix;

/// One entry of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    /// Where it is.
    pub column: u32,
    /// What it holds.
    pub value: u32,
}
