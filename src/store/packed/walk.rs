//! Going through a map in order, or through two of them side by side.

use std::cmp::Ordering;
use std::iter;
use std::rc::Rc;

use super::{Entry, PackedMap, Page};
use crate::store::key::Key;

/// A key that has not the same value in two maps.
#[derive(Clone, Copy)]
pub enum Mismatch<'a> {
    /// The first map has this entry, and the second has another value or none.
    Ours(Entry<'a>),
    /// Only the second has it.
    Theirs(Entry<'a>),
}

impl<'a> Mismatch<'a> {
    pub fn entry(self) -> Entry<'a> {
        let (Self::Ours(entry) | Self::Theirs(entry)) = self;
        entry
    }

    /// The value in the first map.
    pub fn ours(self) -> Option<&'a [u8]> {
        matches!(self, Self::Ours(_)).then(|| self.entry().value())
    }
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
        from: &[u8],
        before: Option<Key>,
    ) -> impl Iterator<Item = Mismatch<'a>> + use<'a> {
        let [mut ours, mut theirs] = [self, other].map(|map| Walk::new(map, from));
        iter::from_fn(move || {
            loop {
                match (ours.page_ahead(), theirs.page_ahead()) {
                    (Some(our_page), Some(their_page)) if Rc::ptr_eq(our_page, their_page) => {
                        ours.pass_page();
                        theirs.pass_page();
                    }
                    (None, None) => {
                        let (nearer, differs) = take_nearer(&mut ours, &mut theirs)?;
                        if before.as_ref().is_some_and(|end| nearer.entry().with_key(|key| key >= end)) {
                            return None;
                        } else if differs {
                            return Some(nearer);
                        }
                    }
                    _ => {
                        ours.enter_page();
                        theirs.enter_page();
                        prefetch_unshared(&ours, &theirs);
                    }
                }
            }
        })
    }
}

/// The next key of either, and whether they differ there. Most entries of a leaf that has been copied are as they were,
/// and those are passed over, all but its last.
#[inline]
fn take_nearer<'a>(ours: &mut Walk<'a>, theirs: &mut Walk<'a>) -> Option<(Mismatch<'a>, bool)> {
    let order = match (&mut ours.entry, &mut theirs.entry) {
        (Some(a), Some(b)) => {
            let count = a.leaf.count_same(a.index, b.leaf, b.index);
            (a.index, b.index) = (a.index + count, b.index + count);
            a.with_key(|a| b.with_key(|b| a.cmp(b)))
        }
        (Some(_), None) => Ordering::Less,
        (None, _) => Ordering::Greater,
    };
    if order.is_gt() {
        return Some((Mismatch::Theirs(theirs.take_entry()?), true));
    }
    let entry = ours.take_entry()?;
    Some((Mismatch::Ours(entry), order.is_lt() || theirs.take_entry()?.value() != entry.value()))
}

/// Starts to fetch the next page of each, while this one is compared.
fn prefetch_unshared(ours: &Walk, theirs: &Walk) {
    if let Some((a, b)) = ours.page.zip(theirs.page).filter(|(a, b)| !Rc::ptr_eq(a, b)) {
        [a, b].into_iter().for_each(|page| page.prefetch_tables());
    }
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
