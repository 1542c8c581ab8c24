//! Copies each state as often as its annotations need.

use super::annotate::{Annotation, Condition, Notes, Winner};
use crate::lr::{Automaton, State, StateId};
use crate::support::{BitSet, Budget, Id, LimitExceeded, Map, Sort};
use crate::{Grammar, TerminalId};
use std::collections::VecDeque;

const STATES: Budget = Budget::new("the IELR automaton", 100_000, "added states");
const WORK: Budget = Budget::new("the IELR automaton", 50_000_000, "steps");

/// "This terminal is in the lookahead of the kernel item at this position."
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fact {
    terminal: TerminalId,
    position: usize,
}

/// What matters about one LALR state.
struct Core {
    /// Their conditions hold the numbers of facts, in place of positions in the kernel.
    annotations: Vec<Annotation>,
    /// The facts that the annotations depend on, sorted.
    facts: Vec<Fact>,
    copies: Vec<StateId>,
}

impl Core {
    fn new(mut annotations: Vec<Annotation>) -> Self {
        let mut facts = Vec::new();
        for Annotation { terminal, reductions, .. } in &annotations {
            for (_, condition) in reductions {
                if let Condition::AnyOf(positions) = condition {
                    facts.extend(
                        positions.iter().map(|&position| Fact { terminal: *terminal, position }),
                    );
                }
            }
        }
        facts.order();
        facts.dedup();
        let mut core = Self { annotations: Vec::new(), facts, copies: Vec::new() };
        for Annotation { terminal, reductions, .. } in &mut annotations {
            for (_, condition) in reductions {
                if let Condition::AnyOf(positions) = condition {
                    positions
                        .iter_mut()
                        .for_each(|at| *at = core.find(*terminal, *at).unwrap_or(0));
                }
            }
        }
        core.annotations = annotations;
        core
    }

    fn find(&self, terminal: TerminalId, position: usize) -> Option<usize> {
        self.facts.binary_search(&Fact { terminal, position }).ok()
    }

    fn winners(&self, grammar: &Grammar, facts: &BitSet) -> Vec<Option<Winner>> {
        let winner = |note: &Annotation| {
            note.winner(grammar, |_, numbers| numbers.iter().any(|&it| facts.contains(it)))
        };
        self.annotations.iter().map(winner).collect()
    }
}

/// One copy of an LALR state.
struct Copy {
    core: StateId,
    state: State,
    /// Which of the core's facts hold on some path to this copy.
    facts: BitSet,
    /// Who then wins each of the core's annotations.
    winners: Vec<Option<Winner>>,
    queued: bool,
}

/// How the facts of a state follow from those of one predecessor.
struct Transfer {
    certain: BitSet,
    /// A fact of the predecessor, and one of the successor that it implies.
    implications: Vec<(usize, usize)>,
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    notes: Notes<'a>,
    cores: Vec<Core>,
    copies: Vec<Copy>,
    transfers: Map<(StateId, StateId), Transfer>,
    /// The copy that took in each set of facts, by core.
    homes: Vec<Map<BitSet, StateId>>,
    queue: VecDeque<StateId>,
    room: Budget,
    work: Budget,
}

/// The split automaton, with stale lookaheads, or `None` if no state needs a copy.
pub(super) fn split<'a>(
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    mut notes: Notes<'a>,
) -> Result<Option<Automaton>, LimitExceeded> {
    let annotations = std::mem::take(&mut notes.annotations).into_iter();
    let cores: Vec<_> = annotations.map(|set| Core::new(set.into_iter().collect())).collect();
    if cores.iter().all(|core| core.facts.is_empty()) {
        return Ok(None);
    }
    let first_copy = |core: StateId| Copy {
        core,
        state: lalr[core].clone(),
        facts: BitSet::new(cores[core.index()].facts.len()),
        winners: Vec::new(),
        queued: cores[core.index()].facts.is_empty(),
    };
    let copies: Vec<_> = lalr.states().map(first_copy).collect();
    let mut splitter = Splitter {
        grammar,
        lalr,
        notes,
        queue: lalr.states().filter(|state| copies[state.index()].queued).collect(),
        homes: vec![Map::new(); cores.len()],
        cores,
        copies,
        transfers: Map::new(),
        room: STATES,
        work: WORK,
    };
    while let Some(copy) = splitter.queue.pop_front() {
        splitter.visit(copy)?;
    }
    if splitter.copies.len() == lalr.state_count() {
        return Ok(None);
    }
    let mut split = Automaton { states: splitter.copies.into_iter().map(|it| it.state).collect() };
    split.retain(&split.reachable(grammar));
    Ok(Some(split))
}

