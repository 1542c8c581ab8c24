//! Why a command did not succeed.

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
