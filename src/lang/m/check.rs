//! What shows in a file without running it: its faults, and whether it holds tests.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use super::classes::{Catalog, Definition};
use super::compile::compile_routine;
use super::launch::chset_for;
use super::machine::evaluate_apart;
use super::routines::archive::{self, Member};
use super::routines::{self, Document, Library, Loader, SearchPath};
use super::settings::Settings;
use super::syntax::SyntaxError;
use crate::host::Host;
use crate::target::{Diagnostic, Language, Location, Origin, Source, SourceLine, Span};
use crate::value::Chset;

/// `further` folders may hold a file's superclasses and include files.
pub fn check(path: &Path, chset: Chset, further: &[PathBuf]) -> io::Result<Vec<Diagnostic>> {
    let (text, mut host) = (fs::read(path)?, Host::detached());
    let settings = Settings::new(chset_for(path, chset), |name| host.variable(name));
    if !settings.is_iris() {
        return Ok(check_m(path, text, settings));
    }
    let (source, kind) = (routines::source_of(path, &text), Document::of(path).unwrap_or(Document::Routine));
    let name = kind.name_in(&source, path);
    let errors = with_loader(path, &source, further, |loader| match kind {
        Document::Class => {
            Catalog::default().check(loader, &Rc::new(Definition::new(name, Rc::clone(&source)))).1
        }
        Document::Routine => loader.check_routine(name, &source).1,
        Document::Include => {
            let faults = loader.expand(&source).0.faults.into_iter().map(|(range, why)| {
                let (index, line) = source.line_around(range.start);
                let start = range.start.saturating_sub(line.start);
                (
                    index as u32,
                    SyntaxError {
                        fault: super::error::iris::SYNTAX.because(why),
                        span: Span::new(start, start),
                    },
                )
            });
            faults.collect()
        }
    });
    let errors =
        errors.into_iter().map(|(line, error)| (line, SyntaxError { fault: error.fault.in_iris(), ..error }));
    Ok(errors.map(|error| diagnostic(&source, 0, error)).collect())
}

pub struct TestClass {
    pub name: String,
    /// The folders in which it and what it uses are looked for.
    pub places: Vec<PathBuf>,
}

/// The class in a file, if that is a %UnitTest class that can be run.
pub fn test_class(path: &Path, further: &[PathBuf]) -> io::Result<Option<TestClass>> {
    let source = routines::source_of(path, &fs::read(path)?);
    let name = Document::Class.name_in(&source, path);
    Ok(with_loader(path, &source, further, |loader| {
        let is_test = Catalog::default().class(loader, &[name])?.is_test_case();
        is_test.then(|| TestClass { name: name.to_string(), places: loader.search.places().to_vec() })
    }))
}

fn with_loader<T>(
    path: &Path,
    source: &Source,
    further: &[PathBuf],
    work: impl FnOnce(&mut Loader) -> T,
) -> T {
    let host = &mut Host::detached();
    let search = &mut SearchPath::around(host, path, source, further);
    let settings = Settings::new(Chset::Utf16, |_| None);
    work(&mut Loader { host, search, library: &Library::default(), settings, evaluate: evaluate_apart })
}

fn check_m(path: &Path, text: Vec<u8>, settings: Settings) -> Vec<Diagnostic> {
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
        false => vec![Member { name: routines::name_of(path), first_line: 0, text }],
    };
    let mut diagnostics = Vec::new();
    for Member { name, first_line, text } in members {
        let (_, errors) = compile_routine(source(&text), name, settings);
        diagnostics.extend(errors.into_iter().map(|error| diagnostic(&file, first_line, error)));
    }
    diagnostics
}

fn diagnostic(file: &Rc<Source>, first_line: usize, (line, error): (u32, SyntaxError)) -> Diagnostic {
    let line = SourceLine { source: Rc::clone(file), index: first_line + line as usize };
    Diagnostic { location: Location { line, span: error.span }, message: error.fault.summary() }
}
