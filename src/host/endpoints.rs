//! Open files, pipes and sockets, which a machine knows only by their handles.

use std::collections::{BTreeMap, VecDeque};
use std::fs::File;
use std::io::{ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::files::{Access, Opening};
use super::journal::{Answer, Topic};
use super::{Bytes, Effect, Errno, History, Host, Outcome, platform};

const CHUNK: usize = 1 << 15;

/// How soon to look again at output that a slow reader has not taken.
const RETRY: Duration = Duration::from_millis(2);

/// How long a slow reader may keep zstep from ending.
const LINGER: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Handle(u64);

impl Handle {
    /// A number to show for it, which no other handle of the run has.
    pub fn number(self) -> u64 {
        self.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Received {
    Data(Bytes),
    /// Nothing yet.
    Nothing,
    End,
}

impl Answer for Received {
    fn weight(&self) -> usize {
        if let Self::Data(bytes) = self { bytes.len() } else { 0 }
    }
}

#[derive(Default)]
struct Endpoint {
    /// The number of the effect that opened it.
    born: u64,
    file: Option<File>,
    /// How to open a regular file again, in a future in which it was not closed.
    origin: Option<(PathBuf, Access)>,
    /// What a stream has given, by question, and what it is to give again.
    taken: Vec<(u64, Bytes)>,
    returned: VecDeque<Bytes>,
    /// What a stream's reader has not had room for. Holding it here means that writing never blocks.
    outbox: VecDeque<u8>,
    closing: bool,
    /// Why output that was held back could not be written.
    failure: Option<Errno>,
}

impl Endpoint {
    fn file(&mut self) -> Outcome<&File> {
        if self.file.is_none()
            && let Some((path, access)) = &self.origin
        {
            self.file = Some(platform::open(path, Opening::existing(*access))?);
        }
        self.file.as_ref().ok_or(Errno::CLOSED)
    }

    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Outcome<()> {
        let mut file = self.file()?;
        file.seek(SeekFrom::Start(offset))?;
        Ok(file.write_all(bytes)?)
    }

    fn drain(&mut self) {
        while let Some(mut file) = self.file.as_ref().filter(|_| !self.outbox.is_empty()) {
            match file.write(self.outbox.as_slices().0) {
                Ok(count) => drop(self.outbox.drain(..count)),
                Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                    return;
                }
                Err(error) => {
                    self.failure = Some(error.into());
                    self.outbox.clear();
                }
            }
        }
        if self.closing {
            self.file = None;
        }
    }
}

/// What a tape keeps of them: how many there have been, and how to open the regular files again.
#[derive(Serialize, Deserialize)]
pub(super) struct Roster {
    opened: u32,
    files: Vec<(Handle, u64, PathBuf, Access)>,
}

pub(super) struct Endpoints {
    history: History,
    table: BTreeMap<Handle, Endpoint>,
    opened: u64,
    /// Writes to one regular file that follow each other, gathered when history is discarded.
    gathered: Option<(Handle, u64, Vec<u8>)>,
    /// The streams with an outbox, and those that were found empty since the last wait.
    congested: Vec<Handle>,
    awaited: Vec<Handle>,
}

impl Endpoints {
    pub fn new(history: History) -> Self {
        let (table, congested, awaited) = Default::default();
        Self { history, table, opened: 0, gathered: None, congested, awaited }
    }

    pub fn add(&mut self, born: u64, file: File, origin: Option<(PathBuf, Access)>) -> Handle {
        self.opened += 1;
        let handle = Handle(self.opened);
        self.table.insert(handle, Endpoint { born, file: Some(file), origin, ..Endpoint::default() });
        handle
    }

    /// The regular files that have been opened.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.table.values().filter_map(|endpoint| Some(&endpoint.origin.as_ref()?.0))
    }

    pub fn roster(&self, rename: impl Fn(&Path) -> PathBuf) -> Roster {
        let files = self.table.iter().filter_map(|(handle, endpoint)| {
            endpoint.origin.as_ref().map(|(path, access)| (*handle, endpoint.born, rename(path), *access))
        });
        Roster { opened: self.opened.try_into().unwrap_or(u32::MAX), files: files.collect() }
    }

    pub fn restore(&mut self, roster: Roster, rename: impl Fn(&Path) -> PathBuf) {
        self.opened = roster.opened.into();
        self.table.extend(roster.files.into_iter().map(|(handle, born, path, access)| {
            (handle, Endpoint { born, origin: Some((rename(&path), access)), ..Endpoint::default() })
        }));
    }

    fn get(&mut self, handle: Handle) -> Outcome<&mut Endpoint> {
        let endpoint = self.table.get_mut(&handle).ok_or(Errno::CLOSED)?;
        endpoint.failure.take().map_or(Ok(endpoint), Err)
    }

    pub fn file(&mut self, handle: Handle) -> Outcome<&File> {
        self.get(handle)?.file()
    }

    /// Makes the next wait end when `handle` has input.
    pub fn await_input(&mut self, handle: Handle) {
        if !self.awaited.contains(&handle) {
            self.awaited.push(handle);
        }
    }

    pub fn flush(&mut self) {
        if let Some((handle, offset, bytes)) = self.gathered.take()
            && let Some(endpoint) = self.table.get_mut(&handle)
        {
            endpoint.failure = endpoint.write_at(offset, &bytes).err();
        }
        self.congested.retain(|handle| {
            self.table.get_mut(handle).is_some_and(|endpoint| {
                endpoint.drain();
                !endpoint.outbox.is_empty()
            })
        });
    }

    pub fn wait(&mut self, input: Option<&File>, mut limit: Option<Duration>) {
        if !self.congested.is_empty() {
            limit = Some(limit.map_or(RETRY, |limit| limit.min(RETRY)));
        }
        let awaited = self.awaited.drain(..).filter_map(|handle| self.table.get(&handle)?.file.as_ref());
        platform::wait_for_input(&awaited.chain(input).collect::<Vec<_>>(), limit);
    }

    pub fn linger(&mut self) {
        let start = Instant::now();
        while !self.congested.is_empty() && start.elapsed() < LINGER {
            std::thread::sleep(RETRY);
            self.flush();
        }
    }

    pub fn forget_after(&mut self, position: u64) {
        self.table.retain(|_, endpoint| endpoint.born < position);
        for endpoint in self.table.values_mut() {
            while let Some((_, bytes)) = endpoint.taken.pop_if(|(question, _)| *question >= position) {
                endpoint.returned.push_front(bytes);
            }
        }
    }

    pub fn forget_before(&mut self, position: u64) {
        for endpoint in self.table.values_mut() {
            endpoint.taken.retain(|(question, _)| *question >= position);
        }
    }

    fn write_at(&mut self, handle: Handle, offset: u64, bytes: &[u8]) -> Outcome<()> {
        if let Some((target, start, gathered)) = &mut self.gathered
            && (*target, *start + gathered.len() as u64) == (handle, offset)
            && gathered.len() < CHUNK
        {
            gathered.extend_from_slice(bytes);
            return Ok(());
        }
        self.flush();
        self.get(handle)?.write_at(offset, bytes)?;
        if self.history == History::Discard {
            self.gathered = Some((handle, offset + bytes.len() as u64, Vec::new()));
        }
        Ok(())
    }

    fn send(&mut self, handle: Handle, bytes: &[u8]) -> Outcome<()> {
        let endpoint = self.get(handle)?;
        endpoint.file()?;
        endpoint.outbox.extend(bytes);
        if !self.congested.contains(&handle) {
            self.congested.push(handle);
        }
        self.flush();
        self.get(handle).map(drop)
    }

    fn receive(&mut self, handle: Handle, question: u64) -> Outcome<Received> {
        let history = self.history;
        let endpoint = self.get(handle)?;
        let received = match (endpoint.returned.pop_front(), &endpoint.file) {
            (Some(bytes), _) => Received::Data(bytes),
            (None, Some(file)) => read_if_ready(file, CHUNK)?,
            (None, None) => Received::End,
        };
        match &received {
            Received::Data(bytes) if history == History::Keep => {
                endpoint.taken.push((question, bytes.clone()))
            }
            Received::Nothing => self.await_input(handle),
            _ => {}
        }
        Ok(received)
    }

    fn close(&mut self, handle: Handle) -> Outcome<()> {
        let endpoint = self.table.get_mut(&handle).ok_or(Errno::CLOSED)?;
        endpoint.closing = true;
        endpoint.drain();
        let failure = endpoint.failure.take();
        if endpoint.file.is_none() && self.history == History::Discard {
            self.table.remove(&handle);
        }
        failure.map_or(Ok(()), Err)
    }
}

fn read(mut file: &File, limit: usize) -> Outcome<Received> {
    let mut buffer = vec![0; limit];
    match file.read(&mut buffer) {
        Ok(0) => Ok(Received::End),
        Ok(count) => Ok(Received::Data(buffer[..count].into())),
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
            Ok(Received::Nothing)
        }
        Err(error) => Err(error.into()),
    }
}

