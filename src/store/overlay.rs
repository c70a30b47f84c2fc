//! How one state of the globals differs from the base, and the writes that lead from one state to another.

use super::disk::{Disk, Node, Writer};
use super::hidden::Hidden;
use super::written::Written;
use super::{Fault, GlobalName};
use crate::host::progress;
use crate::value::OrderedMap;

/// About the bytes that a node takes beyond its subscripts and value, and that a hidden range takes.
const NODE_WEIGHT: usize = 24;
const RANGE_WEIGHT: usize = 128;

/// A node is what `written` says, or failing that what the base says, unless it is `hidden`.
#[derive(Clone, Default)]
pub struct Overlay {
    pub written: OrderedMap<GlobalName, Written>,
    pub hidden: Hidden,
}

impl Overlay {
    pub fn is_same(&self, other: &Self) -> bool {
        self.written.is_same(&other.written) && self.hidden.is_same(&other.hidden)
    }

    /// What has been set in one global, which may be nothing.
    #[inline(always)]
    pub fn of(&self, name: &GlobalName) -> &Written {
        let written =
            self.written.find_among_few(|it| it == name).unwrap_or_else(|| self.written.search(name));
        written.unwrap_or(Written::NOTHING)
    }

    /// Whether both have the same nodes, even if each was written by a run of its own.
    pub fn is_equal(&self, other: &Self) -> bool {
        let written = self.written.try_for_each_unshared(&other.written, |name, _, _| {
            self.of(name).mismatches(other.of(name)).next().map_or(Ok(()), |_| Err(()))
        });
        written.is_ok() && self.hidden.differences(&other.hidden).is_empty()
    }

    /// Makes a file that holds `stored` hold this state. Neither need descend from the other.
    ///
    /// Returns roughly how much memory the changes take in an overlay.
    pub fn store(&self, stored: &Self, disk: &Disk, writer: &mut Writer) -> Result<usize, Fault> {
        let mut weight = self.store_hidden(stored, disk, writer)?;
        writer.rewind()?;
        stored.written.try_for_each_unshared(&self.written, |name, _, _| {
            let (mut key, written) = (name.key(&[]), self.of(name));
            let length = key.len();
            for mismatch in written.mismatches(stored.of(name)) {
                progress::tick()?;
                key.truncate(length);
                mismatch.entry().append_key(&mut key);
                let ours = mismatch.ours();
                weight += ours.map_or(0, |value| NODE_WEIGHT + key.len() - length + value.len());
                let shows_base = ours.is_none() && !written.is_whole && self.hidden.around(&key).is_none();
                let original = if shows_base { disk.get(&key)? } else { None };
                writer.put(&key, ours.or(original.as_ref().map(Node::value)))?;
            }
            Ok::<_, Fault>(())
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
        Ok(ranges.len() * RANGE_WEIGHT)
    }

    fn has_written(&self, mut key: &[u8]) -> Result<bool, Fault> {
        if self.written.is_empty() {
            return Ok(false);
        }
        Ok(self.of(&GlobalName::take(&mut key)?).nodes.get(&key.into()).is_some())
    }
}
