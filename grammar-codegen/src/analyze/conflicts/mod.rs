//! Explains conflicts, one message for each cause.

mod ll;
mod lr;
mod operator;

pub use operator::violation_error;

use super::{Analysis, Parser, Tables};
use crate::Algorithm;
use crate::ast::File;
use crate::diagnostic::{Diagnostic, Diagnostics, Loc, count};
use grammar_core::lr::ConflictCounts;
use grammar_core::{Grammar, ProductionId, TerminalId};

/// How much to find out about conflicts.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// How many causes get a message of their own.
    pub max_causes: usize,
    /// Whether to explain the conflicts that the grammar expects, too.
    pub includes_expected: bool,
    /// Whether to look for examples and fixes.
    pub examples: bool,
}

impl Effort {
    /// For the macro, which runs unoptimised in every build.
    pub const MACRO: Self = Self { max_causes: 5, includes_expected: false, examples: true };
    /// For the command.
    pub const FULL: Self = Self { max_causes: usize::MAX, includes_expected: true, examples: true };
}

/// Conflicts that come from one place in the grammar.
#[derive(Clone, Debug)]
pub struct Cause {
    /// Such as `shift/reduce` or `FIRST/FIRST`.
    pub kind: &'static str,
    /// The names of the tokens on which they arise.
    pub tokens: Vec<String>,
    /// Whether the example is known to have two parses.
    pub ambiguous: bool,
    /// The names of symbols that lead into one of them.
    pub example: Vec<String>,
    /// An edit that has been checked to remove them.
    pub fix: Option<String>,
    /// The message.
    pub diagnostic: Diagnostic,
}

/// What the wording of every kind of conflict draws on.
struct Case<'a> {
    file: &'a File,
    analysis: &'a Analysis,
    parser: &'a Parser,
    grammar: &'a Grammar,
    effort: Effort,
}

impl Case<'_> {
    /// The alternative that a production of the parser comes from.
    fn loc(&self, production: ProductionId) -> Loc {
        self.analysis.spec[self.parser.inlined.origin(production).production].loc
    }

    fn names(&self, terminals: impl IntoIterator<Item = TerminalId>) -> Vec<String> {
        terminals.into_iter().map(|it| self.grammar[it].name.clone()).collect()
    }

    /// The first of `algorithms` under which the grammar has no conflict.
    fn first_to_accept(&self, algorithms: &[Algorithm]) -> Option<Algorithm> {
        let Analysis { spec, written, algorithm, .. } = self.analysis;
        let accepts = |it: &Algorithm| {
            Parser::new(spec, written, *it, None).is_ok_and(|it| it.is_sound(None))
        };
        algorithms
            .iter()
            .copied()
            .filter(|it| self.effort.examples && it != algorithm)
            .find(accepts)
    }

    /// Says of each of `causes` which other algorithm takes the grammar, or that no LR one does.
    fn offer_another_algorithm(&self, causes: &mut [Cause], alike: &[Algorithm]) {
        if causes.is_empty() || !self.effort.examples {
            return;
        }
        let accepts = |it| format!("`algorithm {it};` accepts this grammar");
        let lr = self.first_to_accept(&[Algorithm::DEFAULT, Algorithm::LrK(2)]).map(accepts);
        let alike = self.first_to_accept(alike).map(accepts);
        for cause in causes {
            cause.fix = alike.clone().or(lr.clone());
            cause.diagnostic.helps.extend(alike.clone());
            let none =
                "no LR algorithm takes this grammar either: remove the `algorithm` line to see why";
            cause.diagnostic.helps.push(lr.clone().unwrap_or(none.into()));
        }
    }
}

/// Writes `2 shift/reduce, 1 reduce/reduce`, as `expect` takes it.
pub fn describe_counts(ConflictCounts { shift_reduce, reduce_reduce }: ConflictCounts) -> String {
    let halves = [(shift_reduce, "shift/reduce"), (reduce_reduce, "reduce/reduce")];
    let stated = halves
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, kind)| format!("{count} {kind}"));
    stated.collect::<Vec<_>>().join(", ")
}

/// A token's name in a sentence.
fn spoken(name: &str) -> &str {
    if name == "$" { "end of input" } else { name }
}

pub(super) fn report(
    file: &File,
    analysis: &Analysis,
    parser: &Parser,
    effort: Effort,
    diagnostics: &mut Diagnostics,
) -> Vec<Cause> {
    let expect = file.settings.expect;
    let is_sound = parser.is_sound(expect.map(|it| it.value));
    if is_sound && !effort.includes_expected {
        return Vec::new();
    }
    let found = ConflictCounts::of(&parser.lr.conflicts);
    // After an error some alternatives are missing, and so may some conflicts be.
    if let Some(expect) = expect.filter(|it| it.value != found) {
        if diagnostics.has_errors() && !file.is_yacc {
            return Vec::new();
        }
        diagnostics.push(wrong_count(expect.loc, found));
    }

    let case = Case { file, analysis, parser, grammar: &parser.inlined.grammar, effort };
    let is_explained = is_sound || (expect.is_some() && matches!(parser.tables, Tables::Lr));
    if is_explained && !effort.includes_expected {
        return Vec::new();
    }
    let causes = match &parser.tables {
        Tables::Lr => lr::causes(&case),
        Tables::Ll(table) => ll::causes(&case, table),
        Tables::Operator(relations) => operator::causes(&case, relations),
    };
    if !is_sound {
        causes
            .iter()
            .take(effort.max_causes)
            .for_each(|cause| diagnostics.push(cause.diagnostic.clone()));
        if let Some(next) = causes.get(effort.max_causes) {
            let message = format!(
                "the grammar has {} of conflicts",
                count(causes.len() - effort.max_causes, "more cause")
            );
            diagnostics.push(
                Diagnostic::error(next.diagnostic.loc, message)
                    .help("`grammar check FILE` shows them all"),
            );
        }
    }
    causes
}

fn wrong_count(loc: Loc, found: ConflictCounts) -> Diagnostic {
    if found == ConflictCounts::default() {
        return Diagnostic::error(loc, "the grammar has no conflict").help("remove this line");
    }
    let counts = describe_counts(found);
    let error = Diagnostic::error(loc, format!("the grammar's conflicts are {counts}"));
    error.help(format!("to accept them, write `expect {counts};`. `grammar check FILE` shows them"))
}
