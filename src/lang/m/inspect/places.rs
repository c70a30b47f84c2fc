//! Places as users write them: `label+n^routine`, `Class:Method+n` and `file:line`.

use std::path::Path;
use std::rc::Rc;

use super::trial::refusal;
use crate::host::Host;
use crate::lang::m::bytecode::Code;
use crate::lang::m::classes::absence;
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::machine::{Machine, Place};
use crate::lang::m::names::Name;
use crate::lang::m::routines::{self, Document};
use crate::lang::m::syntax::objectscript::ClassScope;
use crate::target::{Language, Origin, Refusal, SourceLine};

pub fn resolve(machine: &Machine, text: &str) -> Result<SourceLine, Refusal> {
    // Linking the routine into a copy leaves the program to find it in its own time.
    let found = locate(&mut machine.clone(), &mut Host::detached(), text.trim()).ok_or_else(|| {
        let method = if machine.process.settings.is_iris() { "Class:Method, " } else { "" };
        Refusal(format!(
            "`{text}` is not a place. Write label+n^routine, {method}a label alone, or file:line."
        ))
    })?;
    let (code, line) = found.map_err(refusal)?;
    match code.first_command(line) {
        Some((line, _)) => Ok(code.source_line(line)),
        None => Err(Refusal(format!("No command stands at or after {text}. Choose an earlier line."))),
    }
}

/// Gives `None` if the text has the form of no place.
fn locate(machine: &mut Machine, host: &mut Host, text: &str) -> Option<Result<(Rc<Code>, u32), Fault>> {
    let Some((file, within)) = text.rsplit_once(':') else {
        return Some(machine.locate_place(host, Place::parse(text.as_bytes())?));
    };
    let Ok(number) = within.parse::<u32>() else {
        let (method, offset) = within.split_once('+').unwrap_or((within, "0"));
        let offset: u32 = offset.parse().ok().filter(|_| machine.process.settings.is_iris())?;
        return Some(
            in_method(machine, host, file, method).map(|(code, line)| (code, line.saturating_add(offset))),
        );
    };
    Some(in_file(machine, host, Path::new(file)).map(|code| (code, number.saturating_sub(1))))
}

fn in_method(
    machine: &mut Machine,
    host: &mut Host,
    class: &str,
    method: &str,
) -> Result<(Rc<Code>, u32), Fault> {
    let class = machine.class(host, &ClassScope::candidates(None, class))?;
    let missing = || iris::METHOD_DOES_NOT_EXIST.with([method.into(), class.name]);
    class.method(method).map(|method| (Rc::clone(&method.code), method.line)).ok_or_else(missing)
}

fn in_file(machine: &mut Machine, host: &mut Host, file: &Path) -> Result<Rc<Code>, Fault> {
    let mut routine = (!file.as_os_str().is_empty()).then(|| routines::name_of(file));
    if let Some(stem) = file.file_stem().filter(|_| machine.process.settings.is_iris()) {
        let is_it = |code: &&Rc<Code>| Path::new(&code.source.title) == file;
        if let Some(code) = machine.origins.linked.iter().chain(machine.process.linked_routines()).find(is_it)
        {
            return Ok(Rc::clone(code));
        }
        let name = machine
            .process
            .search
            .in_file_named(host, file)
            .unwrap_or_else(|| Name::exact(stem.as_encoded_bytes()));
        if Document::of(file) == Some(Document::Class) {
            let code = machine.with_catalog(host, |catalog, loader| {
                catalog.definition(loader, &[name]).map(|it| catalog.code(loader, &it))
            });
            return code.ok_or_else(|| absence(name));
        }
        routine = Some(name);
    }
    machine.routine_of(host, Place { routine, ..Place::default() })
}

pub fn name(machine: &Machine, line: &SourceLine) -> String {
    let (source, library) = (&line.source, &machine.origins.library);
    if source.origin == Origin::Dynamic {
        return machine.process.place();
    }
    let compiled = || match source.language {
        Language::M => {
            let name = routines::name_of(Path::new(&source.title));
            Some(library.compiled(name, Rc::clone(source), machine.process.settings))
        }
        Language::ObjectScript => library.code_of(source),
    };
    let linked = machine.process.linked_routines().find(|code| code.source.is_same_file(source));
    match linked.cloned().or_else(compiled) {
        Some(code) => code.place(line.index as u32),
        None => format!("{}:{}", source.title, line.index + 1),
    }
}
