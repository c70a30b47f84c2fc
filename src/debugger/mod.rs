//! The debugger: commands, breakpoints, history and the tree of variables.
//!
//! It knows no language and no screen. A front end gives a [`Command`] to [`Debugger::perform`], calls
//! [`Debugger::advance`] until the [`State`] is paused, and reads whatever it wants to show.

mod breakpoints;
mod command;
mod commit;
mod history;
mod outcome;
mod perform;
mod session;
mod task;
mod timeline;
mod tree;

pub use breakpoints::Breakpoint;
pub use command::{Binding, COMMANDS, Command, Key, KeyAction, Motion, ParseError, Place, Spec, Stride};
pub use commit::CommitClock;
pub use outcome::{Reason, Reply, State};
pub use session::{Debugger, Launcher};
pub use task::PIECE;
pub use timeline::{Caveat, Run};
pub use tree::{Change, Fold, Row, TreeMove, VariableTree, Variables, Window};
