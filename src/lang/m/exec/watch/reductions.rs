//! A command told one operation at a time, in terms of its own text.
//!
//! Each op knows the text that it came from. Before it runs, the locals in that text are replaced by their
//! values, a reference by the name that it means, and a comparison by its truth. Afterwards the whole
//! text is replaced by the result.

use std::cmp::Ordering;

use super::{brief, event};
use crate::lang::m::compile::bytecode::{Address, Code, Op, Operand, Role, Root, Variable};
use crate::lang::m::error::Fault;
use crate::lang::m::exec::arithmetic::{is_equal, is_ordered, is_related, matches};
use crate::lang::m::exec::{Flow, Turn, schedule};
use crate::lang::m::names::name_length;
use crate::lang::m::runtime::{Array, Frame, Partition};
use crate::lang::m::syntax::Fragment;
use crate::target::{EventKind, Reduction, Span, Step, Stop};
use crate::value::display::displayable;

#[derive(Clone, Default)]
pub struct Progress {
    /// The op that has just run.
    pub(super) last: Option<Ran>,
    /// The step, the depth and the address of the op that has been announced.
    announced: Option<(Step, usize, Address)>,
}

#[derive(Clone, Copy)]
pub(super) struct Ran {
    depth: usize,
    gives_result: bool,
    returns_value: bool,
}

/// An op, with the line that it came from.
struct Written<'a> {
    op: &'a Op,
    line: &'a [u8],
    span: Span,
    role: Role,
}

impl<'a> Written<'a> {
    fn at(code: &'a Code, address: Address) -> Self {
        let (origin, line) = (code.origin(address + 1), code.site(address + 1).line);
        let line = code.source.line(line as usize).unwrap_or_default();
        Self { op: &code.ops[address as usize], line, span: origin.span, role: origin.role }
    }

    fn bytes(&self) -> &'a [u8] {
        self.line.get(self.span.range()).unwrap_or_default()
    }

    fn becomes(&self, text: String, verb: &str) -> Reduction {
        let remark = format!("{} {verb} {text}", displayable(self.bytes()));
        Reduction { parts: vec![(self.span, text)], remark }
    }
}

pub fn reduce(partition: &mut Partition, turn: &mut Turn, code: &Code, next: Address) -> Option<Flow> {
    let (depth, last) = (partition.stack().depth(), turn.debug.reducing.last.take());
    let here = Some((turn.now(), depth, next));
    let mut reductions = Vec::new();
    if schedule::is_in_scope(partition, turn) {
        let has_result = |ran: Ran| {
            if depth == ran.depth { ran.gives_result } else { depth < ran.depth && ran.returns_value }
        };
        if last.is_some_and(has_result) {
            reductions.extend(result(partition, code).map(|it| (partition.stack().frame().pc, it)));
        }
        if reductions.is_empty() && std::mem::replace(&mut turn.debug.reducing.announced, here) != here {
            reductions.extend(
                announce(partition, &Written::at(code, next)).into_iter().flatten().map(|it| (next + 1, it)),
            );
        }
    }
    if reductions.is_empty() {
        let op = &code.ops[next as usize];
        let returns_value = matches!(op, Op::QuitWith(_) | Op::Return(Some(_)) | Op::Yield(_));
        turn.debug.reducing.last =
            Some(Ran { depth, gives_result: op.destination().is_some(), returns_value });
        return None;
    }
    for (pc, reduction) in reductions {
        let frame = Frame { pc, ..partition.stack().frame().clone() };
        let event = event(
            partition.job(),
            turn.now(),
            &frame,
            partition.stack().place(),
            EventKind::Reduction(reduction),
        );
        turn.debug.watch.emit(event);
    }
    partition.stack_mut().set_pc(next);
    Some(Flow::stop(Stop::Reduced))
}

/// What the frame's last op came to.
fn result(partition: &Partition, code: &Code) -> Option<Reduction> {
    let written = Written::at(code, partition.stack().frame().pc.checked_sub(1)?);
    let is_local = matches!(written.op, Op::Copy { from, .. } if from.as_local().is_some());
    let to = written.op.destination().filter(|_| written.role == Role::Value && !is_local)?;
    Some(written.becomes(brief(partition, partition.slot(to.into()).as_ref()?), "is"))
}

