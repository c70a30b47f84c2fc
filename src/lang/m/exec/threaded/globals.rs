//! The usual uses of a node that needs a reference, as every global's does.
//!
//! They leave out the checks that no brief subscript fails, and the notes that only a transaction or a real database
//! needs. In any other case they do the whole op.

use crate::lang::m::compile::bytecode::{Access, Destination, Operand, Variable};
use crate::lang::m::error::Fault;
use crate::lang::m::exec::variables::nodes;
use crate::lang::m::runtime::{Array, LastSubscript, Partition, Reference, SharedGlobals};
use crate::store::{Change, GlobalName, Globals};
use crate::value::{Direction, Subscript, Value};

#[inline(always)]
fn name_of<'p>(partition: &'p Partition, node: &Reference) -> Option<&'p GlobalName> {
    let Array::Global { name, environment: None } = node.array else { return None };
    partition.naming().known_global(name)
}

/// Whatever goes wrong, the whole op meets again.
#[inline(always)]
fn ask<T>(
    partition: &mut Partition,
    globals: &SharedGlobals,
    variable: &Variable,
    last: LastSubscript,
    question: impl FnOnce(&Globals, &GlobalName, &[Subscript]) -> Option<T>,
) -> Option<T> {
    let view = globals.plain_view()?;
    partition
        .at_plain(variable, last, |partition, node| question(view, name_of(partition, node)?, &node.path))
}

/// The value of a node, or else what `absent` gives.
#[inline(always)]
fn read(
    partition: &mut Partition,
    globals: &SharedGlobals,
    variable: &Variable,
    absent: impl FnOnce(&Partition) -> Option<Value>,
) -> Option<Value> {
    let view = globals.plain_view()?;
    partition.at_plain(variable, LastSubscript::Given, |partition, node| {
        let Some(value) = view.get(name_of(partition, node)?, &node.path).ok()? else {
            return absent(partition);
        };
        partition.naming_mut().note_read(node, &value);
        Some(value)
    })
}

#[inline(always)]
pub fn get_into(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    to: Destination,
    variable: &Variable,
) -> Result<(), Fault> {
    let Some(value) = read(partition, globals, variable, |_| None) else {
        return nodes::get_into(partition, globals, to, variable);
    };
    partition.store(to, value);
    Ok(())
}

#[inline(always)]
fn store_or_access(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    access: &Access,
    value: Option<Value>,
) -> Result<(), Fault> {
    let Some(value) = value else { return nodes::access(partition, globals, access) };
    partition.store(access.to, value);
    Ok(())
}

#[inline(never)]
pub fn get_or_default(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    access: &Access,
) -> Result<(), Fault> {
    let default = access.argument.map_or(Some(Value::EMPTY), |default| partition.slot(default).clone());
    let value = default.and_then(|default| read(partition, globals, &access.variable, |_| Some(default)));
    store_or_access(partition, globals, access, value)
}

#[inline(always)]
pub fn data(partition: &mut Partition, globals: &mut SharedGlobals, access: &Access) -> Result<(), Fault> {
    let presence = ask(partition, globals, &access.variable, LastSubscript::Given, |view, name, path| {
        view.presence(name, path).ok()
    });
    store_or_access(partition, globals, access, presence.map(|it| Value::small_integer(it.code())))
}

#[inline(always)]
pub fn order(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    access: &Access,
    direction: Direction,
) -> Result<(), Fault> {
    let next = ask(partition, globals, &access.variable, LastSubscript::MayBeEmpty, |view, name, path| {
        let (key, parent) = path.split_last()?;
        Some(view.order(name, parent, key, direction).ok()?.map_or(Value::EMPTY, Subscript::into_value))
    });
    store_or_access(partition, globals, access, next)
}

#[inline(always)]
pub fn set_from(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
    value: Operand,
) -> Result<(), Fault> {
    let outcome = partition.at_plain(variable, LastSubscript::Given, |partition, node| {
        let value = partition.slot(value).clone()?;
        if let Array::Local(name) = node.array {
            partition.locals_mut().set(name, &node.path, value);
            return Some(Ok(()));
        }
        let is_plain = globals.plain_view().is_some() && !value.is_object() && !value.is_sql_null();
        let name = name_of(partition, node).filter(|_| is_plain)?.clone();
        Some(
            globals
                .change(partition.locals_mut(), &name, &node.path, Change::Set(value))
                .map_err(Fault::from),
        )
    });
    outcome.unwrap_or_else(|| nodes::set_from(partition, globals, variable, value))
}

#[inline(always)]
pub fn kill(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
) -> Result<(), Fault> {
    let outcome = partition.at_plain(variable, LastSubscript::Given, |partition, node| {
        if let Array::Local(name) = node.array {
            let locals = partition.locals_mut();
            locals.kill(locals.cell(name), &node.path);
            return Some(Ok(()));
        }
        let name = name_of(partition, node).filter(|_| globals.plain_view().is_some())?.clone();
        Some(globals.change(partition.locals_mut(), &name, &node.path, Change::Kill).map_err(Fault::from))
    });
    outcome.unwrap_or_else(|| nodes::kill(partition, globals, variable, true))
}
