//! Parsers made by the macro, as a user would write them.

#![deny(warnings, missing_docs, clippy::pedantic)]

/// The same tests under each of some settings.
macro_rules! under {
    ($($name:ident [$($setting:tt)*])* => $tests:ident) => {$(
        mod $name {
            use super::*;
            $tests!($($setting)*);
        }
    )*};
}

mod algorithms;
mod cases;
mod choices;
mod conditional;
mod dismantling;
mod documents;
#[path = "../support/edits.rs"]
mod edits;
mod errors;
mod generalized;
mod hard_lexing;
mod helpers;
mod hygiene;
mod inlining;
mod lexing;
mod lines;
mod messages;
mod midway;
mod notation;
mod outside;
mod ownership;
mod parameters;
mod parts;
mod patterns;
mod precedence;
mod recovery;
mod rendering;
mod syntax_types;
mod textbook;
mod trees;
mod words;

/// What an error expects, with spaces between.
fn expected<T: std::fmt::Debug>(result: Result<T, grammar::ParseError>) -> String {
    let names: Vec<_> = result.unwrap_err().expected().iter().map(ToString::to_string).collect();
    names.join(" ")
}

/// Runs `test` on a thread with a 2 MiB stack.
fn on_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
