//! What the last debugger command did to a row, found by comparing with the program as it was.

use super::walk::Node;
use super::{Fold, Variables};
use crate::target::Entry;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// The node had no value, or was not there.
    Added,
    /// The node had another value. It has none now if only its children are left.
    Changed { was: String },
    /// The row is closed, and this is the first node under it that has changed.
    Within(Entry),
    /// The row is closed, and the first change under it is that this node has lost its value.
    GoneWithin(Entry),
}

pub fn of(Variables { now, before, job }: Variables<'_>, node: &Node, fold: Fold) -> Option<Change> {
    // A branch holds no value of its own.
    let before = before.filter(|_| node.path.len() > 1)?;
    let Some(old) = before.entry(job, &node.path) else { return Some(Change::Added) };
    if old.value != node.entry.value {
        return Some(old.value.map_or(Change::Added, |was| Change::Changed { was }));
    }
    let path = (fold == Fold::Closed).then(|| now.first_change(job, &node.path, before))??;
    match now.entry(job, &path).filter(|entry| entry.value.is_some()) {
        Some(entry) => Some(Change::Within(entry)),
        None => before.entry(job, &path).map(Change::GoneWithin),
    }
}
