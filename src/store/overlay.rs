//! How one state of the globals differs from the base, and the writes that lead from one state to another.

use super::base::Base;
use super::disk::{Disk, Node, Writer};
use super::encoding;
use super::hidden::Hidden;
use super::key::Key;
use super::{Fault, GlobalName};
use crate::host::progress;
use crate::value::{OrderedMap, Tree, Value};

/// About the bytes that a node or a hidden range takes, beyond its key and value.
const ENTRY_WEIGHT: usize = 128;

/// A node is what `written` says, or failing that what the base says, unless it is `hidden`.
#[derive(Clone, Default)]
pub struct Overlay {
    pub written: OrderedMap<GlobalName, Written>,
    pub hidden: Hidden,
}

/// The nodes that have been set in one global. There is at least one.
#[derive(Clone, Default)]
pub struct Written {
    pub tree: Tree,
    /// Nothing of this global shows in the base, so reads need not look there.
    pub is_whole: bool,
}

impl Overlay {
    pub fn is_same(&self, other: &Self) -> bool {
        self.written.is_same(&other.written) && self.hidden.is_same(&other.hidden)
    }

    /// Whether both have the same nodes, even if each was written by a run of its own.
    pub fn is_equal(&self, other: &Self) -> bool {
        let nothing = Written::default();
        let written = self.written.try_for_each_unshared(&other.written, |_, ours, theirs| {
            let [ours, theirs] = [ours, theirs].map(|written| &written.unwrap_or(&nothing).tree);
            ours.try_for_each_difference(theirs, &mut Vec::new(), &mut |_| Err(()))
        });
        written.is_ok() && self.hidden.differences(&other.hidden).is_empty()
    }

    /// Makes a file that holds `stored` hold this state. Neither need descend from the other.
    ///
    /// Returns roughly how much memory the changes take in an overlay.
    pub fn store(&self, stored: &Self, disk: &Disk, writer: &mut Writer) -> Result<usize, Fault> {
        let mut weight = self.store_hidden(stored, disk, writer)?;
        writer.rewind()?;
        let base = Base { disk, hidden: &self.hidden };
        let mut changes = Changes { base, writer, value: Vec::new(), weight: &mut weight };
        let nothing = Written::default();
        stored.written.try_for_each_unshared(&self.written, |name, old, new| {
            changes.store(&mut name.key(&[]), &old.unwrap_or(&nothing).tree, &new.unwrap_or(&nothing).tree)
        })?;
        Ok(weight)
    }

    /// Removes the nodes of the base that have been hidden, and restores those that no longer are.
    fn store_hidden(&self, stored: &Self, disk: &Disk, writer: &mut Writer) -> Result<usize, Fault> {
        let ranges = self.hidden.differences(&stored.hidden);
        for range in &ranges {
            let mut next = disk.first_from(range.start)?;
            while let Some(node) = next
                && let key = node.key()
                && key < *range.end
            {
                progress::tick()?;
                // Where `stored` has a value of its own, the file holds that and not the base's.
                if !stored.has_written(&key)? {
                    writer.put(&key, self.hidden.around(&key).is_none().then(|| node.value()))?;
                }
                next = disk.next(node)?;
            }
        }
        Ok(ranges.len() * ENTRY_WEIGHT)
    }

    fn has_written(&self, mut key: &[u8]) -> Result<bool, Fault> {
        if self.written.is_empty() {
            return Ok(false);
        }
        let Some(written) = self.written.get(&GlobalName::take(&mut key)?) else { return Ok(false) };
        Ok(written.tree.get(&encoding::subscripts(key)?).is_some())
    }
}

/// Walks two versions of what was written, passing over all that they share.
struct Changes<'a, 'w> {
    base: Base<'a>,
    writer: &'a mut Writer<'w>,
    value: Vec<u8>,
    weight: &'a mut usize,
}

impl Changes<'_, '_> {
    fn store(&mut self, key: &mut Key, old: &Tree, new: &Tree) -> Result<(), Fault> {
        progress::tick()?;
        match (&old.value, &new.value) {
            (None, None) => {}
            (Some(old), Some(new)) if is_identical(old, new) => {}
            (_, Some(new)) => self.put(key, new)?,
            (Some(_), None) => {
                let original = self.base.disk.get(key)?.filter(|_| self.base.hidden.around(key).is_none());
                self.writer.put(key, original.as_ref().map(Node::value))?;
            }
        }
        if old.children().is_same(new.children()) {
            return Ok(());
        }
        let (length, nothing) = (key.len(), Tree::default());
        old.children().try_for_each_unshared(new.children(), |subscript, old, new| {
            // Most nodes of a page that has been copied are as they were.
            if old.zip(new).is_some_and(|(old, new)| old.is_same(new)) {
                return Ok(());
            }
            key.truncate(length);
            encoding::push_subscript(key, subscript);
            self.store(key, old.unwrap_or(&nothing), new.unwrap_or(&nothing))
        })
    }

    fn put(&mut self, key: &Key, value: &Value) -> Result<(), Fault> {
        self.value.clear();
        encoding::push_value(&mut self.value, value);
        *self.weight += ENTRY_WEIGHT + key.len() + self.value.len();
        self.writer.put(key, Some(&self.value))
    }
}

/// Stricter than `==`, for which a number equals its text.
fn is_identical(ours: &Value, theirs: &Value) -> bool {
    ours.is_same(theirs) || ours.as_string().is_some_and(|ours| Some(ours) == theirs.as_string())
}
