//! Places as users write them: `label+n^routine` and `file:line`.

use std::path::Path;
use std::rc::Rc;

use super::trial::refusal;
use crate::host::Host;
use crate::lang::m::bytecode::Code;
use crate::lang::m::machine::{Machine, Place};
use crate::lang::m::routines;
use crate::target::{Origin, Refusal, SourceLine};

pub fn resolve(machine: &Machine, text: &str) -> Result<SourceLine, Refusal> {
    let place = parse(text.trim()).ok_or_else(|| {
        Refusal(format!("`{text}` is not a place. Write label+n^routine, a label alone, or file:line."))
    })?;
    // Linking the routine into a copy leaves the program to find it in its own time.
    let (code, line) = machine.clone().locate_place(&mut Host::detached(), place).map_err(refusal)?;
    match code.first_command(line) {
        Some((line, _)) => Ok(code.source_line(line)),
        None => Err(Refusal(format!("No command stands at or after {text}. Choose an earlier line."))),
    }
}

fn parse(text: &str) -> Option<Place> {
    let Some((file, line)) = text.rsplit_once(':') else { return Place::parse(text.as_bytes()) };
    let routine = (!file.is_empty()).then(|| routines::name_of(Path::new(file)));
    Some(Place { label: None, offset: Some(line.parse().ok()?), routine })
}

pub fn name(machine: &Machine, line: &SourceLine) -> String {
    let source = &line.source;
    if source.origin == Origin::Dynamic {
        return machine.process.place();
    }
    let compiled = || {
        let name = routines::name_of(Path::new(&source.title));
        machine.origins.library.compiled(name, Rc::clone(source), machine.process.settings)
    };
    let linked = machine.process.linked_routines().find(|code| code.source.is_same_file(source));
    let code: Rc<Code> = linked.cloned().unwrap_or_else(compiled);
    code.place(line.index as u32)
}
