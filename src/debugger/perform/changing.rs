//! The commands that give the program another future: the user's code, edited source, and a new start.

use super::note;
use crate::debugger::outcome::lasting;
use crate::debugger::task::{Revision, Sequel, Task};
use crate::debugger::{Choice, Command, Debugger, Globals, Place, Question, Reason, Reply, SourceFile};
use crate::target::{JobId, Refusal, Step};

impl Debugger {
    /// Takes up the edits that have been made to the source files since the last look. `None` if there are none.
    pub fn follow_edits(&mut self) -> Option<Result<Reply, Refusal>> {
        let edits = self.context.timeline.host.edits();
        if edits.is_empty() {
            return None;
        }
        self.pause();
        if self.earliest() > Step(1) {
            let sentence =
                "The source has changed, but the history no longer reaches the start. `restart` runs it.";
            return Some(Ok(note(sentence)));
        }
        self.context.reductions = Default::default();
        Some(self.go_back(Revision::task(edits, &self.context.timeline)))
    }

    pub(super) fn reload(&mut self) -> Result<Reply, Refusal> {
        self.pause();
        self.context.timeline.host.recall_edits();
        self.follow_edits().unwrap_or_else(|| Ok(note("No source that the program has read has changed.")))
    }

    pub(super) fn replace_line(&mut self, place: Place, text: String) -> Result<Reply, Refusal> {
        let file = SourceFile::open(&self.find(place)?.line, self.host().directory())?;
        let mut lines = file.lines.clone();
        let gone =
            || Refusal(format!("{} no longer has that line. Use `reload` first.", file.path.display()));
        *lines.get_mut(file.cursor).ok_or_else(gone)? = text;
        file.save(&lines)?;
        self.reload()
    }

    /// What to tell before a command that gives up a future whose effects last.
    pub(super) fn question(&mut self, command: &Command) -> Option<Question> {
        self.pause();
        let timeline = &self.context.timeline;
        let since = if *command == Command::Undo {
            timeline.last_intervention()?.2
        } else {
            timeline.host.position()
        };
        let choice =
            Choice { key: 'y', label: "go ahead", command: Command::Confirmed(Box::new(command.clone())) };
        Some(Question { situation: lasting(&timeline.host.effects_since(since))?, choices: vec![choice] })
    }

    pub(super) fn exec(&mut self, code: String) -> Result<Reply, Refusal> {
        self.pause();
        if self.target().location().is_some() && self.job != self.target().call().job {
            let JobId(job) = self.job;
            return Err(Refusal(format!("It is not job {job}'s turn to run code. Step it once first.")));
        }
        self.context.reductions = Default::default();
        let before = self.context.timeline.copy();
        let task = Task::execute(code, &mut self.context)?;
        self.begin(task, before);
        Ok(Reply::Started)
    }

    pub(super) fn undo(&mut self) -> Result<Reply, Refusal> {
        self.pause();
        let Some((step, code, _)) = self.context.timeline.last_intervention() else {
            return Ok(note("There is nothing to undo: no `exec` or edit of a value came before this step."));
        };
        self.go_back(Task::Seek { step, then: Sequel::Branch(Reason::Undone(code.into())) })
    }

    pub(super) fn start_again(&mut self, globals: Option<Globals>) -> Result<Reply, Refusal> {
        self.pause();
        if globals.is_none() && self.context.timeline.has_stored() {
            let choice =
                |key, label, globals| Choice { key, label, command: Command::Restart(Some(globals)) };
            return Ok(Reply::Question(Question {
                situation: "This run has changed the globals. They stay so, unless the restart is `fresh`."
                    .into(),
                choices: vec![
                    choice('k', "keep them", Globals::Kept),
                    choice('f', "fresh: as at the start", Globals::Fresh),
                ],
            }));
        }
        self.restart(globals.unwrap_or(Globals::Kept))?;
        Ok(Reply::Restarted)
    }
}
