//! Ending a run, by `quit` or `restart`, when not all that it wrote is in the database.

use crate::debugger::{Choice, Command, Debugger, Globals, Question, Reply};
use crate::host::PATIENCE;
use crate::target::Refusal;

impl Debugger {
    /// What to ask before a command that would throw writes away. A failure needs no question before
    /// `quit`, whose exit status tells of it.
    pub(super) fn question_of_loss(&mut self, command: &Command) -> Option<Question> {
        let (label, confirmed) = match command {
            Command::Quit if self.is_on_copy() => ("quit", Command::Quit),
            Command::Restart(globals) => ("restart", Command::Restart(globals.or(Some(Globals::Kept)))),
            _ => return None,
        };
        self.pause();
        let cause = match self.context.timeline.commit() {
            Err(refusal) => format!("Not all is stored: {refusal}."),
            Ok(()) if self.has_written_to_copy() && *command != Command::Restart(Some(Globals::Fresh)) => {
                "This run has changed only its private copy of the globals.".into()
            }
            Ok(()) => return None,
        };
        Some(Question {
            situation: format!("{cause} To {label} throws those changes away."),
            choices: vec![Choice { key: 'y', label, command: Command::Confirmed(Box::new(confirmed)) }],
            has_default: true,
        })
    }

    pub(super) fn quit_regardless(&mut self) -> Reply {
        self.is_copy_given_up = true;
        Reply::Quit
    }

    /// Ends the session. The database is left as the furthest point of the run left it, and this fails
    /// unless that holds for every run of the session.
    pub fn close(mut self) -> Result<(), Refusal> {
        self.pause();
        self.context.timeline.commit()?;
        self.context.timeline.host.finish(PATIENCE).map_err(|loss| Refusal(loss.to_string()))?;
        if self.has_written_to_copy() && !self.is_copy_given_up {
            return Err(Refusal(
                "This run's changes to the globals were on a private copy, and are lost.".into(),
            ));
        }
        self.loss.map_or(Ok(()), |why| Err(Refusal(format!("Before the restart, {why}"))))
    }

    fn has_written_to_copy(&self) -> bool {
        self.is_on_copy() && self.context.timeline.has_stored()
    }
}
