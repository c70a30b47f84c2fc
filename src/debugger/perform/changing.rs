//! The commands that give the program another future: the user's code, edited source, and a new start.

use std::num::NonZeroUsize;

use super::note;
use crate::debugger::task::{Revision, Sequel, Task};
use crate::debugger::timeline::Deed;
use crate::debugger::{Choice, Command, Debugger, Globals, Question, Reason, Reply, SourceFile};
use crate::target::{JobId, Refusal, SourceLine, Step};

impl Debugger {
    /// Takes up the edits that have been made to the source files since the last look. `None` if there are none.
    pub fn follow_edits(&mut self) -> Option<Result<Reply, Refusal>> {
        self.revise(false)
    }

    fn revise(&mut self, is_confirmed: bool) -> Option<Result<Reply, Refusal>> {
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
        Some(self.go_back(Revision::task(edits, is_confirmed, &self.context.timeline)))
    }

    pub(super) fn reload(&mut self, is_confirmed: bool) -> Result<Reply, Refusal> {
        self.pause();
        self.context.timeline.host.recall_edits();
        self.revise(is_confirmed)
            .unwrap_or_else(|| Ok(note("No source that the program has read has changed.")))
    }

    pub(super) fn replace_line(&mut self, place: &str, text: String) -> Result<Reply, Refusal> {
        let file = SourceFile::open(&self.exact_line(place)?, self.host())?;
        let mut lines = file.lines.clone();
        let gone = || Refusal(format!("{} has no such line.", file.path.display()));
        *lines.get_mut(file.cursor).ok_or_else(gone)? = text;
        file.save(&lines)?;
        self.reload(false)
    }

    /// The very line that a place names. For a breakpoint, a line with no command stands for a later one.
    fn exact_line(&self, place: &str) -> Result<SourceLine, Refusal> {
        let target = self.target();
        if let Some((file, number)) = place.rsplit_once(':')
            && let Ok(number) = number.parse::<NonZeroUsize>()
        {
            return Ok(SourceLine { index: number.get() - 1, ..target.resolve(&format!("{file}:1"))? });
        }
        let line = target.resolve(place)?;
        let found = target.place(&line);
        if found.strip_prefix(place).is_some_and(|rest| rest.is_empty() || rest.starts_with('^')) {
            return Ok(line);
        }
        Err(Refusal(format!(
            "{place} leads to {found}. To be sure of the line, write it as {}:NUMBER.",
            line.source.title
        )))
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
        Question::of_effects(&timeline.host.effects_since(since), command.clone())
    }

    pub(super) fn exec(&mut self, deed: Deed) -> Result<Reply, Refusal> {
        self.pause();
        if matches!(deed, Deed::Skip) && self.target().location().is_none() {
            return Ok(note("The program has ended, so there is no command to skip."));
        }
        if self.target().location().is_some() && self.job != self.target().call().job {
            let JobId(job) = self.job;
            return Err(Refusal(format!("It is not job {job}'s turn to run code. Step it once first.")));
        }
        self.context.reductions = Default::default();
        let before = self.context.timeline.copy();
        let task = Task::execute(deed, &mut self.context)?;
        self.begin(task, before);
        Ok(Reply::Started)
    }

    pub(super) fn undo(&mut self) -> Result<Reply, Refusal> {
        self.pause();
        let Some((step, code, _)) = self.context.timeline.last_intervention() else {
            return Ok(note(
                "There is nothing to undo: no `exec`, `skip` or edit of a value came before this step.",
            ));
        };
        self.go_back(Task::Seek { step, then: Sequel::Branch(Reason::Undone(code.into())) })
    }

    pub(super) fn start_again(&mut self, globals: Option<Globals>) -> Result<Reply, Refusal> {
        self.pause();
        if globals.is_none() && self.is_recorded {
            // A new run would lose the recorded one.
            return self.go_back(Task::seek(Step(1), Reason::Start));
        }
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
