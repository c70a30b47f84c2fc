//! The functions that ask about the process and the system. No real one is there, so most answers are fixed.

use super::ArgumentValues;
use crate::host::{Host, bytes_of};
use crate::lang::dcl::files::{FileSpec, Version};
use crate::lang::dcl::machine::Machine;
use crate::lang::dcl::status::{DclResult, Fault, Message, MessageParts, Severity, Status};
use crate::lang::dcl::syntax::choose;
use crate::lang::dcl::value::{Value, lossy};
use crate::target::Origin;

impl Machine {
    pub(super) fn environment(&self, item: &str) -> DclResult<Value> {
        const ITEMS: &str = "CAPTIVE CONTROL DEFAULT DEPTH DISIMAGE INTERACTIVE KEY_STATE MAX_DEPTH MESSAGE NOCONTROL \
            ON_CONTROL_Y ON_SEVERITY OUTPUT_RATE PROCEDURE PROMPT PROMPT_CONTROL PROTECTION RESTRICTED SYMBOL_SCOPE \
            VERB_SCOPE VERIFY_IMAGE VERIFY_PREFIX VERIFY_PROCEDURE";
        let (level, parts) = (self.level(), self.message_parts);
        let no = |is_on: bool| if is_on { "" } else { "NO" };
        Ok(match choose(item, ITEMS)? {
            "DEFAULT" => self.disk.default.folder_text().into(),
            "DEPTH" => self.levels.len().into(),
            "MAX_DEPTH" => 32.into(),
            "PROCEDURE" => self.procedure_spec()?.to_string().into(),
            "INTERACTIVE" => true.into(),
            "CAPTIVE" | "DISIMAGE" | "RESTRICTED" | "VERIFY_IMAGE" => false.into(),
            "VERIFY_PROCEDURE" => self.is_verifying.into(),
            "ON_CONTROL_Y" => level.on_interrupt.is_some().into(),
            "ON_SEVERITY" => match level.on_failure {
                _ if !level.checks_status => "NONE",
                Some((Severity::Warning, _)) => "WARNING",
                Some((Severity::Severe, _)) => "SEVERE_ERROR",
                _ => "ERROR",
            }
            .into(),
            item @ ("CONTROL" | "NOCONTROL") => {
                if self.is_interruptible == (item == "CONTROL") { "Y" } else { "" }.into()
            }
            "PROMPT" => "$ ".into(),
            "MESSAGE" => {
                let [facility, severity, ident, text] =
                    [parts.facility, parts.severity, parts.ident, parts.text].map(no);
                format!("/{facility}FACILITY/{severity}SEVERITY/{ident}IDENTIFICATION/{text}TEXT").into()
            }
            "SYMBOL_SCOPE" => {
                format!("{}LOCAL,{}GLOBAL", no(level.sees_outer), no(level.sees_globals)).into()
            }
            item => return Err(Fault::refusal(format!("F$ENVIRONMENT of {item}"))),
        })
    }

    fn procedure_spec(&self) -> DclResult<FileSpec> {
        let Origin::File(path) = &self.level().procedure.source.origin else {
            return Ok(FileSpec::default());
        };
        let spec = FileSpec::parse(&lossy(bytes_of(&self.disk.start().join(path))))?;
        self.disk.complete(FileSpec { version: Some(Version::Recent(0)), ..spec })
    }

    /// F$VERIFY.
    pub(super) fn verification(&mut self, given: &ArgumentValues) -> Value {
        let was = self.is_verifying;
        self.is_verifying = given.get(0).map_or(was, Value::is_true);
        Value::Integer(was.into())
    }
}

/// F$MESSAGE.
pub(super) fn message(given: &ArgumentValues) -> DclResult<String> {
    let wanted = given.keyword(1, "FACILITY,SEVERITY,IDENT,TEXT");
    let wanted = wanted
        .split(',')
        .map(|part| choose(part, "FACILITY SEVERITY IDENT TEXT"))
        .collect::<DclResult<Vec<_>>>()?;
    let [facility, severity, ident, text] =
        ["FACILITY", "SEVERITY", "IDENT", "TEXT"].map(|part| wanted.contains(&part));
    let status = Status(given.get(0).map_or(0, Value::integer).cast_unsigned());
    Ok(Message::of(status).lines(MessageParts { facility, severity, ident, text }).concat())
}

pub(super) fn user(host: &mut Host) -> String {
    host.variable("USER").map_or("USER".into(), |name| lossy(&name).to_ascii_uppercase())
}

/// F$GETJPI.
pub(super) fn about_process(host: &mut Host, item: &str) -> DclResult<Value> {
    Ok(match item {
        "PID" | "MASTER_PID" => format!("{:08X}", host.process_id()).into(),
        "USERNAME" => format!("{:12}", user(host)).into(),
        "PRCNAM" => user(host).into(),
        "UIC" => format!("[{}]", user(host)).into(),
        "MODE" => "INTERACTIVE".into(),
        "NODENAME" => about_system(item)?,
        "TERMINAL" => "TT:".into(),
        "PARSE_STYLE_PERM" => "TRADITIONAL".into(),
        _ => return Err(Fault::refusal(format!("F$GETJPI of {item}"))),
    })
}

/// F$GETSYI, for an Itanium with OpenVMS 8.4.
pub(super) fn about_system(item: &str) -> DclResult<Value> {
    Ok(match item {
        "ARCH_NAME" => "IA64".into(),
        "ARCH_TYPE" => 3.into(),
        "HW_MODEL" => 4096.into(),
        "HW_NAME" => "zstep".into(),
        "NODENAME" | "SCSNODE" => "ZSTEP".into(),
        "VERSION" => "V8.4    ".into(),
        "NODE_SWVERS" => "V8.4".into(),
        "CLUSTER_MEMBER" => false.into(),
        "ACTIVECPU_CNT" | "AVAILCPU_CNT" => 1.into(),
        "PAGE_SIZE" => 8192.into(),
        _ => return Err(Fault::refusal(format!("F$GETSYI of {item}"))),
    })
}
