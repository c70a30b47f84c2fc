//! Locals and globals: naming a node, and all that can be done to one.

mod aliases;
mod fetching;
mod heap;
mod locals;
mod merge;
mod namespaces;
mod nodes;
mod reference;
mod traversal;
mod write_barrier;

pub use heap::{Object, ObjectId, Slot};
pub use locals::{CellId, Locals};
pub use reference::{Array, Kept, Naming, Reference};
