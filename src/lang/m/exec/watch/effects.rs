//! What an op is about to write, and from what.

use std::ops::Range;

use super::inputs::{Reader, local};
use super::next_op::NextOp;
use crate::lang::m::compile::bytecode::{
    Access, Binary, Destination, Fetch, Invocation, Matcher, Op, Operand, Purpose, Replacement, Variable,
};
use crate::lang::m::functions::Intrinsic;
use crate::lang::m::functions::iris::updater;
use crate::lang::m::loader::classes::Member;
use crate::lang::m::names::Name;
use crate::lang::m::runtime::{Partition, Reference};
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{Action, Actual, DeviceAction, Part, VariableAction};
use crate::lang::m::syntax::ast::Accessor;
use crate::lang::m::syntax::objectscript::ast::Receiver;
use crate::target::{Input, Slice, Subtree, Way};
use crate::value::Value;

/// The functions whose other arguments only say what to do with the first.
#[rustfmt::skip]
const OF_FIRST_ARGUMENT: [&str; 15] = [
    "EXTRACT", "FNUMBER", "JUSTIFY", "LENGTH", "LIST", "PIECE", "TRANSLATE",
    "ZCONVERT", "ZDATE", "ZEXTRACT", "ZJUSTIFY", "ZPIECE", "ZSTRIP", "ZSUBSTR", "ZTRANSLATE",
];

pub struct Effect {
    pub target: Written,
    pub way: Way,
    pub inputs: Vec<Input>,
    pub copied: Option<Subtree>,
}

pub enum Written {
    Slot(Destination),
    Node(Reference),
}

impl From<Destination> for Written {
    fn from(to: Destination) -> Self {
        Self::Slot(to)
    }
}

impl From<Reference> for Written {
    fn from(node: Reference) -> Self {
        Self::Node(node)
    }
}

fn effect(target: impl Into<Written>, way: Way, inputs: impl IntoIterator<Item = Input>) -> Effect {
    Effect { target: target.into(), way, inputs: inputs.into_iter().collect(), copied: None }
}

/// An input of which nothing is in the result as it was.
pub fn worked(input: Input) -> Input {
    Input { slice: None, ..input }
}

/// The writes that the op makes if it neither fails nor begins a frame.
pub fn of(reader: Reader, next: NextOp) -> Vec<Effect> {
    match next.op {
        Op::Access(access) if access.accessor == Accessor::Increment => {
            let Ok(node) = reader.partition.reference(&access.variable) else { return Vec::new() };
            let old = Some(reader.input(&node)).filter(|old| old.value.is_some());
            let inputs = old.into_iter().chain(access.argument.and_then(|by| reader.operand(by))).map(worked);
            vec![effect(node, Way::Assigned, inputs.clone()), effect(access.to, Way::Assigned, inputs)]
        }
        Op::NextElement(step) => {
            let from_list = |to: Written| effect(to, Way::Assigned, reader.operand(step.list).map(worked));
            let nodes = [&step.pointer, &step.target].map(|it| reader.partition.reference(it).ok());
            nodes.into_iter().flatten().map(Written::Node).chain([step.to.into()]).map(from_list).collect()
        }
        _ => single(reader, next).into_iter().collect(),
    }
}

