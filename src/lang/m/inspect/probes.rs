//! From a reference as the user writes it to a probe.

use std::rc::Rc;

use super::trial;
use crate::lang::m::machine::{Extent, Home, Machine, Watched};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::Fragment;
use crate::target::{Interest, JobId, Probe, Refusal};
use crate::value::character::displayable;
use crate::value::zwrite;

pub fn probe(machine: &Machine, job: JobId, text: &str, interest: Interest) -> Result<Probe, Refusal> {
    let text = text.trim();
    if machine.compile_typed(text, Fragment::Variable).is_err() {
        return Err(Refusal(format!(
            "`{text}` is no variable or node. `display {text}` shows an expression at every pause."
        )));
    }
    let found = trial::run(machine, job, text, Fragment::Variable).and_then(|mut copy| {
        let node = copy.errand.reference.take().ok_or_else(|| Refusal(format!("`{text}` means no node.")))?;
        copy.watched(&node, text, interest).map_err(trial::refusal)
    });
    let watched = found.or_else(|why| awaited_property(machine, job, text, interest).ok_or(why))?;
    let mut name = Vec::new();
    zwrite::reference(&mut name, &watched.title, &watched.path, machine.process.settings.chset);
    Ok(Probe { name: displayable(&name), node: Rc::new(watched) })
}

/// `order.Total`, while `order` holds no object yet.
fn awaited_property(machine: &Machine, job: JobId, text: &str, interest: Interest) -> Option<Watched> {
    let (process, (holder, property)) = (machine.job(job), text.split_once('.')?);
    let is_name = |name: &str| Name::parse(name.as_bytes()).is_some();
    let value = process.locals.array(process.local_named(holder.as_bytes())).value.as_ref();
    let has_object = value.is_some_and(|value| process.locals.objects.of(value).is_some());
    (interest == Interest::Changes && is_name(holder) && is_name(property) && !has_object).then(|| Watched {
        title: text.into(),
        home: Home::PropertyOf(job, holder.into(), property.into()),
        path: Vec::new(),
        extent: Extent::Subtree,
        interest,
    })
}
