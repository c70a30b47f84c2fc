//! Working out expressions.

use std::ops::Range;

use memchr::memmem;

use super::Machine;
use crate::host::Host;
use crate::lang::dcl::messages::{BUFOVF, UNDSYM};
use crate::lang::dcl::status::DclResult;
use crate::lang::dcl::syntax::{Expression, Form, Operator, Sign};
use crate::lang::dcl::value::{LONGEST, Value};

/// Each part of a command's text that was worked out, with what it came to.
pub type Trace = Vec<(Range<usize>, Value)>;

impl Machine {
    pub fn evaluate(&mut self, host: &mut Host, expression: &Expression) -> DclResult<Value> {
        let value = match &expression.form {
            Form::Literal(value) => return Ok(value.clone()),
            Form::Symbol(name) => self.symbol(name).ok_or_else(|| UNDSYM.at(name))?,
            Form::Call(function, arguments) => within_limit(self.call_lexical(host, *function, arguments)?)?,
            Form::Unary(sign, operand) => {
                let integer = self.evaluate(host, operand)?.integer();
                Value::Integer(match sign {
                    Sign::Plus => integer,
                    Sign::Minus => integer.wrapping_neg(),
                    Sign::Not => !integer,
                })
            }
            Form::Binary(operator, operands) => {
                let left = self.evaluate(host, &operands[0])?;
                within_limit(apply(*operator, &left, &self.evaluate(host, &operands[1])?))?
            }
        };
        if let Some(trace) = &mut self.trace {
            trace.push((expression.span.clone(), value.clone()));
        }
        Ok(value)
    }

    /// The operations that `expressions` take, as far as they succeed. Use it on a copy.
    pub fn traced(&mut self, host: &mut Host, expressions: &[&Expression]) -> Trace {
        self.trace = Some(Trace::new());
        expressions.iter().try_for_each(|expression| self.evaluate(host, expression).map(drop)).ok();
        self.trace.take().unwrap_or_default()
    }
}

fn within_limit(value: Value) -> DclResult<Value> {
    match value {
        Value::String(text) if text.len() > LONGEST => Err(BUFOVF
            .about(format!("A string holds at most {LONGEST} bytes. Keep its parts in several symbols."))),
        _ => Ok(value),
    }
}

fn apply(operator: Operator, left: &Value, right: &Value) -> Value {
    match (operator, left, right) {
        (Operator::Add, Value::String(left), Value::String(right)) => [&left[..], right].concat().into(),
        (Operator::Subtract, Value::String(whole), Value::String(part)) => match memmem::find(whole, part) {
            Some(start) => [&whole[..start], &whole[start + part.len()..]].concat().into(),
            None => left.clone(),
        },
        (Operator::Compare { order, is_negated, as_strings }, ..) => {
            let found = if as_strings {
                left.bytes().cmp(&right.bytes())
            } else {
                left.integer().cmp(&right.integer())
            };
            Value::Integer(((found == order) != is_negated).into())
        }
        (Operator::Or, ..) => (left.integer() | right.integer()).into(),
        (Operator::And, ..) => (left.integer() & right.integer()).into(),
        (Operator::Add, ..) => left.integer().wrapping_add(right.integer()).into(),
        (Operator::Subtract, ..) => left.integer().wrapping_sub(right.integer()).into(),
        (Operator::Multiply, ..) => left.integer().wrapping_mul(right.integer()).into(),
        (Operator::Divide, ..) if right.integer() == 0 => i32::MAX.into(),
        (Operator::Divide, ..) => left.integer().wrapping_div(right.integer()).into(),
    }
}
