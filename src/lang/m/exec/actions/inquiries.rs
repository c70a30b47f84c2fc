//! The functions that ask the machine or the world around it, and ZMESSAGE.

use super::output::Output;
use super::specials::timestamp;
use super::{jobs, run_facts, sql, view, zshow};
use crate::host::Host;
use crate::lang::m::compile::bytecode::{Invocation, Purpose};
use crate::lang::m::dialect::Family;
use crate::lang::m::error::{ErrorKind, Fault, devices, language};
use crate::lang::m::exec::objects::primitives::{class_name, class_primitive, object_primitive};
use crate::lang::m::exec::{Flow, Jobs, OpResult, Process, Turn};

use crate::lang::m::runtime::{Frame, Kind};
use crate::lang::m::syntax::ast::Inquiry;
use crate::target::JobId;
use crate::value::Value;

/// The system's own errors have numbers below this.
const SYSTEM_ERRORS: u32 = 134;

/// GT.M uses these to steer itself, so ZMESSAGE cannot raise them.
static RESERVED: [&ErrorKind; 10] = [
    &devices::CTRAP,
    &devices::CTRLC,
    &language::CTRLY,
    &language::JOBINTRRETHROW,
    &language::JOBINTRRQST,
    &language::REPEATERROR,
    &language::SPCLZMSG,
    &language::STACKCRIT,
    &language::TPRETRY,
    &language::UNSOLCNTERR,
];

#[inline(never)]
pub fn inquire(
    process: &mut Process,
    others: &mut Jobs,
    turn: &mut Turn,
    call: &Invocation<Inquiry>,
) -> OpResult {
    let (Process { partition, linker, io, .. }, host) = (&mut *process, &mut *turn.host);
    let values = partition.values(&call.arguments)?;
    let arguments: smallvec::SmallVec<[&Value; 4]> = values.iter().collect();
    let value = match call.function {
        Inquiry::Random => random(turn.seed, host, values[0].integer()?)?.into(),
        Inquiry::Stack => stack(process, values[0].integer()?, values.get(1))?,
        Inquiry::View => view::viewed(process, turn.globals, &turn.origins.environment, &values)?,
        Inquiry::Message => numbered(values[0].integer()?, &vec!["!AD".into(); 8])
            .message(partition.dialect().facility)
            .into(),
        Inquiry::JobExam => zshow::examine_job(process, turn, values.first(), values.get(1))?,
        Inquiry::Socket => io.zsocket(&arguments)?,
        Inquiry::Now => {
            let (now, minutes_west) = (host.now(), values.first().map(Value::integer).transpose()?);
            timestamp(
                now.micros,
                minutes_west.map_or(now.offset_seconds.into(), |it| -60 * it.clamp(-1440, 1440)),
            )
        }
        Inquiry::IsObject => values[0].as_object().is_some().into(),
        Inquiry::ClassName => class_name(partition, values.first()),
        Inquiry::Object => {
            let (now, output) = (turn.now(), &mut Output::new(io, turn));
            return object_primitive(partition, linker, output, &values, call.to, now).map(|()| Flow::Onward);
        }
        Inquiry::Class => class_primitive(partition, linker, host, &values)?,
        Inquiry::Sql => sql::sql_primitive(partition, linker, turn.globals, host, &values)?,
        Inquiry::Run => run_facts::answer(process, turn, &values)?,
        Inquiry::Unsupported => return Err(Fault::unsupported(values[0].clone())),
        Inquiry::Seek => {
            io.zseek(host, values[0].integer()?, values.get(1).map_or(Ok(0), Value::integer)?)?
        }
        Inquiry::EndOfFileMode => io.flag_end_of_file(values.first().map(Value::truth).transpose()?).into(),
        Inquiry::RefInKind => {
            let strips = &mut partition.modes_mut().strips_namespace;
            std::mem::replace(strips, values.first().map_or(Ok(*strips), Value::truth)?).into()
        }
        Inquiry::Redirect => io.set_redirection(values.first().map(Value::truth).transpose()?)?.into(),
        Inquiry::System(function) => match jobs::inquire(process, others, turn, function, &values)? {
            Some(answer) => answer,
            None => process.system.call(turn.host, function, &arguments)?,
        },
    };
    process.partition.store(call.to, value);
    Ok(Flow::Onward)
}

