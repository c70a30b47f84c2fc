//! What a language can say to somebody who is learning it.

use super::{JobId, Location, SourceLine, Span};

/// Like the rest of a target's `&self` methods, these change nothing that the program can observe.
pub trait Tutor {
    /// The command that a job is about to run.
    fn explain(&self, job: JobId) -> Option<Explanation>;

    /// The abbreviations in a line, from left to right.
    fn abbreviations(&self, _line: &SourceLine) -> Vec<Abbreviation> {
        Vec::new()
    }

    /// The reference on the commands, functions and special variables in a part of a line.
    fn topics(&self, _part: &Location) -> Vec<Topic> {
        Vec::new()
    }

    /// The reference on a name or its abbreviation, as the user typed it.
    fn look_up(&self, _name: &str) -> Vec<Topic> {
        Vec::new()
    }

    /// A classic mistake that bites in the command that a job is about to run. Cheap enough to ask at every step.
    fn hint(&self, _job: JobId) -> Option<String> {
        None
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    /// The command with its abbreviations spelled out.
    pub command: String,
    /// What it is about to do, in plain words and with the actual values.
    pub sentences: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Abbreviation {
    pub span: Span,
    pub in_full: String,
}

/// An entry of a language's reference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Topic {
    /// How it is written, such as `$PIECE(string,delimiter,first,last)`.
    pub form: String,
    pub text: String,
}
