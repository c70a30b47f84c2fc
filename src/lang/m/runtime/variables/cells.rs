//! The cells that hold a job's arrays, and the one that each name is bound to.
//!
//! Every op on a local goes from its name to its cell, so that is not checked again. Safety rests on one invariant, which
//! only this file can break: each binding is the index of a cell.

#![allow(unsafe_code)]

use std::mem::replace;
use std::ops::{Index, IndexMut};

use crate::lang::m::names::Name;
use crate::value::{Tree, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CellId(u32);

impl CellId {
    /// Stays empty, for the names that are bound to nothing.
    pub const VACANT: Self = Self(0);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub fn of_container(value: &Value) -> Option<Self> {
        value.as_container().map(Self)
    }

    pub fn container(self) -> Value {
        Value::container(self.0)
    }

    /// $ZAHANDLE.
    pub fn handle(self) -> Value {
        format!("{:X}", 0x1000 + u64::from(self.0)).into()
    }
}

#[derive(Clone, Default)]
pub(super) struct Cell {
    pub array: Tree,
    /// The names, hidden names and containers that refer to it.
    pub owners: u32,
    /// Whether the write barrier must hear of writes to it, for either of the next reasons.
    pub is_flagged: bool,
    pub is_watched: bool,
    /// Since the summary began, it has had no write but those in the barrier's footprints.
    pub is_traced: bool,
}

impl Cell {
    /// Gives a free cell its first owner.
    #[inline(always)]
    pub fn fill(&mut self, value: Option<Value>) {
        // It has no value to drop.
        std::mem::forget(replace(&mut self.array.value, value));
        self.owners = 1;
    }
}

#[derive(Clone)]
pub(super) struct Cells {
    /// By the index of a name.
    bindings: Vec<CellId>,
    all: Vec<Cell>,
}

impl Default for Cells {
    fn default() -> Self {
        Self { bindings: Vec::new(), all: vec![Cell::default()] }
    }
}

impl Cells {
    #[inline(always)]
    pub fn all(&self) -> &[Cell] {
        &self.all
    }

    #[inline(always)]
    pub fn all_mut(&mut self) -> &mut [Cell] {
        &mut self.all
    }

    /// What [`Self::add`] will give.
    pub fn next_id(&self) -> CellId {
        CellId(self.all.len() as u32)
    }

    pub fn add(&mut self, cell: Cell) {
        self.all.push(cell);
    }

    /// Names beyond these are bound to nothing.
    #[inline(always)]
    pub fn bindings(&self) -> &[CellId] {
        &self.bindings
    }

    /// The cell of the name that has this index, if that is among the bindings.
    #[inline(always)]
    pub fn named(&self, index: usize) -> Option<&Cell> {
        // SAFETY: by the invariant.
        self.bindings.get(index).map(|id| unsafe { self.all.get_unchecked(id.index()) })
    }

    #[inline(always)]
    pub fn named_mut(&mut self, name: Name) -> Option<&mut Cell> {
        // SAFETY: by the invariant.
        self.bindings.get(name.index()).map(|id| unsafe { self.all.get_unchecked_mut(id.index()) })
    }

    /// Gives the cell that the name had.
    #[inline(always)]
    pub fn rebind(&mut self, name: Name, cell: CellId) -> CellId {
        assert!(cell.index() < self.all.len());
        match self.bindings.get_mut(name.index()) {
            Some(binding) => replace(binding, cell),
            None => self.add_binding(name, cell),
        }
    }

    #[cold]
    fn add_binding(&mut self, name: Name, cell: CellId) -> CellId {
        self.bindings.resize(name.index(), CellId::VACANT);
        self.bindings.push(cell);
        CellId::VACANT
    }

    /// Binds each name to nothing, and gives it with the cell that it had.
    #[inline(always)]
    pub fn unbind<'a>(&'a mut self, names: &'a [Name]) -> impl Iterator<Item = (Name, CellId)> {
        let bindings = &mut self.bindings[..];
        names.iter().map(move |name| {
            (*name, bindings.get_mut(name.index()).map_or(CellId::VACANT, |it| replace(it, CellId::VACANT)))
        })
    }
}

impl Index<CellId> for Cells {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, id: CellId) -> &Cell {
        &self.all[id.index()]
    }
}

impl IndexMut<CellId> for Cells {
    #[inline(always)]
    fn index_mut(&mut self, id: CellId) -> &mut Cell {
        &mut self.all[id.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_leads_to_its_cell_or_to_the_vacant_one() {
        let (mut cells, [early, late]) = (Cells::default(), [3, 9].map(Name::at));
        let id = cells.next_id();
        cells.add(Cell { owners: 7, ..Cell::default() });
        cells.rebind(late, id);
        let owners =
            |cells: &Cells| [early, late, Name::at(10)].map(|it| Some(cells.named(it.index())?.owners));
        assert_eq!(owners(&cells), [Some(0), Some(7), None]);
        assert_eq!(cells.unbind(&[late]).collect::<Vec<_>>(), [(late, id)]);
        assert_eq!(owners(&cells), [Some(0), Some(0), None]);
    }

    #[test]
    #[should_panic = "assertion failed"]
    fn no_name_is_bound_to_a_cell_that_is_not_there() {
        let mut cells = Cells::default();
        cells.rebind(Name::at(0), cells.next_id());
    }
}
