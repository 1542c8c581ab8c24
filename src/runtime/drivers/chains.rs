//! Skips chains of reductions that only rename a symbol, such as an operand's way up through a rule
//! for each level of precedence.
//!
//! Where a chain ends depends on the state below it, on its first production and on the next token.
//! A table of all those would be huge, so a parse remembers the few that its input has.

use super::{LrTable, Move};

const SLOTS: usize = 256;

/// What the LR driver does about such chains.
pub(super) trait Chains {
    /// If `production` starts a chain: the code of its last goto, and how many reductions it has.
    fn skip(
        &mut self,
        table: &LrTable,
        below: usize,
        production: usize,
        terminal: usize,
    ) -> Option<(usize, usize)>;
}

/// It reports every reduction.
impl Chains for () {
    #[inline(always)]
    fn skip(&mut self, _: &LrTable, _: usize, _: usize, _: usize) -> Option<(usize, usize)> {
        None
    }
}

#[derive(Clone, Copy)]
struct Chain {
    /// It is not 0, since production 0 is never reduced.
    key: u64,
    code: u32,
    length: u32,
}

pub(super) struct Remembered<'t> {
    /// By production: 1 if it only renames a symbol.
    renames: &'t [u8],
    slots: [Chain; SLOTS],
}

impl<'t> Remembered<'t> {
    #[inline(always)]
    pub fn new(renames: &'t [u8]) -> Self {
        Self { renames, slots: [Chain { key: 0, code: 0, length: 0 }; SLOTS] }
    }

    #[inline(always)]
    fn follow(
        &self,
        table: &LrTable,
        below: usize,
        mut production: usize,
        terminal: usize,
    ) -> (usize, u32) {
        let mut length = 0;
        loop {
            let code = table.goto(below, production);
            length += 1;
            let next = table
                .reduced_on_entry(code)
                .map_or_else(|| table.decode(table.cell(code, terminal)), Move::Reduce);
            match next {
                Move::Reduce(next) if self.renames[next] != 0 => production = next,
                _ => return (code, length),
            }
        }
    }
}

impl Chains for Remembered<'_> {
    #[inline(always)]
    fn skip(
        &mut self,
        table: &LrTable,
        below: usize,
        production: usize,
        terminal: usize,
    ) -> Option<(usize, usize)> {
        if self.renames[production] == 0 {
            return None;
        }
        // The limits on a grammar keep each of the three within its bits.
        let key = (below as u64) << 40 | (production as u64) << 16 | terminal as u64;
        let slot = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize;
        if self.slots[slot].key != key {
            let (code, length) = self.follow(table, below, production, terminal);
            self.slots[slot] = Chain { key, code: code as u32, length };
        }
        Some((self.slots[slot].code as usize, self.slots[slot].length as usize))
    }
}
