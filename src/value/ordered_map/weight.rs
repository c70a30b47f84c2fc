//! How much memory one map keeps alive that another, which began as its clone, does not.

use super::search::route;
use super::{MapKey, OrderedMap, Page, View};

impl<K: MapKey, V: Clone> OrderedMap<K, V> {
    /// An estimate in bytes, from about `effort` leaves.
    ///
    /// `weigh` is for the entries that `is_heavy` picks, which own memory outside their page. It gets
    /// the other map's value for the key, and its share of the effort.
    pub fn weight_beyond(
        &self,
        other: &Self,
        effort: usize,
        is_heavy: &impl Fn(&K, &V) -> bool,
        weigh: &impl Fn(&K, &V, Option<&V>, usize) -> usize,
    ) -> usize {
        let root = self.root.as_ref().filter(|root| !other.has_page(root, root.first_key()));
        root.map_or(0, |root| root.weight_beyond(other, effort, is_heavy, weigh))
    }

    /// `key` leads to the page. Its branch has one, which saves waiting for the page itself.
    fn has_page(&self, wanted: &Page<K, V>, key: &K) -> bool {
        let mut path = std::iter::successors(self.root.as_ref(), |page| match page.view() {
            View::Branch(pages) => Some(&pages[route(pages, page.finger(), key)].1),
            View::Leaf(_) => None,
        });
        path.any(|page| page.is_same(wanted))
    }
}

impl<K: MapKey, V: Clone> Page<K, V> {
    fn weight_beyond(
        &self,
        other: &OrderedMap<K, V>,
        effort: usize,
        is_heavy: &impl Fn(&K, &V) -> bool,
        weigh: &impl Fn(&K, &V, Option<&V>, usize) -> usize,
    ) -> usize {
        self.bytes()
            + match self.view() {
                View::Leaf(entries) => {
                    let heavy = entries.iter().filter(|(key, value)| is_heavy(key, value)).collect();
                    sampled(heavy, effort, |(key, value), effort| weigh(key, value, other.get(key), effort))
                }
                View::Branch(pages) => {
                    let unshared = pages.iter().filter(|(key, page)| !other.has_page(page, key)).collect();
                    sampled(unshared, effort, |(_, page), effort| {
                        page.weight_beyond(other, effort, is_heavy, weigh)
                    })
                }
            }
    }
}

/// The weight of all the items, from no more than `effort` of them.
fn sampled<T>(items: Vec<T>, effort: usize, weigh: impl Fn(&T, usize) -> usize) -> usize {
    let count = items.len().min(effort.max(1));
    let sample = (0..count).map(|index| &items[(2 * index + 1) * items.len() / (2 * count)]);
    let weight: usize = sample.map(|item| weigh(item, effort / count)).sum();
    (weight * items.len()).checked_div(count).unwrap_or(0)
}
