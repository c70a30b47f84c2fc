//! Commands that only need their operands evaluated, in a form that tree and bytecode share.
//!
//! In the tree `E` is an expression and `V` a variable; in bytecode they are operands.

use std::rc::Rc;

use super::parameters::Parameter;
use super::special::Special;
use crate::lang::m::functions::pattern::Pattern;
use crate::lang::m::names::Name;

pub enum Action<E, V> {
    Variables(VariableAction<E, V>),
    Device(DeviceAction<E, V>),
    Control(ControlAction<E, V>),
    Lock(LockAction<E, V>),
    Transaction(TransactionAction<E>),
    Tool(ToolAction<E, V>),
}

pub enum VariableAction<E, V> {
    /// With no names, it kills every local.
    KillExcept(Vec<Part<E>>),
    KillAlias(Option<V>),
    Withdraw(V),
    /// With no names, it hides every local.
    NewExcept(Vec<Part<E>>),
    NewSpecial(Special),
    SetSpecial(Special, E),
    SetAlias {
        target: V,
        source: V,
    },
    Merge {
        target: V,
        source: V,
    },
}

pub enum DeviceAction<E, V> {
    NewLine,
    NewPage,
    Tab(E),
    Character(E),
    Mnemonic(Name, Vec<Option<E>>),
    Read { target: V, extent: Extent<E>, timeout: Option<E> },
    Open { device: E, settings: Settings<E>, timeout: Option<E>, space: Option<E> },
    Use { device: E, settings: Settings<E> },
    Close { device: E, settings: Settings<E> },
    Shell(Option<E>),
}

pub type Settings<E> = Vec<(Parameter, Option<E>)>;

pub enum Extent<E> {
    Line,
    Count(E),
    Character,
}

pub enum ControlAction<E, V> {
    Halt(Option<E>),
    Hang(E),
    Job {
        entry: EntryRef<E>,
        actuals: Option<Vec<Actual<E>>>,
        settings: Settings<E>,
        timeout: Option<E>,
    },
    QuitAlias(V),
    Zgoto {
        level: Option<E>,
        entry: Option<EntryRef<E>>,
    },
    Message(Vec<E>),
    Break(Option<E>),
    Continue,
    SetBreak {
        entry: EntryRef<E>,
        action: Option<E>,
        count: Option<E>,
    },
    /// With no entry, it removes every ZBREAK.
    ClearBreak(Option<EntryRef<E>>),
    Step(Stride, Option<E>),
    Throw(Option<E>),
    Ztrap(Option<E>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Into,
    Over,
    OutOf,
}

pub enum LockAction<E, V> {
    Acquire { claim: Claim, names: Vec<LockName<E, V>>, timeout: Option<E> },
    Release { claim: Claim, names: Vec<LockName<E, V>>, timeout: Option<E> },
    ReleaseAll(Claim),
}

pub struct LockName<E, V> {
    pub variable: V,
    /// The letters after InterSystems' `#`.
    pub kind: Option<E>,
}

/// The ways to hold a name, which are released apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Lock,
    /// A lock that other jobs may hold in the same way.
    Shared,
    Allocation,
}

pub enum TransactionAction<E> {
    Start { restore: Restore<Part<E>>, id: Option<E> },
    Commit,
    Restart,
    Rollback(Option<E>),
}

/// The locals that a restart puts back.
pub enum Restore<N> {
    /// TSTART without an argument, which cannot restart.
    Never,
    All,
    Names(Vec<N>),
}

pub enum ToolAction<E, V> {
    View(Vec<E>),
    Show {
        codes: Option<E>,
        target: Option<V>,
    },
    /// With no listing, it writes every local.
    Zwrite(Option<Listing<E, V>>),
    ZwriteSpecial(Special),
    Print {
        first: Option<EntryRef<E>>,
        last: Option<EntryRef<E>>,
    },
    Link(Option<E>),
    /// InterSystems' WRITE and ZWRITE without arguments.
    DumpLocals,
    /// Its ZWRITE of a variable.
    DumpVariable(V, Enclosure),
    DumpValue(DumpForm, E),
}

/// What stands around the namespace of an extended reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enclosure {
    Bars,
    Brackets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DumpForm {
    Zwrite,
    Zzwrite,
    Zzdump,
}

/// An argument of ZWRITE.
pub struct Listing<E, V> {
    pub arrays: Arrays<V>,
    /// What each further subscript must be.
    pub filters: Vec<Filter<E>>,
    /// Whether it ends with `*`, for any descendants.
    pub descendants: bool,
}

pub enum Arrays<V> {
    One(V),
    /// `^(...)`: the naked indicator.
    Naked,
    Locals(Rc<Pattern>),
    Globals(Rc<Pattern>),
}

#[derive(Clone)]
pub enum Filter<E> {
    Exactly(E),
    Between(Option<E>, Option<E>),
    Matching(Rc<Pattern>),
}

/// A name that is written out, or that an expression gives.
#[derive(Clone, Copy)]
pub enum Part<E> {
    Named(Name),
    Computed(E),
}

/// `label+offset^routine`.
pub struct EntryRef<E> {
    pub label: Option<Part<E>>,
    pub offset: Option<E>,
    pub routine: Option<Part<E>>,
}

#[derive(Clone, Copy)]
pub enum Actual<E> {
    Omitted,
    Value(E),
    Reference(Part<E>),
    /// `name...`: the elements of an array that holds their count.
    Spread(Name),
}

impl<E> Part<E> {
    pub fn expression(&self) -> Option<&E> {
        match self {
            Self::Named(_) => None,
            Self::Computed(expression) => Some(expression),
        }
    }
}

impl<E> EntryRef<E> {
    pub fn expressions(&self) -> impl Iterator<Item = &E> {
        let [label, routine] = [&self.label, &self.routine].map(|part| part.as_ref()?.expression());
        [label, self.offset.as_ref(), routine].into_iter().flatten()
    }
}

impl<E> Actual<E> {
    pub fn expression(&self) -> Option<&E> {
        match self {
            Self::Omitted | Self::Spread(_) => None,
            Self::Value(expression) => Some(expression),
            Self::Reference(name) => name.expression(),
        }
    }
}

impl<E, V> From<VariableAction<E, V>> for Action<E, V> {
    fn from(action: VariableAction<E, V>) -> Self {
        Self::Variables(action)
    }
}

impl<E, V> From<DeviceAction<E, V>> for Action<E, V> {
    fn from(action: DeviceAction<E, V>) -> Self {
        Self::Device(action)
    }
}

impl<E, V> From<ControlAction<E, V>> for Action<E, V> {
    fn from(action: ControlAction<E, V>) -> Self {
        Self::Control(action)
    }
}

impl<E, V> From<LockAction<E, V>> for Action<E, V> {
    fn from(action: LockAction<E, V>) -> Self {
        Self::Lock(action)
    }
}

impl<E, V> From<TransactionAction<E>> for Action<E, V> {
    fn from(action: TransactionAction<E>) -> Self {
        Self::Transaction(action)
    }
}

impl<E, V> From<ToolAction<E, V>> for Action<E, V> {
    fn from(action: ToolAction<E, V>) -> Self {
        Self::Tool(action)
    }
}
