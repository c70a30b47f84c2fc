//! Transactions. One works on its own copy of the globals, which the others see when it commits.
//!
//! A job in a transaction gives up its turn only to wait. If the others change a global that it has
//! used meanwhile, it restarts; after three restarts it keeps its turn even while it waits.

use super::Locks;
use crate::host::{Due, Host};
use crate::lang::m::compile::bytecode::Operand;
use crate::lang::m::dialect::Family;
use crate::lang::m::error::{Fault, language};
use crate::lang::m::exec::variables::CellId;
use crate::lang::m::exec::{Flow, Frame, Machine, OpResult, Process, ProcessState, Reference};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::{Part, Restore, TransactionAction};
use crate::store::{GlobalName, Globals};
use crate::value::Value;

const MAX_LEVELS: usize = 126;
const FINAL_TRY: u32 = 3;

#[derive(Clone)]
pub struct Transaction {
    /// One for each $TLEVEL.
    savepoints: Vec<Savepoint>,
    /// While the job runs, what is committed. While it does not, its own globals.
    other: Globals,
    touched: Vec<GlobalName>,
    is_in_conflict: bool,
    restarts: u32,
    start: Start,
    can_restart: bool,
    /// The locals that a restart puts back, and whether it kills all others.
    copies: Vec<LocalCopy>,
    restores_all: bool,
    /// Its TCOMMIT need not wait for the disk.
    is_batch: bool,
}

#[derive(Clone)]
struct Savepoint {
    globals: Globals,
    locks: Locks,
    /// The $ZLEVEL of its TSTART.
    level: u32,
}

/// The job as it was just after the outermost TSTART.
#[derive(Clone)]
struct Start {
    /// The frames of that level, outermost first, and their registers.
    frames: Vec<Frame>,
    registers: Vec<Option<Value>>,
    hidden: usize,
    test: bool,
    last_global: Option<Box<Reference>>,
}

#[derive(Clone)]
struct LocalCopy {
    name: Name,
    /// For an inner TSTART, the cell that the name had. The name may mean another where the restart goes.
    original: Option<CellId>,
    copy: CellId,
}

impl Transaction {
    pub fn touch(&mut self, global: &GlobalName) {
        if !self.touched.contains(global) {
            self.touched.push(global.clone());
        }
    }
}

impl Process {
    /// $TLEVEL.
    pub fn transaction_level(&self) -> usize {
        self.transaction.as_ref().map_or(self.logged_levels, |transaction| transaction.savepoints.len())
    }

    pub(super) fn restarts(&self) -> u32 {
        self.transaction.as_ref().map_or(0, |transaction| transaction.restarts)
    }

    pub(super) fn locks_before_transaction(&self) -> Option<&Locks> {
        Some(&self.transaction.as_ref()?.savepoints.first()?.locks)
            .filter(|_| self.settings.dialect.transactions == Family::Gtm)
    }

    /// Whether a TSTART at this $ZLEVEL or above is still open.
    pub fn has_transaction_from(&self, level: u32) -> bool {
        self.transaction
            .as_ref()
            .is_some_and(|it| it.savepoints.iter().any(|savepoint| savepoint.level >= level))
    }

    pub fn is_in_conflict(&self) -> bool {
        self.transaction.as_ref().is_some_and(|transaction| transaction.is_in_conflict)
    }

    pub fn holds_others_off(&self) -> bool {
        self.restarts() >= FINAL_TRY
            && matches!(&self.state, ProcessState::Waiting(obstacle) if obstacle.locks.is_empty())
    }

    fn start(&self) -> Start {
        let mut frames: Vec<Frame> =
            self.frames().take_while(|it| it.level == self.frame.level).cloned().collect();
        frames.reverse();
        let registers = self.owner().base as usize..(self.frame.base + self.frame.code.registers) as usize;
        Start {
            frames,
            registers: self.registers[registers].to_vec(),
            hidden: self.hidden.len(),
            test: self.test,
            last_global: self.naming.last_global.clone(),
        }
    }

