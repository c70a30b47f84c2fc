//! InterSystems' namespaces. USER is the one that GT.M's programs have too, so the store has no name for it.

use super::{Array, Naming, Reference};
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::exec::{Machine, Process};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::Fragment;
use crate::store::{Change, GlobalName};
use crate::target::JobId;
use crate::value::Value;

const USER: &str = "USER";
pub(super) const SYSTEM: &str = "%SYS";
const SAMPLES: &str = "SAMPLES";

/// The routine that fills SAMPLES, and the global that it leaves to say so.
const SAMPLE_MAKER: &str = "%ZSTEPSAMPLES";

/// The routine runs as a job of its own, so that the program's rollback leaves the samples.
const MAKER: JobId = JobId(u32::MAX);

/// The store's name for a namespace.
pub(super) fn stored_name(namespace: &Value) -> Value {
    Some(Value::from(namespace.text().to_ascii_uppercase()))
        .filter(|name| *name != USER.into())
        .unwrap_or_default()
}

impl Naming {
    /// $NAMESPACE.
    pub fn namespace_name(&self) -> Value {
        Some(self.namespace(None)).filter(|name| !name.is_empty()).unwrap_or_else(|| USER.into())
    }

    /// Refuses a namespace that there is not, or that is protected, for a use of `global` or for entering it.
    pub fn check_namespace(&self, namespace: &Value, global: Option<Name>) -> Result<(), Fault> {
        let name = namespace.to_string().to_ascii_uppercase();
        if self.protected.iter().any(|protected| protected.eq_ignore_ascii_case(&name)) {
            let global = global.map(|global| format!("^{global}")).unwrap_or_default();
            let why = format!(
                "The namespace {name} is protected. Take it out of protected_namespaces in zstep's configuration."
            );
            return Err(iris::PROTECT
                .with([global, format!("/{}/", name.to_ascii_lowercase())])
                .reworded(why));
        }
        match [USER, SYSTEM, SAMPLES].contains(&&name[..]) || name.is_empty() && global.is_some() {
            true => Ok(()),
            false => Err(iris::NAMESPACE.because(format!(
                "There is no namespace \"{namespace}\". There are {USER}, {SAMPLES} and {SYSTEM}."
            ))),
        }
    }
}

impl Process {
    /// The global that a name means here.
    pub fn stored_global(&self, name: Name, environment: Option<&Value>) -> GlobalName {
        match self.settings.dialect.has_namespaces && name.text().starts_with(b"%") {
            true => GlobalName::new(SYSTEM.as_bytes(), name.text()),
            false => GlobalName::new(&self.naming.namespace(environment).text(), name.text()),
        }
    }

    /// The name that means a global here.
    pub fn array_of(&self, global: &GlobalName) -> Array {
        let name = Name::exact(global.name());
        let environment = (self.stored_global(name, None) != *global).then(|| match global.namespace() {
            [] if self.settings.dialect.has_namespaces => USER.into(),
            [] => self.naming.home(),
            namespace => namespace.into(),
        });
        Array::Global { name, environment }
    }

    /// $REFERENCE.
    pub fn last_global(&self) -> Option<&Reference> {
        self.naming.last_global.as_deref()
    }
}

impl Machine {
    /// ZNSPACE.
    pub fn enter_namespace(&mut self, namespace: &Value) -> Result<(), Fault> {
        self.process.naming.check_namespace(namespace, None)?;
        self.process.naming.choose_directory(namespace);
        self.prepare_namespace(&stored_name(namespace));
        Ok(())
    }

    /// Fills SAMPLES at its first use. That is no part of the program, so it takes no steps.
    pub(super) fn prepare_namespace(&mut self, namespace: &Value) {
        let marker = GlobalName::new(SYSTEM.as_bytes(), SAMPLE_MAKER.as_bytes());
        if *namespace != SAMPLES.into() || self.globals.presence(&marker, &[]).is_ok_and(|it| it.exists()) {
            return;
        }
        let mut maker = Self::apart();
        (maker.globals, maker.log, maker.process.id) = (self.globals.clone(), self.log.clone(), MAKER);
        if maker.change_global(&marker, &[], Change::Set(true.into())).is_ok() {
            maker.process.naming.choose_directory(namespace);
            let outcome = maker.run_alone(&format!("do ^{SAMPLE_MAKER}"), Fragment::Commands);
            debug_assert_eq!(outcome.err(), None);
            (self.globals, self.log) = (maker.globals, maker.log);
        }
    }
}
