//! Turns tokens into the steps of a parse.
//!
//! A driver reads [`Tokens`](crate::lex::Tokens) and reports each [`Step`] to a closure, which keeps
//! the values. It knows nothing of values, spans or messages. All that needs to know exactly what
//! may come next asks a `Prefix`, which walks any driver's table: errors, recovery and the
//! push parser. A contextual lexer does too, unless `settle` can ask the LR parser's own stack.

mod direct;
mod drivers;
pub(crate) mod explain;
pub(crate) mod fork;
mod glr;
pub(crate) mod patched;
pub(crate) mod prefix;
mod settle;
mod spans;
mod step;

pub use direct::halted;
pub use drivers::{
    AnyDriver, Descent, Drive, Ll, Lr, Operator, Procedures, Skipping, Stopped, TopDown,
};
pub(crate) use drivers::{Log, Mark, Progress, one_move};
pub use glr::Parses;
pub(crate) use settle::Guessed;
pub use settle::settled;
pub use spans::in_part;
pub(crate) use spans::{Spans, part_of};
pub use step::{Halt, Reason, Step, Steps};
