//! Giving commands to the debugger, and showing its replies.

use super::{Flow, overlay};
use crate::debugger::{Command, Key, KeyAction, Motion, ParseError, Place, Reply, Spec};
use crate::tui::keys;
use crate::tui::state::{DevicePane, Notice, Overlay, Pager, Purpose, Workbench};

/// Output with more lines or more bytes than this opens in the pager.
const NOTICE_LINES: usize = 3;
const NOTICE_BYTES: usize = 200;

/// By this line, the demo has something to show in every pane.
const DEMO_PAUSE: &str = "price";

pub fn introduce_demo(bench: &mut Workbench) {
    perform(bench, Command::Move(Motion::Until(Place::Named(DEMO_PAUSE.into()))), DEMO_PAUSE);
    bench.notice =
        Some(Notice::plain("The demo is paused at the marked command. Press s to run it, or S to go back."));
}

/// Does what a key of the command table does.
pub fn key(bench: &mut Workbench, key: Key) -> Flow {
    let Some((spec, action)) = Spec::bound_to(key) else {
        bench.notice = Some(Notice::plain(format!("The key {key} does nothing here. ? lists the keys.")));
        return Flow::Stay;
    };
    match (action, bench.source.cursor.clone()) {
        (KeyAction::Run, _) => return parsed(bench, spec.command(""), spec.name),
        (KeyAction::Prompt, _) => overlay::open_prompt(bench, Purpose::Code),
        (KeyAction::UntilCursor, Some(line)) => {
            return perform(bench, Command::Move(Motion::Until(Place::Line(line))), spec.name);
        }
        (KeyAction::ToggleAtCursor, Some(line)) => {
            return perform(bench, Command::ToggleBreak(line), spec.name);
        }
        (KeyAction::ConditionAtCursor, Some(line)) => overlay::open_prompt(bench, Purpose::Condition(line)),
        (_, None) => bench.notice = Some(Notice::error("There is no line of source under the cursor.")),
    }
    Flow::Stay
}

pub fn parsed(bench: &mut Workbench, command: Result<Command, ParseError>, title: &str) -> Flow {
    command
        .inspect_err(|error| bench.notice = Some(Notice::error(error)))
        .map_or(Flow::Stay, |command| perform(bench, command, title))
}

/// `title` heads the output, if that needs the pager.
pub fn perform(bench: &mut Workbench, command: Command, title: &str) -> Flow {
    let (job, was_paused) = (bench.debugger().job(), bench.is_paused());
    let reply = bench.session.debugger.perform(command);
    bench.notice = None;
    if bench.is_paused() && !was_paused {
        bench.catch_up();
    } else if bench.debugger().job() != job {
        bench.follow();
    }
    match reply {
        Ok(Reply::Started) => {
            bench.keyboard.give_back(&mut bench.focus);
            bench.device.follow();
            bench.advance();
        }
        Ok(Reply::Restarted) => {
            bench.device = DevicePane::default();
            bench.catch_up();
            bench.notice.get_or_insert(Notice::plain("Restarted"));
        }
        Ok(Reply::Done) => {}
        Ok(Reply::Note(sentence)) => bench.notice = Some(Notice::plain(sentence)),
        Ok(Reply::Lines(lines)) => show(bench, title, lines),
        Ok(Reply::Help(topic)) => {
            bench.overlay = Some(Overlay::Pager(keys::help(topic, &bench.preferences.keymap)))
        }
        Ok(Reply::Quit) => return Flow::Quit,
        Ok(Reply::NoValue(refusal)) | Err(refusal) => bench.notice = Some(Notice::error(refusal)),
    }
    Flow::Stay
}

pub fn show(bench: &mut Workbench, title: &str, lines: Vec<String>) {
    if lines.len() > NOTICE_LINES || lines.iter().map(String::len).sum::<usize>() > NOTICE_BYTES {
        bench.overlay = Some(Overlay::Pager(Pager::of_text(title, lines)));
    } else {
        let mut lines = lines.into_iter();
        let first = lines.next().unwrap_or_else(|| "There is nothing to show.".into());
        bench.notice = Some(Notice { details: lines.collect(), ..Notice::plain(first) });
    }
}
