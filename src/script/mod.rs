//! `zstep --script`: the debugger in plain text, a command a line.

mod meter;

use std::io::{self, BufRead, Write};
use std::time::Duration;

use meter::Meter;

use crate::debugger::{Debugger, DebuggerEvent, Reply, Request, StopReason, Stopped, Subject};
use crate::host::{CtrlC, SignalGuard, progress, text};
use crate::present::reply::Text;
use crate::present::{self, COMMANDS, Command, Confirmation, Problem, breakpoint, complain, say, stop};

/// How long, in all, one command lets READs with a timeout wait for keys that nobody will type.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Debug)]
pub enum Error {
    Input(io::Error),
    Output(io::Error),
    /// The line counts from 1.
    BadCommand {
        line: usize,
        cause: Problem,
    },
    Unstored(Problem),
}

/// How the program last ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Status(u8),
    Fault,
}

/// What a mistake in a command does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mistakes {
    EndTheScript,
    /// Somebody is typing the commands.
    AreReported,
}

/// Carries out the commands, and then closes the debugger.
pub fn follow(debugger: Debugger, commands: impl BufRead, mistakes: Mistakes) -> Result<Ending, Error> {
    progress::observe(progress::print);
    let mut script = Script { debugger, ending: Ending::Status(0) };
    let outcome =
        script.run_to_pause().map_err(Error::Output).and_then(|()| script.follow(commands, mistakes));
    script.debugger.close().map_err(|error| Error::Unstored(error.into()))?;
    outcome.map(|()| script.ending)
}

struct Script {
    debugger: Debugger,
    ending: Ending,
}

impl Script {
    fn follow(&mut self, commands: impl BufRead, mistakes: Mistakes) -> Result<(), Error> {
        for (index, line) in lines_of(text::stream(commands).map_err(Error::Input)?).enumerate() {
            let line = line.map_err(Error::Input)?;
            if line.trim().is_empty() || line.trim_start().starts_with('#') {
                continue;
            }
            if let Some(reply) = self.debugger.follow_edits() {
                self.answer(reply, "").map_err(Error::Output)?;
            }
            match self.perform(&line) {
                Ok(Ok(Reply::Quit)) => break,
                Ok(reply) => reply.and_then(|reply| self.answer(reply, &line)).map_err(Error::Output)?,
                Err(cause) if mistakes == Mistakes::AreReported => complain(after_damage(&line, cause)),
                Err(cause) => {
                    return Err(Error::BadCommand { line: index + 1, cause: after_damage(&line, cause) });
                }
            }
            // It is paused, so this only tells of what the command has left to say.
            self.run_to_pause().map_err(Error::Output)?;
        }
        Ok(())
    }

    fn perform(&mut self, line: &str) -> Result<io::Result<Reply>, Problem> {
        let lines = match line.parse::<Command>().map_err(|error| Problem(error.to_string()))? {
            Command::Request(request) => return Ok(Ok(self.debugger.perform(request)?)),
            Command::Help(Some(spec)) => vec![spec.help()],
            Command::Help(None) => COMMANDS.iter().map(|spec| spec.help()).collect(),
            Command::OpenEditor => {
                vec!["In a script, use `edit PLACE TEXT`, or change the file with any editor.".into()]
            }
        };
        Ok(print(lines).map(|()| Reply::Done))
    }

    /// `line` is the command that it answers.
    fn answer(&mut self, reply: Reply, line: &str) -> io::Result<()> {
        match reply {
            Reply::Started => self.run_to_pause(),
            Reply::Restarted => {
                self.ending = Ending::Status(0);
                self.run_to_pause()
            }
            Reply::Question(question) => {
                let prompt = Confirmation::from(question);
                print([prompt.situation.clone()])?;
                prompt.default_request().map_or(Ok(()), |request| self.go_ahead(request))
            }
            reply => print(match present::reply::text(reply) {
                Text::Missing(why) => vec![after_damage(line, why).0],
                text => text.into_lines(),
            }),
        }
    }

    fn go_ahead(&mut self, request: Request) -> io::Result<()> {
        match self.debugger.perform(request) {
            Ok(reply) => self.answer(reply, ""),
            Err(error) => print([Problem::from(error).0]),
        }
    }

    fn run_to_pause(&mut self) -> io::Result<()> {
        let guard = SignalGuard::begin(CtrlC::Cancels);
        let (mut meter, mut answer) = (Meter::start(), None);
        self.debugger.drive_to_pause(PATIENCE, |debugger, events| {
            meter.show(debugger.progress());
            events.into_iter().try_for_each(|event| {
                match event {
                    DebuggerEvent::Output(_) | DebuggerEvent::OutputRewound(_) => {}
                    DebuggerEvent::Remark(remark) => print([stop::remark(&remark)])?,
                    DebuggerEvent::Warning(warning) => {
                        complain(format_args!("zstep: {}", present::warning(&warning)))
                    }
                    DebuggerEvent::Answer(reply) => answer = Some(reply),
                    DebuggerEvent::Stopped(stopped) => {
                        self.ending = ending(&stopped).unwrap_or(self.ending);
                        print([stop::line(debugger, &stopped)].into_iter().chain(displays(debugger)))?;
                    }
                }
                io::Result::Ok(())
            })
        })?;
        let takes_back = SignalGuard::has_ctrl_c() && self.debugger.is_storing_edit();
        if !takes_back {
            self.debugger.finish_commit(|| false);
        }
        guard.pass_on_ctrl_c();
        if takes_back {
            return self.go_ahead(Request::Undo);
        }
        drop(guard);
        answer.map_or(Ok(()), |reply| self.answer(reply, ""))
    }
}

fn ending(stopped: &Stopped) -> Option<Ending> {
    match stopped.reason {
        StopReason::Finished { status } => Some(Ending::Status(status)),
        StopReason::Failed(_) | StopReason::Deadlock(_) => Some(Ending::Fault),
        _ => None,
    }
}

fn displays(debugger: &Debugger) -> impl Iterator<Item = String> {
    let displays = debugger.breakpoints().iter().filter(|it| matches!(it.subject(), Subject::Display(_)));
    displays.filter_map(|display| Some(format!("  {}: {}", display.id(), breakpoint::reading(display)?)))
}

fn after_damage(line: &str, Problem(fault): Problem) -> Problem {
    Problem(crate::target::after_damage(text::damage(line, &['"']), fault))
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

fn print(lines: impl IntoIterator<Item = String>) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    lines.into_iter().try_for_each(|line| say(&mut out, line))?;
    out.flush()
}
