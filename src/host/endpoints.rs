//! Open files, pipes and sockets, which a machine knows only by their handles.

use std::collections::{BTreeMap, VecDeque};
use std::fs::File;
use std::io::{ErrorKind, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::barrier::Barrier;
use super::files::{Access, Opening};
use super::journal::Answer;
use super::{Bytes, Effect, Errno, History, Host, Loss, Outcome, Subject, Topic, World, cancel, platform};

const CHUNK: usize = 1 << 15;

/// How soon to look again at output that a slow reader has not taken.
const RETRY: Duration = Duration::from_millis(2);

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
    fn file(&self) -> Outcome<&File> {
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

/// Of a future that was given up: the endpoints that it opened, and what it took from the others.
pub(super) struct Tail {
    opened: BTreeMap<Handle, Endpoint>,
    taken: Vec<(Handle, Vec<(u64, Bytes)>)>,
}

pub(super) struct Endpoints {
    history: History,
    barrier: Rc<Barrier>,
    table: BTreeMap<Handle, Endpoint>,
    opened: u64,
    /// Writes to one regular file that follow each other, gathered when history is discarded.
    gathered: Option<(Handle, u64, Vec<u8>)>,
    /// The streams with an outbox, and those that were found empty since the last wait.
    congested: Vec<Handle>,
    awaited: Vec<Handle>,
}

impl Endpoints {
    pub fn new(history: History, barrier: Rc<Barrier>) -> Self {
        let (table, congested, awaited) = Default::default();
        Self { history, barrier, table, opened: 0, gathered: None, congested, awaited }
    }

    pub fn add(&mut self, born: u64, file: File, origin: Option<(PathBuf, Access)>) -> Handle {
        self.opened += 1;
        let handle = Handle(self.opened);
        self.table.insert(handle, Endpoint { born, file: Some(file), origin, ..Endpoint::default() });
        handle
    }

    /// Adds a regular file under a tape's handle. It is opened when it is first used.
    pub fn add_closed(&mut self, handle: Handle, born: u64, origin: (PathBuf, Access)) {
        self.table.entry(handle).or_insert(Endpoint { born, origin: Some(origin), ..Endpoint::default() });
    }

    /// How many there have been.
    pub fn count(&self) -> u32 {
        self.opened.try_into().unwrap_or(u32::MAX)
    }

    /// Leaves the first handles to a tape.
    pub fn reserve(&mut self, count: u32) {
        self.opened = count.into();
    }

    /// Of a regular file.
    pub fn path(&self, handle: Handle) -> Option<&Path> {
        Some(&self.table.get(&handle)?.origin.as_ref()?.0)
    }

    /// Makes all that have a file open open it again, since another version takes its place.
    pub fn let_go(&mut self, path: &Path) {
        let is_its = |endpoint: &&mut Endpoint| endpoint.origin.as_ref().is_some_and(|(its, _)| its == path);
        self.table.values_mut().filter(is_its).for_each(|endpoint| endpoint.file = None);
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
        if let Some((handle, offset, bytes)) = self.gathered.take().filter(|(.., bytes)| !bytes.is_empty())
            && let Some(endpoint) = self.table.get_mut(&handle)
        {
            endpoint.failure = self.barrier.pass().and_then(|()| endpoint.write_at(offset, &bytes)).err();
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

    /// Closes them all, once their readers have what is left. It fails for output that no program has heard is lost.
    pub fn finish(&mut self, patience: Duration) -> Result<(), Loss> {
        let unsent = |table: &BTreeMap<_, Endpoint>| table.values().map(|it| it.outbox.len()).sum::<usize>();
        // A reader may itself be waiting for one of the others.
        self.table.retain(|_, endpoint| !endpoint.outbox.is_empty() || endpoint.failure.is_some());
        let (mut left, mut since) = (unsent(&self.table), Instant::now());
        while left > 0 && since.elapsed() < patience && !cancel::is_requested() {
            std::thread::sleep(RETRY);
            self.flush();
            if unsent(&self.table) < left {
                (left, since) = (unsent(&self.table), Instant::now());
            }
        }
        std::mem::take(&mut self.table).into_values().try_for_each(
            |Endpoint { origin, failure, outbox, .. }| {
                let place = origin
                    .map_or("a pipe, a socket or a device".into(), |(path, _)| path.display().to_string());
                match (failure, outbox.len()) {
                    (Some(errno), _) => Err(Loss::new(place, errno)),
                    (None, 0) => Ok(()),
                    (None, left) => {
                        Err(Loss::new(place, format_args!("its reader did not take the last {left} bytes")))
                    }
                }
            },
        )
    }

    pub fn split_off(&mut self, position: u64) -> Tail {
        let mut opened: BTreeMap<_, _> =
            self.table.extract_if(.., |_, endpoint| endpoint.born >= position).collect();
        opened.values_mut().for_each(|endpoint| endpoint.file = None);
        let taken = self.table.iter_mut().filter_map(|(handle, Endpoint { taken, returned, .. })| {
            let later = taken.split_off(taken.partition_point(|(question, _)| *question < position));
            later.iter().rev().for_each(|(_, bytes)| returned.push_front(Bytes::clone(bytes)));
            (!later.is_empty()).then_some((*handle, later))
        });
        Tail { taken: taken.collect(), opened }
    }

    pub fn append(&mut self, Tail { opened, taken }: Tail) {
        for (handle, later) in taken {
            if let Some(Endpoint { taken, returned, .. }) = self.table.get_mut(&handle) {
                returned.drain(..later.len().min(returned.len()));
                taken.extend(later);
            }
        }
        self.table.extend(opened);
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
        self.barrier.pass()?;
        self.flush();
        self.get(handle)?.write_at(offset, bytes)?;
        if self.history == History::Discard {
            self.gathered = Some((handle, offset + bytes.len() as u64, Vec::new()));
        }
        Ok(())
    }

    fn send(&mut self, handle: Handle, bytes: &[u8]) -> Outcome<()> {
        self.barrier.pass()?;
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

impl World {
    /// A regular file as the present future has it. One that another future closed is opened again.
    fn regular(&mut self, handle: Handle) -> Outcome<&File> {
        if let Some(Endpoint { file, origin: Some((path, access)), .. }) = self.endpoints.table.get(&handle)
            && (file.is_none() || self.files.is_behind(path))
        {
            let (path, opening) = (path.clone(), Opening::existing(*access));
            self.files.find_again(&path);
            let view = self.files.view(&path).map_err(|why| self.refuse(&path, &why))?;
            self.endpoints.get(handle)?.file = Some(platform::open(&view, opening)?);
        }
        self.endpoints.file(handle)
    }

    /// Call it before these bytes of an open file change. It gives the file's path, if its history is kept.
    fn prepare_write(&mut self, handle: Handle, number: u64, range: Range<u64>) -> Outcome<Option<PathBuf>> {
        let path = self.endpoints.path(handle).filter(|_| self.history == History::Keep).map(Path::to_owned);
        if let Some(path) = &path {
            self.regular(handle)?;
            self.prepare_change(path, number, Some(range))?;
            self.regular(handle)?;
        }
        Ok(path)
    }
}

impl Host {
    /// Reads a piece of a regular file. The machine keeps the offset, so rewinding moves it back.
    pub fn read_at(&mut self, handle: Handle, offset: u64) -> Outcome<Received> {
        let is_taped = self.is_playing() && !self.is_replaying();
        let received = self.act(Topic::Read.of(Subject::Piece(handle, offset)), |world, _| {
            let mut file = world.regular(handle)?;
            file.seek(SeekFrom::Start(offset))?;
            let received = read(file, CHUNK)?;
            world.up_to_gap(handle, offset, received)
        });
        if let (true, Ok(Received::Data(bytes))) = (is_taped, &received) {
            self.world.fill_stand_in(handle, offset, bytes).ok();
        }
        received
    }

    /// The same, for a reader that says with [`Host::note_taken`] how much of it the program gets.
    pub fn read_ahead(&mut self, handle: Handle, offset: u64) -> Outcome<Received> {
        self.note_read_ahead(handle, offset);
        self.read_at(handle, offset)
    }

    #[inline]
    pub fn write_at(&mut self, handle: Handle, offset: u64, bytes: &[u8]) -> Outcome<()> {
        if self.detached {
            return Ok(());
        }
        self.count(Effect::File);
        let (number, end) = (self.journal.position(), offset.saturating_add(bytes.len() as u64));
        self.ask(Topic::Change.of(Subject::Handle(handle)), |world| {
            let followed = world.prepare_write(handle, number, offset..end)?;
            world.endpoints.write_at(handle, offset, bytes)?;
            followed.iter().for_each(|path| world.files.accept_write(path, end));
            Ok(())
        })
    }

    pub fn truncate(&mut self, handle: Handle, length: u64) -> Outcome<()> {
        self.affect(Effect::File, Topic::Change.of(Subject::Handle(handle)), |world, number| {
            let followed = world.prepare_write(handle, number, length..u64::MAX)?;
            world.endpoints.file(handle)?.set_len(length)?;
            followed.iter().for_each(|path| world.files.accept(path));
            Ok(())
        })
    }

    pub fn sync(&mut self, handle: Handle) -> Outcome<()> {
        self.act(Topic::Output.of(Subject::Handle(handle)), |world, _| {
            Ok(world.regular(handle)?.sync_data()?)
        })
    }

    pub fn length(&mut self, handle: Handle) -> Outcome<u64> {
        self.act(Topic::Length.of(Subject::Handle(handle)), |world, _| {
            Ok(world.regular(handle)?.metadata()?.len())
        })
    }

    /// Takes what has come in on a pipe or socket.
    pub fn receive(&mut self, handle: Handle) -> Outcome<Received> {
        self.act(Topic::Receive.of(Subject::Handle(handle)), |world, question| {
            world.endpoints.receive(handle, question)
        })
    }

    /// Writes to a pipe or socket. What its reader has no room for is sent later.
    pub fn send(&mut self, handle: Handle, bytes: &[u8]) -> Outcome<()> {
        if self.detached {
            return Ok(());
        }
        self.count(Effect::Stream);
        self.ask(Topic::Output.of(Subject::Handle(handle)), |world| world.endpoints.send(handle, bytes))
    }

    pub fn close(&mut self, handle: Handle) -> Outcome<()> {
        self.act(Topic::Output.of(Subject::Handle(handle)), |world, _| {
            world.endpoints.path(handle).into_iter().for_each(|path| world.files.leave(path));
            world.endpoints.close(handle)
        })
    }
}
