//! The Variables pane: the debugger's tree model, moved by the pane's height.

use super::Move;
use crate::debugger::{Row, TreeMove, VariableTree, Variables, Window};

#[derive(Default)]
pub struct VariablesPane {
    pub tree: VariableTree,
    /// The program has moved since the pane was last shown.
    pub is_behind: bool,
    height: usize,
}

impl VariablesPane {
    pub fn window(&mut self, variables: Variables<'_>, height: usize) -> Window {
        self.height = height;
        if std::mem::take(&mut self.is_behind) {
            self.tree.reveal_change(variables, height);
        }
        self.tree.window(variables, height)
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

    pub fn selected(&mut self, variables: Variables<'_>) -> Option<Row> {
        let window = self.tree.window(variables, self.height);
        window.rows.into_iter().nth(window.selected)
    }
}
