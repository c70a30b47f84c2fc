//! The variable tree as a list of rows that can be folded and scrolled. It draws nothing.
//!
//! The model holds paths and never nodes, so it costs the same for a global of any size, and it stays
//! where it is while the program changes the tree. Until the user touches it, it is unfolded as far
//! as fits. From then on, what the user has seen keeps its fold.

mod changes;
mod walk;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

pub use changes::Change;
use walk::{Node, Walk};

use crate::target::{Entry, JobId, Path, Target};
use crate::value::{Direction, Subscript};

/// One job's variables, and how they were before the last debugger command.
#[derive(Clone, Copy)]
pub struct Variables<'a> {
    pub now: &'a dyn Target,
    pub before: Option<&'a dyn Target>,
    pub job: JobId,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub path: Vec<Subscript>,
    pub entry: Entry,
    pub fold: Fold,
    pub change: Option<Change>,
}

impl Row {
    /// 0 for a branch such as the locals, 1 for a name, and one more for each subscript.
    pub fn depth(&self) -> usize {
        self.path.len().saturating_sub(1)
    }

    /// The row as the language's dump command prints it.
    pub fn text(&self) -> String {
        self.entry.to_string()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Leaf,
    Open,
    Closed,
}

/// The part of the tree that is in view.
#[derive(Clone, Debug, Default)]
pub struct Window {
    pub rows: Vec<Row>,
    /// An index into `rows`.
    pub selected: usize,
    /// The nodes that the last debugger command took out of this view, without their descendants.
    pub killed: Vec<Entry>,
    pub more_above: bool,
    pub more_below: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeMove {
    Up(usize),
    Down(usize),
    First,
    Last,
    /// Closes the selected row, or else selects its parent.
    Close,
    /// Opens the selected row, or else selects its first child.
    Open,
    Toggle,
    /// Selects a row by its path.
    To(Vec<Subscript>),
}

#[derive(Debug, Default)]
pub struct VariableTree {
    folds: Folds,
    top: Vec<Subscript>,
    /// It is kept while its node is gone, since stepping may bring the node back.
    selected: Vec<Subscript>,
    /// The user has selected a variable, so the view stays with it.
    is_pinned: bool,
    height: usize,
}

#[derive(Debug, Default)]
struct Folds {
    /// Whether a row is open, as the user set it or saw it.
    settled: BTreeMap<Vec<Subscript>, bool>,
    /// The rows that are open because there is room.
    fitted: BTreeSet<Vec<Subscript>>,
}

impl Folds {
    /// Whether a row is open, if that does not depend on the room.
    fn fixed(&self, node: &Node) -> Option<bool> {
        let branch = (node.path.len() == 1).then_some(node.entry.summary.is_none());
        self.settled.get(&node.path).copied().or(branch)
    }

    fn of(&self, node: &Node) -> Fold {
        match self.fixed(node).unwrap_or_else(|| self.fitted.contains(&node.path)) {
            _ if !node.entry.has_children => Fold::Leaf,
            true => Fold::Open,
            false => Fold::Closed,
        }
    }

    /// Opens rows, the shallowest first, while all their children fit in `room` rows.
    fn fit(&mut self, Variables { now, job, .. }: Variables<'_>, mut room: usize) {
        self.fitted.clear();
        let mut queue = VecDeque::from([(Vec::new(), true)]);
        while room > 0
            && let Some((path, is_open)) = queue.pop_front()
        {
            let children = now.children(job, &path, None, Direction::Forward, room + 1);
            if !is_open && children.len() > room {
                continue;
            }
            room = room.saturating_sub(children.len());
            for entry in children.into_iter().filter(|entry| entry.has_children) {
                let child = Node::child(&path, entry);
                match self.fixed(&child) {
                    Some(true) => queue.push_front((child.path, true)),
                    Some(false) => {}
                    None => queue.push_back((child.path, false)),
                }
            }
            if !is_open {
                self.fitted.insert(path);
            }
        }
    }
}

impl VariableTree {
    /// The rows to show in `height` lines, scrolled as little as keeps the selection in view.
    pub fn window(&mut self, variables: Variables<'_>, height: usize) -> Window {
        self.height = height;
        self.folds.fit(variables, height);
        let walk = self.walk(variables.now, variables.job);
        let Some(selected) = walk.nearest(&self.selected).filter(|_| height > 0) else {
            return Window::default();
        };
        let nodes = self.scroll(&walk, &selected);
        let (Some(first), Some(last)) = (nodes.first(), nodes.last()) else { return Window::default() };
        let top = first.path.clone();
        let window = Window {
            selected: nodes.iter().position(|node| node.path == selected.path).unwrap_or(0),
            killed: self.killed(variables, &top),
            more_above: walk.before(&top).is_some(),
            more_below: walk.after(last).is_some(),
            rows: nodes.into_iter().map(|node| self.row(variables, node)).collect(),
        };
        self.top = top;
        window
    }

