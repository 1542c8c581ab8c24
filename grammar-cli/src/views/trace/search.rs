//! The two nondeterministic automata, run by backtracking. Precedence plays no part in them.

use super::{Numbers, Outcome, Steps, stack_text};
use crate::classes::describe_left_recursion;
use crate::failure::{Failure, Result};
use grammar_core::lr::{self, Automaton, Construction, StateId};
use grammar_core::sets::Shortest;
use grammar_core::support::{Budget, Id};
use grammar_core::transform::left_recursive_cycles;
use grammar_core::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use std::io::Write;

const STEPS: Budget = Budget::new("the search", 200_000, "steps");

/// Each step copies a configuration, so long ones get fewer steps.
const COPIES: Budget = Budget::new("the search", 200_000_000, "copied symbols");

#[derive(Clone, Default)]
struct Configuration {
    stack: Vec<Symbol>,
    /// Bottom up: the LR(0) state after each symbol, and how many tokens were taken by then.
    states: Vec<(StateId, usize)>,
    taken: usize,
    output: Numbers,
}

#[derive(Clone, Copy)]
enum Move {
    Take,
    Apply(ProductionId),
    Accept,
}

/// One of the automata.
trait Machine {
    fn start(&self) -> Configuration;
    fn moves(&self, now: &Configuration) -> Vec<Move>;
    fn make(&self, step: Move, now: &mut Configuration);
    /// The words for the two moves.
    fn verbs(&self) -> [&'static str; 2];
}

/// Fails if a top-down search would never end.
pub(super) fn refuse_left_recursion(grammar: &Grammar) -> Result {
    let Some(cycle) = left_recursive_cycles(grammar).into_iter().next() else { return Ok(()) };
    Err(Failure::Grammar(format!(
        "a top-down search would never end, because of {}. `grammar transform --left-recursion` removes it",
        describe_left_recursion(grammar, &cycle)
    )))
}

pub(super) fn run(
    grammar: &Grammar,
    tokens: &[TerminalId],
    top_down: bool,
    out: &mut dyn Write,
) -> Result<Outcome> {
    let machine: Box<dyn Machine> = if !top_down {
        Box::new(BottomUp {
            grammar,
            tokens,
            automaton: lr::automaton(grammar, Construction::Lr0)?,
        })
    } else {
        Box::new(TopDown { grammar, tokens, shortest: Shortest::new(grammar) })
    };

    let mut steps = Steps::new(grammar, tokens);
    let mut analyses = Vec::new();
    let mut error = None;
    let mut budget = STEPS;
    let mut copies = COPIES;
    let [take, apply] = machine.verbs();
    let mut pending = vec![(machine.start(), None)];
    while let Some((mut now, step)) = pending.pop() {
        if let Err(limit) = budget.spend(1).and(copies.spend(now.stack.len() + now.output.len())) {
            error = Some(format!("{limit}, so there may be more analyses"));
            break;
        }
        let mut show = |now: &Configuration, handle, action: &dyn Fn() -> String| {
            let names = || {
                ["$"]
                    .into_iter()
                    .chain(now.stack.iter().map(|&symbol| grammar.name(symbol)))
                    .map(String::from)
                    .collect()
            };
            steps.push(now.taken, || [stack_text(names(), handle), action()]);
        };
        match step {
            Some(Move::Accept) => {
                show(&now, None, &|| "acc".into());
                analyses.push(now.output);
                continue;
            }
            Some(Move::Take) => show(&now, None, &|| take.into()),
            Some(Move::Apply(id)) => {
                let handle = (!top_down).then(|| grammar[id].symbols.len());
                show(&now, handle, &|| {
                    format!("{apply}{}  {}", id.index(), grammar.show_production(id))
                });
            }
            None => {}
        }
        step.inspect(|&step| machine.make(step, &mut now));
        let moves = machine.moves(&now);
        if moves.is_empty() {
            show(&now, None, &|| "stuck: go back".into());
        }
        pending.extend(moves.into_iter().rev().map(|step| (now.clone(), Some(step))));
    }
    steps.write(out)?;
    let error = error
        .or_else(|| analyses.is_empty().then(|| "the input is no sentence of the grammar".into()));
    Ok(Outcome { analyses, is_leftmost: top_down, error })
}

/// The stack holds what is still to be found, with the next symbol on top.
struct TopDown<'a> {
    grammar: &'a Grammar,
    tokens: &'a [TerminalId],
    shortest: Shortest,
}

