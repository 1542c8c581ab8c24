//! Bounds on work. They count steps, never seconds, so every build gives the same output.

use std::fmt;

/// A construction grew past its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitExceeded {
    /// What was being built, such as "the lexer".
    pub subject: &'static str,
    /// The bound.
    pub limit: usize,
    /// What the bound counts, such as "states".
    pub unit: &'static str,
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { subject, limit, unit } = self;
        write!(f, "{subject} needs more than the limit of {} {unit}", thousands(*limit))
    }
}

impl std::error::Error for LimitExceeded {}

/// Writes `number` with a comma between groups of three digits.
pub fn thousands(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", thousands(number / 1000), number % 1000),
    }
}

/// What a construction may still spend.
#[derive(Clone, Debug)]
pub struct Budget {
    left: usize,
    exceeded: LimitExceeded,
}

impl Budget {
    /// Allows `subject` to use `limit` of `unit`.
    pub const fn new(subject: &'static str, limit: usize, unit: &'static str) -> Self {
        Self { left: limit, exceeded: LimitExceeded { subject, limit, unit } }
    }

    /// Takes `amount` from the budget.
    pub fn spend(&mut self, amount: usize) -> Result<(), LimitExceeded> {
        if amount > self.left {
            self.left = 0;
            return Err(self.exceeded);
        }
        self.left -= amount;
        Ok(())
    }
}
