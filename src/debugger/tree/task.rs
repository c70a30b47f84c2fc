//! Work on the tree that may take long: searching by value, counting and copying.

use std::fmt::Write;
use std::ops::ControlFlow::{Break, Continue};
use std::time::Instant;

use super::scan::{Progress, Scan, ScanRange, Subtree, Text};
use crate::debugger::Error;
use crate::target::{Nodes, Path};
use crate::value::Subscript;

/// Terminals drop or cut a longer text on its way to the clipboard.
const MOST_COPIED: usize = 1 << 19;

pub struct TreeTask {
    scan: Scan,
    so_far: TreeResult,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeResult {
    Found(Option<Vec<Subscript>>),
    Counted(u64),
    /// A line for each node, as the language's dump command prints it.
    Listed {
        text: String,
        nodes: u64,
    },
}

impl TreeTask {
    /// The nodes that have a value, at and below `root`.
    pub fn count(root: &Path) -> Self {
        Self { scan: Scan::new(Box::new(Subtree(root.to_vec()))), so_far: TreeResult::Counted(0) }
    }

    pub fn list(root: &Path) -> Self {
        Self { so_far: TreeResult::Listed { text: String::new(), nodes: 0 }, ..Self::count(root) }
    }

    /// Looks through `branches` for the first node after `from` that has `text`, going round.
    pub(super) fn search(text: &str, branches: Vec<Vec<Subscript>>, from: &Path) -> Self {
        let mut node_filter = Text::new(text, Vec::new());
        node_filter.except = Some(from.to_vec());
        let later = branches.iter().filter(|root| root[..] >= from[..from.len().min(1)]);
        let later = later.map(|root| ScanRange {
            from: root.as_slice().max(from).to_vec(),
            ..ScanRange::whole(root.clone())
        });
        let earlier = branches.iter().filter(|root| &root[..] < from);
        let earlier =
            earlier.map(|root| ScanRange { until: Some(from.to_vec()), ..ScanRange::whole(root.clone()) });
        Self {
            scan: Scan::along(later.chain(earlier), Box::new(node_filter)),
            so_far: TreeResult::Found(None),
        }
    }

    pub fn progress(&self, nodes: &dyn Nodes) -> Progress {
        self.scan.progress(nodes)
    }

    /// Works until about `deadline`. Gives the outcome once there is one.
    pub fn work(&mut self, nodes: &dyn Nodes, deadline: Instant) -> Result<Option<TreeResult>, Error> {
        self.scan.run(nodes, deadline, |path, value| {
            match &mut self.so_far {
                TreeResult::Found(found) => {
                    *found = Some(path.to_vec());
                    return Break(());
                }
                TreeResult::Counted(count) => *count += 1,
                TreeResult::Listed { text, .. } if text.len() > MOST_COPIED => return Break(()),
                TreeResult::Listed { text, nodes: count } => {
                    _ = writeln!(
                        text,
                        "{}={}",
                        nodes.reference(path).unwrap_or_default(),
                        nodes.literal(value)
                    );
                    *count += 1;
                }
            }
            Continue(())
        })?;
        if matches!(&self.so_far, TreeResult::Listed { text, .. } if text.len() > MOST_COPIED) {
            return Err(Error::TooMuchToCopy);
        }
        Ok(self.scan.is_done().then(|| self.so_far.clone()))
    }
}
