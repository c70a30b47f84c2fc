//! Code that does not come from the program: its entry reference, and what the debugger's user types.

use std::rc::Rc;

use crate::host::Host;
use crate::lang::m::compile::bytecode::{Address, Code, Purpose};
use crate::lang::m::compile::compile_fragment;
use crate::lang::m::error::Fault;
use crate::lang::m::exec::frame::Resumption;
use crate::lang::m::exec::{Flow, Frame, Kind, Machine, Process, ProcessState};
use crate::lang::m::syntax::keyword::Keyword;
use crate::lang::m::syntax::objectscript::Scope;
use crate::lang::m::syntax::{Fragment, parse_entry};
use crate::target::{ErrorReport, Goal, Step, Stop};
use crate::value::utf16;

/// What a job goes back to when the user's code is done.
#[derive(Clone)]
pub struct Prompt {
    state: ProcessState,
    level: u32,
}

impl Machine {
    /// Makes the first call. It fails only if that call cannot be made.
    pub fn begin(&mut self, host: &mut Host, entry: Option<&str>) -> Result<(), Fault> {
        let first = Rc::clone(&self.origins.linked[0]);
        let top = first.routine.map(|name| format!("^{name}")).unwrap_or_default();
        self.process.title = entry.unwrap_or(&top).into();
        let Some(entry) = entry else {
            let line = first.top();
            return self.process.enter((first, line), None, Purpose::Procedure, Step(0));
        };
        if !entry.starts_with("##class(") {
            parse_entry(entry.as_bytes(), self.process.settings.chset).map_err(|error| error.fault)?;
        }
        self.process.frame = Frame::root(self.compile(&entry.into(), Fragment::Arguments(Keyword::Do))?);
        self.process.reserve_registers();
        // The goal is step 0, so this stops at the first command.
        match self.execute(host) {
            Err(fault) if self.process.frame.level == 0 => return Err(fault),
            Err(_) => self.process.frame.pc -= 1,
            Ok(Flow::Stop(_)) => self.take_back_step(),
            Ok(_) => {}
        }
        Ok(())
    }

    /// Compiles what the user typed. It sees the private variables and the class of the running code.
    pub fn compile_typed(&self, text: &str, fragment: Fragment) -> Result<Rc<Code>, Fault> {
        let process = &self.process;
        if !process.settings.dialect.preprocesses_source {
            return self.compile(&text.into(), fragment);
        }
        let scope =
            Scope::within(process.routine_frame().and_then(|it| it.code.class.clone()), process.privates());
        compile_fragment(&utf16::from_str(text), fragment, process.settings, scope)
            .map(Rc::new)
            .map_err(|it| it.fault.in_iris())
    }

    pub fn begin_prompt(&mut self, code: Rc<Code>) {
        self.bulk.abandon();
        let process = &mut self.process;
        let state = std::mem::replace(&mut process.state, ProcessState::Ready);
        process.breaks.prompts.push(Prompt { state, level: process.frame.level });
        process.push(code, 0, Kind::Prompt, Step(self.steps));
    }

    pub fn skip_command(&mut self, host: &mut Host, goal: &Goal) -> Stop {
        let process = &mut self.process;
        if let Some(end) = process.end_of_command() {
            process.io.abandon_wait();
            (process.frame.pc, process.frame.resumption, process.deadline) = (end, Resumption::Onward, None);
        }
        match self.run(host, &Goal { limit: Step(self.steps + 1), ..*goal }) {
            Stop::Limit | Stop::InScope | Stop::Breakpoint => Stop::Executed(Ok(())),
            stop => stop,
        }
    }

    pub(super) fn end_prompt(&mut self, outcome: Result<(), ErrorReport>) -> Flow {
        if let Some(Prompt { state, level }) = self.process.breaks.prompts.last().cloned() {
            while self.process.frame.level > level {
                self.abandon_level();
            }
            self.process.pop_while(|frame| frame.kind != Kind::Prompt);
            self.process.pop();
            self.process.breaks.has_left_prompt = false;
            self.process.state = state;
        }
        self.steps += 1;
        Flow::stop(Stop::Executed(outcome))
    }
}

impl Process {
    /// Where to go on if its command is skipped, if it can be.
    pub fn end_of_command(&self) -> Option<Address> {
        self.frame.code.site(self.frame.position()).end.filter(|_| !self.has_ended())
    }

    pub fn is_at_prompt(&self) -> bool {
        !self.breaks.prompts.is_empty()
    }

    /// Whether an error now is the user's own, because no routine that the user called has a trap for it.
    pub(super) fn fails_at_prompt(&self) -> bool {
        self.breaks.prompts.last().is_some_and(|prompt| self.errors.trap.level <= prompt.level)
    }

    pub fn wait_before_command(&mut self) {
        if self.frame.resumption == Resumption::Onward {
            self.frame.resumption = Resumption::Before;
        }
    }
}
