//! What the debugger tells its user: the answer to a command, and what the program is doing.

use std::fmt;

use super::{Command, Reduced, Spec};
use crate::host::Effect;
use crate::target::{
    Event, EventKind, Explanation, JobId, Location, Refusal, Report, Step, Topic, Wait, Write,
};
use crate::value::display::displayable;

/// The answer to a command that was accepted.
#[derive(Clone, Debug)]
pub enum Reply {
    /// The program is on its way. Call `advance` until it pauses.
    Started,
    /// The program is paused at the beginning of a new run.
    Restarted,
    /// The command is done, and there is nothing to say.
    Done,
    /// One sentence on what was done, or on why there was nothing to do.
    Note(String),
    /// What the user asked to see.
    Lines(Vec<String>),
    /// The expression or reference that the user asked to see has no value, for this reason.
    NoValue(Refusal),
    /// Show the help for one command, or for all.
    Help(Option<&'static Spec>),
    Explanation(Explanation),
    /// Entries of the language's reference.
    Topics(Vec<Topic>),
    Changes(Changes),
    /// Nothing has been done yet.
    Question(Question),
    /// Let the user edit the source that is shown.
    Edit,
    Quit,
}

/// The values that a node has had.
#[derive(Clone, Debug)]
pub struct Changes {
    pub name: String,
    /// Writes, oldest first.
    pub events: Vec<Event>,
    /// Whether there were none before these.
    pub is_whole: bool,
}

impl Changes {
    /// What is to be said above the list, if it is empty or has been cut.
    pub fn caveat(&self) -> Option<String> {
        match (self.events.len(), self.is_whole) {
            (0, true) => Some(format!("Up to here, no command has set or killed {}.", self.name)),
            (_, true) => None,
            (count, false) => Some(format!(
                "These are the last {count} writes to {}. There may be earlier ones.",
                self.name
            )),
        }
    }

    /// A row for each write: its place, its step, and what it did.
    pub fn rows(&self) -> Vec<String> {
        let steps: Vec<String> = self.events.iter().map(|event| format!("step {}", event.step.0)).collect();
        let step_width = steps.iter().map(String::len).max().unwrap_or(0);
        let place_width = self.events.iter().map(|event| event.place.len()).max().unwrap_or(0);
        let row = |(event, step): (&Event, String)| {
            format!("{:place_width$}  {step:step_width$}  {}", event.place, what(event))
        };
        self.events.iter().zip(steps).map(row).collect()
    }
}

/// Something that the user should know before a command is carried out.
#[derive(Clone, Debug)]
pub struct Question {
    pub situation: String,
    pub choices: Vec<Choice>,
    /// Whether the first is taken when nobody is there to ask.
    pub has_default: bool,
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub key: char,
    pub label: &'static str,
    pub command: Command,
}

impl Question {
    /// Whether to go on with a command that gives up a future, if that has had effects outside.
    pub(super) fn of_effects(effects: &[Effect], command: Command) -> Option<Self> {
        let deed = |effect: &Effect| match effect {
            Effect::File => "wrote to files",
            Effect::Stream => "wrote to sockets or pipes",
            Effect::Command => "ran commands",
        };
        let deeds = effects.iter().map(deed).collect::<Vec<_>>().join(" and ");
        let cause = if command == Command::Reload { "The edited source" } else { "This" };
        (!effects.is_empty()).then(|| Self {
            situation: format!("{cause} gives up a future that {deeds}. That cannot be undone."),
            choices: vec![Choice {
                key: 'y',
                label: "go ahead",
                command: Command::Confirmed(Box::new(command)),
            }],
            has_default: true,
        })
    }

