//! Builds the lexer, and reports each bad pattern where it is written.

use super::keywords::{self, Hashed};
use crate::ast::Pattern;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::spec::{InputKind, LexemeInfo, Spec, TerminalKind};
use grammar_core::Grammar;
use grammar_core::lexer::{self, Dfa, Lexeme, Options, PatternError, Shadowed};

/// A grammar's lexer.
#[derive(Default)]
pub struct Lexer {
    /// The automaton of each mode, `main` first. There is none for an outside lexer.
    pub modes: Vec<Dfa>,
    /// A faster form of `main`, if it has many keywords.
    pub hashed: Option<Hashed>,
}

impl Lexer {
    /// The form of `main` that has the fewest states.
    pub fn quickest(&self) -> &Dfa {
        self.hashed.as_ref().map_or(&self.modes[0], |hashed| &hashed.dfa)
    }
}

pub(super) fn build(
    spec: &Spec,
    written: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<Lexer> {
    let mut lexer = Lexer::default();
    if let InputKind::Tokens(_) = spec.input {
        return Some(lexer);
    }
    let used = written.used_terminals();
    let settings = &spec.settings;
    let options =
        Options { is_binary: settings.is_binary(), is_contextual: settings.contextual.is_some() };
    let mut by_mode = vec![(Vec::new(), Vec::new()); spec.modes.len()];
    for info in &spec.lexemes {
        // A literal that only an unused rule has must not become a keyword.
        let competes = info.outcome.terminal.is_none_or(|terminal| {
            used.contains(terminal) || spec[terminal].kind == TerminalKind::Declared
        });
        match lexeme(spec, info) {
            Ok(lexeme) if competes => {
                by_mode[info.mode].0.push(info);
                by_mode[info.mode].1.push(lexeme);
            }
            Ok(_) => {}
            Err(error) => diagnostics.push(*error),
        }
    }
    for (infos, lexemes) in &by_mode {
        match lexer::build(lexemes, options) {
            Ok(built) => {
                built
                    .shadowed
                    .iter()
                    .for_each(|shadowed| report_shadowed(spec, infos, shadowed, diagnostics));
                lexer.modes.push(built.dfa);
            }
            Err(limit) => {
                let loc = costliest(infos, lexemes).map_or(spec.header.loc, |lexeme| lexeme.loc);
                let help = "a counted repetition such as `{1000}` makes a state for each count, or many more";
                diagnostics.push(Diagnostic::error(loc, limit.to_string()).help(help));
                return None;
            }
        }
    }
    lexer.hashed =
        keywords::take_out(&by_mode[0].0, &by_mode[0].1, options, settings.ignore_case.is_some());
    Some(lexer)
}

pub(crate) fn lexeme(spec: &Spec, info: &LexemeInfo) -> Result<Lexeme, Box<Diagnostic>> {
    let is_binary = spec.settings.is_binary();
    let ignore_case = spec.settings.ignore_case.is_some();
    let pattern = match &info.pattern {
        Pattern::Bytes(_) | Pattern::ByteRegex(_) if !is_binary => {
            let error =
                Diagnostic::error(info.loc, "this is a pattern of bytes, but the input is text");
            return Err(error.help("to parse bytes, add `type Input = [u8];`").into());
        }
        Pattern::Literal(text) => lexer::Pattern::literal(text.as_bytes(), ignore_case),
        Pattern::Bytes(bytes) => lexer::Pattern::literal(bytes, ignore_case),
        Pattern::Regex(source) => lexer::Pattern::regex(source, is_binary, true),
        Pattern::ByteRegex(source) => lexer::Pattern::regex(source, is_binary, false),
    };
    let pattern = pattern.map_err(|error| pattern_error(spec, info, &error))?;
    Ok(Lexeme { pattern, outcome: info.outcome })
}

/// The regular expression most likely to blame for a lexer that is too large.
fn costliest<'a>(infos: &[&'a LexemeInfo], lexemes: &[Lexeme]) -> Option<&'a LexemeInfo> {
    let regexes =
        infos.iter().zip(lexemes).filter(|(lexeme, _)| lexeme.pattern.literal().is_none());
    regexes.max_by_key(|(_, lexeme)| lexeme.pattern.positions()).map(|(&info, _)| info)
}

fn describe(spec: &Spec, info: &LexemeInfo) -> String {
    match info.outcome.terminal {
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
    let loser = infos[shadowed.lexeme];
    let winner = infos[shadowed.winner];
    if loser.outcome == winner.outcome {
        let message = "this pattern is not needed: other patterns match all that it does";
        let allowed = loser
            .outcome
            .terminal
            .map(|terminal| spec[terminal].allowed.clone())
            .unwrap_or_default();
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
