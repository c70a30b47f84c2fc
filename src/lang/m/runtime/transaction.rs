//! A job's side of a transaction of GT.M's: what a rollback or a restart puts back, apart from the globals.
//!
//! A job in a transaction gives up its turn only to wait. If the others change what it has
//! read meanwhile, it restarts; after three restarts it keeps its turn even while it waits.

use std::time::Duration;

use rustc_hash::FxHashSet;

use super::stack::Checkpoint;
use super::{CellId, Errors, Locals, Locks, Partition, Reference, SharedGlobals};
use crate::host::{Deadline, Due, Host};
use crate::lang::m::compile::bytecode::Operand;
use crate::lang::m::error::{Fault, language};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::{Part, Restore};
use crate::lang::m::syntax::special::Stored;
use crate::value::Value;

const MAX_LEVELS: usize = 126;
const FINAL_TRY: u32 = 3;

#[derive(Clone, Default)]
pub struct Transaction {
    open: Option<Box<Open>>,
    /// When $ZMAXTPTIME runs out.
    deadline: Option<Deadline>,
}

#[derive(Clone)]
struct Open {
    /// One for each $TLEVEL.
    savepoints: Vec<Savepoint>,
    restarts: u32,
    start: Start,
    can_restart: bool,
    /// The locals that a restart puts back. Each goes when the level that saved it ends.
    copies: Vec<LocalCopy>,
    /// When its TCOMMIT must be on the disk.
    due: Due,
}

#[derive(Clone)]
struct Savepoint {
    locks: Locks,
    /// The $ZLEVEL of its TSTART.
    level: u32,
    id: Value,
    /// How many locals had been saved once it began.
    copies: usize,
    /// Whether a restart kills the locals that it did not save.
    restores_all: bool,
}

/// The job as it was just after the outermost TSTART.
#[derive(Clone)]
struct Start {
    stack: Checkpoint,
    hidden: usize,
    last_global: Option<Reference>,
}

#[derive(Clone)]
struct LocalCopy {
    /// It is bound again, unless a NEW within the transaction made it.
    name: Option<Name>,
    /// The transaction has a share of it, so it outlasts its names and containers.
    original: CellId,
    copy: CellId,
}

impl LocalCopy {
    fn new(locals: &mut Locals, name: Option<Name>, cell: CellId) -> Self {
        Self { name, original: locals.share(cell), copy: locals.duplicate(cell) }
    }

    fn release(self, locals: &mut Locals) {
        locals.release(self.copy);
        locals.release(self.original);
    }
}

impl Open {
    /// Saves these locals, and the arrays in their containers.
    fn save(&mut self, partition: &mut Partition, names: Vec<Name>, are_all: bool) {
        let mut saved: FxHashSet<_> = self.copies.iter().map(|local| local.original).collect();
        let mut contained = Vec::new();
        for name in names {
            let lasting = Some(name).filter(|_| !partition.has_hidden_above(self.start.hidden, name));
            let locals = partition.locals_mut();
            let cell = locals.claim(name);
            if saved.insert(cell) {
                contained.extend(locals.contained_in(cell));
            } else if !are_all || lasting.is_none() || self.copies.iter().any(|local| local.name == lasting) {
                // Of a list's names for one array, GT.M binds only the first again.
                continue;
            }
            self.copies.push(LocalCopy::new(locals, lasting, cell));
        }
        while let Some(cell) = contained.pop() {
            if saved.insert(cell) {
                contained.extend(partition.locals().contained_in(cell));
                self.copies.push(LocalCopy::new(partition.locals_mut(), None, cell));
            }
        }
    }

    /// Lets go of the locals that were saved by levels which have ended.
    fn release_copies(&mut self, locals: &mut Locals) {
        let kept = self.savepoints.last().map_or(0, |savepoint| savepoint.copies);
        self.copies.drain(kept..).for_each(|local| local.release(locals));
    }
}

impl Transaction {
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    fn savepoints(&self) -> &[Savepoint] {
        self.open.as_ref().map_or(&[], |open| &open.savepoints)
    }

    /// $TRESTART.
    pub fn restarts(&self) -> u32 {
        self.open.as_ref().map_or(0, |open| open.restarts)
    }

    pub fn is_final_try(&self) -> bool {
        self.restarts() >= FINAL_TRY
    }

    pub fn has_no_try_left(&self) -> bool {
        self.restarts() > FINAL_TRY
    }

    /// The TRANSACTIONID of the TSTART that made $TLEVEL this, or else of the outermost.
    pub fn id(&self, level: Option<i64>) -> Value {
        let count = usize::try_from(level.unwrap_or(1)).unwrap_or(0);
        self.savepoints().iter().take(count).next_back().map(|it| it.id.clone()).unwrap_or_default()
    }

    /// How many shares it has of a local that a restart puts back.
    pub fn shares_of(&self, cell: CellId) -> usize {
        self.open.iter().flat_map(|open| &open.copies).filter(|local| local.original == cell).count()
    }

    /// The locks that were held when it began.
    pub fn earlier_locks(&self) -> Option<&Locks> {
        Some(&self.savepoints().first()?.locks)
    }

    /// Whether a TSTART at this $ZLEVEL or above is still open.
    #[inline]
    pub fn is_open_from(&self, level: u32) -> bool {
        self.is_open() && self.savepoints().iter().any(|savepoint| savepoint.level >= level)
    }

