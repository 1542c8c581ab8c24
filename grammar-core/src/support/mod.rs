//! Data structures that know nothing of grammars.

mod bits;
pub mod graph;
mod id;
mod interner;
mod limit;

pub use bits::{BitMatrix, BitSet};
pub use id::Id;
pub use interner::Interner;
pub use limit::{Budget, LimitExceeded, thousands};
