//! What comes out of a driver.

use crate::error::BoxedError;
use crate::token::Token;
use grammar_tables::ProductionId;

/// One step of a rightmost derivation in reverse. Every driver reports the same steps.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// The token is taken.
    Shift(Token),
    /// The last symbols are an instance of a production.
    Reduce {
        /// The production.
        production: ProductionId,
        /// Where the next token starts, and so where an empty rule lies.
        next: usize,
    },
}

/// Takes the steps of a parse.
pub trait Steps: FnMut(Step) -> Result<(), BoxedError> {}

impl<F: FnMut(Step) -> Result<(), BoxedError> + ?Sized> Steps for F {}

/// Why a driver stopped short, and the token that it had in hand.
pub struct Halt {
    pub(crate) token: Token,
    pub(crate) reason: Reason,
}

/// Why a driver stopped short.
pub enum Reason {
    /// The token cannot come here, or an earlier one could not.
    Syntax,
    /// The stack is full.
    TooDeep,
    /// The token's value could not be made.
    Shift(BoxedError),
    /// An action failed, after so many reductions that did not.
    Reduce(usize, BoxedError),
}
