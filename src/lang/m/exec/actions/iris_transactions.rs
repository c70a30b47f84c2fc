//! InterSystems' transactions. Other jobs see their changes at once, and the store's log can take them back.

use crate::host::{Due, Host};
use crate::lang::m::compile::bytecode::Operand;
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::exec::{Extent, Machine};
use crate::lang::m::syntax::action::TransactionAction;
use crate::store::{Change, GlobalName, StoreError};
use crate::target::{JobId, Origin};
use crate::value::Subscript;

const MAX_LEVELS: usize = 255;

impl Machine {
    pub(super) fn act_on_iris_transaction(
        &mut self,
        host: &mut Host,
        action: &TransactionAction<Operand>,
    ) -> Result<(), Fault> {
        let (job, depth) = (self.process.id, self.process.logged_levels);
        match action {
            TransactionAction::Start { .. } if depth == MAX_LEVELS => {
                return Err(iris::TRANSACTION_LEVEL.fault());
            }
            TransactionAction::Start { .. } => self.log.begin(job.0, &self.globals),
            TransactionAction::Commit if depth == 0 => {
                return Err(iris::COMMAND.because("There is no transaction to commit. Test $TLEVEL first."));
            }
            TransactionAction::Commit => {
                self.log.commit(job.0)?;
                // The library's own transactions, such as that of %Save, are too many to sync each.
                let is_batch = self.process.frame.code.source.origin == Origin::Library;
                if depth == 1 {
                    self.make_durable(
                        host,
                        if is_batch { Due::BeforeEffects } else { Due::BeforeNextCommand },
                    );
                }
            }
            TransactionAction::Restart => return Err(Fault::unsupported("TRESTART in ObjectScript")),
            TransactionAction::Rollback(None) => self.undo_to(job, 0)?,
            TransactionAction::Rollback(Some(levels)) => match self.process.integer(*levels)? {
                1 => self.undo_to(job, depth.saturating_sub(1))?,
                _ => {
                    return Err(iris::COMMAND.because(
                        "TROLLBACK undoes every level, and TROLLBACK 1 one. It takes no other value.",
                    ));
                }
            },
        }
        self.process.logged_levels = self.log.depth(job.0);
        Ok(())
    }

    /// Every write to a global is made here.
    #[inline]
    pub fn change_global(
        &mut self,
        global: &GlobalName,
        path: &[Subscript],
        change: Change,
    ) -> Result<(), StoreError> {
        let descendants = matches!(change, Change::Kill);
        self.followers.iter_mut().for_each(|follower| follower.note(global, path, descendants));
        self.before_global_write(global, path, if descendants { Extent::Subtree } else { Extent::Node });
        self.log.write(self.process.id.0, &mut self.globals, (global, path), change)
    }

    /// Undoes all but `depth` levels of a job's transaction.
    pub(super) fn undo_to(&mut self, job: JobId, depth: usize) -> Result<(), StoreError> {
        self.before_rollback();
        self.log.roll_back(job.0, depth, &mut self.globals, |global, path| {
            self.followers.iter_mut().for_each(|follower| follower.note(global, path, true));
        })
    }
}
