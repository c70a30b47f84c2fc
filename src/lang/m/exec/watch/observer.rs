//! Who looks over the shoulder of the loop that runs ops.

use super::following::Following;
use super::next_op::NextOp;
use super::tracing::Tracing;
use crate::lang::m::exec::{OpResult, Process, Turn};

pub enum Observer<'a> {
    Nobody,
    Tracing(Tracing<'a>),
    Following(Box<Following<'a>>),
}

impl<'a> Observer<'a> {
    #[inline(always)]
    pub fn is_tracing(&self) -> bool {
        matches!(self, Self::Tracing(_))
    }

    pub fn follows_each_op(&self) -> bool {
        matches!(self, Self::Following(_))
    }

    #[inline(always)]
    pub fn with_tracing(&mut self, tell: impl FnOnce(&mut Tracing<'a>)) {
        if let Self::Tracing(tracing) = self {
            tell(tracing);
        }
    }

    /// The job's turn begins, or an op may have changed its frames.
    #[inline(always)]
    pub fn arrive(&mut self, process: &Process, turn: &Turn) {
        match self {
            Self::Nobody => {}
            Self::Tracing(tracing) => tracing.arrive(process, turn.now()),
            Self::Following(following) => following.arrive(process, turn),
        }
    }

    pub fn before(&mut self, next: NextOp, turn: &Turn) {
        match self {
            Self::Nobody => {}
            Self::Tracing(tracing) => tracing.before(next, turn),
            Self::Following(following) => following.before(next, turn),
        }
    }

    /// The job cannot go on for now.
    pub fn finish(&mut self, process: &Process, turn: &Turn, outcome: &OpResult) {
        match self {
            Self::Nobody => {}
            Self::Tracing(tracing) => tracing.finish(process, turn),
            Self::Following(following) => following.finish(process, turn, outcome),
        }
    }
}
