//! Ending a run, by `quit` or `restart`, when not all that it wrote is in the database.

use crate::debugger::{Debugger, Error, Globals, Question, Request};
use crate::host::PATIENCE;

impl Debugger {
    /// What to ask before a request that would throw writes away. A failure needs no question before
    /// `quit`, whose exit status tells of it.
    pub(super) fn question_of_loss(&mut self, request: &Request) -> Option<Question> {
        let regardless = match request {
            Request::Quit if self.is_on_copy() => Request::Quit,
            Request::Restart(globals) => Request::Restart(globals.or(Some(Globals::Kept))),
            _ => return None,
        };
        self.pause();
        let failure = self.context.timeline.commit().err();
        let loses_copy = self.has_written_to_copy() && *request != Request::Restart(Some(Globals::Fresh));
        (failure.is_some() || loses_copy).then_some(Question::Loss(failure, regardless))
    }

    /// Ends the session. The database is left as the furthest point of the run left it, and this fails
    /// unless that holds for every run of the session.
    pub fn close(mut self) -> Result<(), Error> {
        self.pause();
        self.context.timeline.commit()?;
        self.context.timeline.host.finish(PATIENCE).map_err(Error::OutputLost)?;
        if self.has_written_to_copy() && !self.is_copy_given_up {
            return Err(Error::CopyLost);
        }
        self.loss.map_or(Ok(()), |why| Err(Error::LostBeforeRestart(why)))
    }

    fn has_written_to_copy(&self) -> bool {
        self.is_on_copy() && self.context.timeline.has_stored()
    }
}
