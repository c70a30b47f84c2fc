//! A copy-on-write B+ tree: a clone is one pointer, and a write copies only the pages on its path.
//!
//! Pages split on the way down and vanish when empty. They are never merged, which keeps removal
//! simple and leaves the height at what the map needed at its largest.

mod entries;
mod search;
mod walk;
mod weight;

use std::rc::Rc;

use entries::{Entries, Row};
pub use search::MapKey;
use search::Search;

const PAGE_CAPACITY: usize = 64;

/// Which way to walk in collation order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Debug)]
pub struct OrderedMap<K, V> {
    root: Option<Rc<Page<K, V>>>,
}

/// Never empty. A branch's key is at most the least key of its page, and above those of the page before.
#[derive(Clone, Debug)]
enum Page<K, V> {
    Leaf(Entries<(K, V)>),
    Branch(Row<Child<K, V>>),
}

type Child<K, V> = (K, Rc<Page<K, V>>);

impl<K, V> Default for OrderedMap<K, V> {
    fn default() -> Self {
        Self { root: None }
    }
}

impl<K: MapKey, V: Clone> OrderedMap<K, V> {
    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    /// Whether both are clones of one map, and neither has changed since.
    pub fn is_same(&self, other: &Self) -> bool {
        self.root.as_ref().map(Rc::as_ptr) == other.root.as_ref().map(Rc::as_ptr)
    }

    #[inline]
    pub fn get(&self, key: &K) -> Option<&V> {
        let mut search = Search::new(key);
        let mut page = self.root.as_deref()?;
        loop {
            match page {
                Page::Branch(pages) => page = &pages[search.route(pages)].1,
                Page::Leaf(entries) => return Some(&entries[search.find(entries).ok()?].1),
            }
        }
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let mut search = Search::new(key);
        let mut page = self.root.as_mut()?;
        loop {
            match Rc::make_mut(page) {
                Page::Branch(pages) => {
                    let index = search.route(pages);
                    page = &mut pages[index].1;
                }
                Page::Leaf(entries) => {
                    let index = search.find(entries).ok()?;
                    return Some(&mut entries[index].1);
                }
            }
        }
    }

    /// The value at `key`, which starts as the default if it is new.
    pub fn entry(&mut self, key: &K) -> &mut V
    where
        V: Default,
    {
        let mut search = Search::new(key);
        let mut page = self.root.get_or_insert_with(|| Rc::new(Page::Leaf(Entries::default())));
        if page.is_full() {
            let upper = Rc::make_mut(page).split(key);
            *page = Rc::new(Page::Branch(vec![(page.first_key().clone(), Rc::clone(page)), upper].into()));
        }
        loop {
            match Rc::make_mut(page) {
                Page::Branch(pages) => {
                    let mut index = search.route(pages);
                    if index == 0 && *key < pages[0].0 {
                        pages[0].0 = key.clone();
                    }
                    if pages[index].1.is_full() {
                        let upper = Rc::make_mut(&mut pages[index].1).split(key);
                        let goes_up = *key >= upper.0;
                        pages.insert(index + 1, upper);
                        index += usize::from(goes_up);
                    }
                    page = &mut pages[index].1;
                }
                Page::Leaf(entries) => {
                    let index = search.find(entries).unwrap_or_else(|index| {
                        entries.insert(index, (key.clone(), V::default()));
                        index
                    });
                    return &mut entries[index].1;
                }
            }
        }
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        let root = Rc::make_mut(self.root.as_mut()?);
        let removed = root.remove(Search::new(key));
        match root {
            Page::Branch(pages) if pages.len() <= 1 => self.root = pages.pop().map(|(_, page)| page),
            Page::Leaf(entries) if entries.is_empty() => self.root = None,
            _ => {}
        }
        removed
    }

    /// The nearest entry beyond `key`, or the one at the starting end if there is no key.
    pub fn next(&self, key: Option<&K>, direction: Direction) -> Option<(&K, &V)> {
        let root = self.root.as_deref()?;
        let (key, value) = match key {
            Some(key) => root.beyond(Search::new(key), direction)?,
            None => root.start(direction)?,
        };
        Some((key, value))
    }
}

impl<K: MapKey, V: Clone> Page<K, V> {
    fn len(&self) -> usize {
        match self {
            Self::Leaf(entries) => entries.len(),
            Self::Branch(pages) => pages.len(),
        }
    }

    fn is_full(&self) -> bool {
        self.len() >= PAGE_CAPACITY
    }

    fn first_key(&self) -> &K {
        match self {
            Self::Leaf(entries) => &entries[0].0,
            Self::Branch(pages) => &pages[0].0,
        }
    }

    /// Moves the upper part to a new page, to make room for `incoming`.
    fn split(&mut self, incoming: &K) -> Child<K, V> {
        let upper = match self {
            Self::Leaf(entries) => {
                Self::Leaf(Entries::Many(entries.edit(|entries| split_off(entries, incoming)).into()))
            }
            Self::Branch(pages) => Self::Branch(split_off(pages, incoming).into()),
        };
        (upper.first_key().clone(), Rc::new(upper))
    }

    fn remove(&mut self, mut search: Search<K>) -> Option<V> {
        match self {
            Self::Leaf(entries) => Some(entries.remove(search.find(entries).ok()?).1),
            Self::Branch(pages) => {
                let index = search.route(pages);
                let page = Rc::make_mut(&mut pages[index].1);
                let removed = page.remove(search);
                if page.len() == 0 {
                    pages.remove(index);
                }
                removed
            }
        }
    }

    fn start(&self, direction: Direction) -> Option<&(K, V)> {
        match (self, direction) {
            (Self::Leaf(entries), Direction::Forward) => entries.first(),
            (Self::Leaf(entries), Direction::Backward) => entries.last(),
            (Self::Branch(pages), Direction::Forward) => pages.first()?.1.start(direction),
            (Self::Branch(pages), Direction::Backward) => pages.last()?.1.start(direction),
        }
    }

    fn beyond(&self, mut search: Search<K>, direction: Direction) -> Option<&(K, V)> {
        match self {
            Self::Leaf(entries) => entries.get(match (search.find(entries), direction) {
                (Ok(index), Direction::Forward) => index + 1,
                (Err(index), Direction::Forward) => index,
                (Ok(index) | Err(index), Direction::Backward) => index.checked_sub(1)?,
            }),
            Self::Branch(pages) => {
                let index = search.route(pages);
                pages[index].1.beyond(search, direction).or_else(|| {
                    let neighbour = match direction {
                        Direction::Forward => index + 1,
                        Direction::Backward => index.checked_sub(1)?,
                    };
                    pages.get(neighbour)?.1.start(direction)
                })
            }
        }
    }
}

/// Arrays are mostly filled in order, so a key past the end leaves the lower page nearly full.
fn split_off<K: Ord, T>(entries: &mut Vec<(K, T)>, incoming: &K) -> Vec<(K, T)> {
    let appending = entries.last().is_some_and(|(last, _)| incoming > last);
    let kept = if appending { entries.len() - 1 } else { entries.len() / 2 };
    let mut upper = Vec::with_capacity(PAGE_CAPACITY);
    upper.extend(entries.drain(kept..));
    upper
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
        assert!((1..=PAGE_CAPACITY).contains(&visits));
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
                        *map.entry(&key) = length;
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
