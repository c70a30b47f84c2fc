//! Reporting commands and calls to a trace. A call is a procedure, a heading or a footing.

use std::rc::Rc;

use super::Machine;
use super::calls::{Activation, FrameOrigin};
use crate::lang::sqr::symbols::{Address, Parameter};
use crate::target::{FrameKey, LineId, Origin, SourceLine, Trace};

impl Machine {
    /// Call it before each instruction.
    #[inline(never)]
    pub(super) fn trace_instruction(&self, trace: &mut Trace) {
        let (Some(frame), depth) = (self.frames.last(), self.frames.len().saturating_sub(1)) else { return };
        if trace.innermost() != Some(FrameKey { depth, entered: frame.entered }) {
            self.trace_calls(trace);
        }
        let code = &self.program.code;
        let is_new = frame.at == frame.next && code[frame.at].is_step;
        if !is_new || std::mem::replace(&mut trace.reported, self.step) == self.step {
            return;
        }
        let location = &code[frame.at].location;
        if location.line.source.origin != Origin::Dynamic {
            let earlier = code[..frame.at].iter().rfind(|it| it.is_step);
            let begins_line = earlier.is_none_or(|it| it.location.line != location.line);
            let line = self.number(trace, &location.line);
            trace.command(line, Some(location.span.start), begins_line);
        }
    }

    pub(super) fn trace_calls(&self, trace: &mut Trace) {
        let is_there = |key: FrameKey| self.frames.get(key.depth).is_some_and(|it| it.entered == key.entered);
        trace.unwind(self.step, is_there, &|| None);
        let known = trace.innermost().map_or(0, |known| known.depth + 1);
        for (depth, frame) in self.frames.iter().enumerate().skip(known) {
            let (name, entry) = match &frame.origin {
                FrameOrigin::Call(call) => {
                    let procedure = &self.program.symbols.procedures[call.procedure.0];
                    (&procedure.name[..], procedure.entry.unwrap_or(frame.at))
                }
                FrameOrigin::Margin(region) => (region.name(), frame.at),
                FrameOrigin::Program => ("program", frame.at),
                FrameOrigin::Prompt => continue,
            };
            let line = &self.program.code[entry].location.line;
            let (key, number) = (FrameKey { depth, entered: frame.entered }, self.number(trace, line));
            trace.enter(key, number, || (name.into(), line.clone()), &|| self.parameters(frame, |_| true));
        }
    }

    /// Call it when a frame has been taken off, while its parameters still have their values.
    pub(super) fn trace_return(&self, trace: &mut Trace, frame: &Activation) {
        let result = || Some(self.parameters(frame, |it| it.is_returned)).filter(|it| !it.is_empty());
        trace.unwind(self.step, |key| key.depth < self.frames.len(), &result);
    }

    fn parameters(&self, frame: &Activation, is_wanted: fn(&&Parameter) -> bool) -> String {
        let (FrameOrigin::Call(call), symbols) = (&frame.origin, &self.program.symbols) else {
            return String::new();
        };
        let shown = symbols.procedures[call.procedure.0].parameters.iter().filter(is_wanted).map(|it| {
            format!(
                "{}={}",
                symbols.variables[it.slot.0].name,
                self.variables.get(Address::Variable(it.slot)).literal()
            )
        });
        shown.collect::<Vec<_>>().join(", ")
    }

    fn number(&self, trace: &mut Trace, SourceLine { source, index }: &SourceLine) -> LineId {
        let lines = self.program.code.iter().filter(|it| it.is_step).map(|it| &it.location.line);
        let own = lines.filter(|line| Rc::ptr_eq(&line.source, source));
        trace.number(source, || own.map(|line| line.index).collect()).plus(*index)
    }
}
