//! Builds the automata, and words what is wrong with them.

mod conflicts;
mod declarations;
mod lexer;
mod parser;
mod rules;

pub use parser::{Parser, Tables};

use crate::ast::File;
use crate::check::check;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lower::{Lowered, lower};
use crate::spec::{RuleKind, Spec};
use grammar_core::Grammar;
use grammar_core::lexer::Dfa;
use std::collections::BTreeSet;

/// The default for `max_depth`.
const MAX_DEPTH: usize = 1_000_000;

/// All that is known of a grammar. An automaton is missing only after an error.
pub struct Analysis {
    /// The lowered grammar.
    pub spec: Spec,
    /// Its productions as written, less the useless ones.
    pub written: Grammar,
    /// The lexer.
    pub lexer: Option<Dfa>,
    /// The parser, which may have conflicts.
    pub parser: Option<Parser>,
    /// How many symbols the parser's stack may hold.
    pub max_depth: usize,
}

/// Checks a grammar, and builds its automata.
pub fn analyze(file: &File, diagnostics: &mut Diagnostics) -> Analysis {
    let scope = check(file, diagnostics);
    let Lowered { mut spec, errors } = lower(file, &scope, &BTreeSet::new());
    errors.into_iter().for_each(|error| diagnostics.push(error));
    let mut written = rules::reduce(file, &spec, diagnostics);
    let is_whole = !diagnostics.has_errors();

    let build = |written: &Grammar| parser::build(written, file.settings.algorithm());
    let mut parser = (!written.entries().is_empty() && !file.damaged).then(|| build(&written));
    if let Some(Ok(first)) = &parser
        && !conflicts::are_expected(file, first)
        && let flipped = lists_in_conflict(&spec, first)
        && !flipped.is_empty()
    {
        let other = lower(file, &scope, &flipped).spec;
        let other_written = rules::reduce(file, &other, &mut Diagnostics::default());
        if let Some(built) =
            build(&other_written).ok().filter(|it| conflicts::are_expected(file, it))
        {
            (spec, written, parser) = (other, other_written, Some(Ok(built)));
        }
    }
    let parser = parser.transpose().unwrap_or_else(|limit| {
        let loc = file.settings.algorithm.map_or(file.header.loc, |setting| setting.loc);
        diagnostics.push(Diagnostic::error(loc, limit.to_string()));
        None
    });

    let lexer = lexer::build(file, &spec, &written, diagnostics);
    if let Some(parser) = &parser {
        conflicts::report(file, &spec, &written, parser, is_whole, diagnostics);
        declarations::report(&spec, &written, parser, diagnostics);
    }
    let max_depth = file.settings.max_depth.map_or(MAX_DEPTH, |setting| setting.value);
    Analysis { spec, written, lexer, parser, max_depth }
}

/// The lists that are reduced in a conflict. A left-recursive list is reduced after each item,
/// and a right-recursive one only at its end, so turning one round can avoid the conflict.
fn lists_in_conflict(spec: &Spec, parser: &Parser) -> BTreeSet<String> {
    let Tables::Lr(table) = &parser.tables;
    let grammar = &parser.inlined.grammar;
    let reduced = table.conflicts.iter().flat_map(|conflict| &conflict.choice.reductions);
    let lists = reduced.map(|&it| grammar[it].rule).filter(|&it| spec[it].kind == RuleKind::List);
    lists.map(|list| grammar[list].name.clone()).collect()
}