/// What can be said of an op before it runs.
fn announce(partition: &Partition, written: &Written) -> [Option<Reduction>; 2] {
    let remark = |remark: String| Reduction { parts: Vec::new(), remark };
    let code = |text: &Operand| partition.value(*text).ok().map(|text| displayable(&text.text()));
    let naming =
        |variable| resolved(partition, variable).map(|name| remark(format!("the reference means {name}")));
    // How many parentheses come before the first place where a local is read.
    let (opening, own) = match written.op {
        Op::Get { variable, .. } => {
            match resolved(partition, variable).filter(|_| written.role == Role::Value) {
                Some(name) => return [Some(written.becomes(name, "means")), None],
                None => (1, None),
            }
        }
        Op::Access(access) => (2, naming(&access.variable)),
        Op::TryGet { variable, .. } => return [naming(variable), None],
        Op::SetPart(replacement) => return [naming(&replacement.variable), None],
        Op::Set { variable, .. } => (0, naming(variable)),
        Op::Kill(variable) => (1, naming(variable)),
        Op::Call(_) | Op::Send(_) => (1, None),
        Op::Xecute(text) => (0, code(text).map(|code| remark(format!("XECUTE runs: {code}")))),
        Op::Indirect { text, fragment, .. } => {
            let verb = if **fragment == Fragment::Variable { "names" } else { "runs" };
            return [code(text).map(|code| remark(format!("the indirection {verb}: {code}"))), None];
        }
        Op::Assign(_) | Op::Write(_) | Op::QuitWith(_) | Op::Return(_) | Op::Yield(_) | Op::JumpIf { .. } => {
            (0, None)
        }
        Op::Text { .. } | Op::Inquire(_) => return [None, None],
        op if written.role != Role::Effect => {
            let truth = |truth| u8::from(truth != (written.role == Role::Negation)).to_string();
            let outcome = outcome_of(partition, op).and_then(Result::ok);
            if outcome.is_none() && op.destination().is_none() {
                return [None, None];
            }
            (0, outcome.map(|outcome| written.becomes(truth(outcome), "is")))
        }
        _ => return [None, None],
    };
    [locals_in(partition, written, opening), own]
}

/// The name that a naked or indirect reference means.
fn resolved(partition: &Partition, variable: &Variable) -> Option<String> {
    let is_hidden = matches!(variable.root, Root::Naked | Root::Indirect(_) | Root::Settled(_));
    let node = partition.reference(variable).ok().filter(|it| !matches!(it.array, Array::Property { .. }))?;
    is_hidden.then(|| displayable(&node.text(partition.chset())))
}

fn outcome_of(partition: &Partition, op: &Op) -> Option<Result<bool, Fault>> {
    Some(match op {
        Op::JumpIfEqual(test) => is_equal(partition, test),
        Op::JumpIfLess(test) => is_ordered(partition, test, Ordering::Less),
        Op::JumpIfGreater(test) => is_ordered(partition, test, Ordering::Greater),
        Op::JumpIfRelated(relation, test) => is_related(partition, *relation, test),
        Op::JumpIfMatch { subject, pattern, .. } => matches(partition, *subject, pattern),
        _ => return None,
    })
}

/// The values of the locals without subscripts in an op's text, after `opening` parentheses.
fn locals_in(partition: &Partition, written: &Written, opening: usize) -> Option<Reduction> {
    let (text, start) = (written.bytes(), written.span.range().start);
    let count = |byte: u8, end: usize| memchr::memchr_iter(byte, &text[..end]).count();
    let (mut parts, mut remarks) = (Vec::new(), Vec::new());
    for at in 0..text.len() {
        let end = at + name_length(&text[at..]);
        let continues = |byte: &u8| byte.is_ascii_alphanumeric() || b"%$^.@".contains(byte);
        if end > at
            && !text[..at].last().is_some_and(continues)
            && !text.get(end).is_some_and(|byte| b"(.^".contains(byte))
            && count(b'"', at).is_multiple_of(2)
            && count(b'(', at) >= opening
            && let name = partition.local_named(&text[at..end])
            && let Some(value) = &partition.locals().array(name).value
        {
            let value = brief(partition, value);
            remarks.push(format!("{name} is {value}"));
            parts.push((Span::new(start + at, start + end), value));
        }
    }
    remarks.dedup();
    (!parts.is_empty()).then(|| Reduction { parts, remark: remarks.join(", ") })
}
