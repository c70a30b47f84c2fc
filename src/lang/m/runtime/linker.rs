//! A job's routines and classes: from a name to its code, which is linked when it is first needed.

use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::sql::adopt_tables;
use super::{Partition, Place};
use crate::host::Host;
use crate::lang::m::compile::bytecode::{Code, Operand, Procedure};
use crate::lang::m::error::{Fault, iris, language};
use crate::lang::m::loader::classes::{Catalog, Class, absence};
use crate::lang::m::loader::routines::{Document, Evaluator, Library, Loader, SearchPath, file_name};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{EntryRef, Part};
use crate::store::{Database, Globals};
use crate::target::{Language, Origin, Source};
use crate::value::Value;

/// Two linkers that have the same one have linked the same routines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LinkerVersion(u64);

impl LinkerVersion {
    fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Clone)]
pub struct Linker {
    library: Rc<Library>,
    /// The routines of the program's own file. It starts in the first.
    own: Rc<[Rc<Code>]>,
    linked: Rc<FxHashMap<Name, Rc<Code>>>,
    version: LinkerVersion,
    search: SearchPath,
    /// That of a real system has routines too.
    database: Database,
    evaluate: Evaluator,
    /// The globals at the start, until the classes that SQL's CREATE has stored are known. Reading those opens the
    /// database, so it waits for a class that no source has.
    unread_tables: Option<Globals>,
}

impl Linker {
    pub fn new(
        library: Rc<Library>,
        own: Rc<[Rc<Code>]>,
        search: SearchPath,
        database: Database,
        evaluate: Evaluator,
    ) -> Self {
        let routines = own.iter().filter(|code| code.class.is_none());
        let linked = Rc::new(routines.filter_map(|code| Some((code.routine?, Rc::clone(code)))).collect());
        Self {
            library,
            own,
            linked,
            version: LinkerVersion::new(),
            search,
            database,
            evaluate,
            unread_tables: None,
        }
    }

    /// For a new job, which has the search path but links its routines anew.
    pub fn inherited(&self) -> Self {
        let Self { library, own, search, database, evaluate, unread_tables, .. } = self.clone();
        Self { unread_tables, ..Self::new(library, own, search, database, evaluate) }
    }

    pub fn set_unread_tables(&mut self, globals: Option<Globals>) {
        self.unread_tables = globals;
    }

    pub fn library(&self) -> &Rc<Library> {
        &self.library
    }

    /// The routines of the program's own file.
    pub fn own(&self) -> &[Rc<Code>] {
        &self.own
    }

    pub fn routines(&self) -> impl Iterator<Item = (Name, &Rc<Code>)> {
        self.linked.iter().map(|(name, code)| (*name, code))
    }

    #[inline(always)]
    pub fn version(&self) -> LinkerVersion {
        self.version
    }

    fn linked_mut(&mut self) -> &mut FxHashMap<Name, Rc<Code>> {
        self.version = LinkerVersion::new();
        Rc::make_mut(&mut self.linked)
    }

    pub fn search(&self) -> &SearchPath {
        &self.search
    }

    pub fn search_mut(&mut self) -> &mut SearchPath {
        &mut self.search
    }

    /// Compiles text that a program has made.
    pub fn compile(
        &self,
        partition: &Partition,
        text: &Value,
        fragment: Fragment,
    ) -> Result<Rc<Code>, Fault> {
        self.library.fragment(text, fragment, partition.modes().settings)
    }

    /// The user's routine of this name, or else the one on the machine of a real database, or else zstep's own.
    pub fn find(&mut self, host: &mut Host, name: Name) -> Result<Option<Rc<Source>>, Fault> {
        // This may give up and be run again, so it comes before any question to the host.
        let remote = self.database.routine(name.text())?;
        match (self.search.find(host, name), remote) {
            (Ok(Some(own)), _) if own.origin != Origin::Library => Ok(Some(own)),
            (_, Some(text)) => {
                Ok(Some(Source::new(file_name(name), Origin::Remote, Language::M, text).into()))
            }
            (found, None) => found,
        }
    }

