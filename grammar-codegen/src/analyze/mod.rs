//! Builds the automata, and words what is wrong with them.

mod conflicts;
mod declarations;
mod delays;
mod keywords;
mod lexer;
mod modes;
mod parser;
mod reshape;
mod rules;
mod skips;

pub use conflicts::{Cause, Effort, describe_counts, violation_error};
pub use keywords::Hashed;
pub use lexer::Lexer;
pub use parser::{Parser, Tables};

use crate::Algorithm;
use crate::ast::{Backend, File};
use crate::check::check;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lower::{Lowered, lower};
use crate::spec::Spec;
use grammar_core::Grammar;
use grammar_core::lr::Stop;
use grammar_core::support::{Map, Set, thousands};

/// The default for `max_depth`.
const MAX_DEPTH: usize = 1_000_000;

const MAX_PRODUCTIONS: usize = 50_000;
const MAX_TERMINALS: usize = 10_000;
const MAX_SYMBOLS: usize = 500_000;

/// With no `backend` line, a parser of up to this many states is compiled to code.
const DIRECT_BY_DEFAULT: usize = 300;
/// rustc's time for such code grows faster than the states do, so past this many it is refused.
const MAX_DIRECT: usize = 1_000;

/// All that is known of a grammar. An automaton is missing only after an error.
pub struct Analysis {
    /// The lowered grammar.
    pub spec: Spec,
    /// Its productions as written, less the useless ones.
    pub written: Grammar,
    /// The lexer.
    pub lexer: Option<Lexer>,
    /// The algorithm of the parser.
    pub algorithm: Algorithm,
    /// The parser, which may have conflicts.
    pub parser: Option<Parser>,
    /// The conflicts, by cause.
    pub causes: Vec<Cause>,
    /// How many entries the parser's stack may hold.
    pub max_depth: usize,
    /// How `parse` runs.
    pub backend: Backend,
}

/// Checks the names and declarations of a grammar, and lowers it. It builds no automaton.
pub fn prepare(file: &File, diagnostics: &mut Diagnostics) -> Spec {
    lower_with(file, &Set::new(), diagnostics)
}

fn lower_with(file: &File, flipped: &Set<String>, diagnostics: &mut Diagnostics) -> Spec {
    let Lowered { spec, errors } = lower(file, &check(file, diagnostics), flipped);
    errors.into_iter().for_each(|error| diagnostics.push(error));
    spec
}

/// Checks a grammar, and builds its automata, but says nothing of conflicts.
pub fn build(file: &File, diagnostics: &mut Diagnostics) -> Analysis {
    let analysis = build_parser(file, diagnostics);
    let is_small = fits(file, &analysis.spec, &mut Diagnostics::default());
    let lexer = is_small
        .then(|| lexer::build(file, &analysis.spec, &analysis.written, diagnostics))
        .flatten();
    Analysis { lexer, ..analysis }
}

fn build_parser(file: &File, diagnostics: &mut Diagnostics) -> Analysis {
    let mut spec = prepare(file, diagnostics);
    let mut written = rules::reduce(file, &spec, diagnostics);
    let (algorithm, expect) = (file.settings.algorithm(), file.settings.expect.map(|it| it.value));

    let can_build =
        !written.entries().is_empty() && !file.damaged && fits(file, &spec, diagnostics);
    let mut parser = None;
    if can_build {
        let shaped = reshape::build(file, spec, written);
        (spec, written, parser) = (shaped.spec, shaped.written, Some(shaped.parser));
    }
    if let Some(Ok(built @ Parser { stop: Stop::Limit(limit), .. })) = &parser
        && !built.is_sound(expect)
    {
        let help = "more inlining might have avoided some of the conflicts: \
                    move a part of the longest alternative in them to a rule of its own";
        diagnostics.push(Diagnostic::error(file.header.loc, limit.to_string()).help(help));
    }
    let parser = parser.transpose().unwrap_or_else(|limit| {
        let loc = file.settings.algorithm.map_or(file.header.loc, |setting| setting.loc);
        let error = Diagnostic::error(loc, limit.to_string());
        diagnostics.push(match algorithm {
            Algorithm::DEFAULT => error,
            _ => error.help("the default, `ielr`, takes every LR(1) grammar and stays small"),
        });
        None
    });

    let max_depth = match (file.settings.max_depth, parser.as_ref().map(|it| &it.tables)) {
        (Some(setting), _) => setting.value,
        (None, Some(Tables::Ll(table))) if algorithm == Algorithm::Descent => descent_depth(table),
        _ => MAX_DEPTH,
    };
    let backend = parser.as_ref().map_or(Backend::Table, |it| backend(file, it, diagnostics));
    Analysis {
        spec,
        written,
        lexer: None,
        algorithm,
        parser,
        causes: Vec::new(),
        max_depth,
        backend,
    }
}

/// Whether the grammar is within the limits on its size.
fn fits(file: &File, spec: &Spec, diagnostics: &mut Diagnostics) -> bool {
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
    diagnostics.push(Diagnostic::error(file.header.loc, message));
    false
}

fn backend(file: &File, parser: &Parser, diagnostics: &mut Diagnostics) -> Backend {
    let (settings, states) = (&file.settings, parser.lr.automaton.state_count());
    let is_plain_lr = matches!(parser.tables, Tables::Lr) && parser.lr.deeper.is_empty();
    match settings.backend {
        _ if !is_plain_lr || settings.token_type.is_some() || settings.contextual.is_some() => {
            Backend::Table
        }
        Some(setting) if setting.value == Backend::Direct && states > MAX_DIRECT => {
            let (states, limit) = (thousands(states), thousands(MAX_DIRECT));
            let message = format!(
                "the parser has {states} states, but the limit for `backend direct` is {limit}"
            );
            diagnostics.push(
                Diagnostic::error(setting.loc, message)
                    .help("remove this line, and tables are used"),
            );
            Backend::Table
        }
        Some(setting) => setting.value,
        None if states <= DIRECT_BY_DEFAULT => Backend::Direct,
        None => Backend::Table,
    }
}

/// Builds a grammar's automata, and explains their conflicts.
pub fn analyze(file: &File, effort: Effort, diagnostics: &mut Diagnostics) -> Analysis {
    review(file, build(file, diagnostics), effort, diagnostics)
}

/// Explains the conflicts of automata that are built, and the declarations that do no good.
pub fn review(
    file: &File,
    mut analysis: Analysis,
    effort: Effort,
    diagnostics: &mut Diagnostics,
) -> Analysis {
    if let Some(parser) = &analysis.parser {
        let causes = conflicts::report(file, &analysis, parser, effort, diagnostics);
        declarations::report(&analysis.spec, &analysis.written, parser, diagnostics);
        delays::report(file, &analysis.spec, &parser.inlined, diagnostics);
        if let Some(lexer) = &analysis.lexer {
            modes::report(file, &analysis.spec, &analysis.written, lexer, diagnostics);
            skips::report(file, &analysis.spec, &analysis.written, lexer, diagnostics);
        }
        analysis.causes = causes;
    }
    analysis
}

/// How many procedures fit in half of a 2 MiB stack. Unoptimised, a frame has room for each step
/// of its rule, so the largest rule decides.
fn descent_depth(table: &grammar_core::ll::Table) -> usize {
    let mut steps = Map::<_, usize>::new();
    for rule in table.draft.rules() {
        *steps.entry(table.draft.home(rule)).or_default() +=
            table.draft.bodies(rule).iter().map(Vec::len).sum::<usize>();
    }
    let frame = 256 + 24 * steps.into_values().max().unwrap_or(0);
    (1 << 20) / frame
}
