//! Edit and continue: carrying a run over to source that has changed.
//!
//! The old program is replayed as far as the first changed command, and the edited one is then rehearsed
//! against the same journal. So no state is patched: what the user sees is what the new source really does.
//! The rehearsal ends early at a new command, or where it stops doing what the old program did.

use std::ops::ControlFlow::{Break, Continue};

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::{Context, PIECE, Progress, Sequel, Task, Turn, share, then};
use crate::debugger::timeline::{Former, Timeline};
use crate::debugger::{Command, Question, Reason, Reply};
use crate::host::text;
use crate::host::{Departure, Edit, Mark};
use crate::target::{Goal, Location, SourceLine, Step, Stop, Target};

/// The two programs are compared at steps that are this part of the run apart.
const CHECKS: u64 = 64;

pub struct Revision {
    edits: Vec<Edit>,
    /// The changed commands of the program that is running.
    pub(super) changed: Vec<Location>,
    /// Where the user was, and how far the run can be carried over at most.
    from: Step,
    limit: Step,
    /// Where the old program's host was at some steps, in order.
    checks: Vec<(Step, Mark)>,
    /// The last step at which the edited program was seen to agree.
    agreed: Step,
    /// Present during the rehearsal.
    pub(super) former: Option<Former>,
    /// The rehearsal has found its limit, and is on its way back there.
    is_settled: bool,
    /// The user knows that what the old future did outside stays done.
    is_confirmed: bool,
}

impl Revision {
    pub fn task(edits: Vec<Edit>, is_confirmed: bool, timeline: &Timeline) -> Task {
        let changed =
            edits.iter().flat_map(|edit| changed_commands(&edit.reversed(), timeline.target())).collect();
        let (from, checks) = (timeline.step(), Vec::new());
        let revision = Self {
            edits,
            changed,
            from,
            limit: from,
            checks,
            agreed: Step(0),
            former: None,
            is_settled: false,
            is_confirmed,
        };
        Task::after_seek(Step(0), Task::Revision(Box::new(revision)))
    }

    pub(super) fn share_done(&self, timeline: &Timeline) -> f64 {
        (f64::from(self.former.is_some()) + share(timeline.step().0, self.limit.0)) / 2.0
    }

    pub(super) fn advance(&mut self, context: &mut Context) -> Progress {
        let timeline = &mut context.timeline;
        if self.is_settled {
            timeline.seek(self.limit, PIECE);
            if timeline.has_reached(self.limit) || timeline.halt().is_some() {
                return self.adopt(context);
            }
        } else if self.former.is_some() {
            self.rehearse(timeline);
        } else if timeline.step() < self.limit && timeline.halt().is_none() {
            self.survey(timeline);
        } else {
            match timeline.rehearse(self.edits.clone()) {
                Ok(former) => self.former = Some(former),
                Err(why) => {
                    return Break(Turn::Answer(Reply::Note(format!("The old source stays in use: {why}"))));
                }
            }
            self.changed =
                self.edits.iter().flat_map(|edit| changed_commands(edit, timeline.target())).collect();
            timeline.arm(&self.changed, Default::default());
        }
        Continue(())
    }

    /// Runs a piece of the old program.
    fn survey(&mut self, timeline: &mut Timeline) {
        let last = self.checks.last().map_or(0, |(step, _)| step.0);
        let check = self.limit.min(Step(last + 1 + last / CHECKS));
        if matches!(run(timeline, check), Stop::Breakpoint) {
            self.limit = timeline.step();
        }
        if timeline.has_reached(check.min(self.limit)) {
            self.checks.push((timeline.step(), timeline.host.position()));
        }
    }

    /// Runs a piece of the edited program.
    fn rehearse(&mut self, timeline: &mut Timeline) {
        let next = self.checks.partition_point(|(step, _)| *step <= self.agreed);
        let Some(&(check, mark)) = self.checks.get(next) else { return self.settle(self.agreed) };
        let stop = run(timeline, check);
        let is_at_check = timeline.has_reached(check);
        match timeline.host.departure() {
            Some(Departure::Output(step)) => self.settle(Step(step)),
            Some(Departure::Questions) => self.settle(self.agreed),
            None if is_at_check && timeline.host.position() != mark => self.settle(self.agreed),
            None if matches!(stop, Stop::Breakpoint) || timeline.halt().is_some() => {
                self.settle(timeline.step())
            }
            None if is_at_check => self.agreed = check,
            None => {}
        }
    }

    fn settle(&mut self, step: Step) {
        (self.limit, self.is_settled) = (step, true);
    }

    fn adopt(&mut self, Context { timeline, breakpoints, .. }: &mut Context) -> Progress {
        let effects = timeline.host.effects_since(timeline.host.position());
        if let Some(question) = Question::of_effects(&effects, Command::Reload).filter(|_| !self.is_confirmed)
        {
            return Break(Turn::Answer(Reply::Question(question)));
        }
        timeline.forget_future();
        self.former = None;
        breakpoints.rebind(timeline.target());
        let name = |edit: &Edit| edit.path.file_name().unwrap_or_default().display().to_string();
        let files = self.edits.iter().map(name).collect::<Vec<_>>().join(", ");
        let reason = Reason::Reloaded { files, has_gone_back: timeline.step() < self.from };
        then(Task::Seek { step: timeline.step().max(Step(1)), then: Sequel::Pause(reason) })
    }
}

fn run(timeline: &mut Timeline, limit: Step) -> Stop {
    timeline.run(Goal { limit: limit.min(Step(timeline.step().0 + PIECE)), scope: None, is_alert: true }).0
}

/// The first commands of the lines that an edit has made or changed, in a program that has its new text.
fn changed_commands(edit: &Edit, target: &dyn Target) -> Vec<Location> {
    let Ok(SourceLine { source, .. }) = target.resolve(&format!("{}:1", edit.name.display())) else {
        return Vec::new();
    };
    let texts = [&edit.old, &edit.new].map(|bytes| text::decode(bytes));
    let [old, new] = texts
        .each_ref()
        .map(|text| text.split('\n').map(|line| line.trim_ascii_end().as_bytes()).collect::<Vec<_>>());
    let changes = capture_diff_slices(Algorithm::Patience, &old, &new);
    let lines =
        changes.iter().filter(|change| change.tag() != DiffTag::Equal).flat_map(|change| change.new_range());
    let first_command = |index: usize| {
        // A file that holds several routines numbers its lines in another way.
        source.line(index).filter(|line| line.trim_ascii_end() == new[index])?;
        let line = SourceLine { source: source.clone(), index };
        Some(Location { span: *target.commands(&line).first()?, line })
    };
    lines.filter_map(first_command).collect()
}
