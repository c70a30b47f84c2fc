//! NEW: hiding names and special variables until a frame ends.

use super::Partition;
use crate::lang::m::compile::bytecode::Address;
use crate::lang::m::dialect::Family;
use crate::lang::m::names::Name;
use crate::lang::m::runtime::stack::make_room;
use crate::lang::m::runtime::{CellId, Frame, Handler, Hidden, Saved, Trap};
use crate::lang::m::syntax::special::{Special, Stored};
use crate::value::{Tree, Value};

impl Partition {
    /// Puts a name's variable aside, and gives it the caller's share of `cell`. `place` is as [`Hidden::Name`] has it.
    #[inline(always)]
    pub(super) fn hide_behind(&mut self, name: Name, cell: CellId, place: Address) {
        let cell = self.locals.swap(name, cell);
        make_room(&mut self.hidden);
        self.hidden.push(Hidden::Name(name, cell, place));
    }

    #[inline(always)]
    pub fn hide_each(&mut self, names: &[Name]) {
        self.hide_from(names, self.stack.owner().pc);
    }

    #[inline(never)]
    pub(super) fn hide_from(&mut self, names: &[Name], place: Address) {
        if self.locals.may_watch(names.iter().copied().collect()) {
            return names.iter().for_each(|name| self.hide_behind(*name, CellId::VACANT, place));
        }
        self.hide_unwatched(names, place);
    }

    /// No name may be [watched](super::Locals::may_watch).
    #[inline(always)]
    pub fn hide_unwatched(&mut self, names: &[Name], place: Address) {
        self.hidden.extend(self.locals.unbind(names).map(|(name, cell)| Hidden::Name(name, cell, place)));
    }

    pub fn hide_all_but(&mut self, kept: Vec<Name>) {
        self.hide_each(&self.bound_except(&kept));
        let shared = if self.dialect().has_private_variables { &[][..] } else { &kept };
        let cells: Vec<_> = shared.iter().map(|name| self.locals.claim(*name)).collect();
        self.save(Saved::AllBut(kept, self.stack.owner().pc));
        for cell in cells {
            self.locals.share(cell);
            self.save(Saved::Share(cell));
        }
    }

    /// Whether `name` has been put aside since `frame` began, by NEW or as a formal parameter.
    pub fn has_hidden_since(&self, frame: &Frame, name: Name) -> bool {
        self.has_hidden_above(frame.hidden as usize, name)
    }

    pub fn has_hidden_above(&self, height: usize, name: Name) -> bool {
        self.hidden.iter().skip(height).any(|hidden| match hidden {
            Hidden::Name(hidden, ..) => *hidden == name,
            other => matches!(self.saved(other), Some(Saved::AllBut(kept, _)) if !kept.contains(&name)),
        })
    }

    pub fn is_alias(&self, name: Name) -> bool {
        self.locals.is_aliased(self.locals.cell(name))
    }

    pub fn save(&mut self, saved: Saved) {
        self.hidden.push(Hidden::Other(self.saved.len() as u32));
        self.saved.push(saved);
    }

    #[inline(never)]
    pub fn unhide_to(&mut self, height: usize) {
        self.unhide_at_once(height);
    }

    /// The same with no call, unless an array, an object or a watch is involved.
    #[inline(always)]
    pub(super) fn unhide_at_once(&mut self, height: usize) {
        if self.unhide_plain_to(height).is_none() {
            self.unhide_any_to(height);
        }
    }

    /// It gives nothing if it has not gone all the way.
    #[inline(always)]
    fn unhide_plain_to(&mut self, height: usize) -> Option<()> {
        while self.hidden.len() > height {
            let Hidden::Name(name, outer, _) = *self.hidden.last()? else { return None };
            self.locals.bind_plainly(name, outer)?;
            self.hidden.pop();
        }
        Some(())
    }

    #[inline(never)]
    fn unhide_any_to(&mut self, height: usize) {
        while let Some(hidden) = self.hidden.pop() {
            match hidden {
                Hidden::Name(name, cell, _) => self.locals.bind(name, cell),
                Hidden::Other(_) => self.saved.pop().into_iter().for_each(|saved| self.restore(saved)),
            }
            if self.unhide_plain_to(height).is_some() {
                return;
            }
        }
    }

