//! The machine's operations.

use std::cell::Cell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{Assignment, Destination, Fetch, Message, NextElement, Operand};
use crate::lang::m::error::Fault;
use crate::lang::m::functions::pattern::Pattern;
use crate::lang::m::functions::{Intrinsic, Unit};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{Action, Actual, EntryRef};
use crate::lang::m::syntax::ast::{Accessor, Arithmetic, Inquiry, Relation};
use crate::lang::m::syntax::special::Special;

/// An index into a code's ops.
pub type Address = u32;
/// An index into a frame's temporary values, and into its references.
pub type Register = u32;

/// The usual few lie in the op that reads them, which saves a wait for memory.
pub type Operands = SmallVec<[Operand; 4]>;

// An explicit tag is quicker to dispatch on than one that is folded into a field.
#[rustfmt::skip]
#[repr(u8)]
pub enum Op {
    /// The start of a command: one step.
    Command(Marks),
    Copy { to: Destination, from: Operand },
    Add(Binary),
    Subtract(Binary),
    Multiply(Binary),
    Divide(Binary),
    IntegerDivide(Binary),
    Modulo(Binary),
    Power(Binary),
    Concatenate(Box<Concatenation>),
    Intrinsic(Box<Invocation<&'static Intrinsic>>),
    Inquire(Box<Invocation<Inquiry>>),
    Special { to: Destination, special: Box<Special> },
    Text { to: Destination, entry: Box<EntryRef<Operand>> },

    Get { to: Destination, variable: Box<Variable> },
    Set { value: Operand, variable: Box<Variable> },
    SetPart(Box<Replacement>),
    Access(Box<Access>),
    /// Leaves the register empty if the variable is undefined.
    TryGet { to: Register, variable: Box<Variable> },
    /// Fills the register if it is empty.
    OrElse { register: Register, default: Operand },
    Kill(Box<Variable>),
    New(Box<[Name]>),
    /// Works out which node a variable means, for later use as [`Root::Settled`].
    Settle { to: Register, variable: Box<Variable> },
    /// Leaves a reference to the variable, with the elements of the array as further subscripts.
    Spread { to: Register, subscripts: Box<(Variable, Name)> },
    KeepNaked(Register),
    RestoreNaked(Register),
    /// Makes `target` an alias of the array that a function left in `container`.
    Adopt { container: Register, target: Box<Variable> },

    Jump(Address),
    JumpToLine(u32),
    JumpIf { value: Operand, branch: Branch },
    JumpIfEqual(Comparison),
    JumpIfLess(Comparison),
    JumpIfGreater(Comparison),
    JumpIfRelated(Relation, Comparison),
    JumpIfMatch { subject: Operand, branch: Branch, pattern: Box<Matcher> },
    JumpIfTest(Branch),
    JumpIfSqlNull { value: Operand, to: Address },
    /// Sets $TEST to 1.
    Pass,
    /// Sets $TEST to 0, and jumps.
    Miss(Address),
    /// Jumps if `value` has passed the limit, which is in the register after `step`.
    JumpIfBeyond { value: Operand, step: Register, to: Address },
    /// Adds the step to a local and jumps to the body, unless that passes a limit in the next register.
    Iterate(Iteration),
    /// Jumps to a loop's body, leaving the way back in a register.
    Detour { link: Register, to: Address },
    Resume { link: Register },

    Call(Box<Call>),
    Block { line: u32 },
    Goto(Box<EntryRef<Operand>>),
    Xecute(Operand),
    /// Compiles `text` and runs it. What it yields goes to `to`: a reference, or a value.
    Indirect { to: Register, text: Operand, fragment: Box<Fragment> },
    Quit,
    QuitWith(Operand),
    /// The end of a fragment of commands.
    End,
    Yield(Operand),
    YieldReference(Box<Variable>),
    /// Reads a line in GT.M's direct mode and runs it.
    Prompt,

    Send(Box<Message>),
    Assign(Box<Assignment>),
    Fetch(Box<Fetch>),
    NextElement(Box<NextElement>),
    /// Ends the call, from within whatever blocks.
    Return(Option<Operand>),

    Write(Operand),
    Act(Box<Action<Operand, Variable>>),
    Raise(Fault),
}

const _: () = assert!(size_of::<Op>() <= 24);

/// Why the machine should take a closer look before it runs a command.
#[derive(Default)]
pub struct Marks(Cell<u8>);

#[derive(Clone, Copy)]
pub enum Mark {
    Breakpoint = 1,
    /// Some job has set a ZBREAK here at some time. The job's own list says whether it holds now.
    Zbreak = 2,
}

impl Marks {
    #[inline]
    pub fn any(&self) -> bool {
        self.0.get() != 0
    }

    pub fn has(&self, mark: Mark) -> bool {
        self.0.get() & mark as u8 != 0
    }

    pub(super) fn add(&self, mark: Mark) {
        self.0.set(self.0.get() | mark as u8);
    }

