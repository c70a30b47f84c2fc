//! A job's local variables. A name is bound to a cell, which holds its array.
//!
//! NEW moves a binding aside, and a reference or an alias is a second binding to the same cell. Cells
//! are counted exactly, and are indexes rather than pointers so that a clone is a snapshot.

use std::convert::Infallible;
use std::mem::ManuallyDrop;

use super::Extent;
use super::cells::{Cell, CellId, Cells};
use super::write_barrier::{WriteBarrier, WrittenLocals};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::objects::Heap;
use crate::lang::m::syntax::NAMELESS_ARRAY;
use crate::value::{Subscript, Tree, Value};

#[derive(Clone, Default)]
pub struct Locals {
    cells: Cells,
    free: Vec<CellId>,
    /// Until there is a container, no array needs to be searched for one when it goes.
    has_containers: bool,
    /// It is told of every value that a cell gains or loses.
    objects: Heap,
    pub(super) barrier: WriteBarrier,
}

impl Locals {
    #[inline(always)]
    pub fn objects(&self) -> &Heap {
        &self.objects
    }

    #[inline(always)]
    pub fn objects_mut(&mut self) -> &mut Heap {
        &mut self.objects
    }

    #[inline(always)]
    pub fn cell(&self, name: Name) -> CellId {
        self.cells.bindings().get(name.index()).copied().unwrap_or(CellId::VACANT)
    }

    /// The cell of a name, which gets one if it has none.
    #[inline(always)]
    pub fn claim(&mut self, name: Name) -> CellId {
        match self.cell(name) {
            CellId::VACANT => self.bind_fresh(name),
            cell => cell,
        }
    }

    #[inline(never)]
    fn bind_fresh(&mut self, name: Name) -> CellId {
        let cell = self.allocate(None);
        self.swap(name, cell);
        cell
    }

    #[inline(always)]
    pub fn contents(&self, cell: CellId) -> &Tree {
        &self.cells[cell].array
    }

    #[inline(always)]
    pub fn array(&self, name: Name) -> &Tree {
        self.cells.named(name.index()).map_or(Tree::NOTHING, |cell| &cell.array)
    }

    /// The value of the name that has this index, if that name has ever had a cell.
    #[inline(always)]
    pub fn value_at(&self, index: usize) -> Option<&Option<Value>> {
        Some(&self.cells.named(index)?.array.value)
    }

    /// For changes to its own value that cannot add or remove a container or an object.
    #[inline(always)]
    pub fn array_mut(&mut self, name: Name) -> &mut Tree {
        let cell = self.claim(name);
        self.cell_mut(cell, &[], Extent::Node)
    }

    /// Every write to a cell begins here, and says what it will write.
    #[inline(always)]
    fn cell_mut(&mut self, cell: CellId, path: &[Subscript], extent: Extent) -> &mut Tree {
        if self.cells[cell].is_flagged {
            std::hint::cold_path();
            self.before_write(cell, path, extent);
        }
        &mut self.cells[cell].array
    }

    /// Gives false if there is no such cell yet.
    pub(super) fn flag(&mut self, id: CellId) -> bool {
        let flag = |cell: &mut Cell| (cell.is_flagged, cell.is_watched) = (id != CellId::VACANT, true);
        self.cells.all_mut().get_mut(id.index()).map(flag).is_some()
    }

    pub fn unflag(&mut self, cell: CellId) {
        let cell = &mut self.cells[cell];
        (cell.is_flagged, cell.is_watched) = (cell.is_traced, false);
    }

    /// Notes from now on which cells are written, and where. Only an array pays for more than its first write.
    pub fn begin_summary(&mut self) {
        self.barrier.footprints = Default::default();
        self.cells.all_mut()[1..]
            .iter_mut()
            .for_each(|cell| (cell.is_flagged, cell.is_traced) = (true, true));
    }

    pub fn summary(&self) -> WrittenLocals {
        WrittenLocals::new(self.cells.all().iter().map(|cell| cell.is_traced), &self.barrier.footprints)
    }

    #[inline(always)]
    pub(super) fn is_traced(&self, id: CellId) -> bool {
        self.cells.all().get(id.index()).is_some_and(|cell| cell.is_traced)
    }

    #[inline(always)]
    pub(super) fn is_watched(&self, id: CellId) -> bool {
        self.cells.all().get(id.index()).is_some_and(|cell| cell.is_watched)
    }

