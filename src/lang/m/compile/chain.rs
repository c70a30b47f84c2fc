//! Chains of operators, and truth values as jumps.
//!
//! `&` and `!` skip their right side when the left decides. But GT.M keeps the naked indicator
//! right by working out the references to globals on that side first, skipped or not, and any
//! $SELECT too.
//!
//! Where the dialect has $ZYSQLNULL, a test has a third way out, which a condition takes for false.

use super::bytecode::{
    self, Binary, Branch, Comparison, Concatenation, Destination, Matcher, Op, Operand, Operands, Role,
};
use super::emitter::{Compiler, Exits, Hoisted, UNKNOWN};
use crate::lang::m::syntax::ast::{
    Accessor, Arithmetic, Expr, ExprKind, Link, Operator, Relation, Root, Unary,
};
use crate::target::Span;
use crate::value::Value;

/// What a chain has come to so far.
pub enum Partial {
    Value(Operand),
    Test(Test),
}

/// A truth value whose last check is not emitted yet, since it is not known which way that should jump.
pub struct Test {
    check: Check,
    negated: bool,
    /// Earlier jumps, taken when the whole is known to be false, and true.
    decided: [Exits; 2],
    /// Those that are taken when it is known to be $ZYSQLNULL.
    unknown: Exits,
    /// The text of the last check, if that is a comparison, and the text of the whole.
    compared: Option<(Span, Role)>,
    whole: Option<Span>,
}

enum Check {
    Truth(Operand),
    Relation(Relation, Operand, Operand),
    Match(Operand, Matcher),
}

impl Test {
    fn of(check: Check) -> Self {
        Self {
            check,
            negated: false,
            decided: Default::default(),
            unknown: Exits::new(),
            compared: None,
            whole: None,
        }
    }

    fn negated_if(mut self, negate: bool) -> Self {
        if negate {
            self.negated = !self.negated;
            self.decided.reverse();
        }
        self
    }
}

impl Check {
    fn operands(&self) -> Operands {
        match *self {
            Self::Truth(value) | Self::Match(value, _) => Operands::from_slice(&[value]),
            Self::Relation(_, left, right) => Operands::from_slice(&[left, right]),
        }
    }
}

impl Partial {
    fn spanning(mut self, span: Span) -> Self {
        if let Self::Test(test) = &mut self {
            test.whole = Some(span);
        }
        self
    }

    fn into_test(self) -> Test {
        match self {
            Self::Value(value) => Test::of(Check::Truth(value)),
            Self::Test(test) => test,
        }
    }
}

