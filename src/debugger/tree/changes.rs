//! What the last debugger command did to a row, found by comparing with the program as it was.

use super::walk::Node;
use super::{Fold, Variables};
use crate::target::{JobId, Path, Target};
use crate::value::Direction;

/// How many of the nodes under a closed row are compared. Looking must stay cheap for any tree.
const HIDDEN_NODES: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// The node had no value, or was not there.
    Added,
    /// The node had another value. It has none now if only its children are left.
    Changed { was: String },
    /// The row is closed, and something under it has changed.
    Within,
}

pub fn of(Variables { now, before, job }: Variables<'_>, node: &Node, fold: Fold) -> Option<Change> {
    // A branch holds no value of its own.
    let before = before.filter(|_| node.path.len() > 1)?;
    let Some(old) = before.entry(job, &node.path) else { return Some(Change::Added) };
    if old.value != node.entry.value {
        return Some(old.value.map_or(Change::Added, |was| Change::Changed { was }));
    }
    let mut comparison = Comparison { now, before, job, budget: HIDDEN_NODES };
    (fold == Fold::Closed && comparison.differs_under(&node.path)).then_some(Change::Within)
}

struct Comparison<'a> {
    now: &'a dyn Target,
    before: &'a dyn Target,
    job: JobId,
    budget: usize,
}

impl Comparison<'_> {
    fn differs_under(&mut self, path: &Path) -> bool {
        if self.budget == 0 {
            return false;
        }
        let [now, before] = [self.now, self.before]
            .map(|target| target.children(self.job, path, None, Direction::Forward, self.budget));
        self.budget = self.budget.saturating_sub(now.len());
        now != before
            || now
                .into_iter()
                .filter(|entry| entry.has_children)
                .any(|entry| self.differs_under(&Node::child(path, entry).path))
    }
}
