//! The ops and tables that only ObjectScript needs.

use std::ops::Range;

use super::{Address, Destination, Operand, Operands, Purpose, Register, Variable};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::{Actual, Part};
use crate::lang::m::syntax::ast::Accessor;
use crate::lang::m::syntax::objectscript::ast::{MemberKind, Receiver};
use crate::target::Span;

/// Reads a property or a parameter, or calls a method.
pub struct Message {
    pub receiver: Receiver<Operand>,
    pub name: Part<Operand>,
    pub actuals: Option<Vec<Actual<Operand>>>,
    pub kind: MemberKind,
    pub purpose: Purpose,
}

/// SET of a property, which may have an accessor.
pub struct Assignment {
    pub object: Operand,
    pub name: Operand,
    pub subscripts: Operands,
    pub value: Operand,
}

/// Copies the value of the node that `accessor` has `found` from `variable`, if that node has one.
pub struct Fetch {
    pub accessor: Accessor,
    pub variable: Variable,
    pub found: Operand,
    pub target: Variable,
}

/// $LISTNEXT.
pub struct NextElement {
    pub to: Destination,
    pub list: Operand,
    pub pointer: Variable,
    pub target: Variable,
}

/// A method, or a label with a formal list.
pub struct Procedure {
    pub name: Name,
    /// Its first op is its entry. Without braces, the range is empty.
    pub ops: Range<Address>,
    pub formals: Box<[Name]>,
    pub is_variadic: bool,
    /// The private variables that are not formals. A call hides them all.
    pub privates: Box<[Name]>,
    pub is_public: bool,
}

/// A macro in the source, and what it stands for.
pub struct MacroCall {
    pub line: u32,
    pub span: Span,
    pub text: Box<str>,
}

/// A TRY block.
pub struct Catch {
    pub ops: Range<Address>,
    /// Whether it stands in a dot block. Otherwise the dot blocks within it are other frames.
    pub is_in_block: bool,
    pub handler: Address,
    /// Where the handler expects the exception.
    pub exception: Register,
}

impl Procedure {
    /// The name under which a label within these braces is listed.
    pub fn inner_label(procedure: Name, label: Name) -> Name {
        Name::exact(&[procedure.text(), b" ", label.text()].concat())
    }
}
