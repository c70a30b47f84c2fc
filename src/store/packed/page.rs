//! A page of the map: up to 64 keys in order, with a value each in a leaf, and between the children in a branch.
//!
//! A key is in three parts. The *prefix* is the page's, and is held once. The next seven bytes are the *head*, a
//! number that orders as they do, so that a search mostly compares only those. What is left is the *tail*, which
//! lies before the value in `bytes`.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::Joined;
use crate::store::key::{Key, shared_length};
use crate::value::prefetch::{LINE, prefetch};

pub const CAPACITY: usize = 64;
/// A page with more bytes than this is split, so that a write to a shared one copies little.
const FULL_BYTES: usize = 4096;

/// The low byte of a head is how many bytes it has, or [`HAS_TAIL`].
pub const HEAD_BYTES: usize = 7;
pub const HAS_TAIL: u8 = 8;
/// Follows every head.
const UNUSED: u64 = u64::MAX;

/// Comes before a tail.
type TailLength = u32;

/// Child `n` of a branch has the keys from key `n - 1` on and before key `n`.
#[derive(Clone)]
#[repr(C)]
pub struct Page {
    prefix: Key,
    len: usize,
    /// Where the last searches ended. They are only a guess at where the next will, so clones may share them.
    fingers: [Cell<u8>; 2],
    bytes: Vec<u8>,
    children: Vec<Rc<Page>>,
    heads: [u64; CAPACITY],
    /// Where each entry ends in `bytes`.
    ends: [u32; CAPACITY],
}

impl Default for Page {
    fn default() -> Self {
        Self {
            prefix: Key::default(),
            len: 0,
            fingers: Default::default(),
            bytes: Vec::new(),
            children: Vec::new(),
            heads: [UNUSED; CAPACITY],
            ends: [0; CAPACITY],
        }
    }
}

/// The head and the tail of what follows a key's prefix.
#[inline(always)]
fn parts(rest: &[u8]) -> (u64, &[u8]) {
    if let Some(word) = rest.first_chunk() {
        return (u64::from_be_bytes(*word) & !0xFF | u64::from(HAS_TAIL), &rest[HEAD_BYTES..]);
    }
    let head = match (rest.first_chunk(), rest.last_chunk()) {
        (Some(first), Some(last)) => {
            let [first, last] = [first, last].map(|half| u64::from(u32::from_be_bytes(*half)));
            first << 32 | last << (64 - 8 * rest.len())
        }
        _ => rest.iter().zip([56, 48, 40]).fold(0, |head, (byte, shift)| head | u64::from(*byte) << shift),
    };
    (head | rest.len() as u64, &[])
}

impl Page {
    pub fn above(lower: Rc<Self>, bound: &Key, upper: Rc<Self>) -> Self {
        let mut page = Self { children: vec![lower], ..Self::default() };
        page.adopt(0, bound, upper);
        page
    }

