//! `#[prefer]`, guards and actions between symbols, and the algorithms that cannot have them.

use crate::Algorithm;
use crate::ast::{Alternative, File, TermKind};
use crate::diagnostic::{Diagnostic, Diagnostics};

pub(super) fn check(file: &File, diagnostics: &mut Diagnostics) {
    let algorithm = file.settings.algorithm();
    if let Algorithm::Lr(_) = algorithm {
        return;
    }
    let check_one = &mut |alternative: &Alternative| {
        let guard = alternative.guard.as_ref().map(|guard| guard.loc);
        for (name, loc) in [("`#[prefer]`", alternative.prefer), ("a guard", guard)] {
            let Some(loc) = loc else { continue };
            let error =
                Diagnostic::error(loc, format!("`algorithm {algorithm}` cannot have {name}"));
            let help = "it needs an LR algorithm with one token of lookahead, such as the default";
            diagnostics.push(error.help(help));
        }
        for element in alternative.elements.iter().filter(|_| algorithm == Algorithm::Glr) {
            if let TermKind::Action(_) = element.term.kind {
                let message = "`algorithm glr` cannot have an action between symbols";
                let error = Diagnostic::error(element.term.loc, message);
                diagnostics.push(error.help("it runs no action until it has read all the input"));
            }
        }
    };
    let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives.for_each(|alternative| alternative.walk_alternatives(check_one));
}
