//! The commands that set, list and remove breakpoints and their kin.

use super::note;
use crate::debugger::session::Memory;
use crate::debugger::{Breakpoint, Clauses, Debugger, Place, Reply, Subject};
use crate::target::{Interest, Location, Origin, Refusal, SourceLine};

impl Debugger {
    /// The command that a place means. A line means the first command at or after it.
    pub(super) fn find(&self, place: Place) -> Result<Location, Refusal> {
        let target = self.target();
        let (line, number) = match place {
            Place::Line(SourceLine { source, .. })
            | Place::Command(Location { line: SourceLine { source, .. }, .. })
                if source.origin == Origin::Dynamic =>
            {
                return Err(Refusal(
                    "This code is made while the program runs. Choose a line of a routine.".into(),
                ));
            }
            Place::Command(location) => return Ok(location),
            Place::Line(line) => (target.resolve(&target.place(&line))?, 1),
            Place::Named(ref name) if let Some((line, column)) = with_column(name) => {
                let line = target.resolve(line)?;
                let commands = target.commands(&line);
                (line, commands.partition_point(|command| command.start < column).max(1))
            }
            Place::Named(name) => match name.rsplit_once('#').map(|(name, number)| (name, number.parse())) {
                // The text of an error may end in a number too.
                Some((name, Ok(number))) if !name.ends_with("ERROR ") => (target.resolve(name)?, number),
                _ => (target.resolve(&name)?, 1_usize),
            },
        };
        let commands = target.commands(&line);
        match commands.get(number.wrapping_sub(1)) {
            Some(&span) => Ok(Location { line, span }),
            None => {
                let (name, count) = (target.place(&line), commands.len());
                Err(Refusal(format!(
                    "There is no command {name}#{number}. The commands of that line count from #1 to #{count}."
                )))
            }
        }
    }

    pub fn breakpoint_at(&self, place: &Place) -> Option<&Breakpoint> {
        self.context.breakpoints.at(&self.find(place.clone()).ok()?)
    }

    pub(super) fn set_breakpoint(&mut self, place: Place, clauses: Clauses) -> Result<Reply, Refusal> {
        let location = self.find(place)?;
        let context = &mut self.context;
        let reply = announce(context.breakpoints.set_at(location, clauses, context.timeline.target()));
        self.heed_breakpoints();
        Ok(reply)
    }

    pub(super) fn toggle_breakpoint(&mut self, place: Place) -> Result<Reply, Refusal> {
        let location = self.find(place)?;
        match self.context.breakpoints.at(&location) {
            Some(breakpoint) => self.delete(breakpoint.number),
            None => self.set_breakpoint(Place::Command(location), Clauses::default()),
        }
    }

    pub(super) fn set_watch(&mut self, reference: &str, clauses: Clauses) -> Result<Reply, Refusal> {
        let (probe, step) = (self.target().probe(self.job, reference, Interest::Changes)?, self.step());
        let reply = announce(self.context.breakpoints.set_watch(probe, clauses, step));
        self.heed_breakpoints();
        Ok(reply)
    }

    pub(super) fn set(&mut self, subject: Subject, clauses: Clauses) -> Reply {
        let context = &mut self.context;
        let reply = announce(context.breakpoints.set(subject, clauses, context.timeline.target(), self.job));
        self.heed_breakpoints();
        reply
    }

    pub(super) fn delete(&mut self, number: u32) -> Result<Reply, Refusal> {
        let missing = || Refusal(format!("There is no breakpoint {number}. `breakpoints` lists them."));
        let breakpoint = self.context.breakpoints.remove(number).ok_or_else(missing)?;
        self.heed_breakpoints();
        Ok(Reply::Note(format!("Deleted {} {breakpoint}", breakpoint.noun())))
    }

    pub(super) fn list_breakpoints(&self) -> Reply {
        match (self.breakpoints(), &self.memory) {
            ([], Memory::Offered(file)) if file.load().is_ok_and(|kept| !kept.is_empty()) => {
                note("There are no breakpoints. `remember` takes up those that are saved for this program.")
            }
            ([], _) => note("There are no breakpoints."),
            (all, _) => Reply::Lines(all.iter().map(|breakpoint| breakpoint.status(self.step())).collect()),
        }
    }

    pub(super) fn remember(&mut self) -> Result<Reply, Refusal> {
        let file = match &self.memory {
            Memory::Absent => return Ok(note("There is nowhere to keep this program's breakpoints.")),
            Memory::InUse(_) => return Ok(note("The breakpoints are being remembered.")),
            Memory::Offered(file) => file.clone(),
        };
        let (context, step) = (&mut self.context, Default::default());
        let set = |(subject, clauses)| {
            let breakpoint = context.breakpoints.set(subject, clauses, context.timeline.target(), self.job);
            format!("Remembered {} {}", breakpoint.noun(), breakpoint.status(step))
        };
        let lines: Vec<String> = file.load()?.into_iter().map(set).collect();
        self.memory = Memory::InUse(file);
        self.heed_breakpoints();
        Ok(if lines.is_empty() { Reply::Done } else { Reply::Lines(lines) })
    }
}

/// `file:line:column`, as `zstep check` prints it.
fn with_column(place: &str) -> Option<(&str, u32)> {
    let (line, column) = place.trim_end_matches(':').rsplit_once(':')?;
    line.rsplit_once(':')?.1.parse::<u32>().ok().and(Some((line, column.parse().ok()?)))
}

fn announce(breakpoint: &Breakpoint) -> Reply {
    let (initial, rest) = breakpoint.noun().split_at(1);
    Reply::Note(format!("{}{rest} {breakpoint}", initial.to_uppercase()))
}
