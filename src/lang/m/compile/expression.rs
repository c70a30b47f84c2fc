//! Expressions and references to variables.

use super::bytecode::{
    self, Access, Binary, Destination, Invocation, Op, Operand, Operands, Purpose, Register,
};
use super::emitter::{Compiler, Exits, Hoisted, UNKNOWN};
use crate::lang::m::error::language;
use crate::lang::m::functions::Intrinsic;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::Part;
use crate::lang::m::syntax::ast::{Accessor, Expr, ExprKind, Function, Root, Unary, Variable};
use crate::value::Direction;

/// An operand whose turn has come, while later ones are still to be evaluated.
enum Early {
    Ready(Operand),
    /// GT.M holds on to a local's node, and reads its value only when the operator is applied.
    Node(bytecode::Variable),
}

impl Compiler<'_> {
    /// Emits what it takes to have the expression's value at hand, which for a literal or a local is nothing.
    pub fn operand(&mut self, expression: &Expr) -> Operand {
        if let Some(Hoisted::Value(value)) = self.hoisted_part(expression) {
            return value;
        }
        match &expression.kind {
            ExprKind::Literal(value) => self.constant(value.clone()),
            ExprKind::Variable(variable) if let Some(name) = variable.plain_local() => Operand::local(name),
            ExprKind::Bound(binding) => self.bindings[binding],
            ExprKind::Evaluate(fragment, text) => {
                Operand::register(self.within(expression.span, |compiler| compiler.indirect(*fragment, text)))
            }
            _ => {
                let to = Destination::register(self.register());
                self.evaluate(expression, to);
                to.into()
            }
        }
    }

    pub fn operand_pinned_if(&mut self, expression: &Expr, pins: bool) -> Operand {
        let operand = self.operand(expression);
        if pins { self.within(expression.span, |compiler| compiler.pin(operand)) } else { operand }
    }

    /// The operands of one op, from left to right.
    pub fn operands<'e>(&mut self, expressions: impl Iterator<Item = &'e Expr> + Clone) -> Operands {
        let last_effect =
            expressions.clone().enumerate().skip(1).filter(|(_, it)| it.has_side_effects()).last();
        let Some((last_effect, _)) = last_effect else {
            return expressions.map(|expression| self.operand(expression)).collect();
        };
        let early: Vec<Early> =
            expressions.enumerate().map(|(index, it)| self.early(it, index < last_effect)).collect();
        early.into_iter().map(|early| self.late(early)).collect()
    }

    fn early(&mut self, expression: &Expr, side_effects_follow: bool) -> Early {
        match &expression.kind {
            ExprKind::Variable(variable @ Variable { root: Root::Local(_), subscripts, .. })
                if side_effects_follow && !self.settings.ordered_operands && !subscripts.is_empty() =>
            {
                let node = self.settled_variable(variable);
                // It must have a value now as well.
                self.within(expression.span, |compiler| compiler.late(Early::Node(node.clone())));
                Early::Node(node)
            }
            _ => Early::Ready(
                self.operand_pinned_if(expression, side_effects_follow && self.settings.ordered_operands),
            ),
        }
    }

    fn late(&mut self, early: Early) -> Operand {
        match early {
            Early::Ready(operand) => operand,
            Early::Node(variable) => {
                let to = Destination::register(self.register());
                self.emit(Op::Get { to, variable: Box::new(variable) });
                to.into()
            }
        }
    }

    /// Only the last op that this emits writes to `to`, so the expression itself may read it.
    pub fn evaluate(&mut self, expression: &Expr, to: Destination) {
        self.within(expression.span, |compiler| compiler.evaluate_here(expression, to));
    }

    fn evaluate_here(&mut self, expression: &Expr, to: Destination) {
        let op = match &expression.kind {
            _ if let Some(Hoisted::Value(from)) = self.hoisted_part(expression) => Op::Copy { to, from },
            // ObjectScript takes any expression there.
            ExprKind::Variable(Variable { root: Root::Indirect(text), subscripts, .. })
                if self.settings.dialect.indirection_takes_expressions && subscripts.is_empty() =>
            {
                Op::Copy { to, from: Operand::register(self.indirect(Fragment::Expression, text)) }
            }
            ExprKind::Variable(variable) if variable.plain_local().is_none() => {
                Op::Get { to, variable: Box::new(self.variable_of(expression, variable)) }
            }
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Evaluate(..) | ExprKind::Bound(_) => {
                Op::Copy { to, from: self.operand(expression) }
            }
            ExprKind::Special(special) => Op::Special { to, special: Box::new(*special) },
            ExprKind::Unary(Unary::Not, _) | ExprKind::Chain(..) => {
                let partial = self.partial(expression, Some(to));
                return self.deliver(partial, to);
            }
            ExprKind::Unary(sign, operand) => {
                let (left, right) = (self.constant(0_i64), self.operand(operand));
                let operands = Binary { to, left, right };
                if *sign == Unary::Minus { Op::Subtract(operands) } else { Op::Add(operands) }
            }
            ExprKind::Function(function, arguments) => {
                let arguments = match function {
                    // GT.M turns each code into its character before it works out the next.
                    Function::Pure(Intrinsic { name: "CHAR" | "ZCHAR", .. })
                        if arguments.iter().skip(1).any(Expr::has_side_effects) =>
                    {
                        arguments.iter().map(|code| self.operand_pinned_if(code, true)).collect()
                    }
                    _ => self.operands(arguments.iter()),
                };
                match *function {
                    Function::Pure(function) => {
                        Op::Intrinsic(Box::new(Invocation { to, function, arguments }))
                    }
                    Function::Inquiry(function) => {
                        Op::Inquire(Box::new(Invocation { to, function, arguments }))
                    }
                }
            }
            ExprKind::Access(accessor @ Accessor::Increment, variable, Some(by))
                if !self.settings.ordered_operands =>
            {
                let argument = Some(self.operand(by));
                Op::Access(Box::new(Access {
                    to,
                    accessor: *accessor,
                    variable: self.variable_of(expression, variable),
                    argument,
                }))
            }
            ExprKind::Access(accessor, variable, argument) => {
                let variable = self.variable_of(expression, variable);
                self.access(Access { to, accessor: *accessor, variable, argument: None }, argument.as_deref())
            }
            ExprKind::Select(choices) => return self.select(choices, to),
            ExprKind::Text(entry) => Op::Text { to, entry: Box::new(self.entry_ref(entry)) },
            ExprKind::Extrinsic(call) => return self.call(call, Purpose::Function(to)),
            ExprKind::Do(call) => return self.call(call, Purpose::Procedure),
            ExprKind::Member(member) => return self.send(member, to),
            ExprKind::Fetch(access, target) => return self.fetch(access, target, to),
            ExprKind::Store(value, variable) => {
                let (from, variable) = (self.operand_pinned_if(value, true), self.variable(variable));
                self.store(variable, from);
                Op::Copy { to, from }
            }
            ExprKind::NextElement(list, variables) => return self.next_element(list, variables, to),
            ExprKind::Let(binding, parts) => {
                self.bind(*binding, &parts[0]);
                return self.evaluate(&parts[1], to);
            }
            ExprKind::Fail(fault) => Op::Raise(fault.clone()),
        };
        self.emit(op);
    }

    /// $GET and $ORDER turn to their variable before their second argument. $NAME does so after it.
    fn access(&mut self, mut access: Access, argument: Option<&Expr>) -> Op {
        let Some(argument) = argument else { return Op::Access(Box::new(access)) };
        let is_simple = match &argument.kind {
            ExprKind::Variable(variable) => variable.plain_local().is_some(),
            kind => matches!(kind, ExprKind::Literal(_)),
        };
        match (access.accessor, &argument.kind) {
            (Accessor::Order(_), ExprKind::Literal(direction)) if *direction == (-1_i64).into() => {
                return Op::Access(Box::new(Access {
                    accessor: Accessor::Order(Direction::Backward),
                    ..access
                }));
            }
            (Accessor::Get, _) if !is_simple => {
                let register = self.register();
                self.emit(Op::TryGet { to: register, variable: Box::new(access.variable) });
                let default = self.operand(argument);
                self.emit(Op::OrElse { register, default });
                return Op::Copy { to: access.to, from: Operand::register(register) };
            }
            (Accessor::Order(_), _) if !is_simple => access.variable = self.settle(access.variable),
            _ if self.settings.ordered_operands && argument.has_side_effects() => {
                access.variable.subscripts.iter_mut().for_each(|subscript| *subscript = self.pin(*subscript));
            }
            _ => {}
        }
        Op::Access(Box::new(Access { argument: Some(self.operand(argument)), ..access }))
    }

    fn select(&mut self, choices: &[(Expr, Expr)], to: Destination) {
        let mut chosen = Exits::new();
        for (test, value) in choices {
            let misses = self.jump_if(test, false);
            self.evaluate(value, to);
            chosen.extend(self.exit(Op::Jump(UNKNOWN)));
            self.land(misses);
        }
        self.emit(Op::Raise(language::SELECTFALSE.fault()));
        self.land(chosen);
    }

    /// Runs `text` as a `fragment`, and returns the register of what it yields.
    pub fn indirect(&mut self, fragment: Fragment, text: &Expr) -> Register {
        let (text, to) = (self.operand(text), self.register());
        self.emit(Op::Indirect { to, text, fragment: Box::new(fragment) });
        to
    }

    pub fn variable(&mut self, variable: &Variable) -> bytecode::Variable {
        self.variable_as(variable, Fragment::Variable)
    }

    /// A variable in which indirection stands for a `fragment`.
    pub fn variable_as(&mut self, variable: &Variable, fragment: Fragment) -> bytecode::Variable {
        let root = self.root(variable, fragment);
        bytecode::Variable { root, subscripts: self.operands(variable.subscripts.iter()) }
    }

    /// A variable whose subscripts nothing that runs later can change.
    pub fn pinned_variable(&mut self, variable: &Variable) -> bytecode::Variable {
        let root = self.root(variable, Fragment::Variable);
        let subscripts = variable.subscripts.iter().map(|it| self.operand_pinned_if(it, true)).collect();
        bytecode::Variable { root, subscripts }
    }

    /// A variable that means the same node however often it is used.
    pub fn settled_variable(&mut self, variable: &Variable) -> bytecode::Variable {
        let compiled = self.variable(variable);
        if variable.plain_local().is_some() { compiled } else { self.settle(compiled) }
    }

    fn settle(&mut self, variable: bytecode::Variable) -> bytecode::Variable {
        let to = self.register();
        self.emit(Op::Settle { to, variable: Box::new(variable) });
        bytecode::Variable { root: bytecode::Root::Settled(to), subscripts: Operands::new() }
    }

    fn root(&mut self, variable: &Variable, fragment: Fragment) -> bytecode::Root {
        match &variable.root {
            Root::Local(name) => bytecode::Root::Local(*name),
            Root::Global(name) => bytecode::Root::Global(*name),
            Root::Extended(environment, name) => {
                bytecode::Root::Extended(self.operand_pinned_if(environment, true), *name)
            }
            Root::Naked => bytecode::Root::Naked,
            Root::Property(object, name) => bytecode::Root::Property {
                object: self.operand(object),
                name: match self.part(name) {
                    Part::Named(name) => self.constant(name),
                    Part::Computed(name) => name,
                },
            },
            Root::Spread(base, array) => {
                let (base, to) = (self.variable_as(base, fragment), self.register());
                self.emit(Op::Spread { to, subscripts: Box::new((base, *array)) });
                bytecode::Root::Indirect(to)
            }
            Root::Indirect(text) => bytecode::Root::Indirect(
                self.within(variable.span, |compiler| compiler.indirect(fragment, text)),
            ),
        }
    }

    fn variable_of(&mut self, whole: &Expr, variable: &Variable) -> bytecode::Variable {
        match self.hoisted_part(whole) {
            Some(Hoisted::Reference(register)) => {
                bytecode::Variable { root: bytecode::Root::Settled(register), subscripts: Operands::new() }
            }
            _ => self.variable(variable),
        }
    }

    pub fn hoisted_part(&self, expression: &Expr) -> Option<Hoisted> {
        self.hoisted.get(&std::ptr::from_ref(expression)).copied()
    }
}
