//! The globals that a run's jobs share, with what their open transactions have done to them.
//!
//! A transaction of GT.M's is isolated. One of InterSystems' is not: other jobs see its changes at once, and the
//! store's log can take them back. Methods that write take the job's locals, whose write barrier must hear of it.

mod followers;
mod history;
mod isolation;

use followers::Followers;
use history::{Deed, Entry};
use isolation::Isolation;

use super::{Extent, Footprints, Locals};
use crate::store::{Change, Database, GlobalName, Globals, StoreError, WriteLog};
use crate::target::JobId;
use crate::value::{Direction, OrderedMap, Presence, Subscript, Tree, Value};

#[derive(Clone)]
pub struct SharedGlobals {
    view: Globals,
    /// The running job, and its isolated transaction.
    job: JobId,
    isolation: Option<Box<Isolation>>,
    /// Those of the other jobs.
    suspended: Vec<(JobId, Box<Isolation>)>,
    log: WriteLog,
    named: OrderedMap<GlobalName, ()>,
    followers: Followers,
    /// The writes since the summary began, unless there is no telling.
    footprints: Option<Footprints<GlobalName>>,
}

impl SharedGlobals {
    pub fn new(database: Database) -> Self {
        Self::over(Globals::new(database))
    }

    /// With no transaction open.
    pub fn over(view: Globals) -> Self {
        Self {
            view,
            job: JobId::default(),
            isolation: None,
            suspended: Vec::new(),
            log: WriteLog::default(),
            named: OrderedMap::default(),
            followers: Followers::default(),
            footprints: None,
        }
    }

    /// The job that is running.
    pub fn job(&self) -> JobId {
        self.job
    }

    /// As the running job sees them.
    #[inline(always)]
    pub fn view(&self) -> &Globals {
        &self.view
    }

    /// The same, if nothing need be noted of its use: no isolated transaction is open, and the database is zstep's own.
    #[inline(always)]
    pub fn plain_view(&self) -> Option<&Globals> {
        (self.isolation.is_none() && self.view.database().site().is_none()).then_some(&self.view)
    }

    pub fn view_of(&self, job: JobId) -> &Globals {
        let isolation = self.isolation_of(job).or(self.isolation.as_deref());
        isolation.filter(|_| job != self.job).map_or(&self.view, Isolation::other)
    }

    /// Without the writes of open transactions.
    pub fn committed(&self) -> &Globals {
        self.isolation.as_deref().map(Isolation::other).or(self.log.committed()).unwrap_or(&self.view)
    }

    /// Every global that the program has named.
    pub fn named(&self) -> &OrderedMap<GlobalName, ()> {
        &self.named
    }

    pub fn note_name(&mut self, global: &GlobalName) {
        self.named.entry(global);
    }

    /// Call it before each read or write.
    #[inline]
    pub fn note_use(&mut self, global: &GlobalName) {
        if let Some(isolation) = &mut self.isolation {
            isolation.touch(global);
        }
    }

    /// Every write to a global is made here.
    #[inline]
    pub fn change(
        &mut self,
        locals: &mut Locals,
        global: &GlobalName,
        path: &[Subscript],
        change: Change,
    ) -> Result<(), StoreError> {
        let descendants = matches!(change, Change::Kill);
        self.followers.note(global, path, descendants);
        let extent = if descendants { Extent::Subtree } else { Extent::Node };
        locals.before_global_write(&self.view, Some(global), path, extent);
        self.note(global, path, || Deed::Write(change.clone()));
        self.footprints.take_if(|footprints| !footprints.add(global, path, extent));
        self.log.write(self.job.0, &mut self.view, (global, path), change)
    }

    fn before_undoing(&mut self, locals: &mut Locals) {
        locals.before_global_write(&self.view, None, &[], Extent::Subtree);
        self.footprints = None;
    }

    pub fn begin_summary(&mut self) {
        self.footprints = Some(Footprints::default());
    }

    pub fn summary(&self) -> Option<Footprints<GlobalName>> {
        self.footprints.clone()
    }

    /// The first subscripts of `global` that were written to since the running job last asked for `class`, if
    /// there is any telling.
    pub fn take_changes(&mut self, class: &Value, global: GlobalName) -> Option<Vec<Subscript>> {
        self.followers.take_changes((self.job, class.clone()), global)
    }

    /// Writes what is committed to the database.
    pub fn store(&mut self) -> Result<(), StoreError> {
        if self.log.committed().is_some() || self.isolation.is_some() || !self.suspended.is_empty() {
            self.committed().commit_among_clones()
        } else {
            self.view.commit()
        }
    }

    /// Lets `work` write as a job that is no part of the run. No watch or table hears of it.
    pub fn write_apart(&mut self, job: JobId, work: impl FnOnce(Self) -> Option<Self>) {
        if let Some(done) = work(Self { job, log: self.log.clone(), ..Self::over(self.view.clone()) }) {
            (self.view, self.log) = (done.view, done.log);
        }
    }

    /// The memory that it keeps alive beyond a later copy.
    pub fn weight_beyond(&self, later: &Self) -> usize {
        self.view.weight_beyond(&later.view) + self.log.weight_beyond(&later.log)
    }
}

/// A program's questions. Its transaction restarts if another job changes an answer.
impl SharedGlobals {
    #[inline]
    pub fn get(&mut self, global: &GlobalName, path: &[Subscript]) -> Result<Option<Value>, StoreError> {
        self.view.get(global, path).inspect(|value| self.note(global, path, || Deed::Value(value.clone())))
    }

