//! Finding the line that the user names: `report.sqr:12`, `12`, or a procedure.

use std::path::Path;
use std::rc::Rc;

use crate::lang::sqr::machine::Machine;
use crate::lang::sqr::program::{Instruction, Op};
use crate::target::{Origin, Source, SourceLine, TargetError};

impl Machine {
    pub(super) fn commands_on(&self, line: &SourceLine) -> impl Iterator<Item = &Instruction> {
        self.program.code.iter().filter(move |it| it.is_step && it.location.line == *line)
    }
}

pub fn resolve(machine: &Machine, place: &str) -> Result<SourceLine, TargetError> {
    let (program, place) = (&machine.program, place.trim());
    let (file, number) = place.rsplit_once(':').unwrap_or(("", place));
    let Ok(number) = number.parse::<usize>() else { return procedure(machine, place) };
    let unknown =
        || TargetError::Rejected(format!("{file} is not the program, nor a file that it includes."));
    let source = program
        .sources
        .iter()
        .find(|source| file.is_empty() || is_named(source, file))
        .ok_or_else(unknown)?;
    let lines = program.code.iter().filter(|it| it.is_step).map(|it| &it.location.line);
    let later = lines.filter(|line| line.source.is_same_file(source) && line.index + 1 >= number);
    let none =
        || TargetError::Rejected(format!("{} has no command at or after line {number}.", source.title));
    later.min_by_key(|line| line.index).cloned().ok_or_else(none)
}

/// The procedures in the order that they stand, and then the files.
pub fn outline(machine: &Machine) -> Vec<String> {
    let mut procedures: Vec<_> =
        machine.program.symbols.procedures.iter().filter(|it| it.entry.is_some()).collect();
    procedures.sort_by_key(|procedure| procedure.entry);
    let files = machine.program.sources.iter().map(|source| format!("{}:1", source.title));
    procedures
        .into_iter()
        .map(|it| it.name.clone())
        .chain(files.filter(|file| resolve(machine, file).is_ok()))
        .collect()
}

pub fn callees(machine: &Machine, line: &SourceLine) -> Vec<String> {
    let program = &machine.program;
    let calls = machine.commands_on(line).flat_map(|command| match &command.op {
        Op::Call(call) => vec![call],
        Op::Print(print) if let Some(rule) = print.on_break.map(|rule| &program.breaks[rule]) => {
            [&rule.procedure, &rule.before, &rule.after].into_iter().flatten().collect()
        }
        _ => Vec::new(),
    });
    calls.map(|call| program.symbols.procedures[call.procedure.0].name.clone()).collect()
}

fn is_named(source: &Rc<Source>, file: &str) -> bool {
    let is_same =
        |path: &Path| path.canonicalize().is_ok_and(|path| Path::new(file).canonicalize().ok() == Some(path));
    source.title.eq_ignore_ascii_case(file)
        || matches!(&source.origin, Origin::File(path) if path.ends_with(file) || is_same(path))
}

/// The first command of a procedure, or of `begin-heading` or `begin-footing`.
fn procedure(machine: &Machine, name: &str) -> Result<SourceLine, TargetError> {
    let (symbols, code) = (&machine.program.symbols, &machine.program.code);
    let entry = symbols.procedure(&name.to_lowercase()).and_then(|id| symbols.procedures[id.0].entry);
    let first = entry.and_then(|entry| code.get(entry..)?.iter().find(|it| it.is_step));
    let unknown = || {
        TargetError::Rejected(format!(
            "There is no procedure {name}. A place is a procedure, LINE or FILE:LINE."
        ))
    };
    first.map(|it| it.location.line.clone()).ok_or_else(unknown)
}
