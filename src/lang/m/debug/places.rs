//! Places as users write them: `label+n^routine`, `Class:Method+n` and `file:line`.

use std::path::Path;
use std::rc::Rc;

use super::trial::refusal;
use crate::host::Host;
use crate::lang::m::compile::bytecode::Code;
use crate::lang::m::dialect::Family;
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::exec::{Machine, Place};
use crate::lang::m::loader::classes::absence;
use crate::lang::m::loader::routines::{self, Document};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::objectscript::ClassScope;
use crate::target::{Language, Origin, Source, SourceLine, Span, TargetError};

pub fn resolve(machine: &Machine, text: &str) -> Result<SourceLine, TargetError> {
    // Linking the routine into a copy leaves the program to find it in its own time.
    let found = locate(&mut machine.clone(), &mut Host::detached(), text.trim()).ok_or_else(|| {
        let method = if machine.process.settings.dialect.has_objects { "Class:Method, " } else { "" };
        TargetError::Rejected(format!(
            "`{text}` is not a place. Write label+n^routine, {method}a label alone, or file:line."
        ))
    })?;
    let (code, line) = found.map_err(refusal)?;
    match code.first_command(line) {
        Some((line, _)) => Ok(code.source_line(line)),
        None => Err(TargetError::Rejected(format!(
            "No command stands at or after {text}. Choose an earlier line."
        ))),
    }
}

/// Gives `None` if the text has the form of no place.
fn locate(machine: &mut Machine, host: &mut Host, text: &str) -> Option<Result<(Rc<Code>, u32), Fault>> {
    if let Some(place) = in_error_text(text) {
        return match machine.process.settings.dialect.traps == Family::Iris {
            true => in_error_place(machine, host, place),
            false => Some(machine.locate_place(host, Place::parse(place.as_bytes())?)),
        };
    }
    let Some((file, within)) = text.rsplit_once(':') else {
        return Some(machine.locate_place(host, Place::parse(text.as_bytes())?));
    };
    let Ok(number) = within.parse::<u32>() else {
        let (method, offset) = within.split_once('+').unwrap_or((within, "0"));
        let offset: u32 = offset.parse().ok().filter(|_| machine.process.settings.dialect.has_objects)?;
        return Some(
            in_method(machine, host, file, method).map(|(code, line)| (code, line.saturating_add(offset))),
        );
    };
    Some(in_file(machine, host, Path::new(file)).map(|code| (code, number.saturating_sub(1))))
}

/// The place within the text of $ZSTATUS, $ZERROR or an error message, or a method's place as those give it.
fn in_error_text(text: &str) -> Option<&str> {
    let is_part = |character: char| character.is_alphanumeric() || "%+^.".contains(character);
    // A word that starts with the caret is a global that the message names.
    let is_place = |word: &&str| word.find('^').is_some_and(|caret| caret > 0);
    let place = text.split(|character| !is_part(character)).find(is_place)?.trim_end_matches('.');
    (place != text || text.ends_with(".1")).then_some(place)
}

/// InterSystems names a method `zName^Class.1`, and leaves out of its count the lines that hold no code.
fn in_error_place(
    machine: &mut Machine,
    host: &mut Host,
    place: &str,
) -> Option<Result<(Rc<Code>, u32), Fault>> {
    let (within, routine) = place.split_once('^')?;
    let (label, offset) = within.split_once('+').unwrap_or((within, "0"));
    let (found, offset) = match routine.strip_suffix(".1") {
        Some(class) => {
            let unprefixed =
                label.strip_prefix('z').and_then(|name| in_method(machine, host, class, name).ok());
            (unprefixed.map_or_else(|| in_method(machine, host, class, label), Ok), offset)
        }
        None => (machine.locate_place(host, Place::parse(format!("{label}^{routine}").as_bytes())?), offset),
    };
    let (offset, ending) = (offset.parse::<u32>().ok()?, format!("+{offset}^"));
    Some(found.map(|(code, first)| {
        let line = (first..code.lines.len() as u32)
            .find(|line| offset == 0 || code.error_place(*line).contains(&ending));
        (code, line.unwrap_or(first.saturating_add(offset)))
    }))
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
    if let Some(stem) = file.file_stem().filter(|_| machine.process.settings.dialect.has_objects) {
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
    if line.source.origin == Origin::Dynamic {
        return machine.process.place();
    }
    match code_of(machine, &line.source) {
        Some(code) => code.place(line.index as u32),
        None => format!("{}:{}", line.source.title, line.index + 1),
    }
}

pub fn commands(machine: &Machine, line: &SourceLine) -> Vec<Span> {
    let Some(code) = code_of(machine, &line.source) else { return Vec::new() };
    let mut spans: Vec<Span> = code.commands_on(line.index).map(|(span, _)| span).collect();
    spans.sort_by_key(|span| (span.start, span.end));
    spans.dedup();
    spans
}

fn code_of(machine: &Machine, source: &Rc<Source>) -> Option<Rc<Code>> {
    let library = &machine.origins.library;
    let compiled = || match source.language {
        _ if source.origin == Origin::Dynamic => None,
        Language::M => {
            let name = routines::name_of(Path::new(&source.title));
            Some(library.compiled(name, Rc::clone(source), machine.process.settings))
        }
        _ => library.code_of(source),
    };
    machine.process.linked_routines().find(|code| code.source.is_same_file(source)).cloned().or_else(compiled)
}
