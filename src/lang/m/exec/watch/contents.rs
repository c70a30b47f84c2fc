//! A watch on a node that holds an object covers what the tree shows below it: properties, elements and keys.

use super::writes::{Extent, Home, PendingWrite, Version, Watched};
use crate::lang::m::exec::variables::{Object, Slot};
use crate::lang::m::exec::{Machine, Process};
use crate::target::Interest;
use crate::value::{Subscript, Tree, Value};

impl Machine {
    /// Call it before a property is written, for the probes whose nodes hold its object.
    #[inline(never)]
    pub(super) fn before_contents_write(&mut self, slot: Slot, path: &[Subscript], extent: Extent) {
        let process = &mut self.process;
        let Some(object) = process.locals.objects.get(slot.object) else { return };
        let pending_writes = process.locals.watched().iter().enumerate().filter_map(|(probe, watched)| {
            let part =
                process.holds(watched, object).then(|| process.part(watched, object, slot.index, path))??;
            let before = Version::Slot(slot, object.slot(slot.index).clone());
            Some(PendingWrite { part: Some(part.into()), ..PendingWrite::new(probe, before, path, extent) })
        });
        let pending_writes: Vec<_> = pending_writes.collect();
        process.locals.pending_writes.extend(pending_writes);
    }
}

impl Process {
    fn holds(&self, watched: &Watched, object: &Object) -> bool {
        let is_in = |array: &Tree| array.get(&watched.path) == Some(&object.oref);
        match watched.home {
            // Nobody sets a collection property, so its writes are those of its elements.
            Home::Slot(job, slot, serial) if job == self.id => {
                let owner = self.locals.objects.get(slot.object).filter(|owner| owner.serial == serial);
                owner.is_some_and(|owner| {
                    is_in(owner.slot(slot.index))
                        && (watched.interest == Interest::Changes
                            || owner.class.owner_of(slot.index).collection.is_some())
                })
            }
            Home::Named(job, name, _) | Home::PropertyOf(job, name, _)
                if job == self.id && watched.interest == Interest::Changes =>
            {
                let mut cells = self.variables_named(name).filter(|cell| is_in(self.locals.contents(*cell)));
                cells.any(|cell| {
                    matches!(watched.home, Home::PropertyOf(..)) || self.is_home(&watched.home, cell)
                })
            }
            _ => false,
        }
    }

    /// The part of the object that a write is to, under the name that the user knows. The library's workings have none.
    fn part(&self, watched: &Watched, object: &Object, index: usize, path: &[Subscript]) -> Option<Watched> {
        let (class, property) = (&object.class, object.class.owner_of(index));
        let holder = watched.name(&watched.path, self.settings.chset);
        let key =
            || object.slot(class.property("Keys".into())?.slot).get(path.get(..1)?).map(Value::to_string);
        let is = |name: &str| class.extends(name.into());
        let (title, titled) = match (&watched.home, property.name.text()) {
            (Home::PropertyOf(.., wanted), b"Values")
                if is("%Library.DynamicObject") && key()? == wanted.to_string() =>
            {
                (holder, 1)
            }
            (Home::PropertyOf(..), _) => return None,
            (_, b"Values") if is("%Library.DynamicObject") && !path.is_empty() => {
                (format!("{holder}.{}", key()?), 1)
            }
            (_, b"Values") if is("%Library.DynamicAbstractObject") => (holder, 0),
            (_, b"Oref") if is("%Collection.Super") => (holder, 0),
            (_, b"Data") if is("%ZStep.Values") => (holder, 0),
            _ if is("%Collection.Super") || property.is_internal || index != property.value_slot() => {
                return None;
            }
            _ => (format!("{holder}.{}", property.name), 0),
        };
        Some(Watched {
            title: title.into(),
            titled,
            path: path.to_vec(),
            extent: Extent::Subtree,
            ..watched.clone()
        })
    }
}