    #[inline(never)]
    fn restore(&mut self, saved: Saved) {
        match saved {
            Saved::AllBut(kept, _) => {
                for name in self.bound_except(&kept) {
                    self.locals.bind(name, CellId::VACANT);
                }
            }
            Saved::Share(cell) => self.locals.release(cell),
            Saved::Trap(trap) => _ = self.specials.set_trap(trap),
            Saved::Namespace(name) => self.naming.choose_directory(&name),
            Saved::LastGlobal(node) => self.naming.set_last_global(node),
            Saved::CopyBack(copy) => self.copy_back(copy),
            Saved::Estack(base) => _ = self.specials.set_estack_base(base),
            Saved::Special(special, value) => self.set_stored(special, value),
        }
    }

    /// The array of one of a call's formal parameters, even if a later frame has hidden its name.
    pub fn formal(&self, frame: &Frame, index: usize) -> Option<&Tree> {
        let [Hidden::Name(name, ..), later @ ..] = self.hidden.get(frame.hidden as usize + index..)? else {
            return None;
        };
        let hidden = later.iter().find_map(|hidden| match hidden {
            Hidden::Name(other, cell, _) if other == name => Some(*cell),
            _ => None,
        });
        Some(self.locals.contents(hidden.unwrap_or(self.locals.cell(*name))))
    }

    fn bound_except(&self, kept: &[Name]) -> Vec<Name> {
        let names = self.locals.bound().map(|(name, _)| name).filter(|name| !kept.contains(name));
        names.filter(|name| !self.dialect().has_private_variables || name.is_public()).collect()
    }

    pub fn hide_special(&mut self, special: Special) {
        let level = self.stack.level();
        let saved = match special {
            Special::Fixed(..) => return,
            Special::Estack => Saved::Estack(self.specials.set_estack_base(level)),
            Special::Etrap
                if self.specials.trap().handler == Handler::Ztrap && self.dialect().traps == Family::Gtm =>
            {
                let old = self.specials.set_trap(Trap { handler: Handler::Etrap, code: Value::EMPTY, level });
                // An empty $ZTRAP comes back as an empty $ETRAP, which does not pass over the $ZTRAPs below.
                Saved::Trap(if old.code.is_empty() { Trap { handler: Handler::Etrap, ..old } } else { old })
            }
            Special::Ztrap => {
                let cleared = Trap { handler: Handler::Ztrap, code: Value::EMPTY, level };
                Saved::Trap(self.specials.set_trap(cleared))
            }
            Special::Namespace => Saved::Namespace(self.naming.namespace_name()),
            Special::Stored(stored) => Saved::Special(stored, self.specials.get(stored).clone()),
            _ => Saved::Trap(self.specials.trap().clone()),
        };
        self.save(saved);
        if let Special::Stored(stored @ (Stored::Zyerror | Stored::Zgbldir)) = special {
            self.set_stored(stored, Value::EMPTY);
        }
    }

    /// The variables of a name, outermost first.
    pub fn variables_named(&self, name: Name) -> impl Iterator<Item = CellId> {
        let hidden = self.hidden.iter().filter_map(move |hidden| match hidden {
            Hidden::Name(other, cell, _) if *other == name => Some(*cell),
            _ => None,
        });
        hidden.chain([self.locals.cell(name)])
    }

    /// KILL of every local but those that are `spared`.
    pub fn kill_except(&mut self, spared: &[Name]) {
        let spared_cells: Vec<_> = spared.iter().map(|name| self.locals.cell(*name)).collect();
        let doomed =
            self.locals.bound().filter(|(name, cell)| match self.modes.settings.standard_exclusive_kill {
                true => !spared.contains(name),
                false => !spared_cells.contains(cell),
            });
        let doomed = doomed.filter(|(name, _)| !self.dialect().has_private_variables || name.is_public());
        for (_, cell) in doomed.collect::<Vec<_>>() {
            self.locals.kill(cell, &[]);
        }
    }
}