    pub fn remove(&self, mark: Mark) {
        self.0.set(self.0.get() & !(mark as u8));
    }
}

#[derive(Clone, Copy)]
pub struct Binary {
    pub to: Destination,
    pub left: Operand,
    pub right: Operand,
}

#[derive(Clone, Copy)]
pub struct Iteration {
    pub name: Name,
    pub step: Register,
    /// Whether the step is written as `1`.
    pub is_by_one: bool,
    pub bounded: bool,
    pub body: Address,
}

/// A jump that is taken when a test comes out as `when`.
#[derive(Clone, Copy)]
pub struct Branch {
    pub when: bool,
    /// Whether it is all of an IF, so that $TEST says if control fell through.
    pub sets_test: bool,
    pub to: Address,
}

impl Branch {
    pub fn new(when: bool, to: Address) -> Self {
        Self { when, sets_test: false, to }
    }
}

#[derive(Clone, Copy)]
pub struct Comparison {
    pub left: Operand,
    pub right: Operand,
    pub branch: Branch,
}

pub enum Matcher {
    Literal(Rc<Pattern>),
    Computed(Operand),
}

pub struct Concatenation {
    pub to: Destination,
    pub parts: Operands,
}

pub struct Invocation<F> {
    pub to: Destination,
    pub function: F,
    pub arguments: Operands,
}

pub struct Access {
    pub to: Destination,
    pub accessor: Accessor,
    pub variable: Variable,
    pub argument: Option<Operand>,
}

/// SET $PIECE when it has a delimiter, else SET $EXTRACT.
pub struct Replacement {
    pub variable: Variable,
    pub delimiter: Option<Operand>,
    pub first: Option<Operand>,
    pub last: Option<Operand>,
    pub unit: Unit,
    pub value: Operand,
}

#[derive(Clone)]
pub struct Variable {
    pub root: Root,
    pub subscripts: Operands,
}

#[derive(Clone, Copy)]
pub enum Root {
    Local(Name),
    Global(Name),
    Extended(Operand, Name),
    Naked,
    /// The reference that an indirection left in a register.
    Indirect(Register),
    /// A reference that has moved the naked indicator already.
    Settled(Register),
    Property {
        object: Operand,
        name: Operand,
    },
}

pub struct Call {
    pub entry: Entry,
    pub actuals: Option<Vec<Actual<Operand>>>,
    pub purpose: Purpose,
}

pub enum Entry {
    /// A line of the code that makes the call.
    Line(u32),
    Reference(EntryRef<Operand>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Procedure,
    /// DO of a method, or of a procedure in braces, which leaves $TEST as it was.
    Effect,
    Function(Destination),
    /// A function that must end with `QUIT *`.
    Alias(Register),
}

impl Op {
    pub fn arithmetic(operator: Arithmetic, operands: Binary) -> Self {
        match operator {
            Arithmetic::Add => Self::Add(operands),
            Arithmetic::Subtract => Self::Subtract(operands),
            Arithmetic::Multiply => Self::Multiply(operands),
            Arithmetic::Divide => Self::Divide(operands),
            Arithmetic::IntegerDivide => Self::IntegerDivide(operands),
            Arithmetic::Modulo => Self::Modulo(operands),
            Arithmetic::Power => Self::Power(operands),
        }
    }

    /// Where it puts the value that it works out, at once or when its call returns.
    pub fn destination(&self) -> Option<Destination> {
        let of_call = |purpose| if let Purpose::Function(to) = purpose { Some(to) } else { None };
        Some(match self {
            Self::Copy { to, .. }
            | Self::Special { to, .. }
            | Self::Text { to, .. }
            | Self::Get { to, .. } => *to,
            Self::Add(operands)
            | Self::Subtract(operands)
            | Self::Multiply(operands)
            | Self::Divide(operands)
            | Self::IntegerDivide(operands)
            | Self::Modulo(operands)
            | Self::Power(operands) => operands.to,
            Self::Concatenate(concatenation) => concatenation.to,
            Self::Intrinsic(call) => call.to,
            Self::Inquire(call) => call.to,
            Self::Access(access) => access.to,
            Self::NextElement(next) => next.to,
            Self::Call(call) => of_call(call.purpose)?,
            Self::Send(message) => of_call(message.purpose)?,
            Self::Indirect { to, fragment, .. } if **fragment == Fragment::Expression => {
                Destination::register(*to)
            }
            _ => return None,
        })
    }

    /// Where a forward jump goes, which the compiler fills in once it knows.
    pub fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump(to)
            | Self::Miss(to)
            | Self::JumpIfBeyond { to, .. }
            | Self::Detour { to, .. }
            | Self::JumpIfSqlNull { to, .. } => Some(to),
            Self::JumpIf { branch, .. } | Self::JumpIfMatch { branch, .. } | Self::JumpIfTest(branch) => {
                Some(&mut branch.to)
            }
            Self::JumpIfEqual(comparison)
            | Self::JumpIfLess(comparison)
            | Self::JumpIfGreater(comparison)
            | Self::JumpIfRelated(_, comparison) => Some(&mut comparison.branch.to),
            _ => None,
        }
    }
}
