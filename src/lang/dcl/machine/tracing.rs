//! Reporting commands and calls to a trace. A call is an `@`, a CALL or a GOSUB.

use super::{Activation, Level, Machine};
use crate::lang::dcl::syntax::Role;
use crate::lang::dcl::value::{Name, Value};
use crate::target::{FrameKey, LineId, Location, SourceLine, Step, Trace};

impl Machine {
    /// Call it before the next command runs.
    #[inline(never)]
    pub(super) fn trace_command(&self, trace: &mut Trace) {
        self.trace_calls(trace);
        let (level, step) = (self.level(), Step(self.steps));
        if std::mem::replace(&mut trace.reported, step) == step {
            return;
        }
        // An ON action or a typed command counts as the command that it comes before.
        let Some(statement) = level.procedure.statements.get(level.top().at) else { return };
        let (line, is_own) = (first_line(trace, level).plus(statement.line), level.top().injected.is_none());
        trace.command(line, is_own.then_some(statement.span.start), is_own);
    }

    /// Call it after a command too, which may have ended a call.
    #[inline(never)]
    pub(super) fn trace_calls(&self, trace: &mut Trace) {
        let frames = || {
            let all =
                self.levels.iter().flat_map(|level| level.activations.iter().map(move |it| (level, it)));
            let calls = all.filter(|(_, it)| it.injected.is_none() && self.ending.is_none()).enumerate();
            calls.map(|(depth, (level, it))| (FrameKey { depth, entered: it.entered }, level, it))
        };
        if trace.innermost().is_some_and(|it| it.entered == self.level().top().entered)
            && self.ending.is_none()
        {
            return;
        }
        let is_there = |key: FrameKey| frames().nth(key.depth).is_some_and(|(it, ..)| it == key);
        trace.unwind(Step(self.steps), is_there, &|| Some(format!("\"{}\"", self.status)));
        for (key, level, activation) in frames().skip(trace.innermost().map_or(0, |known| known.depth + 1)) {
            let is_gosub = activation.entered != level.entered();
            let first = if is_gosub { activation.at } else { level.first };
            let Some(Location { line, .. }) = level.procedure.location(first) else { continue };
            let number = first_line(trace, level).plus(line.index);
            let describe =
                || (if is_gosub { label(level, activation, &line) } else { level.title() }, line.clone());
            trace.enter(key, number, describe, &|| {
                if is_gosub { String::new() } else { level.arguments().join(", ") }
            });
        }
    }
}

impl Level {
    /// Those of P1 to P8 that are not empty, each with its value.
    pub fn arguments(&self) -> Vec<String> {
        let given = |(name, _): (Name, Value)| {
            let symbol = self.symbols.table.get(&name).filter(|symbol| symbol.value != Value::default())?;
            Some(format!("{name}={}", symbol.value))
        };
        Self::bindings(&[]).filter_map(given).collect()
    }
}

fn first_line(trace: &mut Trace, level: &Level) -> LineId {
    let procedure = &level.procedure;
    trace.number(&procedure.source, || procedure.commands_from(0).map(|statement| statement.line).collect())
}

/// The label that a GOSUB has gone to.
fn label(level: &Level, activation: &Activation, line: &SourceLine) -> String {
    let above = level.procedure.statements.iter().take(activation.at + 1).rev();
    let mut names = above.filter_map(|it| if let Role::Label(name) = &it.role { Some(name) } else { None });
    names.next().map_or_else(|| Machine::place(line), Name::to_string)
}
