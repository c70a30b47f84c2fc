//! LOCK, ZALLOCATE and ZDEALLOCATE among the jobs of one run.

use crate::host::Host;
use crate::lang::m::compile::bytecode::{Operand, Variable};
use crate::lang::m::error::{Fault, iris, language};
use crate::lang::m::exec::process::BlockedOn;
use crate::lang::m::exec::{Flow, Machine, OpResult, Process, ProcessState, Reference};
use crate::lang::m::syntax::action::{Claim, LockAction, LockName};
use crate::value::Chset;
use crate::value::display::displayable;

#[derive(Clone, Default)]
pub struct Locks {
    /// The oldest first.
    held: Vec<Held>,
    granted: u64,
    timed_out: u64,
}

#[derive(Clone)]
struct Held {
    name: Reference,
    claim: Claim,
    count: u32,
}

impl Locks {
    fn acquire(&mut self, name: Reference, claim: Claim) {
        self.granted += 1;
        match self.held.iter_mut().find(|held| held.claim == claim && held.name == name) {
            Some(held) => held.count += u32::from(claim != Claim::Allocation),
            None => self.held.push(Held { name, claim, count: 1 }),
        }
    }

    fn release(&mut self, name: &Reference, claim: Claim) {
        for held in self.held.iter_mut().filter(|held| held.claim == claim && held.name == *name) {
            held.count -= 1;
        }
        self.held.retain(|held| held.count > 0);
    }

    fn count(&self, name: &Reference, claim: Claim) -> u32 {
        self.held.iter().find(|held| held.claim == claim && held.name == *name).map_or(0, |held| held.count)
    }

    fn blocks(&self, name: &Reference, claim: Claim) -> bool {
        let mut rivals =
            self.held.iter().filter(|held| (held.claim, claim) != (Claim::Shared, Claim::Shared));
        rivals.any(|held| held.name.covers(name) || name.covers(&held.name))
    }

    /// The lines of ZSHOW "L". The first has counts.
    pub fn lines(&self, chset: Chset) -> Vec<Vec<u8>> {
        let lines = self.held.iter().rev().map(|Held { name, claim, count }| match claim {
            Claim::Lock | Claim::Shared => {
                [b"LOCK ", &name.text(chset)[..], format!(" LEVEL={count}").as_bytes()].concat()
            }
            Claim::Allocation => [b"ZAL ", &name.text(chset)[..]].concat(),
        });
        std::iter::once(format!("MLG:{},MLT:{}", self.granted, self.timed_out).into_bytes())
            .chain(lines)
            .collect()
    }
}

impl Process {
    /// The locks that it holds, each with the way in which it does.
    pub fn held_locks(&self) -> impl Iterator<Item = (&Reference, String)> {
        self.locks.held.iter().map(|Held { name, claim, count }| match claim {
            Claim::Lock if *count == 1 => (name, "held".into()),
            Claim::Lock => (name, format!("held {count} times")),
            Claim::Shared if *count == 1 => (name, "shared".into()),
            Claim::Shared => (name, format!("shared {count} times")),
            Claim::Allocation => (name, "allocated".into()),
        })
    }

    pub fn awaited_locks(&self) -> &[Reference] {
        if let ProcessState::Waiting(obstacle) = &self.state { &obstacle.locks } else { &[] }
    }
}

impl Machine {
    pub(super) fn act_on_locks(
        &mut self,
        host: &mut Host,
        action: &LockAction<Operand, Variable>,
    ) -> OpResult {
        let process = &mut self.process;
        match action {
            LockAction::Acquire { claim, names, timeout } => {
                return self.acquire(host, *claim, names, *timeout);
            }
            LockAction::Release { claim, names, timeout } => {
                for (name, claim) in process.lock_names(names, *claim)? {
                    let earlier =
                        process.locks_before_transaction().map_or(0, |locks| locks.count(&name, claim));
                    if earlier > 0 && process.locks.count(&name, claim) <= earlier {
                        return Err(language::TPLOCK.fault());
                    }
                    process.locks.release(&name, claim);
                }
                process.test |= process.timeout(*timeout)?.is_some();
            }
            LockAction::ReleaseAll(claim) => {
                if process
                    .locks_before_transaction()
                    .is_some_and(|locks| locks.held.iter().any(|it| it.claim == *claim))
                {
                    return Err(language::TPLOCK.fault());
                }
                process
                    .locks
                    .held
                    .retain(|held| (held.claim == Claim::Allocation) != (*claim == Claim::Allocation));
            }
        }
        Ok(Flow::Onward)
    }

    /// Takes all of the names or none.
    fn acquire(
        &mut self,
        host: &mut Host,
        claim: Claim,
        names: &[LockName<Operand, Variable>],
        timeout: Option<Operand>,
    ) -> OpResult {
        let process = &mut self.process;
        let (names, timeout) = (process.lock_names(names, claim)?, process.timeout(timeout)?);
        let is_free = !self
            .others
            .iter()
            .any(|other| names.iter().any(|(name, claim)| other.locks.blocks(name, *claim)));
        if is_free {
            names.into_iter().for_each(|(name, claim)| process.locks.acquire(name, claim));
            process.deadline = None;
        } else if let retry @ (None | Some(Some(_))) = timeout.map(|timeout| process.time_left(host, timeout))
        {
            let locks = names.into_iter().map(|(name, _)| name).collect();
            process.state =
                ProcessState::Waiting(BlockedOn { what: "LOCK", keys: false, retry: retry.flatten(), locks });
            return Ok(Flow::Wait);
        } else {
            process.locks.timed_out += 1;
        }
        if timeout.is_some() {
            process.test = is_free;
        }
        Ok(Flow::Onward)
    }

    pub fn describe_deadlock(&self) -> Vec<String> {
        let mut processes: Vec<&Process> = self.processes().collect();
        processes.sort_by_key(|process| process.id);
        let lines = processes.into_iter().filter_map(|process| {
            let held = process.list_names(process.locks.held.iter().map(|held| &held.name));
            let held = if held.is_empty() { "nothing".into() } else { held };
            Some(format!(
                "job {} at {} holds {held} and waits in {}",
                process.id.0,
                process.place(),
                process.awaited()?
            ))
        });
        lines.collect()
    }
}

impl Process {
    fn lock_names(
        &self,
        names: &[LockName<Operand, Variable>],
        usual: Claim,
    ) -> Result<Vec<(Reference, Claim)>, Fault> {
        let resolve = |LockName { variable, kind }: &LockName<_, _>| {
            let letters = self.optional(*kind)?.unwrap_or_default().text().to_ascii_uppercase();
            if letters.iter().any(|letter| !b"SEID".contains(letter)) {
                return Err(iris::COMMAND.because("The type of a lock is made of the letters S, E, I and D."));
            }
            Ok((self.reference(variable)?, if letters.contains(&b'S') { Claim::Shared } else { usual }))
        };
        names.iter().map(resolve).collect()
    }

    fn list_names<'a>(&self, names: impl Iterator<Item = &'a Reference>) -> String {
        names.map(|name| displayable(&name.text(self.settings.chset))).collect::<Vec<_>>().join(",")
    }

    /// What the job waits in, such as `LOCK ^ord(7)`.
    pub fn awaited(&self) -> Option<String> {
        let ProcessState::Waiting(BlockedOn { what, locks, .. }) = &self.state else { return None };
        Some(format!("{what} {}", self.list_names(locks.iter())).trim_end().to_owned())
    }
}
