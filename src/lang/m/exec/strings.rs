//! The ops that make strings: concatenation, and calls of intrinsic functions.

use smallvec::SmallVec;

use super::Process;
use crate::lang::m::compile::bytecode::{Concatenation, Destination, Invocation, Operand};
use crate::lang::m::error::Fault;
use crate::lang::m::functions::Intrinsic;
use crate::lang::m::functions::shortcuts::{self, Shortcut};
use crate::value::{MAX_STRING_LENGTH, Value};

impl Process {
    /// Text is often built a character at a time.
    #[inline(always)]
    pub(super) fn concatenate(&mut self, Concatenation { to, parts }: &Concatenation) -> Result<(), Fault> {
        if let &[head, tail] = &parts[..]
            && head == (*to).into()
            && let Some(name) = head.as_local()
            && let Some(byte) = self.slot(tail).as_ref().and_then(Value::as_byte)
            && let Some(Some(whole)) = self.locals.plain_value_mut(name)
            && whole.long_length().is_some_and(|length| length < MAX_STRING_LENGTH)
        {
            whole.append(&[byte]);
            return Ok(());
        }
        self.concatenate_any(*to, parts)
    }

    #[inline(never)]
    fn concatenate_any(&mut self, to: Destination, parts: &[Operand]) -> Result<(), Fault> {
        let first = self.value(parts[0])?;
        if let Some(length) = first.long_length()
            && parts[0] == to.into()
        {
            let tail = if let [_, only] = parts { self.owned(*only)? } else { self.joined(&parts[1..])? };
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
        let whole = Value::from(&buffer[..]);
        buffer.clear();
        std::mem::swap(&mut self.buffer, &mut buffer);
        Ok(whole)
    }

    #[inline(never)]
    pub(super) fn apply(&mut self, call: &Invocation<&'static Intrinsic>) -> Result<(), Fault> {
        self.store(call.to, self.call_intrinsic(call)?);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn take_shortcut(
        &self,
        shortcut: Shortcut,
        whole: Operand,
        position: Operand,
        call: &Invocation<&'static Intrinsic>,
    ) -> Option<Value> {
        let (whole, context) = (self.slot(whole).as_ref()?, self.context);
        match shortcut {
            Shortcut::Length => shortcuts::length(whole, context),
            Shortcut::Char => shortcuts::char(whole.as_integer()?),
            Shortcut::Ascii => shortcuts::ascii(whole, self.held_integer(position)?, context),
            Shortcut::Extract => shortcuts::extract_one(whole, self.held_integer(position)?, context),
            Shortcut::ExtractRange => self.extract(whole, self.held_integer(position)?, call.arguments[2]),
            Shortcut::Piece => self.piece(whole, call.arguments[1], self.held_integer(position)?),
        }
    }

    #[inline(never)]
    fn extract(&self, whole: &Value, first: i64, last: Operand) -> Option<Value> {
        // Dates are numbers that get taken apart.
        let spelled = whole.as_integer().map(|_| whole.spelled());
        shortcuts::extract(spelled.as_ref().unwrap_or(whole), first, self.held_integer(last)?, self.context)
    }

    #[inline(never)]
    fn piece(&self, whole: &Value, delimiter: Operand, position: i64) -> Option<Value> {
        shortcuts::piece(whole, self.slot(delimiter).as_ref()?, position, self.context)
    }

    #[inline(always)]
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
