//! Finding a key's place in each page on the way down.
//!
//! Programs mostly go back to the key that they last used, or on to the next, so each page is first
//! tried there. Failing that, in a large map the time goes in waiting for memory, and a binary search waits
//! once for each probe. So integers are looked for where an even spread would put them, and other keys by a
//! scan, whose probes the processor fetches together.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::Range;

use super::page::{CAPACITY, Child, Page, View};
use super::stride;
use crate::value::Subscript;

const STRIDE: usize = 7;

/// Of a page that is filled in no order.
const USUAL_LEN: usize = CAPACITY * 7 / 10;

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

/// As [`slice::binary_search`] gives it.
pub type Place = Result<usize, usize>;

/// The least integer that a page can have, and the least that lies beyond it.
type Span = Range<i64>;

impl<K: MapKey, V> Page<K, V> {
    /// The entries of the leaf that `key` belongs in, and its place there. Afterwards the fingers of the branches lead to
    /// that leaf.
    #[inline(always)]
    pub(super) fn locate(&self, key: &K) -> (&[(K, V)], Place) {
        match key.as_integer() {
            Some(integer) => self.locate_integer(key, integer),
            None => self.locate_other(key),
        }
    }

    #[inline(never)]
    fn locate_other(&self, key: &K) -> (&[(K, V)], Place) {
        let mut page = self;
        loop {
            match page.view() {
                View::Branch(pages) => page = &pages[route(pages, page.finger(), key)].1,
                View::Leaf(entries) => return (entries, find(entries, page.finger(), key)),
            }
        }
    }

    #[inline(never)]
    fn locate_integer(&self, key: &K, integer: i64) -> (&[(K, V)], Place) {
        let (mut page, mut span, mut is_far) = (self, None, false);
        let next = stride::predict(integer);
        loop {
            let pages = match page.view() {
                View::Branch(pages) => pages,
                View::Leaf(entries) => {
                    let Some(span) = span else { return (entries, find_apart(entries, page.finger(), key)) };
                    let place = find_in_span(entries, page.finger(), integer, span, is_far);
                    return (entries, place.unwrap_or_else(|| find_apart(entries, page.finger(), key)));
                }
            };
            let last = usize::from(page.finger().get());
            if let Some(within) = span_at(pages, last).filter(|span| span.contains(&integer)) {
                (page, span, is_far) = (&pages[last].1, Some(within), false);
                continue;
            }
            if let Some((next, span)) = next.zip(span.clone()) {
                prefetch_page(pages, next, span);
            }
            let index = match span.and_then(|span| interpolate(pages, integer, span)) {
                Some(place) => pointing(page.finger(), place.unwrap_or_else(|index| index.saturating_sub(1))),
                None => route_apart(pages, page.finger(), key),
            };
            (page, span, is_far) = (&pages[index].1, span_at(pages, index), index != last);
            if let Some(span) = span.clone() {
                page.prefetch_around(expected_place(integer, span));
            }
        }
    }
}

/// Starts to fetch the place of an integer, if that is within the span of a branch.
#[inline(never)]
fn prefetch_page<K: MapKey, V>(pages: &[Child<K, V>], integer: i64, span: Span) -> Option<()> {
    let place = interpolate(pages, integer, Some(span).filter(|span| span.contains(&integer))?)?;
    let index = place.unwrap_or_else(|index| index.saturating_sub(1));
    pages[index].1.prefetch_around(expected_place(integer, span_at(pages, index)?));
    Some(())
}

#[inline(always)]
fn span_at<K: MapKey, T>(pages: &[(K, T)], index: usize) -> Option<Span> {
    let [(low, _), (high, _)] = pages.get(index..)?.first_chunk()?;
    Some(low.as_integer()?..high.as_integer()?)
}

#[inline(always)]
fn pointing(finger: &Cell<u8>, index: usize) -> usize {
    finger.set(index as u8);
    index
}

/// The page of a branch to go down to, at which its finger then points.
#[inline(always)]
pub fn route<K: MapKey, T>(pages: &[(K, T)], finger: &Cell<u8>, key: &K) -> usize {
    let last = usize::from(finger.get());
    let is_there = pages.get(last).is_some_and(|(least, _)| least <= key)
        && pages.get(last + 1).is_none_or(|(beyond, _)| key < beyond);
    if is_there {
        last
    } else {
        pointing(finger, seek(pages, key).unwrap_or_else(|index| index.saturating_sub(1)))
    }
}

#[inline(never)]
fn route_apart<K: MapKey, T>(pages: &[(K, T)], finger: &Cell<u8>, key: &K) -> usize {
    route(pages, finger, key)
}

/// A key's place in a leaf.
#[inline(always)]
pub fn find<K: MapKey, T>(entries: &[(K, T)], finger: &Cell<u8>, key: &K) -> Place {
    let place = near(entries, finger.get().into(), key).unwrap_or_else(|| seek(entries, key));
    let (Ok(index) | Err(index)) = place;
    finger.set(index as u8);
    place
}

