//! Literals and regular expressions, checked.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::fmt;

/// A pattern that a DFA can match, and that matches some text but not the empty one.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) hir: Hir,
    pub(super) is_literal: bool,
}

/// Why a pattern cannot be a token's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PatternError {
    /// It is no regular expression.
    Syntax {
        /// What is wrong.
        message: String,
        /// The part of the pattern at fault.
        culprit: String,
    },
    /// It matches the empty text.
    MatchesEmpty,
    /// It matches no text.
    MatchesNothing,
    /// It has an anchor or a word boundary.
    Assertion,
    /// It has a lazy repetition.
    Lazy,
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax { message, culprit } if culprit.is_empty() => {
                write!(f, "invalid regular expression: {message}")
            }
            Self::Syntax { message, culprit } => {
                write!(f, "invalid regular expression at `{culprit}`: {message}")
            }
            Self::MatchesEmpty => f.write_str("this pattern matches the empty string"),
            Self::MatchesNothing => f.write_str("this pattern matches no text at all"),
            Self::Assertion => {
                f.write_str("a token's pattern cannot have an anchor or a word boundary")
            }
            Self::Lazy => f.write_str("a token's pattern cannot have a lazy repetition"),
        }
    }
}

impl std::error::Error for PatternError {}

impl Pattern {
    /// Matches `text`, in any letter case if `ignore_case` is set. Only a lexer of bytes can take a
    /// text that is not UTF-8.
    pub fn literal(text: &[u8], ignore_case: bool) -> Result<Self, PatternError> {
        let any_case = |letter| {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
            class.case_fold_simple();
            Hir::class(Class::Unicode(class))
        };
        let mut parts = Vec::new();
        for chunk in text.utf8_chunks().filter(|_| ignore_case) {
            parts.extend(chunk.valid().chars().map(any_case));
            parts.push(Hir::literal(chunk.invalid()));
        }
        Self::checked(if ignore_case { Hir::concat(parts) } else { Hir::literal(text) }, true)
    }

    /// Matches a regular expression in the syntax of the `regex` crate. For a lexer of bytes, that
    /// is of `regex::bytes`, and `is_unicode` says how its flag `u` starts out.
    pub fn regex(source: &str, is_binary: bool, is_unicode: bool) -> Result<Self, PatternError> {
        let mut parser =
            regex_syntax::ParserBuilder::new().utf8(!is_binary).unicode(is_unicode).build();
        let hir = parser.parse(source).map_err(|error| {
            let (message, span) = match &error {
                regex_syntax::Error::Parse(it) => (it.kind().to_string(), Some(it.span())),
                regex_syntax::Error::Translate(it) => (it.kind().to_string(), Some(it.span())),
                other => (other.to_string(), None),
            };
            let culprit = span.and_then(|span| source.get(span.start.offset..span.end.offset));
            PatternError::Syntax {
                message,
                culprit: format!("{:.60}", culprit.unwrap_or_default()),
            }
        })?;
        Self::checked(hir, false)
    }

    /// About how many characters the pattern has with its counted repetitions written out.
    pub fn positions(&self) -> usize {
        positions(&self.hir)
    }

    fn checked(hir: Hir, is_literal: bool) -> Result<Self, PatternError> {
        match check(&hir)? {
            Matches { empty: true, .. } => Err(PatternError::MatchesEmpty),
            Matches { anything: false, .. } => Err(PatternError::MatchesNothing),
            _ => Ok(Self { hir, is_literal }),
        }
    }
}

fn positions(hir: &Hir) -> usize {
    let inner = hir.kind().subs().iter().map(positions).fold(0, usize::saturating_add).max(1);
    match hir.kind() {
        HirKind::Repetition(it) => inner.saturating_mul(it.max.unwrap_or(it.min).max(1) as usize),
        _ => inner,
    }
}

struct Matches {
    empty: bool,
    anything: bool,
}

/// The parser of regular expressions limits their nesting, and so this recursion.
fn check(hir: &Hir) -> Result<Matches, PatternError> {
    let parts = |parts: &[Hir]| parts.iter().map(check).collect::<Result<Vec<_>, _>>();
    let (empty, anything) = match hir.kind() {
        HirKind::Look(_) => return Err(PatternError::Assertion),
        HirKind::Repetition(it) if !it.greedy && Some(it.min) != it.max => {
            return Err(PatternError::Lazy);
        }
        HirKind::Repetition(it) if it.min == 0 => check(&it.sub).map(|_| (true, true))?,
        HirKind::Repetition(it) => return check(&it.sub),
        HirKind::Capture(it) => return check(&it.sub),
        HirKind::Empty => (true, true),
        HirKind::Literal(_) => (false, true),
        HirKind::Class(class) => (false, !class.is_empty()),
        HirKind::Concat(all) => {
            let all = parts(all)?;
            (all.iter().all(|part| part.empty), all.iter().all(|part| part.anything))
        }
        HirKind::Alternation(any) => {
            let any = parts(any)?;
            (any.iter().any(|part| part.empty), any.iter().any(|part| part.anything))
        }
    };
    Ok(Matches { empty, anything })
}
