//! From the ops of some code to closures. It goes backwards, so that each can hold the edge to the next.

use std::cell::Cell;
use std::rc::Rc;

use bumpalo::Bump;

use super::builder::{Builder, work};
use super::closure::Closure;
use super::edge::Edge;
use super::operands::{Source, by_kind};
use super::tables::{Table, Tables};
use super::{arithmetic, branches, calls, nodes, strings};
use crate::lang::m::compile::bytecode::{Address, Code, Destination, Op, Operand};
use crate::lang::m::exec::watch::{CommandStart, Observer, Tracing};
use crate::lang::m::runtime::NearRegister;
use crate::value::{Chset, ShortString, SmallInteger, Value};

pub fn translate<'a>(
    arena: &'a Bump,
    all: &'a Tables<'a>,
    code: &'a Rc<Code>,
    chset: Chset,
    is_traced: bool,
) -> &'a Table<'a> {
    let closed = |address| Cell::new(Edge::closed(address as Address));
    let table = &*arena.alloc(Table::new(code, arena.alloc_slice_fill_with(code.ops.len() + 1, closed), all));
    for (address, op) in (0..code.ops.len() as Address).zip(&code.ops).rev() {
        let builder = Builder::new(arena, table, address);
        let edge = match op {
            Op::Command(marks) if marks.any() => Edge::closed(address),
            Op::Command(_) => builder.next().after_command(),
            Op::Jump(to) => builder.edge_to(*to).after_jump(address),
            _ => Edge::to(specialised(builder, op, chset).unwrap_or_else(|| builder.general(op)), address),
        };
        table.at(address).set(if is_traced { traced(builder, op, edge) } else { edge });
    }
    table
}

fn specialised<'a>(builder: Builder<'a>, op: &'a Op, chset: Chset) -> Option<Closure<'a>> {
    NearRegister::suffice_for(builder.code().registers).then_some(())?;
    if let Op::Copy { to, from } = *op {
        return Some(copy(builder, to, from));
    }
    arithmetic::translate(builder, op)
        .or_else(|| branches::translate(builder, op))
        .or_else(|| strings::translate(builder, op, chset))
        .or_else(|| nodes::translate(builder, op))
        .or_else(|| calls::translate(builder, op))
}

fn copy(builder: Builder, to: Destination, from: Operand) -> Closure {
    let (fully, constant) = (work(move |partition, _| partition.copy(to, from)), builder.constant(from));
    if let Some(integer) = constant.and_then(Value::as_integer).and_then(SmallInteger::new) {
        return builder.value(to, move |_| Some(integer), fully);
    }
    if let Some(string) = constant.and_then(ShortString::new) {
        return builder.value(to, move |_| Some(string), fully);
    }
    by_kind!(builder, from => builder.value(to, move |it| from.value(it).cloned(), fully))
}

/// Tells the trace what it would hear before the op if that ran by itself.
fn traced<'a>(builder: Builder<'a>, op: &'a Op, mut edge: Edge<'a>) -> Edge<'a> {
    if Tracing::heeds(op) {
        // Were this edge to stop, the op would be told of again.
        let untraced = edge.closure();
        let closure = match *op {
            Op::QuitWith(value) => builder.closure(move |process, budget, run| {
                run.observer.with_tracing(|tracing| tracing.before_return(process.partition(), value));
                untraced.call(process, budget, run)
            }),
            _ => builder.closure(move |process, budget, run| {
                run.observer.with_tracing(|tracing| tracing.before_op(process.partition(), op));
                untraced.call(process, budget, run)
            }),
        };
        edge = Edge::to(closure, edge.address());
    }
    let Some(command) = CommandStart::before(builder.code(), edge.address()) else { return edge };
    let on_new_line = builder.closure(move |process, budget, run| {
        let now = run.now(budget);
        run.observer.with_tracing(|tracing| tracing.begin_command(command, now));
        edge.follow(process, budget, run)
    });
    let closure = builder.closure(move |process, budget, run| {
        let now = run.now(budget);
        match run.observer {
            Observer::Tracing(tracing) if tracing.is_on_line_of(command) => {
                tracing.begin_command(command, now)
            }
            _ => return on_new_line.call(process, budget, run),
        }
        edge.follow(process, budget, run)
    });
    Edge::to(closure, edge.address())
}
