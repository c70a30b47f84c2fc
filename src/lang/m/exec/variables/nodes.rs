//! Reading, writing and removing nodes, alike for locals and globals.

use std::ops::RangeInclusive;

use super::aliases::{handle, is_alias};
use super::fetching::query_towards;
use super::globals::{UPDATING, check_inner_subscripts, check_key, check_value, global};
use super::traversal::{in_kind, name_of, next, order, order_towards, query};
use crate::lang::m::compile::bytecode::{
    Access, Destination, Operand, Register, Replacement, Root, Variable,
};
use crate::lang::m::dialect::settings::NullSubscripts;
use crate::lang::m::error::{Fault, language};
use crate::lang::m::functions::{set_extract, set_piece};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::{Array, Extent, Partition, Reference, SharedGlobals, plain};
use crate::lang::m::syntax::ast::Accessor;
use crate::store::Change;
use crate::value::{Operator, Presence, Tree, Value};

/// Walks down a local without building its path. Like GT.M, it reads no subscript that it does not need.
#[inline]
pub fn local_node<'a>(
    partition: &'a Partition,
    name: Name,
    subscripts: &[Operand],
) -> Result<Option<&'a Tree>, Fault> {
    let mut node = partition.locals().array(name);
    for subscript in subscripts {
        if node.children().is_empty() {
            return absent(partition, subscripts);
        }
        match node.children().get(&partition.key(*subscript)?) {
            Some(child) => node = child,
            None => return absent(partition, subscripts),
        }
    }
    Ok(Some(node))
}

/// InterSystems reads every subscript, even of a node that is not there.
#[inline]
pub fn absent<T>(partition: &Partition, subscripts: &[Operand]) -> Result<Option<T>, Fault> {
    if partition.dialect().reads_absent_subscripts {
        subscripts.iter().try_for_each(|subscript| partition.value(*subscript).map(drop))?;
    }
    Ok(None)
}

/// Lets a fault pass if it is in a subscript that GT.M would not have read, since the node is not there.
#[inline]
pub fn unless_absent<T>(
    partition: &Partition,
    variable: &Variable,
    result: Result<T, Fault>,
    absent: T,
) -> Result<T, Fault> {
    result.or_else(|fault| {
        let node =
            ordinary_local(partition, variable).map(|name| local_node(partition, name, &variable.subscripts));
        if fault.is(&language::UNDEF) && matches!(node, Some(Ok(None))) { Ok(absent) } else { Err(fault) }
    })
}

/// What SET $PIECE or SET $EXTRACT makes of `old`, if anything.
fn replaced(
    partition: &Partition,
    old: &Value,
    part: &Replacement,
    span: RangeInclusive<i64>,
) -> Result<Option<Value>, Fault> {
    let (new, (first, last)) = (partition.value(part.value)?, span.into_inner());
    match part.delimiter {
        Some(delimiter) => {
            set_piece(old, partition.value(delimiter)?, first, last, new, part.unit, partition.context())
        }
        None => set_extract(old, first, last, new, part.unit, partition.context()),
    }
}

fn property_node<'a>(partition: &'a Partition, node: &Reference) -> Option<&'a Tree> {
    let Array::Property { slot, .. } = node.array else { return None };
    partition.locals().objects().array(slot)?.node(&node.path)
}

/// The name of a local that needs no more than [`Self::local_node`].
#[inline]
pub fn ordinary_local(partition: &Partition, variable: &Variable) -> Option<Name> {
    match variable.root {
        Root::Local(name) if partition.modes().null_subscripts != NullSubscripts::Never => Some(name),
        _ => None,
    }
}

#[inline]
pub fn read(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    node: &Reference,
) -> Result<Option<Value>, Fault> {
    match &node.array {
        Array::Local(name) => {
            partition.check_local(&node.path, false)?;
            Ok(partition.locals().array(*name).get(&node.path).map(plain))
        }
        Array::Global { name, environment } => {
            let global = global(partition, globals, *name, environment);
            check_key(partition, globals, node, &node.path, "$GET()")?;
            Ok(globals.get(&global, &node.path)?.inspect(|it| partition.naming_mut().note_read(node, it)))
        }
        Array::Property { .. } => Ok(property_node(partition, node).and_then(|it| it.value.clone())),
    }
}

#[inline]
pub fn write(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    node: &Reference,
    value: Value,
) -> Result<(), Fault> {
    match &node.array {
        Array::Local(name) => {
            partition.check_local(&node.path, true)?;
            partition.locals_mut().set(*name, &node.path, value);
            Ok(())
        }
        Array::Global { name, environment } => {
            let global = global(partition, globals, *name, environment);
            check_key(partition, globals, node, &node.path, UPDATING)?;
            if value.is_sql_null() {
                return Err(language::ZYSQLNULLNOTVALID.fault());
            }
            check_value(partition, globals, node, &global, &value)?;
            Ok(globals.change(
                partition.locals_mut(),
                &global,
                &node.path,
                Change::Set(value.outside_process()),
            )?)
        }
        Array::Property { .. } => partition.write_property(node, value),
    }
}

