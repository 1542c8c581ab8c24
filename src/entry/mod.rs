//! What the functions of an entry point call. It puts the layers below it together.

mod functions;
mod passes;
mod push;

pub use passes::{AnySource, Direct, Driven, Fused, Generalized, Nth, Pass, Reads, Recovering};
pub use push::Pushed;
