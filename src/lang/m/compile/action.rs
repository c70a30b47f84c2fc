//! Actions: each expression becomes an operand, in the order in which they are written.

use super::bytecode::{self, Operand};
use super::emitter::Compiler;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{
    Action, Actual, Arrays, ControlAction, DeviceAction, EntryRef, Extent, Filter,
};
use crate::lang::m::syntax::action::{Listing, LockAction, LockName, Part, Restore, Settings};
use crate::lang::m::syntax::action::{ToolAction, TransactionAction, VariableAction};
use crate::lang::m::syntax::ast::{Expr, Root, Variable};

type Compiled = bytecode::Variable;

impl Compiler<'_> {
    pub fn action(&mut self, action: &Action<Expr, Variable>) -> Action<Operand, Compiled> {
        match action {
            Action::Variables(action) => self.variable_action(action).into(),
            Action::Device(action) => self.device_action(action).into(),
            Action::Control(action) => self.control_action(action).into(),
            Action::Lock(action) => self.lock_action(action).into(),
            Action::Transaction(action) => self.transaction_action(action).into(),
            Action::Tool(action) => self.tool_action(action).into(),
        }
    }

    fn variable_action(
        &mut self,
        action: &VariableAction<Expr, Variable>,
    ) -> VariableAction<Operand, Compiled> {
        use VariableAction::*;
        match action {
            KillExcept(names) => KillExcept(self.parts(names)),
            KillAlias(alias) => KillAlias(alias.as_ref().map(|alias| self.variable(alias))),
            Withdraw(variable) => Withdraw(self.variable(variable)),
            NewExcept(names) => NewExcept(self.parts(names)),
            NewSpecial(special) => NewSpecial(*special),
            SetSpecial(special, value) => SetSpecial(*special, self.operand(value)),
            SetAlias { target, source } => {
                SetAlias { target: self.variable(target), source: self.variable(source) }
            }
            Merge { target, source }
                if matches!(target.root, Root::Indirect(_)) && self.settings.dialect.merges_source_first =>
            {
                // GT.M works out the source first, and refers to it again afterwards.
                let mut source = self.settled_variable(source);
                if let bytecode::Root::Settled(register) = source.root {
                    source.root = bytecode::Root::Indirect(register);
                }
                Merge { source, target: self.variable(target) }
            }
            Merge { target, source } if self.settings.ordered_operands => {
                Merge { target: self.pinned_variable(target), source: self.variable(source) }
            }
            Merge { target, source } => {
                Merge { target: self.variable(target), source: self.variable(source) }
            }
        }
    }

    fn device_action(&mut self, action: &DeviceAction<Expr, Variable>) -> DeviceAction<Operand, Compiled> {
        use DeviceAction::*;
        match action {
            NewLine => NewLine,
            NewPage => NewPage,
            Tab(column) => Tab(self.operand(column)),
            Character(code) => Character(self.operand(code)),
            Mnemonic(name, arguments) => {
                Mnemonic(*name, arguments.iter().map(|it| self.optional(it)).collect())
            }
            Read { target, extent, timeout } => Read {
                target: self.pinned_variable(target),
                extent: match extent {
                    Extent::Line => Extent::Line,
                    Extent::Count(count) => Extent::Count(self.operand(count)),
                    Extent::Character => Extent::Character,
                },
                timeout: self.optional(timeout),
            },
            Open { device, settings, timeout, space } => Open {
                device: self.operand(device),
                settings: self.device_settings(settings),
                timeout: self.optional(timeout),
                space: self.optional(space),
            },
            Use { device, settings } => {
                Use { device: self.operand(device), settings: self.device_settings(settings) }
            }
            Close { device, settings } => {
                Close { device: self.operand(device), settings: self.device_settings(settings) }
            }
            Shell(command) => Shell(self.optional(command)),
        }
    }

    fn control_action(&mut self, action: &ControlAction<Expr, Variable>) -> ControlAction<Operand, Compiled> {
        use ControlAction::*;
        match action {
            Halt(status) => Halt(self.optional(status)),
            Hang(seconds) => Hang(self.operand(seconds)),
            Job { entry, actuals, settings, timeout } => Job {
                entry: self.entry_ref(entry),
                actuals: actuals.as_deref().map(|actuals| self.actuals(actuals)),
                settings: self.device_settings(settings),
                timeout: self.optional(timeout),
            },
            QuitAlias(variable) => QuitAlias(self.variable(variable)),
            Zgoto { level, entry } => {
                Zgoto { level: self.optional(level), entry: self.optional_entry(entry) }
            }
            Message(arguments) => Message(self.operands(arguments.iter()).into_vec()),
            Break(code) => Break(self.optional(code)),
            Continue => Continue,
            Throw(exception) => Throw(self.optional(exception)),
            Ztrap(name) => Ztrap(self.optional(name)),
            SetBreak { entry, action, count } => SetBreak {
                entry: self.entry_ref(entry),
                action: self.optional(action),
                count: self.optional(count),
            },
            ClearBreak(entry) => ClearBreak(self.optional_entry(entry)),
            Step(stride, action) => Step(*stride, self.optional(action)),
        }
    }

    fn lock_action(&mut self, action: &LockAction<Expr, Variable>) -> LockAction<Operand, Compiled> {
        use LockAction::*;
        match action {
            Acquire { claim, names, timeout } => {
                Acquire { claim: *claim, names: self.lock_names(names), timeout: self.optional(timeout) }
            }
            Release { claim, names, timeout } => {
                Release { claim: *claim, names: self.lock_names(names), timeout: self.optional(timeout) }
            }
            ReleaseAll(claim) => ReleaseAll(*claim),
        }
    }

    fn lock_names(&mut self, names: &[LockName<Expr, Variable>]) -> Vec<LockName<Operand, Compiled>> {
        let compile = |LockName { variable, kind }: &LockName<_, _>| LockName {
            variable: self.variable_as(variable, Fragment::LockName),
            kind: self.optional(kind),
        };
        names.iter().map(compile).collect()
    }

    fn transaction_action(&mut self, action: &TransactionAction<Expr>) -> TransactionAction<Operand> {
        use TransactionAction::*;
        match action {
            Start { restore, id } => Start {
                restore: match restore {
                    Restore::Never => Restore::Never,
                    Restore::All => Restore::All,
                    Restore::Names(names) => Restore::Names(self.parts(names)),
                },
                id: self.optional(id),
            },
            Commit => Commit,
            Restart => Restart,
            Rollback(level) => Rollback(self.optional(level)),
        }
    }

    fn tool_action(&mut self, action: &ToolAction<Expr, Variable>) -> ToolAction<Operand, Compiled> {
        use ToolAction::*;
        match action {
            View(arguments) => View(self.operands(arguments.iter()).into_vec()),
            Show { codes, target } => Show {
                codes: self.optional(codes),
                target: target.as_ref().map(|target| self.variable(target)),
            },
            Zwrite(listing) => Zwrite(listing.as_ref().map(|listing| self.listing(listing))),
            ZwriteSpecial(special) => ZwriteSpecial(*special),
            Print { first, last } => {
                Print { first: self.optional_entry(first), last: self.optional_entry(last) }
            }
            DumpLocals => DumpLocals,
            DumpVariable(variable, enclosure) => DumpVariable(self.variable(variable), *enclosure),
            DumpValue(form, value) => DumpValue(*form, self.operand(value)),
            Link(file) => Link(self.optional(file)),
        }
    }

    fn listing(&mut self, listing: &Listing<Expr, Variable>) -> Listing<Operand, Compiled> {
        let arrays = match &listing.arrays {
            Arrays::One(variable) => Arrays::One(self.variable(variable)),
            Arrays::Naked => Arrays::Naked,
            Arrays::Locals(pattern) => Arrays::Locals(pattern.clone()),
            Arrays::Globals(pattern) => Arrays::Globals(pattern.clone()),
        };
        let filters = listing.filters.iter().map(|filter| match filter {
            Filter::Exactly(subscript) => Filter::Exactly(self.operand(subscript)),
            Filter::Between(low, high) => Filter::Between(self.optional(low), self.optional(high)),
            Filter::Matching(pattern) => Filter::Matching(pattern.clone()),
        });
        Listing { arrays, filters: filters.collect(), descendants: listing.descendants }
    }

    pub fn optional(&mut self, expression: &Option<Expr>) -> Option<Operand> {
        expression.as_ref().map(|expression| self.operand(expression))
    }

    fn device_settings(&mut self, settings: &Settings<Expr>) -> Settings<Operand> {
        settings.iter().map(|(parameter, value)| (*parameter, self.optional(value))).collect()
    }

    pub fn part(&mut self, part: &Part<Expr>) -> Part<Operand> {
        match part {
            Part::Named(name) => Part::Named(*name),
            Part::Computed(text) => Part::Computed(self.operand_pinned_if(text, true)),
        }
    }

    fn parts(&mut self, parts: &[Part<Expr>]) -> Vec<Part<Operand>> {
        parts.iter().map(|part| self.part(part)).collect()
    }

    pub fn entry_ref(&mut self, entry: &EntryRef<Expr>) -> EntryRef<Operand> {
        EntryRef {
            label: entry.label.as_ref().map(|label| self.part(label)),
            offset: self.optional(&entry.offset),
            routine: entry.routine.as_ref().map(|routine| self.part(routine)),
        }
    }

    fn optional_entry(&mut self, entry: &Option<EntryRef<Expr>>) -> Option<EntryRef<Operand>> {
        entry.as_ref().map(|entry| self.entry_ref(entry))
    }

    pub fn actuals(&mut self, actuals: &[Actual<Expr>]) -> Vec<Actual<Operand>> {
        let mut operands = self.operands(actuals.iter().filter_map(Actual::expression)).into_iter();
        let compiled = actuals.iter().map(|actual| match actual {
            Actual::Omitted => Some(Actual::Omitted),
            Actual::Spread(name) => Some(Actual::Spread(*name)),
            Actual::Value(_) => operands.next().map(Actual::Value),
            Actual::Reference(Part::Named(name)) => Some(Actual::Reference(Part::Named(*name))),
            Actual::Reference(Part::Computed(_)) => {
                operands.next().map(|name| Actual::Reference(Part::Computed(name)))
            }
        });
        compiled.flatten().collect()
    }
}
