//! Where file specifications lead on the local disk. `docs/reference/dcl.md` gives the rule.
//!
//! The newest version of a file has the plain name, so that other programs find it. An older one has `;N`
//! after its name.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::spec::{Directory, ELLIPSIS, ROOT, WORK, is_wild};
use super::{FileSpec, Version, fault};
use crate::host::{FileKind, Host};
use crate::lang::dcl::messages::{DIR, DNF, FEX, IOP, WLD};
use crate::lang::dcl::status::DclResult;
use crate::lang::dcl::value::Name;
use crate::value::OrderedMap;
use crate::value::Wildcards;

#[derive(Clone)]
pub struct Disk {
    /// The top of the working device.
    start: Rc<Path>,
    /// The default device and directory.
    pub default: Rc<FileSpec>,
    /// The versions of plain files, for when the older ones no longer tell.
    newest: OrderedMap<Name, u32>,
}

/// One version of a file.
#[derive(Clone, Debug)]
pub struct FoundFile {
    /// With its version, and no wildcards.
    pub spec: FileSpec,
    pub path: PathBuf,
    pub is_folder: bool,
    /// The path of the newest version.
    plain: PathBuf,
    version: u32,
}

impl FoundFile {
    /// Whether both are one version of one file, though it may have moved between them.
    pub fn is(&self, other: &Self) -> bool {
        (&self.plain, self.version) == (&other.plain, other.version)
    }

    pub fn is_same_file(&self, other: &Self) -> bool {
        self.plain == other.plain
    }

    fn older_path(&self) -> PathBuf {
        let mut path = self.plain.clone().into_os_string();
        path.push(format!(";{}", self.version));
        path.into()
    }
}

impl Disk {
    pub fn new(start: &Path) -> Self {
        let default = FileSpec {
            device: Some(WORK.into()),
            directory: Some(Directory::default()),
            ..FileSpec::default()
        };
        Self {
            start: start.components().collect::<PathBuf>().into(),
            default: default.into(),
            newest: OrderedMap::default(),
        }
    }

    pub fn start(&self) -> &Path {
        &self.start
    }

    /// With a device, and a directory that starts at its top.
    pub fn complete(&self, mut spec: FileSpec) -> DclResult<FileSpec> {
        spec.device.take_if(|device| device == "SYS$DISK");
        let is_elsewhere = spec.node.is_some() || spec.device.is_some() && spec.device != self.default.device;
        let top = FileSpec { directory: Some(Directory::default()), ..FileSpec::default() };
        let mut spec = spec.or(if is_elsewhere { &top } else { &self.default });
        let start = FileSpec::of_path(&self.start.join("")).directory.unwrap_or_default();
        let (Some(directory), None) = (&mut spec.directory, &spec.node) else { return Ok(spec) };
        if directory.ups.is_some() && spec.device.as_deref() == Some(WORK) {
            (*directory, spec.device) = (directory.clone().within(&start), Some(ROOT.into()));
        }
        let is_within = start.parts.len() <= directory.parts.len()
            && start
                .parts
                .iter()
                .zip(&directory.parts)
                .all(|(ours, theirs)| ours.eq_ignore_ascii_case(theirs));
        if directory.ups.is_some() {
            return Err(DIR.about(spec));
        }
        if spec.device.as_deref() == Some(ROOT) && is_within {
            directory.parts.drain(..start.parts.len());
            spec.device = Some(WORK.into());
        }
        Ok(spec)
    }

