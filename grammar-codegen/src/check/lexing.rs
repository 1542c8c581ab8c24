//! Modes, the attributes of tokens, and the settings that do not go together.

use crate::Algorithm;
use crate::ast::{File, MAIN_MODE, ModeDecl, Name, TokenAttributes, TokenDecl};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, nearest};

pub(super) fn check(file: &File, diagnostics: &mut Diagnostics) {
    let settings = &file.settings;
    if let Some(outside) = &settings.token_type {
        let of_text = [
            settings.contextual.map(|setting| setting.loc),
            settings.ignore_case.map(|setting| setting.loc),
            settings.binary.map(|setting| setting.loc),
            file.fragments.first().map(|fragment| fragment.name.loc),
            file.reserved.first().map(|term| term.loc),
        ];
        let of_tokens = file.tokens.iter().flat_map(|token| {
            let TokenAttributes { scan, push, pop, .. } = &token.attributes;
            [scan.as_ref().map(|setting| setting.loc), push.as_ref().map(|name| name.loc), *pop]
        });
        for loc in of_text
            .into_iter()
            .chain(of_tokens)
            .flatten()
            .chain(file.modes.iter().map(|mode| mode.name.loc))
        {
            let error = Diagnostic::error(
                loc,
                "this is for the built-in lexer, but the grammar has an outside one",
            );
            diagnostics.push(error.label(outside.loc, "`type Token` says so here"));
        }
        return;
    }
    if let (Some(contextual), Algorithm::Glr) = (settings.contextual, settings.algorithm()) {
        let error =
            Diagnostic::error(contextual.loc, "`algorithm glr` cannot have a contextual lexer");
        diagnostics.push(
            error.help("its parses may each need another token: use modes, or another algorithm"),
        );
    }

    let modes = || file.modes.iter().map(|mode| mode.name.text.as_str()).chain([MAIN_MODE]);
    let pushed = || file.tokens.iter().filter_map(|token| token.attributes.push.as_ref());
    let used = || pushed().chain(file.modes.iter().filter_map(|mode| mode.parent.as_ref()));
    for Name { text, loc } in
        used().filter(|name| !file.damaged && modes().all(|mode| mode != name.text))
    {
        let error = Diagnostic::error(*loc, format!("no mode is named `{text}`"));
        diagnostics.push(error.help(match nearest(text, modes()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("declare it: `mode {text} {{ token ...; }}`"),
        }));
    }
    let declared = file.modes.iter().map(|mode| &mode.name);
    for Name { text, loc } in declared.filter(|mode| used().all(|name| name.text != mode.text)) {
        let warning =
            Diagnostic::warning(Lint::DeadCode, *loc, format!("mode `{text}` is never entered"));
        diagnostics.push(warning.help(format!("put `#[push({text})]` on the token that opens it")));
    }
    if let Some(ModeDecl { name, .. }) = file.modes.iter().find(|mode| inherits_itself(file, mode))
    {
        diagnostics
            .push(Diagnostic::error(name.loc, format!("mode `{}` inherits itself", name.text)));
    }
}

fn inherits_itself(file: &File, mode: &ModeDecl) -> bool {
    file.ancestors(mode).any(|ancestor| ancestor.text == mode.name.text)
}

/// Whether `again` declares the token of `earlier` for a mode that does not have it yet.
pub(super) fn is_for_another_mode(
    earlier: &[&TokenDecl],
    again: &TokenDecl,
    diagnostics: &mut Diagnostics,
) -> bool {
    let mode = |token: &TokenDecl| token.mode.as_ref().map(|name| name.text.clone());
    let ty =
        |token: &TokenDecl| token.ty.as_ref().map(|tokens| tokens.to_string().replace(' ', ""));
    let is_new = earlier.iter().all(|token| mode(token) != mode(again));
    if let (true, Some(first), Some(name)) =
        (is_new && ty(earlier[0]) != ty(again), &earlier[0].name, &again.name)
    {
        let error = Diagnostic::error(
            name.loc,
            format!("`{}` is declared again with another type", name.text),
        );
        diagnostics.push(error.label(first.loc, format!("`{}` is first declared here", name.text)));
    }
    is_new
}
