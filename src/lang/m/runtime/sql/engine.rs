//! SQLite, in memory, with copies of the tables that statements have used.
//!
//! The copies are only a cache. Before each query they are made equal to the rows that it is given, at a
//! cost that goes by what differs. So a result never depends on what ran before.

use std::cell::RefCell;

use rusqlite::types::{Value as SqlValue, ValueRef};
use rusqlite::{Connection, params_from_iter};
use rustc_hash::FxHashMap;

use super::schema::Kind;
use super::translation::{Query, quoted};
use super::{Code, Refusal, Table, functions};
use crate::host::{cancel, confined_connection};
use crate::lang::m::error::GIVEN_UP;
use crate::lang::m::names::Name;
use crate::value::{Numbers, Tree, Value, list, utf16};

/// A result with more rows than this is refused.
const MAX_ROWS: i64 = 5_000_000;

const AGGREGATES: [&str; 6] = ["COUNT", "SUM", "AVG", "MIN", "MAX", "GROUP_CONCAT"];

thread_local! {
    static ENGINE: RefCell<Option<Engine>> = const { RefCell::new(None) };
}

struct Engine {
    connection: Connection,
    copies: FxHashMap<Name, (Table, Tree)>,
}

/// The names of a query's columns. It fails as the query would.
pub fn column_names(query: &Query) -> Result<Vec<String>, Refusal> {
    with_engine(|engine| {
        query.tables.iter().try_for_each(|table| engine.define(table))?;
        let statement = engine.connection.prepare_cached(&query.text)?;
        Ok(statement.column_names().zip(1..).map(|(name, number)| heading(name, number)).collect())
    })
}

/// `rows` gives a table's rows, as lists under their ids. The result has its lists under 1, 2 and so on.
pub fn select(
    query: &Query,
    rows: impl Fn(Name) -> Tree,
    arguments: &[Value],
    now: &Value,
) -> Result<Tree, Refusal> {
    with_engine(|engine| {
        query.tables.iter().try_for_each(|table| engine.copy(table, rows(table.class)))?;
        let mut statement = engine.connection.prepare_cached(&query.text)?;
        for index in 1..=statement.parameter_count() {
            let argument = match statement.parameter_name(index) {
                Some(":now") => Some(now),
                _ => arguments.get(index - 1),
            };
            statement.raw_bind_parameter(index, argument.map_or(SqlValue::Null, to_sql))?;
        }
        let _cancellable = cancel::Query::on(&engine.connection);
        let (width, mut found, mut result) =
            (statement.column_count(), statement.raw_query(), Tree::default());
        for number in 1..=MAX_ROWS {
            let Some(row) = found.next()? else { return Ok(result) };
            let values: Vec<Value> =
                (0..width).map(|index| row.get_ref(index).map(from_sql)).collect::<Result<_, _>>()?;
            result.set(&[number.into()], list::build(&values).into());
        }
        Err(rusqlite::Error::UserFunctionError(format!("The result has more than {MAX_ROWS} rows").into()))
    })
}

fn with_engine<T>(work: impl FnOnce(&mut Engine) -> rusqlite::Result<T>) -> Result<T, Refusal> {
    ENGINE.with_borrow_mut(|slot| {
        let mut engine = slot.take().map_or_else(Engine::new, Ok).map_err(refusal)?;
        let outcome = work(&mut engine);
        // A copy that was left half made is of no use.
        *slot = Some(engine).filter(|engine| engine.connection.is_autocommit());
        outcome.map_err(refusal)
    })
}

impl Engine {
    fn new() -> rusqlite::Result<Self> {
        // It is not the host's, so no sandbox would stop it from reaching a file.
        let connection = confined_connection()?;
        functions::register(&connection)?;
        Ok(Self { connection, copies: FxHashMap::default() })
    }

    fn define(&mut self, table: &Table) -> rusqlite::Result<()> {
        if self.copies.get(&table.class).is_some_and(|(known, _)| known == table) {
            return Ok(());
        }
        let columns = table.columns.iter().map(|column| {
            let kind = match column.kind {
                Kind::Id => "NUMERIC PRIMARY KEY",
                Kind::Number | Kind::Reference(_) => "NUMERIC",
                Kind::Folded => "TEXT COLLATE SQLUPPER",
                Kind::Exact => "TEXT",
            };
            format!("{} {kind}", quoted(&column.name))
        });
        let (name, columns) = (quoted(&table.class.to_string()), columns.collect::<Vec<_>>().join(", "));
        self.copies.remove(&table.class);
        self.connection.execute_batch(&format!(
            "DROP TABLE IF EXISTS {name}; CREATE TABLE {name} ({columns}) WITHOUT ROWID"
        ))?;
        self.copies.insert(table.class, (table.clone(), Tree::default()));
        Ok(())
    }

