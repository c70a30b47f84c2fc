//! `runs`: each time that a line ran, with some values as they were then.
//!
//! Working out values takes far longer than a command does, so only a page of runs gets them. The rest are counted.

use std::cell::RefCell;
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

use super::sweep::Sweep;
use super::{Found, Headway, Inquiry};
use crate::debugger::Place;
use crate::debugger::task::Context;
use crate::debugger::timeline::Timeline;
use crate::target::{
    FrameId, JobId, Location, Origin, SourceLine, Step, Stop, Subscription, Target, TargetError, Trace,
    Tracer, Viewpoint,
};
use crate::value::display;

const PAGE: usize = 200;
const LONGEST_VALUE: usize = 1000;

/// Without expressions, the variables of so many lines of a loop are shown, in so many columns.
const MOST_LINES: usize = 12;
const MOST_COLUMNS: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunsQuery {
    pub place: Place,
    /// With none, the variables that the line or its loop names are shown.
    pub expressions: Vec<String>,
    pub condition: Option<String>,
    pub from: Option<Step>,
}

#[derive(Clone, Debug)]
pub struct LineRuns {
    pub query: RunsQuery,
    pub place: String,
    /// The command that each row stands before.
    pub command: Location,
    /// If the rows are the turns of a loop, its lines.
    pub turns: Option<Vec<SourceLine>>,
    pub columns: Vec<String>,
    pub rows: Vec<LineRun>,
    /// The step of the first run that is not listed.
    pub next: Option<Step>,
    /// How many there are from that one on. With a condition, or in code that a node holds, they are not counted.
    pub unlisted: Option<u64>,
    /// The first reason why an expression or the condition had no value.
    pub problem: Option<TargetError>,
}

#[derive(Clone, Debug)]
pub struct LineRun {
    pub step: Step,
    pub job: JobId,
    /// By column. Those that came later than this row are missing.
    pub values: Vec<Option<String>>,
}

pub struct RunsInquiry {
    runs: LineRuns,
    sweep: Sweep,
    /// Present once the page is full.
    counter: Option<Rc<RefCell<Trace<()>>>>,
}

impl RunsQuery {
    /// All the runs of a place, with its own variables.
    pub fn of(place: Place) -> Self {
        Self { place, expressions: Vec::new(), condition: None, from: None }
    }
}

impl LineRuns {
    /// `command` is the one that the query's place means.
    pub fn empty(query: RunsQuery, command: Location, target: &dyn Target) -> Self {
        let line = command.line.clone();
        let is_line = target.commands(&line).first() == Some(&command.span);
        let looping = target.loop_on(&line).filter(|_| is_line);
        let lines = |last| (line.index..=last).map(|index| SourceLine { index, ..line.clone() });
        Self {
            place: target.place(&line),
            turns: looping.as_ref().map(|it| lines(it.last_line).take(MOST_LINES).collect()),
            command: looping.map_or(command, |it| it.first),
            columns: query.expressions.clone(),
            query,
            rows: Vec::new(),
            next: None,
            unlisted: None,
            problem: None,
        }
    }

    /// The page after this one, with no rows yet.
    pub fn next_page(&self) -> Option<Self> {
        let query = RunsQuery { from: Some(self.next?), ..self.query.clone() };
        Some(Self { query, rows: Vec::new(), next: None, unlisted: None, problem: None, ..self.clone() })
    }

    fn admits(&mut self, target: &dyn Target, frame: FrameId) -> bool {
        let Some(condition) = &self.query.condition else { return true };
        target.holds(frame, condition).map_err(|why| _ = self.problem.get_or_insert(why)).unwrap_or(false)
    }

    fn values(&mut self, target: &dyn Target, frame: FrameId) -> Vec<Option<String>> {
        if self.query.expressions.is_empty() {
            return self.mentioned(target, frame.job);
        }
        let values = self.query.expressions.iter().map(|it| target.value_of(frame, it));
        values
            .map(|value| value.map(shortened).map_err(|why| _ = self.problem.get_or_insert(why)).ok())
            .collect()
    }

    /// The nodes of one array share a column, where each has its subscripts.
    fn mentioned(&mut self, target: &dyn Target, job: JobId) -> Vec<Option<String>> {
        let (nodes, mut values) =
            (target.nodes(job, Viewpoint::default()), vec![None::<String>; MOST_COLUMNS]);
        let lines = self.turns.as_deref().unwrap_or(std::slice::from_ref(&self.command.line));
        let mut seen = Vec::new();
        for mention in lines.iter().flat_map(|line| nodes.mentioned(line)) {
            let (name, rest) = mention.split_at(mention.find(['(', '=']).unwrap_or(0));
            let (name, value) = (name.trim(), rest.trim_start_matches(['=', ' ']));
            if !self.columns.iter().any(|it| it == name) && self.columns.len() < MOST_COLUMNS {
                self.columns.push(name.into());
            }
            if let Some(column) =
                self.columns.iter().position(|it| it == name).filter(|_| !seen.contains(&mention))
            {
                values[column] =
                    Some(values[column].take().map_or(value.into(), |others| others + " " + value));
            }
            seen.push(mention);
        }
        values.truncate(self.columns.len());
        values
    }
}

/// No row needs more of a value, and a page of whole ones could fill the memory.
fn shortened(value: String) -> String {
    display::abridged(value.as_bytes(), LONGEST_VALUE)
}

impl RunsInquiry {
    pub fn new(runs: LineRuns, timeline: &Timeline) -> Self {
        let before = Step(runs.query.from.map_or(0, |from| from.0.saturating_sub(1)));
        Self { runs, sweep: Sweep::onward(before, timeline), counter: None }
    }
}

impl Inquiry for RunsInquiry {
    fn arm(&self, context: &mut Context) {
        let tracer = self.counter.clone().map(|counter| Tracer(counter));
        let commands = if tracer.is_some() { &[] } else { std::slice::from_ref(&self.runs.command) };
        context.timeline.arm(commands, Subscription { tracer, ..Subscription::default() });
    }

    fn advance(&mut self, context: &mut Context) -> Headway {
        let stop = self.sweep.advance(&mut context.timeline).map_break(Ok)?;
        let (timeline, runs) = (&context.timeline, &mut self.runs);
        let (target, step) = (timeline.target(), timeline.step());
        let is_run = self.counter.is_none()
            && matches!(stop, Some(Stop::Breakpoint | Stop::Executed(_)))
            && target.location().as_ref() == Some(&runs.command)
            && timeline.has_run_command();
        let frame = FrameId::from(target.call().job);
        if !is_run || !runs.admits(target, frame) {
            return Continue(());
        }
        if runs.rows.len() < PAGE {
            let values = runs.values(target, frame);
            runs.rows.push(LineRun { step, job: frame.job, values });
            return Continue(());
        }
        runs.next = Some(step);
        // A trace has no lines for code that is made at run time.
        if runs.query.condition.is_some() || runs.command.line.source.origin == Origin::Dynamic {
            return Break(Ok(()));
        }
        self.counter.insert(Trace::shared(())).borrow_mut().count_runs_of(runs.command.clone());
        self.arm(context);
        Continue(())
    }

    fn share_done(&self, timeline: &Timeline) -> f64 {
        self.sweep.share_done(timeline)
    }

    fn found(&self, _: &Timeline) -> Found {
        let unlisted = self.counter.as_ref().map(|counter| counter.borrow().counted_runs().max(1));
        Found::Runs(LineRuns { unlisted, ..self.runs.clone() })
    }
}
