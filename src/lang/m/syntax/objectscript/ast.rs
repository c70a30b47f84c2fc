//! The parts of the syntax tree that only ObjectScript has.

use std::rc::Rc;

use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::{Actual, Part};
use crate::lang::m::syntax::ast::{Expr, ForRange, Line, Variable};
use crate::target::Span;

/// A command with braces.
pub enum Block {
    If { arms: Vec<(Guard, Vec<Line>)>, otherwise: Vec<Line> },
    For(Option<(Variable, Vec<ForRange>)>, Vec<Line>),
    While(Guard, Vec<Line>),
    DoWhile(Vec<Line>, Guard),
    Try { body: Vec<Line>, exception: Option<Variable>, handler: Vec<Line> },
}

/// Conditions that must all hold, with the span of their command.
pub struct Guard {
    pub span: Span,
    pub conditions: Vec<Expr>,
}

/// A method, or a label with a formal list.
pub struct Procedure {
    pub name: Name,
    pub formals: Vec<Formal>,
    /// Whether the last formal takes all remaining arguments.
    pub is_variadic: bool,
    /// The private variables that are not formals.
    pub privates: Vec<Name>,
    /// Whether other routines may call it.
    pub is_public: bool,
    /// Without braces, it is the lines that follow.
    pub body: Option<Vec<Line>>,
    /// The labels within its braces, and where they stand.
    pub labels: Vec<(Name, u32)>,
    /// Whether code outside it can call those too, as in a method that is no procedure block.
    pub shares_labels: bool,
}

pub struct Formal {
    pub name: Name,
    pub default: Option<Expr>,
}

/// The use of a property, a method or a parameter.
pub struct Member {
    pub receiver: Receiver<Expr>,
    pub name: Part<Expr>,
    pub actuals: Option<Vec<Actual<Expr>>>,
    pub kind: MemberKind,
    /// Whether it is the argument of DO, and so need not give a value.
    pub is_command: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MemberKind {
    /// `object.name(…)` is a method or a multidimensional property, which only the object's class can tell.
    Either,
    Property,
    Parameter,
    /// $XECUTE: the name is the text of the code.
    Code,
}

pub enum Receiver<E> {
    Object(E),
    /// An object or the name of a class: `$this`, and the first argument of $CLASSMETHOD.
    ObjectOrClass(E),
    Class(ClassName),
    /// `##class(name)object`.
    Cast(ClassName, E),
    /// `##super` in a method of this class.
    Super(Name),
}

/// The full names that a class name may stand for, in the order in which they are tried.
pub type ClassName = Rc<[Name]>;

impl Member {
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let receiver = match &self.receiver {
            Receiver::Object(it) | Receiver::ObjectOrClass(it) | Receiver::Cast(_, it) => Some(it),
            Receiver::Class(_) | Receiver::Super(_) => None,
        };
        let actuals = self.actuals.iter().flatten().filter_map(Actual::expression);
        receiver.into_iter().chain(self.name.expression()).chain(actuals)
    }
}
