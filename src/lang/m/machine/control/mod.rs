//! How control passes between frames: calls, code made at run time, NEW, and errors.

mod calls;
mod dynamic;
mod entry;
mod errors;
mod exceptions;
mod hiding;
mod procedures;
mod prompt;
mod scope;
mod stack;
mod traps;

pub use entry::Place;
pub use errors::{Errors, Failure, Trap};
pub use hiding::{Hidden, Saved};
pub use procedures::Arguments;
pub use prompt::Prompt;
pub use scope::{Binding, Provenance, Scope};