    /// How many levels began below this $ZLEVEL.
    pub fn depth_below(&self, level: u32) -> usize {
        self.savepoints().partition_point(|savepoint| savepoint.level < level)
    }

    /// Starts the clock for $ZMAXTPTIME, unless a transaction is already open.
    pub fn start_timer(&mut self, partition: &Partition, host: &mut Host) {
        if !self.is_open() {
            let seconds = partition.specials().get(Stored::Zmaxtptime).integer().ok().filter(|it| *it > 0);
            self.deadline = seconds.map(|it| host.deadline(Duration::from_secs(it as u64)));
        }
    }

    /// What remains of $ZMAXTPTIME, if that counts. It fails once, when the time is up.
    pub fn time_left(&mut self, host: &mut Host) -> Result<Option<Duration>, Fault> {
        let Some(deadline) = self.deadline.filter(|_| self.is_open()) else { return Ok(None) };
        let left = host.remaining_of_limit(deadline);
        self.deadline = left.map(|_| deadline);
        left.map(Some).ok_or_else(|| language::TPTIMEOUT.fault())
    }

    pub fn begin(
        &mut self,
        partition: &mut Partition,
        locks: &Locks,
        globals: &mut SharedGlobals,
        restore: &Restore<Part<Operand>>,
        (id, due): (Value, Due),
    ) -> Result<(), Fault> {
        if self.savepoints().len() == MAX_LEVELS {
            return Err(language::TPTOODEEP.fault());
        }
        let names = match restore {
            Restore::Never => Vec::new(),
            Restore::All => partition.locals().names(),
            Restore::Names(names) => partition.names(names)?,
        };
        let open = self.open.get_or_insert_with(|| {
            Box::new(Open {
                savepoints: Vec::new(),
                restarts: 0,
                start: Start {
                    stack: partition.stack().checkpoint(),
                    hidden: partition.hidden().len(),
                    last_global: partition.naming().last_global().cloned(),
                },
                can_restart: !matches!(restore, Restore::Never),
                copies: Vec::new(),
                due,
            })
        });
        let restores_all = matches!(restore, Restore::All);
        open.save(partition, names, restores_all);
        let (level, copies) = (partition.stack().level(), open.copies.len());
        open.savepoints.push(Savepoint { locks: locks.clone(), level, id, copies, restores_all });
        globals.begin_isolated();
        Ok(())
    }

    /// If that was the outermost level, it says when the writes must be on the disk.
    pub fn commit(&mut self, partition: &mut Partition, globals: &mut SharedGlobals) -> Option<Due> {
        self.open.as_mut()?.savepoints.pop();
        globals.commit_isolated();
        self.end_levels(partition)
    }

    /// Undoes all but `depth` levels.
    pub fn roll_back(
        &mut self,
        partition: &mut Partition,
        locks: &mut Locks,
        globals: &mut SharedGlobals,
        depth: usize,
    ) {
        let Some(savepoint) = self.open.as_mut().and_then(|open| open.savepoints.drain(depth..).next())
        else {
            return;
        };
        globals.roll_back_isolated(partition.locals_mut(), depth);
        *locks = savepoint.locks;
        partition.naming_mut().set_last_global(None);
        self.end_levels(partition);
    }

    fn end_levels(&mut self, partition: &mut Partition) -> Option<Due> {
        self.open.as_mut()?.release_copies(partition.locals_mut());
        self.open.take_if(|open| open.savepoints.is_empty()).map(|open| open.due)
    }

    /// Goes back to just after the outermost TSTART.
    pub fn restart(
        &mut self,
        partition: &mut Partition,
        locks: &mut Locks,
        errors: &mut Errors,
        globals: &mut SharedGlobals,
    ) -> Result<(), Fault> {
        let Some(open) = self.open.as_mut().filter(|open| open.can_restart) else {
            let start = self.open.as_ref().map(|open| open.start.stack.place());
            let places = language::TRESTLOC.with([start.unwrap_or_default(), partition.stack().place()]);
            self.roll_back(partition, locks, globals, 0);
            return Err(language::TRESTNOT.fault().then(places));
        };
        globals.restart_isolated(partition.locals_mut());
        let Start { stack, hidden, last_global } = open.start.clone();
        // What an inner TSTART * has not saved is only known among the names that it saw.
        if open.savepoints.drain(1..).any(|inner| inner.restores_all) {
            partition.kill_except(&[]);
        }
        let first = &open.savepoints[0];
        partition.pop_while(|frame| frame.level > first.level || frame.kind.is_transparent());
        errors.leave(first.level + 1);
        partition.unhide_to(hidden);
        partition.stack_mut().restore(stack);
        partition.naming_mut().set_last_global(last_global);
        locks.clone_from(&first.locks);
        if first.restores_all {
            partition.kill_except(&[]);
        }
        let locals = partition.locals_mut();
        // The earliest copy of a name or an array counts.
        for &LocalCopy { name, original, copy } in open.copies.iter().rev() {
            locals.assign(original, copy);
            if let Some(name) = name {
                locals.share(original);
                locals.bind(name, original);
            }
        }
        open.release_copies(locals);
        open.restarts += 1;
        Ok(())
    }
}
