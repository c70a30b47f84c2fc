//! A debugging session: the program, what it is doing, and what can be seen of it.

use std::num::NonZeroU32;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::perform::{Hints, Recorder};
use super::task::{Aim, Context, Forward, Task, Turn, whole_job};
use super::timeline::{Bookmark, Timeline};
use super::{
    Breakpoint, CommitClock, DEFAULT_BUDGET, Globals, Message, Reason, Remembered, Reply, Run, State,
    Variables,
};
use crate::device::{DeviceView, Picture, Screen};
use crate::host::Host;
use crate::target::{self, Frame, JobId, Location, Probe, Refusal, Step, Target};

/// How long the library may run before the screen is shown.
const OPENING: Duration = Duration::from_secs(2);

/// Starts the program afresh, each time that it is called.
pub type Launcher = Box<dyn FnMut() -> Result<Run, Refusal>>;

pub struct Debugger {
    launcher: Launcher,
    pub(super) context: Context,
    pub(super) memory: Memory,
    pub(super) hints: Hints,
    pub(super) recorder: Option<Recorder>,
    /// Whether this run came from a recording.
    pub(super) is_recorded: bool,
    /// What `who` was last asked about, as it was typed and as the node that it meant.
    pub(super) asked: Option<String>,
    pub(super) trail: Option<Probe>,
    pub(super) warning: Option<Refusal>,
    /// Why not all of an earlier run was stored.
    pub(super) loss: Option<Refusal>,
    /// The user has agreed to lose what the run wrote to a private copy.
    pub(super) is_copy_given_up: bool,
    /// The job that the user looks at and steps.
    pub(super) job: JobId,
    pub(super) steps_into_library: bool,
    /// What the program is doing, unless it is paused.
    task: Option<Task>,
    /// Where the task began, if it only replays.
    origin: Option<Origin>,
    state: State,
    /// The program as it was before the last command that moved it.
    before: Option<Box<dyn Target>>,
    pub(super) picture: Picture,
    commit_clock: CommitClock,
    /// The program has just been given a Ctrl-C, so a break that it asks for now is the user's doing.
    has_interrupted: bool,
}

/// All that a task changes, as it was before.
struct Origin {
    bookmark: Bookmark,
    step: Step,
    reason: Reason,
    before: Option<Box<dyn Target>>,
}

/// Where the breakpoints are kept between sessions.
pub(super) enum Memory {
    Absent,
    Offered(Remembered),
    InUse(Remembered),
}

impl Debugger {
    /// Starts the program, and pauses before its first command.
    pub fn start(mut launcher: Launcher) -> Result<Self, Refusal> {
        let mut debugger = Self {
            context: Context {
                timeline: Timeline::new(launcher()?, DEFAULT_BUDGET),
                breakpoints: Default::default(),
                messages: Default::default(),
                reductions: Default::default(),
            },
            launcher,
            memory: Memory::Absent,
            hints: Hints::default(),
            recorder: None,
            is_recorded: false,
            asked: None,
            trail: None,
            warning: None,
            loss: None,
            is_copy_given_up: false,
            origin: None,
            job: JobId::default(),
            steps_into_library: false,
            task: None,
            state: State::Running,
            before: None,
            picture: Picture::new(),
            commit_clock: CommitClock::start(),
            has_interrupted: false,
        };
        debugger.go_to_first_command();
        Ok(debugger)
    }

    /// Says where `remember` finds and keeps the breakpoints.
    pub fn offer_memory(&mut self, file: Remembered) {
        self.memory = Memory::Offered(file);
    }

    /// Sets how much memory the history may take.
    pub fn set_budget(&mut self, megabytes: NonZeroU32) {
        self.context.timeline.set_budget((megabytes.get() as usize).saturating_mul(1 << 20));
    }

    /// Works on the last command for about `budget`, or until the program pauses or has to wait.
    pub fn advance(&mut self, budget: Duration) -> &State {
        let began = Instant::now();
        while let Some(task) = &mut self.task {
            match task.advance(&mut self.context) {
                _ if let Some(why) = self.context.timeline.take_hindrance() => {
                    self.enter(State::Paused(Reason::Unstored(why)))
                }
                ControlFlow::Continue(()) if began.elapsed() < budget => continue,
                ControlFlow::Continue(()) => self.enter(State::Running),
                ControlFlow::Break(Turn::Then(task)) => {
                    self.take_up(task);
                    continue;
                }
                ControlFlow::Break(Turn::Irrevocably(task)) => {
                    self.origin = None;
                    self.take_up(task);
                    continue;
                }
                ControlFlow::Break(Turn::Enter(state)) => self.enter(state),
                ControlFlow::Break(Turn::Answer(answer)) => self.come_back(answer),
            }
            break;
        }
        &self.state
    }

