//! What a user can ask of the debugger, and how it is spelled.

mod key;
mod table;

use std::str::FromStr;

pub use key::{Binding, Key, KeyAction};
pub use table::{COMMANDS, Spec};

use crate::target::{JobId, SourceLine, Step};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Move(Motion),
    Break {
        place: Place,
        condition: Option<String>,
    },
    ToggleBreak(SourceLine),
    Breakpoints,
    Delete(u32),
    Restart,
    Print(String),
    Dump(Option<String>),
    Where,
    Exec(String),
    Screen(Option<String>),
    Input(String),
    Job(Option<JobId>),
    /// Whether stepping enters library routines. `None` switches to the other setting.
    Library(Option<bool>),
    Help(Option<&'static Spec>),
    Quit,
}

/// A command that takes the program to another step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Motion {
    Forward(Stride),
    Continue,
    Until(Place),
    ReverseStep,
    Goto(Step),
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
        let condition = Some(r#"x=" if ""#.into());
        assert_eq!(r#" b  my orders.m:4 if x=" if ""#.parse(), Ok(Command::Break { place, condition }));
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
        assert_eq!(error("break a if"), "`break` cannot take `a if`. Write `break PLACE [if EXPR]`.");
    }
}
