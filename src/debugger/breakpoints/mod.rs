//! What the user has asked to stop at or to see: breakpoints, watchpoints, catches and watch expressions.
//!
//! They share one series of numbers, none of which is used twice.

mod anchor;
mod remembered;
mod verdict;

use std::fmt;

pub use anchor::Anchor;
pub use remembered::Remembered;
use serde::{Deserialize, Serialize};
pub use verdict::Verdict;

use crate::target::{Interest, JobId, Location, Lookout, Probe, Refusal, Step, Target};

#[derive(Clone, Debug)]
pub struct Breakpoint {
    pub number: u32,
    pub subject: Subject,
    pub clauses: Clauses,
    /// What it is bound to in this run, or why it could not be.
    binding: Result<Binding, Refusal>,
    /// What a watched node or expression came to at the last pause.
    pub value: Option<Result<String, Refusal>>,
    /// In order, the steps at which it was seen to be hit. So going back takes hits back too.
    hits: Vec<Step>,
}

/// What a breakpoint is on, in a form that outlasts a run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Subject {
    Command(Anchor),
    /// A change to this node or one below it.
    Watch(String),
    /// An error whose message has this text, which may be empty.
    Error(String),
    /// The making of an error %Status with this text in it.
    Status(String),
    /// Stops nothing, and shows this expression at every pause.
    Display(String),
}

/// What may follow any subject.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Clauses {
    /// It acts from this hit on.
    pub hits: Option<u32>,
    /// Only while this is true is it hit.
    pub condition: Option<String>,
    /// It says this and goes on. Expressions in braces are worked out.
    pub log: Option<String>,
}

#[derive(Clone, Debug)]
enum Binding {
    Command(Location),
    /// With the step at which the reference was worked out.
    Node(Probe, Step),
    Nothing,
}

impl Breakpoint {
    /// The command that it is on.
    pub fn location(&self) -> Option<&Location> {
        if let Ok(Binding::Command(location)) = &self.binding { Some(location) } else { None }
    }

    pub fn is_at_line_start(&self) -> bool {
        matches!(&self.subject, Subject::Command(anchor) if anchor.command == 1)
    }

    fn probe(&self) -> Option<&Probe> {
        if let Ok(Binding::Node(probe, _)) = &self.binding { Some(probe) } else { None }
    }

    /// Why it can stop nothing in this run.
    pub fn fault(&self) -> Option<&Refusal> {
        self.binding.as_ref().err()
    }

    /// How often it has been hit up to `step`.
    pub fn hits_by(&self, step: Step) -> usize {
        self.hits.partition_point(|hit| *hit <= step)
    }

    /// Such as `watch`, to go before its number.
    pub fn noun(&self) -> &'static str {
        match self.subject {
            Subject::Command(_) => "breakpoint",
            Subject::Watch(_) => "watch",
            Subject::Error(_) | Subject::Status(_) => "catch",
            Subject::Display(_) => "display",
        }
    }

    /// What a watched node or expression came to, such as `sum=12`.
    pub fn reading(&self) -> Option<String> {
        Some(match self.value.as_ref()? {
            Ok(value) => format!("{}={value}", self.subject),
            Err(why) => format!("{}  ({why})", self.subject),
        })
    }

    /// Its line in a list, at `step`.
    pub fn status(&self, step: Step) -> String {
        match (self.fault(), self.hits_by(step)) {
            (Some(why), _) => format!("{self}  (not bound: {why})"),
            (None, 0) => self.to_string(),
            (None, 1) => format!("{self}  (hit once)"),
            (None, verdict::MOST_HITS..) => format!("{self}  (hit {} times or more)", verdict::MOST_HITS),
            (None, hits) => format!("{self}  (hit {hits} times)"),
        }
    }

    fn bind(&mut self, target: &dyn Target, job: JobId) {
        self.binding = match &mut self.subject {
            Subject::Command(anchor) => anchor.find(target).map(|location| {
                *anchor = Anchor::of(&location, target);
                Binding::Command(location)
            }),
            Subject::Watch(reference) => target.probe(job, reference, Interest::Changes).map(|probe| {
                reference.clone_from(&probe.name);
                Binding::Node(probe, target.step())
            }),
            Subject::Error(_) | Subject::Status(_) | Subject::Display(_) => Ok(Binding::Nothing),
        };
    }
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let preposition = match self.subject {
            Subject::Command(_) => "at",
            Subject::Display(_) => "of",
            _ => "on",
        };
        write!(f, "{} {preposition} {}{}", self.number, self.subject, self.clauses)
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Command(anchor) => f.write_str(&anchor.name()),
            Self::Watch(text) | Self::Display(text) => f.write_str(text),
            Self::Error(text) if text.is_empty() => f.write_str("any error"),
            Self::Error(text) => write!(f, "errors with {text}"),
            Self::Status(text) if text.is_empty() => f.write_str("any error status"),
            Self::Status(text) => write!(f, "error statuses with {text}"),
        }
    }
}

