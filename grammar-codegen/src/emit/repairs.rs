//! Which tokens recovery can make up, and the order in which it tries them.

use super::plan::Plan;
use crate::analyze::Analysis;
use crate::spec::{LexemeInfo, RuleKind, Spec, TerminalKind};
use grammar_core::support::{Id, Sort};
use grammar_core::{Symbol, TerminalId};

/// Where the value of a made-up token comes from.
pub(super) enum StandIn<'a> {
    /// Nothing reads it.
    Unread,
    /// `#[insert]` gives it.
    Given,
    /// It is made from this text, in this variant.
    Literal(&'a [u8], usize),
}

/// How `terminal` gets a value when recovery inserts it, if it can.
pub(super) fn stand_in<'a>(
    spec: &'a Spec,
    plan: &Plan,
    terminal: TerminalId,
) -> Option<StandIn<'a>> {
    if !is_in_input(spec, terminal) {
        return None;
    } else if !plan.is_kept(Symbol::Terminal(terminal)) {
        return Some(StandIn::Unread);
    } else if spec[terminal].stand_in.is_some() {
        return Some(StandIn::Given);
    }
    let is_fixed = |lexeme: &LexemeInfo| {
        lexeme.pattern.literal().is_some() && lexeme.outcome.effects.hook.is_none()
    };
    let mut lexemes =
        spec.lexemes.iter().filter(|lexeme| lexeme.outcome.terminal == Some(terminal));
    let first = lexemes.clone().next().filter(|_| lexemes.all(is_fixed))?;
    Some(StandIn::Literal(first.pattern.literal()?, first.outcome.variant))
}

/// The names of the terminals that `recover` may insert.
pub fn insertable_names(analysis: &Analysis) -> Vec<&str> {
    let spec = &analysis.spec;
    let plan = Plan::new(analysis, analysis.parser.as_ref());
    let mut names = Vec::new();
    for terminal in spec.grammar.terminals() {
        names.extend(stand_in(spec, &plan, terminal).map(|_| spec.grammar[terminal].name.as_str()));
    }
    names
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
pub(super) fn order(spec: &Spec) -> Vec<u32> {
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
    for terminal in grammar.terminals().filter(|&it| grammar[it].precedence.is_some()) {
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
    let mut terminals: Vec<_> = grammar.terminals().filter(|&it| is_in_input(spec, it)).collect();
    terminals.order_by(|&terminal| (roles[terminal.index()], &grammar[terminal].name));
    terminals.iter().map(|terminal| terminal.index() as u32).collect()
}

fn is_in_input(spec: &Spec, terminal: TerminalId) -> bool {
    matches!(spec[terminal].kind, TerminalKind::Declared | TerminalKind::Inline(_))
}