impl Splitter<'_> {
    /// Points each transition of `copy` at a copy of its target that suits the facts it brings.
    fn visit(&mut self, copy: StateId) -> Result<(), LimitExceeded> {
        self.copies[copy.index()].queued = false;
        let core = self.copies[copy.index()].core;
        let (mut annotated, cores) = (Vec::new(), self.cores.as_slice());
        self.lalr[core].for_each_target(|target| {
            if !cores[target.index()].facts.is_empty() {
                annotated.push(target);
            }
        });
        let mut chosen = Map::new();
        for &target in &annotated {
            let facts = self.facts_brought(copy, target)?;
            let home = self.home(target, facts)?;
            chosen.insert(target, home);
        }
        let is_first_copy = |home: &StateId| home.index() < self.cores.len();
        let untouched = self.cores[core.index()].facts.is_empty();
        if !(untouched && chosen.values().all(is_first_copy)) {
            let mut state = self.lalr[core].clone();
            state.retarget(|target| chosen.get(&target).copied().unwrap_or(target));
            self.copies[copy.index()].state = state;
        }
        Ok(())
    }

    fn facts_brought(&mut self, from: StateId, target: StateId) -> Result<BitSet, LimitExceeded> {
        let Copy { core, facts: known, .. } = &self.copies[from.index()];
        let (before, after) = (&self.cores[core.index()], &self.cores[target.index()]);
        let transfer = self.transfers.entry((*core, target)).or_insert_with(|| {
            let mut transfer =
                Transfer { certain: BitSet::new(after.facts.len()), implications: Vec::new() };
            for (fact, &Fact { terminal, position }) in after.facts.iter().enumerate() {
                match self.notes.condition_before(*core, target, terminal, &[position]) {
                    Some(Condition::Always) => drop(transfer.certain.insert(fact)),
                    // A fact that the predecessor does not track changes no winner from there.
                    Some(Condition::AnyOf(positions)) => {
                        let causes = positions.iter().filter_map(|&at| before.find(terminal, at));
                        transfer.implications.extend(causes.map(|cause| (cause, fact)));
                    }
                    None => {}
                }
            }
            transfer
        });
        self.work.spend(after.facts.len())?;
        let mut facts = transfer.certain.clone();
        for &(cause, fact) in &transfer.implications {
            if known.contains(cause) {
                facts.insert(fact);
            }
        }
        Ok(facts)
    }

    /// Merges `facts` into a copy of `core` whose winners they leave alone, or into a new copy.
    fn home(&mut self, core: StateId, facts: BitSet) -> Result<StateId, LimitExceeded> {
        if let Some(&home) = self.homes[core.index()].get(&facts) {
            return Ok(home);
        }
        let shared = &mut self.cores[core.index()];
        let winners = shared.winners(self.grammar, &facts);
        self.work.spend(winners.len() * (shared.copies.len() + 1))?;
        let agrees = |copy: &&StateId| {
            let theirs = &self.copies[copy.index()].winners;
            winners.iter().zip(theirs).all(|(a, b)| a.is_none() || b.is_none() || a == b)
        };
        let found = shared.copies.iter().find(agrees).copied();
        let home = match found {
            Some(home) => home,
            None if shared.copies.is_empty() => core,
            None => {
                self.room.spend(1)?;
                let (state, facts) = (self.lalr[core].clone(), facts.clone());
                self.copies.push(Copy { core, state, facts, winners: Vec::new(), queued: false });
                StateId::new(self.copies.len() - 1)
            }
        };
        let copy = &mut self.copies[home.index()];
        if copy.facts.union(facts.words()) | found.is_none() {
            // Two sets of actions with the same winner have it together too.
            copy.winners.resize(winners.len(), None);
            copy.winners.iter_mut().zip(winners).for_each(|(known, new)| *known = known.or(new));
            if !std::mem::replace(&mut copy.queued, true) {
                self.queue.push_back(home);
            }
        }
        if found.is_none() {
            shared.copies.push(home);
        }
        self.homes[core.index()].insert(facts, home);
        Ok(home)
    }
}
