//! SET. The targets' subscripts are evaluated first, then the value, and only then are the stores made.

use super::bytecode::{self, Assignment, Destination, Op, Operand, Replacement, Root};
use super::emitter::Compiler;
use crate::lang::m::syntax::action::VariableAction;
use crate::lang::m::syntax::ast::{self, Expr, SetTarget, Variable};

/// A target that only waits for its value, to become the op that stores it.
type Store = Box<dyn FnOnce(Operand) -> Op>;

impl Compiler<'_> {
    pub fn set(&mut self, targets: &[SetTarget], value: &Expr) {
        if let [SetTarget::Variable(variable)] = targets
            && let Some(name) = variable.plain_local()
        {
            return self.evaluate(value, Destination::local(name));
        }
        if self.settings.dialect.has_blocks
            && targets.iter().any(|it| matches!(it, SetTarget::Update { .. } | SetTarget::Unpack(_)))
        {
            let value = self.operand_pinned_if(value, true);
            return targets.iter().for_each(|target| self.assign(target, value));
        }
        let several = targets.len() > 1;
        let pins = several || value.has_side_effects();
        let stores: Vec<Store> = targets.iter().map(|target| self.prepare(target, pins)).collect();
        let value = self.operand_pinned_if(value, several);
        for store in stores {
            self.emit(store(value));
        }
    }

    fn assign(&mut self, target: &SetTarget, value: Operand) {
        match target {
            SetTarget::Update { variable, old, function, arguments } => {
                self.update(variable, *old, function, arguments, value)
            }
            SetTarget::Unpack(variables) => self.unpack(variables, value),
            _ => {
                let store = self.prepare(target, false);
                self.emit(store(value));
            }
        }
    }

    fn prepare(&mut self, target: &SetTarget, pins: bool) -> Store {
        match target {
            SetTarget::Variable(variable) => {
                let variable = self.target_variable(variable, pins);
                Box::new(move |value| store_op(variable, value))
            }
            &SetTarget::Special(special) => {
                Box::new(move |value| Op::Act(Box::new(VariableAction::SetSpecial(special, value).into())))
            }
            SetTarget::Update { .. } | SetTarget::Unpack(_) => unreachable!("`assign` compiles these"),
            SetTarget::Fail(fault) => {
                let fault = fault.clone();
                Box::new(move |_| Op::Raise(fault))
            }
            SetTarget::Part { variable, arguments, unit } => {
                let arguments = arguments.each_ref().map(Option::as_ref);
                let pins = pins || arguments.into_iter().flatten().any(Expr::has_side_effects);
                let (variable, unit) = (self.target_variable(variable, pins), *unit);
                let [delimiter, first, last] =
                    arguments.map(|argument| Some(self.operand_pinned_if(argument?, pins)));
                Box::new(move |value| {
                    Op::SetPart(Box::new(Replacement { variable, delimiter, first, last, unit, value }))
                })
            }
        }
    }

    fn target_variable(&mut self, variable: &Variable, pins: bool) -> bytecode::Variable {
        if pins
            || matches!(variable.root, ast::Root::Indirect(_))
            || variable.expressions().any(Expr::has_side_effects)
        {
            self.pinned_variable(variable)
        } else {
            self.variable(variable)
        }
    }

    pub fn store(&mut self, variable: bytecode::Variable, value: Operand) {
        self.emit(store_op(variable, value));
    }
}

fn store_op(variable: bytecode::Variable, value: Operand) -> Op {
    match variable.root {
        Root::Local(name) if variable.subscripts.is_empty() => {
            Op::Copy { to: Destination::local(name), from: value }
        }
        Root::Property { object, name } => {
            Op::Assign(Box::new(Assignment { object, name, subscripts: variable.subscripts, value }))
        }
        _ => Op::Set { value, variable: Box::new(variable) },
    }
}
