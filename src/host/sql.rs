//! An SQLite database as part of the outside: each statement's answer is journaled.
//!
//! Changes gather in one transaction until the program commits. When a future is forgotten, the
//! transaction is rolled back and the statements that lie in the past are run again.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use rusqlite::hooks::{AuthAction, AuthContext, Authorization};
use rusqlite::limits::Limit;
use rusqlite::types::{Assign, ValueRef};
use rusqlite::{Connection, OpenFlags, ToSql};

use serde::{Deserialize, Serialize};

use super::journal::Answer;
use super::memory;
use super::{Bytes, Effect, Errno, History, Host, Topic, cancel};

/// The rows of a query are fetched at once, so a runaway one must end somewhere.
const MOST_BYTES: usize = 1 << 30;

/// How long a statement waits for another process's lock. The screen stands still meanwhile.
const PATIENCE: Duration = Duration::from_secs(2);

/// The PRAGMAs that concern only the database itself. Others name folders, or set limits for all of zstep.
const HARMLESS_PRAGMAS: &str = "application_id automatic_index case_sensitive_like collation_list \
    defer_foreign_keys encoding foreign_key_check foreign_key_list foreign_keys ignore_check_constraints \
    index_info index_list index_xinfo integrity_check journal_mode query_only quick_check recursive_triggers \
    reverse_unordered_selects schema_version synchronous table_info table_list table_xinfo user_version";

