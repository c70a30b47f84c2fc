//! The faults that show in a file without running it.

use std::path::Path;
use std::rc::Rc;
use std::{env, fs, io};

use super::archive::{self, Member};
use crate::lang::m::compile::compile_routine;
use crate::lang::m::settings::Settings;
use crate::target::{Diagnostic, Language, Location, Origin, Source, SourceLine};
use crate::value::Chset;

pub fn check(path: &Path, chset: Chset) -> io::Result<Vec<Diagnostic>> {
    let text = fs::read(path)?;
    let settings = Settings::new(chset, |name| env::var_os(name).map(|value| value.into_encoded_bytes()));
    let source = |text: &[u8]| {
        Rc::new(Source::new(
            path.display().to_string(),
            Origin::File(path.to_owned()),
            Language::M,
            text.into(),
        ))
    };
    let file = source(&text);
    let members = match archive::is_archive(path) {
        true => archive::members(&text),
        false => vec![Member { name: super::name_of(path), first_line: 0, text }],
    };
    let mut diagnostics = Vec::new();
    for Member { name, first_line, text } in members {
        let (_, errors) = compile_routine(source(&text), name, settings);
        diagnostics.extend(errors.into_iter().map(|(line, error)| {
            let line = SourceLine { source: Rc::clone(&file), index: first_line + line as usize };
            Diagnostic { location: Location { line, span: error.span }, message: error.fault.summary() }
        }));
    }
    Ok(diagnostics)
}
