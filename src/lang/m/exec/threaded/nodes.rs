//! Closures that read and write the nodes of arrays. Locals have quick ways, which make no reference.

use super::builder::{Builder, Work, work};
use super::closure::Closure;
use super::globals;
use super::operands::{IntegerSource, Source, by_kind};
use crate::lang::m::compile::bytecode::{Access, Destination, Op, Operand, Register, Root, Variable};
use crate::lang::m::dialect::settings::NullSubscripts;
use crate::lang::m::exec::variables::nodes;
use crate::lang::m::exec::variables::traversal::order_among;
use crate::lang::m::names::Name;
use crate::lang::m::runtime::{Partition, plain};
use crate::lang::m::syntax::ast::Accessor;
use crate::lang::m::syntax::special::Special;
use crate::value::{Direction, SmallInteger, Subscript, Tree, Value};

pub fn translate<'a>(builder: Builder<'a>, op: &'a Op) -> Option<Closure<'a>> {
    Some(match op {
        Op::Get { to, variable } => {
            let fully = work(move |partition, shared| globals::get_into(partition, shared, *to, variable));
            reading(
                builder,
                *to,
                variable.root,
                &variable.subscripts,
                |_, node| node.value.as_ref().map(plain),
                fully,
            )
        }
        Op::Access(access) => self::access(builder, access),
        Op::Set { value, variable } => set(builder, variable, *value),
        Op::SetPart(part) => {
            builder.plain(work(move |partition, globals| nodes::set_part(partition, globals, part)))
        }
        Op::TryGet { to, variable } => builder
            .plain(work(move |partition, globals| nodes::try_get_into(partition, globals, *to, variable))),
        Op::OrElse { register, default } => {
            builder.plain(work(move |partition, _| nodes::or_else(partition, *register, *default)))
        }
        Op::Kill(variable) => kill(builder, variable),
        Op::Settle { to, variable } => {
            builder.plain(work(move |partition, globals| nodes::settle(partition, globals, *to, variable)))
        }
        Op::New(names) => new(builder, names),
        // It is a subscript of most temporary globals.
        Op::Special { to, special } if matches!(**special, Special::Job) => {
            let (to, next) = (*to, builder.next());
            builder.closure(move |process, budget, run| {
                process.partition.stack_mut().set_pc(next.address());
                process.partition.store(to, process.number().into());
                next.follow_with_care(process, budget, run)
            })
        }
        _ => return None,
    })
}

fn access<'a>(builder: Builder<'a>, access: &'a Access) -> Closure<'a> {
    let Access { to, accessor, variable: Variable { root, ref subscripts }, argument } = *access;
    match (accessor, argument, &subscripts[..]) {
        (Accessor::Data, None, path) => {
            let fully = work(move |partition, shared| globals::data(partition, shared, access));
            reading(
                builder,
                to,
                root,
                path,
                |_, node| Some(Value::small_integer(node.presence().code())),
                fully,
            )
        }
        (Accessor::Get, None, path) => {
            let fully = work(move |partition, shared| globals::get_or_default(partition, shared, access));
            reading(
                builder,
                to,
                root,
                path,
                |_, node| Some(node.value.as_ref().map_or(Value::EMPTY, plain)),
                fully,
            )
        }
        (Accessor::Get, Some(default), path) => {
            let read = move |it: &Partition, node: &Tree| {
                let default = default.value(it)?;
                Some(node.value.as_ref().map_or_else(|| default.clone(), plain))
            };
            let fully = work(move |partition, shared| globals::get_or_default(partition, shared, access));
            reading(builder, to, root, path, read, fully)
        }
        (Accessor::Order(direction), None, &[ref parent @ .., last]) => {
            let fully = work(move |partition, shared| globals::order(partition, shared, access, direction));
            reading(builder, to, root, parent, move |it, node| order(it, node, last, direction), fully)
        }
        (Accessor::Increment, by, path) if let Root::Local(name) = root => {
            builder.plain(work(move |partition, shared| {
                let Some(sum) = increment(partition, name, path, by) else {
                    return nodes::access(partition, shared, access);
                };
                partition.store(to, sum.into());
                Ok(())
            }))
        }
        _ => builder.plain(work(move |partition, shared| nodes::access(partition, shared, access))),
    }
}

