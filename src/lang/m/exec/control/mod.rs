//! How control passes between frames: calls, code made at run time, NEW, and errors.

mod calls;
mod dynamic;
mod entry;
mod errors;
mod gtm_traps;
mod hiding;
mod iris_traps;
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

/// Comes before a push, so that each field goes straight to its place. The processor stalls on moving a whole
/// item that it has just written in parts.
#[inline(always)]
fn make_room<T>(stack: &mut Vec<T>) {
    while stack.len() == stack.capacity() {
        std::hint::cold_path();
        stack.reserve(1);
    }
}
