//! What GT.M's environment variables do at the start of a job, and the time limit that one of them sets.

use std::time::Duration;

use super::profile::Profile;
use crate::host::Host;
use crate::lang::m::dialect::settings::Environment;
use crate::lang::m::error::{Fault, language};
use crate::lang::m::exec::frame::Handler;
use crate::lang::m::exec::{Machine, Process, ProcessState};
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::special::Stored;

/// The qualifiers of GT.M's compiler that change nothing that a program computes, by their first letters.
const HARMLESS_QUALIFIERS: &str = "ali cro deb dyn emb ign inl len lin lis mac obj spa war nocro nodeb nodyn \
    noemb noinl nolis nomac nowar";

impl Process {
    pub fn inherit(&mut self, environment: &Environment) {
        self.context.badchar = !environment.ignores_bad_characters;
        self.context.date_form = self.specials.date_form();
        self.context.pattern_table = environment.pattern_table;
        self.naming.undefined_is_empty = environment.undefined_is_empty;
        self.naming.null_subscripts = environment.null_subscripts.unwrap_or(self.naming.null_subscripts);
        self.naming.null_collation = environment.null_collation;
        self.io.set_badchar(self.context.badchar);
        self.io.set_defaults(environment.devices.clone());
        let profile = |target| Profile::for_global(target, self.settings.chset).ok().map(Box::new);
        self.breaks.profile = environment.trace.as_ref().and_then(profile);
    }

    /// Starts the clock for $ZMAXTPTIME, unless a transaction is already open.
    pub(super) fn time_transaction(&mut self, host: &mut Host) {
        if self.transaction.is_none() {
            let seconds = self.specials.get(Stored::Zmaxtptime).integer().ok().filter(|it| *it > 0);
            self.transaction_deadline = seconds.map(|it| host.deadline(Duration::from_secs(it as u64)));
        }
    }

    /// The error for a Ctrl-C, or for a transaction whose time is up. No wait outlasts that time.
    pub fn take_interrupt(&mut self, host: &mut Host) -> Option<Fault> {
        self.io.take_interrupt(host).or_else(|| {
            let deadline = self.transaction_deadline.filter(|_| self.transaction.is_some())?;
            let Some(left) = host.remaining_of_limit(deadline) else {
                self.transaction_deadline = None;
                return Some(language::TPTIMEOUT.fault());
            };
            if let ProcessState::Waiting(obstacle) = &mut self.state {
                obstacle.retry = Some(obstacle.retry.map_or(left, |retry| retry.min(left)));
            }
            None
        })
    }
}

impl Machine {
    /// A variable that GT.M would not start with, or that asks for something zstep lacks and any line may depend on.
    pub fn faulty_variable(&self) -> Option<(&'static str, Fault)> {
        let (process, trap) = (&self.process, &self.process.errors.trap);
        let compiled = |code| self.compile(code, Fragment::Commands).err();
        let traced = |target| Profile::for_global(target, process.settings.chset).err();
        let collation = Some(process.environment.local_collation).filter(|number| *number != 0);
        let qualifiers = process.specials.get(Stored::Zcompile).to_string().to_ascii_lowercase();
        let faults = [
            ("gtm_local_collate", collation.map(|number| Fault::unsupported(format!("collation {number}")))),
            ("gtmcompile", qualifiers.split_whitespace().find(|it| !is_harmless(it)).map(Fault::unsupported)),
            ("gtm_etrap", Some(&trap.code).filter(|_| trap.handler == Handler::Etrap).and_then(compiled)),
            ("gtm_zstep", compiled(process.specials.get(Stored::Zstep))),
            ("gtm_trace_gbl_name", process.environment.trace.as_ref().and_then(traced)),
        ];
        faults.into_iter().find_map(|(name, fault)| Some((name, fault?)))
    }
}

fn is_harmless(qualifier: &str) -> bool {
    let name = qualifier.trim_start_matches('-');
    name == "labels=lower" || HARMLESS_QUALIFIERS.split(' ').any(|start| name.starts_with(start))
}
