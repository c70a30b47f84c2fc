//! Counting the steps that zstep's own library takes. Their number changes from release to release, so
//! nothing that is stored may depend on it.

#[derive(Clone, Default)]
pub struct LibrarySteps {
    /// Those of the stretches that have ended.
    earlier: u64,
    /// The last step before the present stretch, if the library is running.
    since: Option<u64>,
}

impl LibrarySteps {
    /// Call it whenever control passes to other code.
    #[inline]
    pub fn note(&mut self, is_in_library: bool, step: u64) {
        if is_in_library != self.since.is_some() {
            (self.earlier, self.since) = (self.up_to(step), is_in_library.then_some(step));
        }
    }

    pub fn up_to(&self, step: u64) -> u64 {
        self.earlier + self.since.map_or(0, |since| step.saturating_sub(since))
    }
}
