//! Going through a whole map, or through two of them side by side.

use std::cmp::Ordering;

use super::{Child, OrderedMap, Page, View};

impl<K: Ord, V> OrderedMap<K, V> {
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
                (Some(our_page), Some(their_page)) if our_page.is_same(their_page) => {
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
struct Walk<'a, K: 'static, V: 'static> {
    entries: &'a [(K, V)],
    page: Option<&'a Page<K, V>>,
    branches: Vec<&'a [Child<K, V>]>,
}

impl<'a, K, V> Walk<'a, K, V> {
    fn new(map: &'a OrderedMap<K, V>) -> Self {
        Self { entries: &[], page: map.root.as_ref(), branches: Vec::new() }
    }

    /// The next page, if no entries come before it.
    fn page_ahead(&self) -> Option<&'a Page<K, V>> {
        self.page.filter(|_| self.entries.is_empty())
    }

    fn enter_page(&mut self) {
        match self.page_ahead().map(Page::view) {
            Some(View::Leaf(entries)) => self.entries = entries,
            Some(View::Branch(pages)) => self.branches.push(pages),
            None => return,
        }
        self.pass_page();
    }

    fn pass_page(&mut self) {
        while self.branches.pop_if(|pages| pages.is_empty()).is_some() {}
        self.page = self.branches.last_mut().and_then(|pages| Some(&pages.split_off_first()?.1));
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
