//! Operations that cannot finish at once.

use std::time::Duration;

use super::terminal::Typing;
use crate::host::{Deadline, Host};

/// How often to look at something that cannot wake a sleeper.
pub(super) const POLL: Duration = Duration::from_millis(10);

/// On `Pending`, call again later with the same arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress<T> {
    Done(T),
    /// Worth another try when a key arrives, if `keys`, and at the latest after `retry`.
    Pending {
        keys: bool,
        retry: Option<Duration>,
    },
}

impl<T> Progress<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Progress<U> {
        match self {
            Self::Done(result) => Progress::Done(convert(result)),
            Self::Pending { keys, retry } => Progress::Pending { keys, retry },
        }
    }
}

/// What an operation remembers between its tries.
#[derive(Clone, Debug, Default)]
pub(super) struct Wait {
    timeout: Option<Duration>,
    deadline: Option<Deadline>,
    /// Whether this is not the first try.
    pub resumed: bool,
    /// Whether the operation is a READ.
    pub reading: bool,
    pub typing: Typing,
    /// When a socket counts as having sent all that it has to send.
    pub quiet: Option<Deadline>,
}

impl Wait {
    pub fn new(timeout: Option<Duration>) -> Self {
        Self { timeout, ..Self::default() }
    }

    pub fn is_timed(&self) -> bool {
        self.timeout.is_some()
    }

    /// How to go on waiting, for keys or for something else, or `None` when the time is up.
    pub fn pending<T>(&mut self, host: &mut Host, keys: bool) -> Option<Progress<T>> {
        let mut retry = (!keys).then_some(POLL);
        if let Some(timeout) = self.timeout {
            let deadline = *self.deadline.get_or_insert_with(|| host.deadline(timeout));
            let left = host.remaining(deadline)?;
            retry = Some(retry.map_or(left, |poll| poll.min(left)));
        }
        Some(Progress::Pending { keys, retry })
    }
}
