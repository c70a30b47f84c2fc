//! What the debugger has to say while a command is on its way.

use std::collections::VecDeque;

use super::{Reason, Reply};

/// How many remarks can be looked at again.
const KEPT: usize = 1000;

#[derive(Clone, Debug)]
pub enum Message {
    /// A line of a breakpoint's log, or a reason to pause that another came before.
    Remark(String),
    /// The answer to a search, after which the program is where it was.
    Answer(Reply),
}

#[derive(Default)]
pub(super) struct Messages {
    unread: Vec<Message>,
    remarks: VecDeque<String>,
}

impl Messages {
    pub fn remark(&mut self, line: String) {
        if self.remarks.len() == KEPT {
            self.remarks.pop_front();
        }
        self.remarks.push_back(line.clone());
        self.unread.push(Message::Remark(line));
    }

    pub fn remark_on(&mut self, reason: &Reason) {
        if let Some(summary) = reason.summary() {
            self.remark(summary);
        }
    }

    pub fn answer(&mut self, reply: Reply) {
        self.unread.push(Message::Answer(reply));
    }

    pub fn take(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.unread)
    }

    pub fn remarks(&self) -> Vec<String> {
        self.remarks.iter().cloned().collect()
    }
}
