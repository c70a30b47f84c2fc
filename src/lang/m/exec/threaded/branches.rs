//! Closures that compare and jump, and those that count in a FOR.

use std::cmp::Ordering;

use super::builder::{Builder, work};
use super::closure::Closure;
use super::edge::follow_cell;
use super::operands::{IntegerSource, Source, Temporary, by_integer, by_kind};
use crate::lang::m::compile::bytecode::{Address, Branch, Comparison, Iteration, Op, Operand};
use crate::lang::m::exec::arithmetic;
use crate::lang::m::functions::shortcuts;
use crate::lang::m::names::Name;
use crate::lang::m::runtime::{NearRegister, Partition};
use crate::lang::m::syntax::ast::Relation;
use crate::value::{SmallInteger, Value};

pub fn translate<'a>(builder: Builder<'a>, op: &'a Op) -> Option<Closure<'a>> {
    Some(match *op {
        Op::JumpToLine(line) => jump(builder, builder.code().lines[line as usize].address, |_| {}),
        Op::Pass => jump(builder, builder.next().address(), |it| it.stack_mut().set_test(true)),
        Op::Miss(to) => jump(builder, to, |it| it.stack_mut().set_test(false)),
        Op::JumpIfTest(branch) => infallible(builder, branch, |it| it.stack().test()),
        Op::JumpIfSqlNull { value, to } => {
            infallible(builder, Branch::new(true, to), move |it| it.is_sql_null(value))
        }
        Op::JumpIf { value, branch } => {
            let fully = work(move |partition, _| arithmetic::truth(partition, value));
            by_kind!(builder, value => builder.test(branch, move |it| value.value(it)?.plain_truth(), fully))
        }
        Op::JumpIfEqual(ref test) => equality(builder, test),
        Op::JumpIfLess(ref test) => order(builder, test, || Ordering::Less),
        Op::JumpIfGreater(ref test) => order(builder, test, || Ordering::Greater),
        Op::JumpIfRelated(relation, ref test) => related(builder, relation, test),
        Op::JumpIfMatch { subject, branch, ref pattern } => builder.test(
            branch,
            |_| None,
            work(move |partition, _| arithmetic::matches(partition, subject, pattern)),
        ),
        Op::JumpIfBeyond { value, step, to } => {
            let fully = work(move |it, _| arithmetic::is_beyond(it, it.value(value)?, step));
            let [step, limit] = [step, step + 1].map(Temporary::new);
            let quick = move |it: &mut Partition| {
                let (value, step, limit) = (value.integer(it)?, step.integer(it)?, limit.integer(it)?);
                Some(if step < 0 { value < limit } else { value > limit })
            };
            builder.test(Branch::new(true, to), quick, fully)
        }
        Op::Iterate(looping) => iterate(builder, looping),
        Op::Detour { link, to } => {
            let (link, back) = (NearRegister::new(link), builder.next().address());
            jump(builder, to, move |it| {
                *it.stack_mut().near_mut(link) = Some(SmallInteger::from(back).into())
            })
        }
        Op::Resume { link } => {
            let (link, table, fully) = (Temporary::new(link), builder.table(), builder.general(op));
            builder.closure(move |process, budget, run| match link.integer(&process.partition) {
                Some(back) => follow_cell(table.at(back as Address), process, budget, run),
                None => fully.call(process, budget, run),
            })
        }
        _ => return None,
    })
}

fn jump<'a>(builder: Builder<'a>, to: Address, first: impl Fn(&mut Partition) + Copy + 'a) -> Closure<'a> {
    let edge = builder.edge_to(to);
    builder.closure(move |process, budget, run| {
        first(&mut process.partition);
        edge.follow(process, budget, run)
    })
}

fn infallible<'a>(
    builder: Builder<'a>,
    branch: Branch,
    test: impl Fn(&Partition) -> bool + Copy + 'a,
) -> Closure<'a> {
    builder.test(branch, move |it| Some(test(it)), work(move |it, _| Ok(test(it))))
}