pub fn random(seed: &mut Option<u64>, host: &mut Host, range: i64) -> Result<i64, Fault> {
    if range < 1 {
        return Err(language::RANDARGNEG.fault());
    }
    let mut generator = fastrand::Rng::with_seed(seed.unwrap_or_else(|| host.seed()));
    let number = generator.i64(0..range.min(i32::MAX.into()));
    *seed = Some(generator.get_seed());
    Ok(number)
}

/// $STACK().
fn stack(process: &Process, level: i64, item: Option<&Value>) -> Result<Value, Fault> {
    let frozen = process.errors.frozen();
    let sees_present = process.partition.dialect().traps == Family::Iris || process.errors.is_stack_growing();
    let present = if sees_present { process.stack().level() as usize } else { 0 };
    if level == -1 && item.is_none() {
        return Ok((frozen.len().max(present) as i64 - 1).into());
    }
    let record = usize::try_from(level).ok().and_then(|index| match frozen.get(index) {
        // In ObjectScript an error that was caught leaves $ECODE set, and must not hide the present.
        Some((_, codes))
            if process.partition.dialect().traps == Family::Iris
                && let Some(frame) = process.stack().frame_at(index + 1) =>
        {
            Some((frame, codes.clone()))
        }
        Some((frame, codes)) => Some((frame, codes.clone())),
        None => Some((process.stack().frame_at(index + 1).filter(|_| sees_present)?, Value::EMPTY)),
    });
    let describe: fn(&Frame, Value) -> Value =
        match item.map(|item| item.text().to_ascii_uppercase()).as_deref() {
            None if level == 0 && process.id() == JobId(0) => {
                return Ok(Value::concat(&[b"-run ", &process.title().text()]));
            }
            None if level == 0 => return Ok("-direct".into()),
            None => |frame, _| how_entered(frame).into(),
            Some(b"PLACE") if process.partition.dialect().has_objects => |frame, _| {
                frame.code.routine.map_or("@".into(), |_| frame.code.error_place(frame.line()).into())
            },
            Some(b"PLACE") => |frame, _| frame.code.routine.map_or("@".into(), |_| frame.place().into()),
            Some(b"MCODE") => |frame, _| frame.code.text(frame.line() as usize).unwrap_or_default(),
            Some(b"ECODE") => |_, codes| codes,
            Some(_) => return Err(language::INVSTACODE.with(item.cloned())),
        };
    Ok(record.map_or(Value::EMPTY, |(frame, codes)| describe(frame, codes)))
}

fn how_entered(frame: &Frame) -> &'static str {
    match frame.kind {
        Kind::Call(Purpose::Function(_) | Purpose::Alias(_)) => "$$",
        Kind::Xecute => "XECUTE",
        _ => "DO",
    }
}

/// ZMESSAGE. A message that is not an error is only printed.
pub fn signal_message(process: &mut Process, host: &mut Host, values: &[Value]) -> OpResult {
    let fault = numbered(values[0].integer()?, &values[1..]);
    if RESERVED.iter().any(|kind| fault.is(kind)) {
        return Err(language::SPCLZMSG.fault().then(fault));
    }
    if fault.number() < SYSTEM_ERRORS || fault.number().is_multiple_of(2) {
        return Err(fault);
    }
    process.report(host, &fault);
    Ok(Flow::Onward)
}

fn numbered(number: i64, arguments: &[Value]) -> Fault {
    match u32::try_from(number).ok().and_then(ErrorKind::numbered) {
        Some(kind) => kind.with(arguments.iter().cloned()).with_severity_of(number as u32),
        None => Fault::system(number as i32),
    }
}