    fn copy(&mut self, table: &Table, rows: Tree) -> rusqlite::Result<()> {
        self.define(table)?;
        let old = self
            .copies
            .insert(table.class, (table.clone(), rows.clone()))
            .map(|(_, old)| old)
            .unwrap_or_default();
        let (name, connection) = (quoted(&table.class.to_string()), &self.connection);
        let marks = vec!["?"; table.columns.len()].join(",");
        let mut put =
            connection.prepare_cached(&format!("INSERT OR REPLACE INTO {name} VALUES ({marks})"))?;
        let mut remove = connection
            .prepare_cached(&format!("DELETE FROM {name} WHERE {} = ?", quoted(&table.columns[0].name)))?;
        connection.execute_batch("BEGIN")?;
        rows.children().try_for_each_unshared(old.children(), |id, new, old| {
            match (new.and_then(|it| it.value.as_ref()), old.and_then(|it| it.value.as_ref())) {
                (new, old) if new == old => Ok(()),
                (Some(row), _) => {
                    let fields = list::values(&row.text()).unwrap_or_default();
                    let values = [id.value()]
                        .into_iter()
                        .chain(&fields)
                        .map(to_sql)
                        .chain(std::iter::repeat(SqlValue::Null));
                    put.execute(params_from_iter(values.take(table.columns.len()))).map(drop)
                }
                (None, _) => remove.execute([to_sql(id.value())]).map(drop),
            }
        })?;
        connection.execute_batch("COMMIT")
    }
}

pub(super) fn to_sql(value: &Value) -> SqlValue {
    let text = utf16::to_str(&value.text()).into_owned();
    let is_number = value.as_double().is_some() || Numbers::Iris.canonical(value).is_some();
    // A number goes as text unless it would come back the same.
    let number = text.parse().map(SqlValue::Integer).ok().or_else(|| text.parse().map(SqlValue::Real).ok());
    match number.filter(|number| is_number && from_sql(number.into()) == *value) {
        Some(number) => number,
        None if text.is_empty() => SqlValue::Null,
        None => SqlValue::Text(text),
    }
}

pub(super) fn from_sql(value: ValueRef) -> Value {
    match value {
        ValueRef::Null => Value::EMPTY,
        ValueRef::Integer(integer) => {
            Numbers::Iris.number(&integer.to_string().into()).map(Value::from).unwrap_or_default()
        }
        // Fifteen digits hide what binary arithmetic does to decimals.
        ValueRef::Real(real) => {
            Numbers::Iris.number(&format!("{real:.14E}").into()).map(Value::from).unwrap_or_default()
        }
        ValueRef::Text(text) | ValueRef::Blob(text) => utf16::from_utf8(text)[..].into(),
    }
}

/// SQLite names a column that is no field after its whole expression.
fn heading(name: &str, number: usize) -> String {
    let after_arrow =
        name.strip_prefix("(SELECT `->` FROM (SELECT `").and_then(|rest| rest.split('`').next());
    let first = name.split(' ').next().unwrap_or_default().to_uppercase();
    match after_arrow {
        Some(field) => field.into(),
        None if name.contains('(') && AGGREGATES.contains(&&first[..]) => format!("Aggregate_{number}"),
        None if name.contains(['(', '`', '\'', '?']) || !name.starts_with(char::is_alphabetic) => {
            format!("Expression_{number}")
        }
        None => name.into(),
    }
}

fn refusal(error: rusqlite::Error) -> Refusal {
    let message = match error {
        _ if cancel::Query::has_ended_with(&error) => return Refusal::Fault(GIVEN_UP.fault()),
        rusqlite::Error::SqlInputError { msg, .. } => msg,
        error => error.to_string(),
    };
    match message.split_once(": ") {
        Some(("no such column", name)) => Refusal::no_field(name),
        Some(("ambiguous column name", name)) => Refusal::Code(
            Code::Ambiguous,
            format!("Field '{}' is ambiguous among the applicable tables", name.to_uppercase()),
        ),
        _ if message.contains("syntax error") || message.contains("incomplete input") => {
            Refusal::syntax(message)
        }
        _ => Refusal::Code(Code::Fatal, message),
    }
}
