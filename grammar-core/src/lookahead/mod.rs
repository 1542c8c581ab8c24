//! More than one token of lookahead.

mod decision;
mod strings;

pub use decision::Decision;
pub(crate) use decision::Peeks;
pub(crate) use strings::{FirstK, Lookahead, Strings};

use crate::LimitExceeded;

/// The longest lookahead strings that are built.
pub const MAX_K: usize = 6;

/// The error for a grammar that asks for more, and needs it.
pub(crate) const TOO_FAR: LimitExceeded = LimitExceeded {
    subject: "a choice in this grammar",
    limit: MAX_K,
    unit: "tokens of lookahead",
};
