//! How much memory one map keeps alive that another, which began as its clone, does not.

use std::iter::successors;
use std::rc::Rc;

use super::{PackedMap, Page, start_of};
use crate::value::Direction;

/// About how many leaves are looked at.
const EFFORT: usize = 256;

impl PackedMap {
    /// An estimate in bytes.
    pub fn weight_beyond(&self, later: &Self) -> usize {
        self.root
            .as_ref()
            .filter(|_| !self.is_same(later))
            .map_or(0, |root| later.weight_lacked(root, EFFORT))
    }

    /// Of a page that this map does not have, and of what is below it.
    fn weight_lacked(&self, page: &Page, effort: usize) -> usize {
        let is_lacked = |(index, child): &(usize, &Rc<Page>)| match index.checked_sub(1) {
            Some(bound) => !self.has_page(child, &page.key(bound)),
            None => !self.has_page(child, &start_of(child, Direction::Forward).key()),
        };
        let lacked: Vec<_> = page.children().iter().enumerate().filter(is_lacked).collect();
        let count = lacked.len().min(effort);
        let sample = (0..count).map(|index| lacked[(2 * index + 1) * lacked.len() / (2 * count)].1);
        let below: usize = sample.map(|child| self.weight_lacked(child, effort / count)).sum();
        page.weight() + (below * lacked.len()).checked_div(count).unwrap_or(0)
    }

    /// `key` leads to the page.
    fn has_page(&self, wanted: &Rc<Page>, key: &[u8]) -> bool {
        successors(self.root.as_ref(), |page| page.children().get(page.route(&key.into())))
            .any(|page| Rc::ptr_eq(page, wanted))
    }
}
