//! Threaded code: each op as a closure that does its work and then calls the closure of the next.
//!
//! A closure is made for the kinds of its op's operands, so it asks nothing that the code could have told. It does
//! only the usual case itself, and leaves any other to the function that [`perform`](super::perform) would call. So
//! no result depends on which of the two runs an op, and control may pass between them at any op.

mod arithmetic;
mod branches;
mod builder;
mod calls;
mod closure;
mod edge;
mod globals;
mod links;
mod nodes;
mod operands;
mod run;
mod strings;
mod tables;
mod translate;
mod translations;

pub use run::needs_attention;
use run::{Exit, Run};
pub use translations::Translations;

use super::watch::Observer;
use super::{Flow, Jobs, OpResult, Process, Turn};

/// Gives `Flow::Onward` at an op that must be run by itself, or in code that the caller must hear of. That is any other
/// code if it `minds_arrivals`. The job must not [need attention](needs_attention).
pub fn run(
    process: &mut Process,
    others: &mut Jobs,
    turn: &mut Turn,
    observer: &mut Observer,
    minds_arrivals: bool,
) -> OpResult {
    let mut translations = turn.origins.translations.borrow_mut();
    translations.set_traced(observer.is_tracing());
    loop {
        let mut run = Run::new(others, turn, observer, minds_arrivals);
        match translations.with_tables(|tables| tables.enter(process, run.budget(), &mut run)) {
            Exit::Untranslated => {}
            Exit::Stopped => return Ok(Flow::Onward),
            Exit::Ended => return run.into_outcome(),
        }
        let code = &process.stack().frame().code;
        // Much that is made at run time runs once, and straight through.
        if code.routine.is_none() && (code.ops_run.get() as usize) < code.ops.len() {
            code.ops_run.update(|count| count + 1);
            return Ok(Flow::Onward);
        }
        translations.add(code, process.partition.chset());
    }
}
