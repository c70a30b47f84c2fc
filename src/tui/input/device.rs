//! The commands of the Device pane.

use std::io::ErrorKind;

use super::{Flow, commands};
use crate::debugger::Request;
use crate::device::TerminalSize;
use crate::host::atomic;
use crate::tui::keys::{Action, DeviceAction};
use crate::tui::state::{Notice, Workbench};

pub fn navigate(bench: &mut Workbench, action: Action) {
    let (pane, debugger) = (&mut bench.device, &bench.session.debugger);
    match action {
        Action::Move(motion) => pane.shift(debugger, motion),
        Action::Left if pane.pick.is_some() => pane.shift_pick(debugger, 0, -1),
        Action::Right if pane.pick.is_some() => pane.shift_pick(debugger, 0, 1),
        Action::Left => pane.switch(debugger, -1),
        Action::Right => pane.switch(debugger, 1),
        Action::Choose => pane.toggle_pick(debugger),
        _ => {}
    }
}

pub fn act(bench: &mut Workbench, action: DeviceAction, argument: &str) -> Flow {
    match action {
        DeviceAction::Form => bench.device.next_form(&bench.session.debugger),
        DeviceAction::Ruler => bench.device.has_ruler = !bench.device.has_ruler,
        DeviceAction::Save => bench.notice = Some(save(&bench.device.contents(bench.debugger()), argument)),
        DeviceAction::Resize => return resize(bench, argument),
    }
    Flow::Stay
}

pub fn search(bench: &mut Workbench, text: &str) -> Notice {
    match bench.device.find(&bench.session.debugger, text) {
        Some((_, 1)) => Notice::plain(format!("The only `{text}` in this output.")),
        Some((which, all)) => {
            Notice::plain(format!("{which} of {all} for `{text}`. / Enter finds the next."))
        }
        None => Notice::error(format!("This output has no `{text}`.")),
    }
}

fn save(contents: &[u8], path: &str) -> Notice {
    match atomic::create(path.as_ref(), contents) {
        Ok(()) => Notice::plain(format!("Saved {} bytes to {path}.", contents.len())),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            Notice::error(format!("{path} exists, and was left as it is. Choose another name."))
        }
        Err(error) => Notice::error(format!("Cannot write {path}: {error}. Choose another place.")),
    }
}

fn resize(bench: &mut Workbench, size: &str) -> Flow {
    match size.parse::<TerminalSize>() {
        Ok(size) => {
            bench.session.terminal.set(size);
            return commands::perform(bench, Request::Restart(None), "restart");
        }
        Err(_) if size.is_empty() => {
            let size = bench.session.terminal.get();
            bench.notice = Some(Notice::plain(format!(
                "The terminal is {size}. `terminal 132x24` restarts with another."
            )));
        }
        Err(error) => bench.notice = Some(Notice::error(error)),
    }
    Flow::Stay
}
