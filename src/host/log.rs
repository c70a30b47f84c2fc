//! What has passed through each device, and which step put it there.

use super::{Host, Principal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LogId(usize);

impl LogId {
    /// The emulated terminal's.
    pub const TERMINAL: Self = Self(0);
}

pub struct Log {
    /// How many questions had been asked when it was made.
    born: u64,
    bytes: Vec<u8>,
    authors: Authors,
    /// The length that it was cut to, each time that a new future replaced an old one.
    cuts: Vec<usize>,
}

impl Log {
    pub(super) fn new(born: u64) -> Self {
        Self { born, bytes: Vec::new(), authors: Authors::default(), cuts: Vec::new() }
    }

    /// The bytes before `position`.
    pub fn until(&self, position: usize) -> &[u8] {
        self.bytes.get(..position).unwrap_or(&self.bytes)
    }

    /// The step that wrote the byte at `offset`.
    pub fn step_at(&self, offset: usize) -> Option<u64> {
        self.authors.at(offset).filter(|_| offset < self.bytes.len())
    }

    /// A number that grows whenever bytes are taken back.
    pub fn edition(&self) -> usize {
        self.cuts.len()
    }

    /// How many bytes are still as they were in an earlier edition.
    pub fn unchanged_since(&self, edition: usize) -> usize {
        self.cuts.iter().skip(edition).copied().min().unwrap_or(usize::MAX)
    }

    pub(super) fn weight(&self) -> usize {
        self.bytes.len() + size_of_val(&self.authors.runs[..]) + size_of_val(&self.authors.strides[..])
    }

    fn cut(&mut self, length: usize) {
        if length < self.bytes.len() {
            self.bytes.truncate(length);
            self.authors.cut(length);
            self.cuts.push(length);
        }
    }

    fn write(&mut self, at: usize, step: u64, bytes: &[u8]) {
        self.cut(at);
        self.authors.note(Author { offset: self.bytes.len(), step });
        self.bytes.extend_from_slice(bytes);
    }
}

/// A step, and the offset of the first byte that it wrote.
#[derive(Clone, Copy)]
struct Author {
    offset: usize,
    step: u64,
}

/// The authors of a log in about two bytes each, so that a flood of small writes stays affordable.
#[derive(Default)]
struct Authors {
    /// An author in full, and where the strides that follow it start.
    runs: Vec<(Author, usize)>,
    /// The distance from one author to the next, in bytes and in steps.
    strides: Vec<[u8; 2]>,
    last: Option<Author>,
}

impl Authors {
    const LONGEST_RUN: usize = 256;

    fn note(&mut self, author: Author) {
        if self.last.is_some_and(|last| last.step == author.step) {
            return;
        }
        match self.stride_to(author) {
            Some(stride) => self.strides.push(stride),
            None => self.runs.push((author, self.strides.len())),
        }
        self.last = Some(author);
    }

    fn stride_to(&self, author: Author) -> Option<[u8; 2]> {
        let last = self.last?;
        self.runs.last().filter(|(_, start)| self.strides.len() - start < Self::LONGEST_RUN)?;
        Some([
            (author.offset - last.offset).try_into().ok()?,
            author.step.checked_sub(last.step)?.try_into().ok()?,
        ])
    }

    /// The last author that starts before `limit`, with the runs and strides that lead up to it.
    fn before(&self, limit: usize) -> Option<(Author, usize, usize)> {
        let runs = self.runs.partition_point(|(author, _)| author.offset < limit);
        let (mut author, mut strides) = *self.runs[..runs].last()?;
        let end = self.runs.get(runs).map_or(self.strides.len(), |(_, start)| *start);
        for [bytes, steps] in &self.strides[strides..end] {
            let offset = author.offset + usize::from(*bytes);
            if offset >= limit {
                break;
            }
            author = Author { offset, step: author.step + u64::from(*steps) };
            strides += 1;
        }
        Some((author, runs, strides))
    }

    fn at(&self, offset: usize) -> Option<u64> {
        self.before(offset.saturating_add(1)).map(|(author, ..)| author.step)
    }

    fn cut(&mut self, length: usize) {
        let kept = self.before(length);
        let (runs, strides) = kept.map_or((0, 0), |(_, runs, strides)| (runs, strides));
        self.runs.truncate(runs);
        self.strides.truncate(strides);
        self.last = kept.map(|(author, ..)| author);
    }
}

impl Host {
    pub fn log(&self, id: LogId) -> Option<&Log> {
        self.logs.get(id.0)
    }

    /// A new log for a device, unless history is discarded.
    pub fn start_log(&mut self) -> Option<LogId> {
        if !self.journal.is_kept() {
            return None;
        }
        let born = self.journal.position() + 1;
        if self.journal.advance() {
            self.logs.push(Log::new(born));
        }
        self.logs.binary_search_by_key(&born, |log| log.born).ok().map(LogId)
    }

    /// Puts `bytes` in a log at the position that its device has reached. Anything beyond that
    /// position belongs to a forgotten future.
    pub fn record(&mut self, id: LogId, at: usize, bytes: &[u8]) {
        if self.journal.advance()
            && !self.detached
            && let Some(log) = self.logs.get_mut(id.0)
        {
            log.write(at, self.step, bytes);
        }
    }

    /// Where the emulated terminal's log has got to.
    pub fn terminal_position(&self) -> Option<usize> {
        (self.world.console.principal != Principal::Stdio).then_some(self.terminal)
    }

    pub(super) fn record_on_terminal(&mut self, bytes: &[u8]) {
        self.record(LogId::TERMINAL, self.terminal, bytes);
        self.terminal += bytes.len();
    }

    pub(super) fn forget_logs_after(&mut self, position: u64) {
        self.logs.retain(|log| log.born <= position);
        if let Some(log) = self.logs.first_mut() {
            log.cut(self.terminal);
        }
    }
}
