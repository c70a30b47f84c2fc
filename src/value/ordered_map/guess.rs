//! Finding a key with no search: where it is if the keys are consecutive integers, or where the last search ended.
//!
//! Most arrays are lists and matrices, or are one leaf that is asked for the same key again. A guess that fails
//! says nothing of whether the key is there.

use std::cell::Cell;

use super::OrderedMap;
use super::page::{CAPACITY, Edit, View};
use super::search::{MapKey, integer_at};

const FEW: usize = 24;

impl<K: MapKey, V: Clone> OrderedMap<K, V> {
    #[inline(always)]
    pub fn guess(&self, key: &K) -> Option<&V> {
        let root = self.root.as_ref()?;
        let by_position = key.as_integer().and_then(|integer| self.guess_integer(integer));
        by_position.or_else(|| Some(root.last_found(key)?.1))
    }

    /// The value whose key `is_it`, unless the map is too large to try all its keys. Telling whether two keys are the
    /// same takes a quarter of the time of ordering them.
    #[inline(always)]
    pub fn find_among_few(&self, is_it: impl Fn(&K) -> bool) -> Option<Option<&V>> {
        let Some(root) = &self.root else { return Some(None) };
        let View::Leaf(entries) = root.view() else { return None };
        Some(
            position_among_few(entries, root.finger(), is_it)?.and_then(|index| Some(&entries.get(index)?.1)),
        )
    }

    #[inline(always)]
    pub fn guess_integer(&self, integer: i64) -> Option<&V> {
        let (mut page, mut least) = (self.root.as_ref()?, None);
        loop {
            match page.view() {
                View::Branch(pages) => {
                    let (key, child) = pages.get(route(pages, integer)?)?;
                    (page, least) = (child, Some(key));
                }
                View::Leaf(entries) => {
                    // The branch's key needs nothing from the leaf, whose entry is then fetched with its header.
                    let least = least.or(entries.first().map(|(key, _)| key))?.as_integer()?;
                    let (key, value) = entries.get(usize::try_from(integer - least).ok()?)?;
                    return (key.as_integer() == Some(integer)).then_some(value);
                }
            }
        }
    }

    /// As [`Self::entry`]. The only key that it adds is an integer beyond the last of all.
    #[inline(always)]
    pub fn guess_entry(&mut self, key: &K) -> Option<&mut V>
    where
        V: Default,
    {
        let (mut page, mut is_last) = (self.root.as_mut()?, true);
        loop {
            match page.edit() {
                Edit::Branch(pages) => {
                    let index = route(&pages, key.as_integer()?)?;
                    is_last &= index + 1 == pages.len();
                    page = &mut pages.into_slice()[index].1;
                }
                Edit::Leaf(mut entries) => {
                    let Some(integer) = key.as_integer() else {
                        let index = position_among_few(&entries, entries.finger(), |it| it.is_same(key))??;
                        return Some(&mut entries.into_slice().get_mut(index)?.1);
                    };
                    let index = offset(&entries, integer)?;
                    if index < entries.len() {
                        let (found, value) = entries.into_slice().get_mut(index)?;
                        return (found.as_integer() == Some(integer)).then_some(value);
                    }
                    let (last, index) = (entries.last()?.0.as_integer()?, entries.len());
                    if !is_last || index == CAPACITY || integer <= last {
                        return None;
                    }
                    entries.insert_with(index, || (key.clone(), V::default()));
                    return Some(&mut entries.into_slice().last_mut()?.1);
                }
            }
        }
    }
}

/// Tries the place where the last search ended, and then all others if they are few.
#[inline(always)]
fn position_among_few<K, T>(
    entries: &[(K, T)],
    finger: &Cell<u8>,
    is_it: impl Fn(&K) -> bool,
) -> Option<Option<usize>> {
    let last = usize::from(finger.get());
    if entries.get(last).is_some_and(|(key, _)| is_it(key)) {
        return Some(Some(last));
    }
    if entries.len() > FEW {
        return None;
    }
    for (index, (key, _)) in entries.iter().enumerate() {
        if is_it(key) {
            finger.set(index as u8);
            return Some(Some(index));
        }
    }
    Some(None)
}

/// How far an integer is beyond the first key.
#[inline(always)]
fn offset<K: MapKey, T>(entries: &[(K, T)], integer: i64) -> Option<usize> {
    usize::try_from(integer - integer_at(entries, 0)?).ok()
}

/// The page of a branch that an integer is in, if they were filled in order with no gaps. The first may be of any
/// width, since it gets the header of a list later.
#[inline(always)]
fn route<K: MapKey, T>(pages: &[(K, T)], integer: i64) -> Option<usize> {
    /// Filling leaves a page one short of full, at each level. A division would take longer than all the rest, so
    /// each width comes with its reciprocal.
    const fn width(height: u32) -> (i64, u64) {
        let width = (CAPACITY as u64 - 1).pow(height);
        (width as i64, (1 << SHIFT) / width + 1)
    }
    const WIDTHS: &[(i64, u64)] = &[width(1), width(2), width(3)];
    const SHIFT: u32 = 44;
    let [_, (second, _), later @ ..] = pages else { return None };
    let start = second.as_integer()?;
    let Ok(beyond) = u64::try_from(integer - start) else { return Some(0) };
    let Some((third, _)) = later.first() else { return Some(1) };
    let found = third.as_integer()? - start;
    let (_, reciprocal) = *WIDTHS.iter().find(|(width, _)| *width == found)?;
    Some(1 + later.len().min((beyond.wrapping_mul(reciprocal) >> SHIFT) as usize))
}
