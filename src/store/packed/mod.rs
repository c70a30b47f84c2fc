//! The nodes that have been written to one global: a copy-on-write B+ tree of keys and values as the file has them.
//!
//! A [`Tree`](crate::value::Tree) would take three times the memory. Copying one of its pages also counts a further
//! owner in each child and each string, which lie all over the memory, while a page here is only bytes. That is what
//! a commit or a snapshot costs a program that goes on to write everywhere.
//!
//! Pages vanish when they are empty, and are never merged.

mod page;
mod search;
mod walk;
mod weight;

use std::ops::Range;
use std::rc::Rc;

use page::Page;
use search::{Lane, Place};
pub use walk::Mismatch;

use super::key::Key;
use crate::value::Direction;

/// A value in two parts, such as a tag and a text, which saves putting them together first.
pub type Joined<'a> = [&'a [u8]; 2];

/// A clone is one pointer. No page of it is empty.
#[derive(Clone, Default)]
pub struct PackedMap {
    root: Option<Rc<Page>>,
}

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    leaf: &'a Page,
    index: usize,
}

impl<'a> Entry<'a> {
    #[inline(always)]
    pub fn key(self) -> Key {
        self.leaf.key(self.index)
    }

    /// Lends its key, which saves moving that.
    #[inline(always)]
    pub fn with_key<T>(self, look: impl FnOnce(&Key) -> T) -> T {
        let mut key = Key::default();
        self.leaf.write_key(self.index, &mut key);
        look(&key)
    }

    #[inline]
    pub fn append_key(self, key: &mut Key) {
        key.extend_from_slice(self.leaf.prefix());
        self.leaf.append_rest(self.index, key);
    }

    #[inline]
    pub fn value(self) -> &'a [u8] {
        self.leaf.value(self.index)
    }

    /// The next entry, if that is in the same leaf.
    #[inline]
    pub fn beside(self) -> Option<Self> {
        (self.index + 1 < self.leaf.len()).then_some(Self { index: self.index + 1, ..self })
    }
}

impl PackedMap {
    pub const EMPTY: Self = Self { root: None };

    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    /// Whether both are clones of one map, and neither has changed since.
    pub fn is_same(&self, other: &Self) -> bool {
        self.root.as_ref().map(Rc::as_ptr) == other.root.as_ref().map(Rc::as_ptr)
    }

    /// The leaf that `key` belongs in, and its place there. Afterwards the fingers of the branches lead to that leaf.
    ///
    /// Programs mostly stay near the last key, so the leaf that they lead to already is tried first.
    #[inline(never)]
    fn seek(&self, key: &Key) -> Option<(&Page, Place)> {
        let (root, lane) = (self.root.as_deref()?, Lane::of(key));
        let (mut page, mut is_last) = (root, true);
        while let Some(child) = page.children().get(page.finger(lane)) {
            (page, is_last) = (child, is_last && page.finger(lane) + 1 == page.children().len());
        }
        if let Some(place) = page.search_within(key, lane, is_last) {
            return Some((page, place));
        }
        page = root;
        while !page.children().is_empty() {
            page.prefetch_children();
            page = &page.children()[page.route(key)];
            page.prefetch_tables();
        }
        page.prefetch_bytes();
        Some((page, page.search(key)))
    }

    #[inline]
    pub fn get(&self, key: &Key) -> Option<&[u8]> {
        let (leaf, place) = self.seek(key)?;
        Some(leaf.value(place.ok()?))
    }

    /// Whether it has `key`, and the first entry after that.
    #[inline]
    pub fn find_with_next(&self, key: &Key) -> (bool, Option<Entry<'_>>) {
        let Some((leaf, place)) = self.seek(key) else { return (false, None) };
        let next = place.map_or_else(|index| index, |index| index + 1);
        (place.is_ok(), self.entry_or_beyond(leaf, next, key, Direction::Forward))
    }

