//! Members of objects, and the expressions that ObjectScript's functions become.

use super::bytecode::{self, Access, Branch, Destination, Fetch, Invocation, Message, NextElement};
use super::bytecode::{Op, Operand, Operands, Purpose};
use super::emitter::{Compiler, UNKNOWN};
use crate::lang::m::functions::{Intrinsic, iris};
use crate::lang::m::syntax::action::{Actual, Part};
use crate::lang::m::syntax::ast::{Accessor, Binding, Expr, ExprKind, Variable};
use crate::lang::m::syntax::objectscript::ast::{Member, MemberKind, Receiver};

impl Compiler<'_> {
    pub fn send(&mut self, member: &Member, to: Destination) {
        let pins = member.expressions().skip(1).any(Expr::has_side_effects);
        let receiver = match &member.receiver {
            Receiver::Object(object) => Receiver::Object(self.operand_pinned_if(object, pins)),
            Receiver::ObjectOrClass(it) => Receiver::ObjectOrClass(self.operand_pinned_if(it, pins)),
            Receiver::Cast(class, object) => {
                Receiver::Cast(class.clone(), self.operand_pinned_if(object, pins))
            }
            Receiver::Class(class) => Receiver::Class(class.clone()),
            Receiver::Super(class) => Receiver::Super(*class),
        };
        let name = self.part(&member.name);
        let actuals = member.actuals.as_deref().map(|actuals| self.actuals(actuals));
        let purpose = if member.is_command { Purpose::Procedure } else { Purpose::Function(to) };
        self.emit(Op::Send(Box::new(Message { receiver, name, actuals, kind: member.kind, purpose })));
    }

    pub fn bind(&mut self, binding: Binding, value: &Expr) -> Operand {
        let operand = self.operand_pinned_if(value, true);
        self.bindings.insert(binding, operand);
        operand
    }

    pub fn fetch(&mut self, access: &Expr, target: &Variable, to: Destination) {
        let ExprKind::Access(accessor, variable, direction) = &access.kind else { return };
        let (accessor, variable) = (*accessor, self.variable(variable));
        let (found, argument) =
            (Destination::register(self.register()), direction.as_deref().map(|it| self.operand(it)));
        self.emit(Op::Access(Box::new(Access { to: found, accessor, variable: variable.clone(), argument })));
        let target = self.variable(target);
        self.emit(Op::Fetch(Box::new(Fetch { accessor, variable, found: found.into(), target })));
        self.emit(Op::Copy { to, from: found.into() });
    }

    pub fn next_element(&mut self, list: &Expr, [pointer, target]: &[Variable; 2], to: Destination) {
        let (list, pointer, target) = (self.operand(list), self.variable(pointer), self.variable(target));
        self.emit(Op::NextElement(Box::new(NextElement { to, list, pointer, target })));
    }

    /// SET of a part of a variable, by way of the whole.
    pub fn update(
        &mut self,
        variable: &Variable,
        old: Binding,
        function: &'static Intrinsic,
        positions: &[Expr],
        value: Operand,
    ) {
        let (variable, to) = (self.pinned_variable(variable), Destination::register(self.register()));
        self.emit(match variable.root {
            bytecode::Root::Property { object, name } if variable.subscripts.is_empty() => {
                Op::Send(Box::new(Message {
                    receiver: Receiver::Object(object),
                    name: Part::Computed(name),
                    actuals: None::<Vec<Actual<_>>>,
                    kind: MemberKind::Property,
                    purpose: Purpose::Function(to),
                }))
            }
            _ => Op::Access(Box::new(Access {
                to,
                accessor: Accessor::Get,
                variable: variable.clone(),
                argument: None,
            })),
        });
        self.bindings.insert(old, to.into());
        let mut arguments = vec![to.into()];
        for (position, binding) in positions.iter().zip(1..) {
            // The first position of $PIECE is the delimiter, which `*` needs too.
            arguments.push(if binding == 1 {
                self.bind(Binding(old.0 + 1), position)
            } else {
                self.operand_pinned_if(position, true)
            });
        }
        arguments.push(value);
        self.emit(Op::Intrinsic(Box::new(Invocation { to, function, arguments: arguments.into() })));
        self.store(variable, to.into());
    }

    /// SET $LISTBUILD. A variable whose element has no value stays as it is.
    pub fn unpack(&mut self, variables: &[Option<Variable>], list: Operand) {
        let (Some(has_data), Some(element)) = (iris::find(b"LISTDATA"), iris::find(b"LIST")) else { return };
        let to = Destination::register(self.register());
        for (position, variable) in (1_i64..).zip(variables) {
            let Some(variable) = variable else { continue };
            let arguments = Operands::from_slice(&[list, self.constant(position)]);
            self.emit(Op::Intrinsic(Box::new(Invocation {
                to,
                function: has_data,
                arguments: arguments.clone(),
            })));
            let skip = self.exit(Op::JumpIf { value: to.into(), branch: Branch::new(false, UNKNOWN) });
            self.emit(Op::Intrinsic(Box::new(Invocation { to, function: element, arguments })));
            let variable = self.variable(variable);
            self.store(variable, to.into());
            self.land(skip);
        }
    }
}
