//! The debugger: commands, breakpoints, history and the tree of variables.
//!
//! It knows no language and no screen. A front end gives a [`Command`] to [`Debugger::perform`], calls
//! [`Debugger::advance`] until the [`State`] is paused, and reads whatever it wants to show.

mod breakpoints;
mod command;
mod commit;
mod messages;
mod outcome;
mod perform;
mod reduction;
mod session;
mod source_file;
mod task;
mod timeline;
mod tree;

pub use breakpoints::{Breakpoint, Clauses, Remembered, Subject};
pub use command::{
    Binding, COMMANDS, Command, Globals, Key, KeyAction, Motion, ParseError, Place, Printed, Spec, Stride,
};
pub use commit::CommitClock;
pub use messages::Message;
pub use outcome::{Cause, Changes, Choice, Question, Reason, Reply, State, Undone};
pub use perform::{Journey, NumberedJourney, Recorded, Recorder, Wanted};
pub use reduction::Reduced;
pub use session::{Debugger, Launcher};
pub use source_file::SourceFile;
pub use task::PIECE;
pub use timeline::{Caveat, DEFAULT_BUDGET, Run};
pub use tree::{Change, Fold, Row, TreeMove, VariableTree, Variables, Window};
pub use tree::{Chore, Criterion, Filtering, MOST_COUNTED, Outcome, Progress, Unseen};