/// Adds a language's own functions to a new connection.
pub type ConnectionSetup = fn(&Connection) -> rusqlite::Result<()>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum SqlValue {
    Null,
    Integer(i64),
    Real(f64),
    Text(Bytes),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[error("{message}")]
pub struct SqlError {
    /// SQLite's extended result code.
    pub code: i32,
    pub message: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rows {
    /// For each column, the type that its table declares, in upper case.
    pub types: Vec<String>,
    /// Row after row.
    values: Vec<SqlValue>,
    /// How many rows the statement inserted, updated or deleted. Ending a transaction counts as one.
    pub changes: u64,
}

impl Rows {
    pub fn count(&self) -> usize {
        self.values.len().checked_div(self.types.len()).unwrap_or(0)
    }

    pub fn row(&self, index: usize) -> Option<&[SqlValue]> {
        self.values.chunks(self.types.len().max(1)).nth(index)
    }
}

pub type SqlOutcome = Result<Rc<Rows>, SqlError>;

impl Answer for SqlOutcome {
    fn weight(&self) -> usize {
        self.iter().flat_map(|rows| &rows.values).map(SqlValue::weight).sum()
    }
}

#[derive(Clone)]
enum Request {
    Statement { text: String, parameters: Vec<SqlValue>, limit: usize },
    End { commits: bool },
}

#[derive(Default)]
pub(super) struct Database {
    /// `None` keeps it in memory.
    path: Option<PathBuf>,
    setup: Option<ConnectionSetup>,
    is_sandboxed: bool,
    connection: Option<Connection>,
    /// What a new connection must run to catch up, each with its number in the journal.
    unsaved: Vec<(u64, Request)>,
    /// Whether the connection has the changes of another future.
    is_astray: bool,
}

/// The statements of a future that was given up.
pub(super) struct Tail(Vec<(u64, Request)>);

impl Database {
    pub fn split_off(&mut self, position: u64) -> Tail {
        let later = self.unsaved.split_off(self.unsaved.partition_point(|(number, _)| *number < position));
        self.is_astray |= !later.is_empty();
        Tail(later)
    }

    pub fn append(&mut self, Tail(later): Tail) {
        self.is_astray |= !later.is_empty();
        self.unsaved.extend(later);
    }

    fn connect(&mut self) -> rusqlite::Result<Connection> {
        let connection = match &self.path {
            _ if self.is_sandboxed => confined_connection()?,
            Some(path) => {
                Connection::open_with_flags(path, OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI)?
            }
            None => Connection::open_in_memory()?,
        };
        connection.busy_timeout(PATIENCE)?;
        // ATTACH and VACUUM INTO would reach files that the user has not named.
        connection.set_limit(Limit::SQLITE_LIMIT_ATTACHED, 0)?;
        self.setup.map_or(Ok(()), |setup| setup(&connection))?;
        Ok(connection)
    }

    fn connection(&mut self) -> rusqlite::Result<Connection> {
        let connection = match self.connection.take() {
            Some(connection) if !self.is_astray => return Ok(connection),
            // Its temporary tables are worth keeping.
            Some(connection) if self.path.is_some() => {
                perform(&connection, &Request::End { commits: false })?;
                connection
            }
            _ => self.connect()?,
        };
        self.is_astray = false;
        for (_, request) in &self.unsaved {
            // One that failed before fails again, and may have had the same partial effect.
            perform(&connection, request).ok();
        }
        Ok(connection)
    }

    fn answer(&mut self, number: u64, request: Request, history: History) -> rusqlite::Result<Rows> {
        if self.connection.is_none() && self.unsaved.is_empty() && matches!(request, Request::End { .. }) {
            return Ok(Rows::default());
        }
        let connection = self.connection()?;
        let connection = self.connection.insert(connection);
        let is_query = matches!(&request, Request::Statement { text, .. } if is_query(connection, text));
        let had_transaction = !connection.is_autocommit();
        let rows = perform(connection, &request);
        // Some failures, such as a full disk, make SQLite roll back the whole transaction.
        let is_rolled_back = had_transaction && rows.is_err() && connection.is_autocommit();
        let request = if is_rolled_back { Request::End { commits: false } } else { request };
        let is_rollback = matches!(request, Request::End { commits: false });
        if self.path.is_some() && connection.is_autocommit() && !is_rollback && !is_query {
            self.unsaved.clear();
        } else if history == History::Keep && !is_query {
            self.unsaved.push((number, request));
        }
        rows
    }
}

/// An empty database in memory, from which no statement can reach a file or learn of one.
pub fn confined_connection() -> rusqlite::Result<Connection> {
    let mut connection = Connection::open_in_memory()?;
    connection.pragma_update(None, "temp_store", "MEMORY")?;
    connection.set_limit(Limit::SQLITE_LIMIT_ATTACHED, 0)?;
    // A table such as `pragma_database_list` runs its PRAGMA, and so comes here too.
    connection.authorizer(Some(|context: AuthContext| match context.action {
        AuthAction::Pragma { pragma_name, .. }
            if !HARMLESS_PRAGMAS.split(' ').any(|it| it.eq_ignore_ascii_case(pragma_name)) =>
        {
            Authorization::Deny
        }
        _ => Authorization::Allow,
    }))?;
    Ok(connection)
}

fn is_query(connection: &Connection, text: &str) -> bool {
    connection
        .prepare_cached(text)
        .map_or(true, |statement| statement.readonly() && statement.column_count() > 0)
}

fn perform(connection: &Connection, request: &Request) -> rusqlite::Result<Rows> {
    match request {
        Request::Statement { text, parameters, limit } => run(connection, text, parameters, *limit),
        Request::End { .. } if connection.is_autocommit() => Ok(Rows::default()),
        Request::End { commits } => {
            connection.execute_batch(if *commits { "commit" } else { "rollback" })?;
            Ok(Rows { changes: 1, ..Rows::default() })
        }
    }
}

fn run(connection: &Connection, text: &str, parameters: &[SqlValue], limit: usize) -> rusqlite::Result<Rows> {
    let mut statement = connection.prepare_cached(text)?;
    if !statement.readonly() && connection.is_autocommit() {
        connection.execute_batch("begin")?;
    }
    let _cancellable = statement.readonly().then(|| cancel::Query::on(connection));
    let changes_before = connection.total_changes();
    let (width, mut values, mut weight) = (statement.column_count(), Vec::new(), 0);
    let mut rows = statement.query(rusqlite::params_from_iter(parameters))?;
    for _ in 0..limit {
        let Some(row) = rows.next()? else { break };
        for index in 0..width {
            let value = SqlValue::from(row.get_ref(index)?);
            weight += value.weight();
            values.push(value);
        }
        if values.len().is_multiple_of(width << 6) && memory::take_shortage() {
            let code = rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_NOMEM);
            return Err(rusqlite::Error::SqliteFailure(code, Some("out of memory".into())));
        }
        if weight > MOST_BYTES {
            let code = rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_TOOBIG);
            return Err(rusqlite::Error::SqliteFailure(code, Some("the rows take more than 1 GiB".into())));
        }
    }
    drop(rows);
    let types =
        statement.columns().map(|column| column.decl_type().unwrap_or_default().to_uppercase()).collect();
    Ok(Rows { types, values, changes: connection.total_changes() - changes_before })
}

