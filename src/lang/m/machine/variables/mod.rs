//! Locals and globals: naming a node, and all that can be done to one.

mod aliases;
mod locals;
mod nodes;
mod reference;
mod traversal;

pub use locals::{CellId, Locals};
pub use reference::{Array, Kept, Naming, NullSubscripts, Reference};
