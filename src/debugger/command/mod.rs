//! What a user can ask of the debugger, and how it is spelled.

mod grammar;
mod key;
mod table;

use std::num::NonZeroU32;
use std::path::PathBuf;
use std::str::FromStr;

pub use key::{Binding, Key, KeyAction};
pub use table::{COMMANDS, Spec};

use super::{Clauses, Wanted};
use crate::target::{JobId, Location, SourceLine, Step};
use crate::value::Direction;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Move(Motion),
    Break(Place, Clauses),
    ToggleBreak(Place),
    Watch(String, Clauses),
    /// With the text that the message must have.
    CatchError(String, Clauses),
    CatchStatus(String, Clauses),
    Display(String),
    /// Takes up the breakpoints that were kept for this program, and keeps them from now on.
    Remember,
    Messages,
    History(String),
    /// Shows what the history holds, or sets its budget in megabytes.
    Timeline(Option<NonZeroU32>),
    Undo,
    Reload,
    /// Replaces a line of source, or else opens the editor.
    Edit(Option<(String, String)>),
    /// A command whose question has been answered.
    Confirmed(Box<Command>),
    Breakpoints,
    Delete(u32),
    /// `None` asks, if it makes a difference.
    Restart(Option<Globals>),
    Print(String),
    Dump(Option<String>),
    Where,
    Expand,
    Exec(String),
    /// Passes over the next command without running it.
    Skip,
    Screen(Option<String>),
    Input(String),
    /// Types so many of the lines that an abandoned future read, or else all.
    Retype(Option<NonZeroU32>),
    Job(Option<JobId>),
    /// Whether stepping enters library routines. `None` switches to the other setting.
    Library(Option<bool>),
    Explain,
    Describe(Wanted),
    /// `None` switches to the other setting.
    Hints(Option<bool>),
    Save(PathBuf),
    /// With its note, which may be empty.
    Bookmark(String),
    Unbookmark,
    Bookmarks,
    ToBookmark(Direction),
    Help(Option<&'static Spec>),
    Quit,
}

/// A command that takes the program to another step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Motion {
    Forward(Stride),
    Continue,
    Until(Place),
    Substep,
    Backward(Stride),
    ReverseContinue,
    Goto(Step),
    /// To the last write to a node. `None` is the node that was asked about last.
    Who(Option<String>),
    /// To the command that wrote a part of a device's output. `None` is the terminal.
    WhoPrinted(Printed, Option<String>),
}

/// A part of what a device shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Printed {
    /// Counted from 0, among the rows that `screen` prints. With no column, the row's first character.
    Cell { row: usize, column: Option<usize> },
    /// The last place that has this text.
    Text(String),
    /// An offset in the device's log.
    Byte(usize),
}

/// The globals that a new run begins with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Globals {
    /// As the last run left them.
    Kept,
    /// As the last run found them.
    Fresh,
}

/// How far one job goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Step,
    Next,
    Line,
    Finish,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// As it was typed, for the target to resolve.
    Named(String),
    Line(SourceLine),
    Command(Location),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ParseError {
    #[error("There is no command `{0}`. `help` lists the commands.")]
    Unknown(String),
    #[error("`{}` needs an argument. Write `{}`.", .0.name, .0.usage())]
    Missing(&'static Spec),
    #[error("`{}` cannot take `{argument}`. Write `{}`.", .spec.name, .spec.usage())]
    Malformed { spec: &'static Spec, argument: String },
}

impl FromStr for Command {
    type Err = ParseError;

    fn from_str(line: &str) -> Result<Self, ParseError> {
        let line = line.trim_start();
        let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        Spec::named(name).ok_or_else(|| ParseError::Unknown(name.to_owned()))?.command(argument)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(line: &str) -> String {
        line.parse::<Command>().unwrap_err().to_string()
    }

    #[test]
    fn a_condition_follows_the_place() {
        let place = Place::Named("my orders.m:4".into());
        let clauses = Clauses { condition: Some(r#"x=" if ""#.into()), ..Clauses::default() };
        assert_eq!(r#" b  my orders.m:4 if x=" if ""#.parse(), Ok(Command::Break(place, clauses)));
    }

    #[test]
    fn clauses_come_in_any_order_and_a_log_takes_the_rest() {
        let clauses =
            |log: &str| Clauses { hits: Some(3), condition: Some("x>1".into()), log: Some(log.into()) };
        assert_eq!(
            "watch a if x>1 hits 3 log see if {x}".parse(),
            Ok(Command::Watch("a".into(), clauses("see if {x}")))
        );
        assert_eq!(
            r#"catch log "at {x}" hits 3 if x>1"#.parse(),
            Ok(Command::CatchError(String::new(), clauses("at {x}")))
        );
        assert_eq!("b log".parse(), Ok(Command::Break(Place::Named("log".into()), Clauses::default())));
    }

    #[test]
    fn input_keeps_its_spaces_and_may_be_empty() {
        assert_eq!("input  a b ".parse(), Ok(Command::Input(" a b ".into())));
        assert_eq!("input".parse(), Ok(Command::Input(String::new())));
    }

    #[test]
    fn errors_say_what_to_write() {
        assert_eq!(error("stpe"), "There is no command `stpe`. `help` lists the commands.");
        assert_eq!(error("until "), "`until` needs an argument. Write `until PLACE`.");
        assert_eq!(error("step 3"), "`step` cannot take `3`. Write `step`.");
        assert_eq!(error("goto 0"), "`goto` cannot take `0`. Write `goto STEP`.");
        assert_eq!(error("break a if"), "`break` cannot take `a if`. Write `break PLACE [CLAUSES]`.");
    }
}
