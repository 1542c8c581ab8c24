//! Rewrites that keep a grammar's language, and the checks that go with them.

mod draft;
mod inline;
mod left_factor;
mod left_recursion;
mod reduce;

pub use draft::{Body, Draft, Mark};
pub use inline::{Inlined, Origin, Part, Site};
pub use left_recursion::left_recursive_cycles;
pub use reduce::{Useless, cycles, reduce};
