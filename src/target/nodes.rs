//! A tree of variables, seen from one place in a paused program.
//!
//! Only [`Nodes::children`], [`Nodes::entry`] and [`Nodes::changes`] are required. Searching, counting,
//! copying and the detail view then work, and a language overrides what it can do better.

use std::ops::ControlFlow::{self, Break, Continue};

use super::{Entry, Path, Refusal, SourceLine, Target};
use crate::value::Direction::{self, Forward};
use crate::value::{Subscript, Value};

/// Where variables are seen from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vantage {
    /// A frame, by its index in [`Target::frames`].
    Frame(usize),
    /// No program: only the database is shown.
    Database,
}

impl Default for Vantage {
    fn default() -> Self {
        Self::Frame(0)
    }
}

pub type PathVisitor<'a> = dyn FnMut(&Path) -> ControlFlow<()> + 'a;
pub type ValueVisitor<'a> = dyn FnMut(&Path, &Value) -> ControlFlow<()> + 'a;

/// No method changes anything that the program can observe.
pub trait Nodes {
    /// Up to `limit` children of `parent`, beyond `from` or else from the starting end. The children of the
    /// empty path are the branches: locals, globals and so on.
    fn children(
        &self,
        parent: &Path,
        from: Option<&Subscript>,
        direction: Direction,
        limit: usize,
    ) -> Vec<Entry>;

    fn entry(&self, path: &Path) -> Option<Entry>;

    /// Visits, in order, the nodes below `parent` whose value is not what it is in `other`, a snapshot of
    /// the same run.
    fn changes(&self, parent: &Path, other: &dyn Target, visit: &mut PathVisitor) -> ControlFlow<()>;

    /// Whether a row is of so little interest that it starts folded, however much room there is.
    fn is_aside(&self, path: &Path, entry: &Entry) -> bool {
        path.len() == 1 && entry.summary.is_some()
    }

    /// Visits, in order, the values at and below `root`, from the node at `from` on.
    fn scan(&self, root: &Path, from: &Path, visit: &mut ValueVisitor) -> Result<(), Refusal> {
        _ = scan_entries(self, root, from, visit);
        Ok(())
    }

    /// What a user would type for a node. It is never cut.
    fn reference(&self, path: &Path) -> Option<String> {
        self.entry(path).filter(|_| path.len() > 1).map(|entry| entry.name)
    }

    /// A value that [`Nodes::scan`] gave, as a user would type it. It is never cut.
    fn literal(&self, value: &Value) -> String {
        value.to_string()
    }

    /// A node's value in full. One that has to be computed is, on a copy of the program.
    fn value(&self, path: &Path) -> Result<Option<Value>, Refusal> {
        Ok(self.entry(path).and_then(|entry| entry.value).map(|text| text[..].into()))
    }

    /// The ways to read a value. `delimiter` is as the user typed it, if the user chose one.
    fn decode(&self, value: &Value, _delimiter: Option<&str>) -> Decoded {
        Decoded {
            text: value.text().to_vec(),
            bytes: value.text().to_vec(),
            kind: String::new(),
            readings: Vec::new(),
        }
    }

    /// The path that `text` names, whether or not a node is there. It is `None` for text that is no reference.
    fn locate(&self, text: &str) -> Result<Option<Vec<Subscript>>, Refusal> {
        let mut found = None;
        _ = scan_entries(self, &[], &[], &mut |path, _| {
            found =
                self.reference(path).filter(|name| name.eq_ignore_ascii_case(text)).map(|_| path.to_vec());
            if found.is_some() { Break(()) } else { Continue(()) }
        });
        Ok(found)
    }

    /// The nodes that the language's dump command lists for `text`. It is `None` for text that names none.
    fn sieve(&self, _text: &str) -> Result<Option<Box<dyn Sieve>>, Refusal> {
        Ok(None)
    }

    /// The line that makes an edit, for [`Target::execute`].
    fn code(&self, _edit: Edit) -> Result<String, Refusal> {
        Err(Refusal("The variables of this language are changed at its prompt. Press >.".into()))
    }

    /// The variables that a line names and that have a value, each as the dump command prints it.
    fn mentioned(&self, _line: &SourceLine) -> Vec<String> {
        Vec::new()
    }
}

/// Its texts are as the user typed them.
#[derive(Clone, Copy, Debug)]
pub enum Edit<'a> {
    Set {
        path: &'a Path,
        expression: &'a str,
    },
    /// A reference, `=` and an expression.
    Add(&'a str),
    Kill(&'a Path),
}

pub struct Decoded {
    /// UTF-8, where the value is text at all.
    pub text: Vec<u8>,
    pub bytes: Vec<u8>,
    /// Such as `string of 12 characters`.
    pub kind: String,
    /// The most telling first.
    pub readings: Vec<Reading>,
}

/// A value taken apart in one way.
pub struct Reading {
    pub title: &'static str,
    /// Labels with their texts.
    pub fields: Vec<(String, String)>,
}

/// Chooses among the values of some subtrees.
pub trait Sieve {
    fn roots(&self) -> Vec<Vec<Subscript>>;

    fn judge(&self, path: &Path, value: &Value) -> Verdict;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Take,
    Leave,
    /// Leave all that is before this later path.
    SkipTo(Vec<Subscript>),
    /// Leave the rest of the subtree at the path's first so many keys.
    SkipRest(usize),
}

/// [`Nodes::scan`], by asking for one entry at a time. The values are the entries' texts.
pub fn scan_entries(
    nodes: &(impl Nodes + ?Sized),
    root: &Path,
    from: &Path,
    visit: &mut ValueVisitor,
) -> ControlFlow<()> {
    if root >= from
        && let Some(value) = nodes.entry(root).and_then(|entry| entry.value)
    {
        visit(root, &value[..].into())?;
    }
    let first = from.get(root.len()).filter(|_| from.starts_with(root));
    keys_from(nodes, root, first)
        .try_for_each(|key| scan_entries(nodes, &[root, &[key]].concat(), from, visit))
}

/// `first` if there is one, and then the keys of the children after it.
pub fn keys_from<'a>(
    nodes: &'a (impl Nodes + ?Sized),
    parent: &'a Path,
    first: Option<&Subscript>,
) -> impl Iterator<Item = Subscript> + 'a {
    let after =
        |key: Option<&Subscript>| nodes.children(parent, key, Forward, 1).pop().map(|entry| entry.key);
    std::iter::successors(first.cloned().or_else(|| after(None)), move |key| after(Some(key)))
}
