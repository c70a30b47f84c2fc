//! The nodes that have been set in one global, read as an array. Its keys are subscripts, without the name.

use super::Fault;
use super::encoding;
use super::key::Key;
use super::packed::{Mismatch, PackedMap};
use crate::host::progress;
use crate::value::{Direction, Presence, Subscript, Tree, Value};

/// In an overlay, it has at least one node.
#[derive(Clone, Default)]
pub struct Written {
    pub nodes: PackedMap,
    /// Nothing of this global shows in the base, so reads need not look there.
    pub is_whole: bool,
}

impl Written {
    pub const NOTHING: &Self = &Self { nodes: PackedMap::EMPTY, is_whole: false };

    #[inline]
    pub fn get(&self, path: &[Subscript]) -> Result<Option<Value>, Fault> {
        self.read(path, |key| self.nodes.get(key).map(encoding::value)).transpose()
    }

    #[inline]
    pub fn presence(&self, path: &[Subscript]) -> Presence {
        let presence = self.read(path, |key| {
            let (value, next) = self.nodes.find_with_next(key);
            Some(Presence {
                value,
                descendants: next.is_some_and(|it| it.with_key(|found| found.has_prefix(key))),
            })
        });
        presence.unwrap_or_default()
    }

    /// The child beyond `from`, or else the first or the last.
    #[inline]
    pub fn child(
        &self,
        parent: &[Subscript],
        from: Option<&Subscript>,
        direction: Direction,
    ) -> Result<Option<Subscript>, Fault> {
        let child = self.read(parent, |key| {
            let length = key.len();
            encoding::push_child_bound(key, from, direction);
            self.nodes
                .nearest(key, direction)?
                .with_key(|found| encoding::child_towards(&key[..length], found).transpose())
        });
        child.transpose()
    }

    /// The next node that has a value.
    pub fn query(&self, path: &[Subscript]) -> Result<Option<Vec<Subscript>>, Fault> {
        self.read(path, |key| {
            key.push(encoding::LEAST[0]);
            Some(self.nodes.nearest(key, Direction::Forward)?.with_key(|found| encoding::subscripts(found)))
        })
        .transpose()
    }

    /// Most globals that are read have not been written, and need no key.
    #[inline(always)]
    fn read<T>(&self, path: &[Subscript], read: impl FnOnce(&mut Key) -> Option<T>) -> Option<T> {
        if self.nodes.is_empty() {
            return None;
        }
        // Moving a key that has just been written in parts would stall the processor.
        let mut key = Key::default();
        encoding::push_path(&mut key, path);
        read(&mut key)
    }

    #[inline]
    pub fn set(&mut self, path: &[Subscript], value: &Value) {
        let (mut key, mut start) = Default::default();
        encoding::push_path(&mut key, path);
        let text = encoding::begin_value(&mut start, value);
        self.nodes.insert(&key, [&start, text]);
    }

    /// Removes the keys from a node's own up to that with `end` added.
    pub fn remove(&mut self, path: &[Subscript], end: &[u8]) {
        let start = encoding::key_of(path);
        let mut beyond = start.clone();
        beyond.extend_from_slice(end);
        self.nodes.remove(&start..&beyond);
    }

    /// Copies a node and its descendants over `tree`.
    pub fn copy_into(&self, tree: &mut Tree, root: &[Subscript]) -> Result<(), Fault> {
        let (root, mut path) = (&encoding::key_of(root)[..], Vec::new());
        for entry in self.nodes.entries_from(root) {
            let key = entry.key();
            let Some(below) = key.strip_prefix(root) else { break };
            progress::tick()?;
            encoding::read_subscripts(&mut path, below)?;
            tree.set(&path, encoding::value(entry.value())?);
        }
        Ok(())
    }

    /// All the nodes whose values differ, in order.
    pub fn mismatches<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Mismatch<'a>> {
        self.nodes.differences(&other.nodes, &[], None)
    }

    /// The paths of those at and below `root`.
    pub fn differences<'a>(
        &'a self,
        other: &'a Self,
        root: &[Subscript],
    ) -> impl Iterator<Item = Vec<Subscript>> + use<'a> {
        let start = &encoding::key_of(root)[..];
        let mismatches = self.nodes.differences(&other.nodes, start, Some(encoding::past(start)));
        mismatches.filter_map(|mismatch| encoding::subscripts(&mismatch.entry().key()).ok())
    }
}
