//! Giving up what lies beyond the present position, and bringing it back.

use super::effects::EffectCounts;
use super::{Host, endpoints, file_history, journal, sql};

/// All that a host knew of a future that was given up.
pub struct AbandonedFuture {
    answers: journal::Tail,
    endpoints: endpoints::Tail,
    files: file_history::Tail,
    statements: sql::Tail,
    effects: EffectCounts,
}

impl AbandonedFuture {
    /// The keys that the program read in it.
    pub fn keys(&self) -> Vec<u8> {
        self.answers.keys()
    }
}

impl Host {
    /// Makes the present position the live edge.
    ///
    /// What was done to the outside stays done. But what was opened later is closed, files that were closed later
    /// open again as they were, and bytes taken later from pipes and sockets come again.
    pub fn abandon_future(&mut self) -> AbandonedFuture {
        let position = self.journal.position();
        self.rewind_tape();
        self.forget_logs_after(position);
        AbandonedFuture {
            answers: self.journal.split_off(),
            endpoints: self.world.endpoints.split_off(position),
            files: self.world.files.split_off(position),
            statements: self.world.database.split_off(position),
            effects: std::mem::replace(&mut self.edge_effects, self.effects),
        }
    }

    /// Call it at the live edge, which must be where that future was given up. Its logs come back as it is replayed.
    pub fn restore_future(
        &mut self,
        AbandonedFuture { answers, endpoints, files, statements, effects }: AbandonedFuture,
    ) {
        self.journal.append(answers);
        self.world.endpoints.append(endpoints);
        self.world.files.append(files);
        self.world.database.append(statements);
        self.edge_effects = effects;
    }
}
