//! The Variables pane: the debugger's tree model, moved by the pane's height, and its work in the background.

mod draw;
mod input;

use std::time::{Duration, Instant};

use crate::debugger::{TreeMove, TreeResult, TreeTask, VariableTree, Variables, Window};
use crate::present::Problem;
use crate::target::{Nodes, Path, Viewpoint};
use crate::tui::state::Move;

/// How long background work goes on between two looks at the keyboard.
const SLICE: Duration = Duration::from_millis(1);

/// What a task is done for. The texts are for messages.
enum TaskGoal {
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
    tree: VariableTree,
    task: Option<(TreeTask, TaskGoal)>,
    /// The program has moved since the pane was last shown.
    is_behind: bool,
    height: usize,
}

impl VariablesPane {
    /// From now on it shows the database alone, with no program.
    pub fn show_database(&mut self) {
        self.tree.viewpoint = Viewpoint::Database;
    }

    pub fn shows_database(&self) -> bool {
        self.tree.viewpoint == Viewpoint::Database
    }

    pub fn nodes<'a>(&self, variables: Variables<'a>) -> Box<dyn Nodes + 'a> {
        self.tree.nodes(variables)
    }

    /// The selected variable, as the language spells it.
    pub fn selected_reference(&self, variables: Variables<'_>) -> Option<String> {
        self.nodes(variables).reference(&self.tree.selection(variables)?)
    }

    pub fn reveal(&mut self, path: &Path, variables: Variables<'_>) {
        self.tree.reveal(variables, path);
    }

    pub fn clear_filter(&mut self, variables: Variables<'_>) {
        self.tree.clear_filter(variables);
    }

    /// Whether a search, a count or a copy is under way.
    pub fn has_task(&self) -> bool {
        self.task.is_some()
    }

    /// Says whether there was one.
    pub fn cancel_task(&mut self) -> bool {
        self.task.take().is_some()
    }

    /// Takes up the program where it is now, in the frame at `depth`.
    pub fn follow(&mut self, variables: Variables<'_>, depth: usize) {
        if !self.shows_database() {
            self.tree.viewpoint = Viewpoint::Frame(depth);
        }
        // What a task has seen so far may no longer be true.
        (self.is_behind, self.task) = (true, None);
        self.tree.refresh(variables);
        // A filter that fails has nothing more to list, and has told why when it was set.
        self.tree.work(variables, Instant::now() + SLICE).ok();
    }

    fn window(&mut self, variables: Variables<'_>, height: usize) -> Window {
        if std::mem::take(&mut self.is_behind) {
            self.tree.reveal_change(variables, height);
        }
        let window = self.tree.window(variables, height);
        self.height = height - window.pins.len();
        window
    }

    fn shift(&mut self, variables: Variables<'_>, motion: Move) {
        let motion = match (motion, motion.distance(self.height)) {
            (Move::First, _) => TreeMove::First,
            (Move::Last, _) => TreeMove::Last,
            (_, rows @ ..0) => TreeMove::Up(rows.unsigned_abs()),
            (_, rows) => TreeMove::Down(rows.unsigned_abs()),
        };
        self.tree.navigate(variables, motion);
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some() || self.tree.is_busy()
    }

    /// Does one slice of the task, or else of the filter. Gives a task's outcome once there is one.
    fn run_slice(&mut self, variables: Variables<'_>) -> Result<Option<(TreeResult, TaskGoal)>, Problem> {
        let deadline = Instant::now() + SLICE;
        let Some((mut task, goal)) = self.task.take() else {
            self.tree.work(variables, deadline)?;
            return Ok(None);
        };
        let Some(outcome) = task.work(&*self.tree.nodes(variables), deadline)? else {
            self.task = Some((task, goal));
            return Ok(None);
        };
        Ok(Some((outcome, goal)))
    }
}
