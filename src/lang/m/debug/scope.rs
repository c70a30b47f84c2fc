//! What each name means in a frame and where it got that meaning, worked out from what NEW has hidden.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::lang::m::compile::bytecode::Op;

use crate::lang::m::names::Name;
use crate::lang::m::runtime::{CellId, Frame, Hidden, Kind, Partition, Saved};
use crate::target::FrameId;
use crate::value::{Subscript, Value};

/// A runaway recursion hides the same names thousands of times, and the latest tell its story.
const MOST_HIDDEN: usize = 200;

#[derive(Default)]
pub struct Scope {
    /// By name. Some may be undefined.
    pub visible: BTreeMap<Subscript, Binding>,
    /// The variables that will come back, by name and then the soonest first.
    pub hidden: BTreeMap<Subscript, Binding>,
}

pub struct Binding {
    pub name: Name,
    pub cell: CellId,
    pub provenance: Provenance,
    /// Whether it began in the frame's own call.
    pub is_own: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Provenance {
    Public,
    /// With the place of the command.
    New(String),
    Parameter,
    /// A parameter that stands for the caller's variable of this name.
    Reference(Name),
    Private,
    /// It is out of sight since the NEW or the call at this place.
    HiddenAt(String),
}

/// The scope that was last asked for at one step. It takes time by the number of locals, and each pane asks anew.
#[derive(Clone, Default)]
pub struct LastScope(RefCell<Option<(FrameId, Rc<Scope>)>>);

impl LastScope {
    pub fn of(&self, partition: &Partition, depth: usize) -> Rc<Scope> {
        let (frame, mut last) = (FrameId { job: partition.job(), depth }, self.0.borrow_mut());
        last.take_if(|(known, _)| *known != frame);
        Rc::clone(&last.get_or_insert_with(|| (frame, Rc::new(of(partition, depth)))).1)
    }
}

/// The scope of the frame that has `depth` others above it.
pub fn of(partition: &Partition, depth: usize) -> Scope {
    let owners: Vec<&Frame> =
        partition.stack().frames().skip(depth).filter(|frame| !frame.kind.is_transparent()).collect();
    let inner = partition.stack().frames().take(depth).filter(|frame| !frame.kind.is_transparent()).last();
    let height = inner.map_or(partition.hidden().len(), |frame| frame.hidden as usize);
    let call = owners
        .iter()
        .find(|frame| matches!(frame.kind, Kind::Call(_)))
        .map_or(0, |frame| frame.hidden as usize);
    let cells = cells_at(partition, height);
    let privates = partition
        .stack()
        .frames()
        .skip(depth)
        .find(|frame| frame.code.routine.is_some())
        .map(Frame::privates)
        .unwrap_or_default();

    // The latest entry for a name made its present variable. Each entry holds the one before.
    let (mut scope, mut makers) = (Scope::default(), FxHashMap::default());
    for (index, hidden) in partition.hidden()[..height].iter().enumerate().rev() {
        let Hidden::Name(name, cell, _) = *hidden else { continue };
        makers.entry(name).or_insert(index);
        if scope.hidden.len() < MOST_HIDDEN
            && name.is_public()
            && partition.locals().contents(cell).presence().exists()
        {
            let key = Value::concat(&[name.text(), format!(" {:010}", u32::MAX as usize - index).as_bytes()]);
            let provenance = Provenance::HiddenAt(place_of_hiding(partition, &owners, index));
            scope.hidden.insert((&key).into(), Binding { name, cell, provenance, is_own: false });
        }
    }
    let exclusive = partition.hidden()[..height]
        .iter()
        .enumerate()
        .rev()
        .find_map(|(index, hidden)| Some((index, kept(partition, hidden)?)));
    let names = cells.keys().chain(makers.keys().filter(|name| !cells.contains_key(name))).copied();
    let visible = names.filter(|name| is_visible(partition, *name, &privates)).map(|name| {
        let cell = cells.get(&name).copied().unwrap_or(CellId::VACANT);
        let by_exclusion =
            exclusive.filter(|(_, kept)| !kept.contains(&name) && name.is_public()).map(|(index, _)| index);
        let maker = makers.get(&name).copied().max(by_exclusion);
        let provenance =
            maker.map_or(Provenance::Public, |index| provenance(partition, &owners, index, name, cell));
        let is_own = maker.is_some_and(|index| index >= call && maker != by_exclusion);
        ((&Value::from(name)).into(), Binding { name, cell, provenance, is_own })
    });
    Scope { visible: visible.collect(), ..scope }
}

/// What the names were bound to when only `height` things were hidden.
fn cells_at(partition: &Partition, height: usize) -> FxHashMap<Name, CellId> {
    let mut cells: FxHashMap<Name, CellId> = partition.locals().bound().collect();
    for hidden in partition.hidden()[height..].iter().rev() {
        match (hidden, kept(partition, hidden)) {
            (Hidden::Name(name, cell, _), _) => _ = cells.insert(*name, *cell),
            (_, Some(kept)) => cells.retain(|name, _| kept.contains(name) || !name.is_public()),
            _ => {}
        }
    }
    cells
}

fn is_visible(partition: &Partition, name: Name, privates: &[Name]) -> bool {
    let is_shadowed = || privates.iter().any(|private| private.text() == name.text());
    let is_process_private = name.text().starts_with(b"^||") && !name.text().starts_with(b"^||%ZStep");
    !partition.dialect().has_private_variables
        || privates.contains(&name)
        || name.is_public() && !is_shadowed()
        || name == Name::THIS
        || is_process_private
}

fn provenance(
    partition: &Partition,
    owners: &[&Frame],
    index: usize,
    name: Name,
    cell: CellId,
) -> Provenance {
    let Some(frame) = owner(owners, index) else { return Provenance::Public };
    match frame.formals().get(index - frame.hidden as usize) {
        Some(formal) if *formal == name => {
            actual(partition, frame, cell).map_or(Provenance::Parameter, Provenance::Reference)
        }
        _ if name == Name::THIS => Provenance::Public,
        _ if !name.is_public() && partition.dialect().has_private_variables => Provenance::Private,
        _ => Provenance::New(place_of_hiding(partition, owners, index)),
    }
}

/// The caller's name for a cell that it has passed by reference.
fn actual(partition: &Partition, frame: &Frame, cell: CellId) -> Option<Name> {
    let is_shared = cell != CellId::VACANT && partition.locals().is_aliased(cell);
    let callers = is_shared.then(|| cells_at(partition, frame.hidden as usize))?;
    let names = callers.into_iter().filter(|(_, theirs)| *theirs == cell).map(|(name, _)| name);
    // The caller may have got it by reference too. Then its own name is the one that was bound last.
    let made = |name: &Name| {
        partition.hidden()[..frame.hidden as usize]
            .iter()
            .rposition(|it| matches!(it, Hidden::Name(other, ..) if other == name))
    };
    names.max_by_key(|name| (made(name), std::cmp::Reverse(name.text())))
}

/// The place of the NEW that made an entry, or of the label whose parameter did.
fn place_of_hiding(partition: &Partition, owners: &[&Frame], index: usize) -> String {
    let Some(frame) = owner(owners, index) else { return "the top".into() };
    let (name, address) = match &partition.hidden()[index] {
        Hidden::Name(name, _, address) => (Some(*name), *address),
        other if let Some(Saved::AllBut(_, address)) = partition.saved(other) => (None, *address),
        Hidden::Other(_) => (None, 0),
    };
    if frame.code.routine.is_none() {
        let mut outer = owners.iter().skip_while(|it| !std::ptr::eq(**it, frame));
        return outer.find(|it| it.code.routine.is_some()).map(|it| it.place()).unwrap_or_default();
    }
    // After a GOTO to another routine, the address may be one of the code that the frame has left.
    let op = address.checked_sub(1).and_then(|address| frame.code.ops.get(address as usize));
    match (frame.entry, op) {
        (Some(line), None) => frame.code.place(line),
        (Some(_), Some(_)) | (None, Some(Op::Indirect { .. } | Op::Act(_))) => {
            frame.code.place(frame.code.site(address).line)
        }
        (None, Some(Op::New(newed))) if name.is_some_and(|name| newed.contains(&name)) => {
            frame.code.place(frame.code.site(address).line)
        }
        (None, _) => "a line before a GOTO".into(),
    }
}

/// The frame whose end brings an entry back.
fn owner<'a>(owners: &[&'a Frame], index: usize) -> Option<&'a Frame> {
    owners.get(owners.partition_point(|frame| frame.hidden as usize > index)).copied()
}

/// The names that an exclusive NEW spares.
fn kept<'a>(partition: &'a Partition, hidden: &Hidden) -> Option<&'a [Name]> {
    if let Saved::AllBut(kept, _) = partition.saved(hidden)? { Some(kept) } else { None }
}