    /// The local folder that a specification starts at, and the names that lead from there to its device.
    fn top<'a>(&self, spec: &'a FileSpec) -> (PathBuf, Vec<&'a str>) {
        let device = spec.device.as_deref().filter(|device| ![WORK, ROOT].contains(device));
        let is_root = spec.node.is_none() && spec.device.as_deref() == Some(ROOT);
        let base = if is_root { Path::new("/") } else { &self.start };
        (base.into(), spec.node.as_deref().into_iter().chain(device).collect())
    }

    /// The folders that a complete specification leads to.
    pub fn folders(&self, host: &mut Host, spec: &FileSpec) -> Vec<(FileSpec, PathBuf)> {
        let (base, leading) = self.top(spec);
        let top = leading.into_iter().try_fold(base, |folder, name| child(host, &folder, name));
        let mut found: Vec<(Vec<String>, PathBuf)> = top.map(|top| (Vec::new(), top)).into_iter().collect();
        for part in spec.parts() {
            let mut next = Vec::new();
            while let Some((parts, folder)) = found.pop() {
                let below = if is_wild(part) {
                    subfolders(host, &folder)
                } else {
                    Vec::from_iter(child(host, &folder, part))
                };
                let below = below.into_iter().map(|path| ([&parts[..], &[file_name(&path)]].concat(), path));
                if part == ELLIPSIS {
                    found.extend(below);
                    next.push((parts, folder));
                } else {
                    next.extend(below.filter(|(_, path)| Wildcards::VMS.matches(part, file_name(path))));
                }
            }
            found = next;
        }
        found.sort_by_cached_key(|(parts, _)| parts.iter().map(Name::folded).collect::<Vec<_>>());
        let spec_of = |parts| FileSpec {
            directory: Some(Directory { parts, ..Directory::default() }),
            ..spec.folder()
        };
        found.into_iter().map(|(parts, path)| (spec_of(parts), path)).collect()
    }

    pub fn make_folder(&self, host: &mut Host, spec: &FileSpec) -> DclResult<()> {
        let (mut folder, leading) = self.top(spec);
        for name in leading.into_iter().chain(spec.parts().iter().map(String::as_str)) {
            folder = match child(host, &folder, name) {
                Some(existing) => existing,
                None if is_wild(name) => return Err(WLD.about(spec)),
                None => {
                    let path = folder.join(name.to_ascii_lowercase());
                    host.make_directory(&path).map(|()| path).map_err(fault)?
                }
            };
        }
        Ok(())
    }

    /// The files that a complete specification fits, by name and then newest first.
    pub fn find(&self, host: &mut Host, spec: &FileSpec) -> DclResult<Vec<FoundFile>> {
        let folders = self.folders(host, spec);
        if folders.is_empty() {
            return Err(DNF.about(spec));
        }
        let mut found = Vec::new();
        for (folder, path) in folders {
            for versions in self.versions(host, spec, &folder, &path).chunk_by(FoundFile::is_same_file) {
                found.extend(versions.iter().enumerate().filter_map(|(age, file)| {
                    let is_meant = match spec.version.unwrap_or(Version::Recent(0)) {
                        Version::Number(number) => file.version == number,
                        Version::Recent(back) => age == back,
                        Version::All => true,
                    };
                    is_meant.then(|| file.clone())
                }));
            }
        }
        Ok(found)
    }

    /// Every version of the files in one folder whose name and type fit.
    fn versions(&self, host: &mut Host, wanted: &FileSpec, folder: &FileSpec, path: &Path) -> Vec<FoundFile> {
        let [name, kind] = [&wanted.name, &wanted.kind].map(|part| part.as_deref().unwrap_or_default());
        let mut found = Vec::new();
        for entry in names(host, path).iter().filter(|entry| !(entry.starts_with('.') && is_wild(name))) {
            let numbered =
                entry.rsplit_once(';').and_then(|(plain, number)| Some((plain, number.parse::<u16>().ok()?)));
            let (plain, version) =
                numbered.map_or((entry.as_str(), u32::MAX), |(plain, number)| (plain, number.into()));
            let as_file = plain.rsplit_once('.').unwrap_or((plain, ""));
            for ((own_name, own_kind), wanted_kind) in
                [(as_file, FileKind::Regular), ((entry, "DIR"), FileKind::Directory)]
            {
                if Wildcards::VMS.matches(name, own_name)
                    && Wildcards::VMS.matches(kind, own_kind)
                    && host.facts(&path.join(entry)).is_ok_and(|facts| facts.kind == wanted_kind)
                {
                    let spec = FileSpec {
                        name: Some(own_name.into()),
                        kind: Some(own_kind.into()),
                        ..folder.clone()
                    };
                    let is_folder = wanted_kind == FileKind::Directory;
                    found.push(FoundFile {
                        spec,
                        path: path.join(entry),
                        is_folder,
                        plain: path.join(plain),
                        version,
                    });
                }
            }
        }
        // Of names that differ only in case, the one in lower case comes first.
        found.sort_by_cached_key(|file| (file.spec.to_string(), Reverse((file.plain.clone(), file.version))));
        for index in 0..found.len() {
            let older = found.get(index + 1).filter(|older| older.is_same_file(&found[index]));
            let least = older.map_or(1, |older| older.version + 1);
            let file = &mut found[index];
            if file.version == u32::MAX {
                file.version = self.newest.get(&key(&file.plain)).map_or(least, |noted| least.max(*noted));
            }
            file.spec.version = Some(Version::Number(file.version));
        }
        found
    }

    fn all_versions(&self, host: &mut Host, spec: &FileSpec) -> DclResult<Vec<FoundFile>> {
        let mut versions = self.find(host, &FileSpec { version: Some(Version::All), ..spec.clone() })?;
        versions.truncate(versions.chunk_by(FoundFile::is_same_file).next().map_or(0, <[_]>::len));
        Ok(versions)
    }

    /// Makes way for a new version of a file, and tells where to put it.
    pub fn make_way(&mut self, host: &mut Host, spec: &FileSpec) -> DclResult<FoundFile> {
        if spec.is_wild() {
            return Err(WLD.about(spec));
        }
        let (folder, path) = self.folders(host, spec).pop().ok_or_else(|| DNF.about(spec))?;
        let versions = self.all_versions(host, spec)?;
        let highest = versions.first().map_or(0, |newest| newest.version);
        let version = if let Some(Version::Number(number)) = spec.version { number } else { highest + 1 };
        if version > u16::MAX.into() || versions.iter().any(|file| file.version == version || file.is_folder)
        {
            return Err(FEX.about(spec));
        }
        let [name, kind] = [&spec.name, &spec.kind].map(|part| part.as_deref().unwrap_or_default());
        let local = if kind.is_empty() { name.into() } else { format!("{name}.{kind}") }.to_ascii_lowercase();
        let plain = versions.first().map_or_else(|| path.join(local), |newest| newest.plain.clone());
        let spec = FileSpec { version: Some(Version::Number(version)), ..spec.clone() }.or(&folder);
        let new = FoundFile { spec, path: plain.clone(), is_folder: false, plain, version };
        if version < highest {
            return Ok(FoundFile { path: new.older_path(), ..new });
        }
        match versions.first().filter(|newest| newest.path == new.plain) {
            Some(newest) => host.rename(&newest.path, &newest.older_path()).map_err(fault)?,
            None if host.facts(&new.path).is_ok() => return Err(IOP.into()),
            None => {}
        }
        self.note(&new);
        Ok(new)
    }

    pub fn delete(&mut self, host: &mut Host, file: &FoundFile) -> DclResult<()> {
        if file.is_folder {
            return host.remove_directory(&file.path).map_err(fault);
        }
        self.take_away(host, file, |host, path| host.remove(path).map_err(fault))
    }

    pub fn rename(&mut self, host: &mut Host, file: &FoundFile, to: &FileSpec) -> DclResult<FoundFile> {
        let others = self.all_versions(host, to)?;
        if let ([newest, older @ ..], Some(Version::Number(version))) = (&others[..], to.version)
            && newest.is(file)
            && file.path == file.plain
            && older.iter().all(|older| older.version < version)
        {
            let renumbered = FoundFile { version, spec: to.clone(), ..file.clone() };
            self.note(&renumbered);
            return Ok(renumbered);
        }
        let to = if file.is_folder { &FileSpec { kind: None, ..to.clone() } } else { to };
        let new = self.make_way(host, to)?;
        self.take_away(host, file, |host, path| host.rename(path, &new.path).map_err(fault))?;
        self.note(&new);
        Ok(new)
    }

    /// Has `remove` take a version from where it is now. The next older one may then become the plain file.
    fn take_away(
        &mut self,
        host: &mut Host,
        file: &FoundFile,
        remove: impl FnOnce(&mut Host, &Path) -> DclResult<()>,
    ) -> DclResult<()> {
        let mut versions = self.all_versions(host, &file.spec)?;
        let path = versions.extract_if(.., |version| version.is(file)).next().map(|version| version.path);
        remove(host, path.as_ref().unwrap_or(&file.path))?;
        let Some(newest) = versions.first().filter(|newest| newest.is_same_file(file)) else {
            self.newest.remove(&key(&file.plain));
            return Ok(());
        };
        if path.as_ref() == Some(&file.plain) {
            host.rename(&newest.path, &newest.plain).map_err(fault)?;
        }
        self.note(&FoundFile { path: newest.plain.clone(), ..newest.clone() });
        Ok(())
    }

    fn note(&mut self, file: &FoundFile) {
        if file.path == file.plain {
            *self.newest.entry(&key(&file.plain)) = file.version;
        }
    }
}

