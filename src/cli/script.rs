//! `zstep --script`: the debugger in plain text, a command a line.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use super::launch::Setup;
use super::{Failure, PROGRAM_FAULT, complain, position, say, sharing};
use crate::debugger::{COMMANDS, Command, Debugger, Message, Reason, Reply, State, Subject};
use crate::host::{CtrlC, Reprieve, cancel, text};
use crate::target::{Explanation, Refusal};

/// How long the program runs or waits before Ctrl-C is looked for.
const SLICE: Duration = Duration::from_millis(50);

/// How long, in all, one command lets READs with a timeout wait for keys that nobody will type.
const PATIENCE: Duration = Duration::from_secs(5);

/// How long a search may take before its progress is shown.
const PROMPTLY: Duration = Duration::from_millis(200);

pub fn debug(script: &Path, setup: Setup) -> Result<u8, Failure> {
    let is_stdin = script == Path::new("-");
    let input: Box<dyn BufRead> = if is_stdin {
        Box::new(io::stdin().lock())
    } else if !script.is_file() {
        // A pipe is followed as it comes.
        Box::new(BufReader::new(File::open(script).map_err(Failure::unreadable("the script", script))?))
    } else {
        Box::new(io::Cursor::new(text::read(script).map_err(Failure::unreadable("the script", script))?))
    };
    let mut session = Session {
        debugger: setup.with_access(sharing::SCRIPT).debugger()?,
        name: if is_stdin { "stdin".into() } else { script.display().to_string() },
        is_interactive: is_stdin && io::stdin().is_terminal(),
        status: 0,
    };
    let outcome = session.run_to_pause().map_err(Failure::from).and_then(|()| {
        let input = text::stream(input).map_err(Failure::unreadable("the script", script))?;
        session.follow(lines_of(input).map(|line| line.map_err(Failure::unreadable("the script", script))))
    });
    session.debugger.close()?;
    outcome.map(|()| session.status)
}

/// Each as soon as it has come.
fn lines_of(input: impl BufRead) -> impl Iterator<Item = io::Result<String>> {
    input.split(b'\n').flat_map(|bytes| match bytes {
        Ok(bytes) => {
            let text = text::decode(bytes.strip_suffix(b"\r").unwrap_or(&bytes));
            text.split('\n').map(|line| Ok(line.to_owned())).collect()
        }
        Err(error) => vec![Err(error)],
    })
}

struct Session {
    debugger: Debugger,
    /// The script's name in messages.
    name: String,
    /// Somebody is typing the commands, so a mistake does not end the session.
    is_interactive: bool,
    /// How the program last ended, as an exit status.
    status: u8,
}

impl Session {
    fn follow(&mut self, lines: impl Iterator<Item = Result<String, Failure>>) -> Result<(), Failure> {
        for (index, line) in lines.enumerate() {
            let text = line?;
            if text.trim().is_empty() || text.trim_start().starts_with('#') {
                continue;
            }
            if let Some(Ok(reply)) = self.debugger.follow_edits() {
                self.answer(reply)?;
            }
            match self.perform(&text) {
                Ok(Reply::Quit) => break,
                Ok(reply) => self.answer(reply)?,
                Err(cause) if self.is_interactive => complain(cause),
                Err(cause) => {
                    return Err(Failure::BadCommand { script: self.name.clone(), line: index + 1, cause });
                }
            }
            if let Some(warning) = self.debugger.take_warning() {
                complain(format_args!("zstep: {warning}"));
            }
        }
        Ok(())
    }

    fn perform(&mut self, line: &str) -> Result<Reply, String> {
        let explained =
            |fault: String| text::damage(line, &['"']).map_or(fault.clone(), |it| format!("{it} {fault}"));
        let command = line.parse::<Command>().map_err(|error| explained(error.to_string()))?;
        match self.debugger.perform(command) {
            Ok(Reply::NoValue(refusal)) => Ok(Reply::NoValue(Refusal(explained(refusal.0)))),
            reply => reply.map_err(|refusal| explained(refusal.0)),
        }
    }

    fn answer(&mut self, reply: Reply) -> io::Result<()> {
        match reply {
            Reply::Started => self.run_to_pause(),
            Reply::Restarted => {
                self.status = 0;
                self.run_to_pause()
            }
            Reply::Done | Reply::Quit => Ok(()),
            Reply::Question(question) => {
                print([question.situation])?;
                let default = question.choices.into_iter().next().filter(|_| question.has_default);
                match default.map(|choice| self.debugger.perform(choice.command)) {
                    Some(reply) => self.answer(reply.unwrap_or_else(Reply::NoValue)),
                    None => Ok(()),
                }
            }
            Reply::Explanation(Explanation { command, sentences }) => {
                print([command].into_iter().chain(sentences.iter().map(|sentence| format!("  {sentence}"))))
            }
            Reply::Topics(topics) => {
                print(topics.into_iter().flat_map(|it| [it.form, format!("  {}", it.text)]))
            }
            Reply::Changes(changes) => print(changes.caveat().into_iter().chain(changes.rows())),
            Reply::Edit => {
                print(["In a script, use `edit PLACE TEXT`, or change the file with any editor.".into()])
            }
            Reply::Note(sentence) => print([sentence]),
            Reply::NoValue(refusal) => print([refusal.0]),
            Reply::Lines(lines) => print(lines),
            Reply::Help(Some(spec)) => print([spec.help()]),
            Reply::Help(None) => print(COMMANDS.iter().map(|spec| spec.help())),
        }
    }

