//! $QLENGTH and $QSUBSCRIPT, for names that may have dots or belong to the process.

use super::{Arguments, Context};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::FUNCTION;
use crate::value::Value;
use crate::value::zwrite::{self, Reference};

fn reference(name: &[u8], context: Context) -> Result<Reference<'_>, Fault> {
    zwrite::parse_reference(name, context.chset).ok_or_else(|| {
        let name = Value::from(name);
        FUNCTION.because(format!(
            "\"{name}\" is not a name as $NAME gives it. Pass it through $NAME(@...) first."
        ))
    })
}

pub(super) fn qlength(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    Ok(reference(&arguments.text(0), context)?.subscripts.len().into())
}

pub(super) fn qsubscript(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    let Reference { global, environment, name, subscripts } = reference(&text, context)?;
    Ok(match arguments.integer(1)? {
        ..-1 => {
            return Err(FUNCTION.because(
                "$QSUBSCRIPT takes -1 for the namespace, 0 for the name, or a subscript's number.",
            ));
        }
        -1 => environment.unwrap_or_default(),
        0 => Value::concat(&[if global { b"^" } else { b"" }, name]),
        position => subscripts.get(position as usize - 1).map(|it| it.value().clone()).unwrap_or_default(),
    })
}
