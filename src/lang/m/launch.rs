//! From a file and an entry reference to a machine that is about to run its first command.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::error::Fault;
use super::machine::{Attendance, Machine, Origins};
use super::names::Name;
use super::routines::{self, Library, SearchPath};
use super::settings::Settings;
use crate::host::{Errno, Host};
use crate::store::Database;
use crate::target::{Language, Origin, Source, Target};
use crate::value::Chset;

#[derive(Clone)]
pub enum Program {
    File(PathBuf),
    BuiltIn { name: &'static str, text: &'static str },
}

pub struct Launch {
    pub program: Program,
    /// `label+n^routine(arguments)`. Without one, the program starts at its top.
    pub entry: Option<String>,
    /// For $ZCMDLINE.
    pub arguments: Vec<String>,
    /// Folders and archives of further routines.
    pub path: Vec<PathBuf>,
    pub chset: Chset,
    pub attendance: Attendance,
    pub database: Database,
}

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("cannot read {}, looking in {}: {cause}; check the name of the file", .path.display(), .folder.display())]
    Unreadable { path: PathBuf, folder: PathBuf, cause: Errno },
    #[error("cannot start at {entry}: {explanation}")]
    Entry { entry: String, explanation: String },
}

pub fn start(launch: Launch, host: &mut Host) -> Result<Box<dyn Target>, StartError> {
    let settings = Settings::new(launch.chset, |name| host.variable(name));
    let (home, sources) = match &launch.program {
        Program::File(path) => (path.parent(), read(path, host)?),
        Program::BuiltIn { name, text } => {
            let source =
                Source::new((*name).to_owned(), Origin::BuiltIn, Language::M, text.as_bytes().into());
            (None, vec![(routines::name_of(Path::new(name)), Rc::new(source))])
        }
    };
    let search = SearchPath::new(host, home, &launch.path);
    let library = Library::default();
    let linked = sources.into_iter().map(|(name, source)| library.compiled(name, source, settings)).collect();
    let origins = Origins { library, attendance: launch.attendance, search, linked };
    let mut machine = Machine::new(host, origins, settings, launch.database, &launch.arguments.join(" "));
    machine.begin(host, launch.entry.as_deref()).map_err(|fault: Fault| StartError::Entry {
        entry: launch.entry.unwrap_or_else(|| "the top".into()),
        explanation: String::from_utf8_lossy(&fault.explanation()).into_owned(),
    })?;
    Ok(Box::new(machine))
}

fn read(path: &Path, host: &mut Host) -> Result<Vec<(Name, Rc<Source>)>, StartError> {
    let text = host.read_file(path).map_err(|cause| StartError::Unreadable {
        path: path.to_owned(),
        folder: host.directory().join(path).parent().unwrap_or(path).to_owned(),
        cause,
    })?;
    Ok(routines::in_file(path, text))
}