fn key(path: &Path) -> Name {
    Name::exact(&path.to_string_lossy())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn names(host: &mut Host, folder: &Path) -> Vec<String> {
    let listing = host.list(folder).unwrap_or_default();
    listing.iter().filter_map(|name| str::from_utf8(name).ok()).map(str::to_owned).collect()
}

fn is_folder(host: &mut Host, path: &Path) -> bool {
    host.facts(path).is_ok_and(|facts| facts.kind == FileKind::Directory)
}

/// The folder of this name in any case.
fn child(host: &mut Host, folder: &Path, name: &str) -> Option<PathBuf> {
    let likely = [name.to_ascii_lowercase(), name.into()].map(|name| folder.join(name));
    likely.into_iter().find(|path| is_folder(host, path)).or_else(|| {
        let same = names(host, folder).into_iter().filter(|entry| entry.eq_ignore_ascii_case(name));
        same.map(|entry| folder.join(entry)).find(|path| is_folder(host, path))
    })
}

/// Without hidden folders, and without links, which could lead round for ever.
fn subfolders(host: &mut Host, folder: &Path) -> Vec<PathBuf> {
    let real = host.real_path(folder).map(|path| crate::host::path_of(&path)).unwrap_or_default();
    let mut entries = names(host, folder);
    entries.retain(|entry| {
        let path = folder.join(entry);
        !entry.starts_with('.')
            && is_folder(host, &path)
            && host.real_path(&path).is_ok_and(|it| crate::host::path_of(&it) == real.join(entry))
    });
    entries.into_iter().map(|entry| folder.join(entry)).collect()
}
