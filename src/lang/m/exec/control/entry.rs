//! From an entry reference to a line of code, linking its routine if need be.

use std::rc::Rc;

use crate::host::Host;
use crate::lang::m::compile::bytecode::{Code, Operand, Procedure};
use crate::lang::m::error::{Fault, iris, language, syntax};
use crate::lang::m::exec::Machine;
use crate::lang::m::loader::routines::{Document, file_name};
use crate::lang::m::names::{Name, label_length};
use crate::lang::m::syntax::action::{EntryRef, Part};
use crate::target::Source;

/// `label+offset^routine`, with nothing left to evaluate.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub label: Option<Name>,
    pub offset: Option<i64>,
    pub routine: Option<Name>,
}

impl Place {
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (label, rest) = text.split_at(label_length(text));
        let (offset, routine) =
            rest.split_at(rest.iter().position(|byte| *byte == b'^').unwrap_or(rest.len()));
        let offset = match offset {
            [] => None,
            [b'+', digits @ ..] => Some(str::from_utf8(digits).ok()?.parse().ok()?),
            _ => return None,
        };
        let routine = if routine.is_empty() { None } else { Some(routine_name(&routine[1..])?) };
        (!text.is_empty()).then(|| Self {
            label: (!label.is_empty()).then(|| Name::new(label)),
            offset,
            routine,
        })
    }

    /// The index of its line, which may lie outside the routine.
    pub fn line_in(self, code: &Code) -> Result<i64, Fault> {
        Ok(match self.label {
            Some(label) => {
                let line = code.labels.get(&label).ok_or_else(|| language::LABELMISSING.with([label]))?;
                i64::from(*line).saturating_add(self.offset.unwrap_or(0))
            }
            None => match self.offset.unwrap_or(1) {
                offset @ 1.. if code.has_header() => offset,
                offset => offset.saturating_sub(1),
            },
        })
    }
}

/// In ObjectScript it may have dots.
fn routine_name(text: &[u8]) -> Option<Name> {
    let is_dotted =
        text.contains(&b'.') && text.split(|byte| *byte == b'.').all(|part| Name::parse(part).is_some());
    if is_dotted { Some(Name::exact(text)) } else { Name::parse(text) }
}

impl Machine {
    pub fn place_of(&self, entry: &EntryRef<Operand>) -> Result<Place, Fault> {
        let process = &self.process;
        if let EntryRef { label: Some(Part::Computed(text)), offset: None, routine: None } = entry {
            return Place::parse(&process.value(*text)?.text()).ok_or_else(|| syntax::LABELEXPECTED.fault());
        }
        Ok(Place {
            label: entry.label.as_ref().map(|label| process.name(label)).transpose()?,
            offset: entry.offset.map(|offset| process.integer(offset)).transpose()?,
            routine: match &entry.routine {
                Some(Part::Computed(text)) if process.settings.dialect.indirection_takes_expressions => {
                    Some(Name::exact(&process.value(*text)?.text()))
                }
                routine => routine.as_ref().map(|routine| process.name(routine)).transpose()?,
            },
        })
    }

    #[inline(always)]
    pub fn locate(&mut self, host: &mut Host, entry: &EntryRef<Operand>) -> Result<(Rc<Code>, u32), Fault> {
        if let EntryRef { label: Some(Part::Named(label)), offset: None, routine: Some(Part::Named(routine)) } =
            entry
            && let Some(code) = self.process.linked.get(routine).filter(|code| code.procedures.is_empty())
            && let Some(line) = code.labels.get(label)
        {
            return Ok((Rc::clone(code), *line));
        }
        self.locate_any(host, entry)
    }

    #[inline(never)]
    fn locate_any(&mut self, host: &mut Host, entry: &EntryRef<Operand>) -> Result<(Rc<Code>, u32), Fault> {
        let (code, line) = self.locate_place(host, self.place_of(entry)?)?;
        let procedure = code.lines[line as usize].procedure.map(|index| &code.procedures[index as usize]);
        let is_outsider =
            || self.process.routine_frame().is_some_and(|frame| frame.code.routine != code.routine);
        match procedure.filter(|it| !it.is_public && is_outsider() && !self.process.is_at_prompt()) {
            Some(Procedure { name, .. }) => Err(iris::NOLINE.because(format!(
                "The procedure {name} is private to its routine. Put PUBLIC before its brace."
            ))),
            None => Ok((code, line)),
        }
    }

    pub fn locate_place(&mut self, host: &mut Host, mut place: Place) -> Result<(Rc<Code>, u32), Fault> {
        let code = self.routine_of(host, place)?;
        if let (Some(label), false) = (place.label, code.procedures.is_empty())
            && let Some(procedure) = self.process.procedure()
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
    pub fn routine_of(&mut self, host: &mut Host, place: Place) -> Result<Rc<Code>, Fault> {
        let Some(name) = place.routine else {
            let running = self.process.routine_frame().map(|frame| &frame.code);
            return running.or(self.origins.linked.first()).cloned().ok_or_else(|| iris::NOLINE.fault());
        };
        if let Some(code) = self.process.linked.get(&name) {
            return Ok(Rc::clone(code));
        }
        if self.process.settings.dialect.preprocesses_source {
            return self.link_objectscript(host, name);
        }
        match self.process.search.find(host, name)? {
            Some(source) => Ok(self.link(name, source)),
            None => Err(self.missing_routine(name)),
        }
    }

    fn link_objectscript(&mut self, host: &mut Host, name: Name) -> Result<Rc<Code>, Fault> {
        let code = self.with_catalog(host, |catalog, loader| {
            loader.find(Document::Routine, name).map(|it| loader.routine(name, &it)).or_else(|| {
                // The labels in a class are those of the routine that $ZNAME or $ZERROR names.
                let name = name.text().strip_suffix(b".1").map_or(name, Name::exact);
                let class = catalog.definition(loader, &[name])?;
                Some(catalog.code(loader, &class))
            })
        });
        let code = code.ok_or_else(|| {
            iris::NOROUTINE.with([name]).reworded(self.process.search.describe(&format!("{name}.mac")))
        })?;
        Rc::make_mut(&mut self.process.linked).insert(name, Rc::clone(&code));
        Ok(code)
    }

    pub fn link(&mut self, name: Name, source: Rc<Source>) -> Rc<Code> {
        let code = self.origins.library.compiled(name, source, self.process.settings);
        Rc::make_mut(&mut self.process.linked).insert(name, Rc::clone(&code));
        code
    }

    #[cold]
    pub fn missing_routine(&self, name: Name) -> Fault {
        let file = file_name(name);
        let stem = file.trim_end_matches(".m");
        let [source, object] = ["m", "o"].map(|kind| language::FILENOTFND.with([format!("{stem}.{kind}")]));
        language::ZLINKFILE
            .with([stem])
            .then(source)
            .then(object)
            .with_advice(self.process.search.describe(&file))
    }
}
