//! `calls`: the tree of a run's calls.
//!
//! A replay keeps the first calls below one node, and only counts the others. Asking for more replays that node.

use std::cell::RefCell;
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

use super::sweep::Sweep;
use super::{Found, Headway, Inquiry};
use crate::debugger::task::Context;
use crate::debugger::timeline::Timeline;
use crate::target::{Call, Commands, JobId, Label, Listener, PerJob, Step, Subscription, Trace, Tracer};

/// One replay adds so many calls to a node, and goes so deep below it while it has kept fewer than so many in all.
const PAGE: u64 = 100;
const MOST_LEVELS: usize = 6;
const MOST_KEPT: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CallFilter {
    /// A part of the label's name, in any case.
    pub name: Option<String>,
    /// A part of the arguments or of the result.
    pub text: Option<String>,
}

#[derive(Clone, Debug)]
pub struct CallTree {
    pub filter: CallFilter,
    /// Each job's first call, or with a filter the calls that it admits.
    pub top: Callees,
    /// They are numbered from 1, and 0 stands for the top.
    nodes: Vec<CallNode>,
}

#[derive(Clone, Debug, Default)]
pub struct Callees {
    /// The numbers of the first of them.
    pub known: Vec<usize>,
    pub count: u64,
}

#[derive(Clone, Debug)]
pub struct CallNode {
    pub call: Call,
    pub label: Rc<Label>,
    pub arguments: String,
    /// The step within which it ended, unless it has not.
    pub ended: Option<Step>,
    pub result: Option<String>,
    /// Those of its callees count too.
    pub commands: u64,
    pub callees: Callees,
}

pub struct CallsInquiry {
    trace: Rc<RefCell<Trace<Collector>>>,
    sweep: Sweep,
}

struct Collector {
    tree: CallTree,
    /// The node that is being added to, and the count of callees at which its page is full.
    root: usize,
    page_end: u64,
    is_root_seen: bool,
    is_done: bool,
    kept: usize,
    /// How many calls belong to the top so far.
    at_top: u64,
    /// By a label's number, whether the filter admits its name.
    admitted: Vec<bool>,
    jobs: PerJob<JobCalls>,
}

#[derive(Default)]
struct JobCalls {
    commands: u64,
    open: Vec<Open>,
}

/// A call that has not ended.
#[derive(Default)]
struct Open {
    /// Its number in the tree, or 0 if it is not kept.
    node: usize,
    /// How far below the root it is, if its callees may be kept.
    level: Option<usize>,
    commands_before: u64,
    callees: u64,
    /// Present if its result may yet make the filter admit it.
    candidate: Option<Box<CallNode>>,
}

impl CallTree {
    pub fn new(filter: CallFilter) -> Self {
        Self { filter, top: Callees::default(), nodes: Vec::new() }
    }

    pub fn node(&self, number: usize) -> Option<&CallNode> {
        self.nodes.get(number.checked_sub(1)?)
    }

    /// Whether the node of this number, or the top, has callees that are not known.
    pub fn has_more(&self, number: usize) -> bool {
        let callees = if number == 0 { Some(&self.top) } else { self.node(number).map(|it| &it.callees) };
        callees.is_some_and(|it| (it.known.len() as u64) < it.count)
    }

    fn callees(&mut self, number: usize) -> &mut Callees {
        number.checked_sub(1).map_or(&mut self.top, |index| &mut self.nodes[index].callees)
    }
}

impl CallsInquiry {
    /// `root` is the number of the node to add to.
    pub fn new(mut tree: CallTree, root: usize, timeline: &Timeline) -> Self {
        let from = tree.node(root).map_or(Step(0), |node| node.call.entered);
        let page_end = tree.callees(root).known.len() as u64 + PAGE;
        let (is_root_seen, is_done, kept, at_top, admitted, jobs) = Default::default();
        let collector =
            Collector { tree, root, page_end, is_root_seen, is_done, kept, at_top, admitted, jobs };
        Self { trace: Trace::shared(collector), sweep: Sweep::onward(from, timeline) }
    }
}

impl Inquiry for CallsInquiry {
    fn arm(&self, context: &mut Context) {
        let tracer = Some(Tracer(self.trace.clone()));
        context.timeline.arm(&[], Subscription { tracer, ..Subscription::default() });
    }

    fn advance(&mut self, context: &mut Context) -> Headway {
        self.sweep.advance(&mut context.timeline).map_break(Ok)?;
        if self.trace.borrow_mut().listener().is_done { Break(Ok(())) } else { Continue(()) }
    }

    fn share_done(&self, timeline: &Timeline) -> f64 {
        self.sweep.share_done(timeline)
    }

