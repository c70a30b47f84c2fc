//! Giving up the future for another: by the user's code, by taking that back, or by an edited program.

use super::history::History;
use super::{Bookmark, Deed, Intervention, Moment, Phase, Timeline, copy_of};
use crate::host::{Edit, Mark};
use crate::target::{Refusal, Step, Target};

/// The run as it was before a rehearsal, in case that is called off.
pub struct Former {
    history: History,
    beginning: Option<Box<dyn Target>>,
    edits: Vec<Edit>,
}

impl Timeline {
    /// Makes `deed` come next. Whatever came after this step before is forgotten.
    pub fn intervene(&mut self, deed: Deed) -> Result<(), Refusal> {
        deed.ask_of(&mut *self.target)?;
        self.forget_future();
        self.interventions.insert(self.now.step, Intervention { deed, mark: self.host.position() });
        self.now.phase = Phase::Begun(0);
        self.edge = self.now;
        Ok(())
    }

    /// The last code that the user ran before the present: its step, its text, and the host's place then.
    pub fn last_intervention(&self) -> Option<(Step, &str, Mark)> {
        let (step, Intervention { deed, mark }) = self.interventions.range(..self.now.step).next_back()?;
        Some((*step, deed.text(), *mark))
    }

    /// Makes the present the live edge. The next commit takes the database there in one transaction.
    pub fn forget_future(&mut self) {
        let step = self.now.step;
        self.end_rehearsal();
        self.host.forget_future();
        self.history.forget_after(step);
        self.interventions.retain(|earlier, _| *earlier < step);
        self.notes.retain(|earlier, _| *earlier <= step);
        self.edge = self.now;
    }

    /// Whether the run has changed what is stored, such as globals on disk.
    pub fn has_stored(&self) -> bool {
        self.beginning.as_deref().and_then(Target::rewind).is_some_and(|it| it.has_store_changed())
    }

    /// Puts what is stored back as it was when the run began. The run must not go on afterwards.
    pub fn commit_beginning(&mut self) -> Result<(), Refusal> {
        self.beginning.as_deref().and_then(copy_of).map_or(Ok(()), |mut target| target.commit(&mut self.host))
    }

    /// Goes to step 0 of the program as it is after `edits`, which then replays the journal of this run.
    ///
    /// [`Timeline::forget_future`] makes that the run. Until then nothing is lost.
    pub fn rehearse(&mut self, edits: Vec<Edit>) -> Result<Former, Refusal> {
        self.commit_or_warn();
        let rewind = self.beginning.as_deref().and_then(Target::rewind).ok_or_else(Refusal::irreversible)?;
        let mark = self.host.position();
        edits.iter().for_each(|edit| self.host.take_up(edit));
        self.host.seek(Mark::default());
        self.host.set_rehearsing(true);
        self.is_rehearsing = true;
        let target = rewind.reloaded(&mut self.host).inspect_err(|_| {
            self.host.seek(mark);
            edits.iter().for_each(|edit| self.host.take_up(&edit.reversed()));
        });
        let target = target.inspect_err(|_| self.end_rehearsal())?;
        let beginning = std::mem::replace(&mut self.beginning, copy_of(&*target));
        let former = Former { history: std::mem::take(&mut self.history), beginning, edits };
        self.return_to(Bookmark { target, mark: self.host.position(), now: Moment::default(), halt: None });
        self.keep_snapshot();
        Ok(former)
    }

    /// Goes back to the run as it was before a rehearsal, at a bookmark of that run.
    pub fn call_off(&mut self, Former { history, beginning, edits }: Former, bookmark: Bookmark) {
        edits.iter().for_each(|edit| self.host.take_up(&edit.reversed()));
        (self.history, self.beginning) = (history, beginning);
        self.return_to(bookmark);
        self.end_rehearsal();
    }

    fn end_rehearsal(&mut self) {
        self.host.set_rehearsing(false);
        self.is_rehearsing = false;
    }
}
