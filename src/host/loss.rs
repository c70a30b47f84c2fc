//! Output that was not written, though the program may believe that it was. It fails the run.

use std::fmt::Display;
use std::io::ErrorKind;
use std::time::Duration;

use super::Host;

#[derive(Clone, Debug, thiserror::Error)]
#[error("Not all output was written to {place}: {cause}.")]
pub struct Loss {
    place: String,
    cause: String,
}

impl Loss {
    pub(super) fn new(place: impl Display, cause: impl Display) -> Self {
        Self { place: place.to_string(), cause: cause.to_string().trim_end_matches('.').into() }
    }
}

impl Host {
    /// For a failure that the program cannot be told of, as when its files are closed at its end.
    pub fn note_loss(&mut self, place: impl Display, cause: impl Display) {
        if self.is_at_edge() {
            self.world.loss.get_or_insert_with(|| Loss::new(place, cause));
        }
    }

    /// Whether a write to standard output has found that its reader has gone. No program can ask this.
    #[inline]
    pub fn is_unread(&self) -> bool {
        self.world.console.failure().is_some_and(|errno| errno.kind() == ErrorKind::BrokenPipe)
    }

    /// Writes all that is held back, and tells of the first loss of the run. The reader of a pipe or a socket
    /// is waited for until it has taken nothing for as long as `patience`.
    pub fn finish(&mut self, patience: Duration) -> Result<(), Loss> {
        self.flush();
        let console = self.world.console.failure().filter(|_| !self.is_unread());
        let console = console.map(|errno| Loss::new("standard output", errno));
        let console = console.or(self
            .world
            .console
            .has_unwritten()
            .then(|| Loss::new("standard output", "interrupted")));
        let endpoints = self.world.endpoints.finish(patience);
        console.or(self.world.loss.take()).map_or(endpoints, Err)
    }
}
