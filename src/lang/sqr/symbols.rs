//! The names in a program: its variables, arrays and procedures.

use std::collections::BTreeMap;

use super::values::{Kind, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProcedureId(pub usize);

/// Whose variables a name means: those of a local procedure, or with `None` the globals.
pub type Scope = Option<ProcedureId>;

#[derive(Clone, Debug)]
pub struct Variable {
    /// In lower case, with its sign. It is empty if the program cannot name it.
    pub name: String,
    pub scope: Scope,
    pub kind: Kind,
}

/// The globals that SQR itself sets. They have the first slots.
#[derive(Clone, Copy)]
pub enum Reserved {
    CurrentColumn,
    CurrentLine,
    EndFile,
    PageCount,
    ReturnStatus,
    SqlCount,
    SqlStatus,
    CurrentDate,
    SqlError,
    Database,
    Platform,
    Program,
    Report,
}

const RESERVED: [&str; Reserved::Report as usize + 1] = [
    "#current-column",
    "#current-line",
    "#end-file",
    "#page-count",
    "#return-status",
    "#sql-count",
    "#sql-status",
    "$current-date",
    "$sql-error",
    "$sqr-database",
    "$sqr-platform",
    "$sqr-program",
    "$sqr-report",
];

impl Reserved {
    pub fn slot(self) -> Slot {
        Slot(self as usize)
    }
}

impl Slot {
    pub fn is_reserved(self) -> bool {
        self.0 < RESERVED.len()
    }
}

#[derive(Clone, Debug)]
pub struct Array {
    pub name: String,
    pub size: usize,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub kind: Kind,
    /// How many values it has in each element.
    pub occurs: usize,
    pub initial: Value,
}

impl Array {
    pub fn field(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }
}

/// One value in an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub element: usize,
    pub field: usize,
    pub occurrence: usize,
}

impl crate::value::MapKey for Cell {}

/// Where a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    Variable(Slot),
    Cell(ArrayId, Cell),
}

/// A procedure, or a section that runs like one.
#[derive(Clone, Debug, Default)]
pub struct Procedure {
    pub name: String,
    /// Its first instruction, once it is defined.
    pub entry: Option<usize>,
    pub parameters: Vec<Parameter>,
    pub is_local: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub slot: Slot,
    pub is_returned: bool,
}

#[derive(Clone, Debug)]
pub struct Symbols {
    pub variables: Vec<Variable>,
    slots: BTreeMap<Scope, BTreeMap<String, Slot>>,
    pub arrays: Vec<Array>,
    pub procedures: Vec<Procedure>,
    procedure_ids: BTreeMap<String, ProcedureId>,
    /// The kind of a `#` variable that is not declared.
    pub default_numeric: Kind,
}

impl Default for Symbols {
    fn default() -> Self {
        let (variables, slots, arrays, procedures, procedure_ids) = Default::default();
        let mut symbols =
            Self { variables, slots, arrays, procedures, procedure_ids, default_numeric: Kind::Float };
        for name in RESERVED {
            symbols.add(None, name);
        }
        symbols
    }
}

impl Symbols {
    pub fn find(&self, scope: Scope, name: &str) -> Option<Slot> {
        let (scope, name) = reach(scope, name);
        self.slots.get(&scope)?.get(&name).copied()
    }

    pub fn add(&mut self, scope: Scope, name: &str) -> Slot {
        let (scope, name) = reach(scope, name);
        let kind = match name.as_bytes().first() {
            Some(b'$') => Kind::TextOrDate,
            Some(b'#') => self.default_numeric,
            _ => Kind::Column,
        };
        let slot = Slot(self.variables.len());
        if !name.is_empty() {
            self.slots.entry(scope).or_default().insert(name.clone(), slot);
        }
        self.variables.push(Variable { name, scope, kind });
        slot
    }

    /// In the order of their names.
    pub fn variables_of(&self, scope: Scope) -> impl Iterator<Item = Slot> {
        self.slots.get(&scope).into_iter().flat_map(BTreeMap::values).copied()
    }

    pub fn array(&self, name: &str) -> Option<ArrayId> {
        self.arrays.iter().position(|array| array.name == name).map(ArrayId)
    }

    pub fn procedure(&self, name: &str) -> Option<ProcedureId> {
        self.procedure_ids.get(name).copied()
    }

    pub fn add_procedure(&mut self, name: &str) -> ProcedureId {
        let id = ProcedureId(self.procedures.len());
        self.procedures.push(Procedure { name: name.into(), ..Procedure::default() });
        self.procedure_ids.insert(name.into(), id);
        id
    }

    pub fn kind(&self, address: Address) -> Kind {
        match address {
            Address::Variable(slot) => self.variables[slot.0].kind,
            Address::Cell(array, cell) => self.arrays[array.0].fields[cell.field].kind,
        }
    }

    /// What code in `scope` calls it.
    pub fn name(&self, address: Address, scope: Scope) -> String {
        match address {
            Address::Variable(slot) => match &self.variables[slot.0] {
                Variable { name, scope: None, .. } if scope.is_some() && !name.is_empty() => {
                    format!("{}_{}", &name[..1], &name[1..])
                }
                variable => variable.name.clone(),
            },
            Address::Cell(array, Cell { element, field, occurrence }) => {
                let array = &self.arrays[array.0];
                let field = &array.fields[field];
                let second = if field.occurs > 1 { format!(",{occurrence}") } else { String::new() };
                format!("{}.{}({element}{second})", array.name, field.name)
            }
        }
    }
}

/// `$_name` is the global `$name`, wherever it stands.
fn reach(scope: Scope, name: &str) -> (Scope, String) {
    match name.as_bytes() {
        [_, b'_', _, ..] => (None, format!("{}{}", &name[..1], &name[2..])),
        _ => (scope, name.to_owned()),
    }
}
