//! A `ParseError` as a diagnostic of the `miette` crate.

use super::terminal::Harmless;
use super::{ErrorKind, ParseError};
use alloc::{boxed::Box, string::ToString};
use core::fmt::Display;
use miette::{Diagnostic, LabeledSpan};

/// The span is a label, and a repair is the help. Give the report its text by `with_source_code`.
impl Diagnostic for ParseError {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::InvalidToken => "not a token",
            _ => "here",
        };
        let label = LabeledSpan::new_primary_with_span(Some(label.to_string()), self.0.shown);
        Some(Box::new(core::iter::once(label)))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        (!self.0.advice.is_empty()).then(|| Box::new(Harmless(&self.0.advice)) as Box<dyn Display>)
    }
}

impl From<crate::Span> for miette::SourceSpan {
    fn from(span: crate::Span) -> Self {
        span.range().into()
    }
}
