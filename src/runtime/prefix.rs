//! Says which tokens may follow a prefix of the input, by trying them.

use super::{ParserTable, Progress};
use alloc::{collections::BTreeMap, vec, vec::Vec};

/// A chain of reductions is remembered each time that it passes a multiple of this depth.
const BLOCK: usize = 32;

/// A parser's stack, as a change to a shared base. Trying a token copies no more than the change.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fork {
    /// How many entries of the base it starts with.
    pub kept: usize,
    pub pushed: Vec<u32>,
}

impl Fork {
    pub fn depth(&self) -> usize {
        self.kept + self.pushed.len()
    }

    /// The entry that has `index` below it.
    pub fn get(&self, base: &[u32], index: usize) -> Option<u32> {
        match index.checked_sub(self.kept) {
            Some(own) => self.pushed.get(own).copied(),
            None => Some(base[index]),
        }
    }

    pub fn top(&self, base: &[u32]) -> usize {
        self.pushed.last().map_or_else(|| base[self.kept - 1], |&top| top) as usize
    }

    pub fn push(&mut self, entry: usize) {
        self.pushed.push(entry as u32);
    }

    pub fn pop(&mut self, count: usize) {
        let own = count.min(self.pushed.len());
        self.pushed.truncate(self.pushed.len() - own);
        self.kept -= count - own;
    }

    /// The same stack, on a base that has just its first `depth` entries.
    pub fn rebased(&self, base: &[u32], depth: usize) -> Self {
        Self {
            kept: depth,
            pushed: (depth..self.depth()).filter_map(|it| self.get(base, it)).collect(),
        }
    }
}

/// The stacks that some tokens can lead to. With one token of lookahead there is at most one.
pub(super) type Forks = Vec<Fork>;

/// What `Prefix::commit` replaced.
pub(super) struct Undo {
    /// How many entries of the base it left alone.
    pub kept: usize,
    rest: Vec<u32>,
    forks: Forks,
}

/// The state of a parser after the tokens so far.
pub(super) struct Prefix<'t> {
    table: &'t ParserTable<'t>,
    pub base: Vec<u32>,
    pub forks: Forks,
    /// Where long chains of reductions ended, so that trying a token on a deep stack again and
    /// again takes linear time.
    known: BTreeMap<(Fork, usize), Forks>,
    /// The steps so far.
    pub work: usize,
}

impl<'t> Prefix<'t> {
    pub fn new(table: &'t ParserTable<'t>, entry: usize) -> Self {
        let (base, forks) =
            (vec![table.start(entry) as u32], vec![Fork { kept: 1, pushed: vec![] }]);
        Self { table, base, forks, known: BTreeMap::new(), work: 0 }
    }

    /// The stacks that taking `terminal` on `from` can lead to, whatever follows it.
    pub fn advance(&mut self, from: &[Fork], terminal: usize) -> Forks {
        let mut after = Vec::new();
        from.iter().for_each(|fork| self.walk(fork.clone(), terminal, &mut after));
        if after.len() > 1 {
            after = after
                .into_iter()
                .collect::<alloc::collections::BTreeSet<_>>()
                .into_iter()
                .collect();
        }
        after
    }

    fn walk(&mut self, mut fork: Fork, terminal: usize, after: &mut Forks) {
        self.work += fork.pushed.len() / 16;
        let (first, mut passed, mut pending) = (after.len(), Vec::new(), Vec::new());
        let (mut is_alone, mut choice) = (true, None);
        loop {
            self.work += 1;
            let block = fork.kept / BLOCK;
            let goes_on =
                match self.table.step(&self.base, &mut fork, Some(terminal), choice.take()) {
                    Progress::Moved(_) if is_alone && fork.kept / BLOCK != block => {
                        let key = (fork.clone(), terminal);
                        let known =
                            self.known.get(&key).map(|known| after.extend_from_slice(known));
                        passed.push(key);
                        known.is_none()
                    }
                    Progress::Moved(_) => true,
                    Progress::Taken => {
                        after.push(core::mem::take(&mut fork));
                        false
                    }
                    Progress::Stuck => false,
                    Progress::Peek(code) => {
                        pending
                            .extend(self.table.choices().leaves(code).map(|it| (fork.clone(), it)));
                        is_alone = false;
                        false
                    }
                };
            if !goes_on {
                let Some((other, code)) = pending.pop() else { break };
                (fork, choice) = (other, Some(code));
            }
        }
        for key in passed {
            self.known.insert(key, after[first..].to_vec());
        }
    }

    /// Makes the moves that need no token.
    pub fn settle(&mut self, forks: &mut [Fork]) {
        for fork in forks {
            while let Progress::Moved(_) = self.table.step(&self.base, fork, None, None) {
                self.work += 1;
            }
        }
    }

    /// The stacks that `terminal` leads to if it comes next.
    pub fn after(&mut self, terminal: usize) -> Forks {
        let forks = core::mem::take(&mut self.forks);
        let after = self.advance(&forks, terminal);
        self.forks = forks;
        after
    }

    pub fn allows(&mut self, terminal: usize) -> bool {
        !self.after(terminal).is_empty()
    }

    /// Takes `terminal` if it may come next, and says whether it did.
    pub fn push(&mut self, terminal: usize) -> bool {
        let forks = self.after(terminal);
        let fits = !forks.is_empty();
        if fits {
            self.commit(forks);
        }
        fits
    }

    /// How many entries all of `forks` start with alike.
    pub fn shared_depth<'f>(&self, mut forks: impl Iterator<Item = &'f Fork> + Clone) -> usize {
        let mut depth = forks.clone().map(|fork| fork.kept).min().unwrap_or(0);
        let Some(first) = forks.next() else { return depth };
        while let entry @ Some(_) = first.get(&self.base, depth)
            && forks.clone().all(|other| other.get(&self.base, depth) == entry)
        {
            depth += 1;
        }
        depth
    }

    /// Goes on from `forks`. All that they have in common becomes the base.
    pub fn commit(&mut self, mut forks: Forks) -> Undo {
        let Some(lowest) = forks.iter().min_by_key(|fork| fork.kept) else {
            unreachable!("only a token that fits is taken")
        };
        let (kept, shared) = (lowest.kept, self.shared_depth(forks.iter()));
        let common = lowest.pushed[..shared - kept].to_vec();
        forks.iter_mut().for_each(|fork| *fork = fork.rebased(&self.base, shared));
        let rest = self.cut(kept);
        self.base.extend(common);
        Undo { kept, rest, forks: core::mem::replace(&mut self.forks, forks) }
    }

    /// Takes back the last commit.
    pub fn undo(&mut self, Undo { kept, rest, forks }: Undo) {
        self.cut(kept);
        self.base.extend(rest);
        self.forks = forks;
    }

    fn cut(&mut self, kept: usize) -> Vec<u32> {
        while self.known.last_key_value().is_some_and(|((fork, _), _)| fork.kept > kept) {
            self.known.pop_last();
        }
        self.base.split_off(kept)
    }
}
