//! The parts of a running program's state. Each has private fields and keeps its own invariants, and `exec` has the
//! commands that work on them.

mod breaks;
mod bulk;
mod clock;
mod errors;
mod globals;
pub mod io;
mod linker;
mod locks;
mod objects;
mod partition;
mod place;
mod profile;
pub mod regions;
pub mod sql;
mod stack;
mod status;
pub mod system;
mod timeout;
mod transaction;
mod tuning;
mod variables;

pub use breaks::Breaks;
pub use bulk::Bulk;
pub use clock::{Clock, TURN};
pub use errors::{Errors, Failure, Incident};
pub use globals::SharedGlobals;
pub use linker::{Linker, LinkerVersion};
pub use locks::{Locks, Unlock};
pub use objects::{Member, Object, ObjectId, Slot};
pub use partition::{Addressee, Arguments, Callee, LastSubscript, Partition};
pub use place::Place;
pub use profile::Profile;
pub use stack::{Frame, Handler, Jump, Kind, NearRegister, PromptMode, Resumption, Stack, Trigger};
pub use status::{BlockedOn, ProcessState, Status};
pub use timeout::Timeout;
pub use transaction::Transaction;
pub use tuning::Tuning;
pub use variables::{Access, Focus, NamedPieces, Slice, Wildcards};
pub use variables::{
    Array, CellId, Extent, Footprints, Hidden, Home, Kept, Locals, NameFilter, Naming, NodeNames,
    PendingWrite, Reference, Saved, Specials, Trap, Version, Watched, WrittenLocals, namespaces, plain,
};
