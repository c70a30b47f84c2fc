//! A run's answers in a form that can be stored, so that it can be replayed on another machine and by a later release.
//!
//! The journal knows a question only by its number, which changes with zstep's library. A tape knows it by its
//! topic and subject. While one plays it stands in for the outside, and the run is journaled as any other.

mod numbered;
mod player;
mod recorder;
mod stand_in;

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;

pub use numbered::NumberedTape;
use player::Player;
pub use recorder::Contents;
use recorder::Recorder;
use serde::{Deserialize, Serialize};
pub(super) use stand_in::UnknownRanges;

use super::journal::Answer;
use super::{Bytes, Host, Outcome, Question, Sandbox, Subject, Topic, World};

#[derive(Serialize, Deserialize)]
pub struct Tape {
    directory: PathBuf,
    process_id: u32,
    /// How many files, pipes and sockets were opened.
    handles: u32,
    tracks: BTreeMap<Topic, BTreeMap<String, Track>>,
}

/// The answers to one question in order, as JSON, each with the number of times that it was given.
type Track = Vec<(u64, String)>;

/// A tape of any format, on its way into a host.
pub struct PlayableTape {
    directory: PathBuf,
    process_id: u32,
    handles: u32,
    sources: BTreeMap<PathBuf, Bytes>,
    /// Other files that are known whole.
    files: BTreeMap<PathBuf, Bytes>,
    answers: Box<dyn Answers>,
}

/// The answers of a tape that is playing. `number` is a question's place in the journal.
trait Answers {
    /// As JSON, or `None` to leave it to the real outside.
    fn answer(&mut self, question: Question, is_in_library: bool, number: u64) -> Option<&str>;

    /// A count that grows whenever the tape moves on.
    fn played(&self, number: u64) -> u64;

    fn has_ended(&self, number: u64) -> bool;

    /// The next answer on a topic that has no subjects.
    fn upcoming(&self, _: Topic) -> Option<&str> {
        None
    }

    /// Goes back to before a question, where the format needs that.
    fn rewind(&mut self, _number: u64) {}
}

/// What a host is doing with a tape.
pub(super) struct TapeSession(Mode);

enum Mode {
    Playing(Box<dyn Answers>),
    Recording(Box<Recorder>),
}

/// Names the track of a question, in the same way for recording and playing.
#[derive(Default)]
struct TrackNamer {
    keys_asked: u64,
}

impl TrackNamer {
    const LIBRARY: &str = "library";

    fn label(&mut self, Question { topic, subject }: Question, is_in_library: bool) -> String {
        self.keys_asked += u64::from(topic == Topic::Keys);
        match topic {
            // These two are also asked every so many steps, the library's among them.
            Topic::Interrupt | Topic::Memory => self.keys_asked.to_string(),
            Topic::Clock | Topic::Seconds if is_in_library => Self::LIBRARY.into(),
            _ => subject.to_string(),
        }
    }
}

impl From<Tape> for PlayableTape {
    fn from(Tape { directory, process_id, handles, tracks }: Tape) -> Self {
        let texts = tracks.get(&Topic::Contents).into_iter().flat_map(BTreeMap::values).flatten();
        let sources = texts.filter_map(|(_, text)| decode(text)?.ok()).collect();
        let answers = Box::new(Player::new(tracks));
        Self { directory, process_id, handles, sources, files: BTreeMap::new(), answers }
    }
}

impl PlayableTape {
    /// A sandbox that holds the files which were brought along.
    pub fn unpack(&self) -> io::Result<Sandbox> {
        let sandbox = Sandbox::standing_in(&self.directory)?;
        self.files.iter().chain(&self.sources).try_for_each(|(path, bytes)| sandbox.add_file(path, bytes))?;
        Ok(sandbox)
    }
}

fn decode<T: Answer>(text: &str) -> Option<Outcome<T>> {
    serde_json::from_str(text).ok()
}

