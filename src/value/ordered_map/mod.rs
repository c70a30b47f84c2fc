//! A copy-on-write B+ tree: a clone is one pointer, and a write copies only the pages on its path.
//!
//! Pages vanish when empty. They are never merged, which keeps removal
//! simple and leaves the height at what the map needed at its largest.

mod guess;
mod page;
pub mod reclaim;
mod rekey;
mod search;
mod stride;
mod walk;
mod weight;

use std::{fmt, iter};

use page::{CAPACITY, Child, Edit, Page, Row, View};
pub use search::MapKey;
use search::{find, route};

/// Which way to walk in collation order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// No page of it is empty.
#[derive(Clone)]
pub struct OrderedMap<K: 'static, V: 'static> {
    root: Option<Page<K, V>>,
}

impl<K, V> OrderedMap<K, V> {
    pub const EMPTY: Self = Self { root: None };
}

impl<K, V> Default for OrderedMap<K, V> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<K: Ord + fmt::Debug, V: fmt::Debug> fmt::Debug for OrderedMap<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<K: MapKey, V: Clone> OrderedMap<K, V> {
    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    /// Whether both are clones of one map, and neither has changed since.
    pub fn is_same(&self, other: &Self) -> bool {
        match (&self.root, &other.root) {
            (Some(ours), Some(theirs)) => ours.is_same(theirs),
            (ours, theirs) => ours.is_none() && theirs.is_none(),
        }
    }

    #[inline(always)]
    pub fn get(&self, key: &K) -> Option<&V> {
        self.guess(key).or_else(|| self.search(key))
    }

    /// As [`Self::get`], after a guess has failed.
    #[inline(always)]
    pub fn search(&self, key: &K) -> Option<&V> {
        let (entries, index) = self.root.as_ref()?.locate(key);
        Some(&entries.get(index.ok()?)?.1)
    }

    #[inline]
    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let root = self.root.as_mut()?;
        let index = root.locate(key).1.ok()?;
        Some(&mut root.leaf_mut().into_slice()[index].1)
    }

    /// The value at `key`, which starts as the default if it is new.
    #[inline(never)]
    pub fn entry(&mut self, key: &K) -> &mut V
    where
        V: Default,
    {
        let root = self.root.get_or_insert_with(|| Page::leaf(1, iter::empty()));
        let (entries, place) = root.locate(key);
        let (mut entries, index) = match place {
            Ok(index) => return &mut root.leaf_mut().into_slice()[index].1,
            Err(index @ 1..) if entries.len() < CAPACITY => (root.leaf_mut(), index),
            Err(_) => root.make_room(key),
        };
        entries.insert_with(index, || (key.clone(), V::default()));
        &mut entries.into_slice()[index].1
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        let root = self.root.as_mut()?;
        let removed = root.remove(root.locate(key).1.ok()?);
        match root.view() {
            View::Branch([(_, only)]) => self.root = Some(only.clone()),
            View::Branch([]) | View::Leaf([]) => self.root = None,
            _ => {}
        }
        Some(removed)
    }

    /// The nearest entry beyond `key`, or the one at the starting end if there is no key.
    pub fn next(&self, key: Option<&K>, direction: Direction) -> Option<(&K, &V)> {
        let root = self.root.as_ref()?;
        let (key, value) = match key {
            Some(key) => root.beyond(key, direction)?,
            None => root.start(direction)?,
        };
        Some((key, value))
    }
}

impl<K: MapKey, V: Clone> Page<K, V> {
    /// Most maps are one leaf, and are asked for the key that they were last asked for.
    #[inline(always)]
    fn last_found(&self, key: &K) -> Option<(usize, &V)> {
        let (View::Leaf(entries), index) = (self.view(), usize::from(self.finger().get())) else {
            return None;
        };
        entries.get(index).filter(|(last, _)| last.is_same(key)).map(|(_, value)| (index, value))
    }

