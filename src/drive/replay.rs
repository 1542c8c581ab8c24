//! Runs the grammar's own driver, compiled just once, for all that reads an input again.

use super::careful::{Careful, Mend, Milestone};
use super::drivers::{AnyDriver, Drive, Skipping};
use super::patched::{Patch, Patched, Spot};
use super::step::{Halt, IsFalse, Step, Steps};
use crate::error::BoxedError;
use crate::language::Language;
use crate::lex::Source;
use alloc::{vec, vec::Vec};
use core::cell::RefCell;
use grammar_tables::ProductionId;

/// How to read an input again. All but the patches need a parser that can resume.
#[derive(Clone, Copy, Default)]
pub(crate) struct Replay<'a> {
    pub entry: usize,
    /// Where to begin, if not at the start.
    pub from: Option<&'a Milestone>,
    pub patches: &'a [Patch],
    /// By production: 1 if it has one symbol, and its steps may be left out.
    pub skipped: &'a [u8],
}

/// A milestone, and what had been made of the steps up to it.
#[derive(Clone)]
pub(crate) struct Landmark<F> {
    pub milestone: Milestone,
    pub follower: F,
}

/// How a replay with milestones ended.
pub(crate) struct Skimmed<F> {
    pub result: Result<(), Halt>,
    pub follower: F,
    /// The last but one, so that at least a mile of tokens comes after it.
    pub landmark: Option<Landmark<F>>,
}

/// What to skip if only the tokens matter.
pub(crate) fn unit_productions(language: &Language) -> Vec<u8> {
    let count = if language.can_resume() { language.lr_table().lengths.count() } else { 0 };
    (0..count).map(|number| u8::from(language.parser.length(ProductionId(number)) == 1)).collect()
}

impl Replay<'_> {
    pub fn of(entry: usize) -> Self {
        Self { entry, ..Self::default() }
    }

    pub fn run(
        self,
        language: &Language,
        source: &mut dyn Source,
        steps: &mut dyn Steps,
    ) -> Result<(), Halt> {
        self.drive(language, source, None, None, steps)
    }

    /// The same, with each error mended as it is met.
    pub fn mending(
        self,
        language: &Language,
        source: &mut dyn Source,
        mender: &mut dyn Mend,
        steps: &mut dyn Steps,
    ) -> Result<(), Halt> {
        self.drive(language, source, Some(mender), None, steps)
    }

    /// The same, with a place to go on from that is not far before the halt.
    pub fn skim<F: Clone>(
        self,
        language: &Language,
        source: &mut dyn Source,
        follower: F,
        mut follow: impl FnMut(&mut F, Step) -> Result<(), BoxedError>,
    ) -> Skimmed<F> {
        let follower = RefCell::new(follower);
        let mut older = None;
        let mut newer = None;
        let note = &mut |milestone| {
            older = newer.replace(Landmark { milestone, follower: follower.borrow().clone() });
        };
        let steps = &mut |step| follow(&mut follower.borrow_mut(), step);
        let result = self.drive(language, source, None, Some(note), steps);
        Skimmed { result, follower: follower.into_inner(), landmark: older }
    }

    /// The same, but it only checks the tokens, and halts at the one that starts at `offset`.
    pub fn skim_to(
        self,
        language: &Language,
        source: &mut dyn Source,
        offset: usize,
    ) -> Skimmed<()> {
        self.skim(language, source, (), |(), step| match step {
            Step::Shift(token) if token.span.start < offset => Ok(()),
            Step::Reduce { .. } => Ok(()),
            _ => Err(IsFalse.into()),
        })
    }

    fn drive(
        self,
        language: &Language,
        source: &mut dyn Source,
        mender: Option<&mut dyn Mend>,
        note: Option<&mut dyn FnMut(Milestone)>,
        steps: &mut dyn Steps,
    ) -> Result<(), Halt> {
        let Self { entry, from, patches, skipped } = self;
        let Language { parser, max_depth, .. } = language;
        if !language.can_resume() {
            let tokens = Patched::new(language, source, entry, patches);
            return AnyDriver.drive(parser, tokens, entry, *max_depth, steps);
        }
        let first;
        let start = match from {
            Some(milestone) => milestone,
            None => {
                source.record().rewind();
                let spot = Spot { cursor: source.start(), patches: 0 };
                first = Milestone { states: vec![entry as u32], spot, nesting: Default::default() };
                &first
            }
        };
        let mut tokens = Careful::new(language, source, start, patches);
        tokens.mender = mender.map(|mender| mender as _);
        tokens.note = note.map(|note| note as _);
        let top = start.states[start.states.len() - 1] as usize;
        Skipping(skipped).drive(parser, tokens, top, *max_depth, steps)
    }
}
