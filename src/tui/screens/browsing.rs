//! `zstep globals`: keeping the screen at the database's last commit, and storing the user's edits.

use super::{TaskPhase, Workbench};
use crate::debugger::{Globals, Request};
use crate::host::cancel;
use crate::host::progress::{self, GivenUp, Work};
use crate::present::Problem;
use crate::tui::overlays::Overlay;
use crate::tui::state::{Notice, Purpose};

impl Workbench {
    /// Shows what other processes have committed, and says whether there was anything. An edit that has
    /// been begun stays on the commit that the user saw, so that it cannot replace an unseen value.
    pub fn follow_commits(&mut self) -> bool {
        let is_editing = match &self.overlay {
            Some(Overlay::Prompt(prompt)) => {
                matches!(prompt.purpose(), Purpose::Value { .. } | Purpose::Addition)
            }
            overlay => matches!(overlay, Some(Overlay::Question(_))),
        };
        !is_editing && !self.variables.is_busy() && self.is_paused() && self.look_again()
    }

    /// Call it when the code of an edit has run.
    pub(super) fn save_edit(&mut self) {
        let Some(browser) = &self.browser else { return };
        match progress::track(Work::Storing, cancel::is_requested, || browser.borrow_mut().save()) {
            Ok(Ok(())) => {}
            Ok(Err(error)) => self.notice = Some(Notice::error(format!("The edit was not made: {error}."))),
            Err(GivenUp) => (self.notice, self.blocking_task) = cancelled(),
        }
        self.look_again();
    }

    pub fn undo_edit(&mut self) {
        self.pause();
        let Some(browser) = &self.browser else { return };
        let Ok(outcome) =
            progress::track(Work::Storing, cancel::is_requested, || browser.borrow_mut().undo())
        else {
            return (self.notice, self.blocking_task) = cancelled();
        };
        self.notice = Some(match outcome {
            Ok(true) => Notice::plain("Took back the last edit."),
            Ok(false) => Notice::plain("There is no edit to undo."),
            Err(error) => Notice::error(format!("The edit was not taken back: {error}.")),
        });
        self.look_again();
    }

    /// Each start of the program that does nothing is on the last commit.
    fn look_again(&mut self) -> bool {
        if !self.browser.as_ref().is_some_and(|browser| browser.borrow().is_behind()) {
            return false;
        }
        if let Err(refusal) = self.session.debugger.perform(Request::Restart(Some(Globals::Kept))) {
            self.notice = Some(Notice::error(Problem::from(refusal)));
        }
        self.follow();
        true
    }
}

fn cancelled() -> (Option<Notice>, Option<TaskPhase>) {
    (Some(Notice::plain("Cancelled. The database is as it was.")), Some(TaskPhase::Cancelled))
}
