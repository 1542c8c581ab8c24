//! What a failed parse returns.

mod excerpt;

use crate::Span;
use crate::runtime::BoxedError;
use alloc::{boxed::Box, string::String, vec::Vec};
use core::{error::Error, fmt};
use excerpt::Position;

/// A kind of token, as an error names it: `"+"`, `NUM` or `end of input`.
///
/// It compares equal to the variant of the generated `Terminal` enum that it stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TokenKind {
    pub(crate) terminal: usize,
    pub(crate) name: &'static str,
}

impl TokenKind {
    /// The name. A literal keeps its quotes.
    #[must_use]
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// Whether it is the end of input.
    #[must_use]
    pub const fn is_end(self) -> bool {
        self.terminal == crate::runtime::END
    }
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl fmt::Debug for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

/// Why a parse failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token stands where the grammar does not allow it.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// The text matches no token.
    InvalidToken,
    /// An action failed, or a token's text could not be made into its value.
    Action,
    /// The input nests deeper than `max_depth`.
    TooDeep,
}

pub(crate) enum Cause {
    Unexpected(TokenKind),
    /// The start of the text, fit to print.
    Invalid(String),
    TokenValue(TokenKind, BoxedError),
    Action(BoxedError),
    TooDeep(usize),
}

/// The first error in an input. It borrows nothing.
///
/// It prints as `1:5: expected "(" or NUM, found "*"`.
pub struct ParseError(Box<Details>);

struct Details {
    cause: Cause,
    span: Span,
    position: Position,
    expected: Vec<TokenKind>,
    incomplete: bool,
}

impl ParseError {
    pub(crate) fn new(text: &str, span: Span, cause: Cause) -> Self {
        let position = Position::of(text, span.start);
        Self(Box::new(Details { cause, span, position, expected: Vec::new(), incomplete: false }))
    }

    pub(crate) fn expecting(mut self, mut expected: Vec<TokenKind>, incomplete: bool) -> Self {
        expected.sort_unstable_by_key(|kind| (kind.is_end(), kind.name));
        (self.0.expected, self.0.incomplete) = (expected, incomplete);
        self
    }

    /// Why the parse failed.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.0.cause {
            Cause::Unexpected(found) if found.is_end() => ErrorKind::UnexpectedEnd,
            Cause::Unexpected(_) => ErrorKind::UnexpectedToken,
            Cause::Invalid(_) => ErrorKind::InvalidToken,
            Cause::TokenValue(..) | Cause::Action(_) => ErrorKind::Action,
            Cause::TooDeep(_) => ErrorKind::TooDeep,
        }
    }

    /// The token at fault, or the whole alternative whose action failed.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line on which the span starts, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.position.line
    }

    /// The column at which the span starts, in characters, from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.position.column
    }

    /// Just the tokens that could have come next, sorted by name with the end of input last.
    /// It is empty for an action's error and for input that is too deep.
    #[must_use]
    pub fn expected(&self) -> &[TokenKind] {
        &self.0.expected
    }

    /// The token at fault, if the error is about one and it is a token of the grammar.
    #[must_use]
    pub fn found(&self) -> Option<TokenKind> {
        match self.0.cause {
            Cause::Unexpected(found) | Cause::TokenValue(found, _) => Some(found),
            _ => None,
        }
    }

    /// Whether more input could make it right, even if the input ends inside a token.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.incomplete
    }

    /// The error that an action returned. `downcast_ref` gives back its own type.
    #[must_use]
    pub fn action_error(&self) -> Option<&(dyn Error + Send + Sync + 'static)> {
        match &self.0.cause {
            Cause::TokenValue(_, error) | Cause::Action(error) => Some(&**error),
            _ => None,
        }
    }

    /// What went wrong, without the position.
    #[must_use]
    pub fn message(&self) -> impl fmt::Display {
        &*self.0
    }

    /// The message, and the line of `source` at fault with carets under the span.
    ///
    /// ```text
    /// error: expected "(" or NUM, found "*"
    ///  --> sum.txt:1:5
    ///   |
    /// 1 | 2 + * 3
    ///   |     ^
    /// ```
    #[must_use]
    pub fn render(&self, file_name: impl fmt::Display, source: &str) -> String {
        excerpt::render(&self.message(), &file_name, source, self.span())
    }
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.expected.len();
        for (at, kind) in self.expected.iter().enumerate() {
            let before = match at {
                0 => "expected ",
                _ if at + 1 == count => " or ",
                _ => ", ",
            };
            write!(f, "{before}{kind}")?;
        }
        let found = if count == 0 { "unexpected" } else { ", found" };
        match &self.cause {
            Cause::Unexpected(kind) => write!(f, "{found} {kind}"),
            Cause::Invalid(text) if self.incomplete => {
                write!(f, "{found} unfinished token `{text}`")
            }
            Cause::Invalid(text) => write!(f, "{found} invalid token `{text}`"),
            Cause::TokenValue(kind, error) => write!(f, "invalid {kind}: {error}"),
            Cause::Action(error) => write!(f, "{error}"),
            Cause::TooDeep(limit) => {
                write!(f, "the input is nested too deeply: the parser's depth limit is {limit}")
            }
        }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseError")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("message", &format_args!("{self}"))
            .finish()
    }
}

/// Errors are equal if they are of one kind, have one span, and print alike.
impl PartialEq for ParseError {
    fn eq(&self, other: &Self) -> bool {
        use alloc::string::ToString;
        (self.kind(), self.span(), self.to_string())
            == (other.kind(), other.span(), other.to_string())
    }
}

impl Eq for ParseError {}

impl Error for ParseError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.action_error()?)
    }
}

/// The start of `text`, with invisible characters escaped.
pub(crate) fn abbreviate(text: &str) -> String {
    const LONGEST: usize = 24;
    let mut shown = String::new();
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == LONGEST => return shown + "…",
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}
