//! Where an op finds a value, and where it leaves one.
//!
//! Each is one word, in which locals, registers and constants have ranges far apart. So the check that an
//! index is within one of those tables also says which kind it is.

use super::Register;
use crate::lang::m::names::Name;

const FIRST_REGISTER: u32 = 1 << 30;
const FIRST_CONSTANT: u32 = 2 << 30;

/// A local is read when the op runs, not when its turn in the expression comes. GT.M does the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operand(u32);

/// A local or a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Destination(u32);

impl Operand {
    pub const THIS: Self = Self::local(Name::THIS);

    pub const fn local(name: Name) -> Self {
        Self(name.index() as u32)
    }

    pub fn register(register: Register) -> Self {
        Self(FIRST_REGISTER + register)
    }

    pub fn constant(index: u32) -> Self {
        Self(FIRST_CONSTANT + index)
    }

    pub fn is_constant(self) -> bool {
        self.0 >= FIRST_CONSTANT
    }

    #[inline(always)]
    pub fn as_local(self) -> Option<Name> {
        (self.0 < FIRST_REGISTER).then(|| Name::at(self.0 as usize))
    }

    pub fn as_register(self) -> Option<Register> {
        (FIRST_REGISTER..FIRST_CONSTANT).contains(&self.0).then(|| self.0 - FIRST_REGISTER)
    }

    /// Its index among the names, among a frame's registers, and among its code's constants.
    /// Two of those are beyond any table.
    #[inline(always)]
    pub fn indexes(self) -> [usize; 3] {
        [0, FIRST_REGISTER, FIRST_CONSTANT].map(|first| self.0.wrapping_sub(first) as usize)
    }
}

impl Destination {
    pub fn local(name: Name) -> Self {
        Self(Operand::local(name).0)
    }

    pub fn register(register: Register) -> Self {
        Self(Operand::register(register).0)
    }

    /// The register, or else the local.
    #[inline(always)]
    pub fn as_register(self) -> Result<Register, Name> {
        self.0.checked_sub(FIRST_REGISTER).ok_or(Name::at(self.0 as usize))
    }
}

impl From<Destination> for Operand {
    fn from(destination: Destination) -> Self {
        Self(destination.0)
    }
}