impl Compiler<'_> {
    /// Returns the jumps that are taken when `condition` comes out as `when`. Otherwise control falls through.
    pub fn jump_if(&mut self, condition: &Expr, when: bool) -> Exits {
        self.within(condition.span, |compiler| {
            let test = compiler.partial(condition, None).into_test();
            compiler.branch(test, when)
        })
    }

    /// Sets $TEST to the truth of `condition`, and returns the jumps that are taken when it is false.
    pub fn test(&mut self, condition: &Expr) -> Exits {
        let test = self.partial(condition, None).into_test();
        if test.decided.iter().all(Exits::is_empty) && !self.settings.dialect.has_sql_null {
            let branch = Branch { sets_test: true, ..Branch::new(false, UNKNOWN) };
            return self.within(condition.span, |compiler| compiler.branch_as(test, branch));
        }
        let passes = self.within(condition.span, |compiler| compiler.branch(test, true));
        let misses = self.exit(Op::Miss(UNKNOWN));
        self.land(passes);
        self.emit(Op::Pass);
        misses
    }

    /// If the last operator gives a value, it goes to `to`.
    pub fn partial(&mut self, expression: &Expr, to: Option<Destination>) -> Partial {
        let partial = self.within(expression.span, |compiler| match &expression.kind {
            ExprKind::Chain(first, links) => compiler.chain(first, links, to),
            ExprKind::Unary(Unary::Not, operand) => {
                Partial::Test(compiler.partial(operand, None).into_test().negated_if(true))
            }
            _ => Partial::Value(compiler.operand(expression)),
        });
        partial.spanning(expression.span)
    }

    pub fn chain_operand(&mut self, first: &Expr, links: &[Link]) -> Operand {
        let partial = self.within(span_of(first, links), |compiler| compiler.chain(first, links, None));
        self.value_of(partial)
    }

    fn chain(&mut self, first: &Expr, links: &[Link], to: Option<Destination>) -> Partial {
        let is_join = |link: &Link| matches!(link.operator, Operator::Concatenate);
        let (mut partial, mut accumulator, mut is_eager) = (None, None, None);
        let (mut rest, naked, whole) = (links, self.naked, self.span);
        let mut done = first.span;
        // A run of concatenations is one op. Every other link is a run of its own.
        for run in links.chunk_by(|a, b| is_join(a) && is_join(b)) {
            let link = &run[0];
            // The last run has the parentheses around the chain too.
            done.end = done.end.max(span_of(first, run).end);
            self.span = if rest.len() == run.len() { whole } else { done };
            partial = Some(if matches!(link.operator, Operator::Then) {
                self.operand(&link.operand);
                partial.unwrap_or_else(|| self.partial(first, None))
            } else if self.settings.dialect.has_short_circuit_operators && link.operator.is_logical() {
                let left = partial.unwrap_or_else(|| self.partial(first, None));
                Partial::Test(self.logical(left, link, matches!(link.operator, Operator::And | Operator::Or)))
            } else if link.operator.is_logical() {
                let mut left = partial.unwrap_or_else(|| self.partial(first, None));
                if is_eager.is_none() {
                    is_eager = Some(
                        self.settings.full_boolean && rest.iter().any(|it| it.operand.has_side_effects()),
                    );
                    if is_eager == Some(false) {
                        left = self.hoist_before(left, rest);
                    }
                }
                Partial::Test(self.logical(left, link, is_eager == Some(true)))
            } else {
                let operands = self.run_operands(partial, first, run);
                let to = match to {
                    Some(to) if rest.len() == run.len() => to,
                    _ => *accumulator.get_or_insert_with(|| Destination::register(self.register())),
                };
                let result = self.apply(link, operands, to);
                let so_far = &links[..links.len() - rest.len() + 1];
                if matches!(link.operator, Operator::Arithmetic(Arithmetic::Modulo))
                    && so_far.len() <= LONGEST_CONSTANT
                    && is_constant(first, so_far)
                {
                    // `#` can give back its left side as it was spelled, except where GT.M's compiler works it out.
                    let zero = self.constant(0_i64);
                    self.emit(Op::Add(Binary { to, left: to.into(), right: zero }));
                }
                result
            });
            partial = partial.map(|partial| partial.spanning(self.span));
            rest = &rest[run.len()..];
        }
        self.naked = naked;
        partial.unwrap_or_else(|| self.partial(first, to))
    }

    fn run_operands(&mut self, left: Option<Partial>, first: &Expr, run: &[Link]) -> Operands {
        let right = run.iter().map(|link| &link.operand);
        match left {
            None => self.operands(std::iter::once(first).chain(right)),
            Some(left) => {
                let left = self.value_of(left);
                let mut operands = self.operands(right);
                operands.insert(0, left);
                operands
            }
        }
    }

    fn apply(&mut self, link: &Link, operands: Operands, to: Destination) -> Partial {
        let (left, right) = (operands[0], operands[1]);
        let compared = Some((self.span, if link.negated { Role::Negation } else { Role::Value }));
        let test = |check| Partial::Test(Test { compared, ..Test::of(check).negated_if(link.negated) });
        // Arithmetic passes $ZYSQLNULL on by itself.
        let is_join = matches!(link.operator, Operator::Concatenate);
        let unknown = self.jump_if_sql_null(if is_join { &operands } else { &[] });
        let op = match &link.operator {
            Operator::Arithmetic(operator) => Op::arithmetic(*operator, Binary { to, left, right }),
            Operator::Relation(relation) => return test(Check::Relation(*relation, left, right)),
            Operator::Match(pattern) => {
                return test(Check::Match(
                    left,
                    pattern.clone().map_or(Matcher::Computed(right), Matcher::Literal),
                ));
            }
            _ => Op::Concatenate(Box::new(Concatenation { to, parts: operands })),
        };
        self.emit(op);
        self.give_sql_null(unknown, to);
        Partial::Value(to.into())
    }

    /// Returns the jumps that are taken if an operand is $ZYSQLNULL.
    fn jump_if_sql_null(&mut self, operands: &[Operand]) -> Exits {
        let (has_sql_null, role) = (self.settings.dialect.has_sql_null, self.role);
        self.role = Role::Effect;
        let varying = operands.iter().filter(|operand| has_sql_null && !operand.is_constant());
        let exits =
            varying.flat_map(|value| self.exit(Op::JumpIfSqlNull { value: *value, to: UNKNOWN })).collect();
        self.role = role;
        exits
    }

    /// Has these jumps put $ZYSQLNULL in `to`, and then go on with the rest.
    fn give_sql_null(&mut self, unknown: Exits, to: Destination) {
        if !unknown.is_empty() {
            let (done, from) = (self.exit(Op::Jump(UNKNOWN)), self.constant(Value::SQL_NULL));
            self.land(unknown);
            self.emit(Op::Copy { to, from });
            self.land(done);
        }
    }

    fn logical(&mut self, mut left: Partial, link: &Link, is_eager: bool) -> Test {
        let deciding = matches!(link.operator, Operator::Or | Operator::OrElse);
        let mut right = None;
        if is_eager {
            let value = self.value_of(left);
            left = Partial::Value(self.pin(value));
            right = Some(Partial::Value(self.operand_pinned_if(&link.operand, true)));
        }
        let mut left = left.into_test();
        let unknown = self.take_unknown(&mut left);
        let mut decided = self.branch_as(left, Branch::new(deciding, UNKNOWN));
        // If the left is unknown, the right may still decide. Otherwise the whole is as the left was.
        let undecided = (!unknown.is_empty()).then(|| {
            let (to, from) = (Destination::register(self.register()), self.constant(!deciding));
            self.emit(Op::Copy { to, from });
            self.give_sql_null(unknown, to);
            Check::Truth(to.into())
        });
        let mut test = right.unwrap_or_else(|| self.partial(&link.operand, None)).into_test();
        if let Some(check) = undecided {
            let unknown = self.take_unknown(&mut test);
            decided.extend(self.branch_as(test, Branch::new(deciding, UNKNOWN)));
            test = Test { unknown, ..Test::of(check) };
        }
        test.decided[usize::from(deciding)].extend(decided);
        test.negated_if(link.negated)
    }

    /// All the jumps that are taken if `test` is $ZYSQLNULL. Its last check must be emitted next.
    fn take_unknown(&mut self, test: &mut Test) -> Exits {
        let mut unknown = self.jump_if_sql_null(&test.check.operands());
        unknown.append(&mut test.unknown);
        unknown
    }

    fn branch(&mut self, mut test: Test, when: bool) -> Exits {
        let unknown = self.take_unknown(&mut test);
        test.decided[0].extend(unknown);
        self.branch_as(test, Branch::new(when, UNKNOWN))
    }

    fn branch_as(&mut self, test: Test, branch: Branch) -> Exits {
        let (when, branch) = (branch.when, Branch { when: branch.when != test.negated, ..branch });
        let outer = (self.span, self.role);
        (self.span, self.role) = test.compared.unwrap_or(outer);
        let jump = self.exit(match test.check {
            Check::Truth(value) => Op::JumpIf { value, branch },
            Check::Relation(relation, left, right) => {
                let comparison = Comparison { left, right, branch };
                match relation {
                    Relation::Equal => Op::JumpIfEqual(comparison),
                    Relation::Less => Op::JumpIfLess(comparison),
                    Relation::Greater => Op::JumpIfGreater(comparison),
                    _ => Op::JumpIfRelated(relation, comparison),
                }
            }
            Check::Match(subject, pattern) => Op::JumpIfMatch { subject, branch, pattern: Box::new(pattern) },
        });
        (self.span, self.role) = outer;
        let [when_false, when_true] = test.decided;
        let (mut taken, others) = if when { (when_true, when_false) } else { (when_false, when_true) };
        self.land(others);
        taken.extend(jump);
        taken
    }

    fn value_of(&mut self, partial: Partial) -> Operand {
        if let Partial::Value(value) = partial {
            return value;
        }
        let to = Destination::register(self.register());
        self.deliver(partial, to);
        to.into()
    }

    pub fn deliver(&mut self, partial: Partial, to: Destination) {
        match partial {
            Partial::Value(from) if from == to.into() => {}
            Partial::Value(from) => self.emit(Op::Copy { to, from }),
            Partial::Test(mut test) => self.within(test.whole.unwrap_or(self.span), |compiler| {
                let [zero, one] = [false, true].map(|truth| compiler.constant(truth));
                let unknown = compiler.take_unknown(&mut test);
                let misses = compiler.branch_as(test, Branch::new(false, UNKNOWN));
                compiler.emit(Op::Copy { to, from: one });
                let done = compiler.exit(Op::Jump(UNKNOWN));
                compiler.land(misses);
                compiler.emit(Op::Copy { to, from: zero });
                compiler.land(done);
                compiler.give_sql_null(unknown, to);
            }),
        }
    }

    /// Evaluates what must not be skipped in `links`, between the left side and its test.
    fn hoist_before(&mut self, mut left: Partial, links: &[Link]) -> Partial {
        let mut parts = Vec::new();
        links.iter().for_each(|link| self.find_hoisted(&link.operand, &mut parts));
        if !parts.is_empty()
            && matches!(&left, Partial::Test(test) if test.decided.iter().any(|it| !it.is_empty()))
        {
            left = Partial::Value(self.value_of(left));
        }
        let has_global = parts.iter().any(|part| part.any(&may_move_naked));
        for part in parts {
            let hoisted =
                match part.kind.variable().filter(|variable| !matches!(variable.root, Root::Indirect(_))) {
                    Some(global) => {
                        match self.within(part.span, |compiler| compiler.settled_variable(global)).root {
                            bytecode::Root::Settled(register) => Hoisted::Reference(register),
                            _ => continue,
                        }
                    }
                    None => Hoisted::Value(self.operand(part)),
                };
            self.hoisted.insert(part, hoisted);
        }
        if has_global && links.iter().any(|link| link.operand.has_side_effects()) {
            let register = self.register();
            self.emit(Op::KeepNaked(register));
            self.naked = Some(register);
        }
        left
    }

    fn find_hoisted<'e>(&self, expression: &'e Expr, parts: &mut Vec<&'e Expr>) {
        match &expression.kind {
            _ if self.hoisted_part(expression).is_some() => {}
            ExprKind::Select(_) => parts.push(expression),
            kind @ ExprKind::Access(accessor, variable, Some(argument))
                if may_move_naked(kind) && !matches!(variable.root, Root::Indirect(_)) =>
            {
                let position = parts.len();
                self.find_hoisted(argument, parts);
                parts.insert(
                    if *accessor == Accessor::Increment { parts.len() } else { position },
                    expression,
                );
            }
            kind if may_move_naked(kind) => parts.push(expression),
            ExprKind::Access(Accessor::Increment, variable, Some(by)) if !self.settings.ordered_operands => {
                std::iter::once(&**by)
                    .chain(variable.expressions())
                    .for_each(|it| self.find_hoisted(it, parts));
            }
            _ => expression.for_each_child(&mut |child| self.find_hoisted(child, parts)),
        }
    }
}

