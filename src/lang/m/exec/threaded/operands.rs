//! Operands and destinations as types, so that a closure is compiled once for each kind of them.

use crate::lang::m::compile::bytecode::{Code, Destination, Operand, Register};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::{NearRegister, Partition};
use crate::value::Value;

#[derive(Clone, Copy)]
pub struct Local(pub Name);

#[derive(Clone, Copy)]
pub struct Temporary(NearRegister);

impl Temporary {
    pub fn new(register: Register) -> Self {
        Self(NearRegister::new(register))
    }
}

#[derive(Clone, Copy)]
pub struct Constant<'a>(pub &'a Option<Value>);

pub enum OperandKind<'a> {
    Local(Local),
    Temporary(Temporary),
    Constant(Constant<'a>),
}

impl<'a> OperandKind<'a> {
    pub fn of(operand: Operand, code: &'a Code) -> Self {
        let [name, register, constant] = operand.indexes();
        match code.constants.get(constant) {
            Some(value) => Self::Constant(Constant(value)),
            None if operand.as_local().is_some() => Self::Local(Local(Name::at(name))),
            None => Self::Temporary(Temporary::new(register as Register)),
        }
    }
}

/// An operand that is read as a value. It gives nothing if it is undefined.
pub trait Source: Copy {
    fn slot<'p>(&'p self, partition: &'p Partition) -> Option<&'p Option<Value>>;

    #[inline(always)]
    fn value<'p>(&'p self, partition: &'p Partition) -> Option<&'p Value> {
        self.slot(partition)?.as_ref()
    }
}

/// An operand that gives nothing unless it is held as an integer.
pub trait IntegerSource: Copy {
    fn integer(&self, partition: &Partition) -> Option<i64>;
}

pub trait Target: Copy + Into<Destination> {
    /// Gives the value back if storing it takes more than a copy.
    fn try_store(self, partition: &mut Partition, value: Value) -> Result<(), Value>;

    /// The same, but it gives the value back only if a watch or an object is involved.
    fn try_replace(self, partition: &mut Partition, value: Value) -> Result<(), Value>;
}

impl Source for Local {
    #[inline(always)]
    fn slot<'p>(&'p self, partition: &'p Partition) -> Option<&'p Option<Value>> {
        partition.locals().value_at(self.0.index())
    }
}

impl Source for Temporary {
    #[inline(always)]
    fn slot<'p>(&'p self, partition: &'p Partition) -> Option<&'p Option<Value>> {
        Some(partition.stack().near(self.0))
    }
}

impl Source for Constant<'_> {
    #[inline(always)]
    fn slot<'p>(&'p self, _: &'p Partition) -> Option<&'p Option<Value>> {
        Some(self.0)
    }
}

/// Of any kind, for a closure in which that makes little difference.
impl Source for Operand {
    #[inline(always)]
    fn slot<'p>(&'p self, partition: &'p Partition) -> Option<&'p Option<Value>> {
        Some(partition.slot(*self))
    }
}

impl<S: Source> IntegerSource for S {
    #[inline(always)]
    fn integer(&self, partition: &Partition) -> Option<i64> {
        Value::integer_in(self.slot(partition)?)
    }
}

impl IntegerSource for i64 {
    #[inline(always)]
    fn integer(&self, _: &Partition) -> Option<i64> {
        Some(*self)
    }
}

impl Target for Local {
    #[inline(always)]
    fn try_store(self, partition: &mut Partition, value: Value) -> Result<(), Value> {
        match partition.locals_mut().unshared_value_mut(self.0) {
            Some(old) if !value.is_object() => *old = value,
            _ => return Err(value),
        }
        Ok(())
    }

    #[inline(always)]
    fn try_replace(self, partition: &mut Partition, value: Value) -> Result<(), Value> {
        partition.locals_mut().try_put(self.0, value)
    }
}

impl Target for Temporary {
    #[inline(always)]
    fn try_store(self, partition: &mut Partition, value: Value) -> Result<(), Value> {
        match partition.stack_mut().near_mut(self.0) {
            Some(old) if !old.is_shared() => *old = value,
            _ => return Err(value),
        }
        Ok(())
    }

    #[inline(always)]
    fn try_replace(self, partition: &mut Partition, value: Value) -> Result<(), Value> {
        drop(partition.stack_mut().near_mut(self.0).replace(value));
        Ok(())
    }
}

impl From<Local> for Destination {
    fn from(local: Local) -> Self {
        Self::local(local.0)
    }
}

impl From<Temporary> for Destination {
    fn from(temporary: Temporary) -> Self {
        Self::register(temporary.0.number())
    }
}

/// Has `$body` once for each kind of the operand `$name`, in which that is a [`Source`].
macro_rules! by_kind {
    ($builder:expr, $name:ident => $body:expr) => {{
        use $crate::lang::m::exec::threaded::operands::OperandKind;
        match OperandKind::of($name, $builder.code()) {
            OperandKind::Local($name) => $body,
            OperandKind::Temporary($name) => $body,
            OperandKind::Constant($name) => $body,
        }
    }};
}

/// The same for an [`IntegerSource`]. Any other constant makes the function around it give `None`.
macro_rules! by_integer {
    ($builder:expr, $name:ident => $body:expr) => {{
        use $crate::lang::m::exec::threaded::operands::OperandKind;
        match OperandKind::of($name, $builder.code()) {
            OperandKind::Local($name) => $body,
            OperandKind::Temporary($name) => $body,
            OperandKind::Constant(constant) => {
                let $name = $crate::value::Value::integer_in(constant.0)?;
                $body
            }
        }
    }};
}

pub(super) use {by_integer, by_kind};
