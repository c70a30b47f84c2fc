//! Threaded code: each op as a closure that does its work and then calls the closure of the next.
//!
//! A closure is made for the kinds of its op's operands, so it asks nothing that the code could have told. It does
//! only the usual case itself, and leaves any other to the function that [`perform`](super::perform) would call. So
//! no result depends on which of the two runs an op, and control may pass between them at any op.

mod arithmetic;
mod branches;
mod builder;
mod calls;
mod edge;
mod nodes;
mod operands;
mod run;
mod strings;
mod translate;
mod translations;

use edge::Exit;
pub use run::{Run, needs_attention};
pub use translations::Translations;

use super::{Flow, OpResult, Process};

/// Gives `Flow::Onward` at an op that must be run by itself. The job must not [need attention](needs_attention).
pub fn run(process: &mut Process, run: &mut Run) -> OpResult {
    let mut translations = run.turn.origins.translations.borrow_mut();
    translations.set_traced(run.observer.is_tracing());
    loop {
        let code = &process.stack().frame().code;
        let Some(translation) = translations.get(code) else {
            translations.add(code, process.partition.chset());
            continue;
        };
        match translation.enter(process, run) {
            Exit::Moved if !needs_attention(process) && !run.arrive(process) => {}
            Exit::Moved | Exit::Stopped => return Ok(Flow::Onward),
            Exit::Ended => return run.take_outcome(),
        }
    }
}
