//! A debugging session: the program, what it is doing, and what can be seen of it.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::breakpoints::Breakpoints;
use super::task::Task;
use super::timeline::Timeline;
use super::{Breakpoint, CommitClock, Reason, Run, State, Variables};
use crate::device::{DeviceView, Picture, Screen};
use crate::host::Host;
use crate::target::{Frame, JobId, Location, Refusal, Step, Target};

/// Starts the program afresh, each time that it is called.
pub type Launcher = Box<dyn FnMut() -> Result<Run, Refusal>>;

pub struct Debugger {
    launcher: Launcher,
    pub(super) timeline: Timeline,
    pub(super) breakpoints: Breakpoints,
    /// The job that the user looks at and steps.
    pub(super) job: JobId,
    pub(super) steps_into_library: bool,
    /// What the program is doing, unless it is paused.
    task: Option<Task>,
    state: State,
    /// The program as it was before the last command that moved it.
    before: Option<Box<dyn Target>>,
    picture: Picture,
    commit_clock: CommitClock,
    /// The program has just been given a Ctrl-C, so a break that it asks for now is the user's doing.
    has_interrupted: bool,
}

impl Debugger {
    /// Starts the program, and pauses before its first command.
    pub fn start(mut launcher: Launcher) -> Result<Self, Refusal> {
        let mut debugger = Self {
            timeline: Timeline::new(launcher()?),
            launcher,
            breakpoints: Breakpoints::default(),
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

    /// Works on the last command for about `budget`, or until the program pauses or has to wait.
    pub fn advance(&mut self, budget: Duration) -> &State {
        let began = Instant::now();
        while let Some(task) = &mut self.task {
            match task.advance(&mut self.timeline, &self.breakpoints) {
                ControlFlow::Continue(()) if began.elapsed() < budget => continue,
                ControlFlow::Continue(()) => self.enter(State::Running),
                ControlFlow::Break(state) => self.enter(state),
            }
            break;
        }
        &self.state
    }

    /// Sleeps until a waiting program may be able to go on, but for no longer than `most`.
    pub fn wait(&mut self, most: Duration) {
        if let State::Waiting(wait) = &self.state {
            self.timeline.host.wait(wait.keys, Some(wait.retry.map_or(most, |retry| retry.min(most))));
        }
    }

    /// Gives up the last command and pauses where the program is, even in the middle of a wait.
    pub fn pause(&mut self) {
        match &self.state {
            State::Paused(_) => {}
            State::Waiting(wait) if wait.keys => self.enter(State::Paused(Reason::NeedsInput)),
            State::Running | State::Waiting(_) => self.enter(State::Paused(Reason::Interrupted)),
        }
    }

    /// Ends the session. The database is left as the furthest point of the run left it.
    pub fn close(mut self) -> Result<(), Refusal> {
        self.timeline.commit()
    }

    /// Queues keys for the program. In the past they stay queued until it is live again.
    pub fn type_keys(&mut self, keys: &[u8]) {
        self.timeline.host.type_keys(keys);
    }

    /// Gives the program its own Ctrl-C.
    pub fn interrupt_program(&mut self) {
        self.timeline.host.interrupt();
        self.has_interrupted = true;
    }

    /// Why the program's changes are not being saved, if there is news of that since the last call.
    pub fn take_warning(&mut self) -> Option<Refusal> {
        self.timeline.take_warning()
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn target(&self) -> &dyn Target {
        self.timeline.target()
    }

    pub fn host(&self) -> &Host {
        &self.timeline.host
    }

    pub fn step(&self) -> Step {
        self.timeline.step()
    }

    /// The furthest step that the run has reached.
    pub fn furthest(&self) -> Step {
        self.timeline.furthest()
    }

    /// The selected job. A pause selects the job that it came in.
    pub fn job(&self) -> JobId {
        self.job
    }

    pub fn breakpoints(&self) -> &[Breakpoint] {
        self.breakpoints.all()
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
        self.picture.screen(&self.timeline.host, device)
    }

    /// What any device shows at this step, as plain text.
    pub fn device_text(&mut self, device: &DeviceView) -> Vec<String> {
        self.picture.lines(&self.timeline.host, device)
    }

    /// Takes up a task in place of the present one. `before` is what changes will be measured from.
    pub(super) fn begin(&mut self, task: Task, before: Option<Box<dyn Target>>) {
        self.before = before;
        self.task = Some(task);
        self.state = State::Running;
        self.arm_breakpoints();
    }

    pub(super) fn restart(&mut self) -> Result<(), Refusal> {
        self.timeline.commit()?;
        self.timeline = Timeline::new((self.launcher)()?);
        self.picture = Picture::new();
        self.breakpoints.rebind(self.timeline.target());
        self.go_to_first_command();
        Ok(())
    }

    pub(super) fn arm_breakpoints(&self) {
        self.breakpoints.arm(self.target(), self.task.as_ref().and_then(Task::destination));
    }

    fn go_to_first_command(&mut self) {
        self.begin(Task::seek(Step(1), Reason::Start), None);
        self.advance(Duration::MAX);
    }

    fn enter(&mut self, state: State) {
        let state = match (state, std::mem::take(&mut self.has_interrupted)) {
            (State::Paused(Reason::Break), true) => State::Paused(Reason::Interrupted),
            (state, _) => state,
        };
        let is_due = match &state {
            State::Running => self.commit_clock.is_due(None),
            State::Waiting(wait) => self.commit_clock.is_due(Some(wait)),
            State::Paused(_) => {
                self.task = None;
                true
            }
        };
        if is_due {
            self.timeline.commit_or_warn();
        }
        if self.task.is_none() {
            let target = self.target();
            self.job = target.location().map_or_else(JobId::default, |_| target.call().job);
        }
        self.state = state;
    }
}
