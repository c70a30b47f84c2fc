//! The commands that compute and decide, in words.

use std::ops::ControlFlow;

use super::{Narrator, Setting};
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{Actual, Part};
use crate::lang::m::syntax::ast::{Expr, ExprKind, ForRange, SetTarget, Statement, StatementKind, Variable};
use crate::lang::m::syntax::keyword::Keyword;
use crate::lang::m::syntax::objectscript::ast::{Block, Guard};

impl Narrator<'_> {
    /// Breaks if the command's further arguments are not reached.
    pub(super) fn statement(&mut self, statement: &Statement) -> ControlFlow<()> {
        let source = self.source(statement.span);
        let callee = source.split(['(', ':']).next().unwrap_or_default();
        let sentence = match &statement.kind {
            StatementKind::Set { targets, value } => {
                let sentence = self.set(targets, value);
                self.trial.go_past(&source, Fragment::Arguments(Keyword::Set));
                sentence
            }
            StatementKind::If(Some(condition)) => {
                let goes_on = self.guard(
                    condition,
                    "$TEST becomes 1 and the line goes on",
                    "$TEST becomes 0 and the rest of the line is skipped",
                );
                return if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
            }
            StatementKind::If(None) | StatementKind::Else => {
                let test = self.trial.holds("$test") == Some(true);
                let goes_on = test == matches!(statement.kind, StatementKind::If(_));
                format!(
                    "$TEST is {}, so the rest of the line {}.",
                    u8::from(test),
                    if goes_on { "runs" } else { "is skipped" }
                )
            }
            StatementKind::For(head) => self.repetition("the rest of the line", head.as_ref()),
            StatementKind::Do(call) => {
                format!("Call {callee}{}, then come back here.", self.arguments(call.actuals.as_deref()))
            }
            StatementKind::Discard(Expr { kind: ExprKind::Member(member), .. }) => {
                let arguments = self.arguments(member.actuals.as_deref());
                let name = if let Part::Named(name) = member.name { name.to_string() } else { source };
                format!("Call the method {name}{arguments}, and ignore any value that it returns.")
            }
            StatementKind::Block => {
                "Run the lines below that have one more dot, then go on with this line.".into()
            }
            StatementKind::Goto(_) => format!("Go on at {callee}, and do not come back."),
            StatementKind::Quit(Some(value)) | StatementKind::Return(Some(value)) => {
                format!("Return {} to the caller.", self.phrase(value))
            }
            StatementKind::Quit(None) => self.setting.quit().into(),
            StatementKind::Return(None) => "Go back to the caller, from within any loops.".into(),
            StatementKind::Continue => "Skip the rest of this round of the loop, and start the next.".into(),
            StatementKind::Xecute(code) => format!("Run {} as a line of code.", self.phrase(code)),
            StatementKind::Inline { .. } => format!("Run {source} as a line of code."),
            StatementKind::Indirect(_, text) => {
                format!("Use {} as this command's arguments.", self.phrase(text))
            }
            StatementKind::New(name) => match self.trial.value(&source) {
                Ok(value) => format!(
                    "Put {name}, now {value}, aside. It has no value until it is set, and the old one comes back at the QUIT."
                ),
                Err(_) => {
                    format!("Make {name} this code's own: whatever it is given is forgotten at the QUIT.")
                }
            },
            StatementKind::Kill(variable) => {
                format!("Delete {} and every node below it.", self.name(variable))
            }
            StatementKind::Write(value) => format!("Write {}.", self.phrase(value)),
            StatementKind::Act(action) if let Some(sentence) = self.action(action, &source) => sentence,
            StatementKind::Braces(Block::For(head, _)) => self.repetition("the block", head.as_ref()),
            StatementKind::Braces(Block::If { arms, .. }) if let Some((guard, _)) = arms.first() => {
                return self.all_of(guard, "the block runs", "the block is skipped");
            }
            StatementKind::Braces(Block::While(guard, _)) => {
                return self.all_of(guard, "the block runs once more", "the loop ends");
            }
            StatementKind::Fail(fault) => format!("This is an error. {}", fault.summary()),
            _ => return ControlFlow::Continue(()),
        };
        self.say(sentence);
        if let StatementKind::Write(_) | StatementKind::Act(_) = statement.kind {
            self.follow_output(statement);
        }
        ControlFlow::Continue(())
    }

    fn all_of(&mut self, guard: &Guard, then: &str, otherwise: &str) -> ControlFlow<()> {
        let last = guard.conditions.len().saturating_sub(1);
        let mut conditions = guard.conditions.iter().enumerate();
        conditions.all(|(index, it)| {
            self.guard(it, if index == last { then } else { "the next condition decides" }, otherwise)
        });
        ControlFlow::Break(())
    }

    fn set(&mut self, targets: &[SetTarget], value: &Expr) -> String {
        let phrase = self.phrase(value);
        // A naked target is found only now.
        if self.value(value).is_some() && !value.has_side_effects() {
            self.trial.go_past(&self.source(value.span), Fragment::Expression);
        }
        let names: Vec<String> = targets.iter().map(|target| self.target(target)).collect();
        let old = match targets {
            [SetTarget::Variable(variable)] => self.trial.value(&self.source(variable.span)).ok(),
            _ => None,
        };
        format!(
            "Set {} to {phrase}.{}",
            names.join(" and "),
            old.map(|old| format!(" It was {old}.")).unwrap_or_default()
        )
    }

    fn target(&self, target: &SetTarget) -> String {
        let number =
            |it: &Option<Expr>| it.as_ref().map(|it| self.value(it).unwrap_or_else(|| self.source(it.span)));
        match target {
            SetTarget::Variable(variable) => self.name(variable),
            SetTarget::Special(special) => format!("${}", special.name()),
            SetTarget::Part { variable, arguments, .. } => {
                let [delimiter, first, last] = &**arguments;
                let (unit, first) = (
                    if delimiter.is_some() { "piece" } else { "character" },
                    number(first).unwrap_or("1".into()),
                );
                match number(last) {
                    Some(last) => format!("{unit}s {first} to {last} of {}", self.name(variable)),
                    None => format!("{unit} {first} of {}", self.name(variable)),
                }
            }
            SetTarget::Update { variable, .. } => format!("a part of {}", self.name(variable)),
            SetTarget::Unpack(_) => "the listed variables, element by element,".into(),
            SetTarget::Fail(_) => "something that cannot be set".into(),
        }
    }

    fn repetition(&mut self, body: &str, head: Option<&(Variable, Vec<ForRange>)>) -> String {
        let Some((variable, ranges)) = head else {
            return format!("Repeat {body} until a QUIT ends the loop.");
        };
        let ranges = ranges.iter().map(|ForRange { start, step, limit }| {
            let start = self.phrase(start);
            match (step.as_ref().map(|it| self.phrase(it)), limit.as_ref().map(|it| self.phrase(it))) {
                (Some(step), Some(limit)) => format!("going from {start} to {limit} in steps of {step}"),
                (Some(step), None) => {
                    format!("going from {start} in steps of {step} until a QUIT ends the loop")
                }
                (None, _) => format!("as {start}"),
            }
        });
        let ranges = ranges.collect::<Vec<_>>().join(", then ");
        format!("Repeat {body}, with {} {ranges}.", self.name(variable))
    }

    /// ` with 3 and .list (by reference)`, or nothing.
    pub(super) fn arguments(&mut self, actuals: Option<&[Actual<Expr>]>) -> String {
        let phrases = actuals.unwrap_or_default().iter().map(|actual| match actual {
            Actual::Omitted => "nothing".into(),
            Actual::Value(value) => self.phrase(value),
            Actual::Reference(Part::Named(name)) => format!("the variable {name} itself (by reference)"),
            Actual::Reference(Part::Computed(name)) => format!("the variable named {}", self.phrase(name)),
            Actual::Spread(name) => format!("the elements of {name}"),
        });
        let phrases = phrases.collect::<Vec<_>>().join(" and ");
        if phrases.is_empty() { phrases } else { format!(" with {phrases}") }
    }
}

impl Setting {
    fn quit(self) -> &'static str {
        match self {
            Self::Loop => "End the nearest FOR loop on this line. The code around the loop goes on.",
            Self::Block => {
                "Leave this dot block and go on after its DO. A FOR around that DO goes on with its next round."
            }
            Self::Xecute => "End this XECUTE, and go on after it.",
            Self::LoopOrCall => {
                "Leave the nearest loop or TRY block around it. Outside those, go back to the caller."
            }
            Self::Call => "Go back to the caller. Variables that NEW put aside here come back.",
            Self::Program => "There is no caller to go back to, so the program ends.",
        }
    }
}
