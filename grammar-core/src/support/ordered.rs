//! An ordered map and an ordered set that compile to little code.
//!
//! Every user builds this crate. The standard library's B-trees, made anew for each type, would
//! be a third of the code in that build.

use std::borrow::Borrow;
use std::cmp::Ordering;

/// A chunk that grows past this is split, so an insertion never moves many entries.
const CHUNK: usize = 256;

/// A map that keeps its entries in the order of their keys.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    /// None is empty.
    chunks: Vec<Vec<(K, V)>>,
}

/// The first index below `len` whose entry is not less than what is sought, and if it is equal.
fn search(len: usize, compare: &dyn Fn(usize) -> Ordering) -> (usize, bool) {
    let mut low = 0;
    let mut high = len;
    while low < high {
        let middle = (low + high) >> 1;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return (middle, true),
            Ordering::Greater => high = middle,
        }
    }
    (low, false)
}

/// Where a key is, or where it would go.
#[derive(Clone, Copy)]
struct Place {
    chunk: usize,
    index: usize,
    is_found: bool,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> Map<K, V> {
    /// An empty map.
    pub const fn new() -> Self {
        Self { chunks: Vec::new() }
    }

    /// Whether it has no entry.
    pub fn is_empty(&self) -> bool {
        self.chunks.is_empty()
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        let mut len = 0;
        for chunk in &self.chunks {
            len += chunk.len();
        }
        len
    }

    /// The entries, in order.
    pub fn iter(&self) -> Entries<'_, K, V> {
        Entries { chunk: &[], later: &self.chunks }
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.iter().map(|(key, _)| key)
    }

    /// The values, in the order of their keys.
    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }

    /// Keeps just the entries that `keep` accepts.
    pub fn retain(&mut self, mut keep: impl FnMut(&K, &mut V) -> bool) {
        self.chunks.retain_mut(|chunk| {
            chunk.retain_mut(|(key, value)| keep(key, value));
            !chunk.is_empty()
        });
    }

    /// The values, in the order of their keys.
    pub fn into_values(self) -> impl Iterator<Item = V> {
        self.into_iter().map(|(_, value)| value)
    }
}

impl<K: Ord, V> Map<K, V> {
    fn place<Q: Ord + ?Sized>(&self, key: &Q) -> Place
    where
        K: Borrow<Q>,
    {
        let [earlier @ .., _] = self.chunks.as_slice() else {
            return Place { chunk: 0, index: 0, is_found: false };
        };
        let (chunk, _) = search(earlier.len(), &|at| {
            let entries = earlier[at].as_slice();
            entries[entries.len() - 1].0.borrow().cmp(key)
        });
        let entries = self.chunks.as_slice()[chunk].as_slice();
        let (index, is_found) = search(entries.len(), &|at| entries[at].0.borrow().cmp(key));
        Place { chunk, index, is_found }
    }

    fn put(&mut self, Place { mut chunk, mut index, .. }: Place, key: K, value: V) -> &mut V {
        if self.chunks.is_empty() {
            self.chunks.push(Vec::new());
        } else if self.chunks[chunk].len() == CHUNK {
            let upper = self.chunks[chunk].split_off(CHUNK / 2);
            self.chunks.insert(chunk + 1, upper);
            if index > CHUNK / 2 {
                (chunk, index) = (chunk + 1, index - CHUNK / 2);
            }
        }
        let entries = &mut self.chunks[chunk];
        entries.insert(index, (key, value));
        &mut entries[index].1
    }

    /// The value of `key`.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Place { chunk, index, is_found } = self.place(key);
        if is_found { Some(&self.chunks.as_slice()[chunk].as_slice()[index].1) } else { None }
    }

    /// The value of `key`, to change.
    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let Place { chunk, index, is_found } = self.place(key);
        if is_found { Some(&mut self.chunks[chunk][index].1) } else { None }
    }

    /// Whether `key` has a value.
    pub fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.place(key).is_found
    }

    /// Gives `key` a value, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let place = self.place(&key);
        if place.is_found {
            return Some(std::mem::replace(&mut self.chunks[place.chunk][place.index].1, value));
        }
        self.put(place, key, value);
        None
    }

    /// Takes the entry of `key` out.
    pub fn remove(&mut self, key: &K) -> Option<V> {
        let Place { chunk, index, is_found: true } = self.place(key) else { return None };
        let (_, value) = self.chunks[chunk].remove(index);
        if self.chunks[chunk].is_empty() {
            self.chunks.remove(chunk);
        }
        Some(value)
    }

    /// The place of `key`, to read or to fill.
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { place: self.place(&key), map: self, key }
    }
}

