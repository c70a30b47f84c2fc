//! What the user types: commands, expressions and references.

use std::rc::Rc;

use crate::host::Host;
use crate::lang::sqr::compile;
use crate::lang::sqr::fault::Failure;
use crate::lang::sqr::machine::{Machine, WatchedVariable};
use crate::lang::sqr::preprocess::Line;
use crate::lang::sqr::program::{Expr, Program, Term};
use crate::lang::sqr::values::Value;
use crate::target::{Diagnostic, Language, Origin, Source, SourceLine, TargetError};

fn line(text: &str) -> Line {
    let source = Source::new("prompt".into(), Origin::Dynamic, Language::Sqr, text.as_bytes().into());
    Line::plain(SourceLine { source: Rc::new(source), index: 0 })
}

fn sentence(text: &str) -> String {
    let mut rest = text.chars();
    rest.next().into_iter().flat_map(char::to_uppercase).chain(rest).collect()
}

fn objection(diagnostic: Diagnostic) -> TargetError {
    TargetError::Rejected(sentence(&diagnostic.message))
}

pub fn refusal(failure: &Failure) -> TargetError {
    TargetError::Rejected(format!("{}. {}", sentence(&failure.fault().to_string()), failure.fault().advice()))
}

pub fn commands(machine: &Machine, code: &str) -> Result<Program, TargetError> {
    let lines: Vec<Line> = code.lines().map(line).filter(|line| line.indent() < line.text.len()).collect();
    if lines.is_empty() {
        return Err(TargetError::Rejected("Type an SQR command, such as `let #count = 1`.".into()));
    }
    compile::extend(&machine.program, &lines, machine.scope()).map_err(objection)
}

fn expression(machine: &Machine, text: &str) -> Result<Expr, TargetError> {
    compile::expression(line(text), &machine.program.symbols, machine.scope()).map_err(objection)
}

pub fn value(machine: &Machine, text: &str) -> Result<Value, TargetError> {
    machine.value(&expression(machine, text)?, &mut Host::detached()).map_err(|failure| refusal(&failure))
}

/// A variable, a column, or an array in one of the forms `a`, `a(3)`, `a.f` and `a.f(3)`.
pub fn reference(machine: &Machine, text: &str) -> Result<WatchedVariable, TargetError> {
    let (symbols, text) = (&machine.program.symbols, text.trim());
    let (name, index) = text.split_at(text.find('(').unwrap_or(text.len()));
    let name = name.trim_end().to_lowercase();
    if let Some(array) = symbols.array(&name) {
        let element = (!index.is_empty()).then(|| value(machine, index)).transpose()?;
        let element = element.map(|index| index.integer().map_or(usize::MAX, |index| index as usize));
        let size = symbols.arrays[array.0].size;
        return match element {
            Some(element) if element >= size => {
                Err(TargetError::Rejected(format!("{name} has the elements 0 to {}.", size - 1)))
            }
            _ => Ok(WatchedVariable::Cells { array, element, field: None }),
        };
    }
    if let Some((array, field)) = name.rsplit_once('.').filter(|_| index.is_empty())
        && let Some(array) = symbols.array(array)
        && let field @ Some(_) = symbols.arrays[array.0].field(field)
    {
        return Ok(WatchedVariable::Cells { array, element: None, field });
    }
    let Term::Stored(target) = expression(machine, text)?.term else {
        return Err(TargetError::Rejected(format!(
            "{text} is not a variable, a column or a part of an array."
        )));
    };
    machine
        .evaluator(&mut Host::detached())
        .address(&target)
        .map(WatchedVariable::One)
        .map_err(|failure| refusal(&failure))
}

pub fn name(machine: &Machine, watched: WatchedVariable) -> String {
    let symbols = &machine.program.symbols;
    match watched {
        WatchedVariable::One(address) => symbols.name(address, machine.scope()),
        WatchedVariable::Cells { array, element, field } => {
            let array = &symbols.arrays[array.0];
            let field = field.map(|field| format!(".{}", array.fields[field].name)).unwrap_or_default();
            format!(
                "{}{field}{}",
                array.name,
                element.map(|element| format!("({element})")).unwrap_or_default()
            )
        }
    }
}
