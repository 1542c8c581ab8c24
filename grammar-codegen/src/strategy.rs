//! Decides which lexer, driver and back end a grammar gets. No other place does.

use crate::Algorithm;
use crate::ast::{Backend, Setting, Settings};
use crate::automata::{Lexer, Parser, Shaped, Tables};
use crate::diagnostic::{Diagnostic, Diagnostics};
use grammar_core::support::{Map, thousands};

/// The default for `max_depth`.
const MAX_DEPTH: usize = 1_000_000;

/// A lexer with more states than this takes too long to compile, and stays a table.
const MAX_COMPILED_LEXER: usize = 200;

/// With no `backend` line, a parser of up to this many states is compiled to code.
const DIRECT_BY_DEFAULT: usize = 300;
/// rustc's time for such code grows faster than the states do, so past this many it is refused.
const MAX_DIRECT: usize = 1_000;

/// How a grammar's parser runs.
pub struct Strategy {
    /// What makes the tokens.
    pub lexer: Choice<LexerKind>,
    /// What walks the parser's table.
    pub driver: Choice<Driver>,
    /// Whether `parse` uses that driver, or has the table as code.
    pub backend: Choice<Backend>,
    /// How many entries the parser's stack may hold.
    pub max_depth: usize,
}

/// One decision.
pub struct Choice<T> {
    /// What was chosen.
    pub value: T,
    /// Why, as a clause.
    pub reason: String,
}

/// What makes the tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexerKind {
    /// The user's own lexer.
    Outside,
    /// Tables that ask the parser what it can take.
    Contextual,
    /// Tables.
    Table,
    /// Code, with the tables behind it.
    Code,
}

/// What walks the parser's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    /// The LR loop.
    Lr,
    /// The LL loop.
    Ll,
    /// Generated procedures.
    Descent,
    /// The operator-precedence loop.
    Operator,
    /// The generalised parser.
    Glr,
}

fn because<T>(value: T, reason: impl Into<String>) -> Choice<T> {
    Choice { value, reason: reason.into() }
}

pub(crate) fn choose(
    Shaped { spec, parser, .. }: &Shaped,
    lexer: Option<&Lexer>,
    diagnostics: &mut Diagnostics,
) -> Strategy {
    let settings = &spec.settings;
    let lexer = choose_lexer(settings, lexer);
    let driver = choose_driver(settings);
    let backend = match parser {
        Some(parser) => choose_backend(settings, parser, lexer.value, driver.value, diagnostics),
        None => because(Backend::Table, "the grammar has errors"),
    };
    let max_depth = match (settings.max_depth, parser.as_ref().map(|parser| &parser.tables)) {
        (Some(setting), _) => setting.value,
        (None, Some(Tables::Ll(table))) if driver.value == Driver::Descent => descent_depth(table),
        _ => MAX_DEPTH,
    };
    Strategy { lexer, driver, backend, max_depth }
}

fn choose_lexer(settings: &Settings, lexer: Option<&Lexer>) -> Choice<LexerKind> {
    if settings.token_type.is_some() {
        return because(LexerKind::Outside, "the grammar has `type Token`");
    } else if settings.contextual.is_some() {
        return because(LexerKind::Contextual, "the grammar has `lexer contextual`");
    }
    let Some(states) = lexer.map(|lexer| lexer.quickest().state_count()) else {
        return because(LexerKind::Table, "the grammar has errors");
    };
    let kind = if states <= MAX_COMPILED_LEXER { LexerKind::Code } else { LexerKind::Table };
    because(kind, size_against("it", states, MAX_COMPILED_LEXER))
}

fn choose_driver(settings: &Settings) -> Choice<Driver> {
    let algorithm = settings.algorithm();
    let driver = match algorithm {
        Algorithm::Lr(_) | Algorithm::LrK(_) => Driver::Lr,
        Algorithm::Ll(_) => Driver::Ll,
        Algorithm::Descent => Driver::Descent,
        Algorithm::Operator => Driver::Operator,
        Algorithm::Glr => Driver::Glr,
    };
    because(driver, format!("the algorithm is `{algorithm}`"))
}

fn choose_backend(
    settings: &Settings,
    parser: &Parser,
    lexer: LexerKind,
    driver: Driver,
    diagnostics: &mut Diagnostics,
) -> Choice<Backend> {
    let obstacle = match lexer {
        _ if driver != Driver::Lr => Some("an LR algorithm other than `glr`"),
        _ if !parser.lr.deeper.is_empty() => Some("every choice to be made by one token"),
        LexerKind::Outside => Some("the built-in lexer"),
        LexerKind::Contextual => Some("a lexer that is not contextual"),
        LexerKind::Table | LexerKind::Code => None,
    };
    let states = parser.lr.automaton.state_count();
    match (settings.backend, obstacle) {
        (Some(Setting { value: Backend::Table, .. }), _) => {
            because(Backend::Table, "the grammar has `backend table`")
        }
        (_, Some(need)) => because(Backend::Table, format!("`backend direct` needs {need}")),
        (Some(setting), None) if states > MAX_DIRECT => {
            let message = format!(
                "the parser has {} states, but the limit for `backend direct` is {}",
                thousands(states),
                thousands(MAX_DIRECT)
            );
            let error = Diagnostic::error(setting.loc, &message);
            diagnostics.push(error.help("remove this line, and tables are used"));
            because(Backend::Table, message)
        }
        (Some(_), None) => because(Backend::Direct, "the grammar has `backend direct`"),
        (None, None) => because(
            if states <= DIRECT_BY_DEFAULT { Backend::Direct } else { Backend::Table },
            size_against("the parser", states, DIRECT_BY_DEFAULT),
        ),
    }
}

fn size_against(subject: &str, states: usize, limit: usize) -> String {
    format!("{subject} has {} states, and up to {limit} are compiled", thousands(states))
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
