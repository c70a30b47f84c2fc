//! The answers that the outside has given.
//!
//! Questions are numbered, and an answer is stored only when it differs from the last one on its
//! topic. So a poller costs nothing while nothing happens, however it alternates between topics,
//! and a position in the journal is a single number.

use std::any::Any;
use std::path::PathBuf;
use std::rc::Rc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Bytes, Errno, History, Outcome};

#[derive(Clone, Copy)]
pub enum Topic {
    Clock,
    Seconds,
    Deadline,
    Interrupt,
    Input,
    Output,
    Connection,
    Exit,
    FileFacts,
    Listing,
    Source,
    Reply,
    Sql,
    Memory,
    Other,
}

const TOPICS: usize = Topic::Other as usize + 1;

/// About what the allocator adds to an entry's answer.
const OVERHEAD: usize = 16;

pub trait Answer: Clone + PartialEq + Serialize + DeserializeOwned + 'static {
    /// The bytes that it holds on the heap.
    fn weight(&self) -> usize {
        0
    }
}

impl Answer for () {}
impl Answer for bool {}
impl Answer for u64 {}

impl Answer for Bytes {
    fn weight(&self) -> usize {
        self.len()
    }
}

/// A file's name and text.
impl Answer for (PathBuf, Bytes) {
    fn weight(&self) -> usize {
        self.1.len()
    }
}

impl<T: Answer> Answer for Option<T> {
    fn weight(&self) -> usize {
        self.as_ref().map_or(0, T::weight)
    }
}

impl<T: Answer> Answer for Rc<[T]> {
    fn weight(&self) -> usize {
        self.iter().map(|item| size_of::<T>() + item.weight()).sum()
    }
}

/// The answer from question `since` until the next entry on the topic.
struct Entry {
    since: u64,
    answer: Box<dyn Kept>,
    weight: usize,
}

trait Kept: Any {
    fn encoded(&self) -> serde_json::Result<String>;
}

impl<T: Answer> Kept for Outcome<T> {
    fn encoded(&self) -> serde_json::Result<String> {
        serde_json::to_string(self)
    }
}

/// An answer from a tape. Its type shows only when its question is asked.
struct Encoded(String);

impl Kept for Encoded {
    fn encoded(&self) -> serde_json::Result<String> {
        Ok(self.0.clone())
    }
}

impl Entry {
    fn answer<T: Answer>(&mut self) -> Option<&mut Outcome<T>> {
        if let Some(Encoded(text)) = (&*self.answer as &dyn Any).downcast_ref() {
            self.answer = Box::new(serde_json::from_str::<Outcome<T>>(text).ok()?);
        }
        (&mut *self.answer as &mut dyn Any).downcast_mut()
    }
}

/// A journal as a tape has it.
#[derive(Serialize, Deserialize)]
pub struct Transcript {
    end: u64,
    topics: Vec<Vec<(u64, String)>>,
}

pub struct Journal {
    history: History,
    topics: [Vec<Entry>; TOPICS],
    position: u64,
    end: u64,
    /// How far the logs have been written. It is short of the end only on a tape that has not been played through.
    logged: u64,
    weight: usize,
    /// Questions beyond the end fail, rather than reach the outside.
    is_sealed: bool,
}

impl Journal {
    pub fn new(history: History) -> Self {
        Self {
            history,
            topics: Default::default(),
            position: 0,
            end: 0,
            logged: 0,
            weight: 0,
            is_sealed: false,
        }
    }

    pub fn is_kept(&self) -> bool {
        self.history == History::Keep
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    pub fn weight(&self) -> usize {
        self.weight
    }

    pub fn seek(&mut self, position: u64) {
        self.position = position.min(self.end);
    }

    #[inline]
    pub fn is_replaying(&self) -> bool {
        self.position < self.end || self.is_sealed
    }

    pub fn seal(&mut self, is_sealed: bool) {
        self.is_sealed = is_sealed;
    }

    pub fn is_overrun(&self) -> bool {
        self.position > self.end
    }

    pub fn is_sealed(&self) -> bool {
        self.is_sealed
    }

    /// Counts an effect that has no answer, and tells whether it is to be had now.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let live = !self.is_replaying();
        self.position += 1;
        if live {
            self.end = self.position;
        }
        live
    }

    /// Counts an addition to a log, and tells whether it is still to be made.
    #[inline]
    pub fn advance_log(&mut self) -> bool {
        let is_new = self.position >= self.logged && !self.is_sealed;
        self.advance();
        if is_new {
            self.logged = self.position;
        }
        is_new
    }

    pub fn transcript(&self) -> serde_json::Result<Transcript> {
        let topic =
            |entries: &Vec<Entry>| entries.iter().map(|it| Ok((it.since, it.answer.encoded()?))).collect();
        Ok(Transcript {
            end: self.end,
            topics: self.topics.iter().map(topic).collect::<serde_json::Result<_>>()?,
        })
    }

    pub fn restore(&mut self, Transcript { end, topics }: Transcript) {
        self.end = end;
        for (entries, answers) in self.topics.iter_mut().zip(topics) {
            // They weigh nothing, since giving up the past of a recording would only lose it.
            entries.extend(answers.into_iter().map(|(since, text)| Entry {
                since,
                answer: Box::new(Encoded(text)),
                weight: 0,
            }));
        }
    }

    #[inline]
    pub fn answer<T: Answer>(&mut self, topic: Topic, live: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        let question = self.position;
        if !self.advance() {
            return self.recall(topic, question).cloned().unwrap_or(Err(Errno::INPUT_OUTPUT));
        }
        let answer = live();
        let last = self.topics[topic as usize].last();
        if self.is_kept()
            && last.and_then(|entry| (&*entry.answer as &dyn Any).downcast_ref()) != Some(&answer)
        {
            let weight =
                size_of::<Entry>() + OVERHEAD + size_of_val(&answer) + answer.as_ref().map_or(0, T::weight);
            self.weight += weight;
            self.topics[topic as usize].push(Entry {
                since: question,
                answer: Box::new(answer.clone()),
                weight,
            });
        }
        answer
    }

    fn recall<T: Answer>(&mut self, topic: Topic, question: u64) -> Option<&mut Outcome<T>> {
        let entries = &mut self.topics[topic as usize];
        let known = entries.partition_point(|entry| entry.since <= question);
        entries[..known].last_mut().filter(|_| question < self.end)?.answer()
    }

    /// Puts `new` in place of the answers on a topic that `is_old` picks.
    pub fn amend<T: Answer>(&mut self, topic: Topic, is_old: impl Fn(&T) -> bool, new: &T) {
        for entry in &mut self.topics[topic as usize] {
            if let Some(Ok(answer)) = entry.answer::<T>()
                && is_old(answer)
            {
                answer.clone_from(new);
            }
        }
    }

    pub fn forget_before(&mut self, position: u64) {
        for entries in &mut self.topics {
            // The last one up to there is still the answer.
            let stale = entries.partition_point(|entry| entry.since <= position).saturating_sub(1);
            self.weight -= entries.drain(..stale).map(|entry| entry.weight).sum::<usize>();
        }
    }

    pub fn forget_future(&mut self) {
        (self.end, self.logged) = (self.position, self.position);
        for entries in &mut self.topics {
            let past = entries.partition_point(|entry| entry.since < self.position);
            self.weight -= entries.drain(past..).map(|entry| entry.weight).sum::<usize>();
        }
    }
}
