//! From a write that may have touched a watched node to the event that says what it did.

use super::{brief, emit};
use crate::host::patience;
use crate::lang::m::compile::bytecode::Op;
use crate::lang::m::error::Fault;
use crate::lang::m::exec::Turn;
use crate::lang::m::exec::variables::globals::global;
use crate::lang::m::exec::variables::nodes::presence;
use crate::lang::m::runtime::{
    Access, Array, CellId, Extent, Focus, Home, Partition, PendingWrite, Reference, SharedGlobals, Version,
    Watched,
};
use crate::target::{EventKind, Interest, Origin, Write};
use crate::value::{Subscript, Value};

/// What is to be watched for a node of the running job. `text` is how the user wrote it.
pub fn watched(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    node: &Reference,
    text: &str,
    interest: Interest,
) -> Result<Watched, Fault> {
    let has_value = presence(partition, globals, node)?.value;
    let job = partition.job();
    let mut title = node.array.text(partition.chset());
    let home = match node.array {
        Array::Local(name) => {
            match (partition.locals().cell(name), partition.variables_named(name).count() - 1, interest) {
                (CellId::VACANT, depth, Interest::Changes) => Home::Named(job, name, depth..=usize::MAX),
                (CellId::VACANT, depth, _) | (_, depth, Interest::Changes) => {
                    Home::Named(job, name, depth..=depth)
                }
                (cell, ..) => Home::Cell(job, cell),
            }
        }
        Array::Global { name, ref environment } => {
            Home::Global(global(partition, globals, name, environment))
        }
        Array::Property { slot, .. } => {
            let head = text.rfind('(').filter(|_| !node.path.is_empty());
            title = text[..head.unwrap_or(text.len())].into();
            Home::Slot(job, slot, partition.locals().objects().get(slot.object).map_or(0, |it| it.serial))
        }
    };
    let extent = if has_value && interest == Interest::Writes { Extent::Node } else { Extent::Subtree };
    Ok(Watched {
        title,
        titled: 0,
        home,
        path: node.path.to_vec(),
        extent,
        interest,
        focus: Focus::default(),
    })
}

/// Makes events of the pending writes of the last op.
pub fn emit_writes(partition: &mut Partition, turn: &mut Turn) {
    for pending in partition.locals_mut().take_pending_writes() {
        let watched = partition.locals().watched();
        if let Version::Cell(cell, _) = pending.before
            && !partition.is_home(&watched[pending.probe].home, cell)
        {
            if !watched.iter().any(|other| partition.is_home(&other.home, cell)) {
                partition.locals_mut().unflag(cell);
            }
        } else if let Some(write) = describe(
            partition,
            turn.globals,
            pending.part.as_deref().unwrap_or(&watched[pending.probe]),
            &pending,
        ) {
            emit(partition, turn, EventKind::Write(write));
        }
    }
}

fn describe(
    partition: &Partition,
    globals: &SharedGlobals,
    watched: &Watched,
    PendingWrite { probe, before, set, is_first, .. }: &PendingWrite,
) -> Option<Write> {
    let (locals, frame) = (partition.locals(), partition.stack().frame());
    if watched.focus.access == Access::Read {
        return None;
    }
    if let (Home::Named(_, name, depths), true) = (&watched.home, is_first)
        && !depths.contains(&(partition.variables_named(*name).count() - 1))
    {
        return None;
    }
    let now = match before {
        Version::Cell(cell, _) => Version::Cell(*cell, locals.contents(*cell).clone()),
        Version::Slot(slot, _) => Version::Slot(*slot, locals.objects().array(*slot)?.clone()),
        Version::Global(name, _) => Version::Global(name.clone(), globals.view().clone()),
    };
    let below = || before.suspects(&now, &watched.path).into_iter().flatten();
    let seen = |version: &Version, path: &[Subscript]| watched.seen(version.get(path), partition.chset());
    let is_changed = |path: &[Subscript]| seen(before, path) != seen(&now, path);
    let changed = match watched.focus.wildcards {
        Some(_) => patience::unlimited(|| {
            before
                .find_suspect(&now, &watched.path, |it| watched.overlaps(it, Extent::Node) && is_changed(it))
        }),
        None => Some(watched.path.clone())
            .filter(|it| is_changed(it))
            .or_else(|| (watched.extent == Extent::Subtree).then(|| below().find(|it| is_changed(it)))?),
    };
    // To set a node and leave one of its pieces as it was is no write to that piece.
    let is_whole = watched.focus.slice.is_none();
    // A loop that is over reaches for its variable, and leaves it as it is.
    let is_loop = matches!(frame.code.ops.get((frame.pc as usize).wrapping_sub(1)), Some(Op::Iterate(_)));
    // The library sets values to what they are, as %Save does, which is no answer to who set them.
    let is_library =
        partition.stack().routine_frame().is_some_and(|it| it.code.source.origin == Origin::Library);
    let path = match (changed, watched.interest) {
        (Some(path), _) => path,
        (None, Interest::Writes) if *is_first => watched.path.clone(),
        (None, Interest::Writes) if is_whole && !is_loop && !is_library => {
            set.clone().filter(|path| now.get(path).is_some())?
        }
        (None, _) => return None,
    };
    let name = watched.name(&path, partition.chset());
    let shown = |version: &Version| seen(version, &path).or_else(|| version.get(&path).map(|_| Value::EMPTY));
    let [old, new] = [before, &now].map(|version| shown(version).map(|value| brief(partition, &value)));
    Some(Write { probe: *probe, name, old, new, is_first: *is_first, is_read: false })
}
