//! One entry of a job's stack.

use std::rc::Rc;

use crate::lang::m::compile::bytecode::{Address, Code, LineEntry, Procedure, Purpose, Register};
use crate::lang::m::names::Name;
use crate::target::{Origin, Step};

#[derive(Clone)]
pub struct Frame {
    pub code: Rc<Code>,
    /// The next op.
    pub pc: Address,
    pub kind: Kind,
    /// Where its registers start among the job's.
    pub base: u32,
    /// How many things NEW had hidden when it began.
    pub hidden: u32,
    /// $ZLEVEL.
    pub level: u32,
    /// The last step before the call that it belongs to.
    pub entered: Step,
    /// The line that was called, until a GOTO leaves that code.
    pub entry: Option<u32>,
    /// $TEST when it began.
    pub test: bool,
    pub resumption: Resumption,
    /// Whether the innermost routine from here down is one of zstep's library.
    pub is_in_library: bool,
}

// An explicit tag is quicker to test than one that is folded into a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// Below the job's first call. No program sees it.
    Root,
    Call(Purpose),
    Block,
    Xecute,
    Indirect {
        to: Register,
    },
    Trap(Handler),
    /// Code that the debugger's user typed.
    Prompt,
    /// The loop of GT.M's direct mode.
    DirectMode,
    /// A line that was typed in direct mode.
    Typed,
    /// The action of a ZBREAK or ZSTEP.
    Action(Trigger),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handler {
    Etrap,
    Ztrap,
    /// $ZTRAP, for an error that a higher level has passed on. The line goes on after its call.
    Rethrown,
    Exception,
    Zyerror,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    Zbreak,
    Zstep,
}

/// What to do when a frame runs again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resumption {
    Onward,
    /// Its command failed, and starts again.
    Retry,
    /// It is before a command whose step has not been counted.
    Before,
    /// The same, and the command's ZBREAK or ZSTEP has had its turn.
    Attended,
    /// The same, but the turn is that of the line which was called, and has only a formal list.
    AtFormals,
}

impl Kind {
    /// A transparent frame acts for the one below it, which gets its NEW, QUIT and GOTO.
    #[inline]
    pub fn is_transparent(self) -> bool {
        !matches!(self, Self::Root | Self::Call(_) | Self::Block | Self::Xecute)
    }
}

impl Frame {
    pub fn root(code: Rc<Code>) -> Self {
        Self {
            is_in_library: code.routine.is_some() && code.is_library,
            code,
            pc: 0,
            kind: Kind::Root,
            base: 0,
            hidden: 0,
            level: 0,
            entered: Step(0),
            entry: None,
            test: true,
            resumption: Resumption::Onward,
        }
    }

    /// An address just beyond an op of the command that it is at.
    pub fn position(&self) -> Address {
        self.pc
            + Address::from(matches!(
                self.resumption,
                Resumption::Before | Resumption::Attended | Resumption::AtFormals
            ))
    }

    /// The procedure in braces that it is in, if any.
    pub fn procedure(&self) -> Option<&Procedure> {
        self.code.procedure_around(self.position().max(self.code.site(self.position()).address + 1))
    }

    /// The private variables of that procedure.
    pub fn privates(&self) -> Vec<Name> {
        let names = self.procedure().into_iter().flat_map(|it| it.formals.iter().chain(&it.privates));
        names.copied().filter(|name| !name.is_public()).collect()
    }

    /// The parameters of the label or method that was called.
    pub fn formals(&self) -> &[Name] {
        let formals = self.entry.map(|line| &self.code.lines[line as usize]).and_then(|line| {
            line.procedure
                .map(|index| &self.code.procedures[index as usize].formals)
                .or(line.formals.as_ref())
        });
        formals.map_or(&[], |formals| formals)
    }

    /// Whether the only op that it has run of its line is the first.
    pub fn has_begun_line(&self) -> bool {
        self.code
            .lines
            .get(self.code.site(self.pc).line as usize)
            .is_some_and(|line| line.address + 1 == self.pc)
    }

    /// Whether it is in a routine, and not in one of zstep's library.
    pub fn is_the_users(&self) -> bool {
        self.code.routine.is_some() && self.code.source.origin != Origin::Library
    }

    pub fn line(&self) -> u32 {
        self.entry
            .filter(|_| self.resumption == Resumption::AtFormals)
            .unwrap_or(self.code.site(self.position()).line)
    }

    /// The line that was called, if it has a formal list but no command, and `step` is the call's first.
    pub fn bare_formals(&self, step: Step) -> Option<u32> {
        let is_bare = |line: &LineEntry| line.formals.is_some() && line.command.is_none();
        self.entry.filter(|line| self.entered.0 + 1 == step.0 && is_bare(&self.code.lines[*line as usize]))
    }

    /// As $ZPOSITION names the line.
    pub fn place(&self) -> String {
        self.code.place(self.line())
    }
}
