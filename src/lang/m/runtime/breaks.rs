//! What a job has asked for at the start of lines: ZBREAK, ZSTEP and VIEW "TRACE".

use std::cmp::Reverse;
use std::rc::Rc;

use super::{Frame, Place, Profile, Trigger};
use crate::lang::m::compile::bytecode::{Code, Mark, Marks};
use crate::lang::m::names::Name;
use crate::target::Step;
use crate::value::Value;

#[derive(Clone, Default)]
pub struct Breaks {
    zbreaks: Vec<Zbreak>,
    zstep: Option<Zstep>,
    profile: Option<Box<Profile>>,
}

#[derive(Clone)]
struct Zbreak {
    code: Rc<Code>,
    line: u32,
    /// As the first ZBREAK for the line spelled it.
    place: Place,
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

impl Zbreak {
    fn is_at(&self, code: &Rc<Code>, line: u32) -> bool {
        Rc::ptr_eq(&self.code, code) && self.line == line
    }
}

impl Breaks {
    /// Whether every line needs [`Self::at_line`], and not only those that are marked.
    pub fn is_alert(&self) -> bool {
        self.zstep.is_some() || self.profile.is_some()
    }

    /// The lines of ZSHOW "B".
    pub fn lines(&self) -> Vec<Vec<u8>> {
        let mut zbreaks: Vec<_> = self.zbreaks.iter().collect();
        zbreaks.sort_by_key(|zbreak| Reverse((zbreak.code.routine.map(Name::text), zbreak.line)));
        let line = |Zbreak { code, place, action, .. }: &Zbreak| {
            let offset = place.offset.filter(|offset| *offset != 0).map(|offset| format!("+{offset}"));
            let [label, routine] = [place.label, code.routine].map(|name| name.map_or(&[][..], Name::text));
            [label, offset.unwrap_or_default().as_bytes(), b"^", routine, b">", &action.text()].concat()
        };
        zbreaks.into_iter().map(line).collect()
    }

    pub fn add(&mut self, (code, line): (Rc<Code>, u32), place: Place, action: Value, skips: i64) {
        code.first_command(line).inspect(|(_, marks)| code.add_mark(marks, Mark::Zbreak));
        match self.zbreaks.iter_mut().find(|zbreak| zbreak.is_at(&code, line)) {
            Some(zbreak) => (zbreak.action, zbreak.skips) = (action, skips),
            None => self.zbreaks.push(Zbreak { code, line, place, action, skips }),
        }
    }

    pub fn remove(&mut self, code: &Rc<Code>, line: u32) {
        self.zbreaks.retain(|zbreak| !zbreak.is_at(code, line));
    }

    pub fn remove_in(&mut self, routine: Name) {
        self.zbreaks.retain(|zbreak| zbreak.code.routine != Some(routine));
    }

    pub fn remove_all(&mut self) {
        self.zbreaks.clear();
    }

    /// Has `action` run at the next line whose $ZLEVEL is at most `level`.
    pub fn step(&mut self, level: u32, action: Value) {
        self.zstep = (!action.is_empty()).then_some(Zstep { level, action });
    }

    /// Turns tracing on, unless it is. The target of `profile` counts, if it has one.
    pub fn trace(&mut self, profile: Profile) {
        self.profile.get_or_insert_default().retarget(profile);
    }

    pub fn is_tracing(&self) -> bool {
        self.profile.is_some()
    }

    pub fn end_trace(&mut self) -> Option<Profile> {
        self.profile.take().map(|profile| *profile)
    }

    /// The action that is due as `frame` begins a line, whose first command has these marks.
    pub fn at_line(&mut self, frame: &Frame, marks: &Marks, step: Step) -> Option<(Trigger, Value)> {
        if let Some(profile) = &mut self.profile {
            profile.count(frame, step);
        }
        self.due(frame, frame.code.site(frame.pc).line, marks)
    }

    /// The same for a line that is not counted.
    pub fn due(&mut self, frame: &Frame, line: u32, marks: &Marks) -> Option<(Trigger, Value)> {
        let zbreak = self
            .zbreaks
            .iter_mut()
            .find(|it| it.is_at(&frame.code, line))
            .filter(|_| marks.has(Mark::Zbreak));
        match (self.zstep.take_if(|zstep| frame.level <= zstep.level), zbreak) {
            (Some(zstep), _) => Some((Trigger::Zstep, zstep.action)),
            (None, Some(zbreak)) if zbreak.skips <= 0 => Some((Trigger::Zbreak, zbreak.action.clone())),
            (None, zbreak) => {
                zbreak.into_iter().for_each(|zbreak| zbreak.skips -= 1);
                None
            }
        }
    }
}
