//! Turns a grammar into another, or into Rust.

pub mod expand;
pub mod import;
pub mod printer;
mod rewrite;
pub mod transform;
