//! From a file's name as a command gives it, through logical names and defaults, to files on the disk.

use std::rc::Rc;

use super::Machine;
use crate::host::Host;
use crate::lang::dcl::files::{FileSpec, FoundFile, fault};
use crate::lang::dcl::messages::{FNF, IOP, OPENIN, SYN, WLD};
use crate::lang::dcl::status::{DclResult, Message};
use crate::lang::dcl::syntax::Procedure;

/// How many logical names one file's name may lead through, and how many places it may come to.
const MOST_TRANSLATIONS: usize = 10;
const MOST_PLACES: usize = 128;

impl Machine {
    /// What `text` stands for once no logical name is left in it. A search list gives several, and never none.
    pub fn translated(&self, text: &str) -> DclResult<Vec<FileSpec>> {
        let (mut specs, mut pending) = (Vec::new(), vec![(FileSpec::parse(text)?, 0)]);
        while let Some((spec, depth)) = pending.pop() {
            let is_bare = spec == FileSpec { name: spec.name.clone(), ..FileSpec::default() };
            let name = if is_bare { &spec.name } else { &spec.device };
            let Some(logical) =
                name.as_ref().filter(|_| spec.node.is_none()).and_then(|it| self.logical(it, None))
            else {
                specs.push(spec);
                continue;
            };
            if depth == MOST_TRANSLATIONS || specs.len() + pending.len() > MOST_PLACES {
                return Err(SYN.about(text));
            }
            for value in logical.values.iter().rev() {
                let mut meaning = FileSpec::parse(value)?;
                if !is_bare && meaning == (FileSpec { name: meaning.name.clone(), ..FileSpec::default() }) {
                    // A device may be given another's name without its colon.
                    let is_device = spec.name.is_some() || spec.directory.is_some();
                    meaning.device =
                        meaning.name.take_if(|_| is_device).map(|name| name.to_ascii_uppercase());
                }
                pending.push((if is_bare { meaning } else { spec.clone().through(&meaning) }, depth + 1));
            }
        }
        Ok(specs)
    }

    /// The same, with all that is missing taken from `defaults` and the default directory.
    pub fn specs(&self, text: &str, defaults: &FileSpec) -> DclResult<Vec<FileSpec>> {
        let complete = |mut spec: FileSpec| {
            spec.directory.iter_mut().for_each(|directory| directory.is_rooted = false);
            let is_placed = spec.directory.is_some() || spec.device.is_some();
            let defaults =
                if is_placed { &FileSpec { directory: None, ..defaults.clone() } } else { defaults };
            self.disk.complete(spec.or(defaults))
        };
        self.translated(text)?.into_iter().map(complete).collect()
    }

    pub fn spec(&self, text: &str, defaults: &FileSpec) -> DclResult<FileSpec> {
        Ok(self.specs(text, defaults)?.swap_remove(0))
    }

    /// The files that a name fits, which are at least one. A failure is told as the cause of `effect`.
    pub fn matching(
        &self,
        host: &mut Host,
        text: &str,
        defaults: &FileSpec,
        effect: Message,
    ) -> DclResult<Vec<FoundFile>> {
        let specs = self.specs(text, defaults).map_err(|fault| fault.under(effect, text))?;
        let (mut found, mut absence) = (Vec::new(), FNF.about(text));
        for spec in &specs {
            match self.disk.find(host, spec) {
                Ok(files) if found.is_empty() || spec.is_wild() => found.extend(files),
                Ok(_) => {}
                Err(fault) => absence = fault,
            }
        }
        if found.is_empty() { Err(absence.under(effect, &specs[0])) } else { Ok(found) }
    }

    /// The one file that a name with no wildcards means.
    pub fn existing(
        &self,
        host: &mut Host,
        text: &str,
        defaults: &FileSpec,
        effect: Message,
    ) -> DclResult<FoundFile> {
        if let Some(wild) = self.spec(text, defaults).ok().filter(FileSpec::is_wild) {
            return Err(WLD.about(text).under(effect, wild));
        }
        let file = self.matching(host, text, defaults, effect)?.swap_remove(0);
        if file.is_folder { Err(IOP.about(text).under(effect, file.spec)) } else { Ok(file) }
    }

    /// The procedure that `@text` runs. A bare name that is not in the default directory is looked for beside the
    /// file that zstep was given.
    pub fn procedure(&self, host: &mut Host, text: &str) -> DclResult<Rc<Procedure>> {
        let defaults = FileSpec::of_kind("COM");
        let absence = match self.existing(host, text, &defaults, OPENIN) {
            Ok(file) => {
                return self.shared.load(host, &file.path).map_err(|it| fault(it).under(OPENIN, &file.spec));
            }
            Err(absence) => absence,
        };
        let bare = FileSpec::parse(text).ok().filter(|spec| spec.folder() == FileSpec::default());
        let name = bare.map(|spec| spec.or(&defaults).fields()[3..5].concat()).filter(|_| absence.is(FNF));
        let mut names = name.into_iter().flat_map(|name| [name.to_ascii_lowercase(), name]);
        names
            .find_map(|name| self.shared.load(host, &self.shared.launch.file.with_file_name(name)).ok())
            .ok_or(absence)
    }

    /// Makes way for a new version of a file.
    pub fn fresh(
        &mut self,
        host: &mut Host,
        text: &str,
        defaults: &FileSpec,
        effect: Message,
    ) -> DclResult<FoundFile> {
        let spec = self.spec(text, defaults).map_err(|fault| fault.under(effect, text))?;
        self.disk.make_way(host, &spec).map_err(|fault| fault.under(effect, spec))
    }
}