fn single(reader: Reader, NextOp { partition, io, op, .. }: NextOp) -> Option<Effect> {
    let node = |variable: &Variable| partition.reference(variable).ok();
    let assigned = |to: Written, input: Option<Input>| Some(effect(to, Way::Assigned, input));
    match op {
        Op::Copy { to, from } => assigned((*to).into(), reader.operand(*from)),
        Op::Get { to, variable } => assigned((*to).into(), reader.variable(variable)),
        Op::TryGet { to, variable } => assigned(Destination::register(*to).into(), reader.variable(variable)),
        Op::OrElse { register, default } => {
            partition.slot(Operand::register(*register)).is_none().then_some(())?;
            assigned(Destination::register(*register).into(), reader.operand(*default))
        }
        Op::Set { value, variable } => assigned(node(variable)?.into(), reader.operand(*value)),
        Op::SetPart(part) => Some(effect(node(&part.variable)?, Way::Assigned, replacement(reader, part))),
        Op::Concatenate(joining) => Some(effect(joining.to, Way::Assigned, joined(reader, &joining.parts))),
        Op::Intrinsic(call) => Some(effect(call.to, Way::Assigned, function(reader, call))),
        Op::Access(access) => Some(accessed(reader, access)),
        Op::Special { .. } | Op::Inquire(_) | Op::Text { .. } => {
            Some(effect(op.destination()?, Way::System, None))
        }
        Op::Iterate(it) => Some(effect(local(it.name), Way::Counted, None)),
        Op::Indirect { to, text, fragment } if **fragment == Fragment::Expression => {
            let named = partition.naming().node_named(partition.value(*text).ok()?, partition.chset())?;
            assigned(Destination::register(*to).into(), Some(reader.input(&named)))
        }
        Op::Fetch(fetch) => assigned(node(&fetch.target)?.into(), Some(fetched(reader, fetch)?)),
        Op::Send(message) => {
            let Purpose::Function(to) = message.purpose else { return None };
            let subscripts = message.actuals.iter().flatten().filter_map(Actual::expression).copied();
            let property = match (&message.receiver, &message.name) {
                (Receiver::Object(object) | Receiver::ObjectOrClass(object), Part::Named(name)) => {
                    property(partition, *object, *name, subscripts)
                }
                (Receiver::Object(object) | Receiver::ObjectOrClass(object), Part::Computed(name)) => {
                    property(partition, *object, name_in(partition, *name)?, subscripts)
                }
                _ => None,
            };
            assigned(to.into(), property.map(|it| reader.input(&it)))
        }
        Op::Assign(it) => {
            let target =
                property(partition, it.object, name_in(partition, it.name)?, it.subscripts.iter().copied());
            assigned(target?.into(), reader.operand(it.value))
        }
        Op::Act(action) => match &**action {
            Action::Device(DeviceAction::Read { target, .. }) => {
                let device = io.views().into_iter().enumerate().find(|(_, device)| device.current);
                let other = device.filter(|(index, device)| *index > 0 && !device.is_terminal());
                Some(effect(node(target)?, other.map_or(Way::Typed, |(_, it)| Way::Read(it.name)), None))
            }
            Action::Variables(VariableAction::Merge { target, source }) => {
                let source = node(source)?;
                let merge = effect(node(target)?, Way::Merged, [reader.input(&source)]);
                Some(Effect { copied: Some(reader.subtree(&source)), ..merge })
            }
            _ => None,
        },
        _ => {
            let Binary { to, left, right } = binary(op)?;
            let inputs = [left, right].into_iter().filter_map(|it| reader.operand(it));
            Some(effect(to, Way::Assigned, inputs.map(worked)))
        }
    }
}

fn binary(op: &Op) -> Option<Binary> {
    use Op::{Add, Divide, IntegerDivide, Modulo, Multiply, Power, Subtract};
    let (Add(it) | Subtract(it) | Multiply(it) | Divide(it) | IntegerDivide(it) | Modulo(it) | Power(it)) =
        op
    else {
        return None;
    };
    Some(*it)
}

/// The operands of an op that jumps by them.
pub fn tested(op: &Op) -> Vec<Operand> {
    match op {
        Op::JumpIf { value, .. } => vec![*value],
        Op::JumpIfEqual(it) | Op::JumpIfLess(it) | Op::JumpIfGreater(it) | Op::JumpIfRelated(_, it) => {
            vec![it.left, it.right]
        }
        Op::JumpIfMatch { subject, pattern, .. } => match **pattern {
            Matcher::Computed(pattern) => vec![*subject, pattern],
            Matcher::Literal(_) => vec![*subject],
        },
        _ => Vec::new(),
    }
}

/// The arguments of a call, where they are passed by value. A property's setter gets its value.
pub fn passed(op: &Op) -> Vec<Option<Operand>> {
    let actuals = match op {
        Op::Call(call) => &call.actuals,
        Op::Send(message) => &message.actuals,
        Op::Assign(assignment) => return vec![Some(assignment.value)],
        _ => &None,
    };
    let by_value = |actual: &Actual<Operand>| if let Actual::Value(it) = actual { Some(*it) } else { None };
    actuals.iter().flatten().map(by_value).collect()
}

