//! Places as users write them: `file:line`, and `label+n^file` with any of its parts left out.

use std::path::Path;
use std::rc::Rc;

use crate::host::Host;
use crate::lang::dcl::machine::Machine;
use crate::lang::dcl::syntax::{Command, Procedure, Qualifier, Role, Verb, Write, parse};
use crate::lang::dcl::value::Name;
use crate::target::{Source, SourceLine, TargetError};

pub fn resolve(machine: &Machine, text: &str) -> Result<SourceLine, TargetError> {
    let (file, within) = text.rsplit_once(':').unwrap_or(("", text));
    let (procedure, line) = if let Ok(number) = within.parse::<usize>() {
        (procedure_named(machine, file)?, number.saturating_sub(1))
    } else {
        let (within, file) = within.split_once('^').unwrap_or((within, file));
        let (label, offset) = within.split_once('+').unwrap_or((within, "0"));
        let procedure = procedure_named(machine, file)?;
        let start = match procedure.labelled(&Name::folded(label)).first() {
            Some(statement) => Some(procedure.statements[*statement].line),
            None => label.is_empty().then_some(0),
        };
        let line = start.zip(offset.parse().ok()).map(|(start, offset)| start.saturating_add(offset));
        let title = &procedure.source.title;
        let unknown = || {
            TargetError::Rejected(format!(
                "`{text}` is not a place in {title}. Write file:line, a label or label+n."
            ))
        };
        let line = line.ok_or_else(unknown)?;
        (procedure, line)
    };
    let first = procedure.commands_from(line).next().map(|statement| statement.line);
    let index = first.ok_or_else(|| {
        TargetError::Rejected(format!("No command stands at or after {text}. Choose an earlier line."))
    })?;
    Ok(SourceLine { source: procedure.source.clone(), index })
}

fn procedure_named(machine: &Machine, file: &str) -> Result<Rc<Procedure>, TargetError> {
    if file.is_empty() {
        return Ok(machine.level().procedure.clone());
    }
    let (start, host) = (machine.disk.start(), &mut Host::detached().in_directory(machine.disk.start()));
    let is_it = |path: &Path| {
        let mut names = path.file_name().into_iter().chain(path.file_stem());
        path == start.join(file) || names.any(|name| name.eq_ignore_ascii_case(file))
    };
    if let Some((_, known)) = machine.shared.procedures.borrow().iter().find(|(path, _)| is_it(path)) {
        return Ok(known.clone());
    }
    Ok(machine.procedure(host, file)?)
}

pub fn procedure_of(machine: &Machine, source: &Rc<Source>) -> Rc<Procedure> {
    let procedures = machine.shared.procedures.borrow();
    let mut known =
        machine.levels.iter().map(|level| &level.procedure).chain(procedures.iter().map(|(_, it)| it));
    let found = known.find(|procedure| Rc::ptr_eq(&procedure.source, source)).cloned();
    found.unwrap_or_else(|| Procedure::new(source.clone()).into())
}

/// The labels of one procedure, or of all that have been read.
pub fn outline(machine: &Machine, within: Option<&str>) -> Vec<String> {
    let procedures: Vec<_> = match within {
        Some(file) => procedure_named(machine, file.trim_start_matches('^')).into_iter().collect(),
        None => machine.shared.procedures.borrow().iter().map(|(_, procedure)| procedure.clone()).collect(),
    };
    let mut places = Vec::new();
    for procedure in procedures {
        let title = &procedure.source.title;
        places.extend(within.is_none().then(|| format!("^{title}")));
        places.extend(procedure.statements.iter().filter_map(|statement| match &statement.role {
            Role::Label(label) => Some(format!("{label}^{title}")),
            _ => None,
        }));
    }
    places
}

pub fn callees(machine: &Machine, line: &SourceLine) -> Vec<String> {
    let mut places = Vec::new();
    for statement in procedure_of(machine, &line.source).commands_on(line.index) {
        let command = match parse(&statement.text) {
            Ok(Command::On(_, action)) => parse(&action),
            command => command,
        };
        let labels = match command {
            Ok(Command::Call { is_file: true, arguments, .. }) => {
                places.push(format!("^{}", arguments.word(0)));
                continue;
            }
            Ok(Command::Call { arguments, .. } | Command::Plain(Verb::Goto | Verb::Gosub, arguments)) => {
                vec![Name::folded(arguments.word(0))]
            }
            Ok(Command::Plain(_, arguments) | Command::Write(Write { arguments, .. })) => {
                [Qualifier::EndOfFile, Qualifier::Error]
                    .into_iter()
                    .filter_map(|it| arguments.label(it))
                    .collect()
            }
            _ => continue,
        };
        places.extend(labels.iter().map(|label| format!("{label}^{}", line.source.title)));
    }
    places
}
