//! Which tokens recovery can make up.

use super::plan::Plan;
use crate::spec::{LexemeInfo, Spec};
use grammar_core::{Symbol, TerminalId};

/// Where the value of a made-up token comes from.
pub(crate) enum StandIn<'a> {
    /// Nothing reads it.
    Unread,
    /// `#[insert]` gives it.
    Given,
    /// It is made from this text, in this variant.
    Literal(&'a [u8], usize),
}

/// How `terminal` gets a value when recovery inserts it, if it can.
pub(crate) fn of<'a>(spec: &'a Spec, plan: &Plan, terminal: TerminalId) -> Option<StandIn<'a>> {
    if !spec[terminal].is_in_input() {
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
