//! A copy-on-write B+ tree: a clone is one pointer, and a write copies only the pages on its path.
//!
//! Pages split on the way down and vanish when empty. They are never merged, which keeps removal
//! simple and leaves the height at what the map needed at its largest.

use std::cmp::Ordering;
use std::rc::Rc;

const PAGE_CAPACITY: usize = 32;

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

/// Never empty. A branch's key is at most the least key of its page; the first one is not consulted.
#[derive(Clone, Debug)]
enum Page<K, V> {
    Leaf(Vec<(K, V)>),
    Branch(Vec<Child<K, V>>),
}

type Child<K, V> = (K, Rc<Page<K, V>>);

impl<K, V> Default for OrderedMap<K, V> {
    fn default() -> Self {
        Self { root: None }
    }
}

impl<K: Ord + Clone, V: Clone> OrderedMap<K, V> {
    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    /// Whether both are clones of one map, and neither has changed since.
    pub fn is_same(&self, other: &Self) -> bool {
        self.root.as_ref().map(Rc::as_ptr) == other.root.as_ref().map(Rc::as_ptr)
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        let mut page = self.root.as_deref()?;
        loop {
            match page {
                Page::Branch(pages) => page = &pages[route(pages, key)].1,
                Page::Leaf(entries) => return Some(&entries[search(entries, key).ok()?].1),
            }
        }
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let mut page = self.root.as_mut()?;
        loop {
            match Rc::make_mut(page) {
                Page::Branch(pages) => {
                    let index = route(pages, key);
                    page = &mut pages[index].1;
                }
                Page::Leaf(entries) => {
                    let index = search(entries, key).ok()?;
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
        let mut page = self.root.get_or_insert_with(|| Rc::new(Page::Leaf(Vec::with_capacity(1))));
        if page.is_full() {
            let upper = Rc::make_mut(page).split(key);
            *page = Rc::new(Page::Branch(vec![(page.first_key().clone(), Rc::clone(page)), upper]));
        }
        loop {
            match Rc::make_mut(page) {
                Page::Branch(pages) => {
                    let mut index = route(pages, key);
                    if pages[index].1.is_full() {
                        let upper = Rc::make_mut(&mut pages[index].1).split(key);
                        let goes_up = *key >= upper.0;
                        pages.insert(index + 1, upper);
                        index += usize::from(goes_up);
                    }
                    page = &mut pages[index].1;
                }
                Page::Leaf(entries) => {
                    let index = search(entries, key).unwrap_or_else(|index| {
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
        let removed = root.remove(key);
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
            Some(key) => root.beyond(key, direction)?,
            None => root.start(direction)?,
        };
        Some((key, value))
    }

    /// Every entry, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        Walk::new(self)
    }

    /// Visits the keys of both maps in order, with their values in each, but passes over pages that
    /// the two share. Between clones, that takes time in proportion to what has changed.
    pub fn try_for_each_unshared<'a, E>(
        &'a self,
        other: &'a Self,
        mut visit: impl FnMut(&'a K, Option<&'a V>, Option<&'a V>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut ours, mut theirs) = (Walk::new(self), Walk::new(other));
        loop {
            match (ours.page_ahead(), theirs.page_ahead()) {
                (Some(our_page), Some(their_page)) if std::ptr::eq(our_page, their_page) => {
                    ours.pass_page();
                    theirs.pass_page();
                }
                (None, None) => {
                    let (key, order) = match (ours.entries.first(), theirs.entries.first()) {
                        (Some((ours, _)), Some((theirs, _))) => (ours.min(theirs), ours.cmp(theirs)),
                        (Some((ours, _)), None) => (ours, Ordering::Less),
                        (None, Some((theirs, _))) => (theirs, Ordering::Greater),
                        (None, None) => return Ok(()),
                    };
                    let take = |walk: &mut Walk<'a, K, V>, has_key: bool| {
                        if has_key { Some(&walk.entries.split_off_first()?.1) } else { None }
                    };
                    visit(key, take(&mut ours, order.is_le()), take(&mut theirs, order.is_ge()))?;
                }
                _ => {
                    ours.enter_page();
                    theirs.enter_page();
                }
            }
        }
    }
}

/// What is left of a map: some entries, then a page, then the rest of each branch above it.
struct Walk<'a, K, V> {
    entries: &'a [(K, V)],
    page: Option<&'a Page<K, V>>,
    branches: Vec<&'a [Child<K, V>]>,
}

impl<'a, K, V> Walk<'a, K, V> {
    fn new(map: &'a OrderedMap<K, V>) -> Self {
        Self { entries: &[], page: map.root.as_deref(), branches: Vec::new() }
    }

    /// The next page, if no entries come before it.
    fn page_ahead(&self) -> Option<&'a Page<K, V>> {
        self.page.filter(|_| self.entries.is_empty())
    }

    fn enter_page(&mut self) {
        match self.page_ahead() {
            Some(Page::Leaf(entries)) => self.entries = entries,
            Some(Page::Branch(pages)) => self.branches.push(pages),
            None => return,
        }
        self.pass_page();
    }

    fn pass_page(&mut self) {
        while self.branches.pop_if(|pages| pages.is_empty()).is_some() {}
        self.page = self.branches.last_mut().and_then(|pages| Some(&*pages.split_off_first()?.1));
    }
}

impl<'a, K, V> Iterator for Walk<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        while self.page_ahead().is_some() {
            self.enter_page();
        }
        self.entries.split_off_first().map(|(key, value)| (key, value))
    }
}

impl<K: Ord + Clone, V: Clone> Page<K, V> {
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
            Self::Leaf(entries) => Self::Leaf(split_off(entries, incoming)),
            Self::Branch(pages) => Self::Branch(split_off(pages, incoming)),
        };
        (upper.first_key().clone(), Rc::new(upper))
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        match self {
            Self::Leaf(entries) => Some(entries.remove(search(entries, key).ok()?).1),
            Self::Branch(pages) => {
                let index = route(pages, key);
                let page = Rc::make_mut(&mut pages[index].1);
                let removed = page.remove(key);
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

    fn beyond(&self, key: &K, direction: Direction) -> Option<&(K, V)> {
        match self {
            Self::Leaf(entries) => entries.get(match (search(entries, key), direction) {
                (Ok(index), Direction::Forward) => index + 1,
                (Err(index), Direction::Forward) => index,
                (Ok(index) | Err(index), Direction::Backward) => index.checked_sub(1)?,
            }),
            Self::Branch(pages) => {
                let index = route(pages, key);
                pages[index].1.beyond(key, direction).or_else(|| {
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

#[inline]
fn search<K: Ord, T>(entries: &[(K, T)], key: &K) -> Result<usize, usize> {
    entries.binary_search_by(|(candidate, _)| candidate.cmp(key))
}

#[inline]
fn route<K: Ord, T>(pages: &[(K, T)], key: &K) -> usize {
    pages[1..].partition_point(|(least, _)| least <= key)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 24,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn behaves_as_a_btree_map_and_leaves_clones_alone(
            runs in prop::collection::vec((any::<bool>(), 0..3000_u32, 1..400_u32), 1..40),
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
                for key in (0..3400).step_by(37) {
                    prop_assert_eq!(map.get(&key), model.get(&key));
                    prop_assert_eq!(map.next(Some(&key), Direction::Forward), model.range(key + 1..).next());
                    prop_assert_eq!(map.next(Some(&key), Direction::Backward), model.range(..key).next_back());
                }
                clones.push((map.clone(), model.clone()));
            }
            for (map, model) in &clones {
                prop_assert!(map.iter().eq(model));
            }
        }
    }
}
