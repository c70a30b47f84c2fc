//! A run told command by command and call by call, for questions about the whole of it.
//!
//! A language reports to a [`Trace`], which numbers its lines and keeps track of its calls, and passes that on to a
//! [`Listener`]. Commands that follow each other on one line are only counted, and no value is put in words unless the
//! listener asks.

use std::cell::{RefCell, RefMut};
use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Call, JobId, Location, Origin, Source, SourceLine, Step};

/// Hears of one job at a time.
pub trait Listener {
    /// Lines have been numbered, which the next commands may be on.
    fn source(&mut self, _source: &TracedSource) {}

    /// What has begun to run since it last heard of anything.
    fn commands(&mut self, _commands: Commands) {}

    fn access(&mut self, _access: GlobalAccess) {}

    fn enter(&mut self, _call: Call, _label: &Rc<Label>, _arguments: &dyn Fn() -> String) {}

    /// The job's innermost call has ended within this step.
    fn leave(&mut self, _step: Step, _result: &dyn Fn() -> Option<String>) {}

    /// What follows is about this job.
    fn switch(&mut self, _job: JobId) {}
}

/// For a trace that only [counts a command](Trace::count_runs_of).
impl Listener for () {}

/// Some commands of one line. There may be none.
#[derive(Clone, Copy, Default)]
pub struct Commands {
    pub line: LineId,
    pub count: u64,
    /// How many of them were the line's first.
    pub beginnings: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlobalAccess {
    Read,
    Write,
}

/// The lines of all sources are numbered through, in the order that the sources are met.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LineId(pub u32);

#[derive(Clone, Debug)]
pub struct TracedSource {
    pub source: Rc<Source>,
    pub first: LineId,
    /// The indexes of the lines on which a command starts.
    pub lines_with_commands: Vec<usize>,
}

/// Where calls begin: a label, a method or a procedure.
#[derive(Debug)]
pub struct Label {
    /// Counted from 0, in the order of their first calls.
    pub number: usize,
    pub name: String,
    pub line: SourceLine,
}

/// Tells a frame from all others of its job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FrameKey {
    /// How many frames lie below it.
    pub depth: usize,
    pub entered: Step,
}

pub struct Trace<L: ?Sized = dyn Listener> {
    sources: Vec<TracedSource>,
    /// By the address of a source, which is kept so that no other gets it.
    firsts: FxHashMap<*const Source, (LineId, Rc<Source>)>,
    /// By their line.
    labels: Vec<Option<Rc<Label>>>,
    label_count: usize,
    /// Those that the listener has yet to hear of.
    unheard: Commands,
    counter: Counter,
    /// The calls that have not ended, outermost first, each with the line that made it.
    open: PerJob<Vec<(FrameKey, LineId)>>,
    /// The last step that the language has dealt with.
    pub reported: Step,
    listener: L,
}

/// How often one command has run.
#[derive(Default)]
struct Counter {
    command: Option<Location>,
    /// Its line and its column, once that line has a number.
    start: Option<(LineId, u32)>,
    runs: u64,
}

/// A trace, as a subscription holds it.
#[derive(Clone)]
pub struct Tracer(pub Rc<RefCell<Trace>>);

/// Something of which each job has its own.
#[derive(Clone, Default)]
pub struct PerJob<T> {
    job: JobId,
    pub running: T,
    others: FxHashMap<JobId, T>,
}

