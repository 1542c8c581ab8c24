//! Parsers that are code, and not a table with a driver.

pub(super) mod descent;
pub(super) mod direct;
