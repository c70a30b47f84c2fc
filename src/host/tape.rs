//! A host's past in a form that can be stored, so that a run can be replayed on another machine.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use serde::{Deserialize, Serialize};

use super::endpoints::Roster;
use super::journal::Transcript;
use super::{Bytes, Host, Sandbox};

/// A larger file is not brought along. What the run read of it is in the journal all the same.
const LARGEST_FILE: u64 = 8 << 20;

#[derive(Serialize, Deserialize)]
pub struct Tape {
    directory: PathBuf,
    process_id: u32,
    journal: Transcript,
    /// A replay needs none of the rest. It serves a run that goes on from there, or takes another turn.
    sources: BTreeMap<PathBuf, Bytes>,
    files: BTreeMap<PathBuf, Bytes>,
    endpoints: Roster,
}

impl Tape {
    /// A sandbox that holds the files which were brought along.
    pub fn unpack(&self) -> io::Result<Sandbox> {
        let sandbox = Sandbox::standing_in(&self.directory)?;
        self.files.iter().chain(&self.sources).try_for_each(|(path, bytes)| sandbox.furnish(path, bytes))?;
        Ok(sandbox)
    }
}

impl Host {
    pub fn tape(&mut self) -> serde_json::Result<Tape> {
        self.flush();
        let world = &self.world;
        let apparent = |real: &Path| world.apparent(real.to_owned());
        let is_small =
            |path: &&PathBuf| fs::metadata(path).is_ok_and(|it| it.is_file() && it.len() <= LARGEST_FILE);
        let files = world.endpoints.paths().filter(is_small);
        Ok(Tape {
            directory: world.directory.clone(),
            process_id: world.process_id,
            journal: self.journal.transcript()?,
            sources: world.sources.texts().collect(),
            files: files.filter_map(|path| Some((apparent(path), fs::read(path).ok()?.into()))).collect(),
            endpoints: world.endpoints.roster(apparent),
        })
    }

    /// Makes a new host repeat the answers on a tape. `sandbox` is the one that it was unpacked into.
    #[must_use]
    pub fn playing(self, tape: Tape, sandbox: Rc<Sandbox>) -> Self {
        let mut host = self.confined(Rc::clone(&sandbox));
        host.journal.restore(tape.journal);
        host.world.process_id = tape.process_id;
        host.world.endpoints.restore(tape.endpoints, |path| sandbox.real(path));
        for (path, text) in tape.sources {
            host.world.sources.note(path.clone(), &path, &text);
        }
        host
    }
}
