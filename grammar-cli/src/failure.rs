//! Why a command did not succeed.

use grammar_codegen::Analysis;
use grammar_codegen::automata::Parser;

#[derive(Debug)]
pub enum Failure {
    /// The grammar or the input is at fault, and the diagnostics have been shown.
    Reported,
    /// The grammar or the input is at fault.
    Grammar(String),
    /// The call is at fault.
    Call(String),
    Output(std::io::Error),
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<grammar_core::LimitExceeded> for Failure {
    fn from(limit: grammar_core::LimitExceeded) -> Self {
        Self::Grammar(limit.to_string())
    }
}

/// The parser of an analysis that had no error.
pub fn parser_of(analysis: &Analysis) -> Result<&Parser> {
    analysis.parser.as_ref().ok_or_else(|| Failure::Grammar("the grammar has no sentence".into()))
}
