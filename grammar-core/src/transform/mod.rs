//! Rewrites that keep a grammar's language, and the checks that go with them.

mod inline;
mod reduce;

pub use inline::{Inlined, Origin, Part, Site};
pub use reduce::{Useless, cycles, reduce};
