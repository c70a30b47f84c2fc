//! What the debugger needs of a program, whatever its language: run it, see where it is, look inside.
//!
//! A language implements [`Target`]. Nothing here knows a language or the debugger.

mod control;
mod error;
mod event;
mod flow;
mod inspect;
mod mention;
mod nodes;
mod prompt;
mod rewind;
mod source;
mod stack;
mod stop_policy;
mod stored;
mod trace;
mod tutor;
mod watch;

pub(crate) use control::PendingRequest;
pub use control::{Control, ErrorReport, Goal, Scope, Step, Stop, Wait};
pub use error::TargetError;
pub(crate) use event::{Event, EventKind, Interest, Probe, Reduction, Subscription, Write};
pub(crate) use flow::{ArrayId, Author, Flows, Input, Journal, Node, Slice, Sought, Subtree, Transfer, Way};
pub(crate) use inspect::{Evaluation, Inspect};
pub use mention::{Mention, MentionKind, References};
pub(crate) use nodes::{BranchKind, NameMatch, Record};
pub(crate) use nodes::{
    Decision, Decoded, Edit, Examples, NodeEntry, NodeFilter, Nodes, Path, PathVisitor, Reading,
    ValueVisitor, Viewpoint, keys_from, scan_entries,
};
pub(crate) use prompt::Prompt;
pub use prompt::{DumpedError, Occasion, PostMortem, Standby};
pub(crate) use rewind::{Rewind, Summary};
pub use source::{
    Diagnosis, Diagnostic, Language, Location, Loop, Origin, Source, SourceLine, Sources, Span, after_damage,
};
pub use stack::{Call, Frame, FrameId, FrameKind, Job, JobId, JobState, Stack};
pub(crate) use stop_policy::NextCommand;
pub(crate) use stored::Stored;
pub(crate) use trace::{
    Commands, FrameKey, GlobalAccess, Label, LineId, Listener, PerJob, Trace, TracedSource, Tracer,
};
pub(crate) use tutor::{Abbreviation, Explanation, Topic, Tutor};
pub(crate) use watch::WatchState;

use std::any::Any;

/// A program that is paused, and runs when it is told to.
///
/// In all its parts, methods that take `&self` change nothing that the program can observe.
pub trait Target: Control + Stack + Inspect + Sources + Rewind + Prompt + Tutor + Any {}

impl<T: Control + Stack + Inspect + Sources + Rewind + Prompt + Tutor + Any> Target for T {}
