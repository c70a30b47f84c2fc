//! Running the user's expressions on a copy of the machine, which is then thrown away.

use super::frames;
use crate::host::{Host, cancel};
use crate::lang::m::error::Fault;
use crate::lang::m::exec::Machine;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::keyword::Keyword;
use crate::target::{FrameId, Goal, JobId, Step, Stop, TargetError};
use crate::value::Value;

/// The most commands that the functions in an expression may run.
const BUDGET: u64 = 5_000_000;

pub fn value(machine: &Machine, frame: FrameId, expression: &str) -> Result<Value, TargetError> {
    let copy = run(machine, frame, expression.trim(), Fragment::Expression)?;
    copy.debug
        .result
        .ok_or_else(|| TargetError::Rejected("The expression did not return. Run it with exec.".into()))
}

pub fn listing(machine: &Machine, job: JobId, reference: Option<&str>) -> Result<Vec<Vec<u8>>, TargetError> {
    let copy = match reference {
        Some(reference) => run(machine, job.into(), reference.trim(), Fragment::Arguments(Keyword::Zwrite)),
        None => run(machine, job.into(), "zwrite", Fragment::Commands),
    };
    Ok(copy?.debug.listing.unwrap_or_default())
}

pub fn run(
    machine: &Machine,
    frame: FrameId,
    text: &str,
    fragment: Fragment,
) -> Result<Machine, TargetError> {
    let mut copy = machine.clone();
    copy.isolate(frame.job);
    for _ in 0..frames::above(&copy.process, frame.depth) {
        copy.process.pop();
    }
    copy.debug.prompt = Some(copy.compile_typed(text, fragment).map_err(refusal)?);
    (copy.debug.result, copy.debug.listing) = (None, Some(Vec::new()));
    copy.debug.chosen = (fragment == Fragment::Listing).then(Vec::new);
    let goal = Goal::to(Step(copy.steps + BUDGET));
    let problem = match copy.run(&mut Host::detached(), &goal) {
        Stop::Executed(Ok(())) => return Ok(copy),
        Stop::Executed(Err(report)) | Stop::Failed(report) => {
            return Err(TargetError::Rejected(report.explanation));
        }
        Stop::Waiting(_) | Stop::Limit if cancel::should_give_up() => "was interrupted",
        Stop::Waiting(_) => "would have to wait",
        Stop::Finished { .. } => "ends the program",
        Stop::Break => "reaches a BREAK",
        Stop::Limit | Stop::InScope | Stop::Breakpoint | Stop::Reduced => "takes too long",
    };
    Err(TargetError::Rejected(format!("`{text}` {problem}. Run it with exec.")))
}

pub fn refusal(fault: Fault) -> TargetError {
    TargetError::Rejected(fault.summary())
}
