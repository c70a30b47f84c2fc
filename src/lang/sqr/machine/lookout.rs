//! Telling the debugger of writes, errors and the operations within a command.

use std::any::Any;
use std::rc::Rc;

use super::{Machine, place};
use crate::host::Host;
use crate::lang::sqr::program::{Expr, Term};
use crate::lang::sqr::symbols::{Address, ArrayId};
use crate::lang::sqr::values::Value;
use crate::target::{
    self, Event, EventKind, Goal, Interest, JobId, Reduction, Step, Stop, Subscription, Write,
};
use crate::value::display;

/// What a probe looks at.
#[derive(Clone, Copy, Debug)]
pub enum Watched {
    One(Address),
    /// An array, or a part of it.
    Cells {
        array: ArrayId,
        element: Option<usize>,
        field: Option<usize>,
    },
}

impl Watched {
    pub fn covers(self, address: Address) -> bool {
        match (self, address) {
            (Self::One(own), _) => own == address,
            (Self::Cells { array, element, field }, Address::Cell(of, cell)) => {
                array == of
                    && element.is_none_or(|it| it == cell.element)
                    && field.is_none_or(|it| it == cell.field)
            }
            (Self::Cells { .. }, Address::Variable(_)) => false,
        }
    }

    pub fn into_node(self, interest: Interest) -> Rc<dyn Any> {
        Rc::new((self, interest))
    }
}

/// None of this is part of the program's state.
#[derive(Clone, Default)]
pub struct Sentry {
    pub lookout: Subscription,
    pub events: Vec<Event>,
    /// What the call that the goal waits for has copied back.
    pub returned: Option<String>,
    is_alert: bool,
    awaited: Option<Step>,
    /// How many operations of a step's command have been shown.
    reduced: (Step, usize),
}

impl Sentry {
    pub(super) fn begin(&mut self, goal: &Goal) {
        let awaited = goal.scope.map(|scope| scope.entered_before);
        if awaited != self.awaited {
            self.returned = None;
        }
        (self.is_alert, self.awaited) = (goal.is_alert, awaited);
    }

    pub(super) fn has_probes(&self) -> bool {
        self.is_alert && !self.lookout.probes.is_empty()
    }

    pub(super) fn has_events(&self) -> bool {
        self.is_alert && !self.events.is_empty()
    }

    pub(super) fn wants_errors(&self) -> bool {
        self.is_alert && self.lookout.errors
    }

    pub(super) fn awaits_return_of(&self, entered: Step) -> bool {
        self.awaited == Some(entered)
    }
}

impl Machine {
    pub(super) fn notice(&mut self, kind: EventKind) {
        let Some(frame) = self.frames.last() else { return };
        let location = self.command(frame).location.clone();
        let call = target::Call { job: JobId::default(), entered: frame.entered };
        self.sentry.events.push(Event {
            library_call: None,
            step: self.step,
            call,
            place: place(&location.line),
            location,
            kind,
        });
    }

    pub(super) fn notice_write(&mut self, address: Address, new: &Value) {
        let old = self.variables.get(address).clone();
        for probe in 0..self.sentry.lookout.probes.len() {
            let node = self.sentry.lookout.probes[probe].node.downcast_ref::<(Watched, Interest)>();
            if node.is_some_and(|(watched, interest)| {
                watched.covers(address) && (*interest == Interest::Writes || old != *new)
            }) {
                let (name, old, new) =
                    (self.program.symbols.name(address, None), Some(old.literal()), Some(new.literal()));
                self.notice(EventKind::Write(Write { probe, name, old, new, is_first: false }));
            }
        }
    }

    /// Shows the next operation of the command, which is only tried out: the command itself runs whole.
    pub(super) fn reduce(&mut self, goal: &Goal) -> Option<Stop> {
        let frame = self
            .frames
            .last()
            .filter(|frame| goal.is_alert && self.sentry.lookout.operations && frame.is_within(goal))?;
        let command = self.command(frame);
        let mut operations = Vec::new();
        command.op.expressions().into_iter().for_each(|expression| collect(expression, &mut operations));
        let shown = if self.sentry.reduced.0 == self.step { self.sentry.reduced.1 } else { 0 };
        let mut on_line = operations
            .into_iter()
            .filter_map(|it| Some((it, it.location.as_ref().filter(|at| at.line == command.location.line)?)));
        let (expression, at) = on_line.nth(shown)?;
        let value = self.value(expression, &mut Host::detached()).ok()?.literal();
        let text = display::text(at.line.source.line(at.line.index)?.get(at.span.range())?);
        let reduction = Reduction { remark: format!("{text} is {value}"), parts: vec![(at.span, value)] };
        self.sentry.reduced = (self.step, shown + 1);
        self.notice(EventKind::Reduction(reduction));
        Some(Stop::Reduced)
    }
}

/// The operations of an expression, in the order that they are done.
fn collect<'a>(expression: &'a Expr, operations: &mut Vec<&'a Expr>) {
    expression.operands().into_iter().for_each(|operand| collect(operand, operations));
    if !matches!(expression.term, Term::Constant(_)) {
        operations.push(expression);
    }
}
