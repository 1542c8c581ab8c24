//! Data structures that know nothing of grammars.

mod bits;
pub mod graph;
mod id;
mod interner;
mod limit;
mod ordered;
mod sort;

pub use bits::{BitMatrix, BitSet};
pub use id::Id;
pub use interner::Interner;
pub use limit::{Budget, LimitExceeded, thousands};
pub use ordered::{Map, Set};
pub use sort::Sort;
