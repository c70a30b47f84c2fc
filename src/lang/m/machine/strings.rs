//! The ops that make strings: concatenation, and calls of intrinsic functions.

use smallvec::SmallVec;

use super::Process;
use crate::lang::m::bytecode::{Concatenation, Destination, Invocation, Operand};
use crate::lang::m::error::Fault;
use crate::lang::m::functions::Intrinsic;
use crate::lang::m::functions::shortcuts::{self, Shortcut};
use crate::value::{MAX_STRING_LENGTH, Value};

impl Process {
    #[inline(never)]
    pub(super) fn concatenate(&mut self, Concatenation { to, parts }: &Concatenation) -> Result<(), Fault> {
        let (to, parts) = (*to, &parts[..]);
        let first = self.value(parts[0])?;
        if first.is_shared() && parts[0] == to.into() && first.as_object().is_none() {
            let length = first.text().len();
            let tail = if let [_, only] = parts { self.owned(*only) } else { self.joined(&parts[1..]) }?;
            return self.append(to, length, &tail.text());
        }
        let whole = match parts {
            [_, only] if let Some(whole) = first.short_join(self.value(*only)?) => whole,
            _ => self.joined(parts)?,
        };
        self.store(to, whole);
        Ok(())
    }

    /// `set x=x_y` grows the string where it is. It has `length` bytes so far.
    #[inline(always)]
    fn append(&mut self, to: Destination, length: usize, tail: &[u8]) -> Result<(), Fault> {
        if length + tail.len() > MAX_STRING_LENGTH {
            self.check_joined(self.value(to.into())?, tail)?;
        }
        if let Some(whole) = self.destination(to) {
            whole.append(tail);
        }
        Ok(())
    }

    #[cold]
    fn check_joined(&self, head: &Value, tail: &[u8]) -> Result<(), Fault> {
        self.context.check_length(&[(&head.text(), 1), (tail, 1)])
    }

    #[inline(never)]
    fn joined(&mut self, parts: &[Operand]) -> Result<Value, Fault> {
        let mut buffer = std::mem::take(&mut self.buffer);
        for part in parts {
            self.value(*part)?.write_to(&mut buffer);
            if buffer.len() > MAX_STRING_LENGTH {
                self.check_joined(&Value::EMPTY, &buffer)?;
            }
        }
        let whole = buffer[..].into();
        buffer.clear();
        std::mem::swap(&mut self.buffer, &mut buffer);
        Ok(whole)
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, call: &Invocation<&'static Intrinsic>) -> Result<(), Fault> {
        let result =
            match call.function.shortcut.and_then(|shortcut| self.take_shortcut(shortcut, &call.arguments)) {
                Some(result) => result,
                None => self.call_intrinsic(call)?,
            };
        self.store(call.to, result);
        Ok(())
    }

    #[inline(always)]
    fn take_shortcut(&self, shortcut: Shortcut, arguments: &[Operand]) -> Option<Value> {
        let (whole, context) = (self.slot(*arguments.first()?).as_ref()?, self.context);
        match (shortcut, &arguments[1..]) {
            (Shortcut::Length, []) => shortcuts::length(whole, context),
            (Shortcut::Char, []) => shortcuts::char(whole.as_integer()?),
            (Shortcut::Ascii, position) => shortcuts::ascii(whole, self.position(position)?, context),
            (Shortcut::Extract, [first, last]) => self.extract(whole, *first, *last),
            (Shortcut::Extract, position) => shortcuts::extract_one(whole, self.position(position)?, context),
            (Shortcut::Piece, [delimiter, position @ ..]) => self.piece(whole, *delimiter, position),
            _ => None,
        }
    }

    /// A last argument that is held as an integer, or is left out for 1.
    #[inline(always)]
    fn position(&self, arguments: &[Operand]) -> Option<i64> {
        match arguments {
            [] => Some(1),
            [position] => self.slot(*position).as_ref()?.as_integer(),
            _ => None,
        }
    }

    #[inline(never)]
    fn extract(&self, whole: &Value, first: Operand, last: Operand) -> Option<Value> {
        let (first, last) = self.integers(first, last)?;
        shortcuts::extract(whole, first, last, self.context)
    }

    #[inline(never)]
    fn piece(&self, whole: &Value, delimiter: Operand, position: &[Operand]) -> Option<Value> {
        shortcuts::piece(whole, self.slot(delimiter).as_ref()?, self.position(position)?, self.context)
    }

    #[inline(never)]
    fn call_intrinsic(&self, call: &Invocation<&'static Intrinsic>) -> Result<Value, Fault> {
        let (apply, context) = (call.function.call, self.context);
        match call.arguments[..] {
            [a] => apply(&[self.value(a)?], context),
            [a, b] => apply(&[self.value(a)?, self.value(b)?], context),
            [a, b, c] => apply(&[self.value(a)?, self.value(b)?, self.value(c)?], context),
            [a, b, c, d] => apply(&[self.value(a)?, self.value(b)?, self.value(c)?, self.value(d)?], context),
            ref more => apply(
                &more.iter().map(|it| self.value(*it)).collect::<Result<SmallVec<[_; 8]>, _>>()?,
                context,
            ),
        }
    }
}
