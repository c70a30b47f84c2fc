//! Watches on reads. No barrier notices those, so each op is asked what it reads before it runs.

use super::{brief, emit};
use crate::host::patience;
use crate::lang::m::compile::bytecode::{Entry, Matcher, Op, Operand, Root, Variable};
use crate::lang::m::exec::Turn;
use crate::lang::m::runtime::{Access, Array, CellId, Extent, Home, Partition, Reference, Watched};
use crate::lang::m::syntax::action::{Action, Actual, Arrays, ControlAction, DeviceAction, LockAction};
use crate::lang::m::syntax::action::{ToolAction, VariableAction};
use crate::lang::m::syntax::ast::Accessor;
use crate::lang::m::syntax::objectscript::ast::Receiver;
use crate::target::{EventKind, Write};

pub fn emit_reads(partition: &Partition, turn: &mut Turn, op: &Op) {
    let mut probes = partition
        .locals()
        .watched()
        .iter()
        .enumerate()
        .filter(|(_, it)| it.focus.access != Access::Write)
        .peekable();
    if probes.peek().is_none() {
        return;
    }
    let mut reads = Reads { partition, nodes: Vec::new() };
    reads.op(op);
    for (probe, watched) in probes {
        let is_it = |(node, extent): &&(Reference, Extent)| {
            watched.overlaps(&node.path, *extent) && is_in(partition, watched, &node.array)
        };
        let Some((node, _)) = reads.nodes.iter().find(is_it) else { continue };
        // A MERGE from above reads the watched node itself.
        let path = if node.path.len() < watched.path.len() { &watched.path } else { &node.path };
        let value = match (&watched.home, &node.array) {
            (Home::Global(global), _) => {
                patience::unlimited(|| turn.globals.view().get(global, path)).ok().flatten()
            }
            (_, array) => partition.locals().array(array.name()).get(path).cloned(),
        };
        let value = watched.seen(value, partition.chset()).map(|value| brief(partition, &value));
        let name = watched.name(path, partition.chset());
        let read = Write { probe, name, old: value.clone(), new: value, is_first: false, is_read: true };
        emit(partition, turn, EventKind::Write(read));
    }
}

fn is_in(partition: &Partition, watched: &Watched, array: &Array) -> bool {
    match (array, &watched.home) {
        (Array::Global { name, environment }, Home::Global(global)) => {
            partition.naming().stored_global(*name, environment.as_ref()) == *global
        }
        (Array::Local(name), home) => match partition.locals().cell(*name) {
            CellId::VACANT => {
                matches!(home, Home::Named(job, it, _) if (*job, it) == (partition.job(), name))
            }
            cell => partition.is_home(home, cell),
        },
        _ => false,
    }
}

/// The nodes whose value or existence an op is about to ask for.
struct Reads<'a> {
    partition: &'a Partition,
    nodes: Vec<(Reference, Extent)>,
}

