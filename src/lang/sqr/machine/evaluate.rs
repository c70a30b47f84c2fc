//! Working out expressions. That sets no variable, so the debugger can do it too.

use smallvec::SmallVec;

use super::Machine;
use crate::host::{Bytes, Host};
use crate::lang::sqr::fault::{Failure, Fault, SqrResult};
use crate::lang::sqr::functions::joined;
use crate::lang::sqr::program::{Element, Expr, Operator, Target, Term};
use crate::lang::sqr::symbols::{Address, Cell};
use crate::lang::sqr::values::{Arithmetic, Number, Value};

pub struct Evaluator<'a> {
    machine: &'a Machine,
    host: &'a mut Host,
}

impl Machine {
    pub fn evaluator<'a>(&'a self, host: &'a mut Host) -> Evaluator<'a> {
        Evaluator { machine: self, host }
    }

    pub fn value(&self, expression: &Expr, host: &mut Host) -> SqrResult<Value> {
        self.evaluator(host).value(expression)
    }

    pub fn text(&self, expression: &Expr, host: &mut Host) -> SqrResult<Bytes> {
        self.evaluator(host).text(expression)
    }

    pub fn integer(&self, expression: &Expr, host: &mut Host) -> SqrResult<i64> {
        self.evaluator(host).integer(expression)
    }

    pub(super) fn integer_or(
        &self,
        expression: &Option<Expr>,
        default: i64,
        host: &mut Host,
    ) -> SqrResult<i64> {
        expression.as_ref().map_or(Ok(default), |expression| self.integer(expression, host))
    }
}

impl Evaluator<'_> {
    pub fn value(&mut self, expression: &Expr) -> SqrResult<Value> {
        let blame = |failure: Failure| match failure.part() {
            Some(_) => failure,
            None => failure.fault().clone().at(expression.location.as_ref()),
        };
        self.term(&expression.term).map_err(blame)
    }

    pub fn text(&mut self, expression: &Expr) -> SqrResult<Bytes> {
        Ok(self.value(expression)?.text(&self.machine.formats))
    }

    pub fn integer(&mut self, expression: &Expr) -> SqrResult<i64> {
        self.value(expression)?.integer().map_err(|fault| fault.at(expression.location.as_ref()))
    }

    fn term(&mut self, term: &Term) -> SqrResult<Value> {
        Ok(match term {
            Term::Constant(value) => value.clone(),
            Term::Stored(target) => self.machine.variables.get(self.address(target)?).clone(),
            Term::Negative(operand) => {
                Number::Float(0.0).apply(Arithmetic::Subtract, self.value(operand)?.number()?)?.into()
            }
            Term::Not(operand) => (!self.value(operand)?.is_true()?).into(),
            Term::Binary(operator, operands) => {
                let (left, right) = (self.value(&operands[0])?, self.value(&operands[1])?);
                self.combine(&left, *operator, &right)?
            }
            Term::Call(function, arguments) => {
                let values: SqrResult<SmallVec<[Value; 3]>> =
                    arguments.iter().map(|it| self.value(it)).collect();
                function.apply(&values?, &self.machine.formats, self.host)?
            }
            Term::Join(separator, parts) => {
                let parts: SqrResult<Vec<Bytes>> = parts.iter().map(|part| self.text(part)).collect();
                joined(&parts?, &self.text(separator)?)?
            }
        })
    }

    fn combine(&self, left: &Value, operator: Operator, right: &Value) -> Result<Value, Fault> {
        let formats = &self.machine.formats;
        Ok(match operator {
            Operator::Concatenate => joined(&[left.text(formats), right.text(formats)], b"")?,
            Operator::Arithmetic(operator) => left.number()?.apply(operator, right.number()?)?.into(),
            Operator::Compare(order, is_wanted) => {
                ((left.compare(right, formats)? == order) == is_wanted).into()
            }
            Operator::And => (left.is_true()? & right.is_true()?).into(),
            Operator::Or => (left.is_true()? | right.is_true()?).into(),
            Operator::Xor => (left.is_true()? ^ right.is_true()?).into(),
        })
    }

    pub fn address(&mut self, target: &Target) -> SqrResult<Address> {
        let Element { array, field, index, occurrence } = match target {
            Target::Variable(slot) => return Ok(Address::Variable(*slot)),
            Target::Element(element) => &**element,
        };
        let definition = &self.machine.program.symbols.arrays[array.0];
        let element = self.index(index, &definition.name, definition.size)?;
        let own = &definition.fields[*field];
        let occurrence =
            occurrence.as_ref().map_or(Ok(0), |index| self.index(index, &own.name, own.occurs))?;
        Ok(Address::Cell(*array, Cell { element, field: *field, occurrence }))
    }

    fn index(&mut self, expression: &Expr, name: &str, size: usize) -> SqrResult<usize> {
        let index = self.integer(expression)?;
        let outside =
            || Fault::Index { name: name.into(), index, last: size - 1 }.at(expression.location.as_ref());
        usize::try_from(index).ok().filter(|index| *index < size).ok_or_else(outside)
    }
}
