//! Gathering a run's answers into tracks, without the parts of files that were only read ahead.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::player::default_answer;
use super::{Track, TrackNamer, decode};
use crate::host::{Handle, Opened, Outcome, Question, Received, Topic};

/// A reader may look this far beyond what it takes: for a line feed, a byte order mark or the rest of a character.
const LOOK_AHEAD: u64 = 3;

type Tracks = BTreeMap<Topic, BTreeMap<String, Track>>;

#[derive(Default)]
pub(super) struct Recorder {
    tracks: Tracks,
    namer: TrackNamer,
    pieces: Vec<Piece>,
    /// For each file, the pieces that its reader has got since it last moved.
    unfinished: BTreeMap<Handle, Vec<usize>>,
    failure: Option<serde_json::Error>,
}

/// A piece of a file that was read ahead.
struct Piece {
    label: String,
    offset: u64,
    /// The offset up to which the program has taken it.
    taken: u64,
}

/// The kinds of data on a tape, so that the user knows what is being handed on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contents {
    pub has_keys: bool,
    /// The files that were read from, and the variables of the environment that were set.
    pub files: BTreeSet<String>,
    pub variables: BTreeSet<String>,
    pub has_listings: bool,
    /// From commands, pipes and sockets.
    pub has_received: bool,
    pub has_rows: bool,
}

impl Recorder {
    pub fn add(&mut self, question: Question, is_in_library: bool, answer: serde_json::Result<String>) {
        let label = self.namer.label(question, is_in_library);
        let answer = match answer {
            Ok(answer) => answer,
            Err(error) => return self.failure = Some(error),
        };
        let track = self.tracks.entry(question.topic).or_default().entry(label).or_default();
        match track.last_mut() {
            Some((count, last)) if *last == answer => *count += 1,
            _ => track.push((1, answer)),
        }
    }

    pub fn note_read_ahead(&mut self, label: String, handle: Handle, offset: u64) {
        let unfinished = self.unfinished.entry(handle).or_default();
        unfinished.retain(|index| self.pieces[*index].offset < offset);
        unfinished.push(self.pieces.len());
        self.pieces.push(Piece { label, offset, taken: offset });
    }

    pub fn note_taken(&mut self, handle: Handle, end: u64) {
        let Some(unfinished) = self.unfinished.get_mut(&handle) else { return };
        let reached = unfinished.partition_point(|index| self.pieces[*index].offset < end);
        unfinished[..reached].iter().for_each(|index| self.pieces[*index].taken = end);
        unfinished.drain(..reached.saturating_sub(1));
    }

    pub fn finish(mut self) -> serde_json::Result<(Tracks, Contents)> {
        self.failure.take().map_or(Ok(()), Err)?;
        self.trim_pieces()?;
        for (topic, tracks) in &mut self.tracks {
            let default = default_answer(*topic);
            tracks.retain(|_, track| track.iter().any(|(_, answer)| Some(&answer[..]) != default));
        }
        let contents = self.contents();
        Ok((self.tracks, contents))
    }

    fn trim_pieces(&mut self) -> serde_json::Result<()> {
        let mut lengths = BTreeMap::new();
        for Piece { label, offset, taken } in &self.pieces {
            let length = lengths.entry(label).or_insert(0);
            *length = (taken - offset + LOOK_AHEAD).max(*length);
        }
        for (label, track) in self.tracks.entry(Topic::Read).or_default() {
            let Some(length) = lengths.get(label) else { continue };
            for (_, answer) in track {
                if let Some(Ok(Received::Data(bytes))) = decode(answer)
                    && let Some(taken) = bytes.get(..*length as usize)
                {
                    *answer = serde_json::to_string(&Outcome::Ok(Received::Data(taken.into())))?;
                }
            }
        }
        Ok(())
    }

    fn contents(&self) -> Contents {
        let tracks = |topic| self.tracks.get(&topic).into_iter().flatten();
        let is_data = |(_, answer): &(u64, String)| matches!(decode(answer), Some(Ok(Received::Data(_))));
        let with_data = |topic| tracks(topic).filter(|(_, track)| track.iter().any(is_data));
        let read: BTreeSet<u64> =
            with_data(Topic::Read).filter_map(|(label, _)| label.split('+').next()?.parse().ok()).collect();
        let is_read = |(_, answer): &(u64, String)| matches!(decode(answer), Some(Ok(Opened { handle, .. })) if read.contains(&handle.number()));
        let files = tracks(Topic::Open).filter(|(_, track)| track.iter().any(is_read));
        let variables = tracks(Topic::Variable).chain(tracks(Topic::Setting));
        Contents {
            has_keys: with_data(Topic::Keys).next().is_some(),
            files: files
                .filter_map(|(path, _)| Some(Path::new(path).file_name()?.display().to_string()))
                .collect(),
            variables: variables.map(|(name, _)| name.clone()).collect(),
            has_listings: tracks(Topic::Listing).next().is_some(),
            has_received: with_data(Topic::Receive).next().is_some(),
            has_rows: tracks(Topic::Sql).next().is_some(),
        }
    }
}
