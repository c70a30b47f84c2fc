//! How a command ends: the code in `$STATUS`, and the message that goes with a failure.

use std::fmt;

use super::messages;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub u32);

/// The failing severities, from the least to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    Error,
    Severe,
}

impl Status {
    /// Success, as the system, the record services and DCL itself each give it.
    pub const SYSTEM: Self = Self(1);
    pub const RECORD: Self = Self(0x1_0001);
    pub const DCL: Self = Self(0x3_0001);

    const TOLD: u32 = 1 << 28;

    pub fn severity_code(self) -> u32 {
        self.0 & 7
    }

    /// `None` for a success.
    pub fn severity(self) -> Option<Severity> {
        match self.severity_code() {
            0 => Some(Severity::Warning),
            2 => Some(Severity::Error),
            4 | 6 => Some(Severity::Severe),
            _ => None,
        }
    }

    /// With the bit that keeps its message from being printed again.
    pub fn told(self) -> Self {
        Self(self.0 | Self::TOLD)
    }

    pub fn is_told(self) -> bool {
        self.0 & Self::TOLD != 0
    }

    /// Whether both are the same condition, whatever their severity and control bits.
    pub fn is_like(self, other: Self) -> bool {
        (self.0 ^ other.0) & 0x0FFF_FFF8 == 0
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "%X{:08X}", self.0)
    }
}

/// An entry in the catalogue. A `{}` in its text or its advice stands for the thing at fault.
#[derive(Clone, Copy, Debug)]
pub struct Message {
    pub status: Status,
    pub facility: &'static str,
    pub ident: &'static str,
    pub text: &'static str,
    /// The cause and the next step, in plain words.
    pub advice: &'static str,
}

/// The parts of a message that SET MESSAGE has left on.
#[derive(Clone, Copy, Debug)]
pub struct MessageParts {
    pub facility: bool,
    pub severity: bool,
    pub ident: bool,
    pub text: bool,
}

impl MessageParts {
    pub const ALL: Self = Self { facility: true, severity: true, ident: true, text: true };
}

impl Message {
    /// The message for any code, with the severity that the code has.
    pub fn of(status: Status) -> Fault {
        let known = messages::ALL.iter().find(|message| message.status.is_like(status));
        // A bare severity, such as that of EXIT 2, is no failing form of "normal".
        let known = known.filter(|_| !status.is_like(Status::SYSTEM) || status.severity_code() == 1);
        Self { status, ..*known.unwrap_or(&messages::NOMSG) }.about(format!("{:08X}", status.0))
    }

    pub fn about(self, subject: impl fmt::Display) -> Fault {
        let subject = subject.to_string();
        Fault(Box::new(Details {
            status: self.status,
            lines: vec![self],
            subject,
            is_echoed: false,
            is_printed: false,
        }))
    }

    /// The same, with a further line that quotes the word, as DCL has for faults of syntax.
    pub fn at(self, word: impl fmt::Display) -> Fault {
        let mut fault = self.about(word);
        fault.0.is_echoed = true;
        fault
    }
}

impl From<Message> for Fault {
    fn from(message: Message) -> Self {
        message.about("")
    }
}

/// Why a command failed.
#[derive(Clone, Debug)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    status: Status,
    /// Each is the cause of the one before.
    lines: Vec<Message>,
    subject: String,
    is_echoed: bool,
    is_printed: bool,
}

pub type DclResult<T> = Result<T, Fault>;

impl Fault {
    /// For what only a real VMS can do.
    pub fn refusal(what: impl fmt::Display) -> Self {
        messages::REFUSED.about(what)
    }

    /// This fault as the cause of another, which is about `subject`.
    pub fn under(mut self, effect: Message, subject: impl fmt::Display) -> Self {
        if !self.is_refusal() {
            // DCL passes on the code of the cause, and a utility gives its own.
            self.0.status = if effect.facility == "DCL" { self.0.status } else { effect.status }.told();
            self.0.lines.insert(0, effect);
            self.0.subject = subject.to_string();
        }
        self
    }

    /// Marks it as one whose message has been printed.
    pub fn silenced(mut self) -> Self {
        self.0.is_printed = true;
        self
    }

    pub fn is_printed(&self) -> bool {
        self.0.is_printed
    }

    pub fn status(&self) -> Status {
        self.0.status
    }

    /// Whether its first cause is this.
    pub fn is(&self, message: Message) -> bool {
        self.0.lines.last().is_some_and(|cause| cause.status == message.status)
    }

    /// Whether zstep itself stops here. No procedure can trap that.
    pub fn is_refusal(&self) -> bool {
        self.0.lines[0].facility == messages::REFUSED.facility
    }

    pub fn lines(&self, parts: MessageParts) -> Vec<String> {
        let line = |(index, message): (usize, &Message)| {
            let severity = ["W", "S", "E", "I", "F", "?", "?", "?"][message.status.severity_code() as usize];
            let heading = [
                (parts.facility, message.facility),
                (parts.severity, severity),
                (parts.ident, message.ident),
            ];
            let heading: Vec<_> = heading.iter().filter(|(is_on, _)| *is_on).map(|(_, part)| *part).collect();
            let (sign, text) = (if index == 0 { '%' } else { '-' }, self.filled(message.text));
            match (heading.join("-"), parts.text) {
                (heading, is_on) if heading.is_empty() => is_on.then_some(text),
                (heading, true) => Some(format!("{sign}{heading}, {text}")),
                (heading, false) => Some(format!("{sign}{heading}")),
            }
        };
        let echo = (self.0.is_echoed && parts.text).then(|| format!(" \\{}\\", self.0.subject));
        self.0.lines.iter().enumerate().filter_map(line).chain(echo).collect()
    }

    pub fn advice(&self) -> String {
        self.0.lines.last().map(|cause| self.filled(cause.advice)).unwrap_or_default()
    }

    /// The advice with the message's short name.
    pub fn summary(&self) -> String {
        format!("{} ({})", self.advice(), self.0.lines[0].ident)
    }

    fn filled(&self, template: &str) -> String {
        template.replace("{}", &self.0.subject)
    }
}

/// The whole message, on one line.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.lines(MessageParts::ALL);
        f.write_str(&lines.iter().map(|line| line.trim_start()).collect::<Vec<_>>().join(" "))
    }
}