pub(super) fn read_if_ready(file: &File, limit: usize) -> Outcome<Received> {
    if platform::wait_for_input(&[file], Some(Duration::ZERO)) {
        read(file, limit)
    } else {
        Ok(Received::Nothing)
    }
}

impl Host {
    /// Reads a piece of a regular file. The machine keeps the offset, so rewinding moves it back.
    pub fn read_at(&mut self, handle: Handle, offset: u64) -> Outcome<Received> {
        self.act(Topic::Input, |world, _| {
            let mut file = world.endpoints.file(handle)?;
            file.seek(SeekFrom::Start(offset))?;
            read(file, CHUNK)
        })
    }

    #[inline]
    pub fn write_at(&mut self, handle: Handle, offset: u64, bytes: &[u8]) -> Outcome<()> {
        if self.detached {
            return Ok(());
        }
        self.count(Effect::File);
        self.ask(Topic::Output, |world| world.endpoints.write_at(handle, offset, bytes))
    }

    pub fn truncate(&mut self, handle: Handle, length: u64) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(world.endpoints.file(handle)?.set_len(length)?)
        })
    }

    pub fn sync(&mut self, handle: Handle) -> Outcome<()> {
        self.act(Topic::Output, |world, _| Ok(world.endpoints.file(handle)?.sync_data()?))
    }

    pub fn length(&mut self, handle: Handle) -> Outcome<u64> {
        self.act(Topic::Other, |world, _| Ok(world.endpoints.file(handle)?.metadata()?.len()))
    }

    /// Takes what has come in on a pipe or socket.
    pub fn receive(&mut self, handle: Handle) -> Outcome<Received> {
        self.act(Topic::Input, |world, question| world.endpoints.receive(handle, question))
    }

    /// Writes to a pipe or socket. What its reader has no room for is sent later.
    pub fn send(&mut self, handle: Handle, bytes: &[u8]) -> Outcome<()> {
        if self.detached {
            return Ok(());
        }
        self.count(Effect::Stream);
        self.ask(Topic::Output, |world| world.endpoints.send(handle, bytes))
    }

    pub fn close(&mut self, handle: Handle) -> Outcome<()> {
        self.act(Topic::Output, |world, _| world.endpoints.close(handle))
    }
}
