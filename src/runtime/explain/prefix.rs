//! Says which tokens may follow a prefix of the input, by trying them.

use crate::runtime::ParserTable;
use alloc::{vec, vec::Vec};

/// A parser's stack, as a change to a shared base. Trying a token copies no more than the change.
#[derive(Clone)]
pub(in crate::runtime) struct Fork {
    kept: usize,
    pushed: Vec<u32>,
}

impl Fork {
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
}

/// The stacks that the tokens so far can lead to. With one token of lookahead there is just one.
pub(super) struct Prefix<'t> {
    table: &'t ParserTable<'t>,
    base: Vec<u32>,
    forks: Vec<Fork>,
}

impl<'t> Prefix<'t> {
    pub fn new(table: &'t ParserTable<'t>, entry: usize) -> Self {
        let start = Fork { kept: 1, pushed: Vec::new() };
        Self { table, base: vec![table.start(entry) as u32], forks: vec![start] }
    }

    fn after(&self, terminal: usize) -> Vec<Fork> {
        let mut after = Vec::new();
        for fork in self.forks.iter().cloned() {
            self.table.advance(&self.base, fork, terminal, &mut after);
        }
        after
    }

    pub fn allows(&self, terminal: usize) -> bool {
        !self.after(terminal).is_empty()
    }

    /// Takes `terminal` if it may come next, and says whether it did.
    pub fn push(&mut self, terminal: usize) -> bool {
        let mut forks = self.after(terminal);
        let Some(kept) = forks.iter().map(|fork| fork.kept).min() else { return false };
        // All that the forks have in common becomes the base.
        for fork in &mut forks {
            fork.pushed.splice(..0, self.base[kept..fork.kept].iter().copied());
        }
        let first = &forks[0].pushed;
        let shared =
            |fork: &Fork| fork.pushed.iter().zip(first).take_while(|(a, b)| a == b).count();
        let shared = forks.iter().map(shared).min().unwrap_or(0);
        self.base.truncate(kept);
        self.base.extend(&first[..shared]);
        for fork in &mut forks {
            fork.pushed.drain(..shared);
            fork.kept = self.base.len();
        }
        self.forks = forks;
        true
    }
}