pub fn presence(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    node: &Reference,
) -> Result<Presence, Fault> {
    match &node.array {
        Array::Local(name) => {
            partition.check_local(&node.path, false)?;
            Ok(partition.locals().array(*name).node(&node.path).map(Tree::presence).unwrap_or_default())
        }
        Array::Global { name, environment } => {
            let global = global(partition, globals, *name, environment);
            check_key(partition, globals, node, &node.path, "$DATA()")?;
            Ok(globals.presence(&global, &node.path)?)
        }
        Array::Property { .. } => Ok(property_node(partition, node).map(Tree::presence).unwrap_or_default()),
    }
}

pub fn subtree(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    node: &Reference,
) -> Result<Tree, Fault> {
    match &node.array {
        Array::Local(name) => {
            Ok(partition.locals().array(*name).node(&node.path).cloned().unwrap_or_default())
        }
        Array::Global { name, environment } => {
            let global = global(partition, globals, *name, environment);
            check_inner_subscripts(partition, globals, node)?;
            Ok(globals
                .subtree(&global, &node.path)
                .inspect(|it| partition.naming_mut().note_subtree(node, it))?)
        }
        Array::Property { .. } => Ok(property_node(partition, node).cloned().unwrap_or_default()),
    }
}

pub fn remove(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    node: &Reference,
    descendants: bool,
) -> Result<(), Fault> {
    let extent = if descendants { Extent::Subtree } else { Extent::Node };
    match &node.array {
        Array::Local(name) => {
            partition.check_local(&node.path, false)?;
            let locals = partition.locals_mut();
            let cell = locals.cell(*name);
            if descendants {
                locals.kill(cell, &node.path)
            } else {
                locals.withdraw(cell, &node.path)
            }
            Ok(())
        }
        Array::Global { name, environment } => {
            let global = global(partition, globals, *name, environment);
            check_key(
                partition,
                globals,
                node,
                &node.path,
                if descendants { "KILL" } else { "ZKILL/ZWITHDRAW" },
            )?;
            let change = if descendants { Change::Kill } else { Change::Withdraw };
            Ok(globals.change(partition.locals_mut(), &global, &node.path, change)?)
        }
        Array::Property { .. } => {
            partition.remove_property(node, extent);
            Ok(())
        }
    }
}

#[inline(never)]
pub fn get_into(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    to: Destination,
    variable: &Variable,
) -> Result<(), Fault> {
    let value = if let Some(name) = ordinary_local(partition, variable)
        && let Some(Tree { value: Some(value), .. }) = local_node(partition, name, &variable.subscripts)?
    {
        plain(value)
    } else {
        partition.at(variable, |partition, node| match read(partition, globals, node)? {
            Some(value) => Ok(value),
            None if partition.modes().undefined_is_empty => Ok(Value::EMPTY),
            None => Err(node.undefined(partition.chset())),
        })?
    };
    partition.store(to, value);
    Ok(())
}

/// Leaves the register empty if the variable is undefined.
pub fn try_get_into(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    to: Register,
    variable: &Variable,
) -> Result<(), Fault> {
    *partition.stack_mut().register(to) = try_get(partition, globals, variable)?;
    Ok(())
}

/// Fills the register if it is empty.
pub fn or_else(partition: &mut Partition, register: Register, default: Operand) -> Result<(), Fault> {
    if partition.stack_mut().register(register).is_none() {
        *partition.stack_mut().register(register) = Some(partition.owned(default)?);
    }
    Ok(())
}

#[inline(never)]
pub fn try_get(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
) -> Result<Option<Value>, Fault> {
    match ordinary_local(partition, variable) {
        Some(name) => {
            Ok(local_node(partition, name, &variable.subscripts)?.and_then(|it| it.value.as_ref()).map(plain))
        }
        None if partition.is_indirect_naked(variable) => partition.at_twice(|partition| {
            partition.at(variable, |_, _| Ok(()))?;
            partition.at(variable, |partition, node| read(partition, globals, node))
        }),
        None => partition.at(variable, |partition, node| read(partition, globals, node)),
    }
}

#[inline(never)]
pub fn set_from(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
    value: Operand,
) -> Result<(), Fault> {
    match partition.owned(value) {
        Ok(value) => partition.at(variable, |partition, node| write(partition, globals, node, value)),
        // GT.M turns to a global that is written out before it misses the value.
        Err(fault) if matches!(variable.root, Root::Global(_) | Root::Naked) => partition
            .at(variable, |partition, node| {
                check_key(partition, globals, node, &node.path, UPDATING).and(Err(fault))
            }),
        Err(fault) => Err(fault),
    }
}

#[inline(never)]
pub fn kill(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
    descendants: bool,
) -> Result<(), Fault> {
    if let (Root::Local(name), [], true) = (variable.root, &variable.subscripts[..], descendants) {
        let locals = partition.locals_mut();
        if locals.array(name).presence().exists() {
            locals.kill(locals.cell(name), &[]);
        }
        return Ok(());
    }
    let result = partition.at(variable, |partition, node| remove(partition, globals, node, descendants));
    unless_absent(partition, variable, result, ())
}

