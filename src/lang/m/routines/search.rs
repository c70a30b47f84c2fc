//! The folders and archives in which routines are looked for.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{archive, built_in, file_name, in_file};
use crate::host::{self, Host};
use crate::lang::m::error::Fault;
use crate::lang::m::io::expand_variables;
use crate::lang::m::names::Name;
use crate::target::Source;
use crate::value::Value;

#[derive(Clone)]
pub struct SearchPath {
    /// $ZROUTINES.
    text: Value,
    places: Rc<[PathBuf]>,
    /// The archives in those folders, once a routine has been missed.
    archives: Option<Rc<[PathBuf]>>,
    /// The program's own folder, which stays on the path whatever $ZROUTINES is set to.
    home: Option<Rc<Path>>,
}

impl SearchPath {
    /// The program's folder, then `further` places, then those of `gtmroutines`.
    pub fn new(host: &mut Host, home: Option<&Path>, further: &[PathBuf]) -> Self {
        let home = home.map(|home| if home.as_os_str().is_empty() { Path::new(".") } else { home });
        let given = home.into_iter().chain(further.iter().map(PathBuf::as_path));
        let inherited = host.variable("gtmroutines").unwrap_or_default();
        let words = given.clone().map(host::bytes_of).chain([&inherited[..]]).filter(|word| !word.is_empty());
        Self {
            text: words.collect::<Vec<_>>().join(&b' ').into(),
            places: given.map(Path::to_owned).chain(source_folders(host, &inherited)).collect(),
            archives: None,
            home: home.map(Rc::from),
        }
    }

    pub fn text(&self) -> &Value {
        &self.text
    }

    pub fn set(&mut self, host: &mut Host, text: &Value) {
        let home = self.home.as_deref().map(Path::to_owned);
        self.places = source_folders(host, &text.text()).into_iter().chain(home).collect();
        (self.text, self.archives) = (text.clone(), None);
    }

    /// The user's routine of this name, or else zstep's own.
    pub fn find(&mut self, host: &mut Host, name: Name) -> Result<Option<Rc<Source>>, Fault> {
        let file = file_name(name);
        let files =
            self.places.iter().map(|it| if archive::is_archive(it) { it.clone() } else { it.join(&file) });
        if let Some(source) = first_with(host, name, files) {
            return Ok(Some(source));
        }
        let archives = self.archives.get_or_insert_with(|| archives_in(host, &self.places));
        first_with(host, name, archives.iter().cloned())
            .map_or_else(|| built_in::find(name), |it| Ok(Some(it)))
    }

    /// Says where a routine was looked for.
    pub fn describe(&self, name: Name) -> String {
        let places: Vec<_> = self.places.iter().map(|place| place.display().to_string()).collect();
        let places = if places.is_empty() { "no folder".into() } else { places.join(", ") };
        format!("zstep looked for {} in {places}. Add its folder with --path.", file_name(name))
    }
}

fn first_with(host: &mut Host, name: Name, mut files: impl Iterator<Item = PathBuf>) -> Option<Rc<Source>> {
    files.find_map(|path| {
        let path = path.strip_prefix(".").unwrap_or(&path);
        let routines = in_file(path, host.read_file(path).ok()?);
        routines.into_iter().find_map(|(found, source)| (found == name).then_some(source))
    })
}

/// The folders of source in a list such as `objects*(source more) both library.so`.
fn source_folders(host: &mut Host, list: &[u8]) -> Vec<PathBuf> {
    let list = expand_variables(host, list);
    let words = list.split_inclusive(|byte| matches!(byte, b' ' | b'(' | b')'));
    let sources = words.filter(|word| !word.ends_with(b"(") && !word.trim_ascii().ends_with(b".so"));
    let bare = |word: &[u8]| word.iter().copied().filter(|byte| !b" )*".contains(byte)).collect::<Vec<u8>>();
    sources.map(bare).filter(|word| !word.is_empty()).map(|word| host::path_of(&word)).collect()
}

fn archives_in(host: &mut Host, folders: &[PathBuf]) -> Rc<[PathBuf]> {
    let files = folders.iter().flat_map(|folder| {
        let names = host.list(folder).unwrap_or_default();
        names.iter().map(|name| folder.join(host::path_of(name))).collect::<Vec<_>>()
    });
    files.filter(|file| archive::is_archive(file)).collect()
}
