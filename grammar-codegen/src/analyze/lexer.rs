//! Builds the lexer, and reports each bad pattern where it is written.

use crate::ast::{File, Pattern};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::spec::{LexemeInfo, Spec, TerminalKind};
use grammar_core::Grammar;
use grammar_core::lexer::{self, Dfa, Lexeme, Outcome, PatternError, Shadowed};

pub(super) fn build(
    file: &File,
    spec: &Spec,
    written: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<Dfa> {
    let used = written.used_terminals();
    let (mut infos, mut lexemes) = (Vec::new(), Vec::new());
    for info in &spec.lexemes {
        let pattern = match &info.pattern {
            Pattern::Literal(text) => {
                lexer::Pattern::literal(text, file.settings.ignore_case.is_some())
            }
            Pattern::Regex(source) => lexer::Pattern::regex(source),
        };
        // A literal that only an unused rule has must not become a keyword.
        let competes = info
            .terminal
            .is_none_or(|it| used.contains(it) || spec[it].kind == TerminalKind::Declared);
        match pattern {
            Ok(pattern) if competes => {
                let token = |terminal| Outcome::Token { terminal, variant: info.variant };
                lexemes
                    .push(Lexeme { pattern, outcome: info.terminal.map_or(Outcome::Skip, token) });
                infos.push(info);
            }
            Ok(_) => {}
            Err(error) => diagnostics.push(pattern_error(spec, info, &error)),
        }
    }
    match lexer::build(&lexemes) {
        Ok(built) => {
            built.shadowed.iter().for_each(|it| report_shadowed(spec, &infos, it, diagnostics));
            Some(built.dfa)
        }
        Err(limit) => {
            let culprit = costliest(&infos, &lexemes);
            let error =
                Diagnostic::error(culprit.map_or(file.header.loc, |it| it.loc), limit.to_string());
            diagnostics.push(error.help(
                "a counted repetition such as `{1000}` makes a state for each count, or many more",
            ));
            None
        }
    }
}

/// The regular expression most likely to blame for a lexer that is too large.
fn costliest<'a>(infos: &[&'a LexemeInfo], lexemes: &[Lexeme]) -> Option<&'a LexemeInfo> {
    let regexes =
        infos.iter().zip(lexemes).filter(|(it, _)| matches!(it.pattern, Pattern::Regex(_)));
    regexes.max_by_key(|(_, lexeme)| lexeme.pattern.positions()).map(|(&info, _)| info)
}

fn describe(spec: &Spec, info: &LexemeInfo) -> String {
    match info.terminal {
        Some(it) if spec[it].kind == TerminalKind::Declared => {
            format!("token `{}`", spec.grammar[it].name)
        }
        Some(_) => info.pattern.to_string(),
        None => "`skip`".into(),
    }
}

fn pattern_error(spec: &Spec, info: &LexemeInfo, error: &PatternError) -> Diagnostic {
    let diagnostic = Diagnostic::error(info.loc, error.to_string());
    match error {
        PatternError::MatchesEmpty => {
            let message = format!("{} matches the empty string", describe(spec, info));
            Diagnostic { message, ..diagnostic }
                .help("a pattern must take at least one character: use `+` in place of `*`")
        }
        PatternError::Lazy => diagnostic.help(
            r#"the longest match always wins, so say what may not be inside, as in `"[^"]*"`"#,
        ),
        PatternError::Assertion => diagnostic
            .help("a token starts where the last one ended, and the longest match ends it"),
        PatternError::Syntax { .. } | PatternError::MatchesNothing => diagnostic,
    }
}

fn report_shadowed(
    spec: &Spec,
    infos: &[&LexemeInfo],
    shadowed: &Shadowed,
    diagnostics: &mut Diagnostics,
) {
    let (loser, winner) = (infos[shadowed.lexeme], infos[shadowed.winner]);
    if (loser.terminal, loser.variant) == (winner.terminal, winner.variant) {
        let message = "this pattern is not needed: other patterns match all that it does";
        let allowed = loser.terminal.map(|it| spec[it].allowed.clone()).unwrap_or_default();
        return diagnostics
            .push_unless(&allowed, Diagnostic::warning(Lint::DeadCode, loser.loc, message));
    }
    let message = format!(
        "{} can never win: other patterns take every text that it matches",
        describe(spec, loser)
    );
    let error = Diagnostic::error(loser.loc, message)
        .label(
            winner.loc,
            format!("{} takes {:?}, for one", describe(spec, winner), shadowed.example),
        )
        .help(
            "on a tie a literal beats a regular expression, and then the earlier declaration wins",
        );
    diagnostics.push(error);
}