    /// The entries of the leaf that the fingers lead to.
    #[inline(always)]
    fn leaf_mut(&mut self) -> Row<'_, (K, V)> {
        let mut page = self;
        loop {
            match page.edit() {
                Edit::Branch(pages) => {
                    let index = usize::from(pages.finger().get());
                    page = &mut pages.into_slice()[index].1;
                }
                Edit::Leaf(entries) => return entries,
            }
        }
    }

    /// The leaf for a key that has just been [located](Self::locate) and is not there, and its place in that. It splits
    /// each full page on the way, and lowers the keys of the branches that it comes before.
    #[inline(never)]
    fn make_room(&mut self, key: &K) -> (Row<'_, (K, V)>, usize) {
        if self.len() == CAPACITY {
            let upper = self.split(key);
            *self = Page::branch(2, [(self.first_key().clone(), self.clone()), upper].into_iter());
        }
        let mut page = self;
        loop {
            match page.edit() {
                Edit::Branch(mut pages) => {
                    let mut index = route(&pages, pages.finger(), key);
                    if index == 0 && *key < pages[0].0 {
                        pages[0].0 = key.clone();
                    }
                    if pages[index].1.len() == CAPACITY {
                        let upper = pages[index].1.split(key);
                        let goes_up = *key >= upper.0;
                        pages.insert_with(index + 1, || upper);
                        index += usize::from(goes_up);
                    }
                    page = &mut pages.into_slice()[index].1;
                }
                Edit::Leaf(entries) => {
                    let (Ok(index) | Err(index)) = find(&entries, entries.finger(), key);
                    return (entries, index);
                }
            }
        }
    }

    fn first_key(&self) -> &K {
        match self.view() {
            View::Leaf(entries) => &entries[0].0,
            View::Branch(pages) => &pages[0].0,
        }
    }

    /// Moves the upper part to a new page, to make room for `incoming`.
    #[inline(never)]
    fn split(&mut self, incoming: &K) -> Child<K, V> {
        let upper = match self.edit() {
            Edit::Leaf(mut entries) => Self::leaf(CAPACITY, upper_part(&mut entries, incoming)),
            Edit::Branch(mut pages) => Self::branch(CAPACITY, upper_part(&mut pages, incoming)),
        };
        (upper.first_key().clone(), upper)
    }

    /// Removes an entry of the leaf that the fingers lead to.
    fn remove(&mut self, place: usize) -> V {
        match self.edit() {
            Edit::Leaf(mut entries) => entries.remove(place).1,
            Edit::Branch(mut pages) => {
                let index = usize::from(pages.finger().get());
                let removed = pages[index].1.remove(place);
                if pages[index].1.len() == 0 {
                    pages.remove(index);
                }
                removed
            }
        }
    }

    fn start(&self, direction: Direction) -> Option<&(K, V)> {
        let index = |len: usize| if direction == Direction::Forward { 0 } else { len.saturating_sub(1) };
        let mut page = self;
        loop {
            match page.view() {
                View::Branch(pages) => page = &pages.get(index(pages.len()))?.1,
                View::Leaf(entries) => return page.pointed_at(entries, index(entries.len())),
            }
        }
    }

    fn beyond(&self, key: &K, direction: Direction) -> Option<&(K, V)> {
        let step =
            |index: usize| if direction == Direction::Forward { index + 1 } else { index.wrapping_sub(1) };
        let index = match (self.locate(key).1, direction) {
            (Err(index), Direction::Forward) => index,
            (Ok(index) | Err(index), _) => step(index),
        };
        let (mut page, mut neighbour) = (self, None);
        loop {
            match page.view() {
                View::Branch(pages) => {
                    let index = usize::from(page.finger().get());
                    (page, neighbour) = (&pages[index].1, pages.get(step(index)).or(neighbour));
                }
                View::Leaf(entries) => {
                    return page.pointed_at(entries, index).or_else(|| neighbour?.1.start(direction));
                }
            }
        }
    }

    /// An entry of this leaf that a walk has come to. It will probably be asked for next.
    #[inline(always)]
    fn pointed_at<'a>(&self, entries: &'a [(K, V)], index: usize) -> Option<&'a (K, V)> {
        entries.get(index).inspect(|_| self.finger().set(index as u8))
    }
}

/// Arrays are mostly filled in order, so a key near the end leaves the lower page nearly full. It need not be
/// at the very end, since records have their indexes after them.
fn upper_part<K: Ord, T>(entries: &mut Row<(K, T)>, incoming: &K) -> impl Iterator<Item = (K, T)> {
    let (len, before) = (entries.len(), entries.partition_point(|(key, _)| key < incoming));
    entries.drain_from(if before + len / 16 >= len { before - 1 } else { len / 2 })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    impl MapKey for u32 {
        /// With some keys of another kind among the integers.
        fn as_integer(&self) -> Option<i64> {
            (!self.is_multiple_of(101)).then_some(i64::from(*self))
        }
    }

    #[test]
    fn comparing_clones_visits_only_the_page_that_changed() {
        let mut map = OrderedMap::default();
        (0..20_000_u32).for_each(|key| *map.entry(&key) = 0);
        let before = map.clone();
        *map.entry(&12_345) = 1;
        let mut visits = 0;
        let Ok(()) = before.try_for_each_unshared(&map, |_, _, _| {
            visits += 1;
            Ok::<_, std::convert::Infallible>(())
        });
        assert!((1..=CAPACITY).contains(&visits));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 12,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn behaves_as_a_btree_map_and_leaves_clones_alone(
            runs in prop::collection::vec((any::<bool>(), 0..9000_u32, 1..1200_u32), 1..40),
        ) {
            let (mut map, mut model) = (OrderedMap::default(), BTreeMap::new());
            let mut clones = Vec::new();
            for (inserting, start, length) in runs {
                for key in start..start + length {
                    if inserting {
                        match map.guess_entry(&key) {
                            Some(value) => *value = length,
                            None => *map.entry(&key) = length,
                        }
                        model.insert(key, length);
                    } else {
                        prop_assert_eq!(map.remove(&key), model.remove(&key));
                    }
                }
                prop_assert_eq!(map.is_empty(), model.is_empty());
                for key in (0..10_200).step_by(111) {
                    prop_assert_eq!(map.get(&key), model.get(&key));
                    prop_assert_eq!(map.next(Some(&key), Direction::Forward), model.range(key + 1..).next());
                    prop_assert_eq!(map.next(Some(&key), Direction::Backward), model.range(..key).next_back());
                }
                clones.push((map.clone(), model.clone()));
            }
            for (map, model) in &clones {
                prop_assert!(map.iter().eq(model));
            }
            for [(old, old_model), (new, new_model)] in clones.array_windows() {
                let mut patched = old_model.clone();
                old.try_for_each_unshared(new, |key, before, after| {
                    let replaced = match after {
                        Some(after) => patched.insert(*key, *after),
                        None => patched.remove(key),
                    };
                    prop_assert_eq!(replaced.as_ref(), before);
                    Ok(())
                })?;
                prop_assert_eq!(&patched, new_model);
            }
        }
    }
}
