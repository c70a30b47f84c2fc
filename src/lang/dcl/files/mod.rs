//! Files as VMS has them: names with devices and versions, and contents made of records.

mod disk;
mod layout;
mod mailbox;
mod sequential;
mod spec;
mod store;
mod structured;

pub use disk::{Disk, FoundFile};
pub use layout::Layout;
pub use mailbox::Mailbox;
pub use spec::{FileSpec, Version, WORK};
pub use store::{KeyLookup, Mode, Relation, Store, copy, fault};
