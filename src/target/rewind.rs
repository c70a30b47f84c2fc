//! What going back in time needs of a program.

use super::{Target, TargetError};
use crate::host::Host;

/// A target is a value: given the same answers from its host, a copy does the same again.
pub trait Rewind {
    /// A cheap copy of the whole program, which shares its large parts with the original.
    fn snapshot(&self) -> Box<dyn Target>;

    /// About how many bytes this copy keeps alive that `later`, a copy from the same run, does not.
    /// It is asked several times a second, so it should sample what is large.
    fn weight_beyond(&self, later: &dyn Target) -> usize;

    /// Whether what has been committed, such as globals on disk, is no longer as this copy has it.
    fn has_store_changed(&self) -> bool {
        false
    }

    /// Whether a commit of this copy stores what one of `other` does, whose source may differ.
    fn stores_as(&self, _other: &dyn Target) -> bool {
        true
    }

    /// Starts the program again as it was started before, reading its source through `host`. This copy is at
    /// step 0, and the new one begins with the same stored data.
    fn reloaded(&self, host: &mut Host) -> Result<Box<dyn Target>, TargetError>;
}
