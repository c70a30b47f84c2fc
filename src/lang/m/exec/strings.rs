//! The ops that make strings: concatenation, and calls of intrinsic functions.

use smallvec::SmallVec;

use crate::lang::m::compile::bytecode::{Concatenation, Destination, Invocation, Operand};
use crate::lang::m::error::Fault;
use crate::lang::m::functions::Intrinsic;
use crate::lang::m::runtime::Partition;
use crate::value::{MAX_STRING_LENGTH, Value};

/// Strings up to this long are put together on the stack.
const BRIEF: usize = 240;

#[inline(never)]
pub fn concatenate(
    partition: &mut Partition,
    Concatenation { to, parts }: &Concatenation,
) -> Result<(), Fault> {
    let (to, parts) = (*to, &parts[..]);
    let first = partition.value(parts[0])?;
    if let Some(length) = first.long_length()
        && parts[0] == to.into()
    {
        let tail =
            if let [_, only] = parts { partition.owned(*only)? } else { joined(partition, &parts[1..])? };
        return append(partition, to, length, &tail.text());
    }
    let whole = joined(partition, parts)?;
    partition.store(to, whole);
    Ok(())
}

/// `set x=x_y` grows the string where it is. It has `length` bytes so far.
#[inline(always)]
fn append(partition: &mut Partition, to: Destination, length: usize, tail: &[u8]) -> Result<(), Fault> {
    if length + tail.len() > MAX_STRING_LENGTH {
        check_joined(partition, partition.value(to.into())?, tail)?;
    }
    if let Some(whole) = partition.destination(to) {
        whole.append(tail);
    }
    Ok(())
}

#[cold]
fn check_joined(partition: &Partition, head: &Value, tail: &[u8]) -> Result<(), Fault> {
    partition.context().check_length(&[(&head.text(), 1), (tail, 1)])
}

/// It gives nothing if a part is undefined, or the whole is long.
#[inline(never)]
pub fn briefly_joined(partition: &Partition, parts: &[Operand]) -> Option<Value> {
    let (mut room, mut length) = ([0; BRIEF], 0);
    for part in parts {
        length += partition.slot(*part).as_ref()?.copy_into(room.get_mut(length..)?)?;
    }
    Some(room.get(..length)?.into())
}

#[inline(never)]
fn joined(partition: &mut Partition, parts: &[Operand]) -> Result<Value, Fault> {
    if let Some(whole) = briefly_joined(partition, parts) {
        return Ok(whole);
    }
    partition.build(|partition, whole| {
        for part in parts {
            partition.value(*part)?.write_to(whole);
            if whole.len() > MAX_STRING_LENGTH {
                check_joined(partition, &Value::EMPTY, whole)?;
            }
        }
        Ok(())
    })
}

#[inline(never)]
pub fn apply(partition: &mut Partition, call: &Invocation<&'static Intrinsic>) -> Result<(), Fault> {
    partition.store(call.to, call_intrinsic(partition, call)?);
    Ok(())
}

#[inline(always)]
fn call_intrinsic(partition: &Partition, call: &Invocation<&'static Intrinsic>) -> Result<Value, Fault> {
    let (apply, context) = (call.function.call, partition.context());
    match call.arguments[..] {
        [a] => apply(&[partition.value(a)?], context),
        [a, b] => apply(&[partition.value(a)?, partition.value(b)?], context),
        [a, b, c] => apply(&[partition.value(a)?, partition.value(b)?, partition.value(c)?], context),
        [a, b, c, d] => apply(
            &[partition.value(a)?, partition.value(b)?, partition.value(c)?, partition.value(d)?],
            context,
        ),
        ref more => apply(
            &more.iter().map(|it| partition.value(*it)).collect::<Result<SmallVec<[_; 8]>, _>>()?,
            context,
        ),
    }
}
