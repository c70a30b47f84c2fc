//! The functions that ask about files and logical names.

use std::rc::Rc;

use super::{ArgumentValues, time};
use crate::host::Host;
use crate::lang::dcl::files::{FileSpec, Mode, Store, fault};
use crate::lang::dcl::machine::{Machine, Table};
use crate::lang::dcl::messages::OPENIN;
use crate::lang::dcl::status::{DclResult, Fault};
use crate::lang::dcl::syntax::choose;
use crate::lang::dcl::value::Value;

const BLOCK: u64 = 512;

/// A search with wildcards that has not come to its end.
#[derive(Clone)]
pub struct Search {
    stream: i32,
    pattern: String,
    found: Rc<[String]>,
    given: usize,
}

impl Machine {
    /// F$SEARCH. Asking again with the same wildcards gives the next file.
    pub(super) fn search(&mut self, host: &mut Host, given: &ArgumentValues) -> String {
        let (stream, pattern) = (given.get(1).map_or(0, Value::integer), given.text(0));
        let earlier = self.searches.extract_if(.., |search| search.stream == stream).next();
        let mut search = earlier.filter(|search| search.pattern == pattern).unwrap_or_else(|| {
            let files = self.matching(host, &pattern, &FileSpec::default(), OPENIN).unwrap_or_default();
            Search {
                stream,
                found: files.iter().map(|file| file.spec.to_string()).collect(),
                pattern,
                given: 0,
            }
        });
        let Some(file) = search.found.get(search.given).cloned() else { return String::new() };
        search.given += 1;
        if self.spec(&search.pattern, &FileSpec::default()).is_ok_and(|spec| spec.is_wild()) {
            self.searches.push(search);
        }
        file
    }

    /// F$PARSE. It gives nothing for a name that is not valid, or whose directory is not there.
    pub(super) fn parse_spec(&self, host: &mut Host, given: &ArgumentValues) -> DclResult<String> {
        const FIELDS: &str = "NODE DEVICE DIRECTORY NAME TYPE VERSION";
        let field = Some(given.text(3))
            .filter(|field| !field.is_empty())
            .map(|it| choose(&it, FIELDS))
            .transpose()?;
        let checks = field.is_none() && !given.keyword(4, "").contains("SYNTAX");
        let first = |index| Some(self.translated(&given.text(index)).ok()?.swap_remove(0));
        let spec = || self.spec(&given.text(0), &first(1)?.or(&FileSpec { version: None, ..first(2)? })).ok();
        let Some(spec) = spec().filter(|spec| !checks || !self.disk.folders(host, spec).is_empty()) else {
            return Ok(String::new());
        };
        let part = FIELDS.split(' ').zip(spec.fields()).find(|(name, _)| Some(*name) == field);
        Ok(part.map_or_else(|| spec.to_string(), |(_, text)| text))
    }

    pub(super) fn file_attribute(&self, host: &mut Host, given: &ArgumentValues) -> DclResult<Value> {
        let file = self.matching(host, &given.text(0), &FileSpec::default(), OPENIN)?.swap_remove(0);
        let item = given.keyword(1, "");
        let mut layout = || {
            let store = Store::open(host, &file.path, Mode::Read, false)?;
            let layout = store.layout();
            store.close(host).map(|()| layout)
        };
        Ok(match item.as_str() {
            "ORG" => ["SEQ", "REL", "IDX"][layout()?.organization as usize].into(),
            "RFM" => layout()
                .map(|it| if it.is_text() { "STMLF" } else { ["VAR", "FIX"][usize::from(it.is_fixed)] })?
                .into(),
            "MRS" => layout()?.size.into(),
            "NOK" => layout()?.keys.len().into(),
            // Procedures compare these to tell whether two names are one file.
            "FID" => format!("({},1,0)", crc32fast::hash(&host.real_path(&file.path).map_err(fault)?)).into(),
            "RAT" => "CR".into(),
            "DIRECTORY" => file.is_folder.into(),
            "KNOWN" | "LOCKED" => false.into(),
            "EOF" | "ALQ" => (host.facts(&file.path).map_err(fault)?.length.div_ceil(BLOCK) as usize).into(),
            "FFB" => ((host.facts(&file.path).map_err(fault)?.length % BLOCK) as usize).into(),
            "CDT" | "RDT" => {
                let micros =
                    host.modified(&file.path).map_err(fault)?.cast_signed().saturating_mul(1_000_000);
                time::absolute(time::local(micros, host.now_seconds().offset_seconds)).into()
            }
            _ => return Err(Fault::refusal(format!("F$FILE_ATTRIBUTES of {item}"))),
        })
    }

    /// F$TRNLNM.
    pub(super) fn translate(&self, given: &ArgumentValues) -> DclResult<Value> {
        let name = given.text(0);
        if name.eq_ignore_ascii_case("SYS$DISK") {
            return Ok(self.disk.default.fields()[1].as_str().into());
        }
        let Some(logical) = self.logical(&name, Table::named(&given.text(1))?) else {
            return Ok(Value::default());
        };
        let value = logical.values.get(given.count(2)?).map_or("", String::as_str);
        Ok(match given.keyword(5, "VALUE").as_str() {
            "VALUE" => value.into(),
            "LENGTH" => value.len().into(),
            "MAX_INDEX" => (logical.values.len() - 1).into(),
            "TABLE_NAME" => logical.table.name().into(),
            "ACCESS_MODE" => if logical.table == Table::User { "USER" } else { "SUPERVISOR" }.into(),
            item => return Err(Fault::refusal(format!("F$TRNLNM of {item}"))),
        })
    }
}
