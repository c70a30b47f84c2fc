//! The Variables pane: the debugger's tree model, moved by the pane's height, and its work in the background.

use std::time::{Duration, Instant};

use super::Move;
use crate::debugger::{Progress, TreeMove, TreeResult, TreeTask, VariableTree, Variables, Window};
use crate::present::Problem;
use crate::target::Viewpoint;

/// How long background work goes on between two looks at the keyboard.
const SLICE: Duration = Duration::from_millis(1);

/// What a chore is done for. The texts are for messages.
pub enum Errand {
    Search(String),
    Count(String),
    Copy(String),
    /// A count, to ask before the code is run.
    Kill {
        reference: String,
        code: String,
    },
}

#[derive(Default)]
pub struct VariablesPane {
    pub tree: VariableTree,
    pub chore: Option<(TreeTask, Errand)>,
    /// The program has moved since the pane was last shown.
    is_behind: bool,
    height: usize,
}

impl VariablesPane {
    /// Takes up the program where it is now, in the frame at `depth`.
    pub fn follow(&mut self, variables: Variables<'_>, depth: usize) {
        if self.tree.viewpoint != Viewpoint::Database {
            self.tree.viewpoint = Viewpoint::Frame(depth);
        }
        // What a chore has seen so far may no longer be true.
        (self.is_behind, self.chore) = (true, None);
        self.tree.refresh(variables);
        // A filter that fails has nothing more to list, and has told why when it was set.
        self.tree.work(variables, Instant::now() + SLICE).ok();
    }

    pub fn window(&mut self, variables: Variables<'_>, height: usize) -> Window {
        if std::mem::take(&mut self.is_behind) {
            self.tree.reveal_change(variables, height);
        }
        let window = self.tree.window(variables, height);
        self.height = height - window.pins.len();
        window
    }

    pub fn shift(&mut self, variables: Variables<'_>, motion: Move) {
        let motion = match (motion, motion.distance(self.height)) {
            (Move::First, _) => TreeMove::First,
            (Move::Last, _) => TreeMove::Last,
            (_, rows @ ..0) => TreeMove::Up(rows.unsigned_abs()),
            (_, rows) => TreeMove::Down(rows.unsigned_abs()),
        };
        self.tree.navigate(variables, motion);
    }

    pub fn is_busy(&self) -> bool {
        self.chore.is_some() || self.tree.is_busy()
    }

    pub fn progress(&self, variables: Variables<'_>) -> Option<(&Errand, Progress)> {
        self.chore.as_ref().map(|(chore, errand)| (errand, chore.progress(&*self.tree.nodes(variables))))
    }

    /// Does one slice of the chore, or else of the filter. Gives a chore's outcome once there is one.
    pub fn work(&mut self, variables: Variables<'_>) -> Result<Option<(TreeResult, Errand)>, Problem> {
        let deadline = Instant::now() + SLICE;
        let Some((mut chore, errand)) = self.chore.take() else {
            self.tree.work(variables, deadline)?;
            return Ok(None);
        };
        let Some(outcome) = chore.work(&*self.tree.nodes(variables), deadline)? else {
            self.chore = Some((chore, errand));
            return Ok(None);
        };
        Ok(Some((outcome, errand)))
    }
}
