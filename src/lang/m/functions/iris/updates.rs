//! What SET $PIECE, $EXTRACT, $LIST and $BIT make of a value. Each takes it first, and the new part last.

use super::{Arguments, Context, Intrinsic, intrinsics, set_bit, set_list};
use crate::lang::m::error::Fault;
use crate::lang::m::functions::{Unit, set_extract, set_piece};
use crate::value::Value;

intrinsics! {
    "PIECE" "", 3..=5 => piece;
    "EXTRACT" "", 2..=4 => extract;
    "LIST" "", 2..=4 => list;
    "BIT" "", 3..=3 => bit;
}

/// The function that SET uses where `function` stands on its left.
pub fn updater(function: &Intrinsic) -> Option<&'static Intrinsic> {
    ALL.iter().find(|updater| updater.name == function.name)
}

/// The arguments without the new part, and that part.
fn split(arguments: Arguments<'_>) -> (Arguments<'_>, &Value) {
    let last = arguments.0.len() - 1;
    (Arguments(&arguments.0[..last]), arguments.value(last))
}

fn piece(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (arguments, new) = split(arguments);
    let (old, first) = (arguments.value(0), arguments.whole_or(2, 1)?);
    let whole = set_piece(
        old,
        arguments.value(1),
        first,
        arguments.whole_or(3, first)?,
        new,
        Unit::Characters,
        context,
    )?;
    Ok(whole.unwrap_or_else(|| old.clone()))
}

fn extract(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (arguments, new) = split(arguments);
    let (old, first) = (arguments.value(0), arguments.whole_or(1, 1)?);
    let whole = set_extract(old, first, arguments.whole_or(2, first)?, new, Unit::Characters, context)?;
    Ok(whole.unwrap_or_else(|| old.clone()))
}

fn list(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (arguments, new) = split(arguments);
    let last = arguments.given(2).map(|_| arguments.whole(2)).transpose()?;
    set_list(arguments.value(0), arguments.whole_or(1, 1)?, last, new, context)
}

fn bit(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    set_bit(arguments.value(0), arguments.whole(1)?, arguments.value(2).truth()?)
}
