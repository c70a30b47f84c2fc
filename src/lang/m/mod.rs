//! M, as GT.M runs it, and ObjectScript.
//!
//! Text goes through `syntax` and `compile` to `bytecode`, which `machine` runs. `routines` finds the
//! text, `source` and `classes` take ObjectScript's apart,
//! `functions`, `pattern`, `io` and `system` do the machine's work, and `inspect` makes a
//! machine a target. `tutor` explains it to learners.

mod bytecode;
mod check;
mod classes;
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
mod source;
mod sql;
mod syntax;
mod system;
mod tutor;

pub use check::{TestClass, check, source_folders, test_class, warnings};
pub use launch::{Launch, Program, StartError, chset_for, start};
pub use machine::Attendance;
pub use settings::inherited_chset;

const MAX_SUBSCRIPTS: usize = 31;
