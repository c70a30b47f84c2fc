//! VIEW "TRACE": counting the lines that run and the labels that are called, as coverage tools need.

use rustc_hash::FxHashMap;

use crate::lang::m::error::{Fault, syntax};
use crate::lang::m::exec::{Array, Frame, Kind, Machine, Reference};
use crate::lang::m::names::Name;
use crate::value::{Chset, Subscript, Value};

#[derive(Clone, Default)]
pub struct Profile {
    /// Where the counts go when tracing ends.
    target: Option<Reference>,
    /// By routine, label and offset. A count without an offset is of calls.
    counts: FxHashMap<(Name, Option<Name>, Option<usize>), u64>,
}

fn global(text: &Value, chset: Chset) -> Result<Reference, Fault> {
    let target = Reference::parse(&text.text(), chset);
    target.filter(|it| matches!(it.array, Array::Global { .. })).ok_or_else(|| syntax::GBLNAME.fault())
}

impl Profile {
    pub fn for_global(target: &Value, chset: Chset) -> Result<Self, Fault> {
        Ok(Self { target: Some(global(target, chset)?), ..Self::default() })
    }

    /// Notes that `frame` is about to run the first command of a line, at step `step`.
    pub fn count(&mut self, frame: &Frame, step: u64) {
        let Some(routine) = frame.code.routine else { return };
        let (label, offset) = frame.code.label_above(frame.line());
        *self.counts.entry((routine, label, Some(offset))).or_default() += 1;
        if let (Kind::Call(_), Some(entry)) = (frame.kind, frame.entry)
            && frame.entered.0 + 1 == step
        {
            *self.counts.entry((routine, frame.code.label_above(entry).0, None)).or_default() += 1;
        }
    }
}

impl Machine {
    pub(super) fn trace(&mut self, is_on: bool, target: Option<&Value>) -> Result<(), Fault> {
        let target = target.map(|text| global(text, self.process.settings.chset));
        let (target, slot) = (target.transpose()?, &mut self.process.breaks.profile);
        let profile = slot.get_or_insert_default();
        profile.target = target.or(profile.target.take());
        let ended = slot.take_if(|_| !is_on);
        self.set_alarm();
        ended.map_or(Ok(()), |profile| self.store_profile(*profile))
    }

    /// GT.M follows each count with four times. A replay could not repeat those, so they are 0.
    fn store_profile(&mut self, Profile { target, counts }: Profile) -> Result<(), Fault> {
        let Some(target) = target else { return Ok(()) };
        counts.into_iter().try_for_each(|((routine, label, offset), count)| {
            let keys =
                [Some(routine.into()), Some(label.map_or("^".into(), Value::from)), offset.map(Value::from)];
            let mut node = target.clone();
            node.path.extend(keys.iter().flatten().map(Subscript::from));
            self.write(&node, format!("{count}:0:0:0:0").into())
        })
    }
}
