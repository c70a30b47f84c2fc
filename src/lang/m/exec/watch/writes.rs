//! From a write that may have touched a watched node to the event that says what it did.

use std::ops::RangeInclusive;
use std::rc::Rc;

use crate::lang::m::compile::bytecode::Op;
use crate::lang::m::error::Fault;
use crate::lang::m::exec::control::Hidden;
use crate::lang::m::exec::variables::{CellId, Slot};
use crate::lang::m::exec::{Array, Machine, Process, Reference};
use crate::lang::m::names::Name;
use crate::store::{GlobalName, Globals};
use crate::target::{EventKind, Interest, JobId, Origin, Write};
use crate::value::display::displayable;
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
    /// The name of this node, or of one below it.
    pub fn name(&self, path: &[Subscript], chset: Chset) -> String {
        let mut name = Vec::new();
        zwrite::reference(&mut name, &self.title, path.get(self.titled..).unwrap_or_default(), chset);
        displayable(&name)
    }

    pub fn is_touched_by(&self, path: &[Subscript], extent: Extent) -> bool {
        let is_alike = self.path.iter().zip(path).all(|(ours, theirs)| ours == theirs);
        is_alike
            && (path.len() <= self.path.len() || self.extent == Extent::Subtree)
            && (path.len() >= self.path.len() || extent == Extent::Subtree)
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
    fn get(&self, path: &[Subscript]) -> Option<Value> {
        match self {
            Self::Cell(_, array) | Self::Slot(_, array) => array.get(path).cloned(),
            Self::Global(name, globals) => globals.get(name, path).ok()?,
        }
    }

    /// Nodes below `parent` that may not be as they are in `later`. If any is not, one of these is not.
    fn suspects(&self, later: &Self, parent: &[Subscript]) -> [Option<Vec<Subscript>>; 2] {
        let (below, first) = match (self, later) {
            (Self::Cell(_, ours) | Self::Slot(_, ours), Self::Cell(_, theirs) | Self::Slot(_, theirs)) => {
                (ours.first_difference(theirs, parent), None)
            }
            // A KILL from above hides stored nodes without a trace of each.
            (Self::Global(name, ours), Self::Global(_, theirs)) => {
                (ours.first_difference(theirs, name, parent), ours.query(name, parent).ok().flatten())
            }
            _ => (None, None),
        };
        [first.filter(|path| path.starts_with(parent)), below.map(|below| [parent, &below].concat())]
    }
}

impl Process {
    /// The variables of a name, outermost first.
    pub(super) fn variables_named(&self, name: Name) -> impl Iterator<Item = CellId> {
        let hidden = self.hidden.iter().filter_map(move |hidden| match hidden {
            Hidden::Name(other, cell, _) if *other == name => Some(*cell),
            _ => None,
        });
        hidden.chain([self.locals.cell(name)])
    }

    pub(super) fn set_write_barrier(&mut self, watched: Option<&Rc<[Watched]>>) {
        if self.locals.is_watching(watched) {
            return;
        }
        let cells =
            watched.into_iter().flat_map(|watched| watched.iter()).flat_map(|watched| match watched.home {
                Home::Cell(job, cell) if job == self.id => vec![cell],
                Home::Named(job, name, _) if job == self.id => self.variables_named(name).collect(),
                _ => Vec::new(),
            });
        self.locals.watch(watched.cloned(), self.id, cells.collect());
    }

    /// Whether a cell holds an array that is watched.
    pub(super) fn is_home(&self, home: &Home, cell: CellId) -> bool {
        match home {
            Home::Cell(job, ours) => (*job, *ours) == (self.id, cell),
            Home::Named(job, name, depths) if *job == self.id => {
                let mut variables = self.variables_named(*name).enumerate();
                variables.any(|(depth, ours)| ours == cell && depths.contains(&depth))
            }
            _ => false,
        }
    }

    fn is_slot_of(&self, home: &Home, slot: Slot, property: Name) -> bool {
        let Some(object) = self.locals.objects.get(slot.object) else { return false };
        let holds_it = |cell| self.locals.contents(cell).value.as_ref() == Some(&object.oref);
        match *home {
            Home::Slot(job, ours, serial) => (job, ours, serial) == (self.id, slot, object.serial),
            Home::PropertyOf(job, holder, name) => {
                (job, name) == (self.id, property)
                    && object.class.property(name).is_some_and(|it| it.value_slot() == slot.index)
                    && self.variables_named(holder).any(holds_it)
            }
            _ => false,
        }
    }
}

impl Machine {
    /// What is to be watched for a node of the running job. `text` is how the user wrote it.
    pub fn watched(&mut self, node: &Reference, text: &str, interest: Interest) -> Result<Watched, Fault> {
        let has_value = self.presence(node)?.value;
        let (process, job) = (&self.process, self.process.id);
        let mut title = node.array.text(process.settings.chset);
        let home = match node.array {
            Array::Local(name) => {
                match (process.locals.cell(name), process.variables_named(name).count() - 1, interest) {
                    (CellId::VACANT, depth, Interest::Changes) => Home::Named(job, name, depth..=usize::MAX),
                    (CellId::VACANT, depth, _) | (_, depth, Interest::Changes) => {
                        Home::Named(job, name, depth..=depth)
                    }
                    (cell, ..) => Home::Cell(job, cell),
                }
            }
            Array::Global { name, ref environment } => Home::Global(self.global(name, environment)),
            Array::Property { slot, .. } => {
                let head = text.rfind('(').filter(|_| !node.path.is_empty());
                title = text[..head.unwrap_or(text.len())].into();
                Home::Slot(job, slot, process.locals.objects.get(slot.object).map_or(0, |it| it.serial))
            }
        };
        let extent = if has_value && interest == Interest::Writes { Extent::Node } else { Extent::Subtree };
        Ok(Watched { title, titled: 0, home, path: node.path.to_vec(), extent, interest })
    }