    fn end_transaction(&mut self) {
        for local in self.transaction.take().into_iter().flat_map(|transaction| transaction.copies) {
            self.locals.release(local.copy);
        }
    }
}

impl Machine {
    pub(super) fn act_on_transaction(
        &mut self,
        host: &mut Host,
        action: &TransactionAction<Operand>,
    ) -> OpResult {
        let depth = self.process.transaction_level();
        match action {
            TransactionAction::Start { restore, id } => {
                let is_batch =
                    self.process.optional(*id)?.is_some_and(|id| matches!(&*id.text(), b"BA" | b"BATCH"));
                self.begin_transaction(restore, is_batch)?;
            }
            _ if depth == 0 => return Err(language::TLVLZERO.fault()),
            TransactionAction::Commit if depth == 1 => {
                let is_batch = self.process.transaction.as_ref().is_some_and(|it| it.is_batch);
                self.process.end_transaction();
                self.make_durable(host, if is_batch { Due::BeforeEffects } else { Due::BeforeNextCommand });
            }
            TransactionAction::Commit => {
                self.process.transaction.iter_mut().for_each(|it| _ = it.savepoints.pop())
            }
            TransactionAction::Restart if self.process.restarts() > FINAL_TRY => {
                return Err(language::TRESTMAX.fault());
            }
            TransactionAction::Restart => self.restart()?,
            TransactionAction::Rollback(level) => {
                let (level, depth) = (self.process.integer_or(*level, 0)?, depth as i64);
                match level {
                    _ if level >= depth => return Err(language::INVROLLBKLVL.with([level, depth])),
                    _ if level < -depth => return Err(language::TROLLBK2DEEP.with([-level, depth])),
                    _ => self.roll_back(level.rem_euclid(depth) as usize),
                }
            }
        }
        Ok(Flow::Onward)
    }

    fn begin_transaction(&mut self, restore: &Restore<Part<Operand>>, is_batch: bool) -> Result<(), Fault> {
        let process = &mut self.process;
        let depth = process.transaction_level();
        if depth == MAX_LEVELS {
            return Err(language::TPTOODEEP.fault());
        }
        let names = match restore {
            Restore::Never => Vec::new(),
            Restore::All => process.locals.names(),
            Restore::Names(names) => process.names(names)?,
        };
        let mut transaction = process.transaction.take().unwrap_or_else(|| {
            Box::new(Transaction {
                savepoints: Vec::new(),
                other: self.globals.clone(),
                touched: Vec::new(),
                is_in_conflict: false,
                restarts: 0,
                start: process.start(),
                can_restart: !matches!(restore, Restore::Never),
                copies: Vec::new(),
                restores_all: matches!(restore, Restore::All),
                is_batch,
            })
        });
        for name in names {
            if transaction.copies.iter().all(|local| local.name != name) {
                let cell = process.locals.claim(name);
                let (original, copy) = ((depth > 0).then_some(cell), process.locals.duplicate(cell));
                transaction.copies.push(LocalCopy { name, original, copy });
            }
        }
        let (globals, locks) = (self.globals.clone(), process.locks.clone());
        transaction.savepoints.push(Savepoint { globals, locks, level: process.frame.level });
        process.transaction = Some(transaction);
        Ok(())
    }

    /// Undoes all but `depth` levels.
    fn roll_back(&mut self, depth: usize) {
        self.before_rollback();
        let Some(transaction) = &mut self.process.transaction else { return };
        let Some(savepoint) = transaction.savepoints.drain(depth..).next() else { return };
        self.globals = if depth == 0 { transaction.other.clone() } else { savepoint.globals };
        self.process.locks = savepoint.locks;
        self.process.naming.last_global = None;
        if depth == 0 {
            self.process.end_transaction();
        }
    }