/// For a local that is counted in integers, or a node just below one.
#[inline(always)]
fn increment(
    partition: &mut Partition,
    name: Name,
    path: &[Operand],
    by: Option<Operand>,
) -> Option<SmallInteger> {
    let by = by.map_or(Some(1), |by| by.integer(partition))?;
    let added = |node: &Tree| SmallInteger::new(node.value.as_ref().map_or(Some(0), Value::as_integer)? + by);
    match *path {
        [] => added(array(partition, name)?).inspect(|sum| partition.locals_mut().put(name, (*sum).into())),
        [key] => {
            let key = plain_key(key.value(partition)?)?;
            let sum = added(child(partition, array(partition, name)?, key.value()))?;
            partition.locals_mut().set_plainly(name, &[key], sum.into()).map(|()| sum)
        }
        _ => None,
    }
}

#[inline(never)]
fn order(partition: &Partition, parent: &Tree, last: Operand, direction: Direction) -> Option<Value> {
    let next = order_among(partition, parent, &partition.subscript(last.value(partition)?), direction);
    Some(next.map_or(Value::EMPTY, |key| key.value().clone()))
}

/// An op whose value is what `read` makes of a node. One that is not there is read as an empty tree.
fn reading<'a>(
    builder: Builder<'a>,
    to: Destination,
    root: Root,
    path: &'a [Operand],
    read: impl Fn(&Partition, &Tree) -> Option<Value> + Copy + 'a,
    fully: impl Work + 'a,
) -> Closure<'a> {
    match (root, path) {
        (Root::Local(name), []) => builder.value(to, move |it| read(it, array(it, name)?), fully),
        (Root::Local(name), &[key]) => by_kind!(builder, key => {
            builder.value(to, move |it| read(it, child(it, array(it, name)?, key.value(it)?)), fully)
        }),
        (Root::Local(name), &[first, second]) => {
            let quick = move |it: &Partition| {
                let parent = child(it, array(it, name)?, first.value(it)?);
                read(it, child(it, parent, second.value(it)?))
            };
            builder.value(to, quick, fully)
        }
        (Root::Local(name), _) => {
            builder.value(to, move |it| read(it, descend(it, array(it, name)?, path)?), fully)
        }
        (Root::Indirect(register), _) => {
            builder.value(to, move |it| read(it, indirect(it, register, path)?), fully)
        }
        _ => builder.plain(fully),
    }
}

/// It gives nothing where even a reading may be refused for its subscripts.
#[inline(always)]
fn array(partition: &Partition, name: Name) -> Option<&Tree> {
    (partition.modes().null_subscripts != NullSubscripts::Never).then(|| partition.locals().array(name))
}

/// It leaves room for one further subscript.
#[inline(never)]
fn indirect<'p>(partition: &'p Partition, register: Register, path: &[Operand]) -> Option<&'p Tree> {
    let (name, start) = partition.kept_local(register, path.len() + 1)?;
    let mut node = array(partition, name)?;
    for key in start {
        node = child(partition, node, key.value());
    }
    if path.is_empty() { Some(node) } else { descend(partition, node, path) }
}

#[inline(never)]
fn descend<'p>(partition: &Partition, root: &'p Tree, path: &[Operand]) -> Option<&'p Tree> {
    let mut node = root;
    for key in path {
        node = child(partition, node, key.value(partition)?);
    }
    Some(node)
}

#[inline(never)]
fn child<'p>(partition: &Partition, parent: &'p Tree, key: &Value) -> &'p Tree {
    match parent.guess_child(key) {
        Some(child) => child,
        None => search(partition, parent, key),
    }
}