/// The place of one key in a [`Map`].
pub struct Entry<'m, K, V> {
    map: &'m mut Map<K, V>,
    key: K,
    place: Place,
}

impl<'m, K: Ord, V> Entry<'m, K, V> {
    /// The value, which `make` makes of the key if there is none.
    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'m mut V {
        let Place { chunk, index, is_found } = self.place;
        if is_found {
            return &mut self.map.chunks[chunk][index].1;
        }
        let value = make(&self.key);
        self.map.put(self.place, self.key, value)
    }

    /// The value, which `make` gives if there is none.
    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'m mut V {
        self.or_insert_with_key(|_| make())
    }

    /// The value, which is `value` if there is none.
    pub fn or_insert(self, value: V) -> &'m mut V {
        self.or_insert_with(|| value)
    }

    /// The value, which is the default if there is none.
    pub fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }
}

/// The entries of a [`Map`], in order.
pub struct Entries<'m, K, V> {
    chunk: &'m [(K, V)],
    later: &'m [Vec<(K, V)>],
}

impl<'m, K, V> Iterator for Entries<'m, K, V> {
    type Item = (&'m K, &'m V);

    fn next(&mut self) -> Option<Self::Item> {
        if let ([], [next, later @ ..]) = (self.chunk, self.later) {
            (self.chunk, self.later) = (next, later);
        }
        let [(key, value), rest @ ..] = self.chunk else { return None };
        self.chunk = rest;
        Some((key, value))
    }
}

impl<'m, K, V> IntoIterator for &'m Map<K, V> {
    type Item = (&'m K, &'m V);
    type IntoIter = Entries<'m, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(mut self) -> Self::IntoIter {
        let mut all = Vec::new();
        for chunk in &mut self.chunks {
            all.append(chunk);
        }
        all.into_iter()
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K: Ord + Borrow<Q>, V, Q: Ord + ?Sized> std::ops::Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

/// A set that keeps its members in order.
#[derive(Clone, Debug)]
pub struct Set<T>(Map<T, ()>);

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Set<T> {
    /// An empty set.
    pub const fn new() -> Self {
        Self(Map::new())
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The members, in order.
    pub fn iter(&self) -> Members<Entries<'_, T, ()>> {
        Members(self.0.iter())
    }
}

impl<T: Ord> Set<T> {
    /// Adds `member`, and says whether it was new.
    pub fn insert(&mut self, member: T) -> bool {
        self.0.insert(member, ()).is_none()
    }

    /// Takes `member` out, and says whether it was there.
    pub fn remove(&mut self, member: &T) -> bool {
        self.0.remove(member).is_some()
    }

    /// Takes the least member out.
    pub fn pop_first(&mut self) -> Option<T>
    where
        T: Copy,
    {
        self.iter().next().copied().inspect(|first| _ = self.remove(first))
    }

    /// Whether it has `member`.
    pub fn contains<Q: Ord + ?Sized>(&self, member: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.contains_key(member)
    }

    /// Whether `other` has each of its members.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.iter().all(|member| other.contains(member))
    }

    /// Whether `other` has none of its members.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.iter().all(|member| !other.contains(member))
    }
}

impl<T: PartialEq> PartialEq for Set<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other)
    }
}

/// The members of a [`Set`], in order.
pub struct Members<I>(I);

impl<T, Unit, I: Iterator<Item = (T, Unit)>> Iterator for Members<I> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        Some(self.0.next()?.0)
    }
}

impl<'s, T> IntoIterator for &'s Set<T> {
    type Item = &'s T;
    type IntoIter = Members<Entries<'s, T, ()>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T> IntoIterator for Set<T> {
    type Item = T;
    type IntoIter = Members<std::vec::IntoIter<(T, ())>>;

    fn into_iter(self) -> Self::IntoIter {
        Members(self.0.into_iter())
    }
}

impl<T: Ord> Extend<T> for Set<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

impl<T: Ord> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        let mut set = Self::new();
        set.extend(members);
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_map_of_many_chunks_agrees_with_the_standard_one() {
        let mut ours = Map::new();
        let mut theirs = std::collections::BTreeMap::new();
        for step in 0..20_000u64 {
            let key = step.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 52;
            if step % 3 == 0 || step > 12_000 {
                assert_eq!(ours.remove(&key), theirs.remove(&key));
            } else {
                assert_eq!(ours.insert(key, step), theirs.insert(key, step));
            }
            assert!(step % 1000 > 0 || ours.iter().eq(&theirs));
        }
        assert!(ours.into_iter().eq(theirs));
    }
}
