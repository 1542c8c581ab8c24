//! Arrays of numbers.

use crate::{Packed, Reader};
use alloc::vec::Vec;

/// An array of numbers, each with as few bytes as the greatest needs.
///
/// It is packed as that width (one byte: 0, 1, 2 or 4), its length, and its numbers, little-endian.
#[derive(Clone, Copy)]
pub enum Array<'t> {
    /// So many zeros.
    Zeros(usize),
    /// One byte each.
    Bytes(&'t [u8]),
    /// Two bytes each.
    Pairs(&'t [[u8; 2]]),
    /// Four bytes each.
    Quads(&'t [[u8; 4]]),
}

impl<'t> Array<'t> {
    /// Takes the array apart.
    pub const fn read(reader: &mut Reader<'t>) -> Self {
        let width = reader.take(1)[0] as usize;
        let count = reader.number();
        let bytes = reader.take(width * count);
        match width {
            0 => Self::Zeros(count),
            1 => Self::Bytes(bytes),
            2 => Self::Pairs(bytes.as_chunks().0),
            _ => Self::Quads(bytes.as_chunks().0),
        }
    }

    /// The number at `index`.
    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        match *self {
            Self::Zeros(_) => 0,
            Self::Bytes(bytes) => bytes[index] as usize,
            Self::Pairs(pairs) => u16::from_le_bytes(pairs[index]) as usize,
            Self::Quads(quads) => u32::from_le_bytes(quads[index]) as usize,
        }
    }

    /// How many numbers it has.
    #[inline(always)]
    pub const fn count(&self) -> usize {
        match *self {
            Self::Zeros(count) => count,
            Self::Bytes(bytes) => bytes.len(),
            Self::Pairs(pairs) => pairs.len(),
            Self::Quads(quads) => quads.len(),
        }
    }
}

impl Packed for Array<'_> {
    type Parts = Vec<u32>;

    // The macro runs this unoptimised, where an iterator is slow.
    fn write(numbers: &Vec<u32>, bytes: &mut Vec<u8>) {
        let width = match numbers.iter().copied().max().unwrap_or(0) {
            0 => 0,
            1..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        bytes.push(width as u8);
        usize::write(&numbers.len(), bytes);
        let mut at = bytes.len();
        bytes.resize(at + numbers.len() * width, 0);
        let bytes = bytes.as_mut_slice();
        let mut numbers = numbers.as_slice();
        while let &[mut number, ref rest @ ..] = numbers {
            let end = at + width;
            while at < end {
                bytes[at] = number as u8;
                number >>= 8;
                at += 1;
            }
            numbers = rest;
        }
    }
}
