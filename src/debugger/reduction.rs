//! A command as it reads while `substep` works through it: `2+3*10`, then `5*10`, then `50`.

use std::collections::VecDeque;
use std::ops::Range;

use crate::target::{Call, Event, EventKind, Location, Reduction, Span};
use crate::value::display::displayable;

/// A command with some of its operations done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduced {
    /// The command as it was written.
    pub location: Location,
    pub text: String,
    /// The bytes of `text` that the last operation made.
    pub fresh: Vec<Range<usize>>,
    pub remark: String,
}

#[derive(Default)]
pub(super) struct Reductions {
    /// Those that the program has made, and the user has yet to see.
    unseen: VecDeque<Event>,
    /// The commands that are underway, outermost first.
    commands: Vec<Underway>,
}

struct Underway {
    call: Call,
    location: Location,
    /// Parts that do not overlap, from left to right.
    parts: Vec<(Span, String)>,
}

impl Reductions {
    pub fn add(&mut self, event: Event) {
        self.unseen.push_back(event);
    }

    /// A command of this call is about to begin, so no earlier one of it is underway.
    pub fn begin_command(&mut self, call: Call) {
        self.commands.retain(|command| command.call.entered < call.entered);
    }

    /// The next one that shows the user something new.
    pub fn next(&mut self) -> Option<Reduced> {
        while let Some(Event { call, location, kind, .. }) = self.unseen.pop_front() {
            if let EventKind::Reduction(reduction) = kind
                && let Some(reduced) = self.apply(call, location, reduction)
            {
                return Some(reduced);
            }
        }
        None
    }

    fn apply(&mut self, call: Call, location: Location, mut reduction: Reduction) -> Option<Reduced> {
        match self.commands.iter().position(|it| it.call == call && it.location == location) {
            Some(index) => self.commands.truncate(index + 1),
            None => self.commands.push(Underway { call, location: location.clone(), parts: Vec::new() }),
        }
        let parts = &mut self.commands.last_mut()?.parts;
        let line = location.line.source.line(location.line.index).unwrap_or_default();
        let written =
            |from: u32, to: u32| displayable(line.get(from as usize..to as usize).unwrap_or_default());
        let is_remark = reduction.parts.is_empty();
        reduction.parts.retain(|(span, text)| {
            match parts.iter().find(|(it, _)| it.start <= span.start && span.end <= it.end) {
                Some((earlier, earlier_text)) => earlier == span && earlier_text != text,
                None => written(span.start, span.end) != *text,
            }
        });
        if reduction.parts.is_empty() && !is_remark {
            return None;
        }
        for (span, text) in &reduction.parts {
            parts.retain(|(earlier, _)| earlier.end <= span.start || earlier.start >= span.end);
            parts.insert(
                parts.partition_point(|(earlier, _)| earlier.start < span.start),
                (*span, text.clone()),
            );
        }

        let (mut text, mut fresh, mut done) = (String::new(), Vec::new(), location.span.start);
        for (span, part) in parts.iter() {
            text += &written(done, span.start);
            if reduction.parts.iter().any(|(new, _)| new == span) {
                fresh.push(text.len()..text.len() + part.len());
            }
            text += part;
            done = span.end;
        }
        text += written(done, location.span.end).trim_end();
        Some(Reduced { location, text, fresh, remark: reduction.remark })
    }
}
