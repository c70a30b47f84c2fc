//! The functions that a statement may use. None of them reads the clock or anything else outside.

use std::cmp::Ordering;

use rusqlite::Connection;
use rusqlite::functions::FunctionFlags;

use super::engine::{from_sql, to_sql};
use super::translation::quoted;
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::FUNCTION;
use crate::lang::m::functions::{Context, iris};
use crate::value::{Chset, Numbers, Operator, Value, list, utf16};

/// What SQLite has under the same name, with the words of its grammar that a parenthesis can follow.
const SHARED: &str = "ABS AVG CAST CHAR COALESCE COUNT DECIMAL DENSE_RANK LAG LEAD LTRIM MAX MIN NULLIF NUMERIC OVER RANK \
                      REPLACE ROUND ROW_NUMBER RTRIM SIGN SUBSTR SUBSTRING SUM TRIM USING VALUES VARCHAR";

const RENAMED: [(&str, &str); 12] = [
    ("ISNULL", "coalesce"),
    ("NVL", "coalesce"),
    ("LIST", "group_concat"),
    ("STRING", "concat"),
    ("CONCAT", "concat"),
    ("GREATEST", "max"),
    ("LEAST", "min"),
    ("LEN", "length"),
    ("LENGTH", "length"),
    ("CHAR_LENGTH", "length"),
    ("CHARACTER_LENGTH", "length"),
    ("INSTR", "instr"),
];

/// ObjectScript's own, by their full names.
const INTRINSICS: [&str; 12] = [
    "EXTRACT",
    "FIND",
    "JUSTIFY",
    "LENGTH",
    "LIST",
    "LISTBUILD",
    "LISTFIND",
    "LISTGET",
    "LISTLENGTH",
    "PIECE",
    "TRANSLATE",
    "ZDATETIME",
];

/// The arguments are never too few. NULL is the empty string here.
type Function = fn(&[Value]) -> Result<Value, Fault>;

const OURS: [(&str, i32, Function); 22] = [
    ("UPPER", 1, |it| Ok(string(&text(&it[0]).to_uppercase()))),
    ("UCASE", 1, |it| Ok(string(&text(&it[0]).to_uppercase()))),
    ("LOWER", 1, |it| Ok(string(&text(&it[0]).to_lowercase()))),
    ("LCASE", 1, |it| Ok(string(&text(&it[0]).to_lowercase()))),
    ("%SQLUPPER", 1, |it| Ok(string(&format!(" {}", folded(&text(&it[0])))))),
    ("%EXACT", 1, |it| Ok(it[0].clone())),
    ("%INTERNAL", 1, |it| Ok(it[0].clone())),
    ("LEFT", 2, |it| intrinsic("EXTRACT", &[it[0].clone(), 1_i64.into(), it[1].clone()])),
    ("RIGHT", 2, |it| {
        let length = utf16::length(&it[0].text()) as i64;
        intrinsic(
            "EXTRACT",
            &[it[0].clone(), (length + 1).saturating_sub(it[1].integer()?).into(), length.into()],
        )
    }),
    ("IFNULL", 2, |it| Ok(if it[0].is_empty() { it[1].clone() } else { Value::EMPTY })),
    ("IFNULL", 3, |it| Ok(it[if it[0].is_empty() { 1 } else { 2 }].clone())),
    ("MOD", 2, |it| calculate(Operator::Modulo, &it[0], &it[1])),
    ("POWER", 2, |it| calculate(Operator::Power, &it[0], &it[1])),
    ("SQRT", 1, |it| calculate(Operator::Power, &it[0], &".5".into())),
    ("FLOOR", 1, |it| {
        calculate(Operator::Subtract, &it[0], &calculate(Operator::Modulo, &it[0], &1_i64.into())?)
    }),
    ("CEILING", 1, |it| {
        calculate(Operator::Subtract, &it[0], &calculate(Operator::Modulo, &it[0], &(-1_i64).into())?)
    }),
    ("YEAR", 1, |it| date_part(&it[0], 0)),
    ("MONTH", 1, |it| date_part(&it[0], 1)),
    ("DAY", 1, |it| date_part(&it[0], 2)),
    // SQLite gives an operator's right side first. These are %STARTSWITH, `[` and %INLIST.
    ("match", 2, |it| {
        Ok((!it[1].is_empty()
            && text(&it[1]).to_uppercase().starts_with(folded(&text(&it[0])).trim_matches('\0')))
        .into())
    }),
    ("regexp", 2, |it| Ok((!it[1].is_empty() && text(&it[1]).contains(&text(&it[0]))).into())),
    ("glob", 2, |it| {
        Ok(list::values(&it[0].text())?
            .iter()
            .any(|element| folded(&text(element)) == folded(&text(&it[1])))
            .into())
    }),
];