/// As they are typed, each after a space.
impl fmt::Display for Clauses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.hits.iter().try_for_each(|hits| write!(f, " hits {hits}"))?;
        self.condition.iter().try_for_each(|condition| write!(f, " if {condition}"))?;
        self.log.iter().try_for_each(|log| write!(f, " log {log}"))
    }
}

#[derive(Default)]
pub(super) struct Breakpoints {
    list: Vec<Breakpoint>,
    last_number: u32,
    /// The step of an error that the user has been taken back to, and will want to go on through.
    pub told: Option<Step>,
}

impl Breakpoints {
    pub fn all(&self) -> &[Breakpoint] {
        &self.list
    }

    pub fn at(&self, location: &Location) -> Option<&Breakpoint> {
        self.list.iter().find(|breakpoint| breakpoint.location() == Some(location))
    }

    pub fn set_at(&mut self, location: Location, clauses: Clauses, target: &dyn Target) -> &Breakpoint {
        self.put(Subject::Command(Anchor::of(&location, target)), clauses, Ok(Binding::Command(location)))
    }

    pub fn set_watch(&mut self, probe: Probe, clauses: Clauses, step: Step) -> &Breakpoint {
        self.put(Subject::Watch(probe.name.clone()), clauses, Ok(Binding::Node(probe, step)))
    }

    /// Sets one whose subject is found in the program now, or else is kept for a later run.
    pub fn set(
        &mut self,
        subject: Subject,
        clauses: Clauses,
        target: &dyn Target,
        job: JobId,
    ) -> &Breakpoint {
        let binding = Ok(Binding::Nothing);
        let mut found = Breakpoint { number: 0, subject, clauses, binding, value: None, hits: Vec::new() };
        found.bind(target, job);
        self.put(found.subject, found.clauses, found.binding)
    }

    /// A subject has one breakpoint, so setting it again replaces its clauses.
    fn put(&mut self, subject: Subject, clauses: Clauses, binding: Result<Binding, Refusal>) -> &Breakpoint {
        let mut new = Breakpoint { number: 0, subject, clauses, binding, value: None, hits: Vec::new() };
        if let Some(index) = self.list.iter().position(|old| old.subject == new.subject) {
            new.number = self.list[index].number;
            self.list[index] = new;
            return &self.list[index];
        }
        self.last_number += 1;
        self.list.push(Breakpoint { number: self.last_number, ..new });
        &self.list[self.list.len() - 1]
    }

    pub fn remove(&mut self, number: u32) -> Option<Breakpoint> {
        let index = self.list.iter().position(|breakpoint| breakpoint.number == number)?;
        Some(self.list.remove(index))
    }

    /// Finds them all again in a new run, whose source may have changed.
    pub fn rebind(&mut self, target: &dyn Target) {
        self.forget_after(target.step(), target);
        self.list.iter_mut().for_each(|breakpoint| breakpoint.bind(target, target.call().job));
    }

    /// Forgets what came from the future that has been given up at `step`.
    pub fn forget_after(&mut self, step: Step, target: &dyn Target) {
        self.told = None;
        for breakpoint in &mut self.list {
            breakpoint.hits.truncate(breakpoint.hits_by(step));
            if matches!(breakpoint.binding, Ok(Binding::Node(_, made)) if made > step) {
                breakpoint.bind(target, target.call().job);
            }
        }
    }

    /// Works out the watched nodes and expressions.
    pub fn evaluate(&mut self, target: &dyn Target, job: JobId) {
        for breakpoint in &mut self.list {
            if let Subject::Watch(text) | Subject::Display(text) = &breakpoint.subject {
                breakpoint.value = Some(target.evaluate(job, text));
            }
        }
    }

    pub fn locations(&self) -> Vec<Location> {
        self.list.iter().filter_map(Breakpoint::location).cloned().collect()
    }

    pub fn lookout(&self) -> Lookout {
        Lookout {
            probes: self.list.iter().filter_map(Breakpoint::probe).cloned().collect(),
            errors: self.list.iter().any(|breakpoint| matches!(breakpoint.subject, Subject::Error(_))),
            statuses: self.list.iter().any(|breakpoint| matches!(breakpoint.subject, Subject::Status(_))),
            operations: false,
        }
    }
}