/// What to ask about when an op has failed: the first thing that is undefined, or else all that it has read.
pub fn suspects(reader: Reader, op: &Op) -> Vec<Input> {
    let operands: Vec<Operand> = match op {
        Op::Copy { from: it, .. } | Op::Write(it) | Op::Xecute(it) | Op::Indirect { text: it, .. } => {
            vec![*it]
        }
        Op::QuitWith(it) | Op::Return(Some(it)) | Op::Yield(it) => vec![*it],
        Op::Get { variable, .. } | Op::TryGet { variable, .. } | Op::Kill(variable) => {
            variable.subscripts.to_vec()
        }
        Op::Set { value, variable } => [&variable.subscripts[..], &[*value]].concat(),
        Op::SetPart(part) => {
            let parts = [part.delimiter, part.first, part.last, Some(part.value)];
            part.variable.subscripts.iter().copied().chain(parts.into_iter().flatten()).collect()
        }
        Op::Access(access) => access.variable.subscripts.iter().copied().chain(access.argument).collect(),
        Op::Concatenate(joining) => joining.parts.to_vec(),
        Op::Intrinsic(call) => call.arguments.to_vec(),
        Op::Inquire(call) => call.arguments.to_vec(),
        Op::Send(message) => match message.receiver {
            Receiver::Object(it) | Receiver::ObjectOrClass(it) => vec![it],
            _ => Vec::new(),
        },
        Op::Assign(assignment) => vec![assignment.object, assignment.value],
        Op::Call(_) => passed(op).into_iter().flatten().collect(),
        Op::Act(action) if let Action::Variables(VariableAction::SetSpecial(_, it)) = **action => vec![it],
        _ => binary(op).map_or_else(|| tested(op), |it| vec![it.left, it.right]),
    };
    let mut inputs: Vec<Input> = operands.into_iter().filter_map(|it| reader.operand(it)).collect();
    if let Op::Get { variable, .. } = op {
        // A global has become the naked indicator by now, which a naked reference would build on once more.
        let last = reader.partition.naming().last_global();
        let node = reader.partition.reference(variable).ok();
        inputs.extend(node.map(|node| reader.input(last.filter(|_| node.is_global()).unwrap_or(&node))));
    }
    match (inputs.iter().position(|input| input.value.is_none()), op) {
        (Some(undefined), _) => vec![inputs.swap_remove(undefined)],
        (None, Op::Divide(it) | Op::IntegerDivide(it) | Op::Modulo(it)) => {
            reader.operand(it.right).into_iter().map(worked).collect()
        }
        (None, _) => inputs.into_iter().map(worked).collect(),
    }
}

fn joined(reader: Reader, parts: &[Operand]) -> Vec<Input> {
    let mut end = 0;
    let placed = parts.iter().filter_map(|part| {
        let length = reader.partition.slot(*part).as_ref().map_or(0, |value| value.text().len());
        end += length;
        Some(sliced(reader.operand(*part)?, 0..length, end - length))
    });
    placed.collect()
}

fn sliced(input: Input, bytes: Range<usize>, to: usize) -> Input {
    let slice = input.slice.map(|whole| Slice { from: bytes.start, to, length: bytes.len(), ..whole });
    Input { slice, ..input }
}

fn function(reader: Reader, call: &Invocation<&'static Intrinsic>) -> Vec<Input> {
    let (name, argument) = (call.function.name, |index: usize| call.arguments.get(index).copied());
    // What ObjectScript's SET makes of a function on its left has that function's name, and one more argument.
    if updater(call.function).is_some_and(|it| it.arity == call.function.arity) {
        return update(reader, name, &call.arguments);
    }
    if !OF_FIRST_ARGUMENT.contains(&name) {
        return call.arguments.iter().filter_map(|it| reader.operand(*it)).map(worked).collect();
    }
    let bytes = argument(0).and_then(|whole| {
        let text = reader.partition.slot(whole).as_ref()?.text();
        let bytes = match name {
            "PIECE" | "ZPIECE" => {
                part_of(reader.partition, &text, Some(argument(1)?), argument(2), argument(3))
            }
            "EXTRACT" | "ZEXTRACT" => part_of(reader.partition, &text, None, argument(1), argument(2)),
            _ => None,
        };
        bytes.filter(|bytes| bytes.start <= text.len())
    });
    let first = argument(0).and_then(|it| reader.operand(it));
    let narrowed = |input| match bytes {
        Some(bytes) => sliced(input, bytes, 0),
        None => worked(input),
    };
    first.map(narrowed).into_iter().collect()
}

fn replacement(reader: Reader, part: &Replacement) -> Vec<Input> {
    let Ok(node) = reader.partition.reference(&part.variable) else { return Vec::new() };
    let value = reader.value(&node).unwrap_or_default();
    let bytes = part_of(reader.partition, &value.text(), part.delimiter, part.first, part.last);
    spliced(reader, (Some(reader.input(&node)), &value), bytes, part.value)
}

