//! Says what is wrong with automata that could be built: conflicts, declarations that do no good,
//! and what is unlikely to mean what it says.

mod borrows;
mod conflicts;
mod declarations;
mod delays;
mod modes;
mod skips;

pub use conflicts::{Cause, Effort, violation_error};

use crate::Analysis;
use crate::ast::Edit;
use crate::automata::Shaped;
use crate::diagnostic::Diagnostics;

/// Builds the parser of the same grammar, with some edits.
pub(crate) type Rebuild<'a> = &'a dyn Fn(&[Edit], &mut Diagnostics) -> Shaped;

pub(crate) fn review(
    analysis: &Analysis,
    rebuild: Rebuild,
    effort: Effort,
    diagnostics: &mut Diagnostics,
) -> Vec<Cause> {
    let Analysis { spec, written, lexer, parser: Some(parser), .. } = analysis else {
        return Vec::new();
    };
    let causes = conflicts::report(analysis, parser, rebuild, effort, diagnostics);
    borrows::report(spec, &parser.inlined, diagnostics);
    declarations::report(spec, written, parser, diagnostics);
    delays::report(spec, &parser.inlined, diagnostics);
    if let Some(lexer) = lexer {
        modes::report(spec, written, lexer, diagnostics);
        skips::report(spec, written, lexer, diagnostics);
    }
    causes
}
