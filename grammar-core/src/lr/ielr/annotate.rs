//! Finds, for each state, the kernel lookaheads that decide which action wins somewhere ahead.

use crate::lr::automaton::ancestors;
use crate::lr::inheritance::{Inheritance, Source};
use crate::lr::lalr::GotoNumbers;
use crate::lr::{Automaton, Item, StateId};
use crate::precedence::Choice;
use crate::support::{BitMatrix, Budget, Id, LimitExceeded, Set, Sort};
use crate::{Grammar, ProductionId, RuleId, TerminalId, TerminalSet};

const WORK: Budget = Budget::new("the IELR automaton", 5_000_000, "steps");

/// The action that a settled choice takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Winner {
    Shift,
    Reduce(ProductionId),
    /// With the first reduction that it hides, so that merging makes up no conflict behind it.
    Error(Option<ProductionId>),
}

/// When a reduction takes part in a choice.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Condition {
    Always,
    /// When the terminal is in the lookahead of a kernel item at one of these positions.
    AnyOf(Vec<usize>),
}

/// A choice in this state or a later one, in terms of this state's kernel.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Annotation {
    pub terminal: TerminalId,
    shift: bool,
    pub reductions: Vec<(ProductionId, Condition)>,
}

impl Annotation {
    /// The winner when `holds` says which conditional reductions take part.
    pub fn winner(
        &self,
        grammar: &Grammar,
        holds: impl Fn(ProductionId, &[usize]) -> bool,
    ) -> Option<Winner> {
        let present = self.reductions.iter().filter(|(production, condition)| match condition {
            Condition::Always => true,
            Condition::AnyOf(positions) => holds(*production, positions),
        });
        let reductions = present.map(|&(production, _)| production).collect();
        let mut choice = Choice { shift: self.shift, reductions, error: false };
        choice.settle(grammar, self.terminal, |_| {});
        let first = choice.reductions.first().copied();
        match choice {
            Choice { error: true, .. } => Some(Winner::Error(first)),
            Choice { shift: true, .. } => Some(Winner::Shift),
            _ => first.map(Winner::Reduce),
        }
    }

    /// Whether the same action wins on every path. Two sets of actions with the same winner have
    /// it together too, so it is enough to try each conditional reduction alone.
    fn is_stable(&self, grammar: &Grammar) -> bool {
        let mut conditional =
            self.reductions.iter().filter(|(_, it)| *it != Condition::Always).peekable();
        if conditional.peek().is_none() {
            return true;
        }
        let certain = self.winner(grammar, |_, _| false);
        conditional.all(|(one, _)| self.winner(grammar, |it, _| it == *one) == certain)
    }
}

/// What a kernel item's lookahead holds, over all paths to its state.
#[derive(Clone)]
struct Bounds {
    sometimes: TerminalSet,
    always: TerminalSet,
}

/// The annotations of every state, and the means to carry one back over a transition.
pub(super) struct Notes<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    numbers: &'a GotoNumbers,
    follows: &'a BitMatrix,
    inheritance: &'a Inheritance<'a>,
    predecessors: Vec<Vec<StateId>>,
    /// By state and kernel position, computed on demand.
    bounds: Vec<Vec<Option<Bounds>>>,
    pub annotations: Vec<Set<Annotation>>,
}

pub(super) fn annotate<'a>(
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    numbers: &'a GotoNumbers,
    follows: &'a BitMatrix,
    inheritance: &'a Inheritance<'a>,
) -> Result<Notes<'a>, LimitExceeded> {
    let mut notes = Notes {
        grammar,
        automaton,
        numbers,
        follows,
        inheritance,
        predecessors: automaton.predecessors(),
        bounds: automaton.states.iter().map(|state| vec![None; state.kernel.len()]).collect(),
        annotations: vec![Set::new(); automaton.state_count()],
    };
    let mut pending = Vec::new();
    for state in automaton.states().filter(|&state| automaton[state].is_inadequate()) {
        for terminal in automaton[state].contested().iter() {
            let annotation = notes.choice_in(state, terminal);
            notes.add(state, annotation, &mut pending);
        }
    }
    let mut work = WORK;
    while let Some((state, annotation)) = pending.pop() {
        for before in notes.predecessors[state.index()].clone() {
            work.spend(annotation.reductions.len())?;
            let earlier = notes.carry_back(before, state, &annotation);
            notes.add(before, earlier, &mut pending);
        }
    }
    Ok(notes)
}