    /// Undoes the transactions that began at this $ZLEVEL or above.
    pub fn roll_back_from(&mut self, level: u32) {
        if let Some(transaction) = &self.process.transaction {
            self.roll_back(transaction.savepoints.partition_point(|savepoint| savepoint.level < level));
        }
    }

    fn restart(&mut self) -> Result<(), Fault> {
        self.before_rollback();
        let process = &mut self.process;
        let Some(mut transaction) = process.transaction.take_if(|transaction| transaction.can_restart) else {
            let start = process.transaction.as_ref().and_then(|it| it.start.frames.first()).map(Frame::place);
            let places = language::TRESTLOC.with([start.unwrap_or_default(), process.place()]);
            self.roll_back(0);
            return Err(language::TRESTNOT.fault().then(places));
        };
        let Start { frames, registers, hidden, test, last_global } = transaction.start.clone();
        transaction.savepoints.truncate(1);
        let first = &mut transaction.savepoints[0];
        process.pop_while(|frame| frame.level > first.level || frame.kind.is_transparent());
        process.errors.leave(first.level + 1);
        process.unhide_to(hidden);
        let base = process.frame.base as usize;
        process.registers.splice(base.., registers);
        for (index, frame) in frames.into_iter().enumerate() {
            let below = std::mem::replace(&mut process.frame, frame);
            process.callers.extend((index > 0).then_some(below));
        }
        (process.test, process.naming.last_global, process.locks) = (test, last_global, first.locks.clone());
        if transaction.restores_all {
            process.kill_except(&[]);
        }
        for local in &transaction.copies {
            let cell = process.locals.claim(local.name);
            if local.original.is_none_or(|original| original == cell) {
                process.locals.assign(cell, local.copy);
            }
        }
        (first.globals, self.globals) = (transaction.other.clone(), transaction.other.clone());
        transaction.touched.clear();
        transaction.is_in_conflict = false;
        transaction.restarts += 1;
        process.transaction = Some(transaction);
        self.set_alarm();
        Ok(())
    }

    pub fn restart_after_conflict(&mut self) -> OpResult {
        self.restart().map(|()| Flow::Onward)
    }

    /// Call it when a job's turn ends, and when one begins.
    pub fn swap_transaction(&mut self) {
        if let Some(transaction) = &mut self.process.transaction {
            std::mem::swap(&mut self.globals, &mut transaction.other);
        }
    }

    /// Catches up with what the other jobs have committed.
    pub fn resume_transaction(&mut self) {
        let Some(transaction) = self.process.transaction.as_deref_mut() else { return };
        let Transaction { savepoints, other: committed, touched, is_in_conflict, .. } = transaction;
        let base = savepoints[0].globals.clone();
        if base.is_same(committed) {
            return;
        }
        *is_in_conflict |= !touched.iter().all(|global| base.agrees_on(committed, global));
        if !*is_in_conflict {
            for globals in savepoints.iter_mut().map(|it| &mut it.globals).chain([&mut self.globals]) {
                globals.rebase(&base, committed, touched);
            }
        }
        self.set_alarm();
    }

    /// The globals as one job sees them.
    pub fn globals_of<'a>(&'a self, process: &'a Process) -> &'a Globals {
        let unless_running = process.transaction.as_ref().or(self.process.transaction.as_ref());
        unless_running.filter(|_| process.id != self.process.id).map_or(&self.globals, |it| &it.other)
    }

    /// The globals that a job's open transaction has used.
    pub fn transaction_globals(&self, process: &Process) -> Vec<GlobalName> {
        match &process.transaction {
            Some(transaction) => transaction.touched.clone(),
            None => self.log.names(process.id.0).into_iter().cloned().collect(),
        }
    }

    /// The globals without the writes of open transactions.
    pub fn committed(&self) -> &Globals {
        let apart = self.process.transaction.as_ref().map(|transaction| &transaction.other);
        apart.or(self.log.committed()).unwrap_or(&self.globals)
    }
}
