//! A job's registers. The first of the innermost frame's are reached with no check, which was a sixth of a simple op.
//!
//! Safety rests on one invariant, which only this file can break: `start` is the offset in bytes of a register, and
//! `all` has at least [`WINDOW`] registers from that one on.

#![allow(unsafe_code)]

use crate::lang::m::compile::bytecode::Register;
use crate::value::Value;

const WINDOW: usize = 256;
const SIZE: usize = size_of::<Option<Value>>();

#[derive(Clone)]
pub struct Registers {
    all: Vec<Option<Value>>,
    start: usize,
}

/// One of a frame's first [`WINDOW`] registers, as an offset in bytes.
#[derive(Clone, Copy)]
pub struct NearRegister(u32);

impl NearRegister {
    /// Whether code that needs so many registers has no others.
    pub fn suffice_for(count: u32) -> bool {
        count as usize <= WINDOW
    }

    /// For code that they [suffice for](Self::suffice_for).
    pub fn new(register: Register) -> Self {
        debug_assert!(Self::suffice_for(register + 1));
        Self((register as usize % WINDOW * SIZE) as u32)
    }

    pub fn number(self) -> Register {
        self.0 / SIZE as u32
    }
}

impl Default for Registers {
    fn default() -> Self {
        Self { all: vec![None; WINDOW], start: 0 }
    }
}

impl Registers {
    /// Those of all frames.
    #[inline(always)]
    pub fn all(&self) -> &[Option<Value>] {
        &self.all
    }

    #[inline(always)]
    pub fn all_mut(&mut self) -> &mut [Option<Value>] {
        &mut self.all
    }

    /// Says where the innermost frame's start.
    #[inline(always)]
    pub fn set_base(&mut self, base: u32) {
        self.reserve(base as usize + WINDOW);
        self.start = base as usize * SIZE;
    }

    #[inline(always)]
    pub fn reserve(&mut self, count: usize) {
        if count > self.all.len() {
            self.grow(count);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, count: usize) {
        self.all.resize(count, None);
    }

    #[inline(always)]
    pub fn near(&self, register: NearRegister) -> &Option<Value> {
        // SAFETY: both offsets are of whole registers, and the second is within the window.
        unsafe { &*self.all.as_ptr().byte_add(self.start + register.0 as usize) }
    }

    #[inline(always)]
    pub fn near_mut(&mut self, register: NearRegister) -> &mut Option<Value> {
        // SAFETY: the same.
        unsafe { &mut *self.all.as_mut_ptr().byte_add(self.start + register.0 as usize) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_registers_are_those_from_the_base_on() {
        let mut registers = Registers::default();
        for (base, number) in [(0, 0), (0, 255), (1000, 255), (3, 7), (1001, 255)] {
            registers.set_base(base);
            *registers.near_mut(NearRegister::new(number)) = Some(i64::from(base).into());
            assert_eq!(registers.all()[(base + number) as usize], Some(i64::from(base).into()));
            assert_eq!(*registers.clone().near(NearRegister::new(number)), Some(i64::from(base).into()));
        }
    }
}
