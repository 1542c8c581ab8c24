//! Turns an input into tokens.
//!
//! A [`Source`] can be read again from any place. It is a text with its [`Lexer`], or the tokens of
//! an [`Outside`] lexer. Text is cut by longest match, in linear time. A small lexer is compiled to
//! code, which takes every token that it can decide without backing up. The table takes the rest,
//! and all the tokens of a large lexer.

mod attempt;
mod contextual;
mod keywords;
mod lexer;
mod memo;
mod modes;
mod outside;
mod scanner;
mod source;
mod text;
mod vector;

pub use keywords::Keywords;
pub use lexer::Lexer;
pub use outside::{Feed, Outside, TokenItem};
pub use scanner::{ByTable, Scan, Scanned, Scanner, rarely_scanned, scanned};
pub use source::{Allows, Cursor, Source, Tokens};
pub use text::Text;
pub use vector::{ByteSet, skip_spaces, skip_while};