#[inline(never)]
fn search<'p>(partition: &Partition, parent: &'p Tree, key: &Value) -> &'p Tree {
    parent.children().search(&partition.subscript(key)).unwrap_or(Tree::NOTHING)
}

fn new<'a>(builder: Builder<'a>, names: &[Name]) -> Closure<'a> {
    let (names, filter) = (&*builder.arena().alloc_slice_copy(names), names.iter().copied().collect());
    let place = builder.next().address();
    let quick = move |it: &mut Partition| {
        let is_plain = !it.locals().may_watch(filter) && !it.stack().frame().kind.is_transparent();
        is_plain.then(|| it.hide_unwatched(names, place))
    };
    let fully = work(move |partition, _| {
        partition.hide_each(names);
        Ok(())
    });
    builder.effect(quick, fully)
}

fn kill<'a>(builder: Builder<'a>, variable: &'a Variable) -> Closure<'a> {
    match (variable.root, &variable.subscripts[..]) {
        // Much that terse code kills is not there.
        (Root::Local(name), []) => builder.effect(
            move |it| (!it.locals().array(name).presence().exists()).then_some(()),
            work(move |partition, shared| nodes::kill(partition, shared, variable, true)),
        ),
        (Root::Local(name), &[key]) => builder.plain(work(move |partition, shared| {
            let Some(key) = key.value(partition).and_then(plain_key) else {
                return nodes::kill(partition, shared, variable, true);
            };
            let locals = partition.locals_mut();
            locals.kill(locals.cell(name), &[key]);
            Ok(())
        })),
        _ => builder.plain(work(move |partition, shared| globals::kill(partition, shared, variable))),
    }
}

fn set<'a>(builder: Builder<'a>, variable: &'a Variable, value: Operand) -> Closure<'a> {
    let fully = work(move |partition, shared| globals::set_from(partition, shared, variable, value));
    match (variable.root, &variable.subscripts[..]) {
        (Root::Local(name), &[key]) => builder.effect(move |it| set_child(it, name, key, value), fully),
        (Root::Local(name), &[first, second]) => {
            builder.effect(move |it| set_grandchild(it, name, [first, second], value), fully)
        }
        (Root::Indirect(register), &[key]) => {
            builder.effect(move |it| set_indirect(it, register, key, value), fully)
        }
        _ => builder.plain(fully),
    }
}

/// A subscript that no rule refuses.
#[inline(always)]
fn plain_key(key: &Value) -> Option<Subscript> {
    Subscript::plain(key).filter(|key| !key.is_empty())
}

#[inline(never)]
fn set_child(partition: &mut Partition, name: Name, key: Operand, value: Operand) -> Option<()> {
    let (key, value) = (key.value(partition)?, value.value(partition)?);
    let (path, value) = ([plain_key(key)?], value.clone());
    partition.locals_mut().set_plainly(name, &path, value)
}

#[inline(never)]
fn set_grandchild(
    partition: &mut Partition,
    name: Name,
    [first, second]: [Operand; 2],
    value: Operand,
) -> Option<()> {
    let path = [plain_key(first.value(partition)?)?, plain_key(second.value(partition)?)?];
    let value = value.value(partition)?.clone();
    partition.locals_mut().set_plainly(name, &path, value)
}

/// Indirection mostly names a local, or a node just below one.
#[inline(never)]
fn set_indirect(partition: &mut Partition, register: Register, key: Operand, value: Operand) -> Option<()> {
    let (name, start) = partition.kept_local(register, 1)?;
    match start {
        [] => set_child(partition, name, key, value),
        [first] if !first.is_empty() => {
            let path = [first.clone(), plain_key(key.value(partition)?)?];
            let value = value.value(partition)?.clone();
            partition.locals_mut().set_plainly(name, &path, value)
        }
        _ => None,
    }
}
