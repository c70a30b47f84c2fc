//! How much memory an old copy of some data keeps alive, beyond what a later copy shares with it.

use super::{Tree, Value};

/// How many leaves of one array are looked at.
const EFFORT: usize = 256;

/// A string with more owners than this is a constant that many nodes were set to.
const MANY_OWNERS: usize = 64;

impl Value {
    pub fn weight_beyond(&self, later: Option<&Self>) -> usize {
        let is_kept = later.is_some_and(|later| self.is_same(later));
        self.allocation().filter(|(_, owners)| !is_kept && *owners <= MANY_OWNERS).map_or(0, |(size, _)| size)
    }
}

impl Tree {
    pub fn weight_beyond(&self, later: Option<&Self>) -> usize {
        self.weight_within(later, EFFORT)
    }

    fn weight_within(&self, later: Option<&Self>, effort: usize) -> usize {
        let nothing = Self::default();
        let later = later.unwrap_or(&nothing);
        let below = self.children().weight_beyond(
            later.children(),
            effort,
            &|key, node| {
                key.value().is_shared()
                    || !node.children().is_empty()
                    || node.value.as_ref().is_some_and(Value::is_shared)
            },
            &|key, node, later, effort| {
                node.weight_within(later, effort)
                    + if later.is_some() { 0 } else { key.value().weight_beyond(None) }
            },
        );
        below + self.value.as_ref().map_or(0, |value| value.weight_beyond(later.value.as_ref()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Subscript;

    #[test]
    fn the_weight_goes_by_what_was_rewritten() {
        let rewrite = |tree: &mut Tree, count: i64| {
            (0..count).for_each(|key| _ = tree.set(&[Subscript::from(key)], [b'x'; 1000][..].into()));
        };
        let mut tree = Tree::default();
        rewrite(&mut tree, 20_000);
        let old = tree.clone();
        assert_eq!(old.weight_beyond(Some(&tree)), 0);
        rewrite(&mut tree, 5_000);
        assert!((5_000_000..6_500_000).contains(&old.weight_beyond(Some(&tree))));
    }
}
