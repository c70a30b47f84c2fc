//! The stack as a program sees it: $STACK() and ZSHOW "S".

use crate::lang::m::compile::bytecode::Purpose;
use crate::lang::m::dialect::Family;
use crate::lang::m::error::{Fault, language};
use crate::lang::m::exec::frame::{Handler, Trigger};
use crate::lang::m::exec::{Frame, Kind, Process};
use crate::target::JobId;
use crate::value::Value;

impl Process {
    pub fn stack(&self, level: i64, item: Option<&Value>) -> Result<Value, Fault> {
        let frozen = &self.errors.frozen;
        if level == -1 && item.is_none() {
            return Ok((frozen.len().max(self.frame.level as usize) as i64 - 1).into());
        }
        let record = usize::try_from(level).ok().and_then(|index| match frozen.get(index) {
            // In ObjectScript an error that was caught leaves $ECODE set, and must not hide the present.
            Some((_, codes))
                if self.settings.dialect.traps == Family::Iris
                    && let Some(frame) = self.frame_at(index + 1) =>
            {
                Some((frame, codes.clone()))
            }
            Some((frame, codes)) => Some((frame, codes.clone())),
            None => Some((self.frame_at(index + 1)?, Value::EMPTY)),
        });
        let describe: fn(&Frame, Value) -> Value =
            match item.map(|item| item.text().to_ascii_uppercase()).as_deref() {
                None if level == 0 && self.id == JobId(0) => {
                    return Ok(Value::concat(&[b"-run ", &self.title.text()]));
                }
                None if level == 0 => return Ok("-direct".into()),
                None => |frame, _| how_entered(frame).into(),
                Some(b"PLACE") => |frame, _| frame.code.routine.map_or("@".into(), |_| frame.place().into()),
                Some(b"MCODE") => |frame, _| frame.code.text(frame.line() as usize).unwrap_or_default(),
                Some(b"ECODE") => |_, codes| codes,
                Some(_) => return Err(language::INVSTACODE.with(item.cloned())),
            };
        Ok(record.map_or(Value::EMPTY, |(frame, codes)| describe(frame, codes)))
    }

    fn frame_at(&self, level: usize) -> Option<&Frame> {
        let first = self.callers.partition_point(|frame| (frame.level as usize) < level);
        Some(self.callers.get(first).unwrap_or(&self.frame)).filter(|frame| frame.level as usize == level)
    }

    /// The lines of ZSHOW "S".
    pub fn stack_lines(&self) -> Vec<Vec<u8>> {
        let (mut lines, mut remark) = (Vec::new(), "");
        for frame in self.frames() {
            let line = match frame.kind {
                Kind::Xecute => "        Indirection".into(),
                kind if kind.is_transparent() => {
                    remark = match kind {
                        Kind::Trap(Handler::Etrap | Handler::Ztrap) => "    ($ZTRAP)",
                        Kind::Trap(Handler::Exception) => "    (DEVICE_EXCEPTION)",
                        Kind::DirectMode => "    (Direct mode) ",
                        Kind::Action(Trigger::Zbreak) => "    (ZBREAK)",
                        _ => remark,
                    };
                    continue;
                }
                _ => frame.place(),
            };
            lines.push((line + std::mem::take(&mut remark)).into_bytes());
        }
        lines
    }
}

fn how_entered(frame: &Frame) -> &'static str {
    match frame.kind {
        Kind::Call(Purpose::Function(_) | Purpose::Alias(_)) => "$$",
        Kind::Xecute => "XECUTE",
        _ => "DO",
    }
}
