//! The commands that give the program another future: the user's code, edited source, and a new start.

use std::num::{NonZeroU32, NonZeroUsize};

use super::note;
use crate::debugger::task::{Consent, Revision, Sequel, Task};
use crate::debugger::timeline::Deed;
use crate::debugger::{Choice, Command, Debugger, Globals, Question, Reason, Reply, SourceFile};
use crate::target::{JobId, Refusal, SourceLine, Step};

impl Debugger {
    /// Takes up the edits that have been made to the source files since the last look. `None` if there are none.
    pub fn follow_edits(&mut self) -> Option<Result<Reply, Refusal>> {
        self.revise(Consent::None)
    }

    fn revise(&mut self, consent: Consent) -> Option<Result<Reply, Refusal>> {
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
        Some(match Revision::task(edits, consent, &mut self.context.timeline) {
            Ok(task) => self.go_back(task),
            Err(why) => Ok(Reply::Note(format!("The old source stays in use: {why}"))),
        })
    }

    pub(super) fn reload(&mut self, consent: Consent) -> Result<Reply, Refusal> {
        self.pause();
        self.context.timeline.host.recall_edits();
        self.revise(consent).unwrap_or_else(|| Ok(note("No source that the program has read has changed.")))
    }

    pub(super) fn replace_line(&mut self, place: &str, text: String) -> Result<Reply, Refusal> {
        let file = SourceFile::open(&self.exact_line(place)?, self.host())?;
        let mut lines = file.lines.clone();
        let gone = || Refusal(format!("{} has no such line.", file.path.display()));
        *lines.get_mut(file.cursor).ok_or_else(gone)? = text;
        file.save(&lines)?;
        self.reload(Consent::Asked)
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
        let effects = match command {
            Command::Undo => timeline.last_change()?.effects,
            _ => timeline.host.effects_since(timeline.host.position()),
        };
        Question::of_effects(&effects, command.clone())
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
        let Some(change) = self.context.timeline.last_change() else {
            return Ok(note("There is nothing to undo: no `exec`, `skip` or edit came before this step."));
        };
        self.go_back(Task::Seek { step: change.step, then: Sequel::Undo(change.depth) })
    }

    /// How many lines were typed in the future that was last given up, and have not been typed again.
    pub fn kept_lines(&self) -> usize {
        lines_of(self.context.timeline.kept_keys()).count()
    }

    pub(super) fn retype(&mut self, count: Option<NonZeroU32>) -> Reply {
        let timeline = &mut self.context.timeline;
        let lines =
            lines_of(timeline.kept_keys()).take(count.map_or(usize::MAX, |count| count.get() as usize));
        let (count, length) = lines.fold((0, 0), |(count, length), line| (count + 1, length + line.len()));
        timeline.retype(length);
        match count {
            0 => note(
                "No typed line is kept. They are when a change of the past gives up a future that read some.",
            ),
            1 => note("Queued 1 line for the program."),
            _ => Reply::Note(format!("Queued {count} lines for the program.")),
        }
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
                has_default: true,
            }));
        }
        self.restart(globals.unwrap_or(Globals::Kept))?;
        Ok(Reply::Restarted)
    }
}

fn lines_of(keys: &[u8]) -> impl Iterator<Item = &[u8]> {
    keys.split_inclusive(|key| matches!(key, b'\r' | b'\n'))
}
