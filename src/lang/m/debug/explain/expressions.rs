//! Expressions in words: their value, and how it comes about.

use super::Narrator;
use crate::lang::m::syntax::ast::{
    Accessor, Expr, ExprKind, Function, Inquiry, Link, Operator, Root, Variable,
};
use crate::lang::m::syntax::special::Special;
use crate::target::Span;
use crate::value::Direction;

impl Narrator<'_> {
    /// Says how the value comes about, and gives it as a phrase.
    pub(super) fn phrase(&mut self, expression: &Expr) -> String {
        let source = self.source(expression.span);
        if let ExprKind::Literal(_) = expression.kind {
            return source;
        }
        self.workings(expression);
        match self.value(expression) {
            Some(value) if expression.kind.variable().is_some_and(|it| it.span == expression.span) => {
                format!("{value} (from {})", self.name_in(expression).unwrap_or(source))
            }
            Some(value) => value,
            None => format!("the value of {source}"),
        }
    }

    /// `None` if it cannot be known beforehand.
    pub(super) fn value(&self, expression: &Expr) -> Option<String> {
        Some(expression)
            .filter(|it| is_foreseeable(it))
            .and_then(|it| self.trial.value(&self.source(it.span)).ok())
    }

    /// Says whether a condition holds and what follows. Gives false only if it is known not to.
    pub(super) fn guard(&mut self, condition: &Expr, then: &str, otherwise: &str) -> bool {
        self.workings(condition);
        let source = self.source(condition.span);
        let truth = Some(&source).filter(|_| is_foreseeable(condition)).and_then(|it| self.trial.holds(it));
        self.say(match truth {
            Some(true) => format!("{source} is true, so {then}."),
            Some(false) => format!("{source} is false, so {otherwise}."),
            None => format!("If {source} is true, {then}. If not, {otherwise}."),
        });
        truth != Some(false)
    }

    /// A variable with its subscripts worked out, and with what a naked reference or indirection stands for.
    pub(super) fn name(&self, variable: &Variable) -> String {
        let source = self.source(variable.span);
        let is_plain = variable.plain_local().is_some() || matches!(variable.root, Root::Property(..));
        let is_known = !is_plain && variable.expressions().all(is_foreseeable);
        Some(&source).filter(|_| is_known).and_then(|it| self.trial.name(it)).unwrap_or(source)
    }

    fn name_in(&self, expression: &Expr) -> Option<String> {
        expression.kind.variable().map(|variable| self.name(variable))
    }

    /// A sentence for each function and each run of operators, innermost first.
    fn workings(&mut self, expression: &Expr) {
        let source = self.source(expression.span);
        match &expression.kind {
            ExprKind::Variable(variable)
                if is_foreseeable(expression)
                    && self.trial.holds(&format!("$data({source})#2")) == Some(false) =>
            {
                self.say(format!("{} has no value, so reading it is an error.", self.name(variable)));
            }
            ExprKind::Chain(first, links) => {
                // What `&`, `!` and their like may skip is not to be called an error.
                let is_lazy = |link: &&Link| {
                    matches!(
                        link.operator,
                        Operator::And | Operator::Or | Operator::AndThen | Operator::OrElse
                    )
                };
                self.workings(first);
                links.iter().take_while(|link| !is_lazy(link)).for_each(|link| self.workings(&link.operand));
                self.chain(first, links);
            }
            ExprKind::Select(choices) => {
                let first_true =
                    choices.iter().find(|(test, _)| self.trial.holds(&self.source(test.span)) != Some(false));
                if let Some((test, chosen)) = first_true.filter(|(test, _)| self.value(test).is_some()) {
                    let (test, chosen) = (self.source(test.span), self.phrase(chosen));
                    self.say(format!("The first true test in $SELECT is {test}, so it gives {chosen}."));
                }
            }
            ExprKind::Extrinsic(call) => {
                let arguments = self.arguments(call.actuals.as_deref());
                let name = source.split('(').next().unwrap_or_default();
                self.say(format!("Call the function {name}{arguments}, and use what it returns."));
            }
            ExprKind::Function(_, arguments) => {
                arguments.iter().for_each(|argument| self.workings(argument));
                self.result(expression);
            }
            ExprKind::Access(..) | ExprKind::Special(_) | ExprKind::Text(_) => self.result(expression),
            ExprKind::Unary(_, operand) => self.workings(operand),
            _ => {}
        }
    }

    fn chain(&mut self, first: &Expr, links: &[Link]) {
        let (Some(mut left), mut end) = (self.value(first), first.span.end) else { return };
        let mut steps = Vec::new();
        for Link { operator, operand, .. } in links {
            let so_far = self.source(Span { start: first.span.start, end: operand.span.end });
            let right = if let Operator::Match(_) = operator {
                Some(self.source(operand.span))
            } else {
                self.value(operand)
            };
            let Some((right, Ok(result))) = right.map(|right| (right, self.trial.value(&so_far))) else {
                break;
            };
            let sign = self.source(Span { start: end, end: operand.span.start });
            steps.push(format!("{left} {} {right} is {result}", sign.trim()));
            (left, end) = (result, operand.span.end);
        }
        match &steps[..] {
            [] => {}
            [only] => self.say(format!("{only}.")),
            _ => self.say(format!("From left to right: {}.", steps.join(", then "))),
        }
    }

    fn result(&mut self, expression: &Expr) {
        let source = self.source(expression.span);
        let meaning = self.meaning(expression);
        match (meaning, self.value(expression)) {
            (Some(meaning), Some(value)) => self.say(format!("{source} is {meaning}: {value}.")),
            (Some(meaning), None) => self.say(format!("{source} is {meaning}.")),
            (None, Some(value)) => self.say(format!("{source} is {value}.")),
            (None, None) => {}
        }
    }

    /// What the common functions work out, with their arguments' values.
    fn meaning(&self, expression: &Expr) -> Option<String> {
        let shown = |it: &Expr| self.value(it).unwrap_or_else(|| self.source(it.span));
        Some(match &expression.kind {
            ExprKind::Access(accessor, variable, argument) => {
                let name = self.name(variable);
                let is_backward = argument.as_deref().is_some_and(|it| shown(it) == "-1");
                match accessor {
                    Accessor::Data => format!("what {name} has (1 a value, 10 children, 11 both, 0 neither)"),
                    Accessor::Get => format!(
                        "the value of {name}, or {} if it has none",
                        argument.as_deref().map_or("\"\"".into(), shown)
                    ),
                    Accessor::Increment => format!(
                        "the value of {name} after adding {} to it",
                        argument.as_deref().map_or("1".into(), shown)
                    ),
                    Accessor::Order(direction) if name.ends_with("\"\")") => {
                        let end =
                            if is_backward || *direction == Direction::Backward { "last" } else { "first" };
                        format!("the {end} subscript at the level of {name}")
                    }
                    Accessor::Order(Direction::Forward) if !is_backward => {
                        format!("the subscript after that of {name}")
                    }
                    Accessor::Order(_) => format!("the subscript before that of {name}"),
                    Accessor::Query => format!("the name of the next node with a value after {name}"),
                    _ => return None,
                }
            }
            ExprKind::Function(Function::Inquiry(Inquiry::Random), arguments) => {
                format!("a whole number by chance, from 0 and below {}", shown(arguments.first()?))
            }
            ExprKind::Function(Function::Pure(function), arguments) => {
                match (function.name, &arguments.iter().map(shown).collect::<Vec<_>>()[..]) {
                    ("PIECE", [text, by]) => format!("the first piece of {text}, cut at each {by}"),
                    ("PIECE", [text, by, n]) => format!("piece {n} of {text}, cut at each {by}"),
                    ("PIECE", [text, by, from, to]) => {
                        format!("pieces {from} to {to} of {text}, cut at each {by}")
                    }
                    ("EXTRACT", [text]) => format!("the first character of {text}"),
                    ("EXTRACT", [text, n]) => format!("character {n} of {text}"),
                    ("EXTRACT", [text, from, to]) => format!("characters {from} to {to} of {text}"),
                    ("LENGTH", [text]) => format!("the number of characters in {text}"),
                    ("LENGTH", [text, by]) => format!("the number of pieces in {text}, cut at each {by}"),
                    ("FIND", [text, part, ..]) => format!("the position just after {part} in {text}"),
                    ("JUSTIFY", [text, width]) => format!("{text} at the right of {width} columns"),
                    ("JUSTIFY", [number, width, places]) => {
                        format!("{number} with {places} decimals, at the right of {width} columns")
                    }
                    ("TRANSLATE", [text, old]) => format!("{text} without the characters of {old}"),
                    ("TRANSLATE", [text, old, new]) => {
                        format!("{text} with each character of {old} replaced by its partner in {new}")
                    }
                    ("ASCII", [text]) => format!("the code of the first character of {text}"),
                    ("REVERSE", [text]) => format!("{text} backwards"),
                    ("LIST" | "LISTGET", [list, n]) => format!("element {n} of {list}"),
                    ("LISTLENGTH", [list]) => format!("the number of elements in {list}"),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}

/// Whether working it out now, on a copy, gives what the program will get.
pub fn is_foreseeable(expression: &Expr) -> bool {
    !expression.any(&|kind| match kind {
        ExprKind::Extrinsic(_) | ExprKind::Do(_) => true,
        ExprKind::Member(member) => member.actuals.is_some(),
        ExprKind::Function(Function::Inquiry(inquiry), _) => {
            matches!(inquiry, Inquiry::Random | Inquiry::Now | Inquiry::Stack | Inquiry::System(_))
        }
        ExprKind::Special(special) => {
            use Special::{Estack, Horolog, Quit, Stack, Uptime, Zhorolog, Zlevel, Ztimestamp, Zut};
            matches!(special, Estack | Horolog | Quit | Stack | Uptime | Zhorolog | Zlevel | Ztimestamp | Zut)
        }
        _ => false,
    })
}
