//! The nodes that the debugger watches, and the writes that may have touched them.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{CellId, Slice};
use crate::host::patience;
use crate::lang::m::names::Name;
use crate::lang::m::runtime::Slot;
use crate::store::{GlobalName, Globals};
use crate::target::{Interest, JobId};
use crate::value::display::{self, displayable};
use crate::value::{Chset, Subscript, Tree, Value, zwrite};

/// The node of a probe.
#[derive(Clone)]
pub struct Watched {
    /// The array's name as the user is shown it, and how many subscripts of the path that stands for.
    pub title: Vec<u8>,
    pub titled: usize,
    pub home: Home,
    pub path: Vec<Subscript>,
    /// Whether the nodes below it count.
    pub extent: Extent,
    pub interest: Interest,
    pub focus: Focus,
}

/// What narrows a watch, or makes it one on reads.
#[derive(Clone, Default)]
pub struct Focus {
    pub wildcards: Option<Wildcards>,
    /// Only a change to this part of a value counts.
    pub slice: Option<Slice>,
    pub access: Access,
    /// The probe's name for a later run, if that is another.
    pub lasting_name: Option<String>,
}

/// What the subscripts after a watched node's own must be.
#[derive(Clone)]
pub struct Wildcards {
    /// Such as `*` and `1:9`.
    pub texts: Vec<String>,
    /// Those among them that are one subscript, which turn most writes away at less cost.
    pub exact: Vec<Option<Subscript>>,
    pub admits: Rc<Admits>,
}

/// Whether the wildcard at an index takes a subscript.
type Admits = dyn Fn(usize, &Subscript) -> bool;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Access {
    #[default]
    Write,
    Read,
    Any,
}

/// The array that a watched node is in.
#[derive(Clone, PartialEq, Eq)]
pub enum Home {
    /// Whatever names it has. Before its cell was last given out, that was another variable's.
    Cell(JobId, CellId),
    /// The variables of a name that hide this many others of that name.
    Named(JobId, Name, RangeInclusive<usize>),
    Global(GlobalName),
    /// With the object's serial number.
    Slot(JobId, Slot, u64),
    /// A property of whichever object a variable of this name holds.
    PropertyOf(JobId, Name, Name),
    /// $TEST and $REFERENCE.
    Test(JobId),
    LastGlobal(JobId),
    /// Nothing: every command counts as a change.
    Commands,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Node,
    Subtree,
}

/// A write that is about to be made, with the array as it is before.
#[derive(Clone)]
pub struct PendingWrite {
    pub probe: usize,
    pub before: Version,
    /// The node that is set, even if to the value that it has.
    pub set: Option<Vec<Subscript>>,
    /// Whether the variable begins with it.
    pub is_first: bool,
    /// What is written, if that is a part of the object which the probe's node holds.
    pub part: Option<Rc<Watched>>,
}

#[derive(Clone)]
pub enum Version {
    Cell(CellId, Tree),
    Slot(Slot, Tree),
    Global(GlobalName, Globals),
}

impl Watched {
    /// All of an array, or what is no array.
    pub fn whole(title: &str, home: Home, interest: Interest) -> Self {
        let (path, extent, focus) = (Vec::new(), Extent::Subtree, Focus::default());
        Self { title: title.into(), titled: 0, home, path, extent, interest, focus }
    }

    /// The name of this node, or of one below it.
    pub fn name(&self, path: &[Subscript], chset: Chset) -> String {
        let mut name = Vec::new();
        zwrite::reference(&mut name, &self.title, path.get(self.titled..).unwrap_or_default(), chset);
        self.focus.slice.as_ref().unwrap_or(&Slice::Whole).around(&displayable(&name), chset)
    }

    /// Its subscripts, with its wildcards, as the user would type them.
    pub fn subscripts(&self, chset: Chset) -> Vec<String> {
        let own = self.path.iter().skip(self.titled).map(|key| display::value(key.value(), chset));
        own.chain(self.focus.wildcards.iter().flat_map(|it| it.texts.clone())).collect()
    }

    /// As much of a value as is watched. An empty part is none.
    pub fn seen(&self, value: Option<Value>, chset: Chset) -> Option<Value> {
        let Some(slice) = &self.focus.slice else { return value };
        Some(slice.of(&value?, chset)).filter(|part| !part.is_empty())
    }

    /// Whether no barrier can notice it, so that each op has to be looked at.
    pub fn needs_close_look(&self) -> bool {
        self.focus.access != Access::Write
            || matches!(self.home, Home::Test(_) | Home::LastGlobal(_) | Home::Commands)
    }

    /// By a write.
    #[inline]
    pub fn is_touched_by(&self, path: &[Subscript], extent: Extent) -> bool {
        self.overlaps(path, extent) && self.focus.access != Access::Read
    }

    #[inline(always)]
    pub fn overlaps(&self, path: &[Subscript], extent: Extent) -> bool {
        self.reaches(path.len(), extent)
            && self.path.iter().zip(path).all(|(ours, theirs)| ours == theirs)
            && (self.path.len()..path.len()).rev().all(|level| self.admits(level, &path[level]))
    }

