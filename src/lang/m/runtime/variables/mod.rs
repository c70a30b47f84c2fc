//! A job's variables: locals, special variables, what NEW has hidden, and the names of nodes.

mod cells;
mod footprint;
mod held_code;
mod hidden;
mod locals;
pub mod namespaces;
mod naming;
mod reference;
mod slice;
mod specials;
mod watched;
mod write_barrier;

pub use cells::CellId;
pub use footprint::Footprints;
pub use hidden::{CopyBack, Element, Hidden, Saved};
pub use locals::{Locals, plain};
pub use naming::{Naming, NodeNames};
pub use reference::{Array, Kept, Reference};
pub use slice::{NamedPieces, Slice};
pub use specials::{Specials, Trap};
pub use watched::{Access, Extent, Focus, Home, PendingWrite, Version, Watched, Wildcards};
pub use write_barrier::{NameFilter, WrittenLocals};