    #[inline]
    pub fn presence(&mut self, global: &GlobalName, path: &[Subscript]) -> Result<Presence, StoreError> {
        self.view.presence(global, path).inspect(|it| self.note(global, path, || Deed::Presence(*it)))
    }

    #[inline]
    pub fn order(
        &mut self,
        global: &GlobalName,
        parent: &[Subscript],
        key: &Subscript,
        direction: Direction,
    ) -> Result<Option<Subscript>, StoreError> {
        let next = self.view.order(global, parent, key, direction);
        next.inspect(|next| self.note(global, parent, || Deed::Order(key.clone(), direction, next.clone())))
    }

    pub fn query(
        &mut self,
        global: &GlobalName,
        path: &[Subscript],
    ) -> Result<Option<Vec<Subscript>>, StoreError> {
        self.view.query(global, path).inspect(|next| self.note(global, path, || Deed::Query(next.clone())))
    }

    pub fn subtree(&mut self, global: &GlobalName, path: &[Subscript]) -> Result<Tree, StoreError> {
        self.view
            .subtree(global, path)
            .inspect(|tree| self.note(global, path, || Deed::Subtree(tree.clone())))
    }

    /// For any other question. The transaction then conflicts over whole globals.
    pub fn view_whole(&mut self) -> &Globals {
        self.isolation.iter_mut().for_each(|isolation| isolation.lose_history());
        &self.view
    }

    #[inline]
    fn note(&mut self, global: &GlobalName, path: &[Subscript], deed: impl FnOnce() -> Deed) {
        if let Some(isolation) = &mut self.isolation {
            isolation.note(|| Entry::Node(global.clone(), path.to_vec(), deed()));
        }
    }
}

/// Jobs and their transactions.
impl SharedGlobals {
    pub fn switch_to(&mut self, job: JobId) {
        if let Some(mut isolation) = self.isolation.take() {
            isolation.swap(&mut self.view);
            self.suspended.push((self.job, isolation));
        }
        self.job = job;
        if let Some(place) = self.suspended.iter().position(|(owner, _)| *owner == job) {
            self.isolation.insert(self.suspended.swap_remove(place).1).swap(&mut self.view);
        }
    }

    /// Has the running job's isolated transaction catch up with what the others have committed.
    pub fn resume(&mut self) {
        if let Some(isolation) = &mut self.isolation {
            isolation.resume(&mut self.view);
        }
    }

    fn isolation_of(&self, job: JobId) -> Option<&Isolation> {
        let suspended = self.suspended.iter().find(|(owner, _)| *owner == job);
        suspended.map(|(_, isolation)| &**isolation).or(self.isolation.as_deref().filter(|_| job == self.job))
    }

    /// $TLEVEL.
    pub fn transaction_level(&self, job: JobId) -> usize {
        self.isolation_of(job).map_or_else(|| self.log.depth(job.0), Isolation::depth)
    }

    /// The globals that a job's open transaction has used.
    pub fn in_transaction(&self, job: JobId) -> Vec<GlobalName> {
        match self.isolation_of(job) {
            Some(isolation) => isolation.touched().to_vec(),
            None => self.log.names(job.0).into_iter().cloned().collect(),
        }
    }

    /// Whether others have changed what the running job's transaction has used.
    #[inline]
    pub fn is_in_conflict(&self) -> bool {
        self.isolation.as_ref().is_some_and(|isolation| isolation.is_in_conflict())
    }

    pub(super) fn begin_isolated(&mut self) {
        self.isolation.get_or_insert_with(|| Box::new(Isolation::new(&self.view))).begin(&self.view);
    }

    pub(super) fn commit_isolated(&mut self) {
        self.isolation.take_if(|isolation| {
            isolation.commit();
            isolation.depth() == 0
        });
    }

    /// Undoes all but `depth` levels.
    pub(super) fn roll_back_isolated(&mut self, locals: &mut Locals, depth: usize) {
        self.before_undoing(locals);
        self.isolation.take_if(|isolation| {
            isolation.roll_back(&mut self.view, depth);
            depth == 0
        });
    }

    pub(super) fn restart_isolated(&mut self, locals: &mut Locals) {
        self.before_undoing(locals);
        if let Some(isolation) = &mut self.isolation {
            isolation.restart(&mut self.view);
        }
    }

    pub fn begin_logged(&mut self) {
        self.log.begin(self.job.0, &self.view);
    }

    pub fn commit_logged(&mut self) -> Result<(), StoreError> {
        self.log.commit(self.job.0)
    }

    /// Undoes all but `depth` levels of any job's transaction.
    pub fn roll_back_logged(
        &mut self,
        locals: &mut Locals,
        job: JobId,
        depth: usize,
    ) -> Result<(), StoreError> {
        // Every job that ends comes here.
        if self.log.depth(job.0) > depth {
            self.before_undoing(locals);
        }
        self.log
            .roll_back(job.0, depth, &mut self.view, |global, path| self.followers.note(global, path, true))
    }

    /// Undoes what is open of a job that has ended.
    pub fn abandon(&mut self, locals: &mut Locals, job: JobId) -> Result<(), StoreError> {
        self.suspended.retain(|(owner, _)| *owner != job);
        self.roll_back_logged(locals, job, 0)
    }
}
