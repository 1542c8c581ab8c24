//! The theory behind the `grammar` parser generator. No Rust syntax, no I/O.
//!
//! To make a parser at compile time, depend on `grammar`. Depend on this crate to build a grammar
//! and its LR table at run time:
//!
//! ```
//! use grammar_core::{Associativity, Builder, Construction};
//!
//! let mut builder = Builder::new();
//! let (n, plus, e) = (builder.terminal("n"), builder.terminal("+"), builder.rule("e"));
//! let sum = builder.production(e, [e.into(), plus.into(), e.into()]);
//! let leaf = builder.production(e, [n.into()]);
//! assert_eq!(builder.build(e, Construction::Ielr)?.conflicts().count(), 1);
//!
//! builder.level(Associativity::Left, [plus]);
//! let table = builder.build(e, Construction::Ielr)?;
//! assert_eq!(table.conflicts().count(), 0);
//! assert_eq!(table.parse([n, plus, n, plus, n]), Ok(vec![leaf, leaf, sum, leaf, sum]));
//! assert_eq!(table.parse([n, n]), Err(1));
//! # Ok::<(), grammar_core::BuildError>(())
//! ```
//!
//! Only the items on this page are stable. The hidden ones serve the macro, and may change.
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

mod builder;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod ll;
#[doc(hidden)]
pub mod lookahead;
#[doc(hidden)]
pub mod lr;
mod model;
#[doc(hidden)]
pub mod operator;
#[doc(hidden)]
pub mod pack;
#[doc(hidden)]
pub mod precedence;
#[doc(hidden)]
pub mod sets;
#[doc(hidden)]
pub mod support;
#[doc(hidden)]
pub mod transform;

pub use builder::{BuildError, Builder, ParseTable};
pub use lr::{Action, Construction, StateId};
pub use model::{Associativity, ProductionId, RuleId, Symbol, TerminalId};
#[doc(hidden)]
pub use model::{
    Grammar, Inlining, Precedence, Preference, Production, Rule, Terminal, TerminalSet,
};
#[doc(hidden)]
pub use support::LimitExceeded;
