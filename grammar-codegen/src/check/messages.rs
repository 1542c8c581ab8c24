//! `#[name]`, `#[insert]` and `#[error]`, where they would do nothing or say two things.

use super::Scope;
use crate::Algorithm;
use crate::ast::{Alternative, File, Setting};
use crate::diagnostic::{Diagnostic, Diagnostics};

pub(super) fn check(file: &File, scope: &Scope, diagnostics: &mut Diagnostics) {
    for skip in file.tokens.iter().filter(|token| token.name.is_none()) {
        if let Some(insert) = &skip.attributes.insert {
            diagnostics.push(Diagnostic::error(insert.loc, "skipped text is never inserted"));
        }
        if let Some(label) = &skip.label {
            let message = "skipped text is never expected, so it takes no `#[name]`";
            diagnostics.push(Diagnostic::error(label.loc, message));
        }
    }
    for declarations in scope.tokens.values() {
        agree("name", &mut declarations.iter().flat_map(|token| &token.label), diagnostics);
    }
    for statements in scope.rules.values() {
        agree("name", &mut statements.iter().flat_map(|rule| &rule.label), diagnostics);
        agree("insert", &mut statements.iter().flat_map(|rule| &rule.insert), diagnostics);
    }
    if file.settings.algorithm() != Algorithm::Glr {
        return;
    }
    let refuse = &mut |alternative: &Alternative| {
        if let Some(mistake) = &alternative.mistake {
            let error = Diagnostic::error(mistake.loc, "`algorithm glr` cannot have `#[error]`");
            diagnostics.push(error.help("it has no `recover`: let the action fail instead"));
        }
    };
    let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives.for_each(|alternative| alternative.walk_alternatives(refuse));
}

/// Reports a second value for an attribute of one rule or token.
fn agree<T: ToString>(
    attribute: &str,
    values: &mut dyn Iterator<Item = &Setting<T>>,
    diagnostics: &mut Diagnostics,
) {
    let Some(first) = values.next() else { return };
    for other in values.filter(|other| other.value.to_string() != first.value.to_string()) {
        let message = format!("`#[{attribute}]` is given again with another value");
        diagnostics
            .push(Diagnostic::error(other.loc, message).label(first.loc, "it is first given here"));
    }
}