    /// Call it before a node of a global is written.
    #[inline]
    pub(in crate::lang::m::exec) fn before_global_write(
        &mut self,
        global: &GlobalName,
        path: &[Subscript],
        extent: Extent,
    ) {
        let is_it = |_: &Process, home: &Home| matches!(home, Home::Global(name) if name == global);
        self.before_write(
            is_it,
            |machine| Version::Global(global.clone(), machine.globals.clone()),
            path,
            extent,
        );
    }

    /// Call it before a property is written.
    #[inline]
    pub(in crate::lang::m::exec) fn before_property_write(&mut self, node: &Reference, extent: Extent) {
        let Array::Property { slot, name } = node.array else { return };
        let before = |machine: &Self| {
            Version::Slot(slot, machine.process.locals.objects.array(slot).cloned().unwrap_or_default())
        };
        self.before_write(|process, home| process.is_slot_of(home, slot, name), before, &node.path, extent);
        if !self.process.locals.watched().is_empty() {
            self.before_contents_write(slot, &node.path, extent);
        }
    }

    /// Call it before a transaction's writes are taken back.
    pub(in crate::lang::m::exec) fn before_rollback(&mut self) {
        for Watched { home, .. } in self.process.locals.watched().to_vec() {
            if let Home::Global(global) = home {
                self.before_global_write(&global, &[], Extent::Subtree);
            }
        }
    }

    /// The first pending write of an op has the array as it was before all of the op's writes.
    #[inline]
    fn before_write(
        &mut self,
        is_it: impl Fn(&Process, &Home) -> bool,
        before: impl Fn(&Self) -> Version,
        path: &[Subscript],
        extent: Extent,
    ) {
        for probe in 0..self.process.locals.watched().len() {
            let (process, watched) = (&self.process, &self.process.locals.watched()[probe]);
            if is_it(process, &watched.home)
                && watched.is_touched_by(path, extent)
                && process.locals.pending_writes.iter().all(|earlier| earlier.probe != probe)
            {
                let pending = PendingWrite::new(probe, before(self), path, extent);
                self.process.locals.pending_writes.push(pending);
            }
        }
    }

    /// Makes events of the pending writes of the last op.
    pub(in crate::lang::m::exec) fn emit_writes(&mut self) {
        for pending in std::mem::take(&mut self.process.locals.pending_writes) {
            let (process, watched) = (&self.process, self.process.locals.watched());
            if let Version::Cell(cell, _) = pending.before
                && !process.is_home(&watched[pending.probe].home, cell)
            {
                if !watched.iter().any(|other| process.is_home(&other.home, cell)) {
                    self.process.locals.unflag(cell);
                }
            } else if let Some(write) =
                self.describe(pending.part.as_deref().unwrap_or(&watched[pending.probe]), &pending)
            {
                self.emit(EventKind::Write(write));
            }
        }
    }

    fn describe(
        &self,
        watched: &Watched,
        PendingWrite { probe, before, set, is_first, .. }: &PendingWrite,
    ) -> Option<Write> {
        let (locals, frame) = (&self.process.locals, &self.process.frame);
        if let (Home::Named(_, name, depths), true) = (&watched.home, is_first)
            && !depths.contains(&(self.process.variables_named(*name).count() - 1))
        {
            return None;
        }
        let now = match before {
            Version::Cell(cell, _) => Version::Cell(*cell, locals.contents(*cell).clone()),
            Version::Slot(slot, _) => Version::Slot(*slot, locals.objects.array(*slot)?.clone()),
            Version::Global(name, _) => Version::Global(name.clone(), self.globals.clone()),
        };
        let below = || before.suspects(&now, &watched.path).into_iter().flatten();
        let is_changed = |path: &Vec<Subscript>| before.get(path) != now.get(path);
        let changed = Some(watched.path.clone())
            .filter(is_changed)
            .or_else(|| (watched.extent == Extent::Subtree).then(|| below().find(is_changed))?);
        // A loop that is over reaches for its variable, and leaves it as it is.
        let is_loop =
            matches!(frame.code.ops.get((frame.pc as usize).wrapping_sub(1)), Some(Op::Iterate { .. }));
        // The library sets values to what they are, as %Save does, which is no answer to who set them.
        let is_library =
            self.process.routine_frame().is_some_and(|it| it.code.source.origin == Origin::Library);
        let path = match (changed, watched.interest) {
            (Some(path), _) => path,
            (None, Interest::Writes) if *is_first => watched.path.clone(),
            (None, Interest::Writes) if !is_loop && !is_library => {
                set.clone().filter(|path| now.get(path).is_some())?
            }
            (None, _) => return None,
        };
        let name = watched.name(&path, self.process.settings.chset);
        let [old, new] = [before, &now].map(|version| version.get(&path).map(|value| self.brief(&value)));
        Some(Write { probe: *probe, name, old, new, is_first: *is_first })
    }
}
