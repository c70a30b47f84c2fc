//! Finding a key's place in each page on the way down.
//!
//! Programs mostly go back to the key that they last used, or on to the next, so each page is first
//! tried there. Failing that, in a large map the time goes in waiting for memory, and a binary search waits once for each
//! probe. So integers are looked for where an even spread would put them, and other keys by a scan,
//! whose probes the processor fetches together.

use std::cmp::Ordering;

use super::entries::{Entries, Row};
use crate::value::Subscript;

const STRIDE: usize = 7;

pub trait MapKey: Ord + Clone {
    /// The integer that this key is, for keys that order among themselves as their integers do.
    fn as_integer(&self) -> Option<i64> {
        None
    }
}

impl MapKey for Subscript {
    #[inline]
    fn as_integer(&self) -> Option<i64> {
        self.value().as_integer()
    }
}

/// One descent toward a key.
pub struct Search<'a, K> {
    key: &'a K,
    /// The keys of the last branch on either side of the next page, if they are integers.
    span: Option<(i64, i64)>,
}

impl<'a, K: MapKey> Search<'a, K> {
    #[inline]
    pub fn new(key: &'a K) -> Self {
        Self { key, span: None }
    }

    /// The page of a branch to go down to.
    #[inline(always)]
    pub fn route<T>(&mut self, pages: &Row<(K, T)>) -> usize {
        let finger = usize::from(pages.finger.get());
        if pages.get(finger).is_some_and(|(least, _)| least <= self.key)
            && pages.get(finger + 1).is_none_or(|(beyond, _)| self.key < beyond)
        {
            self.span = integer_at(pages, finger).zip(integer_at(pages, finger + 1));
            return finger;
        }
        let index = self.seek(pages).unwrap_or_else(|index| index.saturating_sub(1));
        self.span = integer_at(pages, index).zip(integer_at(pages, index + 1));
        pages.finger.set(index as u8);
        index
    }

    /// As [`slice::binary_search`].
    #[inline(always)]
    pub fn find<T>(&self, entries: &Entries<(K, T)>) -> Result<usize, usize> {
        let row = match entries {
            Entries::Many(row) => row,
            Entries::One((only, _)) => {
                let order = self.key.cmp(only);
                return if order.is_eq() { Ok(0) } else { Err(order.is_gt().into()) };
            }
        };
        let found = self.near(row, row.finger.get().into()).unwrap_or_else(|| self.seek(row));
        let (Ok(index) | Err(index)) = found;
        row.finger.set(index as u8);
        found
    }

    /// The key's place, if it is at `finger` or just after.
    #[inline(always)]
    fn near<T>(&self, entries: &[(K, T)], finger: usize) -> Option<Result<usize, usize>> {
        match self.key.cmp(&entries.get(finger)?.0) {
            Ordering::Equal => Some(Ok(finger)),
            Ordering::Less => None,
            Ordering::Greater => match entries.get(finger + 1).map(|(next, _)| self.key.cmp(next)) {
                Some(Ordering::Equal) => Some(Ok(finger + 1)),
                Some(Ordering::Greater) => None,
                Some(Ordering::Less) | None => Some(Err(finger + 1)),
            },
        }
    }

    #[inline(always)]
    fn seek<T>(&self, entries: &[(K, T)]) -> Result<usize, usize> {
        self.find_integer(entries).unwrap_or_else(|| scan(entries, self.key))
    }

    /// Gives up on meeting any other kind of key.
    #[inline(always)]
    fn find_integer<T>(&self, entries: &[(K, T)]) -> Option<Result<usize, usize>> {
        let (key, last) = (self.key.as_integer()?, entries.len().checked_sub(1)?);
        let (low, high) = match self.span {
            Some(span) => span,
            None => (integer_at(entries, 0)?, integer_at(entries, last)?),
        };
        let mut index = if key >= high {
            last
        } else if key <= low {
            0
        } else {
            (key.abs_diff(low).checked_mul(entries.len() as u64)? / high.abs_diff(low)) as usize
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
fn integer_at<K: MapKey, T>(entries: &[(K, T)], index: usize) -> Option<i64> {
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
