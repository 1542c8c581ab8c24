//! Turns tables of numbers into bytes. It knows nothing of grammars.
//!
//! `grammar`'s `table` module reads these bytes, and gives their format.

mod comb;
mod matrix;

pub use matrix::{Cell, Matrix};

/// The number that a parser's table starts with, to say which driver it is for.
pub(crate) enum Driver {
    Lr,
    Ll,
    Operator,
    Glr,
}

/// Writes arrays one after another.
#[derive(Debug, Default)]
pub struct Writer {
    bytes: Vec<u8>,
}

impl Writer {
    /// Writes an array, with as few bytes for each number as the greatest needs.
    pub fn numbers(&mut self, numbers: &[u32]) {
        let width = width(numbers.iter().copied().max().unwrap_or(0));
        self.bytes.push(width as u8);
        self.bytes.extend((numbers.len() as u32).to_le_bytes());
        let mut at = self.bytes.len();
        self.bytes.resize(at + numbers.len() * width, 0);
        let (bytes, mut numbers) = (self.bytes.as_mut_slice(), numbers);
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

    /// Writes an array from an iterator.
    pub fn list(&mut self, numbers: impl IntoIterator<Item = u32>) {
        self.numbers(&numbers.into_iter().collect::<Vec<_>>());
    }

    /// All that was written.
    pub fn finish(self) -> Vec<u8> {
        self.bytes
    }
}

fn width(greatest: u32) -> usize {
    match greatest {
        0 => 0,
        1..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}