    /// Sleeps until a waiting program may be able to go on, but for no longer than `most`.
    pub fn wait(&mut self, most: Duration) {
        if let State::Waiting(wait) = &self.state {
            self.context
                .timeline
                .host
                .wait(wait.keys, Some(wait.retry.map_or(most, |retry| retry.min(most))));
        }
    }

    /// Gives up the last command and pauses where the program is, even in the middle of a wait. A
    /// command that was on its way back leaves the program where it found it.
    pub fn pause(&mut self) {
        match &self.state {
            State::Paused(_) => {}
            _ if self.origin.is_some() => {
                self.come_back(Reply::Note("Cancelled. The program is where it was.".into()))
            }
            State::Waiting(wait) if wait.keys => self.enter(State::Paused(Reason::NeedsInput)),
            State::Running | State::Waiting(_) => self.enter(State::Paused(Reason::Interrupted)),
        }
    }

    /// Queues keys for the program. In the past they stay queued until it is live again.
    pub fn type_keys(&mut self, keys: &[u8]) {
        self.context.timeline.host.type_keys(keys);
    }

    /// Gives the program its own Ctrl-C.
    pub fn interrupt_program(&mut self) {
        self.context.timeline.host.interrupt();
        self.has_interrupted = true;
    }

    /// Why the program's changes are not being saved, if there is news of that since the last call.
    pub fn take_warning(&mut self) -> Option<Refusal> {
        self.warning.take().or_else(|| self.context.timeline.take_warning())
    }

    /// Whether the run has only a copy of its database, because another process holds that.
    pub fn is_on_copy(&self) -> bool {
        self.context.timeline.on_copy().is_some()
    }

    /// Whether the last commit failed.
    pub fn is_unstored(&self) -> bool {
        self.context.timeline.is_unstored()
    }

    /// What has been said since the last call. Ask after each [`Debugger::advance`] and [`Debugger::pause`].
    pub fn take_messages(&mut self) -> Vec<Message> {
        self.context.messages.take()
    }

    /// What is being done in the past, such as `searching`, and how much of it is done, from 0 to 1.
    pub fn progress(&self) -> Option<(&'static str, f64)> {
        self.origin.as_ref().and(self.task.as_ref()).map(|task| task.progress(&self.context.timeline))
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn target(&self) -> &dyn Target {
        self.origin.as_ref().map_or(self.context.timeline.target(), |origin| &*origin.bookmark.target)
    }

    pub fn host(&self) -> &Host {
        &self.context.timeline.host
    }

    pub fn step(&self) -> Step {
        self.origin.as_ref().map_or(self.context.timeline.step(), |origin| origin.step)
    }

    /// Whether the program is in the middle of that step's command.
    pub fn is_underway(&self) -> bool {
        self.origin.is_none() && self.context.timeline.is_underway()
    }

    /// The first step that can be gone back to. It is 1 unless the distant past has been given up.
    pub fn earliest(&self) -> Step {
        self.context.timeline.earliest().max(Step(1))
    }

    /// The furthest step that the run has reached.
    pub fn furthest(&self) -> Step {
        self.context.timeline.furthest()
    }

    /// The selected job. A pause selects the job that it came in.
    pub fn job(&self) -> JobId {
        self.job
    }

    pub fn breakpoints(&self) -> &[Breakpoint] {
        self.context.breakpoints.all()
    }

    pub fn steps_into_library(&self) -> bool {
        self.steps_into_library
    }

    /// The innermost `limit` frames of the selected job.
    pub fn frames(&self, limit: usize) -> Vec<Frame> {
        self.target().frames(self.job, limit)
    }

    /// The command that the selected job is at, or `None` after the end.
    pub fn location(&self) -> Option<Location> {
        self.frames(1).pop().map(|frame| frame.location)
    }

    /// The language's name for [`Debugger::location`].
    pub fn place(&self) -> Option<String> {
        self.frames(1).pop().map(|frame| frame.place)
    }

    /// What a [`super::VariableTree`] shows.
    pub fn variables(&self) -> Variables<'_> {
        Variables { now: self.target(), before: self.before.as_deref(), job: self.job }
    }

    /// The devices that the selected job has open, its principal device first.
    pub fn devices(&self) -> Vec<DeviceView> {
        self.target().devices(self.job)
    }

    /// Whether anything has passed through one of those devices since the last command that moved.
    pub fn has_used(&self, device: &DeviceView) -> bool {
        let Some(before) = &self.before else { return false };
        match before.devices(self.job).into_iter().find(|old| old.name == device.name) {
            Some(old) => (old.position, &old.unwritten) != (device.position, &device.unwritten),
            None => !device.is_terminal() && (device.position > 0 || !device.unwritten.is_empty()),
        }
    }

