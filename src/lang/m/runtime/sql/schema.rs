//! Persistent classes as tables.

use std::rc::Rc;

use super::{Code, Refusal};
use crate::lang::m::loader::classes::{Catalog, Class, Parameter, Property, Shape};
use crate::lang::m::loader::routines::{Loader, sample_classes};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::source::Collection;
use crate::value::Value;

/// Serial objects within more than this many others have no columns of their own.
const MAX_NESTING: usize = 3;

const NUMERIC_TYPES: [&str; 12] = [
    "Integer", "BigInt", "SmallInt", "TinyInt", "Numeric", "Decimal", "Currency", "Double", "Float",
    "Boolean", "Date", "Time",
];

#[derive(Clone, PartialEq, Eq)]
pub struct Table {
    pub class: Name,
    /// Without its schema.
    pub name: String,
    /// The id, the properties in alphabetical order, then the properties of serial objects.
    pub columns: Vec<Column>,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Column {
    pub name: String,
    /// A property, then one of the serial object in it, and so on. The id has none.
    pub path: Vec<Name>,
    /// The class that has the last of these.
    pub owner: Name,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Id,
    Number,
    /// Text that compares without regard to case and to blanks at its end.
    Folded,
    Exact,
    Reference(Name),
}

pub struct Schema<'a, 'b> {
    pub catalog: &'a mut Catalog,
    pub loader: &'a mut Loader<'b>,
    /// Where a table without a schema is looked for, before `SQLUser`.
    pub search_path: Vec<String>,
}

impl Table {
    pub fn column(&self, name: &str) -> Option<&Column> {
        let is_id = name.eq_ignore_ascii_case("%ID");
        self.columns.iter().find(|column| is_id || column.name.eq_ignore_ascii_case(name))
    }
}

impl Schema<'_, '_> {
    pub fn table(&mut self, parts: &[String]) -> Result<Table, Refusal> {
        let (name, schema) =
            parts.split_last().ok_or_else(|| Refusal::syntax("The name of a table is expected"))?;
        let schemas = match schema {
            [] => self.search_path.iter().map(|it| it.replace('.', "_")).chain(["SQLUser".into()]).collect(),
            _ => vec![schema.join(".")],
        };
        schemas.iter().find_map(|schema| self.find(schema, name)).ok_or_else(|| {
            let schema = schemas.last().map(|it| it.to_uppercase()).unwrap_or_default();
            Refusal::Code(Code::NoTable, format!("Table '{schema}.{}' not found", name.to_uppercase()))
        })
    }

    fn find(&mut self, schema: &str, name: &str) -> Option<Table> {
        let package =
            if schema.eq_ignore_ascii_case("SQLUser") { "User".into() } else { schema.replace('_', ".") };
        let is_it = |table: &Table| table.name.eq_ignore_ascii_case(name);
        self.of_class(format!("{package}.{name}")[..].into()).filter(is_it).or_else(|| {
            let classes = self.loader.search.classes(self.loader.host).into_iter().chain(sample_classes());
            let is_in_package = |class: &Name| {
                class.to_string().rsplit_once('.').is_some_and(|it| it.0.eq_ignore_ascii_case(&package))
            };
            classes.filter(is_in_package).find_map(|class| self.of_class(class).filter(is_it))
        })
    }

    pub fn of_class(&mut self, name: Name) -> Option<Table> {
        let class = self.class(name).filter(|class| class.extends("%Library.Persistent".into()))?;
        let keyword = |key: &str| fact(&class, &["keyword", key]);
        let id = Column {
            name: keyword("SqlRowIdName").unwrap_or("ID".into()),
            path: Vec::new(),
            owner: name,
            kind: Kind::Id,
        };
        let mut columns = vec![id];
        self.add_columns(&mut columns, &class, "", &[]);
        if columns[1..].iter().any(|column| column.name.eq_ignore_ascii_case(&columns[0].name)) {
            columns[0].name.push('1');
        }
        columns[1..].sort_by_cached_key(|column| (column.path.len() > 1, column.name.to_uppercase()));
        let short = name.to_string().rsplit('.').next().map(String::from);
        Some(Table { class: name, name: keyword("SqlTableName").or(short)?, columns })
    }

    fn class(&mut self, name: Name) -> Option<Rc<Class>> {
        self.catalog.class(self.loader, &[name])
    }

    fn add_columns(&mut self, columns: &mut Vec<Column>, class: &Class, prefix: &str, above: &[Name]) {
        for property in class.properties.iter().filter(|property| has_column(class, property)) {
            let name = property.name.to_string();
            let name =
                format!("{prefix}{}", fact(class, &["property", &name, "SqlFieldName"]).unwrap_or(name));
            let (path, type_class) =
                ([above, &[property.name]].concat(), property.type_name.and_then(|it| self.class(it)));
            let is = |ancestor: &str| {
                property.collection.is_none()
                    && type_class.as_ref().is_some_and(|it| it.extends(ancestor.into()))
            };
            let kind = match &type_class {
                Some(serial) if is("%Library.SerialObject") && path.len() <= MAX_NESTING => {
                    self.add_columns(columns, serial, &format!("{name}_"), &path);
                    continue;
                }
                Some(target) if is("%Library.Persistent") => Kind::Reference(target.name),
                _ if NUMERIC_TYPES.iter().any(|it| is(&format!("%Library.{it}"))) => Kind::Number,
                _ if property.collection.is_none() && self.folds(class, property) => Kind::Folded,
                _ => Kind::Exact,
            };
            columns.push(Column { name, path, owner: class.name, kind });
        }
    }

    fn folds(&mut self, class: &Class, property: &Property) -> bool {
        let member = self.class(format!("{}/{}", class.name, property.name)[..].into());
        let collation = member.as_ref().and_then(|member| member.parameters.get(&"COLLATION".into()));
        matches!(collation, Some(Parameter::Constant(name)) if name.to_string().to_uppercase().contains("UP"))
    }
}

fn has_column(class: &Class, property: &Property) -> bool {
    let is_on =
        |keyword| fact(class, &["property", &property.name.to_string(), keyword]).is_some_and(|it| it != "0");
    let is_stored = property.shape != Shape::Calculated && !is_on("Transient");
    let is_single =
        property.shape != Shape::Multidimensional && property.collection != Some(Collection::Array);
    is_single && !property.is_internal && (is_stored || is_on("SqlComputed"))
}

fn fact(class: &Class, question: &[&str]) -> Option<String> {
    let question: Vec<Value> = question.iter().map(|word| (*word).into()).collect();
    class.describe(&question).ok().filter(|answer| !answer.is_empty()).map(|answer| answer.to_string())
}
