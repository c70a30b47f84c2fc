//! The functions that find one node from another: $ORDER, $NEXT, $QUERY and $NAME.

use super::globals::{ACCESSING, check_inner_subscripts, check_key, global};
use super::nodes::{absent, local_node, ordinary_local};
use crate::lang::m::compile::bytecode::{Operand, Root, Variable};
use crate::lang::m::error::{Fault, language};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::{Array, Partition, Reference, SharedGlobals};
use crate::value::{Direction, NullCollation, Subscript, Tree, Value};

#[inline(never)]
pub fn order(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
    direction: Direction,
) -> Result<Value, Fault> {
    if let Some(name) = ordinary_local(partition, variable)
        && let Some((last, parent)) = variable.subscripts.split_last()
    {
        let next = match local_node(partition, name, parent)? {
            Some(parent) if parent.presence().descendants => {
                order_among(partition, parent, &partition.key(*last)?, direction)
            }
            _ if direction == Direction::Forward => absent(partition, &variable.subscripts)?,
            _ => partition.reference(variable).map(|_| None)?,
        };
        return Ok(next.map_or(Value::EMPTY, |key| key.value().clone()));
    }
    partition.at(variable, |partition, node| neighbour(partition, globals, node, direction))
}

#[inline(never)]
pub fn order_towards(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
    direction: Operand,
) -> Result<Value, Fault> {
    partition.at(variable, |partition, node| {
        check_inner_subscripts(partition, globals, node)?;
        let direction = match partition.value(direction)? {
            one if *one == Value::from(1) => Direction::Forward,
            one if *one == Value::from(-1) => Direction::Backward,
            _ => return Err(language::ORDER2.fault()),
        };
        neighbour(partition, globals, node, direction)
    })
}

pub fn neighbour(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    node: &Reference,
    direction: Direction,
) -> Result<Value, Fault> {
    let next = match (&node.array, node.path.split_last()) {
        (Array::Local(name), Some((key, parent))) => {
            partition.check_local(parent, false)?;
            let parent = partition.locals().array(*name).node(parent);
            parent.and_then(|parent| order_among(partition, parent, key, direction)).cloned()
        }
        (Array::Global { name, environment }, Some((key, parent))) => {
            let global = global(partition, globals, *name, environment);
            check_key(partition, globals, node, parent, ACCESSING)?;
            globals.order(&global, parent, key, direction)?
        }
        (Array::Property { slot, .. }, last) => last.and_then(|(key, parent)| {
            partition.locals().objects().array(*slot)?.order(parent, key, direction).cloned()
        }),
        (Array::Local(name), None) => return Ok(neighbouring_local(partition, *name, direction)),
        (Array::Global { name, environment }, None) => {
            let namespace = partition.naming().namespace(environment.as_ref());
            let next = globals.view().next_name(&namespace.text(), name.text(), direction)?;
            return Ok(next.map_or(Value::EMPTY, |next| Value::concat(&[b"^", next.name()])));
        }
    };
    Ok(next.map_or(Value::EMPTY, Subscript::into_value))
}

/// $NEXT, for which -1 stands for both ends.
#[inline(never)]
pub fn next(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    variable: &Variable,
) -> Result<Value, Fault> {
    partition.at(variable, |partition, node| {
        let mut node = node.clone();
        if let Some(last) = node.path.last_mut().filter(|last| **last == (-1).into()) {
            *last = Subscript::EMPTY;
        }
        let next = neighbour(partition, globals, &node, Direction::Forward)?;
        Ok(if next.is_empty() { Value::from(-1) } else { next })
    })
}

#[inline(never)]
pub fn query(
    partition: &mut Partition,
    globals: &mut SharedGlobals,
    node: &Reference,
) -> Result<Value, Fault> {
    // A last subscript that is empty stands for the start of its level, unless $QUERY itself gave it.
    let path = match node.path.split_last() {
        Some((last, parent)) if last.is_empty() && !partition.naming().is_last_query(node) => parent,
        _ => &node.path,
    };
    let next = match &node.array {
        Array::Local(name) => {
            partition.locals().array(*name).query_in(partition.modes().null_collation, path)
        }
        Array::Property { slot, .. } => {
            partition.locals().objects().array(*slot).and_then(|it| it.query(path))
        }
        Array::Global { name, environment } => {
            let global = global(partition, globals, *name, environment);
            match (globals.view().null_collation(&global)?, node.path.split_last()) {
                (NullCollation::Standard, _) => {
                    check_key(partition, globals, node, path, ACCESSING)?;
                    globals.view_whole().query_empty_first(&global, &node.path)?
                }
                // GT.M makes no exception here for what $QUERY gave.
                (NullCollation::Traditional, last) => {
                    let path = last.filter(|(last, _)| last.is_empty()).map_or(path, |(_, parent)| parent);
                    check_key(partition, globals, node, path, ACCESSING)?;
                    globals.query(&global, path)?
                }
            }
        }
    };
    let next = next.map(|path| Reference { array: node.array.clone(), path });
    partition.naming_mut().note_query(next.as_ref());
    Ok(next.map_or(Value::EMPTY, |next| partition.name_of_node(next)))
}

/// $NAME.
#[inline(never)]
pub fn name_of(
    partition: &mut Partition,
    variable: &Variable,
    depth: Option<Operand>,
) -> Result<Value, Fault> {
    let depth = usize::try_from(partition.integer_or(depth, i32::MAX.into())?)
        .map_err(|_| language::FNNAMENEG.fault())?;
    let mut node = match (variable.root, variable.subscripts.get(..depth)) {
        (root @ (Root::Local(_) | Root::Global(_)), Some(read)) => {
            partition.reference(&Variable { root, subscripts: read.into() })?
        }
        _ => partition.reference(variable)?,
    };
    node.path.truncate(depth);
    Ok(partition.name_of_node(node))
}

/// Under standard collation the empty subscript comes first, so it never ends a loop early.
#[inline]
pub fn order_among<'a>(
    partition: &Partition,
    local: &'a Tree,
    key: &Subscript,
    direction: Direction,
) -> Option<&'a Subscript> {
    match partition.modes().null_collation {
        NullCollation::Traditional => local.order(&[], key, direction),
        NullCollation::Standard => local.child_beyond(key, direction).map(|(key, _)| key),
    }
}

fn neighbouring_local(partition: &Partition, name: Name, direction: Direction) -> Value {
    let is_seen = |name: Name| {
        partition.locals().array(name).presence().exists()
            && (!partition.dialect().has_private_variables || name.is_public())
    };
    name.find_beyond(direction, is_seen).map(Value::from).unwrap_or_default()
}

/// A result of $NAME or $QUERY, as RefInKind wants it.
#[inline]
pub fn in_kind(partition: &Partition, name: Value) -> Value {
    if !partition.modes().strips_namespace {
        return name;
    }
    let text = name.text();
    let end = text.strip_prefix(b"^|\"").and_then(|_| memchr::memmem::find(&text, b"\"|"));
    end.map_or_else(|| name.clone(), |end| Value::concat(&[b"^", &text[end + 2..]]))
}