    /// Adds a write to the summary, and says whether the cell is watched too.
    #[inline]
    pub(super) fn trace(&mut self, id: CellId, path: &[Subscript], extent: Extent) -> bool {
        let cell = &mut self.cells[id];
        if cell.is_traced && (path.is_empty() || !self.barrier.footprints.add(&id, path, extent)) {
            (cell.is_flagged, cell.is_traced) = (cell.is_watched, false);
        }
        cell.is_watched
    }

    /// SET of a name without subscripts.
    #[inline(never)]
    pub fn put(&mut self, name: Name, value: Value) {
        if let Err(value) = self.try_put(name, value) {
            self.put_with_care(name, value);
        }
    }

    /// It gives the value back if a watch or an object is involved, or more memory is needed.
    #[inline(always)]
    pub fn try_put(&mut self, name: Name, value: Value) -> Result<(), Value> {
        let Some(&bound) = self.cells.bindings().get(name.index()).filter(|_| !value.is_object()) else {
            return Err(value);
        };
        if bound == CellId::VACANT {
            return self.try_put_first(name, value);
        }
        match self.cells.named_mut(name) {
            Some(Cell { is_flagged: false, array, .. })
                if !array.value.as_ref().is_some_and(Value::is_object) =>
            {
                drop(array.value.replace(value));
                Ok(())
            }
            _ => Err(value),
        }
    }

    /// The first SET after a NEW finds no cell.
    #[inline(always)]
    fn try_put_first(&mut self, name: Name, value: Value) -> Result<(), Value> {
        let Some(&id) = self.free.last().filter(|_| !self.barrier.may_watch(name)) else { return Err(value) };
        let Some(cell @ Cell { is_flagged: false, .. }) = self.cells.all_mut().get_mut(id.index()) else {
            return Err(value);
        };
        cell.fill(Some(value));
        self.free.pop();
        self.cells.rebind(name, id);
        Ok(())
    }

    #[inline(never)]
    fn put_with_care(&mut self, name: Name, value: Value) {
        self.objects.hold(&value);
        if let Some(old) = self.array_mut(name).value.replace(value) {
            self.objects.let_go(&old);
        }
    }

    /// The value of a name that has one and that nobody watches, for a change that involves no object.
    #[inline(always)]
    pub fn plain_value_mut(&mut self, name: Name) -> Option<&mut Value> {
        let cell = self.cells.named_mut(name)?;
        cell.array.value.as_mut().filter(|_| !cell.is_flagged)
    }

    /// The same for a value that owns nothing either, so that any other but an object may overwrite it.
    #[inline(always)]
    pub fn unshared_value_mut(&mut self, name: Name) -> Option<&mut Value> {
        let cell = self.cells.named_mut(name)?;
        match &mut cell.array.value {
            Some(value) if !value.is_shared() => (!cell.is_flagged).then_some(value),
            _ => None,
        }
    }

    /// A new cell, of which the caller is the one owner.
    #[inline(always)]
    pub fn allocate(&mut self, value: Option<Value>) -> CellId {
        // Were it dropped in a panic, it would have to be kept in memory.
        let value = ManuallyDrop::new(value);
        let id = self.free.pop().unwrap_or_else(|| self.add_cell());
        value.iter().for_each(|value| self.objects.hold(value));
        let cell = &mut self.cells[id];
        cell.fill(ManuallyDrop::into_inner(value));
        if cell.is_flagged {
            self.note_beginning(id, None);
        }
        id
    }

    #[cold]
    fn add_cell(&mut self) -> CellId {
        let id = self.cells.next_id();
        let is_watched = self.barrier.awaits(id);
        self.cells.add(Cell { is_flagged: is_watched, is_watched, ..Cell::default() });
        id
    }

    /// Makes the caller a further owner.
    #[inline]
    pub fn share(&mut self, cell: CellId) -> CellId {
        self.cells[cell].owners += 1;
        cell
    }

    /// Gives the caller's share of `cell` to `name`, and the name's old share to the caller.
    #[inline(always)]
    pub fn swap(&mut self, name: Name, cell: CellId) -> CellId {
        if self.barrier.may_watch(name) {
            std::hint::cold_path();
            if !self.is_aliased(cell) {
                self.note_beginning(cell, Some(name));
            }
            self.flag(cell);
        }
        self.rebind(name, cell)
    }

