//! Finding a key's place in one page.

use std::ops::Range;

use super::page::{CAPACITY, HAS_TAIL, HEAD_BYTES, Page};
use crate::store::key::Key;
use crate::value::compare_bytes;

/// A search looks at the last head of each group of this many, and then within one group.
const GROUP: usize = 8;

/// As [`slice::binary_search`] gives it.
pub type Place = Result<usize, usize>;

/// Which of a page's fingers a key uses. Programs go to and fro between records and the indexes beside them, whose
/// keys start with a number and with a string.
#[derive(Clone, Copy)]
pub struct Lane(usize);

impl Lane {
    #[inline(always)]
    pub fn of(key: &Key) -> Self {
        Self(key.first().map_or(0, |tag| usize::from(tag >> 4 & 1)))
    }
}

impl Page {
    /// In a branch, the child that was last gone to.
    #[inline(always)]
    pub fn finger(&self, lane: Lane) -> usize {
        self.fingers()[lane.0 % 2].get().into()
    }

    #[inline(always)]
    fn point_at(&self, lane: Lane, index: usize) {
        self.fingers()[lane.0 % 2].set(index as u8);
    }

    #[inline(always)]
    pub fn search(&self, key: &Key) -> Place {
        match self.head_of(key) {
            Some(head) => self.search_by_head(key, head, Lane::of(key)),
            None => Err(if key < self.prefix() { 0 } else { self.len() }),
        }
    }

    /// The place of a key that can belong in no other leaf, since it lies between this one's or this one `is_last`.
    #[inline(always)]
    pub fn search_within(&self, key: &Key, lane: Lane, is_last: bool) -> Option<Place> {
        let (head, heads) = (self.head_of(key).filter(|_| self.children().is_empty())?, self.heads());
        if head < heads[0] || !is_last && head > *heads.get(self.len().wrapping_sub(1))? {
            return None;
        }
        Some(self.search_by_head(key, head, lane))
            .filter(|place| *place != Err(0) && (is_last || *place != Err(self.len())))
    }

    /// The head that `key` has here, if it has the prefix.
    #[inline(always)]
    fn head_of(&self, key: &Key) -> Option<u64> {
        let start = Some(self.prefix()).filter(|prefix| key.has_prefix(prefix))?.len();
        let count = (key.len() - start).min(HAS_TAIL.into());
        Some(key.word_at(start) & !(u64::MAX >> (8 * count.min(HEAD_BYTES))) | count as u64)
    }

    #[inline(always)]
    fn search_by_head(&self, key: &Key, head: u64, lane: Lane) -> Place {
        let (last, heads) = (self.finger(lane) % CAPACITY, self.heads());
        // Programs mostly go back to the key that they last used, or on to the next.
        let near = last + usize::from(heads[last] < head);
        let is_near = heads.get(near).is_none_or(|it| head <= *it)
            && heads.get(near.wrapping_sub(1)).is_none_or(|it| *it < head);
        let place = match if is_near { near } else { self.heads_before(head) } {
            index if heads.get(index) != Some(&head) => Err(index),
            index if head as u8 != HAS_TAIL => Ok(index),
            index => self.search_tails(index, last, key),
        };
        let (Ok(index) | Err(index)) = place;
        self.point_at(lane, index);
        place
    }

    /// No probe waits for another, as those of a binary search do, and none is a jump.
    #[inline(always)]
    fn heads_before(&self, head: u64) -> usize {
        let groups: &[[u64; GROUP]] = self.heads().as_chunks().0;
        let passed = groups[..groups.len() - 1].iter().filter(|group| group[GROUP - 1] < head).count();
        passed * GROUP + groups[passed].iter().filter(|it| **it < head).count()
    }

    /// Searches the keys that have the same head as that at `first`. It starts at `guess`, if that is among them.
    #[inline(never)]
    fn search_tails(&self, first: usize, guess: usize, key: &Key) -> Place {
        let (tail, heads) = (&key[self.prefix().len() + HEAD_BYTES..], self.heads());
        let is_alone = heads.get(first + 1) != Some(&heads[first]);
        let mut among: Range<usize> =
            first..if is_alone { first + 1 } else { self.heads_before(heads[first] + 1) };
        let mut guesses = [guess, guess + 1].into_iter();
        while !among.is_empty() {
            let probe =
                guesses.next().filter(|it| among.contains(it)).unwrap_or(among.start.midpoint(among.end));
            match compare_bytes(self.tail(probe), tail) {
                order if order.is_eq() => return Ok(probe),
                order if order.is_lt() => among.start = probe + 1,
                _ => among.end = probe,
            }
        }
        Err(among.start)
    }

    /// How many of its keys come before `bound`.
    #[inline(never)]
    pub fn count_before(&self, bound: &Key) -> usize {
        let (Ok(count) | Err(count)) = self.search(bound);
        count
    }

    /// The child of a branch that `key` belongs in, at which its finger then points.
    #[inline(always)]
    pub fn route(&self, key: &Key) -> usize {
        let index = self.search(key).map_or_else(|index| index, |index| index + 1);
        self.point_at(Lane::of(key), index);
        index
    }
}
