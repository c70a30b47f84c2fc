//! What a statement asks for. One that changes rows becomes the SELECT that says which, and to what.

use super::schema::Column;
use super::translation::{Query, translate};
use super::{Refusal, Schema, Table};
use crate::lang::m::syntax::sql::{Token, tokens};

pub struct Plan {
    /// `SELECT`, `INSERT`, `UPDATE`, `DELETE`, `START`, `COMMIT` or `ROLLBACK`.
    pub verb: &'static str,
    /// For UPDATE and DELETE its first column is the id. The new values follow.
    pub query: Query,
    /// The table that is changed, and the columns that get values.
    pub target: Option<(Table, Vec<Column>)>,
    /// For each parameter, the name of its variable if it has one.
    pub parameters: Vec<Option<String>>,
}

/// The hints that may follow a verb. zstep takes no locks and keeps no journal, and always checks.
const HINTS: [&str; 5] = ["%NOLOCK", "%NOCHECK", "%NOTRIGGER", "%NOJOURN", "%PROFILE"];

pub fn plan(sql: &str, schema: &mut Schema) -> Result<Plan, Refusal> {
    let mut tokens: Vec<Token> = tokens(sql).into_iter().map(|(token, _)| token).collect();
    tokens.pop_if(|last| last.is(";"));
    tokens.retain(|token| !HINTS.iter().any(|hint| token.is(hint)));
    // Parts of the statement change places, so each parameter is known by its number from here on.
    let mut parameters = Vec::new();
    for token in &mut tokens {
        if let Token::Parameter(name) = token {
            parameters.push(name.replace((parameters.len() + 1).to_string()));
        }
    }
    let mut rest = Words(&tokens);
    let first = tokens.first().and_then(Token::keyword).unwrap_or_default();
    let (verb, select, target) = match &first[..] {
        _ if first == "SELECT" || tokens.first().is_some_and(|it| it.is("(")) => {
            ("SELECT", tokens.clone(), None)
        }
        "INSERT" => rest.insert(schema).map(|(select, target)| ("INSERT", select, Some(target)))?,
        "UPDATE" => rest.update(schema).map(|(select, target)| ("UPDATE", select, Some(target)))?,
        "DELETE" | "TRUNCATE" => {
            rest.delete(schema).map(|(select, table)| ("DELETE", select, Some((table, Vec::new()))))?
        }
        _ if let Some(verb) = ["START", "COMMIT", "ROLLBACK"].into_iter().find(|verb| *verb == first)
            && tokens[1..].iter().all(|token| token.is("TRANSACTION") || token.is("WORK")) =>
        {
            (verb, vec![Token::word("SELECT"), Token::Number("1".into())], None)
        }
        "CREATE" | "ALTER" | "DROP" | "CALL" | "GRANT" | "REVOKE" | "SET" | "LOCK" | "UNLOCK"
        | "SAVEPOINT" | "WITH" | "ROLLBACK" | "START" => {
            return Err(Refusal::unsupported(format!("this {first} statement")));
        }
        _ => return Err(Refusal::syntax("A statement starts with SELECT, INSERT, UPDATE or DELETE")),
    };
    Ok(Plan { verb, query: translate(&select, schema)?, target, parameters })
}

type Target = (Table, Vec<Column>);

/// What is left of a statement.
struct Words<'a>(&'a [Token]);

impl<'a> Words<'a> {
    fn eat(&mut self, word: &str) -> bool {
        self.0.first().is_some_and(|first| first.is(word)) && self.0.split_off_first().is_some()
    }

    fn expect(&mut self, word: &str) -> Result<(), Refusal> {
        self.eat(word).then_some(()).ok_or_else(|| Refusal::syntax(format!("{word} is expected")))
    }

