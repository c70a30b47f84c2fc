//! Finding a loop in the bytecode of its line.

use super::places::code_of;
use crate::lang::m::compile::bytecode::{Address, Op};
use crate::lang::m::exec::Machine;
use crate::lang::m::syntax::parse_head;
use crate::target::{Language, Loop, SourceLine};

pub fn on(machine: &Machine, line: &SourceLine) -> Option<Loop> {
    let code = code_of(machine, &line.source)?;
    let line_of = |address: Address| code.site(address + 1).line as usize;
    let start = code.lines.get(line.index)?.command?;
    // Each is the first op of a body, and an op at its end. A GOTO to the line itself leads to `start`.
    let bodies =
        (0..).zip(&code.ops).filter(|(at, _)| line_of(*at) == line.index).filter_map(|(at, op)| match *op {
            Op::Iterate(it) => Some((it.body, at)),
            Op::Jump(top) if start < top && top < at => Some((top, at)),
            Op::Resume { .. } => code.ops[start as usize..at as usize].iter().rev().find_map(|op| match op {
                Op::Detour { to, .. } => Some((*to, at)),
                _ => None,
            }),
            _ => None,
        });
    let begins_command = |(body, _): &(Address, Address)| {
        matches!(code.ops[*body as usize], Op::Command(_)) && code.site(body + 1).address == *body
    };
    let (body, end) = bodies.filter(begins_command).max()?;
    let level = |text: &[u8]| parse_head(text, machine.process().settings()).level;
    let last_line = match line.source.language {
        Language::M => {
            let own = level(line.source.line(line.index)?);
            line.index + line.source.lines().skip(line.index + 1).take_while(|text| level(text) > own).count()
        }
        _ => (body..=end).map(line_of).max()?,
    };
    Some(Loop { first: code.command_location(body + 1), last_line })
}