impl Machine for TopDown<'_> {
    fn start(&self) -> Configuration {
        Configuration {
            stack: self.grammar[self.grammar.entries()[0]].symbols.clone(),
            ..Configuration::default()
        }
    }

    fn moves(&self, now: &Configuration) -> Vec<Move> {
        let left = &self.tokens[now.taken..];
        match now.stack.last() {
            _ if self.shortest.length(&now.stack) > Some(left.len()) => Vec::new(),
            Some(&Symbol::Rule(rule)) => {
                self.grammar[rule].productions.iter().copied().map(Move::Apply).collect()
            }
            Some(Symbol::Terminal(terminal)) => {
                Vec::from_iter((left.first() == Some(terminal)).then_some(Move::Take))
            }
            None => Vec::from_iter(left.is_empty().then_some(Move::Accept)),
        }
    }

    fn make(&self, step: Move, now: &mut Configuration) {
        now.stack.pop();
        if let Move::Apply(id) = step {
            now.stack.extend(self.grammar[id].symbols.iter().rev());
            now.output.push(id);
        } else {
            now.taken += 1;
        }
    }

    fn verbs(&self) -> [&'static str; 2] {
        ["match", "expand "]
    }
}

/// The stack holds what has been found. It is always a viable prefix, since no other can succeed.
struct BottomUp<'a> {
    grammar: &'a Grammar,
    tokens: &'a [TerminalId],
    automaton: Automaton,
}

impl BottomUp<'_> {
    fn top(now: &Configuration) -> StateId {
        now.states.last().map_or(StateId::new(0), |&(state, _)| state)
    }
}

impl Machine for BottomUp<'_> {
    fn start(&self) -> Configuration {
        Configuration::default()
    }

    fn moves(&self, now: &Configuration) -> Vec<Move> {
        let state = &self.automaton[Self::top(now)];
        let left = &self.tokens[now.taken..];
        // Each time that empty rules pile a state on itself, a token is owed to take it off again.
        let since_last_token =
            now.states.iter().rev().take_while(|&&(_, taken)| taken == now.taken);
        if since_last_token.filter(|&&(earlier, _)| earlier == Self::top(now)).count()
            > left.len() + 2
        {
            return Vec::new();
        }
        let reductions = state.reductions.iter().filter_map(|reduction| {
            match self.grammar[reduction.production].rule {
                RuleId::START => left.is_empty().then_some(Move::Accept),
                _ => Some(Move::Apply(reduction.production)),
            }
        });
        left.first()
            .filter(|&&terminal| state.shifted.contains(terminal))
            .map(|_| Move::Take)
            .into_iter()
            .chain(reductions)
            .collect()
    }

    fn make(&self, step: Move, now: &mut Configuration) {
        let symbol = if let Move::Apply(id) = step {
            now.stack.truncate(now.stack.len() - self.grammar[id].symbols.len());
            now.states.truncate(now.stack.len());
            now.output.push(id);
            Symbol::Rule(self.grammar[id].rule)
        } else {
            now.taken += 1;
            Symbol::Terminal(self.tokens[now.taken - 1])
        };
        now.states
            .extend(self.automaton[Self::top(now)].target(symbol).map(|state| (state, now.taken)));
        now.stack.push(symbol);
    }

    fn verbs(&self) -> [&'static str; 2] {
        ["shift", "r"]
    }
}