    /// As [`Self::swap`] with no cell, for names that are not watched.
    #[inline(always)]
    pub fn unbind<'a>(&'a mut self, names: &'a [Name]) -> impl Iterator<Item = (Name, CellId)> {
        self.cells.unbind(names)
    }

    /// As [`Self::swap`], for a name that is not watched.
    #[inline(always)]
    pub fn rebind(&mut self, name: Name, cell: CellId) -> CellId {
        self.cells.rebind(name, cell)
    }

    #[inline(always)]
    pub fn bind(&mut self, name: Name, cell: CellId) {
        if self.barrier.may_watch(name) {
            std::hint::cold_path();
            self.flag(cell);
        }
        let old = self.rebind(name, cell);
        self.release(old);
    }

    /// As [`Self::bind`], if no array, object or watch is involved. It gives nothing otherwise, and has then changed
    /// nothing.
    #[inline(always)]
    pub fn bind_plainly(&mut self, name: Name, outer: CellId) -> Option<()> {
        let id = *self.cells.bindings().get(name.index()).filter(|_| !self.barrier.may_watch(name))?;
        if id != CellId::VACANT {
            let Cell { array, owners, .. } = self.cells.named_mut(name)?;
            if *owners == 1 {
                let is_plain =
                    array.children().is_empty() && !array.value.as_ref().is_some_and(Value::is_object);
                (is_plain && self.free.len() != self.free.capacity()).then(|| self.free.push(id))?;
                *owners = 0;
                let value = array.value.take();
                self.cells.rebind(name, outer);
                drop(value);
                return Some(());
            }
            *owners -= 1;
        }
        self.cells.rebind(name, outer);
        Some(())
    }

    #[inline]
    pub fn release(&mut self, cell: CellId) {
        if let Some(array) = self.drop_share(cell) {
            self.discard(array);
        }
    }

    /// Gives the descendants of a cell that has lost its last owner.
    #[inline(always)]
    fn drop_share(&mut self, id: CellId) -> Option<Tree> {
        if id == CellId::VACANT {
            return None;
        }
        let cell = &mut self.cells[id];
        cell.owners -= 1;
        if cell.owners > 0 {
            return None;
        }
        self.free.push(id);
        if let Some(old) = cell.array.value.take() {
            self.objects.let_go(&old);
        }
        cell.array.presence().descendants.then(|| std::mem::take(&mut cell.array))
    }

    /// Lets go of what an array that is gone held. A long chain of containers must not recurse.
    #[inline(never)]
    fn discard(&mut self, array: Tree) {
        self.objects.let_go_of_all(&array);
        if !self.has_containers {
            return;
        }
        let mut gone = vec![array];
        while let Some(array) = gone.pop() {
            gone.extend(containers_in(&array).into_iter().filter_map(|cell| self.drop_share(cell)));
        }
    }

    pub fn is_aliased(&self, cell: CellId) -> bool {
        self.cells[cell].owners > 1
    }

    /// How many names, hidden names and containers refer to a cell.
    pub fn owners(&self, cell: CellId) -> u32 {
        self.cells[cell].owners
    }

    /// The cells that the containers in a cell refer to.
    pub fn contained_in(&self, cell: CellId) -> Vec<CellId> {
        if self.has_containers { containers_in(self.contents(cell)) } else { Vec::new() }
    }

    /// How many containers refer to a cell.
    pub fn containers_of(&self, cell: CellId) -> usize {
        self.cells.all().iter().flat_map(|it| containers_in(&it.array)).filter(|it| *it == cell).count()
    }

    pub fn has_containers(&self) -> bool {
        self.has_containers
    }

    /// The names that have a cell, in no order.
    pub fn bound(&self) -> impl Iterator<Item = (Name, CellId)> {
        let bound = self.cells.bindings().iter().enumerate().filter(|(_, cell)| **cell != CellId::VACANT);
        bound.map(|(index, cell)| (Name::at(index), *cell))
    }

    /// The names that have a value or descendants, in order.
    pub fn names(&self) -> Vec<Name> {
        let defined = self.bound().filter(|(_, cell)| self.contents(*cell).presence().exists());
        let mut names: Vec<Name> =
            defined.map(|(name, _)| name).filter(|name| !name.text().starts_with(NAMELESS_ARRAY)).collect();
        names.sort_by_cached_key(|name| name.text());
        names
    }

    #[inline(never)]
    pub fn set(&mut self, name: Name, path: &[Subscript], value: Value) {
        self.objects.hold(&value);
        let cell = self.claim(name);
        let old = self.cell_mut(cell, path, Extent::Node).set(path, value);
        self.forget(old);
    }

    /// As [`Self::set`], if no watch or object is involved. It gives nothing otherwise, and has then changed nothing.
    #[inline(always)]
    pub fn set_plainly(&mut self, name: Name, path: &[Subscript], value: Value) -> Option<()> {
        let id = Some(self.cell(name)).filter(|id| *id != CellId::VACANT)?;
        if self.has_containers
            || !self.objects.is_empty()
            || self.cells.all().get(id.index())?.is_flagged && !self.passes(id, path)
        {
            return None;
        }
        self.cells[id].array.set(path, value);
        Some(())
    }

    /// Lets go of what a node held.
    #[inline(always)]
    fn forget(&mut self, old: Option<Value>) {
        if let Some(old) = old.filter(|old| old.is_shared() || self.has_containers) {
            self.forget_value(old);
        }
    }

    #[inline(never)]
    fn forget_value(&mut self, old: Value) {
        match CellId::of_container(&old) {
            Some(cell) => self.release(cell),
            None => self.objects.let_go(&old),
        }
    }

    /// Gives the caller's share of `cell` to a node.
    pub fn contain(&mut self, name: Name, path: &[Subscript], cell: CellId) {
        self.has_containers = true;
        self.set(name, path, cell.container());
    }

    pub fn kill(&mut self, cell: CellId, path: &[Subscript]) {
        if let Some(array) = self.cell_mut(cell, path, Extent::Subtree).kill(path) {
            self.discard(array);
        }
    }

    pub fn withdraw(&mut self, cell: CellId, path: &[Subscript]) {
        let old = self.cell_mut(cell, path, Extent::Node).withdraw(path);
        self.forget(old);
    }

    /// KILL and MERGE in one, for ObjectScript, which has no containers.
    pub fn replace(&mut self, cell: CellId, path: &[Subscript], source: &Tree) {
        self.objects.hold_all(source);
        self.kill(cell, path);
        self.cells[cell].array.merge(path, source);
    }

    /// Copies `source` over a node. Its containers become empty strings.
    pub fn merge<E>(
        &mut self,
        name: Name,
        path: &[Subscript],
        source: &Tree,
        tick: impl Fn() -> Result<(), E>,
    ) -> Result<(), E> {
        if !self.has_containers && self.objects.is_empty() {
            let cell = self.claim(name);
            return self.cell_mut(cell, path, Extent::Subtree).try_merge(path, source, &tick);
        }
        source.try_for_each(&mut path.to_vec(), &mut |path, value| {
            self.set(name, path, plain(value));
            tick()
        })
    }

    pub fn weight_beyond(&self, later: Option<&Self>) -> usize {
        let arrays = self.cells.all().iter().enumerate().map(|(index, cell)| {
            cell.array
                .weight_beyond(later.and_then(|later| later.cells.all().get(index)).map(|cell| &cell.array))
        });
        let objects = self.objects.weight_beyond(later.map(|later| &later.objects));
        size_of_val(self.cells.all()) + size_of_val(self.cells.bindings()) + objects + arrays.sum::<usize>()
    }

    /// A new cell with the same contents.
    pub fn duplicate(&mut self, original: CellId) -> CellId {
        let copy = self.allocate(None);
        self.assign(copy, original);
        copy
    }

    pub fn assign(&mut self, target: CellId, source: CellId) {
        let array = self.contents(source).clone();
        if self.has_containers {
            containers_in(&array).into_iter().for_each(|cell| _ = self.share(cell));
        }
        let old = std::mem::replace(self.cell_mut(target, &[], Extent::Subtree), array);
        self.discard(old);
    }
}

fn containers_in(array: &Tree) -> Vec<CellId> {
    let mut cells = Vec::new();
    let Ok(()) = array.try_for_each(&mut Vec::new(), &mut |_, value| {
        cells.extend(CellId::of_container(value));
        Ok::<_, Infallible>(())
    });
    cells
}

/// A copy of a node's value. A container reads as the empty string.
#[inline]
pub fn plain(value: &Value) -> Value {
    if value.as_container().is_some() { Value::EMPTY } else { value.clone() }
}