/// How SQLite is to call the function of this name in upper case, if there is one.
pub fn spelling(name: &str) -> Option<String> {
    let intrinsic = name
        .strip_prefix('$')
        .and_then(|name| iris::find(name.as_bytes()))
        .filter(|it| INTRINSICS.contains(&it.name));
    match RENAMED.iter().find(|(ours, _)| *ours == name) {
        Some((_, theirs)) => Some((*theirs).into()),
        None if SHARED.split_whitespace().any(|shared| shared == name) => Some(name.into()),
        None if OURS.iter().any(|(ours, ..)| *ours == name) => Some(quoted(name)),
        None => intrinsic.map(|it| quoted(&format!("${}", it.name))),
    }
}

pub fn register(connection: &Connection) -> rusqlite::Result<()> {
    connection.create_collation("SQLUPPER", compare_folded)?;
    for (name, count, function) in OURS {
        add(connection, name, count, function)?;
    }
    INTRINSICS
        .into_iter()
        .try_for_each(|name| add(connection, &format!("${name}"), -1, move |it| intrinsic(name, it)))
}

fn add(
    connection: &Connection,
    name: &str,
    count: i32,
    function: impl Fn(&[Value]) -> Result<Value, Fault> + Send + 'static,
) -> rusqlite::Result<()> {
    connection.create_scalar_function(
        name,
        count,
        FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC,
        move |call| {
            let arguments: Vec<Value> = (0..call.len()).map(|index| from_sql(call.get_raw(index))).collect();
            function(&arguments)
                .map(|result| to_sql(&result))
                .map_err(|fault| rusqlite::Error::UserFunctionError(fault.in_iris().summary().into()))
        },
    )
}

fn intrinsic(name: &str, arguments: &[Value]) -> Result<Value, Fault> {
    let function = iris::find(name.as_bytes()).filter(|it| it.arity.contains(&arguments.len()));
    let function = function.ok_or_else(|| FUNCTION.fault())?;
    (function.call)(&arguments.iter().collect::<Vec<_>>(), Context::new(Chset::Utf16))
}

fn calculate(operator: Operator, left: &Value, right: &Value) -> Result<Value, Fault> {
    Ok(if left.is_empty() || right.is_empty() {
        Value::EMPTY
    } else {
        Numbers::Iris.apply(operator, left, right)?
    })
}

/// Of a day of $HOROLOG, or of a date or timestamp as ODBC writes it.
fn date_part(date: &Value, index: usize) -> Result<Value, Fault> {
    let odbc = if date.is_empty() || text(date).contains('-') {
        date.clone()
    } else {
        intrinsic("ZDATE", &[date.clone(), 3_i64.into()])?
    };
    Ok(text(&odbc)
        .split(['-', ' '])
        .nth(index)
        .and_then(|part| part.parse::<i64>().ok())
        .map(Value::from)
        .unwrap_or_default())
}

fn compare_folded(a: &str, b: &str) -> Ordering {
    let [a, b] = [a, b].map(|text| text.trim_end().chars().flat_map(char::to_uppercase));
    a.cmp(b)
}

fn folded(text: &str) -> String {
    text.trim_end().to_uppercase()
}

fn text(value: &Value) -> String {
    utf16::to_str(&value.text()).into_owned()
}

fn string(text: &str) -> Value {
    utf16::from_str(text)[..].into()
}
