//! A job's partition, as the M standard calls it: the stack, and the variables that live as long as its frames.
//!
//! It has what must change together in a call, a NEW or the reading of an operand. It reaches no global, device or
//! other job, and never asks the host.

mod callee;
mod calls;
mod hiding;
mod members;
mod operands;
mod procedures;
mod references;
mod watching;

use std::rc::Rc;

pub use callee::Callee;
pub use members::Addressee;
pub use procedures::Arguments;
pub use references::LastSubscript;

use super::{Hidden, Kept, Locals, Naming, Saved, Specials, Stack, Tuning};
use crate::lang::m::compile::compile_direct_mode;
use crate::lang::m::dialect::Dialect;
use crate::lang::m::dialect::settings::{Environment, NullSubscripts, Settings, Switches};
use crate::lang::m::functions::Context;
use crate::lang::m::loader::classes::Catalog;
use crate::lang::m::syntax::special::Stored;
use crate::target::JobId;
use crate::value::{Chset, NullCollation, Value};

#[derive(Clone)]
pub struct Partition {
    job: JobId,
    stack: Stack,
    locals: Locals,
    hidden: Vec<Hidden>,
    saved: Vec<Saved>,
    /// What indirection and `Op::Settle` have left, numbered like the registers.
    kept: Vec<Kept>,
    naming: Naming,
    specials: Specials,
    /// The classes that the job has linked.
    catalog: Rc<Catalog>,
    modes: Modes,
    tuning: Tuning,
    /// What an undefined operand is under VIEW "NOUNDEF".
    empty: Value,
    /// Where strings are put together.
    buffer: Vec<u8>,
}

/// The settings that change what a job computes. VIEW sets most of them.
#[derive(Clone, Copy)]
pub struct Modes {
    pub settings: Settings,
    pub context: Context,
    pub switches: Switches,
    pub null_subscripts: NullSubscripts,
    pub null_collation: NullCollation,
    /// VIEW "NOUNDEF".
    pub undefined_is_empty: bool,
    /// InterSystems' RefInKind: $NAME and $QUERY leave out the namespace.
    pub strips_namespace: bool,
    /// Whether a library is to translate the environments of extended references.
    pub translates_environments: bool,
}

impl Modes {
    fn new(settings: Settings, environment: &Environment, specials: &Specials) -> Self {
        let usual =
            if settings.dialect.has_namespaces { NullSubscripts::NotSet } else { NullSubscripts::Allowed };
        Self {
            settings,
            context: Context {
                badchar: !environment.ignores_bad_characters,
                date_form: specials.date_form(),
                pattern_table: environment.pattern_table,
                ..Context::new(settings.chset)
            },
            switches: environment.switches,
            null_subscripts: environment.null_subscripts.unwrap_or(usual),
            null_collation: environment.null_collation,
            undefined_is_empty: environment.undefined_is_empty,
            strips_namespace: false,
            translates_environments: environment.translates_environments,
        }
    }
}

impl Partition {
    pub fn new(
        job: JobId,
        settings: Settings,
        environment: &Environment,
        specials: Specials,
        naming: Naming,
    ) -> Self {
        Self {
            job,
            stack: Stack::new(Rc::new(compile_direct_mode(settings)), environment.most_frames),
            locals: Locals::default(),
            hidden: Vec::new(),
            saved: Vec::new(),
            kept: Vec::new(),
            naming,
            modes: Modes::new(settings, environment, &specials),
            specials,
            catalog: Rc::default(),
            tuning: Tuning::default(),
            empty: Value::EMPTY,
            buffer: Vec::new(),
        }
    }

    pub fn tuning(&self) -> &Tuning {
        &self.tuning
    }

    pub fn tuning_mut(&mut self) -> &mut Tuning {
        &mut self.tuning
    }

    pub fn job(&self) -> JobId {
        self.job
    }

    #[inline(always)]
    pub fn stack(&self) -> &Stack {
        &self.stack
    }

    #[inline(always)]
    pub fn stack_mut(&mut self) -> &mut Stack {
        &mut self.stack
    }

    #[inline(always)]
    pub fn locals(&self) -> &Locals {
        &self.locals
    }

    #[inline(always)]
    pub fn locals_mut(&mut self) -> &mut Locals {
        &mut self.locals
    }

    #[inline(always)]
    pub fn naming(&self) -> &Naming {
        &self.naming
    }

    #[inline(always)]
    pub fn naming_mut(&mut self) -> &mut Naming {
        &mut self.naming
    }

    #[inline(always)]
    pub fn specials(&self) -> &Specials {
        &self.specials
    }

    #[inline(always)]
    pub fn specials_mut(&mut self) -> &mut Specials {
        &mut self.specials
    }

    #[inline(always)]
    pub fn modes(&self) -> &Modes {
        &self.modes
    }

    #[inline(always)]
    pub fn modes_mut(&mut self) -> &mut Modes {
        &mut self.modes
    }

    /// The oldest first.
    pub fn hidden(&self) -> &[Hidden] {
        &self.hidden
    }

    /// What was hidden, if that is no name.
    pub fn saved(&self, hidden: &Hidden) -> Option<&Saved> {
        let Hidden::Other(index) = hidden else { return None };
        self.saved.get(*index as usize)
    }

    #[inline(always)]
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    pub fn catalog_mut(&mut self) -> &mut Catalog {
        Rc::make_mut(&mut self.catalog)
    }

    #[inline(always)]
    pub fn dialect(&self) -> &'static Dialect {
        self.modes.settings.dialect
    }

    #[inline(always)]
    pub fn chset(&self) -> Chset {
        self.modes.settings.chset
    }

    #[inline(always)]
    pub fn context(&self) -> Context {
        self.modes.context
    }

    pub fn set_stored(&mut self, special: Stored, mut value: Value) {
        if special == Stored::Zgbldir {
            if value.is_empty() {
                value = self.naming.home();
            }
            self.naming.choose_directory(&value);
        }
        self.specials.set(special, value);
        self.modes.context.date_form = self.specials.date_form();
    }

    /// A string that `write` puts together, in room that serves again and again.
    #[inline(always)]
    pub fn build<E>(&mut self, write: impl FnOnce(&Self, &mut Vec<u8>) -> Result<(), E>) -> Result<Value, E> {
        let mut buffer = std::mem::take(&mut self.buffer);
        write(self, &mut buffer)?;
        let whole = Value::from(&buffer[..]);
        buffer.clear();
        std::mem::swap(&mut self.buffer, &mut buffer);
        Ok(whole)
    }

    /// The memory that it keeps alive beyond a later copy.
    pub fn weight_beyond(&self, later: Option<&Self>) -> usize {
        self.stack.weight()
            + size_of_val(&self.hidden[..])
            + size_of_val(&self.saved[..])
            + self.locals.weight_beyond(later.map(Self::locals))
    }
}
