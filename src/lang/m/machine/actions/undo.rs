//! InterSystems' transactions. Other jobs see their changes at once, and a rollback undoes them one by one.

use crate::lang::m::bytecode::Operand;
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::machine::Machine;
use crate::lang::m::syntax::action::TransactionAction;
use crate::store::GlobalName;
use crate::target::Origin;
use crate::value::{Subscript, Tree};
use std::rc::Rc;

const MAX_LEVELS: usize = 255;

#[derive(Clone, Default)]
pub struct UndoLog {
    /// The latest change at each TSTART that is open.
    levels: Vec<Option<Rc<Change>>>,
    latest: Option<Rc<Change>>,
}

/// A link of a list that snapshots share.
struct Change {
    global: GlobalName,
    path: Box<[Subscript]>,
    /// What the change removed or replaced.
    before: Tree,
    earlier: Option<Rc<Change>>,
}

/// A long list must not be dropped by recursion.
impl Drop for Change {
    fn drop(&mut self) {
        while let Some(mut earlier) = self.earlier.take().and_then(Rc::into_inner) {
            self.earlier = earlier.earlier.take();
        }
    }
}

impl UndoLog {
    #[inline]
    /// The globals that the latest changes were in.
    pub fn globals(&self) -> Vec<GlobalName> {
        const LATEST: usize = 1000;
        let changes = std::iter::successors(self.latest.as_deref(), |change| change.earlier.as_deref());
        let names: std::collections::BTreeSet<_> =
            changes.take(LATEST).map(|change| &change.global).collect();
        names.into_iter().cloned().collect()
    }

    pub fn depth(&self) -> usize {
        self.levels.len()
    }
}

impl Machine {
    pub(super) fn act_on_undo_log(&mut self, action: &TransactionAction<Operand>) -> Result<(), Fault> {
        let (depth, log) = (self.process.undo.depth(), &mut self.process.undo);
        match action {
            TransactionAction::Start { .. } if depth == MAX_LEVELS => {
                return Err(iris::TRANSACTION_LEVEL.fault());
            }
            TransactionAction::Start { .. } => log.levels.push(log.latest.clone()),
            TransactionAction::Commit if depth == 0 => {
                return Err(iris::COMMAND.because("There is no transaction to commit. Test $TLEVEL first."));
            }
            TransactionAction::Commit if depth == 1 => {
                *log = UndoLog::default();
                // The library's own transactions, such as that of %Save, only make a change whole.
                if self.process.frame.code.source.origin != Origin::Library {
                    self.make_durable()?;
                }
            }
            TransactionAction::Commit => log.levels.truncate(depth - 1),
            TransactionAction::Restart => return Err(Fault::unsupported("TRESTART in ObjectScript")),
            TransactionAction::Rollback(None) => self.undo_to(0)?,
            TransactionAction::Rollback(Some(levels)) => match self.process.integer(*levels)? {
                1 => self.undo_to(depth.saturating_sub(1))?,
                _ => {
                    return Err(iris::COMMAND.because(
                        "TROLLBACK undoes every level, and TROLLBACK 1 one. It takes no other value.",
                    ));
                }
            },
        }
        Ok(())
    }

    /// Call it before a node's value changes, or before it goes with its `descendants`.
    #[inline]
    pub fn log_change(
        &mut self,
        global: &GlobalName,
        path: &[Subscript],
        descendants: bool,
    ) -> Result<(), Fault> {
        self.followers.iter_mut().for_each(|follower| follower.note(global, path, descendants));
        if self.process.undo.depth() == 0 { Ok(()) } else { self.add_change(global, path, descendants) }
    }

    #[inline(never)]
    fn add_change(
        &mut self,
        global: &GlobalName,
        path: &[Subscript],
        descendants: bool,
    ) -> Result<(), Fault> {
        let mut before = if descendants { self.globals.subtree(global, path)? } else { Tree::default() };
        before.value = self.globals.get(global, path)?;
        let log = &mut self.process.undo;
        log.latest = Some(Rc::new(Change {
            global: global.clone(),
            path: path.into(),
            before,
            earlier: log.latest.take(),
        }));
        Ok(())
    }

    /// Undoes all but `depth` levels.
    pub fn undo_to(&mut self, depth: usize) -> Result<(), Fault> {
        self.before_rollback();
        let log = &mut self.process.undo;
        let Some(start) = log.levels.drain(depth.min(log.depth())..).next() else { return Ok(()) };
        let is_later =
            |change: &mut Rc<Change>| !start.as_ref().is_some_and(|start| Rc::ptr_eq(start, change));
        while let Some(change) = log.latest.take_if(is_later) {
            self.followers.iter_mut().for_each(|follower| follower.note(&change.global, &change.path, true));
            self.globals.withdraw(&change.global, &change.path)?;
            self.globals.merge(&change.global, &change.path, &change.before)?;
            log.latest.clone_from(&change.earlier);
        }
        Ok(())
    }
}
