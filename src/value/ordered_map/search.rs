//! Finding a key's place in each page on the way down.
//!
//! Programs mostly go back to the key that they last used, or on to the next, so each page is first
//! tried there. Failing that, in a large map the time goes in waiting for memory, and a binary search waits
//! once for each probe. So integers are looked for where an even spread would put them, and other keys by a
//! scan, whose probes the processor fetches together.

use std::cell::Cell;
use std::cmp::Ordering;

use super::CAPACITY;
use crate::value::Subscript;

const STRIDE: usize = 7;

/// Of a page that is filled in no order.
const USUAL_LEN: f32 = 0.7 * CAPACITY as f32;

pub trait MapKey: Ord + Clone {
    /// The integer that this key is, for keys that order among themselves as their integers do.
    fn as_integer(&self) -> Option<i64> {
        None
    }

    /// A quick test, which may say no of keys that are equal.
    fn is_same(&self, other: &Self) -> bool {
        self == other
    }
}

impl MapKey for Subscript {
    #[inline(always)]
    fn as_integer(&self) -> Option<i64> {
        self.value().as_integer()
    }

    #[inline(always)]
    fn is_same(&self, other: &Self) -> bool {
        self.value().is_same(other.value())
    }
}

/// One descent toward a key.
pub struct Search<'a, K> {
    key: &'a K,
    /// The keys of the last branch on either side of the next page, if they are integers.
    span: Option<(i64, i64)>,
    /// Whether the last branch was last used for another page, whose finger is then no guide.
    is_far: bool,
}

impl<'a, K: MapKey> Search<'a, K> {
    #[inline]
    pub fn new(key: &'a K) -> Self {
        Self { key, span: None, is_far: false }
    }

    /// The page of a branch to go down to.
    #[inline(always)]
    pub fn route<T>(&mut self, pages: &[(K, T)], finger: &Cell<u8>) -> usize {
        let mut index = usize::from(finger.get());
        let is_there = pages.get(index).is_some_and(|(least, _)| least <= self.key)
            && pages.get(index + 1).is_none_or(|(beyond, _)| self.key < beyond);
        self.is_far = false;
        if !is_there {
            let last = index;
            index = self.seek(pages).unwrap_or_else(|index| index.saturating_sub(1));
            finger.set(index as u8);
            self.is_far = index != last + 1;
        }
        self.span = integer_at(pages, index).zip(integer_at(pages, index + 1));
        index
    }

    /// Where the key would be in the next page, if that is a leaf of the usual size which has not been used lately.
    #[inline(always)]
    pub fn expected_place(&self) -> Option<usize> {
        let ((low, high), key) = (self.span.filter(|_| self.is_far)?, self.key.as_integer()?);
        Some(((key - low) as f32 / (high - low) as f32 * USUAL_LEN) as usize)
    }

    /// As [`slice::binary_search`].
    #[inline(always)]
    pub fn find<T>(&self, entries: &[(K, T)], finger: &Cell<u8>) -> Result<usize, usize> {
        if let Some(index) = self.place_among_consecutive().filter(|index| self.is_at(entries, *index)) {
            return Ok(index);
        }
        let near = if self.is_far { None } else { self.near(entries, finger.get().into()) };
        let found = near.unwrap_or_else(|| self.seek(entries));
        let (Ok(index) | Err(index)) = found;
        finger.set(index as u8);
        found
    }

    /// This guess needs nothing from the page, so the entry is fetched together with the page's header.
    #[inline(always)]
    fn place_among_consecutive(&self) -> Option<usize> {
        let (low, _) = self.span.filter(|(low, high)| high.abs_diff(*low) <= CAPACITY as u64)?;
        Some(self.key.as_integer()?.abs_diff(low) as usize)
    }

    #[inline(always)]
    fn is_at<T>(&self, entries: &[(K, T)], index: usize) -> bool {
        entries.get(index).is_some_and(|(key, _)| key.is_same(self.key))
    }

    /// The key's place, if it is at `finger` or just beside.
    #[inline(always)]
    fn near<T>(&self, entries: &[(K, T)], finger: usize) -> Option<Result<usize, usize>> {
        let Some((last, _)) = entries.get(finger) else { return entries.is_empty().then_some(Err(0)) };
        match self.key.cmp(last) {
            Ordering::Equal => Some(Ok(finger)),
            Ordering::Less => (finger == 0).then_some(Err(0)),
            Ordering::Greater => match entries.get(finger + 1).map(|(next, _)| self.key.cmp(next)) {
                Some(Ordering::Equal) => Some(Ok(finger + 1)),
                Some(Ordering::Greater) => None,
                Some(Ordering::Less) | None => Some(Err(finger + 1)),
            },
        }
    }

    #[inline(always)]
    fn seek<T>(&self, entries: &[(K, T)]) -> Result<usize, usize> {
        match self.key.as_integer() {
            Some(key) => self.find_integer(entries, key).unwrap_or_else(|| scan(entries, self.key)),
            // The name of an index, among the numbers of records.
            None if integer_at(entries, entries.len() / 2).is_some() => scan_back(entries, self.key),
            None => scan(entries, self.key),
        }
    }

    /// Gives up on meeting any other kind of key, but for a few at the end.
    #[inline(always)]
    fn find_integer<T>(&self, entries: &[(K, T)], key: i64) -> Option<Result<usize, usize>> {
        let mut last = entries.len().checked_sub(1)?;
        let (low, high) = match self.span {
            Some(span) => span,
            None => {
                let low = integer_at(entries, 0)?;
                last = entries.iter().rposition(|(key, _)| key.as_integer().is_some())?;
                (low, integer_at(entries, last).filter(|high| key <= *high || last + 1 == entries.len())?)
            }
        };
        let mut index = if key >= high {
            last
        } else if key <= low {
            0
        } else {
            (key.abs_diff(low).checked_mul(last as u64 + 1)? / high.abs_diff(low)) as usize
        };
        let mut found = integer_at(entries, index)?;
        while found < key && index < last {
            index += 1;
            found = integer_at(entries, index)?;
        }
        while found > key && index > 0 {
            index -= 1;
            found = integer_at(entries, index)?;
        }
        Some(if found == key { Ok(index) } else { Err(index + usize::from(found < key)) })
    }
}

#[inline(always)]
pub fn integer_at<K: MapKey, T>(entries: &[(K, T)], index: usize) -> Option<i64> {
    entries.get(index)?.0.as_integer()
}

#[inline(never)]
fn scan<K: Ord, T>(entries: &[(K, T)], key: &K) -> Result<usize, usize> {
    let mut start = 0;
    while entries.get(start + STRIDE).is_some_and(|(candidate, _)| candidate <= key) {
        start += STRIDE;
    }
    for (index, (candidate, _)) in entries.iter().enumerate().skip(start) {
        match candidate.cmp(key) {
            Ordering::Less => {}
            Ordering::Equal => return Ok(index),
            Ordering::Greater => return Err(index),
        }
    }
    Err(entries.len())
}

/// For a key that is probably among the last few.
#[inline(never)]
fn scan_back<K: Ord, T>(entries: &[(K, T)], key: &K) -> Result<usize, usize> {
    for (index, (candidate, _)) in entries.iter().enumerate().rev().take(STRIDE) {
        match candidate.cmp(key) {
            Ordering::Less => return Err(index + 1),
            Ordering::Equal => return Ok(index),
            Ordering::Greater => {}
        }
    }
    scan(entries, key)
}
