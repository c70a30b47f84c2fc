//! Frames. A procedure's variables exist only once, so a frame holds none.

use std::rc::Rc;

use super::queries::Cursor;
use super::report::Region;
use super::{Chore, Flow, Machine};
use crate::host::Host;
use crate::lang::sqr::fault::{Fault, Outcome};
use crate::lang::sqr::program::{Call, Op, Program, Term};
use crate::lang::sqr::symbols::{Address, Parameter};
use crate::target::{Step, Stop};

const DEEPEST: usize = 10_000;

#[derive(Clone)]
pub struct Activation {
    pub cause: Cause,
    /// The command that it is at, and the instruction that comes next. Before the command they are the same.
    pub at: usize,
    pub next: usize,
    pub entered: Step,
    /// The next chore is the last.
    pub(super) agenda: Vec<Chore>,
    pub cursor: Option<Cursor>,
}

#[derive(Clone)]
pub enum Cause {
    Program,
    Call(Rc<Call>),
    Margin(Region),
    Prompt,
}

impl Activation {
    pub fn new(cause: Cause, entry: usize, entered: Step) -> Self {
        Self { cause, at: entry, next: entry, entered, agenda: Vec::new(), cursor: None }
    }

    /// Passes over the command. A test counts as false, and a query as having no rows.
    pub(super) fn skip(&mut self, program: &Program) {
        self.agenda.clear();
        self.next = match &program.code[self.at].op {
            Op::Branch { when: false, to, .. } => *to,
            Op::Select(select) => program.selects[*select].exit,
            _ => self.at + 1,
        };
    }
}

impl Machine {
    pub(super) fn push(&mut self, cause: Cause, entry: Option<usize>) -> Outcome {
        if self.frames.len() > DEEPEST {
            return Err(Fault::Depth(DEEPEST).into());
        }
        self.frames.extend(entry.map(|entry| Activation::new(cause, entry, self.step)));
        Ok(())
    }

    pub(super) fn call(&mut self, call: &Rc<Call>, host: &mut Host) -> Outcome {
        let program = self.program.clone();
        let procedure = &program.symbols.procedures[call.procedure.0];
        let values: Outcome<Vec<_>> =
            call.arguments.iter().map(|argument| self.value(argument, host)).collect();
        for (parameter, value) in procedure.parameters.iter().zip(values?) {
            self.set(parameter.slot, value)?;
        }
        self.push(Cause::Call(call.clone()), procedure.entry)
    }

    pub(super) fn leave(&mut self, host: &mut Host) -> Flow {
        let Some(frame) = self.frames.pop() else { return Ok(None) };
        match &frame.cause {
            Cause::Call(call) => self.copy_back(call, frame.entered, host)?,
            Cause::Margin(_) => self.resume_region(),
            Cause::Program => {}
            Cause::Prompt => {
                self.begin_step(host);
                return Ok(Some(Stop::Executed(Ok(()))));
            }
        }
        Ok(None)
    }

    fn copy_back(&mut self, call: &Call, entered: Step, host: &mut Host) -> Outcome {
        let symbols = self.program.symbols.clone();
        let pairs = symbols.procedures[call.procedure.0].parameters.iter().zip(&call.arguments);
        let value = |parameter: &Parameter| self.variables.get(Address::Variable(parameter.slot)).clone();
        let returned: Vec<_> =
            pairs.filter(|(it, _)| it.is_returned).map(|(it, to)| (it.slot, value(it), to)).collect();
        if self.watch.awaits_return_of(entered) {
            let shown = returned
                .iter()
                .map(|(slot, value, _)| format!("{}={}", symbols.variables[slot.0].name, value.literal()));
            self.returned = shown.reduce(|all, next| format!("{all}, {next}"));
        }
        for (_, value, argument) in returned {
            if let Term::Stored(target) = &argument.term {
                self.put_in(target, value, host)?;
            }
        }
        Ok(())
    }
}