    /// Takes all up to one of `ends` that is not within parentheses.
    fn until(&mut self, ends: &[&str]) -> &'a [Token] {
        let mut depth = 0_i32;
        let length = self.0.iter().position(|token| {
            let is_end = depth == 0 && ends.iter().any(|end| token.is(end));
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            is_end
        });
        self.0.split_off(..length.unwrap_or(self.0.len())).unwrap_or_default()
    }

    fn table(&self, schema: &mut Schema) -> Result<Table, Refusal> {
        schema.table(self.0.first().and_then(Token::parts).unwrap_or_default())
    }

    fn column(&mut self, table: &Table) -> Result<Column, Refusal> {
        let name = self.0.split_off_first().and_then(Token::parts).and_then(<[_]>::last);
        let name = name.ok_or_else(|| Refusal::syntax("The name of a field is expected"))?;
        let column = table.column(name).ok_or_else(|| Refusal::no_field(name))?;
        match column.path.is_empty() {
            true => Err(Refusal::unsupported("giving a row its ID")),
            false => Ok(column.clone()),
        }
    }

    /// `a,b)`.
    fn columns(&mut self, table: &Table) -> Result<Vec<Column>, Refusal> {
        let mut columns = vec![self.column(table)?];
        while self.eat(",") {
            columns.push(self.column(table)?);
        }
        self.expect(")").map(|()| columns)
    }

    /// `a=1,b=2`. It gives the columns, and the values with commas between them.
    fn assignments(&mut self, table: &Table) -> Result<(Vec<Column>, Vec<Token>), Refusal> {
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        loop {
            columns.push(self.column(table)?);
            self.expect("=")?;
            values.extend_from_slice(self.until(&[",", "WHERE", "FROM"]));
            if !self.eat(",") {
                return Ok((columns, values));
            }
            values.push(Token::Symbol(","));
        }
    }

    fn insert(&mut self, schema: &mut Schema) -> Result<(Vec<Token>, Target), Refusal> {
        self.expect("INSERT")?;
        if self.eat("OR") {
            return Err(Refusal::unsupported("INSERT OR UPDATE"));
        }
        self.eat("INTO");
        let table = self.table(schema)?;
        self.0.split_off_first();
        let (columns, values) = if self.eat("SET") {
            self.assignments(&table).map(|(columns, values)| {
                (columns, [&[Token::word("SELECT")], &values[..], self.0].concat())
            })?
        } else if self.eat("DEFAULT") {
            (Vec::new(), vec![Token::word("SELECT"), Token::word("NULL")])
        } else {
            (if self.eat("(") { self.columns(&table)? } else { table.columns[1..].to_vec() }, self.0.to_vec())
        };
        match values.first().is_some_and(|first| first.is("VALUES") || first.is("SELECT")) {
            true => Ok((values, (table, columns))),
            false => Err(Refusal::syntax("VALUES or SELECT is expected")),
        }
    }

    fn update(&mut self, schema: &mut Schema) -> Result<(Vec<Token>, Target), Refusal> {
        self.expect("UPDATE")?;
        let (table, source) = (self.table(schema)?, self.until(&["SET", "("]));
        let (columns, values) = if self.eat("(") {
            let columns = self.columns(&table)?;
            self.expect("VALUES").and_then(|()| self.expect("("))?;
            let values = self.until(&[")"]).to_vec();
            self.expect(")").map(|()| (columns, values))?
        } else {
            self.expect("SET").and_then(|()| self.assignments(&table))?
        };
        let values = [&[Token::Symbol(",")], &values[..]].concat();
        Ok((self.chosen_rows(&table, &values, source)?, (table, columns)))
    }

    fn delete(&mut self, schema: &mut Schema) -> Result<(Vec<Token>, Table), Refusal> {
        self.0.split_off_first();
        let _ = self.eat("FROM") || self.eat("TABLE");
        let (table, source) = (self.table(schema)?, self.until(&["WHERE", "FROM"]));
        Ok((self.chosen_rows(&table, &[], source)?, table))
    }

    /// The SELECT of the id and `values`, for the rows that the rest of the statement chooses.
    fn chosen_rows(&self, table: &Table, values: &[Token], source: &[Token]) -> Result<Vec<Token>, Refusal> {
        match self.0 {
            [from, ..] if from.is("FROM") => Err(Refusal::unsupported("a second table in UPDATE or DELETE")),
            [_, current, of, ..] if current.is("CURRENT") && of.is("OF") => {
                Err(Refusal::unsupported("WHERE CURRENT OF"))
            }
            rest => {
                let head = [Token::word("SELECT"), Token::Delimited(vec![table.columns[0].name.clone()])];
                Ok([&head, values, &[Token::word("FROM")], source, rest].concat())
            }
        }
    }
}