impl Host {
    /// Makes a new host take its answers from a tape. `sandbox` is the one that it was unpacked into.
    #[must_use]
    pub fn playing(self, tape: PlayableTape, sandbox: Rc<Sandbox>) -> Self {
        let mut host = self.confined(sandbox);
        host.world.process_id = tape.process_id;
        host.world.endpoints.reserve(tape.handles);
        for (path, text) in tape.sources {
            host.world.sources.note(path.clone(), &path, &text);
        }
        host.tape_session = Some(TapeSession(Mode::Playing(tape.answers)));
        host
    }

    fn tape_answers(&self) -> Option<&dyn Answers> {
        if let Some(TapeSession(Mode::Playing(answers))) = &self.tape_session {
            Some(&**answers)
        } else {
            None
        }
    }

    /// Whether a tape is being played or made.
    pub fn has_tape(&self) -> bool {
        self.tape_session.is_some()
    }

    pub fn is_playing(&self) -> bool {
        self.tape_answers().is_some()
    }

    /// A count that grows whenever the tape that is playing moves on.
    pub fn tape_played(&self) -> u64 {
        self.tape_answers().map_or(0, |answers| answers.played(self.journal.position()))
    }

    pub(super) fn upcoming_on_tape<T: Answer>(&self, topic: Topic) -> Option<Outcome<T>> {
        decode(self.tape_answers()?.upcoming(topic)?)
    }

    pub fn has_tape_left(&self) -> bool {
        self.tape_answers().is_some_and(|answers| !answers.has_ended(self.journal.position()))
    }

    /// Leaves further questions to the outside.
    pub fn stop_playing(&mut self) {
        self.tape_session = None;
        self.take_blocked();
    }

    /// Makes a tape of the answers that are given, or replayed, from now until [`Host::take_tape`].
    pub fn start_recording(&mut self) {
        self.tape_session = Some(TapeSession(Mode::Recording(Box::default())));
    }

    pub fn take_tape(&mut self) -> serde_json::Result<(Tape, Contents)> {
        let recorder = match self.tape_session.take() {
            Some(TapeSession(Mode::Recording(recorder))) => *recorder,
            _ => Recorder::default(),
        };
        let (tracks, contents) = recorder.finish()?;
        let World { directory, process_id, endpoints, .. } = &self.world;
        let tape = Tape {
            directory: directory.clone(),
            process_id: *process_id,
            handles: endpoints.count(),
            tracks,
        };
        Ok((tape, contents))
    }

    /// Tells a recorder that the program has taken these bytes of a file, which may have been read ahead.
    #[inline]
    pub fn note_taken(&mut self, handle: super::Handle, offset: u64, count: usize) {
        if let Some(TapeSession(Mode::Recording(recorder))) = &mut self.tape_session {
            recorder.note_taken(handle, offset + count as u64);
        }
    }

    /// Marks the piece that has just been read as one of which the program may take only a part.
    pub(super) fn note_read_ahead(&mut self, handle: super::Handle, offset: u64) {
        if let Some(TapeSession(Mode::Recording(recorder))) = &mut self.tape_session {
            recorder.note_read_ahead(Subject::Piece(handle, offset).to_string(), handle, offset);
        }
    }

    pub(super) fn rewind_tape(&mut self) {
        if let Some(TapeSession(Mode::Playing(answers))) = &mut self.tape_session {
            answers.rewind(self.journal.position());
        }
    }

    #[cold]
    pub(super) fn ask_with_tape<T: Answer>(
        &mut self,
        question: Question,
        live: impl FnOnce(&mut World) -> Outcome<T>,
    ) -> Outcome<T> {
        let Self { journal, world, tape_session, is_in_library, .. } = self;
        let number = journal.position();
        let answer = journal.answer(question.topic, || {
            let taped = match tape_session {
                Some(TapeSession(Mode::Playing(answers))) => answers.answer(question, *is_in_library, number),
                _ => None,
            };
            let Some(answer) = taped.and_then(decode) else { return live(world) };
            // The sandbox's files and tables keep up, for a future that takes another turn.
            if answer.is_ok() && matches!(question.topic, Topic::Change | Topic::Sql) {
                live(world).ok();
            }
            answer
        });
        if let Some(TapeSession(Mode::Recording(recorder))) = tape_session {
            recorder.add(question, *is_in_library, serde_json::to_string(&answer));
        }
        answer
    }
}
