//! A source file that is being edited in the Source pane.

use std::path::PathBuf;
use std::process::Command;

use tui_textarea::{CursorMove, TextArea};

use crate::host::{self, SourceFile};
use crate::present::Problem;

pub struct Editor {
    pub file: SourceFile,
    pub area: TextArea<'static>,
    /// Esc has been pressed once, with changes that are not saved.
    pub is_leaving: bool,
    /// Ctrl-S has been pressed once, and found that somebody else has changed the file.
    pub is_warned: bool,
}

impl Editor {
    pub fn new(file: SourceFile) -> Self {
        let mut area = TextArea::new(file.lines.clone());
        area.set_hard_tab_indent(true);
        area.set_tab_length(8);
        (0..file.cursor).for_each(|_| area.move_cursor(CursorMove::Down));
        Self { file, area, is_leaving: false, is_warned: false }
    }

    pub fn is_changed(&self) -> bool {
        self.area.lines() != self.file.lines
    }

    pub fn save(&mut self, overwrites: bool) -> Result<(), Problem> {
        if !self.is_changed() {
            return Ok(());
        }
        self.is_warned = !overwrites && self.file.has_changed();
        if self.is_warned {
            let choice = "Ctrl-S again overwrites that with yours, and Esc twice drops yours.";
            return Err(Problem(format!("The file has changed since it was opened here. {choice}")));
        }
        Ok(self.file.overwrite(self.area.lines())?)
    }

    pub fn paste(&mut self, text: &str) {
        self.area.insert_str(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
}

/// A file to open in the user's own editor, at a line that counts from 0.
pub struct Outside {
    pub path: PathBuf,
    pub line: usize,
}

impl Outside {
    /// The editor that `VISUAL` or `EDITOR` names. As for other programs, that is a line for the shell.
    pub fn command(&self) -> Result<Command, Problem> {
        let named = |name| std::env::var(name).ok().filter(|editor| !editor.trim().is_empty());
        let unset = || {
            Problem(
                "Set EDITOR to use your own editor. e edits here, and a file saved anywhere is taken up."
                    .into(),
            )
        };
        let editor = named("VISUAL").or_else(|| named("EDITOR")).ok_or_else(unset)?;
        let program = editor.split_whitespace().next().and_then(|path| path.rsplit('/').next());
        let takes_line = matches!(
            program,
            Some("vi" | "vim" | "nvim" | "nano" | "emacs" | "emacsclient" | "micro" | "hx" | "kak" | "joe")
        );
        let mut command = host::shell_line(&editor);
        command.args(takes_line.then(|| format!("+{}", self.line + 1))).arg(&self.path);
        Ok(command)
    }
}