    /// The first entry from `bound` on, or the last one before it.
    #[inline]
    pub fn nearest(&self, bound: &Key, direction: Direction) -> Option<Entry<'_>> {
        let (leaf, Ok(count) | Err(count)) = self.seek(bound)?;
        self.entry_or_beyond(
            leaf,
            count.wrapping_sub(usize::from(direction == Direction::Backward)),
            bound,
            direction,
        )
    }

    /// An entry of the leaf that `key` has just been sought in, or else the nearest of the next leaf.
    #[inline(always)]
    fn entry_or_beyond<'a>(
        &'a self,
        leaf: &'a Page,
        index: usize,
        key: &Key,
        direction: Direction,
    ) -> Option<Entry<'a>> {
        if index < leaf.len() {
            Some(Entry { leaf, index })
        } else {
            self.next_leaf(Lane::of(key), direction)
        }
    }

    #[inline(never)]
    fn next_leaf(&self, lane: Lane, direction: Direction) -> Option<Entry<'_>> {
        let (mut page, mut neighbour): (&Page, _) = (self.root.as_ref()?, None);
        while let children @ [_, ..] = page.children() {
            let index = page.finger(lane);
            let next =
                children.get(if direction == Direction::Forward { index + 1 } else { index.wrapping_sub(1) });
            (page, neighbour) = (&children[index], next.or(neighbour));
        }
        Some(start_of(neighbour?, direction))
    }

    pub fn insert(&mut self, key: &Key, value: Joined) {
        let (place, may_split) =
            self.seek(key).map_or((Err(0), true), |(leaf, place)| (place, leaf.may_fill(key, value)));
        let root = self.root.get_or_insert_default();
        if !may_split {
            leaf_mut(root, Lane::of(key)).put(place, key, value);
        } else if let Some((bound, upper)) = insert(root, place, key, value) {
            *root = Rc::new(Page::above(Rc::clone(root), &bound, upper));
        }
    }

    pub fn remove(&mut self, keys: Range<&Key>) {
        let Some((leaf, Ok(first) | Err(first))) = self.seek(keys.start) else { return };
        let (end, len) = (leaf.count_before(keys.end), leaf.len());
        let Some(root) = &mut self.root else { return };
        if end < len {
            if first < end {
                leaf_mut(root, Lane::of(keys.start)).remove(first..end);
            }
            return;
        }
        remove(root, &keys);
        while let Some([only]) = self.root.as_deref().map(Page::children) {
            self.root = Some(Rc::clone(only));
        }
        self.root.take_if(|root| root.is_empty());
    }
}

/// The leaf that the fingers lead to.
#[inline(always)]
fn leaf_mut(root: &mut Rc<Page>, lane: Lane) -> &mut Page {
    let mut page = Rc::make_mut(root);
    while !page.children().is_empty() {
        let index = page.finger(lane);
        page = Rc::make_mut(&mut page.children_mut()[index]);
    }
    page
}

/// The entry that a walk in `direction` meets first.
fn start_of(mut page: &Page, direction: Direction) -> Entry<'_> {
    let end = |len: usize| if direction == Direction::Forward { 0 } else { len - 1 };
    while let children @ [_, ..] = page.children() {
        page = &children[end(children.len())];
    }
    Entry { leaf: page, index: end(page.len()) }
}

/// Goes where the fingers lead, and gives what has been split off the page.
fn insert(page: &mut Rc<Page>, place: Place, key: &Key, value: Joined) -> Option<(Key, Rc<Page>)> {
    let page = Rc::make_mut(page);
    let index = if page.children().is_empty() {
        page.put(place, key, value)
    } else {
        let index = page.finger(Lane::of(key));
        let (bound, upper) = insert(&mut page.children_mut()[index], place, key, value)?;
        page.adopt(index, &bound, upper);
        index
    };
    page.is_full().then(|| page.split(index))
}

