//! Editing the source: in the pane, or in the user's own editor.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{Flow, commands};
use crate::debugger::Request;
use crate::host::SourceFile;
use crate::present::Problem;
use crate::tui::state::{Editor, Notice, Outside, Overlay, Pane, Workbench};

pub fn open(bench: &mut Workbench) {
    match file_at_cursor(bench) {
        Ok(file) => {
            bench.pause();
            (bench.focus, bench.overlay) = (Pane::Source, Some(Overlay::Editor(Box::new(Editor::new(file)))));
        }
        Err(why) => bench.notice = Some(Notice::error(why)),
    }
}

pub fn open_outside(bench: &mut Workbench) {
    match file_at_cursor(bench) {
        Ok(file) => bench.outside = Some(Outside { path: file.path, line: file.cursor }),
        Err(why) => bench.notice = Some(Notice::error(why)),
    }
}

fn file_at_cursor(bench: &Workbench) -> Result<SourceFile, Problem> {
    let line = bench.source.cursor.as_ref().ok_or_else(|| Problem("There is no source to edit.".into()))?;
    Ok(bench.debugger().source_file(line)?)
}

/// `editor` has been taken off the screen. It is put back unless the key closes it.
pub fn key(bench: &mut Workbench, mut editor: Box<Editor>, key: KeyEvent) -> Flow {
    let is_leaving = std::mem::take(&mut editor.is_leaving);
    let is_warned = std::mem::take(&mut editor.is_warned);
    bench.notice = None;
    match (key.modifiers, key.code) {
        (KeyModifiers::CONTROL, KeyCode::Char('s')) => match editor.save(is_warned) {
            Ok(()) => return commands::perform(bench, Request::Reload, "reload"),
            Err(why) => bench.notice = Some(Notice::error(why)),
        },
        (_, KeyCode::Esc) | (KeyModifiers::CONTROL, KeyCode::Char('c')) => {
            if is_leaving || !editor.is_changed() {
                return Flow::Stay;
            }
            editor.is_leaving = true;
            bench.notice = Some(Notice::error(
                "The changes are not saved. Ctrl-S saves them, and Esc again drops them.",
            ));
        }
        (KeyModifiers::CONTROL, KeyCode::Char('u')) => _ = editor.area.undo(),
        _ => _ = editor.area.input(key),
    }
    bench.overlay = Some(Overlay::Editor(editor));
    Flow::Stay
}