    /// Whether to take up source that was saved outside, although that takes back what the run has stored.
    pub(super) fn of_stored(files: &str, step: Step) -> Self {
        Self {
            situation: format!(
                "{files} has changed, but the old source stays in use. `reload` goes back to step {}, and takes \
                 back the globals that were stored after it.",
                step.0
            ),
            choices: vec![Choice { key: 'y', label: "reload", command: Command::Reload }],
            has_default: false,
        }
    }
}

#[derive(Clone, Debug)]
pub enum State {
    /// Call `advance` again at once.
    Running,
    /// Call `advance` again after a key, or when the wait's time is up.
    Waiting(Wait),
    Paused(Reason),
}

/// Why the program is paused.
#[derive(Clone, Debug)]
pub enum Reason {
    /// Before the first command.
    Start,
    /// Where the command was to take it.
    Arrived,
    /// Out of a call, with the value that it returned.
    Returned(Option<String>),
    Breakpoint(u32),
    Event(Box<Cause>),
    /// In the middle of a command, after one of its operations.
    Reduced(Box<Reduced>),
    /// Before the command that wrote the chosen output.
    Printed,
    /// As far back as the program can go. It is cut if the history no longer reaches the first command.
    Beginning {
        is_cut: bool,
    },
    /// Where the user was before the change that has been taken back.
    Undone(Undone),
    /// In a run of the edited source.
    Reloaded {
        files: String,
        has_gone_back: bool,
    },
    /// At a breakpoint whose condition could not be worked out.
    ConditionFailed(u32, Refusal),
    /// The program itself asked for the debugger.
    Break,
    /// The user paused it.
    Interrupted,
    /// The user paused it in the middle of a command that waits for keys.
    NeedsInput,
    /// The code given to `exec` is done or has failed.
    Executed(Result<(), Report>),
    /// The code given to `exec` was turned down.
    Refused(Refusal),
    /// A transaction could not be stored. Going on tries that again first.
    Unstored(Refusal),
    /// The job that was being stepped has ended, and others go on.
    JobEnded(JobId),
    /// The jobs wait only for each other. One line for each says who holds what.
    Deadlock(Vec<String>),
    Failed(Report),
    Finished {
        status: u8,
    },
}

/// A change of the past.
#[derive(Clone, Debug)]
pub enum Undone {
    Code(String),
    /// Of these files.
    Reload(String),
}

/// An event that the program has paused for.
#[derive(Clone, Debug)]
pub struct Cause {
    /// The watch or catch that it is for. `who` has none.
    pub number: Option<u32>,
    pub event: Event,
    /// Whether the program has been taken back to the command that it comes from.
    pub is_ahead: bool,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_write = matches!(self.event.kind, EventKind::Write(_));
        let noun = if is_write { "watch" } else { "catch" };
        self.number.iter().try_for_each(|number| write!(f, "{noun} {number}: "))?;
        f.write_str(match (self.is_ahead, &self.event.kind) {
            (true, EventKind::Write(_)) => "next, ",
            (true, EventKind::Status(_)) => "this command makes the ",
            (true, _) => "this command raises ",
            (false, _) => "",
        })?;
        f.write_str(&what(&self.event))
    }
}

fn what(event: &Event) -> String {
    match &event.kind {
        EventKind::Write(Write { name, old, new, .. }) => match (old, new) {
            (Some(old), Some(new)) => format!("{name}={new}, was {old}"),
            (None, Some(new)) => format!("{name}={new}, was undefined"),
            (Some(old), None) => format!("{name} is killed, was {old}"),
            (None, None) => format!("{name} begins undefined"),
        },
        EventKind::Error(report) => report.message.clone(),
        EventKind::Status(message) => format!("status {message}"),
        EventKind::Reduction(reduction) => reduction.remark.clone(),
    }
}

fn command_text(Location { line, span }: &Location) -> String {
    let text = line.source.line(line.index).and_then(|text| text.get(span.range()));
    displayable(text.unwrap_or_default().trim_ascii_end())
}

impl Reason {
    /// The reason in a line, unless the pause speaks for itself.
    pub fn headline(&self) -> Option<String> {
        Some(match self {
            Self::Start | Self::Arrived | Self::Executed(Ok(())) => return None,
            Self::Returned(None) => "returned".into(),
            Self::Returned(Some(value)) => format!("returned {value}"),
            Self::Breakpoint(number) => format!("breakpoint {number}"),
            Self::Event(cause) => cause.to_string(),
            Self::Reduced(reduced) => reduced.text.clone(),
            Self::Printed => "this command prints it".into(),
            Self::Beginning { is_cut: false } => "the beginning of the run".into(),
            Self::Beginning { is_cut: true } => {
                "the history begins here; what came before did not fit its budget".into()
            }
            Self::Undone(Undone::Code(code)) => format!("took back `{code}`"),
            Self::Undone(Undone::Reload(files)) => {
                format!("took back the reload of {files}, whose file stays edited")
            }
            Self::Reloaded { files, has_gone_back: false } => format!("reloaded {files}"),
            Self::Reloaded { files, .. } => {
                format!("reloaded {files}, and went back to just before the change first matters")
            }
            Self::ConditionFailed(number, refusal) => {
                format!("breakpoint {number}, whose condition failed: {refusal}")
            }
            Self::Break => "the program asked for a break".into(),
            Self::Interrupted => "interrupted".into(),
            Self::NeedsInput => "waiting for input".into(),
            Self::Executed(Err(report)) => format!("exec failed: {}", report.message),
            Self::Refused(refusal) => format!("exec failed: {refusal}"),
            Self::Unstored(refusal) => format!("commit failed: {refusal}"),
            Self::JobEnded(job) => format!("job {} ended", job.0),
            Self::Deadlock(_) => "deadlock".into(),
            Self::Failed(report) => format!("error: {}", report.message),
            Self::Finished { status: 0 } => "finished".into(),
            Self::Finished { status } => format!("finished with status {status}"),
        })
    }

    /// What else there is to say, a line each.
    pub fn details(&self) -> Vec<String> {
        match self {
            Self::Executed(Err(report)) | Self::Failed(report) => vec![report.explanation.clone()],
            Self::Deadlock(lines) => lines.clone(),
            Self::Event(cause) => match &cause.event {
                Event { kind: EventKind::Error(report), .. } => vec![report.explanation.clone()],
                Event { location, place, .. } => vec![format!("by `{}` at {place}", command_text(location))],
            },
            Self::Reduced(reduced) => vec![reduced.remark.clone()],
            _ => Vec::new(),
        }
    }

    /// The headline and the details, in one line.
    pub fn summary(&self) -> Option<String> {
        Some([vec![self.headline()?], self.details()].concat().join("; "))
    }
}