fn remove(page: &mut Rc<Page>, keys: &Range<&Key>) {
    let page = Rc::make_mut(page);
    if page.children().is_empty() {
        return page.remove(page.count_before(keys.start)..page.count_before(keys.end));
    }
    let (first, last, children) = (page.route(keys.start), page.route(keys.end), page.children_mut());
    remove(&mut children[first], keys);
    if last > first {
        remove(&mut children[last], keys);
    }
    let gone =
        first + usize::from(!children[first].is_empty())..last + usize::from(children[last].is_empty());
    if !gone.is_empty() {
        page.remove_children(gone);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::store::encoding::END;

    type Model = BTreeMap<Vec<u8>, Vec<u8>>;

    /// Short and long ones, with much in common, and with zeros where a head is padded.
    fn key(random: &mut fastrand::Rng) -> Vec<u8> {
        let start = vec![7; [0, 0, 5, 9, 60, 3000][random.usize(..6)]];
        start.into_iter().chain((0..random.usize(..12)).map(|_| [0, 7, 0x19][random.usize(..3)])).collect()
    }

    fn entries<'a>(entries: impl Iterator<Item = Entry<'a>>) -> Vec<(Vec<u8>, Vec<u8>)> {
        entries.map(|entry| (entry.key().to_vec(), entry.value().to_vec())).collect()
    }

    fn owned((key, value): (&Vec<u8>, &Vec<u8>)) -> (Vec<u8>, Vec<u8>) {
        (key.clone(), value.clone())
    }

    #[test]
    fn behaves_as_a_btree_map_and_leaves_clones_alone() {
        let (random, mut clones) = (&mut fastrand::Rng::with_seed(1), Vec::new());
        let (mut map, mut model) = (PackedMap::default(), Model::new());
        for round in 0..20_000 {
            let (start, probe) = (key(random), key(random));
            if random.u8(..8) > 0 {
                let value = vec![round as u8; if round % 500 == 0 { 9000 } else { random.usize(..3) * 11 }];
                map.insert(&start[..].into(), value.split_at(value.len() / 2).into());
                model.insert(start, value);
            } else {
                let end = [&start[..], if round % 100 == 0 { END } else { &[0] }].concat();
                map.remove(&start[..].into()..&end[..].into());
                model.extract_if(start..end, |_, _| true).count();
            }
            assert_eq!(map.get(&probe[..].into()), model.get(&probe).map(Vec::as_slice));
            let [next, last] = [Direction::Forward, Direction::Backward]
                .map(|direction| entries(map.nearest(&probe[..].into(), direction).into_iter()).pop());
            assert_eq!(next, model.range(probe.clone()..).next().map(owned));
            let (is_there, after) = map.find_with_next(&probe[..].into());
            assert_eq!(is_there, model.contains_key(&probe));
            assert_eq!(
                entries(after.into_iter()).pop(),
                model.range([&probe[..], &[0]].concat()..).next().map(owned)
            );
            assert_eq!(last, model.range(..probe.clone()).next_back().map(owned));
            if round % 2000 == 0 || round % 2000 == 50 {
                clones.push((map.clone(), model.clone(), probe));
            }
        }
        for [(old, old_model, from), (new, new_model, _)] in clones.array_windows() {
            assert!(
                entries(old.entries_from(from)).into_iter().eq(old_model.range(from.clone()..).map(owned))
            );
            let mut patched = old_model.clone();
            for (start, end) in [(&[][..], Some(from[..].into())), (from, None)] {
                for mismatch in new.differences(old, start, end) {
                    let (key, ours) = (mismatch.entry().key(), mismatch.ours());
                    let replaced = match ours {
                        Some(value) => patched.insert(key.to_vec(), value.to_vec()),
                        None => patched.remove(&key[..]),
                    };
                    assert!(replaced.as_deref() != ours);
                }
            }
            assert!(patched == *new_model);
        }
        map.remove(&Key::default()..&END.into());
        assert!(map.is_empty());
    }

    #[test]
    fn the_weight_goes_by_what_was_rewritten() {
        let rewrite = |map: &mut PackedMap, count: u32| {
            (0..count).for_each(|key| map.insert(&key.to_be_bytes()[..].into(), [&[], &[0; 1000]]));
        };
        let mut map = PackedMap::default();
        rewrite(&mut map, 20_000);
        let old = map.clone();
        assert_eq!(old.weight_beyond(&map), 0);
        rewrite(&mut map, 5_000);
        assert!((5_000_000..7_500_000).contains(&old.weight_beyond(&map)));
    }
}
