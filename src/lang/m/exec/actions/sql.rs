//! $ZSQL: the SQL engine, as the library's classes use it.

use crate::host::Host;
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::exec::Machine;
use crate::lang::m::names::Name;
use crate::lang::m::runtime::sql::{self, Code, Column, Plan, Refusal, Schema};
use crate::lang::m::syntax::special::Special;
use crate::store::GlobalName;
use crate::target::JobId;
use crate::value::{Subscript, Value, list, utf16};

/// The library keeps the rows of each table here, under the namespace, the class and the id.
const ROWS: &str = "^||%ZStep.Rows";
/// A SELECT leaves its rows here.
const RESULT: &str = "^||%ZStep.Result";

/// After more changes than this, reading a whole table again is as quick.
const MOST_CHANGES: usize = 1000;

/// Notes which rows change, for a job that has read a table.
#[derive(Clone)]
pub struct Follower {
    reader: (JobId, Value),
    global: GlobalName,
    /// The first subscripts that were written to, unless there is no telling.
    changed: Option<Vec<Subscript>>,
}

impl Follower {
    pub fn note(&mut self, global: &GlobalName, path: &[Subscript], descendants: bool) {
        match (&mut self.changed, path.first()) {
            _ if self.global != *global => {}
            (Some(changed), Some(id)) if changed.len() < MOST_CHANGES => {
                changed.extend((changed.last() != Some(id)).then(|| id.clone()));
            }
            // The top node is only the counter of ids.
            (_, None) if !descendants => {}
            _ => self.changed = None,
        }
    }
}

impl Machine {
    /// | Arguments | Gives |
    /// |---|---|
    /// | `"prepare",sql,schemas` | a list: 0 and the facts of [`describe`], or an SQLCODE and its message |
    /// | `"select",sql,schemas,arguments` | a list: 0, or an SQLCODE and its message |
    /// | `"columns",class` | the properties of its columns after the id, such as `Home.City` |
    /// | `"changes",class,global` | the first subscripts written to since the last such call, or `*` for any |
    pub(super) fn sql_primitive(&mut self, host: &mut Host, arguments: &[Value]) -> Result<Value, Fault> {
        let outcome = match (&*arguments[0].text(), &arguments[1..]) {
            (b"prepare", [sql, schemas]) => self.plan(host, sql, schemas).and_then(|plan| describe(&plan)),
            (b"select", [sql, schemas, given]) => {
                let given = list::values(&given.text())?;
                self.plan(host, sql, schemas).and_then(|plan| self.select(host, &plan, &given))
            }
            (b"columns", [class]) => {
                let table = self
                    .with_schema(host, &Value::EMPTY, |schema| schema.of_class(Name::exact(&class.text())));
                return Ok(list_of(table.iter().flat_map(|table| &table.columns[1..]).map(path_of)));
            }
            (b"changes", [class, global]) => return Ok(self.changes(class, global)),
            _ => return Err(iris::FUNCTION.fault()),
        };
        match outcome {
            Ok(facts) => Ok(list_of([0_i64.into()].into_iter().chain(facts))),
            Err(Refusal::Code(code, message)) => Ok(list_of([(code as i64).into(), string(&message)])),
            Err(Refusal::Fault(fault)) => Err(fault),
        }
    }

    fn with_schema<T>(&mut self, host: &mut Host, schemas: &Value, work: impl FnOnce(&mut Schema) -> T) -> T {
        let search_path =
            schemas.to_string().split(',').filter(|it| !it.is_empty()).map(String::from).collect();
        self.with_catalog(host, |catalog, loader| work(&mut Schema { catalog, loader, search_path }))
    }

    fn plan(&mut self, host: &mut Host, sql: &Value, schemas: &Value) -> Result<Plan, Refusal> {
        self.with_schema(host, schemas, |schema| sql::plan(&utf16::to_str(&sql.text()), schema))
    }

    fn select(&mut self, host: &mut Host, plan: &Plan, arguments: &[Value]) -> Result<Vec<Value>, Refusal> {
        let process = &mut self.process;
        let now = if plan.query.text.contains(":now") {
            process.special(host, Special::Horolog)
        } else {
            Value::EMPTY
        };
        let (tables, namespace) =
            (process.locals.array(ROWS.into()), Subscript::from(&process.naming.namespace_name()));
        let rows = |class: Name| {
            tables.node(&[namespace.clone(), (&Value::from(class)).into()]).cloned().unwrap_or_default()
        };
        let result = sql::select(&plan.query, rows, arguments, &now)?;
        let cell = process.locals.claim(RESULT.into());
        process.locals.replace(cell, &[], &result);
        Ok(Vec::new())
    }

    fn changes(&mut self, class: &Value, global: &Value) -> Value {
        let name = Name::exact(global.text().strip_prefix(b"^").unwrap_or_default());
        let (reader, global) = ((self.process.id, class.clone()), self.global(name, &None));
        let known = self.followers.iter_mut().find(|it| it.reader == reader && it.global == global);
        let changed = match known {
            Some(follower) => follower.changed.replace(Vec::new()),
            None => {
                self.followers.push(Follower { reader, global, changed: Some(Vec::new()) });
                None
            }
        };
        changed.map_or("*".into(), |ids| list_of(ids.into_iter().map(Subscript::into_value)))
    }
}

/// The verb; the classes that are read; the names of the columns; the class and property of each, if it has
/// them; the names of the parameters; the class that is changed; and the properties that get values.
fn describe(Plan { verb, query, target, parameters }: &Plan) -> Result<Vec<Value>, Refusal> {
    let names = sql::column_names(query)?;
    let given = target.iter().flat_map(|(_, columns)| columns);
    if *verb == "INSERT" && given.clone().count().max(1) != names.len() {
        return Err(Refusal::Code(
            Code::ValueCount,
            "The number of values is not the number of fields".into(),
        ));
    }
    let property = |name: &String| {
        let column = query.tables.iter().find_map(|table| table.column(name))?;
        Some(list_of([column.owner.into(), (*column.path.last()?).into()]))
    };
    Ok(vec![
        (*verb).into(),
        list_of(query.tables.iter().map(|table| table.class.into())),
        list_of(names.iter().map(|name| string(name))),
        list_of(names.iter().map(|name| property(name).unwrap_or_default())),
        list_of(parameters.iter().map(|name| string(name.as_deref().unwrap_or_default()))),
        target.as_ref().map(|(table, _)| table.class.into()).unwrap_or_default(),
        list_of(given.map(path_of)),
    ])
}

fn path_of(column: &Column) -> Value {
    column.path.iter().map(|name| name.text()).collect::<Vec<_>>().join(&b'.').into()
}

fn string(text: &str) -> Value {
    utf16::from_str(text)[..].into()
}

fn list_of(values: impl IntoIterator<Item = Value>) -> Value {
    list::build(&values.into_iter().collect::<Vec<_>>()).into()
}
