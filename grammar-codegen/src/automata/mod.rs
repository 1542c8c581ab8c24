//! Builds the lexer and the parser. It reports what keeps them from being built, but no conflict.

mod keywords;
mod lexer;
mod parser;
mod patterns;
mod refinement;
mod reshape;
mod rules;
mod split;

pub use keywords::{Hashed, Quick};
pub use lexer::Lexer;
pub use parser::{Parser, Tables};

use crate::Algorithm;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::spec::Spec;
use grammar_core::Grammar;
use grammar_core::lr::Stop;
use grammar_core::support::{Set, thousands};
use reshape::Attempt;

const MAX_PRODUCTIONS: usize = 50_000;
const MAX_TERMINALS: usize = 10_000;
const MAX_SYMBOLS: usize = 500_000;

/// A grammar in the shape that its parser was built for.
pub(crate) struct Shaped {
    pub spec: Spec,
    /// Its productions as written, less the useless ones.
    pub written: Grammar,
    /// It is missing only after an error, and may have conflicts.
    pub parser: Option<Parser>,
}

/// Lowers the same grammar again, with the lists of these names right-recursive.
pub(crate) type Relower<'a> = &'a dyn Fn(&Set<String>) -> Spec;

pub(crate) fn parser(spec: Spec, relower: Relower, diagnostics: &mut Diagnostics) -> Shaped {
    let written = rules::reduce(&spec, diagnostics);
    if written.entries().is_empty() || spec.is_damaged || !fits(&spec, diagnostics) {
        return Shaped { spec, written, parser: None };
    }
    let Attempt { spec, written, parser } = reshape::build(spec, written, relower);
    let settings = &spec.settings;
    match &parser {
        Ok(built @ Parser { stop: Stop::Limit(limit), .. })
            if !built.is_sound(settings.expected_conflicts()) =>
        {
            let help = "more inlining might have avoided some of the conflicts: \
                        move a part of the longest alternative in them to a rule of its own";
            diagnostics.push(Diagnostic::error(spec.header.loc, limit.to_string()).help(help));
        }
        Ok(_) => {}
        Err(limit) => {
            let loc = settings.algorithm.map_or(spec.header.loc, |setting| setting.loc);
            let error = Diagnostic::error(loc, limit.to_string());
            diagnostics.push(match settings.algorithm() {
                Algorithm::DEFAULT => error,
                _ => error.help("the default, `ielr`, takes every LR(1) grammar and stays small"),
            });
        }
    }
    Shaped { spec, written, parser: parser.ok() }
}

/// It is missing only after an error.
pub(crate) fn lexer(shaped: &Shaped, diagnostics: &mut Diagnostics) -> Option<Lexer> {
    let is_small = fits(&shaped.spec, &mut Diagnostics::default());
    is_small.then(|| lexer::build(&shaped.spec, &shaped.written, diagnostics))?
}

/// Adds to the parser's table what the lexer needs there.
pub(crate) fn refine(shaped: &mut Shaped, lexer: Option<&Lexer>, diagnostics: &mut Diagnostics) {
    if let Some((parser, lexer)) = shaped.parser.as_mut().zip(lexer) {
        parser.refinement = refinement::build(&shaped.spec, parser, lexer, diagnostics);
    }
}

/// Whether the grammar is within the limits on its size.
fn fits(spec: &Spec, diagnostics: &mut Diagnostics) -> bool {
    let grammar = &spec.grammar;
    let symbols = grammar.productions().into_iter().map(|id| grammar[id].symbols.len()).sum();
    let sizes = [
        ("productions", grammar.production_count() - 1, MAX_PRODUCTIONS),
        ("terminals", grammar.terminal_count() - 1, MAX_TERMINALS),
        ("symbols in its productions", symbols, MAX_SYMBOLS),
    ];
    let Some((unit, size, limit)) = sizes.into_iter().find(|(_, size, limit)| size > limit) else {
        return true;
    };
    let message = format!(
        "the grammar has {} {unit}, but the limit is {}",
        thousands(size),
        thousands(limit)
    );
    diagnostics.push(Diagnostic::error(spec.header.loc, message));
    false
}
