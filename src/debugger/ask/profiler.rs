//! Making a [`Profile`] from a trace.
//!
//! Commands only add to their line and to their job's total. A call gets what that total has grown by while it was
//! open. In a recursion only the outermost call of a label or from a line does, so that nothing counts twice.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::profile::StackCost;
use super::{Cost, Entry, LineCost, Profile, SourceProfile};
use crate::host::Sampler;
use crate::target::{
    Call, Commands, GlobalAccess, JobId, Label, LineId, Listener, PerJob, Step, Trace, TracedSource, Tracer,
};

/// Beyond either limit, the stacks count a call as part of its caller.
const MOST_STACKS: usize = 100_000;
const DEEPEST_STACK: usize = 256;

/// Counts what a target does while it is subscribed to [`Profiler::tracer`].
pub struct Profiler(Rc<RefCell<Trace<Sampling>>>);

struct Sampling {
    sampler: Sampler,
    ledger: Ledger,
}

#[derive(Clone, Default)]
struct Ledger {
    /// By [`LineId`], and by a label's number.
    lines: Vec<Account<LineCost>>,
    labels: Vec<Account<Entry>>,
    stacks: Vec<StackCost>,
    /// For each stack, the number of the label that it last called, and the stack that this made.
    last_callees: Vec<Option<(usize, usize)>>,
    stack_of: FxHashMap<(Option<usize>, usize), usize>,
    jobs: PerJob<JobLedger>,
}

#[derive(Clone, Default)]
struct Account<T> {
    cost: T,
    /// How many of the running job's open calls are of this label, or from this line.
    open: u32,
}

#[derive(Clone, Default)]
struct JobLedger {
    total: Cost,
    /// The part of that which labels have been given.
    settled: Cost,
    line: LineId,
    open: Vec<Open>,
}

#[derive(Clone)]
struct Open {
    label: usize,
    stack: usize,
    total_before: Cost,
    /// The line that made the call, and what that had cost by itself until then.
    caller: Option<(LineId, Cost)>,
}

impl Profiler {
    pub fn start() -> Self {
        Self(Trace::shared(Sampling { sampler: Sampler::start(), ledger: Ledger::default() }))
    }

    pub fn tracer(&self) -> Tracer {
        Tracer(self.0.clone())
    }

    /// The time between two calls of this counts for no line.
    pub(super) fn timing<T>(&self, run: impl FnOnce() -> T) -> T {
        self.0.borrow_mut().listener().sampler.resume();
        let outcome = run();
        self.0.borrow_mut().listener().sampler.pause();
        outcome
    }

    /// As if every call ended now.
    pub fn profile(&self) -> Profile {
        let mut trace = self.0.borrow_mut();
        let mut ledger = trace.listener().ledger.clone();
        while ledger.leave() {}
        for job in ledger.jobs.other_jobs() {
            ledger.switch(job);
            while ledger.leave() {}
        }
        let of_source = |TracedSource { source, first, lines_with_commands }: &TracedSource| SourceProfile {
            source: Rc::clone(source),
            lines: lines_with_commands
                .iter()
                .map(|&at| (at, ledger.lines[first.plus(at).index()].cost))
                .collect(),
        };
        Profile {
            total: ledger.jobs.all().fold(Cost::default(), |sum, job| sum + job.total),
            sources: trace.sources().iter().map(of_source).filter(SourceProfile::is_users).collect(),
            labels: ledger.labels.into_iter().map(|account| account.cost).collect(),
            stacks: ledger.stacks,
        }
    }
}

impl Ledger {
    #[inline(always)]
    fn charge(&mut self, add: impl Fn(&mut Cost)) {
        let job = &mut self.jobs.running;
        add(&mut job.total);
        self.lines.get_mut(job.line.index()).into_iter().for_each(|line| add(&mut line.cost.own));
    }

    /// Gives the innermost call what has been spent since a call last began or ended.
    #[inline]
    fn settle(&mut self) {
        let job = &mut self.jobs.running;
        let spent = job.total - std::mem::replace(&mut job.settled, job.total);
        if let Some(open) = job.open.last() {
            self.labels[open.label].cost.own += spent;
            self.stacks[open.stack].commands += spent.commands;
        }
    }