    /// Its deepest subscript that is no wildcard, and the level of that.
    pub fn last_key(&self) -> Option<(usize, &Subscript)> {
        let below = self.focus.wildcards.iter().flat_map(|it| it.exact.iter().map(Option::as_ref));
        let keys = self.path.iter().map(Some).chain(below).enumerate();
        keys.filter_map(|(level, key)| Some((level, key?))).last()
    }

    /// Whether a write with so many subscripts can be to this node.
    #[inline]
    pub fn reaches(&self, subscripts: usize, extent: Extent) -> bool {
        let depth = self.path.len() + self.focus.wildcards.as_ref().map_or(0, |it| it.texts.len());
        (subscripts <= depth || self.extent == Extent::Subtree)
            && (subscripts >= depth || extent == Extent::Subtree)
    }

    /// Whether it takes a subscript at a level below its own path.
    #[inline(always)]
    pub fn admits(&self, level: usize, key: &Subscript) -> bool {
        let index = level - self.path.len();
        self.focus.wildcards.as_ref().is_none_or(|it| match it.exact.get(index) {
            Some(Some(exact)) => exact == key,
            Some(None) => (it.admits)(index, key),
            None => true,
        })
    }
}

impl PendingWrite {
    /// A write of only one node is a SET, or a ZKILL.
    pub fn new(probe: usize, before: Version, path: &[Subscript], extent: Extent) -> Self {
        Self {
            probe,
            before,
            set: (extent == Extent::Node).then(|| path.to_vec()),
            is_first: false,
            part: None,
        }
    }

    pub fn of_cell(probe: usize, cell: CellId, array: Tree, path: &[Subscript], extent: Extent) -> Self {
        Self::new(probe, Version::Cell(cell, array), path, extent)
    }

    pub fn is_in(&self, cell: CellId) -> bool {
        matches!(self.before, Version::Cell(ours, _) if ours == cell)
    }
}

impl Version {
    pub fn get(&self, path: &[Subscript]) -> Option<Value> {
        match self {
            Self::Cell(_, array) | Self::Slot(_, array) => array.get(path).cloned(),
            Self::Global(name, globals) => patience::unlimited(|| globals.get(name, path)).ok()?,
        }
    }

    /// The first node at or below `parent` that is `wanted`, among those that may not be as they are in `later`.
    pub fn find_suspect(
        &self,
        later: &Self,
        parent: &[Subscript],
        wanted: impl Fn(&[Subscript]) -> bool,
    ) -> Option<Vec<Subscript>> {
        match (self, later) {
            (Self::Cell(_, ours) | Self::Slot(_, ours), Self::Cell(_, theirs) | Self::Slot(_, theirs)) => {
                let nothing = Tree::default();
                let [ours, theirs] = [ours, theirs].map(|array| array.node(parent).unwrap_or(&nothing));
                let mut visit = |path: &[Subscript]| if wanted(path) { Err(path.to_vec()) } else { Ok(()) };
                ours.try_for_each_difference(theirs, &mut parent.to_vec(), &mut visit).err()
            }
            (Self::Global(name, ours), Self::Global(_, theirs)) => {
                let (mut found, mut passed) = (None, Vec::new());
                // Stored nodes that are killed, or brought back, leave a trace only of the first.
                let mut visit = |start: &[Subscript]| {
                    found = wanted(start).then(|| start.to_vec());
                    for (with, without) in [(ours, theirs), (theirs, ours)] {
                        if found.is_some() || start < &passed[..] {
                            break;
                        }
                        _ = with.scan(name, start, &mut |path, _| {
                            if !path.starts_with(parent)
                                || without.get(name, path).is_ok_and(|it| it.is_some())
                            {
                                return Break(());
                            }
                            (found, passed) = (wanted(path).then(|| path.to_vec()), path.to_vec());
                            if found.is_some() { Break(()) } else { Continue(()) }
                        });
                    }
                    if found.is_some() { Break(()) } else { Continue(()) }
                };
                if visit(parent).is_continue() {
                    _ = ours.differences(theirs, name, parent, &mut visit);
                }
                found
            }
            _ => None,
        }
    }

    /// Nodes below `parent` that may not be as they are in `later`. If any is not, one of these is not.
    pub fn suspects(&self, later: &Self, parent: &[Subscript]) -> [Option<Vec<Subscript>>; 2] {
        let (below, first) = match (self, later) {
            (Self::Cell(_, ours) | Self::Slot(_, ours), Self::Cell(_, theirs) | Self::Slot(_, theirs)) => {
                (ours.first_difference(theirs, parent), None)
            }
            // A KILL from above hides stored nodes without a trace of each.
            (Self::Global(name, ours), Self::Global(_, theirs)) => (
                ours.first_difference(theirs, name, parent),
                patience::unlimited(|| ours.query(name, parent)).ok().flatten(),
            ),
            _ => (None, None),
        };
        [first.filter(|path| path.starts_with(parent)), below.map(|below| [parent, &below].concat())]
    }
}