impl Reads<'_> {
    fn op(&mut self, op: &Op) {
        match op {
            Op::Copy { from: it, .. }
            | Op::OrElse { default: it, .. }
            | Op::JumpIf { value: it, .. }
            | Op::Indirect { text: it, .. }
            | Op::Xecute(it)
            | Op::QuitWith(it)
            | Op::Yield(it)
            | Op::Return(Some(it))
            | Op::Write(it) => self.operands([it]),
            Op::Add(it)
            | Op::Subtract(it)
            | Op::Multiply(it)
            | Op::Divide(it)
            | Op::IntegerDivide(it)
            | Op::Modulo(it)
            | Op::Power(it) => self.operands([&it.left, &it.right]),
            Op::JumpIfEqual(it) | Op::JumpIfLess(it) | Op::JumpIfGreater(it) | Op::JumpIfRelated(_, it) => {
                self.operands([&it.left, &it.right])
            }
            Op::JumpIfMatch { subject, pattern, .. } => {
                self.operands([subject]);
                self.operands(if let Matcher::Computed(text) = &**pattern { Some(text) } else { None });
            }
            Op::Concatenate(it) => self.operands(&it.parts),
            Op::Intrinsic(call) => self.operands(&call.arguments),
            Op::Inquire(call) => self.operands(&call.arguments),
            Op::Text { entry, .. } | Op::Goto(entry) => self.operands(entry.expressions()),
            Op::Get { variable, .. } | Op::TryGet { variable, .. } => self.node(variable, Extent::Node),
            Op::Kill(variable) | Op::Settle { variable, .. } | Op::YieldReference(variable) => {
                self.subscripts(variable)
            }
            Op::Set { value, variable } => {
                self.operands([value]);
                self.subscripts(variable);
            }
            Op::SetPart(it) => {
                self.operands([&it.delimiter, &it.first, &it.last].into_iter().flatten().chain([&it.value]));
                self.subscripts(&it.variable);
            }
            Op::Access(it) => {
                self.operands(&it.argument);
                match it.accessor {
                    Accessor::Data | Accessor::AliasData | Accessor::Get | Accessor::Increment => {
                        self.node(&it.variable, Extent::Node)
                    }
                    _ => self.subscripts(&it.variable),
                }
            }
            Op::Call(call) => {
                if let Entry::Reference(entry) = &call.entry {
                    self.operands(entry.expressions());
                }
                self.operands(call.actuals.iter().flatten().filter_map(Actual::expression));
            }
            Op::Send(it) => {
                if let Receiver::Object(object)
                | Receiver::ObjectOrClass(object)
                | Receiver::Cast(_, object) = &it.receiver
                {
                    self.operands([object]);
                }
                self.operands(
                    it.actuals.iter().flatten().filter_map(Actual::expression).chain(it.name.expression()),
                );
            }
            Op::Assign(it) => self.operands(it.subscripts.iter().chain([&it.object, &it.name, &it.value])),
            Op::NextElement(it) => self.operands([&it.list]),
            Op::Fetch(it) if matches!(it.accessor, Accessor::Order(_)) => {
                let found =
                    self.partition.reference(&it.variable).ok().zip(self.partition.key(it.found).ok());
                self.nodes.extend(found.filter(|(_, key)| !key.is_empty()).and_then(|(mut node, key)| {
                    *node.path.last_mut()? = key;
                    Some((node, Extent::Node))
                }));
            }
            Op::Act(action) => self.action(action),
            _ => {}
        }
    }

    fn action(&mut self, action: &Action<Operand, Variable>) {
        match action {
            Action::Variables(VariableAction::Merge { target, source }) => {
                self.node(source, Extent::Subtree);
                self.subscripts(target);
            }
            Action::Tool(ToolAction::DumpVariable(variable, _)) => self.node(variable, Extent::Subtree),
            Action::Tool(ToolAction::Zwrite(Some(listing)))
                if let Arrays::One(variable) = &listing.arrays =>
            {
                self.node(variable, Extent::Subtree)
            }
            Action::Variables(VariableAction::SetSpecial(_, it))
            | Action::Device(
                DeviceAction::Tab(it) | DeviceAction::Character(it) | DeviceAction::Shell(Some(it)),
            )
            | Action::Control(
                ControlAction::Hang(it) | ControlAction::Halt(Some(it)) | ControlAction::Throw(Some(it)),
            )
            | Action::Tool(ToolAction::DumpValue(_, it)) => self.operands([it]),
            Action::Device(
                DeviceAction::Open { device, settings, .. }
                | DeviceAction::Use { device, settings }
                | DeviceAction::Close { device, settings },
            ) => self.operands(settings.iter().filter_map(|(_, value)| value.as_ref()).chain([device])),
            Action::Device(DeviceAction::Read { target, timeout, .. }) => {
                self.subscripts(target);
                self.operands(timeout);
            }
            Action::Variables(VariableAction::Withdraw(variable)) => self.subscripts(variable),
            Action::Control(ControlAction::Job { actuals, .. }) => {
                self.operands(actuals.iter().flatten().filter_map(Actual::expression))
            }
            Action::Lock(
                LockAction::Acquire { names, timeout, .. } | LockAction::Release { names, timeout, .. },
            ) => {
                names.iter().for_each(|name| self.subscripts(&name.variable));
                self.operands(timeout);
            }
            _ => {}
        }
    }

    fn operands<'o>(&mut self, operands: impl IntoIterator<Item = &'o Operand>) {
        let locals = operands.into_iter().filter_map(|operand| operand.as_local());
        self.nodes.extend(
            locals.map(|name| (Reference { array: Array::Local(name), path: Vec::new() }, Extent::Node)),
        );
    }

    fn subscripts(&mut self, variable: &Variable) {
        if let Root::Extended(it, _) | Root::Property { object: it, .. } = &variable.root {
            self.operands([it]);
        }
        self.operands(&variable.subscripts);
    }

    fn node(&mut self, variable: &Variable, extent: Extent) {
        self.nodes.extend(self.partition.reference(variable).ok().map(|node| (node, extent)));
        self.subscripts(variable);
    }
}
