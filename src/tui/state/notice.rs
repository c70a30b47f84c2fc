//! What the debugger has to say, shown above the hint line until the next command.

use crate::debugger::Reason;
use crate::target::Report;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Success,
    /// Its details matter as much as its headline.
    Lesson,
    Error,
}

#[derive(Clone, Debug)]
pub struct Notice {
    pub tone: Tone,
    pub headline: String,
    pub details: Vec<String>,
}

impl Notice {
    pub fn plain(headline: impl Into<String>) -> Self {
        Self { tone: Tone::Plain, headline: headline.into(), details: Vec::new() }
    }

    pub fn of_lines(lines: Vec<String>) -> Self {
        let mut lines = lines.into_iter();
        let first = lines.next().unwrap_or_else(|| "There is nothing to show.".into());
        Self { details: lines.collect(), ..Self::plain(first) }
    }

    pub fn no_program() -> Self {
        Self::plain("There is no program here, only the database. ? lists the keys.")
    }

    pub fn error(error: impl ToString) -> Self {
        Self { tone: Tone::Error, ..Self::plain(error.to_string()) }
    }

    /// Nothing, if the pause speaks for itself.
    pub fn of_pause(reason: &Reason) -> Option<Self> {
        let tone = match reason {
            Reason::Failed(report) | Reason::Executed(Err(report)) => return Some(Self::of_report(report)),
            Reason::ConditionFailed(..) | Reason::Refused(_) | Reason::Unstored(_) | Reason::Deadlock(_) => {
                Tone::Error
            }
            // The Source pane shows it.
            Reason::Reduced(_) => return None,
            Reason::Finished { .. } => Tone::Success,
            _ => Tone::Plain,
        };
        let mut headline = reason.headline()?;
        headline.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        Some(Self { tone, headline, details: reason.details() })
    }

    /// Plain words come first, and the language's own wording after them.
    fn of_report(report: &Report) -> Self {
        match report.explanation.as_str() {
            "" => Self::error(&report.message),
            explanation => Self { details: vec![report.message.clone()], ..Self::error(explanation) },
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.headline).chain(&self.details)
    }
}
