//! How a job's locals notice a write to a watched node, at the price of one flag for every other write.
//!
//! The flag is on the cell, so it holds under any name. It errs on the safe side: every cell that gets
//! a watched name is flagged, and the machine takes the flag off again when it finds it needless.
//!
//! The same flag sums up a stretch of the run: all cells get it, and a plain variable loses it at its first write.

use std::rc::Rc;

use super::{CellId, Extent, Footprints, Home, Locals, PendingWrite, Version, Watched};

use crate::lang::m::names::Name;
use crate::store::{GlobalName, Globals};
use crate::target::JobId;
use crate::value::{Subscript, Tree};

#[derive(Clone, Default)]
pub struct WriteBarrier {
    watched: Option<Rc<[Watched]>>,
    names: NameFilter,
    local_keys: KeyFilter,
    global_keys: KeyFilter,
    /// Watched cells that the job has yet to make.
    awaited: Vec<CellId>,
    /// The running op's writes to what may be watched, whether local or not.
    pending: Vec<PendingWrite>,
    pub(super) footprints: Footprints<CellId>,
}

/// Some names, as a bit for each. Names share bits.
#[derive(Clone, Copy, Default)]
pub struct NameFilter(u64);

impl FromIterator<Name> for NameFilter {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Self {
        Self(names.into_iter().fold(0, |bits, name| bits | 1 << (name.index() % 64)))
    }
}

/// One subscript of each watched node, with its level. That tells most writes from it at a glance.
#[derive(Clone, Default)]
struct KeyFilter(Rc<[(usize, Subscript)]>);

impl KeyFilter {
    fn of<'a>(watched: impl Iterator<Item = &'a Watched>) -> Self {
        let key = |it: &Watched| it.last_key().map(|(level, key)| (level, key.clone()));
        // No write has a subscript at that level to differ by.
        Self(watched.map(|it| key(it).unwrap_or((usize::MAX, Subscript::EMPTY))).collect())
    }

    #[inline(always)]
    fn rules_out(&self, path: &[Subscript]) -> bool {
        self.0.iter().all(|(level, key)| path.get(*level).is_some_and(|it| it.plainly_differs(key)))
    }
}

/// What a job has written to its locals within a stretch of the run.
pub struct WrittenLocals {
    /// A bit for each cell that has had no write but those in the footprints.
    traced: Vec<u64>,
    footprints: Footprints<CellId>,
}

impl WrittenLocals {
    pub(super) fn new(cells: impl ExactSizeIterator<Item = bool>, footprints: &Footprints<CellId>) -> Self {
        let mut traced = vec![0; cells.len().div_ceil(64)];
        cells
            .enumerate()
            .for_each(|(index, is_traced)| traced[index / 64] |= u64::from(is_traced) << (index % 64));
        Self { traced, footprints: footprints.clone() }
    }

    pub fn may_touch(&self, cell: CellId, watched: &Watched) -> bool {
        self.traced.get(cell.index() / 64).is_none_or(|bits| bits >> (cell.index() % 64) & 1 == 0)
            || self.footprints.may_touch(&cell, watched)
    }

    pub fn absorb(&mut self, other: &Self) {
        let Self { traced, footprints } = self;
        *traced = traced.iter().zip(&other.traced).map(|(ours, theirs)| ours & theirs).collect();
        footprints.absorb(&other.footprints, |cell| {
            traced
                .get_mut(cell.index() / 64)
                .into_iter()
                .for_each(|bits| *bits &= !(1 << (cell.index() % 64)));
        });
    }
}

impl WriteBarrier {
    #[inline(always)]
    pub(super) fn may_watch(&self, name: Name) -> bool {
        self.names.0 & NameFilter::from_iter([name]).0 != 0
    }

    #[inline(always)]
    pub(super) fn is_active(&self) -> bool {
        self.watched.is_some()
    }

    pub(super) fn awaits(&self, cell: CellId) -> bool {
        self.awaited.contains(&cell)
    }
}

impl Locals {
    #[inline(always)]
    pub fn may_watch(&self, names: NameFilter) -> bool {
        self.barrier.names.0 & names.0 != 0
    }

    #[inline]
    pub fn watched(&self) -> &[Watched] {
        self.barrier.watched.as_deref().unwrap_or_default()
    }

    pub fn is_watching(&self, watched: Option<&Rc<[Watched]>>) -> bool {
        self.barrier.watched.as_ref().map(Rc::as_ptr).map(<*const [_]>::cast::<()>)
            == watched.map(|watched| Rc::as_ptr(watched).cast())
    }

    /// `cells` are those that hold watched arrays now, or will.
    pub fn watch(&mut self, watched: Option<Rc<[Watched]>>, job: JobId, cells: Vec<CellId>) {
        let name = |watched: &Watched| match watched.home {
            Home::Named(its_job, name, _) if its_job == job => Some(name),
            _ => None,
        };
        let names = watched.iter().flat_map(|watched| watched.iter()).filter_map(name).collect();
        let awaited = cells.into_iter().filter(|cell| !self.flag(*cell)).collect();
        let footprints = self.barrier.footprints.clone();
        let [local_keys, global_keys] = [false, true].map(|is_global| {
            let all = watched.iter().flat_map(|watched| watched.iter());
            KeyFilter::of(all.filter(|it| matches!(it.home, Home::Global(_)) == is_global))
        });
        self.barrier = WriteBarrier {
            watched,
            names,
            local_keys,
            global_keys,
            awaited,
            pending: Vec::new(),
            footprints,
        };
    }