#[inline(never)]
fn find_apart<K: MapKey, T>(entries: &[(K, T)], finger: &Cell<u8>, key: &K) -> Place {
    find(entries, finger, key)
}

/// The finger is no guide in a leaf that `is_far` from the last one, and following it would be one more wait.
#[inline(always)]
fn find_in_span<K: MapKey, T>(
    entries: &[(K, T)],
    finger: &Cell<u8>,
    key: i64,
    span: Span,
    is_far: bool,
) -> Option<Place> {
    let last = usize::from(finger.get());
    if !is_far && integer_at(entries, last) == Some(key) {
        return Some(Ok(last));
    }
    // This guess needs nothing from the page, so the entry is fetched together with the page's header.
    let among_consecutive = key.wrapping_sub(span.start) as usize;
    if span.end - span.start <= CAPACITY as i64 && integer_at(entries, among_consecutive) == Some(key) {
        return Some(Ok(among_consecutive));
    }
    interpolate(entries, key, span).inspect(|(Ok(index) | Err(index))| finger.set(*index as u8))
}

/// Where an integer probably is in a leaf that has yet to be fetched.
#[inline(always)]
fn expected_place(integer: i64, span: Span) -> usize {
    if span.end - span.start <= CAPACITY as i64 {
        return integer.wrapping_sub(span.start) as usize;
    }
    share(integer, span, USUAL_LEN).unwrap_or(0)
}

/// The key's place, if it is at `finger` or just beside.
#[inline(always)]
fn near<K: Ord, T>(entries: &[(K, T)], finger: usize, key: &K) -> Option<Place> {
    let Some((last, _)) = entries.get(finger) else { return entries.is_empty().then_some(Err(0)) };
    match key.cmp(last) {
        Ordering::Equal => Some(Ok(finger)),
        Ordering::Less => (finger == 0).then_some(Err(0)),
        Ordering::Greater => match entries.get(finger + 1).map(|(next, _)| key.cmp(next)) {
            Some(Ordering::Equal) => Some(Ok(finger + 1)),
            Some(Ordering::Greater) => None,
            Some(Ordering::Less) | None => Some(Err(finger + 1)),
        },
    }
}

#[inline(always)]
fn seek<K: MapKey, T>(entries: &[(K, T)], key: &K) -> Place {
    match key.as_integer() {
        Some(integer) => seek_integer(entries, integer).unwrap_or_else(|| scan(entries, key)),
        // The name of an index, among the numbers of records.
        None if integer_at(entries, entries.len() / 2).is_some() => scan_back(entries, key),
        None => scan(entries, key),
    }
}

/// Gives up on meeting any other kind of key, but for a few at the end.
#[inline(never)]
fn seek_integer<K: MapKey, T>(entries: &[(K, T)], key: i64) -> Option<Place> {
    let (low, last) =
        (integer_at(entries, 0)?, entries.iter().rposition(|(key, _)| key.as_integer().is_some())?);
    let high = integer_at(entries, last).filter(|high| key <= *high || last + 1 == entries.len())?;
    interpolate(&entries[..=last], key, low..high + 1)
}

/// Which of `count` equal parts of the span an integer is in, or is nearest to.
#[inline(always)]
fn share(integer: i64, span: Span, count: usize) -> Option<usize> {
    let offset = integer.min(span.end - 1).max(span.start).abs_diff(span.start);
    Some(offset.checked_mul(count as u64)?.checked_div(span.end.abs_diff(span.start))? as usize)
}

/// Starts where an even spread would put the key, and gives up on meeting any other kind.
#[inline(always)]
fn interpolate<K: MapKey, T>(entries: &[(K, T)], key: i64, span: Span) -> Option<Place> {
    let mut index = share(key, span, entries.len())?;
    let mut found = integer_at(entries, index)?;
    while found < key && index + 1 < entries.len() {
        index += 1;
        found = integer_at(entries, index)?;
    }
    while found > key && index > 0 {
        index -= 1;
        found = integer_at(entries, index)?;
    }
    Some(if found == key { Ok(index) } else { Err(index + usize::from(found < key)) })
}

#[inline(always)]
pub fn integer_at<K: MapKey, T>(entries: &[(K, T)], index: usize) -> Option<i64> {
    entries.get(index)?.0.as_integer()
}

#[inline(never)]
fn scan<K: Ord, T>(entries: &[(K, T)], key: &K) -> Place {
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
fn scan_back<K: Ord, T>(entries: &[(K, T)], key: &K) -> Place {
    for (index, (candidate, _)) in entries.iter().enumerate().rev().take(STRIDE) {
        match candidate.cmp(key) {
            Ordering::Less => return Err(index + 1),
            Ordering::Equal => return Ok(index),
            Ordering::Greater => {}
        }
    }
    scan(entries, key)
}
