//! How a job's locals notice a write to a watched node, at the price of one flag for every other write.
//!
//! The flag is on the cell, so it holds under any name. It errs on the safe side: every cell that gets
//! a watched name is flagged, and the machine takes the flag off again when it finds it needless.

use std::rc::Rc;

use super::{CellId, Locals};
use crate::lang::m::exec::watch::{Extent, Home, PendingWrite, Watched};
use crate::lang::m::names::Name;
use crate::target::JobId;
use crate::value::{Subscript, Tree};

#[derive(Clone, Default)]
pub struct WriteBarrier {
    watched: Option<Rc<[Watched]>>,
    /// A bit for each watched name, by its index. Names share bits.
    names: u64,
    /// Watched cells that the job has yet to make.
    awaited: Vec<CellId>,
}

impl WriteBarrier {
    #[inline(always)]
    pub(super) fn may_watch(&self, name: Name) -> bool {
        self.names & bit(name) != 0
    }

    #[inline(always)]
    pub(super) fn is_active(&self) -> bool {
        self.watched.is_some()
    }

    pub(super) fn awaits(&self, cell: CellId) -> bool {
        self.awaited.contains(&cell)
    }
}

#[inline(always)]
fn bit(name: Name) -> u64 {
    1 << (name.index() % 64)
}

impl Locals {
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
        let bits = watched.iter().flat_map(|watched| watched.iter()).map(|watched| match watched.home {
            Home::Named(its_job, name, _) if its_job == job => bit(name),
            _ => 0,
        });
        let names = bits.fold(0, |names, bit| names | bit);
        let awaited = cells.into_iter().filter(|cell| !self.flag(*cell)).collect();
        self.barrier = WriteBarrier { watched, names, awaited };
        self.pending_writes.clear();
    }

    /// A flagged cell is about to be written.
    #[cold]
    #[inline(never)]
    pub(super) fn before_write(&mut self, cell: CellId, path: &[Subscript], extent: Extent) {
        let Some(watched) = &self.barrier.watched else { return self.unflag(cell) };
        for (probe, watched) in watched.iter().enumerate() {
            let may_be_it = matches!(watched.home, Home::Named(..))
                || matches!(watched.home, Home::Cell(_, it) if it == cell);
            if may_be_it
                && watched.is_touched_by(path, extent)
                && !self.pending_writes.iter().any(|pending| pending.probe == probe && pending.is_in(cell))
            {
                let pending = PendingWrite::of_cell(probe, cell, self.contents(cell).clone(), path, extent);
                self.pending_writes.push(pending);
            }
        }
    }

    /// A variable begins in this cell: the cell has been given out, or else it has been given this name.
    #[cold]
    #[inline(never)]
    pub(super) fn note_beginning(&mut self, cell: CellId, name: Option<Name>) {
        for (probe, watched) in self.barrier.watched.iter().flat_map(|watched| watched.iter()).enumerate() {
            let is_it = match watched.home {
                Home::Cell(_, it) => name.is_none() && it == cell,
                Home::Named(_, it, _) => name == Some(it),
                _ => false,
            };
            if is_it {
                self.pending_writes.push(PendingWrite {
                    is_first: true,
                    ..PendingWrite::of_cell(probe, cell, Tree::default(), &[], Extent::Subtree)
                });
            }
        }
    }
}
