//! Packs what recovery may insert, and the order in which it tries that.

use crate::Analysis;
use crate::ast::ERROR;
use crate::emit::values::plan::Plan;
use crate::emit::values::stand_in::{self, StandIn};
use crate::spec::{RuleKind, Spec, TerminalKind};
use grammar_core::support::{Id, Sort};
use grammar_core::transform::Inlined;
use grammar_core::{Symbol, TerminalId};
use grammar_tables::{Insertion, Packed, RepairParts, RepairTable};

/// By terminal: whether `recover` can make up its value.
pub fn insertions(analysis: &Analysis) -> Vec<Insertion> {
    insertions_by(&analysis.spec, &Plan::new(analysis, analysis.parser.as_ref()))
}

pub(super) fn insertions_by(spec: &Spec, plan: &Plan) -> Vec<Insertion> {
    let insertion = |terminal| match stand_in::of(spec, plan, terminal) {
        None => Insertion::Impossible,
        Some(StandIn::Unread | StandIn::Literal(..)) => Insertion::Plain,
        Some(StandIn::Given) => Insertion::Given,
    };
    spec.grammar.terminals().map(insertion).collect()
}

pub(super) fn encode(spec: &Spec, inlined: &Inlined, insertions: &[Insertion]) -> Vec<u8> {
    let grammar = &inlined.grammar;
    let mut borrowed = vec![0; grammar.production_count()];
    for id in grammar.productions() {
        let borrows = spec[inlined.origin(id).production].borrows.as_ref();
        borrowed[id.index()] = borrows.map_or(0, |borrows| borrows.symbols.len() as u32);
    }
    let is_error = |&terminal: &TerminalId| {
        grammar[terminal].name == ERROR && spec[terminal].kind == TerminalKind::Unlexed
    };
    RepairTable::pack(&RepairParts {
        error: grammar.used_terminals().iter().find(is_error).map_or(0, Id::index),
        insertions: insertions.iter().map(|&insertion| insertion as u32).collect(),
        order: order(spec),
        borrowed,
    })
}

/// What a terminal does in a grammar. People leave out the first kinds most often, and to put one
/// of those in changes the meaning least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// It is a comma or a semicolon, or it stands between the items of a list.
    Separator,
    /// Wherever it stands, it ends a longer alternative.
    Closer,
    Other,
    /// It has a precedence.
    Operator,
}

/// The terminals that an input can hold, by role and then by name. So which of two equally good
/// repairs wins does not depend on the order of declarations or of rules.
fn order(spec: &Spec) -> Vec<u32> {
    let grammar = &spec.grammar;
    let mut roles = vec![Role::Closer; grammar.terminal_count()];
    for id in grammar.productions() {
        let symbols = &grammar[id].symbols;
        for (at, symbol) in symbols.iter().enumerate() {
            if let Symbol::Terminal(terminal) = symbol
                && (at == 0 || at + 1 < symbols.len())
            {
                roles[terminal.index()] = Role::Other;
            }
        }
    }
    for terminal in grammar.terminals().filter(|&terminal| grammar[terminal].precedence.is_some()) {
        roles[terminal.index()] = Role::Operator;
    }
    for id in grammar.productions() {
        let production = &grammar[id];
        if let [_, Symbol::Terminal(terminal), _] = production.symbols[..]
            && spec[production.rule].kind == RuleKind::List
        {
            roles[terminal.index()] = Role::Separator;
        }
    }
    for lexeme in &spec.lexemes {
        if let (Some(b"," | b";"), Some(terminal)) =
            (lexeme.pattern.literal(), lexeme.outcome.terminal)
        {
            roles[terminal.index()] = Role::Separator;
        }
    }
    // The lexer supplies an implied token wherever one may be.
    let is_written = |&terminal: &TerminalId| {
        spec[terminal].is_in_input() && spec.lines.implied.iter().all(|it| it.terminal != terminal)
    };
    let mut terminals: Vec<_> = grammar.terminals().filter(is_written).collect();
    terminals.order_by(|&terminal| (roles[terminal.index()], &grammar[terminal].name));
    terminals.iter().map(|terminal| terminal.index() as u32).collect()
}