fn equality<'a>(builder: Builder<'a>, test: &'a Comparison) -> Closure<'a> {
    let fully = work(move |partition, _| arithmetic::is_equal(partition, test));
    let Comparison { left, right, branch } = *test;
    let (left, right): (Operand, Operand) = if left.is_constant() { (right, left) } else { (left, right) };
    if builder.constant(right).is_some_and(|it| it.is_same(&Value::EMPTY)) {
        return by_kind!(builder, left => builder.test(branch, move |it| Some(left.value(it)?.is_empty()), fully));
    }
    match builder.constant(right).and_then(Value::as_literal) {
        Some(literal) => {
            by_kind!(builder, left => builder.test(branch, move |it| left.value(it)?.is(literal), fully))
        }
        None => by_kind!(builder, left => by_kind!(builder, right => {
            builder.test(branch, move |it| left.value(it)?.plainly_equals(right.value(it)?), fully)
        })),
    }
}

fn order<'a>(
    builder: Builder<'a>,
    test: &'a Comparison,
    order: impl Fn() -> Ordering + Copy + 'a,
) -> Closure<'a> {
    let fully = work(move |partition, _| arithmetic::is_ordered(partition, test, order()));
    let Comparison { left, right, branch } = *test;
    let holds = move |left: i64, right: i64| if order().is_lt() { left < right } else { left > right };
    let of_integers = || {
        Some(by_integer!(builder, left => by_integer!(builder, right => {
            builder.test(branch, move |it| Some(holds(left.integer(it)?, right.integer(it)?)), fully)
        })))
    };
    of_integers().unwrap_or_else(|| builder.test(branch, |_| None, fully))
}

fn related<'a>(builder: Builder<'a>, relation: Relation, test: &'a Comparison) -> Closure<'a> {
    let fully = work(move |partition, _| arithmetic::is_related(partition, relation, test));
    let Comparison { left, right, branch } = *test;
    match relation {
        // As in `"YyNn"[answer`.
        Relation::Contains if let Some(members) = builder.constant(left).and_then(ascii_bits) => {
            let has = move |byte: u8| Some(members.get(usize::from(byte / 64))? >> (byte % 64) & 1 == 1);
            by_kind!(builder, right => builder.test(branch, move |it| has(right.value(it)?.as_byte()?), fully))
        }
        Relation::Contains => by_kind!(builder, left => by_kind!(builder, right => {
            builder.test(branch, move |it| shortcuts::contains(left.value(it)?, right.value(it)?, it.chset()), fully)
        })),
        Relation::Follows if builder.constant(right).is_some_and(Value::is_empty) => {
            by_kind!(builder, left => builder.test(branch, move |it| Some(!left.value(it)?.is_empty()), fully))
        }
        _ => builder.test(branch, |_| None, fully),
    }
}

/// A bit for each character of a string that is all ASCII.
fn ascii_bits(string: &Value) -> Option<[u64; 2]> {
    let mut bits = [0; 2];
    for byte in string.as_string()? {
        *bits.get_mut(usize::from(byte / 64))? |= 1 << (byte % 64);
    }
    Some(bits)
}

fn iterate(builder: Builder, Iteration { name, step, is_by_one, bounded, body }: Iteration) -> Closure {
    let fully = work(move |partition, _| arithmetic::iterate(partition, name, step, bounded));
    if !bounded {
        let step = Temporary::new(step);
        let quick = move |it: &mut Partition| {
            let step = step.integer(it)?;
            count(it, name, step, |next| SmallInteger::new(next).is_some())?.then_some(true)
        };
        return builder.repeat(body, quick, fully);
    }
    let [step, limit] = [step, step + 1].map(Temporary::new);
    if is_by_one {
        let quick = move |it: &mut Partition| {
            let limit = limit.integer(it)?;
            count(it, name, 1, |next| next <= limit)
        };
        return builder.repeat(body, quick, fully);
    }
    let quick = move |it: &mut Partition| {
        let (step, limit) = (step.integer(it)?, limit.integer(it)?);
        // Between its last value and its limit, it is still a small integer.
        if step >= 0 {
            return count(it, name, step, |next| next <= limit);
        }
        std::hint::cold_path();
        count(it, name, step, |next| next >= limit)
    };
    builder.repeat(body, quick, fully)
}

/// Adds the step to a loop's variable if the sum `is_within` its range, and says whether it was.
#[inline(always)]
fn count(partition: &mut Partition, name: Name, step: i64, is_within: impl Fn(i64) -> bool) -> Option<bool> {
    let value = partition.locals_mut().plain_value_mut(name)?;
    let next = value.as_integer()? + step;
    if !is_within(next) {
        std::hint::cold_path();
        return Some(false);
    }
    *value = Value::small_integer(next);
    Some(true)
}
