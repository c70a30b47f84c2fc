//! The compiler's state, and how it emits ops, allocates registers and joins up jumps.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::bytecode::{Address, Code, Destination, Marks, Op, Operand, Origin, Register, Role, Site};
use super::layout::Layout;
use crate::lang::m::dialect::settings::Settings;
use crate::lang::m::error::Fault;
use crate::lang::m::names::Name;
use crate::lang::m::syntax::SyntaxError;
use crate::lang::m::syntax::ast::{Binding, Expr};
use crate::target::{Source, Span};
use crate::value::Value;

/// Forward jumps that wait to learn where they go.
pub type Exits = SmallVec<[Address; 4]>;

/// The target of a jump among [`Exits`].
pub const UNKNOWN: Address = Address::MAX;

pub struct Compiler<'a> {
    pub code: Code,
    pub settings: Settings,
    /// Whether commands are steps. Those of an argument indirection are part of another.
    pub counts_steps: bool,
    pub line: u32,
    /// The source of the ops being emitted.
    pub span: Span,
    pub role: Role,
    pub site: u32,
    /// Within an inlined XECUTE, where each byte of its code stands in the line.
    pub inlined: Option<Rc<[u32]>>,
    /// Where an argumentless DO on this line goes.
    pub block: Option<u32>,
    /// Jumps that skip the rest of the line, or of the innermost loop's body.
    pub line_exits: Exits,
    /// Jumps out of the innermost loop, if there is one.
    pub loop_exits: Option<Exits>,
    /// Jumps to the next turn of the innermost loop.
    pub continuations: Option<Exits>,
    /// For ObjectScript, whose spans count from the start of a text of many lines.
    pub layout: Option<Layout<'a>>,
    pub procedure: Option<Name>,
    pub is_in_block: bool,
    pub bindings: FxHashMap<Binding, Operand>,
    /// Parts of a boolean expression that were evaluated ahead of it, by their address in the tree.
    pub hoisted: FxHashMap<*const Expr, Hoisted>,
    /// Holds the naked indicator as those parts left it, which a function called after them must not change.
    pub naked: Option<Register>,
    /// Registers below this hold the state of loops.
    pub floor: Register,
    next_register: Register,
    pub errors: Vec<(u32, SyntaxError)>,
}

#[derive(Clone, Copy)]
pub enum Hoisted {
    Value(Operand),
    Reference(Register),
}

impl Compiler<'_> {
    pub fn new(source: Rc<Source>, routine: Option<Name>, settings: Settings) -> Self {
        // Growing by copies would touch twice the memory, while room that stays unused costs none.
        let room = if routine.is_some() { (source.text().len() / 6).min(1 << 21) } else { 0 };
        let code = Code {
            is_library: source.origin == crate::target::Origin::Library,
            source,
            routine,
            ops: Vec::with_capacity(room),
            constants: Vec::with_capacity(room / 2),
            registers: 0,
            lines: Vec::new(),
            labels: FxHashMap::default(),
            origins: Vec::with_capacity(room),
            sites: Vec::with_capacity(room / 4),
            procedures: Vec::new(),
            catches: Vec::new(),
            macros: Vec::new(),
            class: None,
            translation: Default::default(),
            ops_run: Default::default(),
        };
        Self {
            code,
            settings,
            counts_steps: true,
            line: 0,
            span: Span::default(),
            role: Role::Effect,
            site: 0,
            inlined: None,
            block: None,
            line_exits: Exits::new(),
            loop_exits: None,
            continuations: None,
            layout: None,
            procedure: None,
            is_in_block: false,
            bindings: FxHashMap::default(),
            hoisted: FxHashMap::default(),
            naked: None,
            floor: 0,
            next_register: 0,
            errors: Vec::new(),
        }
    }

    pub fn here(&self) -> Address {
        self.code.ops.len() as Address
    }

    pub fn emit(&mut self, op: Op) {
        self.code.ops.push(op);
        let site = self.code.sites[self.site as usize];
        let (span, role) = Some(self.locate(self.span))
            .filter(|(line, _)| *line == site.line)
            .map_or((site.span, Role::Effect), |(_, span)| (span, self.role));
        self.code.origins.push(Origin { site: self.site, span, registers: self.next_register, role });
    }

    /// Emits a forward jump.
    pub fn exit(&mut self, jump: Op) -> Exits {
        self.emit(jump);
        Exits::from_elem(self.here() - 1, 1)
    }

    /// Makes the jumps go to the next op.
    pub fn land(&mut self, exits: Exits) {
        let here = self.here();
        for exit in exits {
            if let Some(target) = self.code.ops[exit as usize].target_mut() {
                *target = here;
            }
        }
    }

    pub fn begin_site(&mut self, span: Span) {
        self.span = span;
        self.site = self.code.sites.len() as u32;
        let (line, span) = self.locate(span);
        self.code.sites.push(Site { line, span, address: self.here(), end: None });
    }

    pub fn begin_command(&mut self, span: Span) {
        self.free_registers();
        self.begin_site(span);
        if self.counts_steps {
            let (line, here) = (self.locate(span).0, self.here());
            if let Some(line) = self.code.lines.get_mut(line as usize) {
                line.command.get_or_insert(here);
            }
            self.emit(Op::Command(Marks::default()));
        }
    }

    /// The line of the file at an offset into ObjectScript text.
    pub fn line_at(&self, offset: u32) -> u32 {
        self.locate(Span { start: offset, end: offset }).0
    }

    /// Makes the next op the start of a line, unless that has begun already.
    pub fn begin_line(&mut self, offset: u32) {
        let (line, here) = (self.line_at(offset), self.here());
        if let Some(line) = self.code.lines.get_mut(line as usize) {
            line.address = line.address.min(here);
        }
    }

    /// Attributes the ops that `emit` makes to `span`, which is an expression.
    pub fn within<T>(&mut self, span: Span, emit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.span, self.role);
        (self.span, self.role) = (span, Role::Value);
        let result = emit(self);
        (self.span, self.role) = outer;
        result
    }

    fn locate(&self, span: Span) -> (u32, Span) {
        if let Some(layout) = self.layout {
            return layout.locate(span);
        }
        let Some(offsets) = &self.inlined else { return (self.line, span) };
        let at = |offset: u32| offsets.get(offset as usize).copied().unwrap_or_default();
        (self.line, Span { start: at(span.start), end: at(span.end) })
    }

    /// Emits `fault`, and lists it among the routine's errors.
    pub fn reject(&mut self, fault: Fault) {
        let (line, span) = self.locate(self.span);
        self.errors.push((line, SyntaxError { fault: fault.clone(), span }));
        self.emit(Op::Raise(fault));
    }

    /// A register that stays untouched until the next statement.
    pub fn register(&mut self) -> Register {
        self.next_register += 1;
        self.code.registers = self.code.registers.max(self.next_register);
        self.next_register - 1
    }

    pub fn free_registers(&mut self) {
        self.next_register = self.floor;
        self.hoisted.clear();
    }

    /// Keeps the registers in use from being freed, until the floor is put back.
    pub fn hold_registers(&mut self) {
        self.floor = self.next_register;
    }

    pub fn constant(&mut self, value: impl Into<Value>) -> Operand {
        self.code.constants.push(Some(value.into()));
        Operand::constant(self.code.constants.len() as u32 - 1)
    }

    /// Reads a local now, so that nothing which runs later can change the operand.
    pub fn pin(&mut self, operand: Operand) -> Operand {
        if operand.as_local().is_none() {
            return operand;
        }
        let to = Destination::register(self.register());
        self.emit(Op::Copy { to, from: operand });
        to.into()
    }
}
