//! The user's breakpoints. A line has at most one, and its number is never used again.

use std::fmt;

use super::Reason;
use crate::target::{SourceLine, Target};

#[derive(Clone, Debug)]
pub struct Breakpoint {
    pub number: u32,
    pub line: SourceLine,
    /// The language's name for the line.
    pub place: String,
    pub condition: Option<String>,
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.number, self.place)?;
        self.condition.iter().try_for_each(|condition| write!(f, " if {condition}"))
    }
}

#[derive(Default)]
pub(super) struct Breakpoints {
    list: Vec<Breakpoint>,
    last_number: u32,
}

impl Breakpoints {
    pub fn all(&self) -> &[Breakpoint] {
        &self.list
    }

    pub fn at(&self, line: &SourceLine) -> Option<&Breakpoint> {
        self.list.iter().find(|breakpoint| breakpoint.line == *line)
    }

    /// Sets a breakpoint, or replaces the condition of the one that is there.
    pub fn set(&mut self, line: SourceLine, place: String, condition: Option<String>) -> &Breakpoint {
        let index = self.list.iter().position(|breakpoint| breakpoint.line == line).unwrap_or_else(|| {
            self.last_number += 1;
            self.list.push(Breakpoint { number: self.last_number, line, place, condition: None });
            self.list.len() - 1
        });
        self.list[index].condition = condition;
        &self.list[index]
    }

    pub fn remove(&mut self, number: u32) -> Option<Breakpoint> {
        let index = self.list.iter().position(|breakpoint| breakpoint.number == number)?;
        Some(self.list.remove(index))
    }

    /// Finds the places again in a new run, whose source may have changed.
    pub fn rebind(&mut self, target: &dyn Target) {
        for breakpoint in &mut self.list {
            if let Ok(line) = target.resolve(&breakpoint.place) {
                breakpoint.line = line;
            }
        }
    }

    /// Tells the target where to stop: at the breakpoints, and at `extra`.
    pub fn arm(&self, target: &dyn Target, extra: Option<&SourceLine>) {
        let lines = self.list.iter().map(|breakpoint| &breakpoint.line).chain(extra);
        target.set_breakpoints(&lines.cloned().collect::<Vec<_>>());
    }

    /// Why to pause at `line`, which the target has reached, if there is a reason.
    pub fn verdict(&self, target: &dyn Target, line: &SourceLine) -> Option<Reason> {
        let Breakpoint { number, condition, .. } = self.at(line)?;
        match condition.as_ref().map_or(Ok(true), |condition| target.holds(target.call().job, condition)) {
            Ok(holds) => holds.then_some(Reason::Breakpoint(*number)),
            Err(refusal) => Some(Reason::ConditionFailed(*number, refusal)),
        }
    }
}