impl Operator {
    fn is_logical(&self) -> bool {
        matches!(self, Self::And | Self::Or | Self::AndThen | Self::OrElse)
    }
}

/// Looking at more links than this, for each of them, would take time by the square of a chain's length.
const LONGEST_CONSTANT: usize = 1000;

fn span_of(first: &Expr, links: &[Link]) -> Span {
    Span {
        start: first.span.start,
        end: links.iter().map(|link| link.operand.span.end).fold(first.span.end, u32::max),
    }
}

/// Whether GT.M's compiler works a chain out.
fn is_constant(first: &Expr, links: &[Link]) -> bool {
    let varies = |kind: &ExprKind| match kind {
        ExprKind::Literal(_) | ExprKind::Unary(..) => false,
        ExprKind::Chain(first, links) => joins_a_result(first, links),
        _ => true,
    };
    let mut operands = std::iter::once(first).chain(links.iter().map(|link| &link.operand));
    !joins_a_result(first, links) && !operands.any(|operand| operand.any(&varies))
}

/// GT.M's compiler joins literals, but not what any other operator makes of them.
fn joins_a_result(first: &Expr, links: &[Link]) -> bool {
    let last = links.iter().rposition(|link| matches!(link.operator, Operator::Concatenate));
    last.is_some_and(|last| !joins_literals(first, &links[..=last]))
}

fn joins_literals(first: &Expr, links: &[Link]) -> bool {
    let is_literal = |operand: &Expr| match &operand.kind {
        ExprKind::Chain(first, links) => joins_literals(first, links),
        kind => matches!(kind, ExprKind::Literal(_)),
    };
    is_literal(first)
        && links
            .iter()
            .all(|link| matches!(link.operator, Operator::Concatenate) && is_literal(&link.operand))
}

fn may_move_naked(kind: &ExprKind) -> bool {
    !matches!(kind, ExprKind::Access(Accessor::Name, ..))
        && kind.variable().is_some_and(|variable| !matches!(variable.root, Root::Local(_)))
}
