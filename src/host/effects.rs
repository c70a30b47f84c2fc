//! The effects on the outside that going back cannot undo. They are counted, so that the user can be told.

use serde::{Deserialize, Serialize};

use super::{Host, Mark};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// A file was written, made, moved or removed.
    File,
    /// A pipe or a socket was written to.
    Stream,
    /// A command was run, or a process was signalled.
    Command,
}

impl Effect {
    const ALL: [Self; 3] = [Self::File, Self::Stream, Self::Command];
}

/// How many effects of each kind there have been.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct EffectCounts([u64; Effect::ALL.len()]);

impl Host {
    /// The kinds of effect that lie between `mark` and the live edge.
    pub fn effects_since(&self, mark: Mark) -> Vec<Effect> {
        let is_ahead =
            |effect: &Effect| self.edge_effects.0[*effect as usize] > mark.effects.0[*effect as usize];
        Effect::ALL.into_iter().filter(is_ahead).collect()
    }

    /// Call it before the effect is had or replayed.
    #[inline]
    pub(super) fn count(&mut self, effect: Effect) {
        self.effects.0[effect as usize] += 1;
        if !self.journal.is_replaying() {
            self.edge_effects = self.effects;
        }
    }
}
