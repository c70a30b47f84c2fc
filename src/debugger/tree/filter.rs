//! A filter: the tree as a flat list of the nodes that match, which fills in the background.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;
use std::time::Instant;

use super::View;
use super::scan::{Progress, Scan, Text};
use crate::target::{Nodes, Path, TargetError};
use crate::value::Subscript;

/// The most matches that are listed. It bounds the memory, and nobody reads more.
pub const MOST_MATCHES: usize = 100_000;
/// The changes are listed at once, so they have a lower limit.
const MOST_CHANGES: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Criterion {
    /// What the last debugger command changed.
    Changed,
    /// What the language's dump command takes, or else any text.
    Typed(String),
}

/// What can be said of a filter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Filtering {
    pub criterion: Criterion,
    pub matches: usize,
    /// There may be more matches than are listed.
    pub is_cut: bool,
    /// It is still at work.
    pub progress: Option<Progress>,
}

pub struct Filter {
    pub criterion: Criterion,
    /// In order.
    pub found: Vec<Vec<Subscript>>,
    limit: usize,
    scan: Option<Scan>,
}

impl Filter {
    /// Text is looked for in `branches`.
    pub fn new(
        criterion: Criterion,
        view: &View,
        branches: Vec<Vec<Subscript>>,
    ) -> Result<Self, TargetError> {
        let Criterion::Typed(text) = &criterion else {
            return Ok(Self {
                criterion,
                found: view.changes(&[], MOST_CHANGES),
                limit: MOST_CHANGES,
                scan: None,
            });
        };
        let node_filter = view.now.node_filter(text)?.unwrap_or_else(|| Box::new(Text::new(text, branches)));
        Ok(Self { scan: Some(Scan::new(node_filter)), ..Self::empty(criterion) })
    }

    pub fn empty(criterion: Criterion) -> Self {
        Self { criterion, found: Vec::new(), limit: MOST_MATCHES, scan: None }
    }

    pub fn is_busy(&self) -> bool {
        self.scan.is_some()
    }

    pub fn work(&mut self, nodes: &dyn Nodes, deadline: Instant) -> Result<(), TargetError> {
        let Some(mut scan) = self.scan.take() else { return Ok(()) };
        scan.run(nodes, deadline, |path, _| {
            self.found.push(path.to_vec());
            if self.found.len() < self.limit { Continue(()) } else { Break(()) }
        })?;
        self.scan = Some(scan).filter(|scan| !scan.is_done());
        Ok(())
    }

    pub fn state(&self, nodes: &dyn Nodes) -> Filtering {
        Filtering {
            criterion: self.criterion.clone(),
            matches: self.found.len(),
            is_cut: self.found.len() == self.limit,
            progress: self.scan.as_ref().map(|scan| scan.progress(nodes)),
        }
    }

    /// The index of the first match from `path` on, or else of the last.
    pub fn nearest(&self, path: &Path) -> usize {
        self.found.partition_point(|found| &found[..] < path).min(self.found.len().saturating_sub(1))
    }

    /// The matches to show, scrolled from `top` as little as keeps `selected` in view.
    pub fn window(&self, top: &Path, selected: usize, height: usize) -> Range<usize> {
        let lowest = selected.min(self.found.len().saturating_sub(height));
        let top = self.nearest(top).max((selected + 1).saturating_sub(height)).min(lowest);
        top..self.found.len().min(top + height)
    }
}