    #[inline(always)]
    pub fn has_pending_writes(&self) -> bool {
        !self.barrier.pending.is_empty()
    }

    pub fn take_pending_writes(&mut self) -> Vec<PendingWrite> {
        std::mem::take(&mut self.barrier.pending)
    }

    pub fn add_pending_writes(&mut self, writes: Vec<PendingWrite>) {
        self.barrier.pending.extend(writes);
    }

    /// The probes that a write at `path` would touch in their own arrays. Those that have a pending write are left out,
    /// since that has the array as it was before all of the op's writes.
    pub fn probes_at(&self, path: &[Subscript], extent: Extent) -> impl Iterator<Item = (usize, &Home)> {
        let touched = self.watched().iter().enumerate().filter(move |(probe, watched)| {
            watched.is_touched_by(path, extent)
                && self.barrier.pending.iter().all(|earlier| earlier.probe != *probe)
        });
        touched.map(|(probe, watched)| (probe, &watched.home))
    }

    /// Call it before a node of a global is written, or with no `global` before writes to any are taken back.
    #[inline(always)]
    pub fn before_global_write(
        &mut self,
        globals: &Globals,
        global: Option<&GlobalName>,
        path: &[Subscript],
        extent: Extent,
    ) {
        if !self.barrier.global_keys.rules_out(path) {
            self.note_global_write(globals, global, path, extent);
        }
    }

    #[inline(never)]
    fn note_global_write(
        &mut self,
        globals: &Globals,
        global: Option<&GlobalName>,
        path: &[Subscript],
        extent: Extent,
    ) {
        let writes = self.probes_at(path, extent).filter_map(|(probe, home)| match home {
            Home::Global(name) if global.is_none_or(|global| global == name) => {
                Some(PendingWrite::new(probe, Version::Global(name.clone(), globals.clone()), path, extent))
            }
            _ => None,
        });
        self.add_pending_writes(writes.collect());
    }

    /// Adds a SET in a flagged cell to the summary, and says whether that is all that it needs.
    #[inline(never)]
    pub(super) fn passes(&mut self, cell: CellId, path: &[Subscript]) -> bool {
        let is_plain = self.is_traced(cell)
            && !path.is_empty()
            && (!self.is_watched(cell)
                || self.barrier.is_active() && self.barrier.local_keys.rules_out(path));
        is_plain && self.barrier.footprints.add_quickly(&cell, path, Extent::Node).is_some()
            || self.passes_fully(cell, path)
    }

    #[inline(never)]
    fn passes_fully(&mut self, cell: CellId, path: &[Subscript]) -> bool {
        !self.trace(cell, path, Extent::Node)
            || self.barrier.is_active()
                && !self.watched().iter().any(|it| it.is_touched_by(path, Extent::Node))
    }

    /// A flagged cell is about to be written.
    #[inline(never)]
    pub(super) fn before_write(&mut self, cell: CellId, path: &[Subscript], extent: Extent) {
        if !self.trace(cell, path, extent) {
            return;
        }
        let Some(watched) = &self.barrier.watched else { return self.unflag(cell) };
        for (probe, watched) in watched.iter().enumerate() {
            let may_be_it = matches!(watched.home, Home::Named(..))
                || matches!(watched.home, Home::Cell(_, it) if it == cell);
            if may_be_it
                && watched.is_touched_by(path, extent)
                && !self.barrier.pending.iter().any(|pending| pending.probe == probe && pending.is_in(cell))
            {
                let pending = PendingWrite::of_cell(probe, cell, self.contents(cell).clone(), path, extent);
                self.barrier.pending.push(pending);
            }
        }
    }

    /// A MERGE of `source` into `path` has set each of its nodes, also one that had that value already.
    pub fn note_merge(&mut self, path: &[Subscript], source: &Tree) {
        let Some(watched) = &self.barrier.watched else { return };
        for pending in self.barrier.pending.iter_mut().filter(|it| it.set.is_none() && it.part.is_none()) {
            let node = &watched[pending.probe].path;
            pending.set = node.strip_prefix(path).and_then(|below| source.get(below)).map(|_| node.clone());
        }
    }

    /// A variable begins in this cell: the cell has been given out, or else it has been given this name.
    #[cold]
    #[inline(never)]
    pub(super) fn note_beginning(&mut self, cell: CellId, name: Option<Name>) {
        if name.is_none() {
            self.trace(cell, &[], Extent::Subtree);
        }
        for (probe, watched) in self.barrier.watched.iter().flat_map(|watched| watched.iter()).enumerate() {
            let is_it = match watched.home {
                Home::Cell(_, it) => name.is_none() && it == cell,
                Home::Named(_, it, _) => name == Some(it),
                _ => false,
            };
            if is_it {
                self.barrier.pending.push(PendingWrite {
                    is_first: true,
                    ..PendingWrite::of_cell(probe, cell, Tree::default(), &[], Extent::Subtree)
                });
            }
        }
    }
}
