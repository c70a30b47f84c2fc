//! An op that is about to run, as an observer sees it.

use crate::lang::m::compile::bytecode::{Address, Code, Op};
use crate::lang::m::runtime::Partition;
use crate::lang::m::runtime::io::Io;

#[derive(Clone, Copy)]
pub struct NextOp<'a> {
    pub partition: &'a Partition,
    pub io: &'a Io,
    pub code: &'a Code,
    pub op: &'a Op,
    /// Of the op after it.
    pub pc: Address,
}

impl NextOp<'_> {
    /// A command that has been counted may yet be skipped or taken back, so only its first op says that it runs.
    pub fn begins_command(&self) -> bool {
        matches!(self.code.ops.get(self.pc.wrapping_sub(2) as usize), Some(Op::Command(_)))
    }
}
