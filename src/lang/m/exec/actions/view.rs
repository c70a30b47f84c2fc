//! VIEW and $VIEW.

use crate::lang::m::dialect::settings::NullSubscripts;
use crate::lang::m::error::{Fault, language};
use crate::lang::m::exec::{Machine, Process};
use crate::lang::m::syntax::special::Stored;
use crate::value::Value;

/// The one region of every global directory.
const REGION: &str = "DEFAULT";

/// These tune or measure GT.M's engine, and change nothing that a program computes.
const TUNING: &str = "BREAKMSG DBFLUSH DBSYNC EPOCH FLUSH GVDUPSETNOOP JNLFLUSH JNLWAIT JOBPID LOGNONTP \
    NOLOGNONTP LOGTPRESTART NOLOGTPRESTART LV_GCOL LV_REHASH NOISOLATION POOLLIMIT RESETGVSTATS STP_GCOL";

const UNSUPPORTED: &str = "ENVIRONMENT FREEBLOCKS GVSTATS JNLFILE JNLPOOL LABELS LV_CREF LV_REF PATLOAD PROBECRIT \
    RTNCHECKSUM SPSIZE TOTALBLOCKS TRANSACTIONID YCOLLATE YDIRTREE YGVN2GDS YGDS2GVN YLCT";

fn is_among(list: &str, keyword: &str) -> bool {
    list.split_whitespace().any(|word| word == keyword)
}

fn refusal(keyword: &str) -> Fault {
    match UNSUPPORTED
        .split_whitespace()
        .chain(["PATCODE"])
        .find(|word| keyword.len() > 3 && word.starts_with(keyword))
    {
        Some(word) => Fault::unsupported(format!("the VIEW keyword {word}")),
        None => language::VIEWNOTFOUND.with([keyword]),
    }
}

impl Process {
    fn adjust(&mut self, keyword: &str, argument: Option<&Value>) -> Result<(), Fault> {
        match keyword {
            "BADCHAR" | "NOBADCHAR" => {
                self.context.badchar = keyword == "BADCHAR";
                self.io.set_badchar(self.context.badchar);
            }
            "UNDEF" | "NOUNDEF" => self.naming.undefined_is_empty = keyword == "NOUNDEF",
            "LVNULLSUBS" => self.naming.null_subscripts = NullSubscripts::Allowed,
            "NOLVNULLSUBS" => self.naming.null_subscripts = NullSubscripts::NotSet,
            "NEVERLVNULLSUBS" => self.naming.null_subscripts = NullSubscripts::Never,
            "FULL_BOOLEAN" | "FULL_BOOLWARN" => self.settings.full_boolean = true,
            "NOFULL_BOOLEAN" => self.settings.full_boolean = self.settings.ordered_operands,
            "ZDATE_FORM" => {
                self.set_stored(Stored::Zdateform, argument.map_or(Ok(0), Value::integer)?.into())
            }
            "LINK" => {
                self.switches.recursive_link =
                    argument.is_some_and(|it| it.text().eq_ignore_ascii_case(b"RECURSIVE"));
            }
            "GDSCERT" => self.switches.gdscert = argument.map_or(Ok(true), Value::truth)?,
            "STATSHARE" | "NOSTATSHARE" => self.switches.statshare = keyword == "STATSHARE",
            "DMTERM" | "NODMTERM" => self.switches.dmterm = keyword == "DMTERM",
            _ if is_among(TUNING, keyword) => {}
            _ => return Err(refusal(keyword)),
        }
        Ok(())
    }
}

impl Machine {
    pub(super) fn view(&mut self, arguments: &[Value]) -> Result<(), Fault> {
        match (arguments[0].to_string().to_ascii_uppercase().as_str(), arguments.get(1)) {
            ("TRACE", Some(switch)) => self.trace(switch.truth()?, arguments.get(2)),
            (keyword @ "TRACE", None) => Err(language::VIEWARGCNT.with([keyword])),
            (keyword, argument) => self.process.adjust(keyword, argument),
        }
    }

    pub(super) fn viewed(&self, arguments: &[Value]) -> Result<Value, Fault> {
        let (process, keyword) = (&self.process, arguments[0].to_string().to_ascii_uppercase());
        let argument = || arguments.get(1).ok_or_else(|| language::VIEWARGCNT.with([keyword.as_str()]));
        Ok(match keyword.as_str() {
            "BADCHAR" => process.context.badchar.into(),
            "UNDEF" => (!process.naming.undefined_is_empty).into(),
            "LVNULLSUBS" => Value::from(match process.naming.null_subscripts {
                NullSubscripts::NotSet => 0,
                NullSubscripts::Allowed => 1,
                NullSubscripts::Never => 2,
            }),
            "FULL_BOOLEAN" if process.settings.full_boolean => {
                "Standard Boolean evaluation side effects".into()
            }
            "FULL_BOOLEAN" => "GT.M Boolean short-circuit".into(),
            "ZDATE_FORM" => process.specials.get(Stored::Zdateform).clone(),
            "PATCODE" => process.context.pattern_table.require().map(|()| "M".into())?,
            "LINK" => if process.switches.recursive_link { "RECURSIVE" } else { "NORECURSIVE" }.into(),
            "GDSCERT" => process.switches.gdscert.into(),
            "STATSHARE" => process.switches.statshare.into(),
            "DMTERM" => process.switches.dmterm.into(),
            "MAX_SOCKETS" => process.environment.devices.most_sockets.unwrap_or(64).into(),
            "BREAKMSG" => Value::from(31),
            "JOBPID" | "JNLTRANSACTION" | "NOISOLATION" => Value::from(0),
            "JNLACTIVE" => Value::from(-1),
            "GVFIRST" => REGION.into(),
            "REGION" => argument().map(|_| REGION.into())?,
            "GVNEXT" => if argument()?.is_empty() { REGION } else { "" }.into(),
            "GVFILE" => argument()
                .map(|_| self.globals.database().path().map_or(&[][..], crate::host::bytes_of).into())?,
            "RTNNEXT" => {
                let from = argument()?.text();
                let names = process.linked.keys().map(|name| name.text());
                names.filter(|name| **name > *from).min().unwrap_or_default().into()
            }
            _ => return Err(refusal(&keyword)),
        })
    }
}
