//! The functions that ask the machine or the world around it, and ZMESSAGE.

use super::specials::timestamp;
use crate::host::Host;
use crate::lang::m::compile::bytecode::{Invocation, Operand};
use crate::lang::m::error::{ErrorKind, Fault, language};
use crate::lang::m::exec::{Flow, Machine, OpResult};
use crate::lang::m::syntax::ast::Inquiry;
use crate::lang::m::syntax::system::SystemFunction;
use crate::value::Value;

/// The system's own errors have numbers below this.
const SYSTEM_ERRORS: u32 = 134;

impl Machine {
    #[inline(never)]
    pub fn inquire(&mut self, host: &mut Host, call: &Invocation<Inquiry>) -> OpResult {
        let values = self.values(&call.arguments)?;
        let arguments: smallvec::SmallVec<[&Value; 4]> = values.iter().collect();
        let value = match call.function {
            Inquiry::Random => self.random(host, values[0].integer()?)?.into(),
            Inquiry::Stack => self.process.stack(values[0].integer()?, values.get(1))?,
            Inquiry::View => self.viewed(&values)?,
            Inquiry::Message => numbered(values[0].integer()?, &vec!["!AD".into(); 8]).message().into(),
            Inquiry::JobExam => self.examine_job(host, values.first(), values.get(1))?,
            Inquiry::Socket => self.process.io.zsocket(&arguments)?,
            Inquiry::Now => {
                let (now, minutes_west) = (host.now(), values.first().map(Value::integer).transpose()?);
                timestamp(
                    now.micros,
                    minutes_west.map_or(now.offset_seconds.into(), |it| -60 * it.clamp(-1440, 1440)),
                )
            }
            Inquiry::IsObject => values[0].as_object().is_some().into(),
            Inquiry::ClassName => self.process.class_name(values.first()),
            Inquiry::Object => return self.object_primitive(host, &values, call.to).map(|()| Flow::Onward),
            Inquiry::Class => self.class_primitive(host, &values)?,
            Inquiry::Sql => self.sql_primitive(host, &values)?,
            Inquiry::Unsupported => return Err(Fault::unsupported(values[0].clone())),
            Inquiry::Seek => self.process.io.zseek(
                host,
                values[0].integer()?,
                values.get(1).map_or(Ok(0), Value::integer)?,
            )?,
            Inquiry::EndOfFileMode => {
                self.process.io.flag_end_of_file(values.first().map(Value::truth).transpose()?).into()
            }
            Inquiry::RefInKind => {
                let strips = &mut self.process.naming.strips_namespace;
                std::mem::replace(strips, values.first().map_or(Ok(*strips), Value::truth)?).into()
            }
            Inquiry::Redirect => {
                self.process.set_redirection(values.first().map(Value::truth).transpose()?)?.into()
            }
            Inquiry::System(function) => match self.about_own_job(host, function, &values)? {
                Some(answer) => answer,
                None => self.process.system.call(host, function, &arguments)?,
            },
        };
        self.process.store(call.to, value);
        Ok(Flow::Onward)
    }

    pub(super) fn values(&self, operands: &[Operand]) -> Result<smallvec::SmallVec<[Value; 4]>, Fault> {
        operands.iter().map(|operand| self.process.owned(*operand)).collect()
    }

    /// Answers for the jobs of this run, of which the system knows nothing.
    fn about_own_job(
        &mut self,
        host: &mut Host,
        function: SystemFunction,
        values: &[Value],
    ) -> Result<Option<Value>, Fault> {
        let (SystemFunction::Zgetjpi | SystemFunction::Zsigproc, [number, item]) = (function, values) else {
            return Ok(None);
        };
        Ok(match self.is_job_alive(number.integer()?) {
            Some(_) if function == SystemFunction::Zsigproc => {
                Some(self.signal_job(host, number.integer()?, item)?.into())
            }
            Some(is_alive) if item.text().eq_ignore_ascii_case(b"ISPROCALIVE") => Some(is_alive.into()),
            _ => None,
        })
    }

    fn random(&mut self, host: &mut Host, range: i64) -> Result<i64, Fault> {
        if range < 1 {
            return Err(language::RANDARGNEG.fault());
        }
        let mut generator = fastrand::Rng::with_seed(self.random.unwrap_or_else(|| host.seed()));
        let number = generator.i64(0..range.min(i32::MAX.into()));
        self.random = Some(generator.get_seed());
        Ok(number)
    }

    /// ZMESSAGE. A message that is not an error is only printed.
    pub(super) fn signal_message(&mut self, host: &mut Host, arguments: &[Operand]) -> OpResult {
        let values = self.values(arguments)?;
        let fault = numbered(values[0].integer()?, &values[1..]);
        if fault.number() < SYSTEM_ERRORS || fault.number().is_multiple_of(2) {
            return Err(fault);
        }
        self.process.io.report_error(host, &fault.lines());
        Ok(Flow::Onward)
    }
}

fn numbered(number: i64, arguments: &[Value]) -> Fault {
    match u32::try_from(number).ok().and_then(ErrorKind::numbered) {
        Some(kind) => kind.with(arguments.iter().cloned()),
        None => Fault::system(number as i32),
    }
}
