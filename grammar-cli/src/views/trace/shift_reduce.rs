//! The steps of an LR or an operator-precedence parser.

use super::{Steps, stack_text};
use grammar_core::lr::{Action, Run, StateId, Table};
use grammar_core::operator::{Operator, Pair, Relations};
use grammar_core::support::Id;
use grammar_core::{Symbol, TerminalId};

/// With `relations`, the stack is shown with no states, and each action with its relation.
pub(super) fn trace(table: &Table, relations: Option<&Relations>, run: Run, steps: &mut Steps) {
    let grammar = steps.grammar;
    let tokens = steps.tokens;
    let mut stack = Vec::<(Symbol, StateId)>::new();
    let mut taken = 0;
    let top =
        |stack: &[(Symbol, StateId)]| stack.last().map_or(StateId::new(0), |&(_, state)| state);
    let mut reductions = run.reductions.into_iter().peekable();
    loop {
        let state = top(&stack);
        let next = tokens.get(taken).copied().unwrap_or(TerminalId::END);
        let action = match reductions.next_if(|&(before, _)| before == taken) {
            // The parser may reduce by default here, but a textbook's stops.
            _ if table.actions(grammar, state, next).is_empty() => None,
            Some((_, production)) => Some(Action::Reduce(production)),
            None if taken < run.taken => {
                table.automaton[state].target(Symbol::Terminal(next)).map(Action::Shift)
            }
            None => run.is_accepted.then_some(Action::Accept),
        };
        steps.push(taken, || {
            let (handle, text) = match action {
                Some(Action::Shift(state)) if relations.is_none() => {
                    (None, format!("s{}", state.index()))
                }
                Some(Action::Shift(_)) => (None, "shift".into()),
                Some(Action::Reduce(id)) => (
                    Some(grammar[id].symbols.len()),
                    format!("r{}  {}", id.index(), grammar.show_production(id)),
                ),
                Some(Action::Accept) => (None, "acc".into()),
                None => (None, "error".into()),
            };
            let Some(relations) = relations else {
                let entries = stack
                    .iter()
                    .map(|&(symbol, state)| format!("{} {}", grammar.name(symbol), state.index()));
                return [
                    stack_text(["0".into()].into_iter().chain(entries).collect(), handle),
                    text,
                ];
            };
            let operator = |terminal, at: usize| Operator {
                terminal,
                after_operand: stack[..at].last().is_some_and(|entry| entry.0.rule().is_some()),
            };
            let topmost =
                (0..stack.len()).rev().find_map(|at| Some(operator(stack[at].0.terminal()?, at)));
            let pair = Pair {
                top: topmost.unwrap_or(operator(TerminalId::END, 0)),
                next: operator(next, stack.len()),
            };
            let names = stack.iter().map(|&(symbol, _)| grammar.name(symbol).into());
            let relation = relations.get(pair).map_or(" ".into(), |relation| relation.to_string());
            [
                stack_text(["$".into()].into_iter().chain(names).collect(), handle),
                format!("{relation} {text}"),
            ]
        });
        match action {
            Some(Action::Shift(target)) => {
                stack.push((Symbol::Terminal(next), target));
                taken += 1;
            }
            Some(Action::Reduce(id)) => {
                stack.truncate(stack.len() - grammar[id].symbols.len());
                let rule = Symbol::Rule(grammar[id].rule);
                let target = table.automaton[top(&stack)].target(rule);
                stack.push((rule, target.expect("a reduced rule has a goto")));
            }
            Some(Action::Accept) | None => return,
        }
    }
}
