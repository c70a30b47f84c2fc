//! A program's own debugging: BREAK, ZBREAK, ZSTEP and direct mode. Under the debugger, each is a pause.

use std::rc::Rc;

use super::profile::Profile;
use crate::host::Host;
use crate::lang::m::compile::bytecode::{Code, Mark, Marks, Operand};
use crate::lang::m::compile::compile_direct_mode;
use crate::lang::m::error::{Fault, language};
use crate::lang::m::exec::control::Prompt;
use crate::lang::m::exec::frame::{Resumption, Trigger};
use crate::lang::m::exec::{Attendance, Flow, Kind, Machine, OpResult};
use crate::lang::m::runtime::io::Progress;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{EntryRef, Stride};
use crate::lang::m::syntax::special::Stored;
use crate::target::{Step, Stop};
use crate::value::Value;

#[derive(Clone, Default)]
pub struct Breaks {
    zbreaks: Vec<Zbreak>,
    zstep: Option<Zstep>,
    pub(super) profile: Option<Box<Profile>>,
    pub prompts: Vec<Prompt>,
    /// The user's code has ended with a GOTO or a QUIT, so it is done at the next command.
    pub has_left_prompt: bool,
}

#[derive(Clone)]
struct Zbreak {
    code: Rc<Code>,
    line: u32,
    action: Value,
    /// How many more times the line is passed over.
    skips: i64,
}

#[derive(Clone)]
struct Zstep {
    /// The highest $ZLEVEL at which it acts.
    level: u32,
    action: Value,
}

impl Breaks {
    pub fn is_alert(&self) -> bool {
        self.zstep.is_some() || self.profile.is_some() || self.has_left_prompt
    }

    pub fn leave_prompt(&mut self) {
        self.prompts.pop();
        self.has_left_prompt = true;
    }

    /// The lines of ZSHOW "B".
    pub fn lines(&self) -> Vec<Vec<u8>> {
        self.zbreaks.iter().map(|zbreak| zbreak.code.place(zbreak.line).into_bytes()).collect()
    }

    fn remove(&mut self, code: &Rc<Code>, line: u32) {
        self.zbreaks.retain(|zbreak| !(Rc::ptr_eq(&zbreak.code, code) && zbreak.line == line));
    }
}

impl Machine {
    pub(super) fn set_zbreak(
        &mut self,
        host: &mut Host,
        entry: &EntryRef<Operand>,
        action: Option<Operand>,
        count: Option<Operand>,
    ) -> OpResult {
        let (code, line) = self.breakable_line(host, entry)?;
        let action = self.process.optional(action)?.unwrap_or_else(|| "B".into());
        self.compile(&action, Fragment::Commands)?;
        let skips = self.process.integer_or(count, 1)?.saturating_sub(1);
        code.first_command(line).inspect(|(_, marks)| marks.add(Mark::Zbreak));
        self.process.breaks.remove(&code, line);
        self.process.breaks.zbreaks.push(Zbreak { code, line, action, skips });
        Ok(Flow::Onward)
    }

    pub(super) fn clear_zbreak(&mut self, host: &mut Host, entry: Option<&EntryRef<Operand>>) -> OpResult {
        match entry.map(|entry| self.breakable_line(host, entry)).transpose()? {
            Some((code, line)) => self.process.breaks.remove(&code, line),
            None => self.process.breaks.zbreaks.clear(),
        }
        Ok(Flow::Onward)
    }

    fn breakable_line(
        &mut self,
        host: &mut Host,
        entry: &EntryRef<Operand>,
    ) -> Result<(Rc<Code>, u32), Fault> {
        let place = self.place_of(entry)?;
        let code = self.routine_of(host, place)?;
        let line =
            place.line_in(&code).ok().and_then(|line| Some(code.first_command(line.try_into().ok()?)?.0));
        Ok((code, line.ok_or_else(|| language::NOPLACE.fault())?))
    }

    pub(super) fn zstep(&mut self, stride: Stride, action: Option<Operand>) -> OpResult {
        let process = &mut self.process;
        let action = process.optional(action)?.unwrap_or_else(|| process.specials.get(Stored::Zstep).clone());
        let level = match stride {
            Stride::Into => u32::MAX,
            Stride::Over => process.frame.level,
            Stride::OutOf => process.frame.level.saturating_sub(1),
        };
        process.breaks.zstep = Some(Zstep { level, action });
        self.set_alarm();
        Ok(self.leave_direct_mode())
    }