    /// How many keys it has.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0 && self.children.is_empty()
    }

    /// A leaf has none.
    #[inline]
    pub fn children(&self) -> &[Rc<Self>] {
        &self.children
    }

    #[inline]
    pub fn children_mut(&mut self) -> &mut [Rc<Self>] {
        &mut self.children
    }

    /// The bytes that it takes, without its children.
    pub fn weight(&self) -> usize {
        size_of::<Self>() + self.bytes.capacity() + size_of_val(&self.children[..])
    }

    pub fn key(&self, index: usize) -> Key {
        let mut key = Key::default();
        self.write_key(index, &mut key);
        key
    }

    /// Moving a key that has just been written in parts would stall the processor.
    #[inline(never)]
    pub fn write_key(&self, index: usize, key: &mut Key) {
        key.copy_from(&self.prefix);
        self.append_rest(index, key);
    }

    /// Appends what follows the prefix in a key.
    #[inline(always)]
    pub fn append_rest(&self, index: usize, key: &mut Key) {
        let head = self.heads[index];
        key.push_some(head.to_be_bytes(), usize::from(head as u8).min(HEAD_BYTES));
        if head as u8 == HAS_TAIL {
            key.extend_from_slice(self.tail_and_value(index).0);
        }
    }

    #[inline]
    pub fn value(&self, index: usize) -> &[u8] {
        self.tail_and_value(index).1
    }

    /// How many entries from `index` on are those of `other` from `its_index` on. It may count too few, and never
    /// counts the last of either.
    pub fn count_same(&self, index: usize, other: &Self, its_index: usize) -> usize {
        let (start, its_start) = (self.start(index), other.start(its_index));
        let most = (self.len - index).min(other.len - its_index) - 1;
        let is_alike = |at: &usize| {
            self.heads[index + at] == other.heads[its_index + at]
                && self.ends[index + at] as usize - start == other.ends[its_index + at] as usize - its_start
        };
        let alike = (0..most).take_while(is_alike).count();
        if alike == 0 || self.prefix != other.prefix {
            return 0;
        }
        // Their bytes are compared all at once, and mostly that is enough.
        let (ours, theirs) = (&self.bytes[start..self.start(index + alike)], &other.bytes[its_start..]);
        if theirs.starts_with(ours) {
            return alike;
        }
        let same = start + shared_length(ours, theirs);
        self.ends[index..index + alike].partition_point(|end| *end as usize <= same)
    }

    #[inline(always)]
    fn tail_and_value(&self, index: usize) -> (&[u8], &[u8]) {
        match self.entry(index) {
            entry
                if self.heads[index] as u8 == HAS_TAIL
                    && let Some((length, rest)) = entry.split_first_chunk() =>
            {
                rest.split_at(TailLength::from_ne_bytes(*length) as usize)
            }
            value => (&[], value),
        }
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> &[u8] {
        &self.bytes[self.start(index)..self.ends[index] as usize]
    }

    #[inline(always)]
    fn start(&self, index: usize) -> usize {
        self.ends.get(index.wrapping_sub(1)).map_or(0, |end| *end as usize)
    }

    /// Starts to fetch its tables together. A search would wait for them one after another.
    #[inline(always)]
    pub fn prefetch_tables(&self) {
        prefetch(self, size_of::<Self>() / LINE + 1);
    }

    /// The same for the addresses of its children, of which a search will pick one.
    #[inline(always)]
    pub fn prefetch_children(&self) {
        prefetch(self.children.as_ptr(), size_of::<[Rc<Self>; CAPACITY]>() / LINE);
    }

    /// The same for the middle of its bytes. That also has their page of memory looked up while the heads are searched.
    #[inline(always)]
    pub fn prefetch_bytes(&self) {
        prefetch(self.bytes.as_ptr().wrapping_add(self.bytes.len() / 2).wrapping_sub(2 * LINE), 4);
    }

    pub fn prefix(&self) -> &Key {
        &self.prefix
    }

    /// Those beyond its keys follow every head.
    pub fn heads(&self) -> &[u64; CAPACITY] {
        &self.heads
    }

    #[inline(always)]
    pub fn tail(&self, index: usize) -> &[u8] {
        self.tail_and_value(index).0
    }

    pub fn fingers(&self) -> &[Cell<u8>; 2] {
        &self.fingers
    }
}

/// Changes. After each that adds something, split the page if it [is full](Page::is_full).
impl Page {
    /// Sets a value in a leaf, where a search has found its key's place, and gives its index.
    #[inline]
    pub fn put(&mut self, place: Result<usize, usize>, key: &Key, value: Joined) -> usize {
        match place {
            Ok(index) => {
                let end = self.ends[index] as usize;
                self.replace(index, end - self.value(index).len()..end, value);
                index
            }
            Err(index) => {
                self.insert(index, key, value);
                index
            }
        }
    }

    /// Takes the page that has been split off the child at `index`.
    pub fn adopt(&mut self, index: usize, bound: &Key, upper: Rc<Self>) {
        self.insert(index, bound, [&[], &[]]);
        self.children.insert(index + 1, upper);
    }

    fn insert(&mut self, index: usize, key: &Key, value: Joined) {
        if self.len == 0 {
            self.prefix = key[..key.len().saturating_sub(HEAD_BYTES)].into();
        } else if !key.has_prefix(&self.prefix) {
            self.set_prefix(&key[..shared_length(key, &self.prefix)]);
        }
        self.insert_rest(index, &key[self.prefix.len()..], value);
    }

    #[inline]
    fn insert_rest(&mut self, index: usize, rest: &[u8], value: Joined) {
        let ((head, tail), start) = (parts(rest), self.start(index));
        if index < self.len {
            self.heads.copy_within(index..self.len, index + 1);
            self.ends.copy_within(index..self.len, index + 1);
        }
        (self.heads[index], self.ends[index], self.len) = (head, start as u32, self.len + 1);
        if tail.is_empty() {
            self.replace(index, start..start, value);
        } else {
            let length = (tail.len() as TailLength).to_ne_bytes();
            self.replace(index, start..start, [&length, tail, value[0], value[1]]);
        }
    }

