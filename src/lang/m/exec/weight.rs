//! How much memory a snapshot keeps alive, beyond what a later one shares with it.

use super::{Machine, Process};

impl Machine {
    pub fn weight_beyond(&self, later: &Self) -> usize {
        let of_job =
            |process: &Process| process.weight_beyond(later.processes().find(|it| it.id == process.id));
        self.globals.weight_beyond(&later.globals)
            + self.log.weight_beyond(&later.log)
            + self.processes().map(of_job).sum::<usize>()
    }
}

impl Process {
    fn weight_beyond(&self, later: Option<&Self>) -> usize {
        let stacks =
            size_of_val(&self.callers[..]) + size_of_val(&self.registers[..]) + size_of_val(&self.hidden[..]);
        size_of::<Self>() + stacks + self.locals.weight_beyond(later.map(|later| &later.locals))
    }
}