    /// Gives `None` if the command whose step has just been counted is to go ahead as usual.
    pub fn heed_breaks(&mut self, marks: &Marks) -> Result<Option<Flow>, Fault> {
        let (frame, breaks) = (&mut self.process.frame, &mut self.process.breaks);
        if std::mem::take(&mut breaks.has_left_prompt) {
            return Ok(Some(Flow::stop(Stop::Executed(Ok(())))));
        }
        let line = frame.code.site(frame.pc).line;
        let starts_line =
            frame.code.lines.get(line as usize).is_some_and(|line| line.address + 1 == frame.pc);
        if !starts_line
            || std::mem::replace(&mut frame.resumption, Resumption::Onward) == Resumption::Attended
        {
            return Ok(None);
        }
        if let Some(profile) = &mut breaks.profile {
            profile.count(frame, self.steps);
        }
        let is_here = |zbreak: &&mut Zbreak| Rc::ptr_eq(&zbreak.code, &frame.code) && zbreak.line == line;
        let zbreak = breaks.zbreaks.iter_mut().find(is_here).filter(|_| marks.has(Mark::Zbreak));
        let (trigger, action) = match (breaks.zstep.take_if(|zstep| frame.level <= zstep.level), zbreak) {
            (Some(zstep), _) => (Trigger::Zstep, zstep.action),
            (None, Some(zbreak)) if zbreak.skips <= 0 => (Trigger::Zbreak, zbreak.action.clone()),
            (None, zbreak) => {
                zbreak.into_iter().for_each(|zbreak| zbreak.skips -= 1);
                return Ok(None);
            }
        };
        if self.origins.attendance == Attendance::Debugger && action.text().eq_ignore_ascii_case(b"B") {
            return Ok(Some(Flow::stop(Stop::Break)));
        }
        let code = self.compile(&action, Fragment::Commands)?;
        self.take_back_step();
        self.process.frame.resumption = Resumption::Attended;
        // The mark brings the machine back here after the action.
        marks.add(Mark::Zbreak);
        self.process.push(code, 0, Kind::Action(trigger), Step(self.steps));
        self.set_alarm();
        Ok(Some(Flow::Onward))
    }

    pub(super) fn break_here(&mut self, host: &mut Host, code: Option<Operand>) -> OpResult {
        // GT.M evaluates BREAK's argument, and does nothing with it.
        if let Some(flag) =
            self.process.optional(code)?.filter(|_| self.process.settings.dialect.break_takes_flag)
        {
            match &*flag.text() {
                b"0" | b"1" => self.process.io.allow_interrupts(flag.truth()?),
                _ => {
                    return Err(Fault::unsupported(
                        "BREAK with an argument other than 0 or 1; use the debugger's keys to step",
                    ));
                }
            }
            return Ok(Flow::Onward);
        }
        // InterSystems too passes over a BREAK when no programmer is there.
        if self.process.settings.dialect.break_takes_flag && self.origins.attendance != Attendance::Debugger {
            return Ok(Flow::Onward);
        }
        let reason = match self.process.frame.kind {
            Kind::Action(Trigger::Zbreak) => &language::BREAKZBA,
            Kind::Action(Trigger::Zstep) => &language::BREAKZST,
            _ => &language::BREAK,
        };
        Ok(self.interrupt(host, &reason.fault()))
    }

    /// Hands control to whoever is there.
    pub fn interrupt(&mut self, host: &mut Host, reason: &Fault) -> Flow {
        if self.origins.attendance == Attendance::Debugger {
            self.steps += 1;
            return Flow::stop(Stop::Break);
        }
        self.process.prepare_retry();
        self.report_at(host, reason, &self.process.place());
        self.begin_direct_mode();
        Flow::Onward
    }

    pub fn begin_direct_mode(&mut self) {
        let code = Rc::new(compile_direct_mode(self.process.settings));
        self.process.push(code, 0, Kind::DirectMode, Step(self.steps));
    }

    /// ZCONTINUE. Outside direct mode it does nothing.
    pub(super) fn leave_direct_mode(&mut self) -> Flow {
        let process = &mut self.process;
        if process
            .frames()
            .take_while(|frame| frame.kind.is_transparent())
            .any(|frame| frame.kind == Kind::DirectMode)
        {
            process.pop_while(|frame| frame.kind != Kind::DirectMode);
            process.pop();
        }
        Flow::Onward
    }

    #[inline(never)]
    pub fn prompt(&mut self, host: &mut Host) -> OpResult {
        host.set_step(self.steps);
        let prompt = self.process.specials.get(Stored::Zprompt).clone();
        match self.process.io.read_direct_mode_line(host, &prompt.text()) {
            Ok(Progress::Done(Some(line))) => self.begin_commands(&line, Kind::Typed).or_else(|fault| {
                self.process.io.report_error(host, &fault.lines());
                Ok(Flow::Onward)
            }),
            Ok(pending @ Progress::Pending { .. }) => self.once_done("direct mode", pending, |_, _| Ok(())),
            Err(fault) if fault.is(&crate::lang::m::error::devices::CTRLC) => Ok(Flow::Onward),
            Ok(Progress::Done(None)) | Err(_) => Ok(self.end_job(host, 0)),
        }
    }
}