impl Notes<'_> {
    fn add(&mut self, state: StateId, new: Annotation, pending: &mut Vec<(StateId, Annotation)>) {
        let known = &mut self.annotations[state.index()];
        if !known.contains(&new) && !new.is_stable(self.grammar) {
            known.insert(new.clone());
            pending.push((state, new));
        }
    }

    /// The choice that `state` itself has on `terminal`.
    fn choice_in(&mut self, state: StateId, terminal: TerminalId) -> Annotation {
        let mut shift = self.automaton[state].shifted.contains(terminal);
        let mut reductions = Vec::new();
        for reduction in &self.automaton[state].reductions {
            let production = reduction.production;
            if !reduction.lookahead.contains(terminal) {
                continue;
            } else if self.grammar[production].rule == RuleId::START {
                shift = true;
                continue;
            }
            let item = Item { production, dot: self.grammar[production].symbols.len() };
            let source = self.inheritance.source(state, item);
            reductions.extend(self.condition(state, terminal, [source]).map(|it| (production, it)));
        }
        Annotation { terminal, shift, reductions }
    }

    /// Restates an annotation of `state` in terms of the kernel of its predecessor `before`.
    fn carry_back(&mut self, before: StateId, state: StateId, note: &Annotation) -> Annotation {
        let mut reductions = Vec::new();
        for (production, condition) in &note.reductions {
            let earlier = match condition {
                Condition::Always => Some(Condition::Always),
                Condition::AnyOf(at) => self.condition_before(before, state, note.terminal, at),
            };
            reductions.extend(earlier.map(|earlier| (*production, earlier)));
        }
        Annotation { reductions, ..*note }
    }

    /// When, coming from `before`, a kernel item of `state` at one of `positions` has `terminal`.
    pub fn condition_before(
        &mut self,
        before: StateId,
        state: StateId,
        terminal: TerminalId,
        positions: &[usize],
    ) -> Option<Condition> {
        let (inheritance, kernel) = (self.inheritance, &self.automaton[state].kernel);
        let sources = positions.iter().map(|&at| inheritance.source_before(before, kernel[at]));
        self.condition(before, terminal, sources)
    }

    /// When one of `sources` in `state` has `terminal`. `None` means never.
    fn condition(
        &mut self,
        state: StateId,
        terminal: TerminalId,
        sources: impl IntoIterator<Item = Source>,
    ) -> Option<Condition> {
        let mut candidates = Vec::new();
        for source in sources {
            match source {
                Source::Kernel(position) => candidates.push(position),
                Source::Goto(goto) if self.inheritance.always.contains(goto, terminal.index()) => {
                    return Some(Condition::Always);
                }
                Source::Goto(goto) if self.follows.contains(goto, terminal.index()) => {
                    candidates.extend(self.inheritance.from_kernel.members::<usize>(goto));
                }
                Source::Goto(_) => {}
            }
        }
        let mut positions = Vec::new();
        for position in candidates {
            let bounds = self.bounds(state, position);
            if bounds.always.contains(terminal) {
                return Some(Condition::Always);
            } else if bounds.sometimes.contains(terminal) {
                positions.push(position);
            }
        }
        positions.order();
        positions.dedup();
        (!positions.is_empty()).then_some(Condition::AnyOf(positions))
    }

    fn bounds(&mut self, state: StateId, position: usize) -> &Bounds {
        self.bounds[state.index()][position].get_or_insert_with(|| {
            let item = self.automaton[state].kernel[position];
            let rule = self.grammar[item.production].rule;
            let mut sometimes = TerminalSet::new(self.grammar.terminal_count());
            if rule == RuleId::START {
                sometimes.insert(TerminalId::END);
                return Bounds { always: sometimes.clone(), sometimes };
            }
            let mut always = TerminalSet::from_words(&vec![u64::MAX; sometimes.words().len()]);
            for start in ancestors(&self.predecessors, state, item.dot) {
                let goto = self.numbers.of(self.automaton, start, rule);
                sometimes.union(self.follows.row(goto));
                always.intersect(self.inheritance.always.row(goto));
            }
            Bounds { sometimes, always }
        })
    }
}
