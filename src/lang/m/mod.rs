//! M, as GT.M runs it.
//!
//! Text goes through `syntax` and `compile` to `bytecode`, which `machine` runs. `routines` finds the
//! text, `functions`, `pattern`, `io` and `system` do the machine's work, and `inspect` makes a
//! machine a target.

mod bytecode;
mod compile;
mod error;
mod functions;
mod inspect;
mod io;
mod launch;
mod machine;
mod names;
mod pattern;
mod routines;
mod settings;
#[allow(dead_code, unused_imports)]
mod source;
mod syntax;
mod system;

pub use launch::{Launch, Program, StartError, start};
pub use machine::Attendance;
pub use routines::check;

const MAX_SUBSCRIPTS: usize = 31;
