//! Shows a grammar, its tables and its parses.

pub mod classes;
mod grid;
pub mod report;
pub mod sets;
pub mod states;
pub mod summary;
pub mod table;
pub mod trace;
pub mod trees;

use grammar_core::{Grammar, RuleId, TerminalId};
use std::io::{self, Write};

/// Whom a view is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
}

fn write_json(value: &serde_json::Value, out: &mut dyn Write) -> crate::failure::Result {
    Ok(writeln!(out, "{value:#}")?)
}

/// The terminals in use, in order, with the end of input last.
pub fn terminals(grammar: &Grammar) -> Vec<TerminalId> {
    grammar.used_terminals().iter().skip(1).chain([TerminalId::END]).collect()
}

/// The rules that have productions, less the start rule.
pub fn rules(grammar: &Grammar) -> Vec<RuleId> {
    grammar.rules().skip(1).filter(|&rule| !grammar[rule].productions.is_empty()).collect()
}

/// The names of `terminals`, with the end of input last.
pub fn names(grammar: &Grammar, terminals: impl IntoIterator<Item = TerminalId>) -> Vec<&str> {
    let mut terminals = Vec::from_iter(terminals);
    terminals.sort_by_key(|&terminal| terminal == TerminalId::END);
    terminals.into_iter().map(|terminal| grammar[terminal].name.as_str()).collect()
}

/// Lists the productions with their numbers.
pub fn productions(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    use grammar_core::support::Id;
    let width = grammar.production_count().to_string().len();
    for id in grammar.productions() {
        writeln!(out, "{:width$}  {}", id.index(), grammar.show_production(id))?;
    }
    writeln!(out)
}