fn update(reader: Reader, function: &str, arguments: &[Operand]) -> Vec<Input> {
    let [old, positions @ .., new] = arguments else { return Vec::new() };
    let (partition, at) = (reader.partition, |index: usize| positions.get(index).copied());
    let value = partition.slot(*old).clone().unwrap_or_default();
    let bytes = match function {
        "PIECE" => part_of(partition, &value.text(), at(0), at(1), at(2)),
        "EXTRACT" => part_of(partition, &value.text(), None, at(0), at(1)),
        _ => None,
    };
    spliced(reader, (reader.operand(*old), &value), bytes, *new)
}

/// A SET of some bytes of a value keeps what is before and after them.
fn spliced(
    reader: Reader,
    (old, value): (Option<Input>, &Value),
    bytes: Option<Range<usize>>,
    new: Operand,
) -> Vec<Input> {
    let (length, added) =
        (value.text().len(), reader.partition.slot(new).as_ref().map_or(0, |it| it.text().len()));
    let (old, new) = (old.filter(|_| length > 0), reader.operand(new));
    let Some(Range { start, end }) = bytes else { return old.into_iter().chain(new).map(worked).collect() };
    let kept = |bytes: Range<usize>, to| Some(sliced(old.clone().filter(|_| !bytes.is_empty())?, bytes, to));
    let new = new.map(|new| sliced(new, 0..added, start));
    [kept(0..start.min(length), 0), new, kept(end..length, start + added)].into_iter().flatten().collect()
}

/// The bytes of some pieces, or else of some characters. Beyond the end, they are where a SET would put them.
fn part_of(
    partition: &Partition,
    text: &[u8],
    delimiter: Option<Operand>,
    first: Option<Operand>,
    last: Option<Operand>,
) -> Option<Range<usize>> {
    let first = partition.integer_or(first, 1).ok()?;
    let last = partition.integer_or(last, first).ok().filter(|last| *last >= first)?;
    let (before, last) = (usize::from(u16::try_from(first - 1).ok()?), usize::try_from(last).ok()?);
    let Some(delimiter) = delimiter else {
        let end = last.min(text.len());
        return text[..end].is_ascii().then(|| before..end.max(before));
    };
    let delimiter = partition.value(delimiter).ok().filter(|it| !it.is_empty())?.text();
    let found: Vec<usize> = memchr::memmem::find_iter(text, &*delimiter).take(last).collect();
    let start = match before.checked_sub(1).map(|index| found.get(index)) {
        None => 0,
        Some(Some(at)) => at + delimiter.len(),
        Some(None) => text.len() + (before - found.len()) * delimiter.len(),
    };
    Some(start..found.get(last - 1).copied().unwrap_or(text.len().max(start)))
}

fn accessed(reader: Reader, Access { to, accessor, variable, argument }: &Access) -> Effect {
    match accessor {
        Accessor::Get => {
            let node = reader.variable(variable);
            let default = argument.filter(|_| node.as_ref().is_none_or(|node| node.value.is_none()));
            effect(*to, Way::Assigned, node.into_iter().chain(default.and_then(|it| reader.operand(it))))
        }
        Accessor::Name => effect(
            *to,
            Way::Assigned,
            variable.subscripts.iter().filter_map(|it| reader.operand(*it)).map(worked),
        ),
        _ => effect(*to, Way::Looked, None),
    }
}

/// The node whose value $DATA or $ORDER hands over, if it has one.
fn fetched(reader: Reader, fetch: &Fetch) -> Option<Input> {
    let mut node = reader.partition.reference(&fetch.variable).ok()?;
    match fetch.accessor {
        Accessor::Query => return None,
        Accessor::Order(_) => *node.path.last_mut()? = reader.partition.key(fetch.found).ok()?,
        _ => {}
    }
    Some(reader.input(&node)).filter(|input| input.value.is_some())
}

fn name_in(partition: &Partition, operand: Operand) -> Option<Name> {
    Some(Name::exact(&partition.value(operand).ok()?.text()))
}

/// Where a property has its value, unless an accessor steps in.
fn property(
    partition: &Partition,
    object: Operand,
    name: Name,
    subscripts: impl Iterator<Item = Operand>,
) -> Option<Reference> {
    let owner = partition.object_addressee(object).ok()?;
    let index = match *owner.class.members.get(&name)? {
        Member::Slot(index) => index,
        Member::Property(index) => owner.class.properties[index].value_slot(),
    };
    let path = subscripts.map(|it| partition.key(it).ok()).collect::<Option<_>>()?;
    partition.slot_reference(&owner, index, path).ok()
}
