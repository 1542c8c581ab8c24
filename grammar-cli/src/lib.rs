//! What the `grammar` command does, apart from reading its arguments. It may change in any release.
//!
//! Each module uses only those above it:
//!
//! | Module | Job |
//! |---|---|
//! | `failure` | Why a command did not succeed |
//! | `listing` | A file's text, and diagnostics with excerpts of it |
//! | `read` | From a Rust file, a yacc file or a published text to a grammar |
//! | `interpreter` | Runs a grammar's tables with no compile |
//! | `classes`, `sentences` | Find a grammar's classes, and random sentences of it |
//! | `views` | Tables, traces, trees and the report |
//! | `convert` | From a grammar to another, or to Rust |

#![allow(missing_docs, reason = "only the command and the tests use it")]

pub mod classes;
pub mod convert;
pub mod failure;
pub mod interpreter;
pub mod listing;
pub mod read;
pub mod sentences;
pub mod views;
