//! What NEW and calls put aside until a frame ends.

use super::{CellId, Reference, Trap};
use crate::lang::m::compile::bytecode::Address;
use crate::lang::m::names::Name;
use crate::lang::m::syntax::special::Stored;
use crate::value::Value;

#[derive(Clone, Copy)]
pub enum Hidden {
    /// With the address after the NEW, or 0 if a call hid it.
    Name(Name, CellId, Address),
    /// By its index among what has been [`Saved`].
    Other(u32),
}

#[derive(Clone)]
pub enum Saved {
    /// Every name but these is unbound again, before those that were hidden with it come back.
    AllBut(Vec<Name>, Address),
    /// GT.M binds a name that an exclusive NEW has kept on both sides of it, which makes the name an alias.
    Share(CellId),
    Trap(Trap),
    Estack(u32),
    Special(Stored, Value),
    Namespace(Value),
    /// What the naked indicator was before an interruption.
    LastGlobal(Option<Reference>),
    CopyBack(CopyBack),
}

/// A node of the array that a variadic parameter has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Element {
    pub array: CellId,
    pub position: i64,
}

/// An argument by reference that passes through a variadic parameter is copied, and copied back at the end.
#[derive(Clone, Copy)]
pub enum CopyBack {
    Gathered { from: Element, to: CellId },
    Spread { from: CellId, to: Element },
}
