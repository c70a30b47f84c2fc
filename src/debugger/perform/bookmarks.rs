//! Steps that the user has marked, with their notes.

use crate::debugger::{BookmarkHere, Debugger, Error, Motion, Obstacle, Reply};
use crate::target::Step;
use crate::value::Direction;
use crate::value::display::displayable;

impl Debugger {
    /// In order.
    pub fn bookmarks(&self) -> impl Iterator<Item = (Step, String)> {
        self.context.timeline.notes.iter().map(|(step, note)| (*step, displayable(note.as_bytes())))
    }

    pub fn bookmark_here(&self) -> Option<BookmarkHere> {
        let (index, (_, note)) = self.bookmarks().enumerate().find(|(_, (step, _))| *step == self.step())?;
        Some(BookmarkHere { number: index + 1, count: self.bookmarks().count(), note })
    }

    pub(super) fn set_bookmark(&mut self, note: String) -> Reply {
        self.pause();
        let step = self.step();
        self.context.timeline.notes.insert(step, note);
        Reply::Bookmarked(step)
    }

    pub(super) fn remove_bookmark(&mut self) -> Reply {
        let step = self.step();
        self.context
            .timeline
            .notes
            .remove(&step)
            .map_or(Obstacle::NoBookmarkHere.into(), |_| Reply::Unbookmarked)
    }

    pub(super) fn go_to_bookmark(&mut self, direction: Direction) -> Result<Reply, Error> {
        self.pause();
        let (here, steps) = (self.step(), self.bookmarks().map(|(step, _)| step));
        let found = match direction {
            Direction::Forward => steps.filter(|step| *step > here).min(),
            Direction::Backward => steps.filter(|step| *step < here).max(),
        };
        found.map_or(Ok(Obstacle::NoBookmark(direction).into()), |step| self.start_motion(Motion::Goto(step)))
    }
}