impl LineId {
    #[inline]
    #[must_use]
    pub fn plus(self, lines: usize) -> Self {
        Self(self.0 + lines as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl TracedSource {
    /// The number after those of its lines. An empty source has a line too.
    pub fn end(&self) -> LineId {
        self.first.plus(self.source.line_count() + 1)
    }
}

impl Label {
    pub fn is_in_library(&self) -> bool {
        self.line.source.origin == Origin::Library
    }
}

impl<L: Listener + 'static> Trace<L> {
    pub fn shared(listener: L) -> Rc<RefCell<Self>> {
        let (sources, firsts, labels, label_count, unheard, counter, open, reported) = Default::default();
        Rc::new(RefCell::new(Self {
            sources,
            firsts,
            labels,
            label_count,
            unheard,
            counter,
            open,
            reported,
            listener,
        }))
    }
}

impl<L: Listener + ?Sized> Trace<L> {
    pub fn sources(&self) -> &[TracedSource] {
        &self.sources
    }

    /// It has then heard of all that has run.
    #[inline(always)]
    pub fn listener(&mut self) -> &mut L {
        if self.unheard.count > 0 {
            self.go_to(self.unheard.line);
        }
        &mut self.listener
    }

    /// Call it before any source is numbered.
    pub fn count_runs_of(&mut self, command: Location) {
        self.counter.command = Some(command);
    }

    pub fn counted_runs(&self) -> u64 {
        self.counter.runs
    }

    /// A command that starts at this byte of its line begins to run. Code that is made at run time counts as the line
    /// that runs it, and has no column.
    #[inline(always)]
    pub fn command(&mut self, line: LineId, column: Option<u32>, begins_line: bool) {
        if !self.is_on(line) {
            self.go_to(line);
        }
        self.unheard.count += 1;
        self.unheard.beginnings += u64::from(begins_line);
        if self
            .counter
            .start
            .is_some_and(|(its_line, its_column)| its_line == line && Some(its_column) == column)
        {
            self.counter.runs += 1;
        }
    }

    /// Whether a command of this line would only be counted.
    #[inline(always)]
    pub fn is_on(&self, line: LineId) -> bool {
        line == self.unheard.line
    }

    #[inline(always)]
    fn go_to(&mut self, line: LineId) {
        self.listener
            .commands(std::mem::replace(&mut self.unheard, Commands { line, ..Commands::default() }));
    }

    /// The number of a source's first line.
    pub fn number(
        &mut self,
        source: &Rc<Source>,
        lines_with_commands: impl FnOnce() -> Vec<usize>,
    ) -> LineId {
        if let Some((first, _)) = self.firsts.get(&Rc::as_ptr(source)) {
            return *first;
        }
        let is_same = |known: &&TracedSource| known.source.is_same_file(source) && known.source == *source;
        let first = self.sources.iter().find(is_same).map(|known| known.first).unwrap_or_else(|| {
            let first = self.sources.last().map(TracedSource::end).unwrap_or_default();
            let mut lines_with_commands = lines_with_commands();
            lines_with_commands.sort_unstable();
            lines_with_commands.dedup();
            let traced = TracedSource { source: Rc::clone(source), first, lines_with_commands };
            if let Some(Location { line, span }) = &self.counter.command
                && source.is_same_file(&line.source)
            {
                self.counter.start = Some((first.plus(line.index), span.start));
            }
            self.listener.source(&traced);
            self.sources.push(traced);
            first
        });
        self.firsts.insert(Rc::as_ptr(source), (first, Rc::clone(source)));
        first
    }

    pub fn switch(&mut self, job: JobId) {
        if job != self.open.job {
            self.listener().switch(job);
            self.open.switch(job);
        }
    }

    /// The running job's innermost call.
    #[inline]
    pub fn innermost(&self) -> Option<FrameKey> {
        self.open.running.last().map(|(frame, _)| *frame)
    }

    /// A call has begun at a line. `describe` is asked for that line and its name only once.
    #[inline]
    pub fn enter(
        &mut self,
        frame: FrameKey,
        line: LineId,
        describe: impl FnOnce() -> (String, SourceLine),
        arguments: &dyn Fn() -> String,
    ) {
        self.listener();
        if line.index() >= self.labels.len() {
            self.labels.resize(line.index() + 1, None);
        }
        let label = self.labels[line.index()].get_or_insert_with(|| {
            let ((name, line), number) = (describe(), self.label_count);
            self.label_count += 1;
            Rc::new(Label { number, name, line })
        });
        self.open.running.push((frame, std::mem::replace(&mut self.unheard.line, line)));
        self.listener.enter(Call { job: self.open.job, entered: frame.entered }, label, arguments);
    }

    /// Ends all calls, so that it can go on to another run.
    pub fn end_run(&mut self, step: Step) {
        for job in self.open.other_jobs().into_iter().chain([self.open.job]) {
            self.switch(job);
            self.unwind(step, |_| false, &|| None);
        }
        self.reported = Step::default();
    }

    /// Ends the calls whose frames are gone. The outermost of those has the result.
    #[inline]
    pub fn unwind(
        &mut self,
        step: Step,
        is_there: impl Fn(FrameKey) -> bool,
        result: &dyn Fn() -> Option<String>,
    ) {
        while let [below @ .., (innermost, _)] = &self.open.running[..]
            && !is_there(*innermost)
        {
            let is_outermost = below.last().is_none_or(|(frame, _)| is_there(*frame));
            self.leave(step, if is_outermost { result } else { &|| None });
        }
    }

    /// Ends the innermost call.
    #[inline(always)]
    pub fn leave(&mut self, step: Step, result: &dyn Fn() -> Option<String>) {
        if let Some((_, line)) = self.open.running.pop() {
            self.listener().leave(step, result);
            self.unheard.line = line;
        }
    }
}

impl Tracer {
    pub fn lock(&self) -> RefMut<'_, Trace> {
        self.0.borrow_mut()
    }
}

impl fmt::Debug for Tracer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Tracer")
    }
}

impl<T: Default> PerJob<T> {
    pub fn switch(&mut self, job: JobId) {
        let next = self.others.remove(&job).unwrap_or_default();
        self.others.insert(std::mem::replace(&mut self.job, job), std::mem::replace(&mut self.running, next));
    }

    /// Those that are not running.
    pub fn other_jobs(&self) -> Vec<JobId> {
        self.others.keys().copied().collect()
    }

    pub fn all(&self) -> impl Iterator<Item = &T> {
        std::iter::once(&self.running).chain(self.others.values())
    }
}
