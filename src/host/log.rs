//! What has passed through each device, and which step put it there.

use super::{Host, Principal};

/// How much an open device keeps of what it wrote in a past that is given up. Its picture is made from that.
const KEPT: usize = 1 << 18;
/// The most bytes by which a record grows beyond doubling.
const LONGEST_GROWTH: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LogId(usize);

impl LogId {
    /// The emulated terminal's.
    pub const TERMINAL: Self = Self(0);
}

pub struct Log {
    /// How many questions had been asked when it was made.
    born: u64,
    /// The offset of the first of `bytes`. What came before has been given up.
    start: usize,
    bytes: Vec<u8>,
    authors: Authors,
    /// The length that it was cut to, each time that a new future replaced an old one.
    cuts: Vec<usize>,
}

impl Log {
    pub(super) fn new(born: u64) -> Self {
        Self { born, start: 0, bytes: Vec::new(), authors: Authors::default(), cuts: Vec::new() }
    }

    /// The offset of the first byte that is still kept.
    pub fn start(&self) -> usize {
        self.start
    }

    fn end(&self) -> usize {
        self.start + self.bytes.len()
    }

    /// The bytes at these offsets, as far as they are kept.
    pub fn between(&self, from: usize, to: usize) -> &[u8] {
        let [from, to] = [from, to].map(|offset| offset.clamp(self.start, self.end()) - self.start);
        &self.bytes[from.min(to)..to]
    }

    /// The step that wrote the byte at `offset`.
    pub fn step_at(&self, offset: usize) -> Option<u64> {
        self.authors.at(offset).filter(|_| offset < self.end())
    }

    /// A number that no other log of the run has.
    pub fn born(&self) -> u64 {
        self.born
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
        if length < self.end() {
            self.start = self.start.min(length);
            self.bytes.truncate(length - self.start);
            self.authors.cut(length);
            self.cuts.push(length);
        }
    }

    /// Gives up what was written before `step`, but for its last `kept` bytes.
    fn forget_before(&mut self, step: u64, kept: usize) {
        let is_past = self.authors.last.is_some_and(|last| last.step < step);
        let offset = if is_past { self.end() } else { self.authors.last_run_before(step) };
        let start = offset.saturating_sub(kept).max(self.start);
        self.bytes.drain(..start - self.start);
        self.start = start;
        self.authors.forget_before(start);
        if is_past {
            self.bytes.shrink_to_fit();
        }
    }

    fn write(&mut self, at: usize, step: u64, bytes: &[u8]) {
        self.cut(at);
        self.authors.note(Author { offset: self.end(), step });
        make_room(&mut self.bytes, bytes.len());
        self.bytes.extend_from_slice(bytes);
    }
}

/// Grows by leaps. Each move is to fresh memory, which is slow to get, while unused room costs none.
#[inline]
fn make_room<T>(record: &mut Vec<T>, count: usize) {
    if count > record.capacity() - record.len() {
        record.reserve(count + (15 * record.len()).min(LONGEST_GROWTH / size_of::<T>()));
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
            Some(stride) => {
                make_room(&mut self.strides, 1);
                self.strides.push(stride);
            }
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

    /// An offset before which all was written before `step`.
    fn last_run_before(&self, step: u64) -> usize {
        let runs = self.runs.partition_point(|(author, _)| author.step < step);
        self.runs[..runs].last().map_or(0, |(author, _)| author.offset)
    }

    fn forget_before(&mut self, offset: usize) {
        let runs = self.runs.partition_point(|(author, _)| author.offset <= offset).saturating_sub(1);
        let strides = self.runs.get(runs).map_or(0, |(_, start)| *start);
        self.runs.drain(..runs);
        self.strides.drain(..strides);
        self.runs.iter_mut().for_each(|(_, start)| *start -= strides);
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
        if self.journal.advance_log() {
            self.logs.push(Log::new(born));
        }
        self.logs.binary_search_by_key(&born, |log| log.born).ok().map(LogId)
    }

    /// Puts `bytes` in a log at the position that its device has reached. Anything beyond that
    /// position belongs to a forgotten future.
    #[inline(always)]
    pub fn record(&mut self, id: LogId, at: usize, bytes: &[u8]) {
        let is_live = self.journal.advance_log();
        let Some(log) = self.logs.get_mut(id.0).filter(|_| !self.detached) else { return };
        if is_live {
            log.write(at, self.step, bytes);
        } else if self.journal.is_sealed()
            && self.journal.was_logged()
            && log.between(at, at + bytes.len()) != bytes
        {
            self.divergence.get_or_insert(self.step);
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

    pub(super) fn forget_logs_before(&mut self, step: u64, open: &[LogId]) {
        for (index, log) in self.logs.iter_mut().enumerate() {
            let is_open = index == 0 || open.contains(&LogId(index));
            log.forget_before(step, if is_open { KEPT } else { 0 });
        }
    }

    pub(super) fn forget_logs_after(&mut self, position: u64) {
        self.logs.retain(|log| log.born <= position);
        if let Some(log) = self.logs.first_mut() {
            log.cut(self.terminal);
        }
    }
}