    /// What a device shows at this step, if it is a terminal. [`Picture::records`] serves the others.
    pub fn screen(&mut self, device: &DeviceView) -> Option<Screen<'_>> {
        self.picture.screen(&self.context.timeline.host, device)
    }

    /// What any device shows at this step, as plain text.
    pub fn device_text(&mut self, device: &DeviceView) -> Vec<String> {
        self.picture.lines(&self.context.timeline.host, device)
    }

    /// Takes up a task in place of the present one. `before` is what changes will be measured from.
    pub(super) fn begin(&mut self, task: Task, before: Option<Box<dyn Target>>) {
        (self.before, self.hints.departure) = (before, None);
        self.state = State::Running;
        self.take_up(task);
    }

    /// Takes up a task that only replays. Until it is done the program is shown where it is, and if it is
    /// called off the program is there again.
    pub(super) fn begin_excursion(&mut self, task: Task) {
        if let (Some(bookmark), State::Paused(reason)) = (self.context.timeline.bookmark(), &self.state) {
            let (reason, before, step) = (reason.clone(), self.before.take(), self.step());
            self.origin = Some(Origin { bookmark, step, reason, before });
        }
        self.begin(task, self.context.timeline.copy());
    }

    /// What cannot be stored is lost, so the user has been asked about that.
    pub(super) fn restart(&mut self, globals: Globals) -> Result<(), Refusal> {
        self.pause();
        // A program that cannot start leaves the old run as it is, and so its globals too.
        let run = (self.launcher)()?;
        let timeline = &mut self.context.timeline;
        let outcome = match globals {
            Globals::Kept => timeline.commit(),
            Globals::Fresh => timeline.commit_beginning(),
        };
        if outcome.is_err() && timeline.commit().is_ok() {
            return outcome;
        }
        self.loss = self.loss.take().or(outcome.err());
        // The copies have the old run's database open.
        (self.before, self.hints.departure, self.is_recorded) = (None, None, false);
        *timeline = Timeline::new(run, timeline.budget());
        (self.picture, self.trail) = (Picture::new(), None);
        self.context.breakpoints.rebind(self.context.timeline.target());
        self.go_to_first_command();
        Ok(())
    }

    /// Call it when the list of breakpoints has changed.
    pub(super) fn heed_breakpoints(&mut self) {
        match &self.task {
            Some(task) => task.arm(&mut self.context),
            None => self.context.breakpoints.evaluate(self.context.timeline.target(), self.job),
        }
        if let Memory::InUse(file) = &self.memory
            && let Err(refusal) = file.save(self.breakpoints())
        {
            (self.memory, self.warning) = (Memory::Absent, Some(refusal));
        }
    }

    fn take_up(&mut self, task: Task) {
        task.arm(&mut self.context);
        self.task = Some(task);
    }

    fn go_to_first_command(&mut self) {
        self.begin(Task::seek(Step(1), Reason::Start), None);
        self.advance(Duration::MAX);
        // A test, for one, is started by the library.
        if !self.steps_into_library
            && self.location().is_some_and(|at| at.line.source.origin == target::Origin::Library)
        {
            let aim = Aim::Opening(whole_job(self.job, false));
            self.begin(Forward::task(aim, &self.context.timeline), None);
            if matches!(self.advance(OPENING), State::Paused(Reason::Start | Reason::Breakpoint(_))) {
                self.context.timeline.opening = self.step();
            }
        }
    }

    /// Ends an excursion where it began.
    fn come_back(&mut self, answer: Reply) {
        self.context.messages.answer(answer);
        let (Some(task), Some(origin)) = (self.task.take(), self.origin.take()) else {
            return self.enter(State::Paused(Reason::Arrived));
        };
        task.call_off(&mut self.context.timeline, origin.bookmark);
        (self.before, self.state) = (origin.before, State::Paused(origin.reason));
    }

    pub(super) fn enter(&mut self, state: State) {
        self.state = match (state, std::mem::take(&mut self.has_interrupted)) {
            (State::Paused(Reason::Break), true) => State::Paused(Reason::Interrupted),
            (state, _) => state,
        };
        let is_due = match &self.state {
            State::Running => self.commit_clock.is_due(None),
            State::Waiting(wait) => self.commit_clock.is_due(Some(wait)),
            State::Paused(reason) => !matches!(reason, Reason::Unstored(_)),
        };
        if is_due {
            self.context.timeline.commit_or_warn();
            self.commit_clock = CommitClock::start();
        }
        if let State::Paused(reason) = &self.state {
            (self.task, self.origin) = (None, None);
            let Context { timeline, breakpoints, .. } = &mut self.context;
            if let Reason::Event(cause) = reason {
                breakpoints.told = cause.is_ahead.then_some(cause.event.step);
            }
            let target = timeline.target();
            self.job = target.location().map_or_else(JobId::default, |_| target.call().job);
            breakpoints.evaluate(target, self.job);
        }
    }
}