    #[inline]
    fn enter(&mut self, label: &Rc<Label>) {
        self.settle();
        if label.number >= self.labels.len() {
            let (name, line, nothing) = (label.name.clone(), label.line.clone(), Cost::default());
            self.labels.push(Account {
                cost: Entry { name, line, runs: 0, own: nothing, with_callees: nothing },
                open: 0,
            });
        }
        let (stack, job) = (self.stack_for(label), &mut self.jobs.running);
        let account = &mut self.labels[label.number];
        account.cost.runs += 1;
        account.open += 1;
        let caller = self.lines.get_mut(job.line.index()).filter(|_| !job.open.is_empty()).map(|line| {
            line.open += 1;
            (job.line, line.cost.own)
        });
        job.open.push(Open { label: label.number, stack, total_before: job.total, caller });
    }

    #[inline]
    fn stack_for(&mut self, label: &Rc<Label>) -> usize {
        let open = &self.jobs.running.open;
        let caller = open.last().map(|it| it.stack);
        if let Some((last, stack)) = caller.and_then(|caller| self.last_callees[caller])
            && last == label.number
        {
            return stack;
        }
        let is_full = self.stacks.len() >= MOST_STACKS || open.len() >= DEEPEST_STACK;
        let stack = match (self.stack_of.get(&(caller, label.number)), caller) {
            (Some(known), _) => *known,
            (None, Some(caller)) if is_full => return caller,
            (None, _) => {
                self.stack_of.insert((caller, label.number), self.stacks.len());
                self.stacks.push(StackCost { label: Rc::clone(label), caller, commands: 0 });
                self.last_callees.push(None);
                self.stacks.len() - 1
            }
        };
        caller.into_iter().for_each(|caller| self.last_callees[caller] = Some((label.number, stack)));
        stack
    }

    /// Says whether there was a call to end.
    #[inline]
    fn leave(&mut self) -> bool {
        self.settle();
        let job = &mut self.jobs.running;
        let Some(Open { label, total_before, caller, .. }) = job.open.pop() else { return false };
        let (spent, account) = (job.total - total_before, &mut self.labels[label]);
        account.open -= 1;
        if account.open == 0 {
            account.cost.with_callees += spent;
        }
        if let Some((line, own_before)) = caller {
            let account = &mut self.lines[line.index()];
            account.open -= 1;
            if account.open == 0 {
                account.cost.callees += spent - (account.cost.own - own_before);
            }
            job.line = line;
        }
        true
    }

    fn switch(&mut self, job: JobId) {
        self.count_open(-1);
        self.jobs.switch(job);
        self.count_open(1);
    }

    /// A job's calls are open only while it runs. What others spend on their lines meanwhile is not its own.
    fn count_open(&mut self, change: i32) {
        for open in &mut self.jobs.running.open {
            let account = &mut self.labels[open.label];
            account.open = account.open.saturating_add_signed(change);
            if let Some((line, own_before)) = &mut open.caller {
                let account = &mut self.lines[line.index()];
                account.open = account.open.saturating_add_signed(change);
                // While the job is away, this holds how much it has added to the line.
                *own_before = account.cost.own - *own_before;
            }
        }
    }
}

impl Sampling {
    /// The time since the last sample goes to the line that has just run.
    #[inline(always)]
    fn sample(&mut self) {
        if self.sampler.is_due() {
            std::hint::cold_path();
            let time = self.sampler.take().as_micros() as u64;
            // Before the first call, it was spent in getting there.
            if !self.ledger.jobs.running.open.is_empty() {
                self.ledger.charge(|cost| cost.microseconds += time);
            }
        }
    }
}

impl Listener for Sampling {
    fn source(&mut self, source: &TracedSource) {
        self.ledger.lines.resize(source.end().index(), Account::default());
    }

    fn commands(&mut self, Commands { line, count, beginnings }: Commands) {
        let Ledger { lines, jobs, .. } = &mut self.ledger;
        if let Some(Account { cost, .. }) = lines.get_mut(line.index()).filter(|_| count > 0) {
            jobs.running.line = line;
            jobs.running.total.commands += count;
            cost.own.commands += count;
            cost.runs += beginnings;
        }
        self.sample();
    }

    fn access(&mut self, access: GlobalAccess) {
        match access {
            GlobalAccess::Read => self.ledger.charge(|cost| cost.reads += 1),
            GlobalAccess::Write => self.ledger.charge(|cost| cost.writes += 1),
        }
    }

    fn enter(&mut self, _: Call, label: &Rc<Label>, _: &dyn Fn() -> String) {
        self.sample();
        self.ledger.enter(label);
    }

    fn leave(&mut self, _: Step, _: &dyn Fn() -> Option<String>) {
        self.sample();
        self.ledger.leave();
    }

    fn switch(&mut self, job: JobId) {
        self.ledger.switch(job);
    }
}