#[inline(never)]
pub fn set_part(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    part: &Replacement,
) -> Result<(), Fault> {
    let first = partition.integer_or(part.first, 1)?;
    let last = partition.integer_or(part.last, first)?;
    // With nothing to replace, the variable is not even referred to.
    if last < first.max(1) {
        return Ok(());
    }
    if let (Root::Local(name), []) = (part.variable.root, &part.variable.subscripts[..]) {
        let empty = Value::EMPTY;
        let old = partition.locals().array(name).value.as_ref().unwrap_or(&empty);
        if let Some(whole) = replaced(partition, old, part, first..=last)? {
            partition.locals_mut().put(name, whole);
        }
        return Ok(());
    }
    let replace = |partition: &mut Partition, globals: &mut SharedGlobals, earlier: Option<Option<Value>>| {
        partition.at(&part.variable, |partition, node| {
            let old = earlier.map_or_else(|| read(partition, globals, node), Ok)?.unwrap_or_default();
            let whole = replaced(partition, &old, part, first..=last);
            whole?.map_or(Ok(()), |whole| write(partition, globals, node, whole))
        })
    };
    if !partition.is_indirect_naked(&part.variable) {
        return replace(partition, globals, None);
    }
    partition.at_twice(|partition| {
        let earlier = partition.at(&part.variable, |partition, node| read(partition, globals, node))?;
        replace(partition, globals, Some(earlier))
    })
}

#[inline(never)]
pub fn access(partition: &mut Partition, globals: &mut SharedGlobals, access: &Access) -> Result<(), Fault> {
    let value = accessed(partition, globals, access)?;
    partition.store(access.to, value);
    Ok(())
}

#[inline(never)]
fn data(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
) -> Result<Presence, Fault> {
    match ordinary_local(partition, variable) {
        Some(name) => {
            Ok(local_node(partition, name, &variable.subscripts)?.map(Tree::presence).unwrap_or_default())
        }
        None => partition.at(variable, |partition, node| presence(partition, globals, node)),
    }
}

#[inline(always)]
fn accessed(partition: &mut Partition, globals: &mut SharedGlobals, access: &Access) -> Result<Value, Fault> {
    let Access { accessor, ref variable, argument, .. } = *access;
    Ok(match accessor {
        Accessor::Data => data(partition, globals, variable)?.code().into(),
        Accessor::Get => {
            try_get(partition, globals, variable)?.or(partition.optional(argument)?).unwrap_or_default()
        }
        Accessor::Order(direction) => match argument {
            None => order(partition, globals, variable, direction)?,
            Some(direction) => order_towards(partition, globals, variable, direction)?,
        },
        Accessor::Next => {
            let next = next(partition, globals, variable);
            unless_absent(partition, variable, next, Value::from(-1))?
        }
        Accessor::Query => {
            let next = partition.at(variable, |partition, node| match argument {
                Some(direction) => query_towards(partition, globals, node, direction),
                None => query(partition, globals, node),
            });
            in_kind(partition, unless_absent(partition, variable, next, Value::EMPTY)?)
        }
        Accessor::Increment => increment(partition, globals, variable, argument)?,
        Accessor::Name => name_of(partition, variable, argument).map(|name| in_kind(partition, name))?,
        Accessor::AliasData => {
            let code = partition
                .at(variable, |partition, node| presence(partition, globals, node))
                .and_then(|presence| Ok(presence.code() + 100 * i64::from(is_alias(partition, variable)?)));
            Value::from(unless_absent(partition, variable, code, 0)?)
        }
        Accessor::Handle => handle(partition, variable)?,
    })
}

#[inline(never)]
fn increment(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
    by: Option<Operand>,
) -> Result<Value, Fault> {
    partition.at(variable, |partition, node| {
        let (numbers, by) = (partition.context().numbers, partition.optional(by)?);
        let by = Value::from(numbers.number(&by.unwrap_or(Value::from(1)))?);
        if let Array::Global { name, .. } = node.array {
            check_key(partition, globals, node, &node.path, "$INCREMENT()")?;
            if partition.tuning().is_unisolated(name) {
                return Err(language::GVINCRISOLATION.with([name]));
            }
        }
        let sum = numbers.apply(Operator::Add, &read(partition, globals, node)?.unwrap_or_default(), &by)?;
        match &node.array {
            Array::Global { name, environment } => {
                let global = global(partition, globals, *name, environment);
                globals.change(
                    partition.locals_mut(),
                    &global,
                    &node.path,
                    Change::Increment(sum.clone()),
                )?;
            }
            _ => write(partition, globals, node, sum.clone())?,
        }
        Ok(sum)
    })
}

/// Works out a reference, counts it as a use, and keeps it in a register.
#[inline(never)]
pub fn settle(
    partition: &mut Partition,
    globals: &SharedGlobals,
    to: Register,
    variable: &Variable,
) -> Result<(), Fault> {
    partition.at(variable, |partition, node| {
        check_inner_subscripts(partition, globals, node).map(|()| partition.keep_node(to, node))
    })
}

/// SET of a variable.
pub fn put(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
    value: Value,
) -> Result<(), Fault> {
    partition.at(variable, |partition, node| write(partition, globals, node, value))
}