impl SqlValue {
    fn weight(&self) -> usize {
        size_of::<Self>() + if let Self::Text(text) = self { text.len() } else { 0 }
    }
}

impl From<ValueRef<'_>> for SqlValue {
    fn from(value: ValueRef) -> Self {
        match value {
            ValueRef::Null => Self::Null,
            ValueRef::Integer(integer) => Self::Integer(integer),
            ValueRef::Real(real) => Self::Real(real),
            ValueRef::Text(bytes) | ValueRef::Blob(bytes) => Self::Text(bytes.into()),
        }
    }
}

impl ToSql for SqlValue {
    fn to_sql(&self, parameter: Assign) -> rusqlite::Result<()> {
        let value = match self {
            Self::Null => ValueRef::Null,
            Self::Integer(integer) => ValueRef::Integer(*integer),
            Self::Real(real) => ValueRef::Real(*real),
            Self::Text(text) => ValueRef::Text(text),
        };
        value.to_sql(parameter)
    }
}

impl SqlError {
    /// Whether the query was given up for the user's sake, and is to be asked again.
    pub fn is_given_up(&self) -> bool {
        *self == Errno::INTERRUPTED.into()
    }
}

impl From<Errno> for SqlError {
    fn from(errno: Errno) -> Self {
        Self { code: errno.errno(), message: errno.to_string() }
    }
}

impl From<rusqlite::Error> for SqlError {
    fn from(error: rusqlite::Error) -> Self {
        match error {
            rusqlite::Error::SqlInputError { error, msg, .. } => {
                Self { code: error.extended_code.get(), message: msg }
            }
            _ => Self {
                code: error.sqlite_error().map_or(1, |it| it.extended_code.get()),
                message: error.to_string(),
            },
        }
    }
}

impl Host {
    /// Chooses the database. A file that does not exist is made by the first statement.
    pub fn use_sql(&mut self, path: Option<&Path>, setup: ConnectionSetup) -> Result<(), SqlError> {
        if self.world.database.setup.is_some() {
            return Ok(());
        }
        let path = path.map(|path| self.world.directory.join(path));
        let exists = path.as_ref().is_some_and(|path| path.exists());
        let is_sandboxed = self.is_sandboxed();
        self.world.database = Database { path, setup: Some(setup), is_sandboxed, ..Database::default() };
        if exists {
            self.world.database.connect()?.query_row("pragma schema_version", [], |_| Ok(()))?;
        }
        Ok(())
    }

    /// Runs one statement, with a parameter for each `?`, and gives its first `limit` rows.
    pub fn sql(&mut self, text: String, parameters: Vec<SqlValue>, limit: usize) -> SqlOutcome {
        self.request(Request::Statement { text, parameters, limit })
    }

    /// Commits, or rolls back. What is not committed when the host goes is rolled back.
    pub fn end_transaction(&mut self, commits: bool) -> SqlOutcome {
        let is_lasting = commits && self.world.database.path.is_some();
        let answer = self.request(Request::End { commits });
        if is_lasting && answer.as_ref().is_ok_and(|rows| rows.changes > 0) {
            self.count(Effect::File);
        }
        answer
    }

    fn request(&mut self, request: Request) -> SqlOutcome {
        let history = if self.journal.is_kept() { History::Keep } else { History::Discard };
        let answer = self.act(Topic::Sql, |world, number| {
            let rows = match world.database.answer(number, request, history) {
                Err(error) if cancel::Query::has_ended_with(&error) => return Err(Errno::INTERRUPTED),
                rows => rows.map(Rc::new).map_err(SqlError::from),
            };
            if rows.as_ref().is_err_and(|error| error.code == rusqlite::ffi::SQLITE_AUTH) {
                world.forbid(|| "a PRAGMA that reaches beyond its own database".into()).ok();
            }
            Ok(rows)
        });
        answer.unwrap_or_else(|errno| Err(errno.into()))
    }
}