    /// Replaces some bytes of the entry at `index`.
    #[inline(always)]
    fn replace<const N: usize>(&mut self, index: usize, old: Range<usize>, parts: [&[u8]; N]) {
        let (mut at, length) = (old.start, parts.iter().map(|part| part.len()).sum());
        if index + 1 == self.len && old.start + length <= self.bytes.capacity() {
            self.bytes.truncate(old.start);
            parts
                .into_iter()
                .filter(|part| !part.is_empty())
                .for_each(|part| self.bytes.extend_from_slice(part));
            self.ends[index] = self.bytes.len() as u32;
            return;
        }
        if length != old.len() {
            self.resize(index, old, length);
        }
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            self.bytes[at..][..part.len()].copy_from_slice(part);
            at += part.len();
        }
    }

    /// Gives some bytes another length. They are in the entry at `index`, or just before it.
    fn resize(&mut self, index: usize, old: Range<usize>, length: usize) {
        let (before, after) = (self.bytes.len(), self.bytes.len() - old.len() + length);
        if after > self.bytes.capacity() {
            // Doubling would leave a quarter of the memory unused.
            self.bytes.reserve_exact(after - before + (before / 4).clamp(32, FULL_BYTES));
        }
        self.bytes.resize(after.max(before), 0);
        if old.end < before {
            self.bytes.copy_within(old.end..before, old.start + length);
        }
        if after < before {
            self.bytes.truncate(after);
            self.bytes.shrink_to(2 * after + 64);
        }
        let change = after.wrapping_sub(before) as u32;
        self.ends[index..self.len].iter_mut().for_each(|end| *end = end.wrapping_add(change));
    }

    /// Removes keys with their values.
    pub fn remove(&mut self, gone: Range<usize>) {
        if gone.is_empty() {
            return;
        }
        self.resize(gone.end, self.start(gone.start)..self.start(gone.end), 0);
        self.heads.copy_within(gone.end..self.len, gone.start);
        self.ends.copy_within(gone.end..self.len, gone.start);
        self.len -= gone.len();
        self.heads[self.len..][..gone.len()].fill(UNUSED);
    }

    pub fn remove_children(&mut self, gone: Range<usize>) {
        let first_key = gone.start.saturating_sub(1);
        self.remove(first_key..self.len.min(first_key + gone.len()));
        self.children.drain(gone);
    }

    /// It is false only if putting this leaves the page not full.
    #[inline(always)]
    pub fn may_fill(&self, key: &Key, value: Joined) -> bool {
        let most = self.bytes.len() + size_of::<TailLength>() + key.len() + value[0].len() + value[1].len();
        // A key that lacks the prefix makes all the others longer.
        self.len + 1 == CAPACITY || most > FULL_BYTES || !key.has_prefix(&self.prefix)
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.len == CAPACITY || self.bytes.len() > FULL_BYTES && self.len > 1
    }

    /// Moves the upper part to a new page, and gives that with its lower bound. `latest` has just been written.
    ///
    /// Globals are mostly filled in order, so a write near the end leaves the lower page nearly full. It need not be
    /// at the very end, since records have their indexes after them.
    #[inline(never)]
    pub fn split(&mut self, latest: usize) -> (Key, Rc<Self>) {
        let is_appended = latest + self.len / 16 + 1 >= self.len;
        let at = if is_appended { latest } else { self.len / 2 };
        let (mut bound, mut upper) = (self.key(at), Self::default());
        if self.children.is_empty() {
            bound.truncate(shared_length(&self.key(at - 1), &bound) + 1);
            upper.bytes.reserve_exact(if is_appended { self.bytes.len().min(FULL_BYTES) } else { 0 });
            upper.fill(self, at..self.len, self.prefix_of(at..self.len));
        } else {
            upper.fill(self, at + 1..self.len, self.prefix_of(at..self.len));
            upper.children = self.children.split_off(at + 1);
        }
        self.remove(at..self.len);
        if let prefix = self.prefix_of(0..at)
            && prefix.len() > self.prefix.len()
        {
            self.set_prefix(&prefix);
        }
        self.bytes.shrink_to_fit();
        (bound, Rc::new(upper))
    }

    /// What some keys share, but no more than makes them fit their heads, so that their neighbours may have it too.
    fn prefix_of(&self, keys: Range<usize>) -> Key {
        let (mut first, last) = (self.key(keys.start), self.key(keys.end - 1));
        let enough = first.len().max(last.len()).saturating_sub(HEAD_BYTES);
        first.truncate(shared_length(&first, &last).min(enough));
        first
    }

    #[inline(never)]
    fn set_prefix(&mut self, prefix: &[u8]) {
        let children = std::mem::take(&mut self.children);
        let old = std::mem::replace(self, Self { children, ..Self::default() });
        self.bytes.reserve_exact(old.bytes.capacity());
        self.fill(&old, 0..old.len, prefix.into());
    }

    fn fill(&mut self, source: &Self, entries: Range<usize>, prefix: Key) {
        self.bytes.reserve_exact(source.start(entries.end) - source.start(entries.start));
        for index in entries {
            self.insert_rest(self.len, &source.key(index)[prefix.len()..], [&[], source.value(index)]);
        }
        self.prefix = prefix;
    }
}
