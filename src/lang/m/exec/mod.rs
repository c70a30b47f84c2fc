//! The machine that runs bytecode, and the commands as functions of the parts of `runtime` that they need.
//!
//! Calls, XECUTE, indirection and traps are frames on a job's own stack, so the machine can stop before
//! any command. An op that has to wait leaves the frame at that op, and is run again later.

mod actions;
mod apart;
mod arithmetic;
mod control;
mod debug_state;
mod execute;
mod jobs;
pub mod launch;
mod machine;
mod objects;
mod perform;
mod process;
mod schedule;
pub mod standby;
mod strings;
mod threaded;
mod turn;
mod variables;
mod watch;

pub use actions::{Chosen, special};
pub use apart::evaluate_apart;
pub use debug_state::DebugState;
pub use machine::{Attendance, Machine};
pub use process::Process;
pub use watch::{Reader, arguments};

use jobs::Jobs;
use machine::Origins;
use turn::Turn;

use super::error::Fault;
use crate::target::Stop;

/// How to go on after an op that may have changed the frames.
#[must_use]
enum Flow {
    Onward,
    /// The op must be run again. The job's state says what it waits for.
    Wait,
    /// The job has ended, or has had its turn.
    Yield,
    Stop(Box<Stop>),
}

type OpResult = Result<Flow, Fault>;

impl Flow {
    fn stop(stop: Stop) -> Self {
        Self::Stop(Box::new(stop))
    }
}
