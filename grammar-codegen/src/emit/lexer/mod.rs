//! A small lexer as code.
//!
//! The code never backs up. Where it would have to, it hands the token over to the table.

mod bytes;
mod moves;
mod peek;
mod states;
mod whole;

pub(crate) use moves::{Opening, Run};
pub(crate) use peek::{Peeking, finisher, lookahead, openings};
pub(crate) use whole::LexerCode;
