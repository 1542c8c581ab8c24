//! The theory behind the `grammar` parser generator. No Rust syntax, no I/O.
//!
//! Depend on the `grammar` crate instead: this one is a part of it, and its items may change in
//! any release.
//!
//! # Glossary
//!
//! | Word | Meaning |
//! |---|---|
//! | terminal | A kind of token. Terminal 0 is the end of input. |
//! | rule | A nonterminal. |
//! | production | One alternative of a rule. Production 0 is the added start production. |
//! | item | A production with a dot in it. |
//! | kernel | The items of an LR state that closure did not add. |
//! | goto | A transition on a rule. A transition on a terminal is a shift. |
//! | settle | To choose between actions by precedence or by a stated preference. |
//! | conflict | A choice that nothing settles. |
//!
//! This crate runs unoptimised inside the compiler, so its hot loops index slices by hand where
//! an iterator chain would read better.

pub mod lexer;
pub mod ll;
pub mod lookahead;
pub mod lr;
mod model;
pub mod operator;
pub mod pack;
pub mod precedence;
pub mod sets;
pub mod support;
pub mod transform;

pub use model::{
    Associativity, Grammar, Inlining, Precedence, Preference, Production, ProductionId, Rule,
    RuleId, Symbol, Terminal, TerminalId, TerminalSet,
};
pub use support::LimitExceeded;