    fn run_to_pause(&mut self) -> io::Result<()> {
        let reprieve = Reprieve::begin(CtrlC::Cancels);
        let (mut patience, mut is_answered, mut meter) = (PATIENCE, false, Meter::start());
        let reason = loop {
            let state = self.debugger.advance(SLICE).clone();
            meter.show(self.debugger.progress());
            for message in self.debugger.take_messages() {
                match message {
                    Message::Remark(line) => print([line])?,
                    Message::Answer(reply) => (is_answered, ()) = (true, self.answer(reply)?),
                }
            }
            match state {
                State::Paused(reason) => break reason,
                _ if cancel::is_requested() => self.debugger.pause(),
                State::Running => {}
                State::Waiting(wait) if wait.keys && wait.retry.is_none_or(|retry| retry > patience) => {
                    self.debugger.pause();
                }
                State::Waiting(wait) => {
                    let began = Instant::now();
                    self.debugger.wait(SLICE);
                    if wait.keys {
                        patience = patience.saturating_sub(began.elapsed());
                    }
                }
            }
        };
        drop(reprieve);
        cancel::clear();
        if is_answered {
            return Ok(());
        }
        match reason {
            Reason::Finished { status } => self.status = status,
            Reason::Failed(_) | Reason::Deadlock(_) => self.status = PROGRAM_FAULT,
            _ => {}
        }
        let asides = self
            .debugger
            .bookmark_here()
            .into_iter()
            .chain(self.debugger.take_hint().map(|it| format!("hint: {it}")));
        let stop = asides.fold(self.describe(&reason), |line, aside| format!("{line}  [{aside}]"));
        print([stop].into_iter().chain(self.displays()))
    }

    fn displays(&self) -> impl Iterator<Item = String> {
        let displays =
            self.debugger.breakpoints().iter().filter(|it| matches!(it.subject, Subject::Display(_)));
        displays.filter_map(|display| Some(format!("  {}: {}", display.number, display.reading()?)))
    }

    /// The line for a stop: the place, the step, the command that is next, and the reason.
    fn describe(&self, reason: &Reason) -> String {
        let debugger = &self.debugger;
        let place = match reason {
            Reason::Failed(report) => Some(report.place.clone()),
            _ => debugger.place(),
        };
        let mut fields = vec![place.unwrap_or_else(|| "(end)".into()), format!("step {}", debugger.step().0)];
        if debugger.job().0 > 0 {
            fields.push(format!("job {}", debugger.job().0));
        }
        if let Some([_, command, _]) = debugger.location().as_ref().map(position::parts) {
            fields.push(command.trim_end().to_owned());
        }
        if let Some(summary) = reason.summary() {
            let advice = matches!(reason, Reason::NeedsInput).then(|| match debugger.kept_lines() {
                0 => "queue a line with `input TEXT`".into(),
                kept => format!(
                    "queue a line with `input TEXT`, or the {kept} that you typed before with `retype`"
                ),
            });
            let remarks = [summary].into_iter().chain(advice);
            fields.push(format!("[{}]", remarks.collect::<Vec<_>>().join("; ")));
        }
        fields.join("  ")
    }
}

/// The progress of a search, on standard error if somebody is watching that.
struct Meter {
    began: Instant,
    is_shown: bool,
}

impl Meter {
    fn start() -> Self {
        Self { began: Instant::now(), is_shown: false }
    }

    fn show(&mut self, progress: Option<(&str, f64)>) {
        let progress = progress.filter(|_| self.began.elapsed() > PROMPTLY && io::stderr().is_terminal());
        if std::mem::replace(&mut self.is_shown, progress.is_some()) || self.is_shown {
            let line =
                progress.map(|(doing, share)| format!("{doing} {:.0}%  Ctrl-C cancels", share * 100.0));
            write!(io::stderr(), "\r\x1b[K{}", line.unwrap_or_default()).ok();
        }
    }
}

fn print(lines: impl IntoIterator<Item = String>) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    lines.into_iter().try_for_each(|line| say(&mut out, line))?;
    out.flush()
}