    fn found(&self, _: &Timeline) -> Found {
        let mut trace = self.trace.borrow_mut();
        let Collector { tree, jobs, .. } = trace.listener();
        let mut tree = tree.clone();
        for job in jobs.all() {
            for open in job.open.iter().filter(|open| open.node > 0) {
                open.measure(&mut tree.nodes[open.node - 1], job.commands);
            }
        }
        Found::Calls(tree)
    }
}

impl Open {
    /// A replay that ends early has seen less of a call than is known.
    fn measure(&self, node: &mut CallNode, commands: u64) {
        node.commands = node.commands.max(commands - self.commands_before);
        node.callees.count = node.callees.count.max(self.callees);
    }
}

impl Collector {
    fn is_searching(&self) -> bool {
        self.root == 0 && (self.tree.filter.name.is_some() || self.tree.filter.text.is_some())
    }

    /// Keeps the call if it is the next one that `parent` lacks, and gives its number or else 0.
    fn adopt(&mut self, parent: usize, position: u64, node: impl FnOnce() -> CallNode) -> usize {
        let end = if parent == self.root { self.page_end } else { PAGE };
        if position >= end || position != self.tree.callees(parent).known.len() as u64 {
            return 0;
        }
        self.tree.nodes.push(node());
        let number = self.tree.nodes.len();
        self.tree.callees(parent).known.push(number);
        self.kept += 1;
        number
    }

    fn adopt_at_top(&mut self, node: impl FnOnce() -> CallNode) -> usize {
        self.at_top += 1;
        self.tree.top.count = self.tree.top.count.max(self.at_top);
        self.adopt(0, self.at_top - 1, node)
    }

    fn admits_name(&mut self, label: &Label) -> bool {
        if label.number >= self.admitted.len() {
            let wanted = self.tree.filter.name.as_deref().unwrap_or_default().to_lowercase();
            self.admitted.resize(label.number + 1, label.name.to_lowercase().contains(&wanted));
        }
        self.admitted[label.number]
    }

    fn admits_text(&self, text: &str) -> bool {
        self.tree.filter.text.as_deref().is_none_or(|wanted| text.contains(wanted))
    }

    fn search(&mut self, open: &mut Open, node: impl FnOnce() -> CallNode) {
        match self.tree.filter.text.is_some() {
            false => open.node = self.adopt_at_top(node),
            true => match node() {
                node if self.admits_text(&node.arguments) => open.node = self.adopt_at_top(|| node),
                node => open.candidate = Some(Box::new(node)),
            },
        }
    }
}

impl Listener for Collector {
    fn commands(&mut self, commands: Commands) {
        self.jobs.running.commands += commands.count;
    }

    fn enter(&mut self, call: Call, label: &Rc<Label>, arguments: &dyn Fn() -> String) {
        let node = || CallNode {
            call,
            label: Rc::clone(label),
            arguments: arguments(),
            ended: None,
            result: None,
            commands: 0,
            callees: Callees::default(),
        };
        let mut open = Open { commands_before: self.jobs.running.commands, ..Open::default() };
        let caller = self.jobs.running.open.last_mut().map(|caller| {
            caller.callees += 1;
            (caller.node, caller.level, caller.callees - 1)
        });
        let is_root = |root: &CallNode| root.call == call && root.label.name == label.name;
        match caller {
            _ if !self.is_root_seen && self.tree.node(self.root).is_some_and(is_root) => {
                (open.node, open.level, self.is_root_seen) = (self.root, Some(0), true);
            }
            _ if self.is_searching() && self.admits_name(label) => self.search(&mut open, node),
            _ if self.is_searching() => {}
            // The first answer has a page of each job's first call, whatever else it has.
            None if self.root == 0 => (open.node, open.level) = (self.adopt_at_top(node), Some(0)),
            Some((parent @ 1.., Some(level), position))
                if level == 0 || level < MOST_LEVELS && self.kept < MOST_KEPT =>
            {
                (open.node, open.level) = (self.adopt(parent, position, node), Some(level + 1));
                self.is_done |= parent == self.root && position >= self.page_end;
            }
            _ => {}
        }
        self.jobs.running.open.push(open);
    }

    fn leave(&mut self, step: Step, result: &dyn Fn() -> Option<String>) {
        let Some(mut open) = self.jobs.running.open.pop() else { return };
        if let Some(node) = open.candidate.take().filter(|_| result().is_some_and(|it| self.admits_text(&it)))
        {
            open.node = self.adopt_at_top(|| *node);
        }
        if let Some(node) = open.node.checked_sub(1).map(|index| &mut self.tree.nodes[index]) {
            open.measure(node, self.jobs.running.commands);
            (node.ended, node.result) = (Some(step), result());
            self.is_done |= open.node == self.root;
        }
    }

    fn switch(&mut self, job: JobId) {
        self.jobs.switch(job);
    }
}
