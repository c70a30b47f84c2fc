//! NEW: hiding names and special variables until a frame ends.

use super::procedures::CopyBack;
use super::{Trap, make_room};
use crate::lang::m::compile::bytecode::Address;
use crate::lang::m::exec::variables::CellId;
use crate::lang::m::exec::{Frame, Process};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::special::Stored;
use crate::value::{Tree, Value};

#[derive(Clone)]
pub enum Hidden {
    /// With the address after the NEW, or 0 if a call hid it.
    Name(Name, CellId, Address),
    Other(Box<Saved>),
}

#[derive(Clone)]
pub enum Saved {
    /// Every name but these is unbound again, before those that were hidden with it come back.
    AllBut(Vec<Name>, Address),
    Trap(Trap),
    Estack(u32),
    Special(Stored, Value),
    Namespace(Value),
    CopyBack(CopyBack),
}

impl Process {
    #[inline(always)]
    pub fn hide(&mut self, name: Name) {
        let cell = self.locals.swap(name, CellId::VACANT);
        self.hidden.push(Hidden::Name(name, cell, self.owner().pc));
    }

    #[inline(always)]
    pub fn hide_each(&mut self, names: &[Name]) {
        self.hide_from(names, self.owner().pc);
    }

    /// `place` is as [`Hidden::Name`] has it.
    #[inline(never)]
    pub(super) fn hide_from(&mut self, names: &[Name], place: Address) {
        for &name in names {
            let cell = self.locals.swap(name, CellId::VACANT);
            make_room(&mut self.hidden);
            self.hidden.push(Hidden::Name(name, cell, place));
        }
    }

    pub fn hide_all_but(&mut self, kept: Vec<Name>) {
        for name in self.bound_except(&kept) {
            self.hide(name);
        }
        self.save(Saved::AllBut(kept, self.owner().pc));
    }

    /// Whether `name` has been put aside since `frame` began, by NEW or as a formal parameter.
    pub fn has_hidden_since(&self, frame: &Frame, name: Name) -> bool {
        self.hidden.iter().skip(frame.hidden as usize).any(|hidden| match hidden {
            Hidden::Name(hidden, ..) => *hidden == name,
            Hidden::Other(saved) => matches!(&**saved, Saved::AllBut(kept, _) if !kept.contains(&name)),
        })
    }

    pub fn save(&mut self, saved: Saved) {
        self.hidden.push(Hidden::Other(Box::new(saved)));
    }

    #[inline(never)]
    pub fn unhide_to(&mut self, height: usize) {
        while self.hidden.len() > height
            && let Some(hidden) = self.hidden.pop()
        {
            match hidden {
                Hidden::Name(name, cell, _) => self.locals.bind(name, cell),
                Hidden::Other(saved) => {
                    std::hint::cold_path();
                    self.restore(*saved);
                }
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
            Saved::Trap(trap) => self.errors.trap = trap,
            Saved::Namespace(name) => self.naming.choose_directory(&name),
            Saved::CopyBack(copy) => self.copy_back(copy),
            Saved::Estack(base) => self.errors.estack_base = base,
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
        names.filter(|name| !self.settings.dialect.has_private_variables || name.is_public()).collect()
    }
}
