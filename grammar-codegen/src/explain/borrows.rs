//! Finds the guards, and the actions between symbols, that `#[inline]` would put off or leave with
//! no value to borrow.

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source_map::Loc;
use crate::spec::Spec;
use grammar_core::support::Set;
use grammar_core::transform::{Inlined, Part};

pub(super) fn report(spec: &Spec, inlined: &Inlined, diagnostics: &mut Diagnostics) {
    let mut faults = Set::<(Loc, &str)>::new();
    for id in inlined.grammar.productions() {
        let origin = inlined.origin(id);
        if origin.parts.iter().all(|part| *part == Part::Symbol) {
            continue;
        }
        let guards = origin.productions().into_iter().filter_map(|part| spec[part].guard.as_ref());
        faults.extend(guards.map(|guard| (guard.loc, "a guard")));
        for part in origin.productions() {
            let written = &spec.grammar[part].symbols;
            let Some(last) = written.iter().rposition(|&it| spec.borrows_of(it).is_some()) else {
                continue;
            };
            if !inlined.grammar[id].symbols.windows(last + 1).any(|kept| kept == &written[..=last])
            {
                let action = written[last].rule().map(|rule| spec[rule].loc);
                faults.extend(action.map(|loc| (loc, "an action between symbols")));
            }
        }
    }
    for (loc, what) in faults {
        let message = format!("{what} cannot stand where `#[inline]` holds actions back");
        let help = "remove `#[inline]` from its rule, or from the rules of the symbols before it";
        diagnostics.push(Diagnostic::error(loc, message).help(help));
    }
}
