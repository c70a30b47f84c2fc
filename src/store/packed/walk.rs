//! Going through a map in order, or through two of them side by side.

use std::cmp::Ordering;
use std::iter;
use std::ops::Range;
use std::rc::Rc;

use super::{Entry, PackedMap, Page};
use crate::store::key::Key;

/// A key that has not the same value in two maps.
pub struct Mismatch<'a> {
    pub key: Key,
    pub ours: Option<&'a [u8]>,
    pub theirs: Option<&'a [u8]>,
}

impl PackedMap {
    pub fn entries_from(&self, bound: &[u8]) -> impl Iterator<Item = Entry<'_>> + use<'_> {
        let mut walk = Walk::new(self, bound);
        iter::from_fn(move || {
            while walk.page_ahead().is_some() {
                walk.enter_page();
            }
            walk.take_entry()
        })
    }

    /// In order. Pages that the two share are passed over, so between clones the time goes by what has changed.
    pub fn differences<'a>(
        &'a self,
        other: &'a Self,
        keys: Range<&[u8]>,
    ) -> impl Iterator<Item = Mismatch<'a>> + use<'a> {
        let ([mut ours, mut theirs], end) =
            ([self, other].map(|map| Walk::new(map, keys.start)), Key::from(keys.end));
        iter::from_fn(move || {
            loop {
                match (ours.page_ahead(), theirs.page_ahead()) {
                    (Some(our_page), Some(their_page)) if Rc::ptr_eq(our_page, their_page) => {
                        ours.pass_page();
                        theirs.pass_page();
                    }
                    (None, None) => {
                        let difference = take_nearer(&mut ours, &mut theirs).filter(|it| it.key < end)?;
                        if difference.ours != difference.theirs {
                            return Some(difference);
                        }
                    }
                    _ => {
                        ours.enter_page();
                        theirs.enter_page();
                    }
                }
            }
        })
    }
}

/// The next key of either. Most entries of a leaf that has been copied are as they were, and those are passed over,
/// all but its last.
fn take_nearer<'a>(ours: &mut Walk<'a>, theirs: &mut Walk<'a>) -> Option<Mismatch<'a>> {
    if let (Some(a), Some(b)) = (&mut ours.entry, &mut theirs.entry) {
        let count = a.leaf.count_same(a.index, b.leaf, b.index);
        (a.index, b.index) = (a.index + count, b.index + count);
    }
    let (order, key) = match (ours.entry.map(Entry::key), theirs.entry.map(Entry::key)) {
        (Some(a), Some(b)) => {
            let order = a.cmp(&b);
            (order, if order.is_le() { a } else { b })
        }
        (Some(key), None) => (Ordering::Less, key),
        (None, key) => (Ordering::Greater, key?),
    };
    let take =
        |walk: &mut Walk<'a>, has_key: bool| has_key.then(|| walk.take_entry()).flatten().map(Entry::value);
    Some(Mismatch { key, ours: take(ours, order.is_le()), theirs: take(theirs, order.is_ge()) })
}

/// What is left of a map: the rest of a leaf, then a page, then the rest of each branch above that.
#[derive(Default)]
struct Walk<'a> {
    entry: Option<Entry<'a>>,
    page: Option<&'a Rc<Page>>,
    branches: Vec<&'a [Rc<Page>]>,
}

impl<'a> Walk<'a> {
    fn new(map: &'a PackedMap, bound: &[u8]) -> Self {
        let (mut walk, bound) = (Self::default(), &Key::from(bound));
        let Some(mut page) = map.root.as_deref() else { return walk };
        while let children @ [_, ..] = page.children() {
            let index = page.route(bound);
            walk.branches.push(&children[index + 1..]);
            page = &children[index];
        }
        walk.go_to(page, page.count_before(bound));
        walk.pass_page();
        walk
    }

    /// The next page, if no entry comes before it.
    fn page_ahead(&self) -> Option<&'a Rc<Page>> {
        self.page.filter(|_| self.entry.is_none())
    }

    fn enter_page(&mut self) {
        let Some(page) = self.page_ahead() else { return };
        match page.children() {
            [] => self.go_to(page, 0),
            children => self.branches.push(children),
        }
        self.pass_page();
    }

    fn pass_page(&mut self) {
        while self.branches.pop_if(|pages| pages.is_empty()).is_some() {}
        self.page = self.branches.last_mut().and_then(|pages| pages.split_off_first());
    }

    fn take_entry(&mut self) -> Option<Entry<'a>> {
        self.entry.inspect(|entry| self.entry = entry.beside())
    }

    fn go_to(&mut self, leaf: &'a Page, index: usize) {
        self.entry = (index < leaf.len()).then_some(Entry { leaf, index });
    }
}