    pub fn navigate(&mut self, variables: Variables<'_>, motion: TreeMove) {
        self.settle_folds(variables);
        let walk = self.walk(variables.now, variables.job);
        let Some(node) = walk.nearest(&self.selected) else { return };
        let path = node.path.clone();
        let reached = match (motion, self.folds.of(&node)) {
            (TreeMove::Up(rows), _) => walk.upwards(node).take(rows.saturating_add(1)).last(),
            (TreeMove::Down(rows), _) => walk.downwards(node).take(rows.saturating_add(1)).last(),
            (TreeMove::First, _) => walk.nearest(&[]),
            (TreeMove::Last, _) => walk.last(),
            (TreeMove::To(path), _) => walk.nearest(&path),
            (TreeMove::Close | TreeMove::Toggle, fold @ Fold::Open)
            | (TreeMove::Open | TreeMove::Toggle, fold @ Fold::Closed) => {
                self.folds.settled.insert(path.clone(), fold == Fold::Closed);
                None
            }
            (TreeMove::Close, _) => walk.parent(&path),
            (TreeMove::Open, Fold::Open) => walk.after(&node),
            (TreeMove::Open | TreeMove::Toggle, Fold::Leaf) => None,
        };
        self.selected = reached.map_or(path, |node| node.path);
        self.is_pinned = self.selected.len() > 1;
    }

    /// Selects the first change if none is in view, unless the user has selected a variable.
    pub fn reveal_change(&mut self, variables: Variables<'_>, height: usize) {
        if let Some(before) = variables.before.filter(|_| !self.is_pinned)
            && let Window { rows, killed, .. } = self.window(variables, height)
            && killed.is_empty()
            && rows.iter().all(|row| row.change.is_none())
            && let Some(path) = variables.now.first_change(variables.job, &[], before)
        {
            self.selected = path;
        }
    }

    fn walk<'a>(&'a self, target: &'a dyn Target, job: JobId) -> Walk<'a> {
        Walk { target, job, folds: &self.folds }
    }

    fn scroll(&self, walk: &Walk<'_>, selected: &Node) -> Vec<Node> {
        let nodes = walk.rows(self.top.as_slice().min(&selected.path), self.height);
        // The view ends at the selection if that is below it. It is also pulled back to be full.
        let last = match nodes.last() {
            Some(last) if last.path >= selected.path && nodes.len() == self.height => return nodes,
            Some(last) if last.path >= selected.path => last,
            _ => selected,
        };
        let first = walk.upwards(last.clone()).take(self.height).last();
        first.map_or_else(Vec::new, |first| walk.rows(&first.path, self.height))
    }

    fn settle_folds(&mut self, variables: Variables<'_>) {
        let nodes = self.walk(variables.now, variables.job).rows(&self.top, self.height);
        let closed = nodes.into_iter().filter(|node| self.folds.of(node) == Fold::Closed);
        let closed = closed.map(|node| (node.path, false)).collect::<Vec<_>>();
        let open = std::mem::take(&mut self.folds.fitted).into_iter().map(|path| (path, true));
        self.folds.settled.extend(open.chain(closed));
    }

    fn row(&self, variables: Variables<'_>, node: Node) -> Row {
        let fold = self.folds.of(&node);
        let change = changes::of(variables, &node, fold);
        Row { path: node.path, entry: node.entry, fold, change }
    }

    fn killed(&self, variables: Variables<'_>, top: &Path) -> Vec<Entry> {
        let Some(before) = variables.before else { return Vec::new() };
        let exists = |path: &Path| variables.now.entry(variables.job, path).is_some();
        let is_killed = |node: &Node| match node.path.split_last() {
            Some((_, parent @ [_, rest @ ..])) => !exists(&node.path) && (rest.is_empty() || exists(parent)),
            _ => false,
        };
        let nodes = self.walk(before, variables.job).rows(top, self.height);
        nodes.into_iter().filter(is_killed).map(|node| node.entry).collect()
    }
}
