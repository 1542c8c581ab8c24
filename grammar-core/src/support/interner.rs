//! Numbers distinct slices in order of first appearance.

/// A set of slices in one flat buffer. Unoptimised, it is several times as fast as a `HashMap`.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    items: Vec<T>,
    bounds: Vec<usize>,
    hashes: Vec<u64>,
    /// Open addressing: a slice's number plus one, or zero.
    slots: Vec<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0], hashes: Vec::new(), slots: vec![0; 16] }
    }
}

impl<T: Copy + Eq + Into<u64>> Interner<T> {
    /// How many slices there are. It is the number that the next new slice gets.
    pub fn count(&self) -> usize {
        self.hashes.len()
    }

    /// The slice with this number.
    pub fn get(&self, number: usize) -> &[T] {
        let bounds = self.bounds.as_slice();
        &self.items[bounds[number]..bounds[number + 1]]
    }

    /// The number of `slice`, which is added if it is new.
    pub fn intern(&mut self, slice: &[T]) -> usize {
        let hash = hash(slice);
        let slots = self.slots.as_slice();
        let hashes = self.hashes.as_slice();
        let mask = slots.len() - 1;
        let mut slot = hash as usize & mask;
        while slots[slot] != 0 {
            let number = slots[slot] as usize - 1;
            if hashes[number] == hash && self.get(number) == slice {
                return number;
            }
            slot = (slot + 1) & mask;
        }
        self.items.extend_from_slice(slice);
        self.bounds.push(self.items.len());
        self.hashes.push(hash);
        self.slots[slot] = self.count() as u32;
        if self.count() * 2 > mask {
            self.grow();
        }
        self.count() - 1
    }

    fn grow(&mut self) {
        self.slots = vec![0; self.slots.len() * 4];
        let mask = self.slots.len() - 1;
        for (number, &hash) in self.hashes.iter().enumerate() {
            let mut slot = hash as usize & mask;
            while self.slots[slot] != 0 {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = number as u32 + 1;
        }
    }
}

fn hash<T: Copy + Into<u64>>(mut slice: &[T]) -> u64 {
    let mut hash = slice.len() as u64;
    while let [item, rest @ ..] = slice {
        hash = (hash ^ (*item).into()).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        hash ^= hash >> 32;
        slice = rest;
    }
    hash
}
