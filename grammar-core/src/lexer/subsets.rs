//! The subset construction.

use super::nfa::{Nfa, Node};
use super::{Alphabet, ClassId, Dfa, DfaState, DfaStateId, Edge, Lexeme, Lexer, Options, Shadowed};
use crate::support::{Budget, Id, Interner, LimitExceeded, Sort};

const STATES: Budget = Budget::new("the lexer", 50_000, "states");
const WORK: Budget = Budget::new("the lexer", 20_000_000, "steps");

struct Subsets<'n> {
    nodes: &'n [Node],
    /// Each state's nodes, less the forks.
    states: Interner<u32>,
    /// Lists of nodes that have been closed before, and the state that each gave.
    seeds: Interner<u32>,
    state_of_seed: Vec<DfaStateId>,
    /// For each node, the last list of seeds whose closure met it.
    met: Box<[usize]>,
    room: Budget,
    work: Budget,
}

/// How a state was first reached, which is by a shortest text.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    class: ClassId,
}

pub(super) fn determinize(
    lexemes: &[Lexeme],
    nfa: &Nfa,
    alphabet: Alphabet,
    options: Options,
) -> Result<Lexer, LimitExceeded> {
    let mut subsets = Subsets {
        nodes: &nfa.nodes,
        states: Interner::default(),
        seeds: Interner::default(),
        state_of_seed: Vec::new(),
        met: vec![usize::MAX; nfa.nodes.len()].into(),
        room: STATES,
        work: WORK,
    };
    subsets.close(&[nfa.start])?;
    let mut states = Vec::new();
    let mut steps = vec![None];
    let mut has_won = vec![false; lexemes.len()];
    let mut first_loss = vec![None; lexemes.len()];
    let moves = &mut vec![Vec::new(); alphabet.count()][..];
    while states.len() < subsets.states.count() {
        let from = states.len();
        let mut matches = Vec::new();
        let mut classes = Vec::new();
        // The lexemes that match here by an alternative that is no keyword.
        let mut unspelled = Vec::new();
        for &node in subsets.states.get(from) {
            match nfa.nodes[node as usize] {
                Node::Take { set, next } => {
                    subsets.work.spend(nfa.sets[set].len())?;
                    for class in &nfa.sets[set] {
                        if moves[class.index()].is_empty() {
                            classes.push(*class);
                        }
                        moves[class.index()].push(next);
                    }
                }
                Node::Match { lexeme, is_keyword } => {
                    matches.push(lexeme);
                    unspelled.extend((!is_keyword).then_some(lexeme));
                }
                Node::Fork(_) => {}
            }
        }
        matches.order_by(|&lexeme| (!lexemes[lexeme].pattern.is_literal, lexeme));
        matches.dedup();
        for &lexeme in &matches {
            first_loss[lexeme].get_or_insert((from, matches[0]));
        }
        // Nothing after skipped text can win, since that is always allowed.
        let skipped = matches.iter().position(|&lexeme| lexemes[lexeme].outcome.terminal.is_none());
        matches.truncate(if options.is_contextual {
            skipped.map_or(usize::MAX, |position| position + 1)
        } else {
            1
        });
        matches.iter().for_each(|&lexeme| has_won[lexeme] = true);
        classes.order();
        let mut edges = Vec::with_capacity(classes.len());
        for class in classes {
            let target = subsets.close(&moves[class.index()])?;
            moves[class.index()].clear();
            if target.index() == steps.len() {
                steps.push(Some(Step { from, class }));
            }
            edges.push(Edge { class, target });
        }
        let mut outcomes = matches.iter().map(|lexeme| {
            let mut outcome = lexemes[*lexeme].outcome;
            outcome.effects.is_keyword = !unspelled.contains(lexeme);
            outcome
        });
        states.push(DfaState { outcome: outcomes.next(), rivals: outcomes.collect(), edges });
    }

    let shadowed = (0..lexemes.len()).filter(|&lexeme| !has_won[lexeme]).filter_map(|lexeme| {
        let (state, winner) = first_loss[lexeme]?;
        let path: Vec<_> = std::iter::successors(steps[state], |step| steps[step.from]).collect();
        let example = path.iter().rev().map(|step| alphabet.example(step.class)).collect();
        Some(Shadowed { lexeme, example, winner })
    });
    let shadowed = shadowed.collect();
    Ok(Lexer { dfa: Dfa { alphabet, options, states }, shadowed })
}

impl Subsets<'_> {
    /// The state made of all that `seeds` lead to without taking a character.
    fn close(&mut self, seeds: &[u32]) -> Result<DfaStateId, LimitExceeded> {
        let number = self.seeds.intern(seeds);
        if let Some(&known) = self.state_of_seed.get(number) {
            return Ok(known);
        }
        let mut pending = seeds.to_vec();
        let mut members = Vec::new();
        while let Some(node) = pending.pop() {
            self.work.spend(1)?;
            if std::mem::replace(&mut self.met[node as usize], number) != number {
                match &self.nodes[node as usize] {
                    Node::Fork(next) => pending.extend(next),
                    _ => members.push(node),
                }
            }
        }
        members.order();
        // A mark that no other state has keeps the start state apart.
        if number == 0 {
            members.push(seeds[0]);
        }
        let known = self.states.count();
        let state = DfaStateId::new(self.states.intern(&members));
        self.room.spend(self.states.count() - known)?;
        self.state_of_seed.push(state);
        Ok(state)
    }
}
