//! The Oracle functions that SQR's queries lean on most, for SQLite.

use rusqlite::Connection;
use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::types::{Value as SqlValue, ValueRef};

use super::fault::Fault;
use super::values::{Date, DateFormats, DateKind, Number, Value};
use crate::value::display;

type Function = fn(&[Value]) -> Result<Value, Fault>;

/// With how many arguments each takes, or -1 for any number.
const FUNCTIONS: [(&str, i32, Function); 9] = [
    ("nvl", 2, |values| Ok(values[usize::from(values[0] == Value::Null)].clone())),
    ("decode", -1, decode),
    ("least", -1, |values| extreme(values, std::cmp::Ordering::Less)),
    ("greatest", -1, |values| extreme(values, std::cmp::Ordering::Greater)),
    ("to_number", 1, |values| unless_null(values, || Ok(values[0].number()?.into()))),
    ("to_char", 1, |values| {
        unless_null(values, || Ok(Value::Text(values[0].brief_text(&DateFormats::default()))))
    }),
    ("to_char", 2, to_char),
    ("to_date", 1, |values| unless_null(values, || Ok(values[0].date(&DateFormats::default())?.into()))),
    ("to_date", 2, |values| {
        unless_null(values, || Ok(Date::read(&text(&values[0]), &text(&values[1]))?.into()))
    }),
];

pub fn furnish(connection: &Connection) -> rusqlite::Result<()> {
    let flags =
        FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC | FunctionFlags::SQLITE_INNOCUOUS;
    for (name, count, function) in FUNCTIONS {
        connection.create_scalar_function(name, count, flags, move |context| call(function, context))?;
    }
    connection.execute_batch("create temp view dual as select 'X' as dummy")
}

fn call(function: Function, context: &Context) -> rusqlite::Result<SqlValue> {
    let value = |index| match context.get_raw(index) {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(integer) => Number::Integer(integer).into(),
        ValueRef::Real(real) => Number::finite(real).map_or(Value::Null, Value::from),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => bytes.into(),
    };
    match function(&(0..context.len()).map(value).collect::<Vec<_>>()) {
        Ok(Value::Null) => Ok(SqlValue::Null),
        Ok(Value::Number(Number::Integer(integer))) => Ok(integer.into()),
        Ok(Value::Number(number)) => Ok(number.float().into()),
        Ok(Value::Date(date)) => Ok(date.to_string().into()),
        Ok(Value::Text(text)) => Ok(display::text(&text).into_owned().into()),
        Err(fault) => Err(rusqlite::Error::UserFunctionError(fault.to_string().into())),
    }
}

fn text(value: &Value) -> crate::host::Bytes {
    value.brief_text(&DateFormats::default())
}

fn unless_null(values: &[Value], answer: impl FnOnce() -> Result<Value, Fault>) -> Result<Value, Fault> {
    if values.contains(&Value::Null) { Ok(Value::Null) } else { answer() }
}

fn decode(values: &[Value]) -> Result<Value, Fault> {
    let Some((subject, rest)) = values.split_first() else { return Ok(Value::Null) };
    let (pairs, default) = rest.as_chunks();
    for [case, result] in pairs {
        let are_alike = (*subject == Value::Null) == (*case == Value::Null);
        if are_alike && subject.compare(case, &DateFormats::default())?.is_eq() {
            return Ok(result.clone());
        }
    }
    Ok(default.first().cloned().unwrap_or_default())
}

fn extreme(values: &[Value], wanted: std::cmp::Ordering) -> Result<Value, Fault> {
    unless_null(values, || {
        let first = values.first().cloned().unwrap_or_default();
        values.iter().try_fold(first, |best, value| {
            Ok(if value.compare(&best, &DateFormats::default())? == wanted { value.clone() } else { best })
        })
    })
}

fn to_char(values: &[Value]) -> Result<Value, Fault> {
    unless_null(values, || {
        let date = Date::from_sql(&text(&values[0]), DateKind::Variable);
        let value =
            date.filter(|_| matches!(values[0], Value::Text(_))).map_or(values[0].clone(), Value::from);
        Value::bounded(value.edit(&text(&values[1]), &DateFormats::default())?)
    })
}