    pub fn link(&mut self, partition: &Partition, name: Name, source: Rc<Source>) -> Rc<Code> {
        let code = self.library.compiled(name, source, partition.modes().settings);
        self.linked_mut().insert(name, Rc::clone(&code));
        code
    }

    pub fn unlink(&mut self, name: Name) {
        self.linked_mut().remove(&name);
    }

    pub fn with_catalog<T>(
        &mut self,
        partition: &mut Partition,
        host: &mut Host,
        work: impl FnOnce(&mut Catalog, &mut Loader) -> T,
    ) -> T {
        let Self { library, search, evaluate, .. } = self;
        let mut loader =
            Loader { host, search, library, settings: partition.modes().settings, evaluate: *evaluate };
        work(partition.catalog_mut(), &mut loader)
    }

    #[inline(always)]
    pub fn locate(
        &mut self,
        partition: &mut Partition,
        host: &mut Host,
        entry: &EntryRef<Operand>,
    ) -> Result<(Rc<Code>, u32), Fault> {
        match self.locate_label(partition, entry) {
            Some((code, line)) => Ok((Rc::clone(code), line)),
            None => self.locate_any(partition, host, entry),
        }
    }

    /// The line of a label that is written out, in the running routine or in one that has been linked.
    #[inline(always)]
    pub fn locate_label<'a>(
        &'a self,
        partition: &'a Partition,
        entry: &EntryRef<Operand>,
    ) -> Option<(&'a Rc<Code>, u32)> {
        let code = match entry.routine {
            Some(Part::Named(routine)) => self.linked.get(&routine)?,
            Some(Part::Computed(_)) => return None,
            None => &partition.stack().routine_frame()?.code,
        };
        let line = match entry.label {
            _ if !code.procedures.is_empty() || entry.offset.is_some() => return None,
            Some(Part::Named(label)) => *code.labels.get(&label)?,
            Some(Part::Computed(_)) => return None,
            None => Some(code.top()).filter(|top| (*top as usize) < code.lines.len())?,
        };
        Some((code, line))
    }

    #[inline(never)]
    fn locate_any(
        &mut self,
        partition: &mut Partition,
        host: &mut Host,
        entry: &EntryRef<Operand>,
    ) -> Result<(Rc<Code>, u32), Fault> {
        let (code, line) = self.locate_place(partition, host, Place::of(partition, entry)?)?;
        let procedure = code.lines[line as usize].procedure.map(|index| &code.procedures[index as usize]);
        let is_outsider =
            || partition.stack().routine_frame().is_some_and(|frame| frame.code.routine != code.routine);
        match procedure.filter(|it| !it.is_public && is_outsider() && !partition.stack().is_at_prompt()) {
            Some(Procedure { name, .. }) => Err(iris::NOLINE.because(format!(
                "The procedure {name} is private to its routine. Put PUBLIC before its brace."
            ))),
            None => Ok((code, line)),
        }
    }

    pub fn locate_place(
        &mut self,
        partition: &mut Partition,
        host: &mut Host,
        mut place: Place,
    ) -> Result<(Rc<Code>, u32), Fault> {
        let code = self.routine_of(partition, host, place)?;
        if let (Some(label), false) = (place.label, code.procedures.is_empty())
            && let Some(procedure) = partition.stack().procedure()
        {
            place.label = Some(Procedure::inner_label(procedure.name, label))
                .filter(|it| code.labels.contains_key(it))
                .or(place.label);
        }
        let line = match place.line_in(&code)? {
            _ if place.label.is_none() && place.offset.is_none() => code.top().into(),
            -1 if place.label.is_none() => 0,
            line => line,
        };
        match u32::try_from(line) {
            Ok(line) if (line as usize) < code.lines.len() => Ok((code, line)),
            _ => {
                let label = place.label.map(|label| label.to_string()).unwrap_or_default();
                Err(language::OFFSETINV.with([label, place.offset.unwrap_or(0).to_string()]))
            }
        }
    }

    /// The routine that a place names, or else the one that is running.
    pub fn routine_of(
        &mut self,
        partition: &mut Partition,
        host: &mut Host,
        place: Place,
    ) -> Result<Rc<Code>, Fault> {
        let Some(name) = place.routine else {
            let running = partition.stack().routine_frame().map(|frame| &frame.code);
            return running.or(self.own.first()).cloned().ok_or_else(|| iris::NOLINE.fault());
        };
        if let Some(code) = self.linked.get(&name) {
            return Ok(Rc::clone(code));
        }
        if partition.dialect().preprocesses_source {
            return self.link_objectscript(partition, host, name);
        }
        match self.find(host, name)? {
            Some(source) => Ok(self.link(partition, name, source)),
            None => Err(self.missing_routine(name)),
        }
    }

    fn link_objectscript(
        &mut self,
        partition: &mut Partition,
        host: &mut Host,
        name: Name,
    ) -> Result<Rc<Code>, Fault> {
        let code = self.with_catalog(partition, host, |catalog, loader| {
            loader.find(Document::Routine, name).map(|it| loader.routine(name, &it)).or_else(|| {
                // The labels in a class are those of the routine that $ZNAME or $ZERROR names.
                let name = name.text().strip_suffix(b".1").map_or(name, Name::exact);
                let class = catalog.definition(loader, &[name])?;
                Some(catalog.code(loader, &class))
            })
        });
        let code = code.ok_or_else(|| {
            iris::NOROUTINE.with([name]).reworded(self.search.describe(&format!("{name}.mac")))
        })?;
        self.linked_mut().insert(name, Rc::clone(&code));
        Ok(code)
    }

    #[cold]
    pub fn missing_routine(&self, name: Name) -> Fault {
        if name.text().is_empty() {
            return language::ZLINKFILE.with([""]).then(language::TEXT.with(["Filename/path is missing"]));
        }
        let file = file_name(name);
        let stem = file.trim_end_matches(".m");
        let [source, object] = ["m", "o"].map(|kind| language::FILENOTFND.with([format!("{stem}.{kind}")]));
        let remote = self.database.system().filter(|system| !system.is_local());
        let there =
            remote.map(|system| format!("{} has no source for it in its $ZROUTINES. ", system.product()));
        let advice = there.unwrap_or_default() + &self.search.describe(&file);
        language::ZLINKFILE.with([stem]).then(source).then(object).with_advice(advice)
    }

    /// The first of `names` that there is.
    #[inline]
    pub fn class(
        &mut self,
        partition: &mut Partition,
        host: &mut Host,
        names: &[Name],
    ) -> Result<Rc<Class>, Fault> {
        self.find_class(partition, host, names)?
            .ok_or_else(|| absence(names.first().copied().unwrap_or("".into())))
    }

    #[inline]
    pub fn find_class(
        &mut self,
        partition: &mut Partition,
        host: &mut Host,
        names: &[Name],
    ) -> Result<Option<Rc<Class>>, Fault> {
        let found = self.find_defined_class(partition, host, names);
        let may_be_stored = || found.is_none() && names.iter().any(|name| !name.text().starts_with(b"%"));
        let Some(globals) = self.unread_tables.as_ref().filter(|_| may_be_stored()).cloned() else {
            return Ok(found);
        };
        adopt_tables(partition, self, &globals)?;
        Ok(self.find_defined_class(partition, host, names))
    }

    #[inline]
    fn find_defined_class(
        &mut self,
        partition: &mut Partition,
        host: &mut Host,
        names: &[Name],
    ) -> Option<Rc<Class>> {
        let catalog = partition.catalog();
        let first = names.iter().find(|name| !catalog.is_known_to_be_absent(**name))?;
        catalog
            .linked(*first)
            .cloned()
            .or_else(|| self.with_catalog(partition, host, |catalog, loader| catalog.class(loader, names)))
    }
}
