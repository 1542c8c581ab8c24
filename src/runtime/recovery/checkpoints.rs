//! Yacc's `error` symbol.
//!
//! Yacc pops its stack until a state takes `error`. Here each place where `error` could have come
//! is noted on the way, and forgotten once the phrase around it is complete. That needs no LR
//! state, so it works for LL too.

use super::mender::{Fit, Mender, Point};
use crate::Span;
use crate::runtime::prefix::Forks;
use crate::runtime::source::Cursor;
use crate::runtime::{END, Patch, Source, Token};
use alloc::vec::Vec;

/// An error this soon after the last, in tokens, is not reported if it drops all since then.
const QUIET_TOKENS: usize = 3;

/// A place where `error` could have come.
#[derive(Clone)]
pub(super) struct Checkpoint {
    /// The stacks after `error`. It holds while the entries that they keep are left alone.
    forks: Forks,
    cursor: Cursor,
    /// Where the token at the cursor starts.
    start: usize,
    /// How many patches come before it.
    patches: usize,
}

impl Checkpoint {
    fn depth(&self) -> usize {
        self.forks[0].kept
    }
}

#[derive(Default)]
pub(super) struct Checkpoints {
    /// Outermost first.
    open: Vec<Checkpoint>,
    /// Where the parse last went on after `error`, and how many tokens it has taken since.
    resumed: Option<(Cursor, usize)>,
    /// The tops of the stacks after `error` that no token in the rest of the input fits.
    hopeless: Vec<usize>,
}

impl Checkpoints {
    /// Follows a token that left `kept` entries of the stack alone.
    pub fn update(&mut self, kept: usize, new: Option<Checkpoint>) {
        let below = new.as_ref().map_or(usize::MAX, Checkpoint::depth);
        while self.open.pop_if(|it| it.depth() > kept || it.depth() >= below).is_some() {}
        self.open.extend(new);
        self.resumed.iter_mut().for_each(|(_, taken)| *taken += 1);
    }

    /// Follows the taking back of the token at `cursor`.
    pub fn forget_from(&mut self, cursor: Cursor, kept: usize) {
        while self.open.pop_if(|it| it.depth() > kept || it.cursor.at >= cursor.at).is_some() {}
    }
}

impl<S: Source> Mender<'_, S> {
    /// The checkpoint before `token`, which leads to `real`.
    pub fn checkpoint_before(&mut self, token: Token, real: &Forks) -> Option<Checkpoint> {
        let forks = self.prefix.after(self.language.error?);
        let below_error = forks.iter().map(|fork| fork.depth() - 1).min()?;
        let depth = self.prefix.shared_depth(forks.iter().chain(real)).min(below_error);
        let forks = forks.iter().map(|fork| fork.rebased(&self.prefix.base, depth)).collect();
        Some(Checkpoint {
            forks,
            cursor: self.cursor,
            start: token.span.start,
            patches: self.applied,
        })
    }

    /// Puts `error` in place of the innermost phrase that may be one, and drops tokens until one
    /// fits. If that works, says whether the error at `token` is worth a report.
    pub fn resume_at_error_symbol(&mut self, token: Token) -> Option<bool> {
        let terminal = self.language.error?;
        let (checkpoint, forks) = match self.checkpoint_before(token, &Vec::new()) {
            Some(here) => (here, self.prefix.after(terminal)),
            None => {
                let mut settled = self.prefix.forks.clone();
                self.prefix.settle(&mut settled);
                let kept = settled.iter().map(|fork| fork.kept).max()?;
                let earlier = self.checkpoints.open.iter().rfind(|it| it.depth() <= kept)?;
                (earlier.clone(), earlier.forks.clone())
            }
        };
        let top = forks[0].top(&self.prefix.base);
        if self.checkpoints.hopeless.contains(&top) {
            return None;
        }
        let (mut point, mut end) = (Point { cursor: self.cursor, forks }, self.last_end);
        while self.run_on(&mut point.clone(), 1) == Fit::Failed {
            let (dropped, cursor) = self.read(&point);
            if dropped.terminal == END {
                self.checkpoints.hopeless.push(top);
                return None;
            }
            (point.cursor, end) = (cursor, dropped.span.end);
        }

        let is_echo = self
            .checkpoints
            .resumed
            .is_some_and(|(at, taken)| taken < QUIET_TOKENS && checkpoint.cursor.at <= at.at);
        let span = Span::new(checkpoint.start, end.max(checkpoint.start));
        self.plan.patches.truncate(checkpoint.patches);
        self.plan.patches.push(Patch {
            from: checkpoint.cursor,
            to: point.cursor,
            terminal: Some(terminal),
            span,
        });
        (self.cursor, self.applied, self.last_end) = (point.cursor, self.plan.patches.len(), end);
        let kept = self.prefix.commit(point.forks).kept;
        self.checkpoints.update(kept, Some(checkpoint));
        self.checkpoints.resumed = Some((self.cursor, 0));
        Some(!is_echo)
    }
}
