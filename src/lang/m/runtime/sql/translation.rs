//! A SELECT in InterSystems' words, put in SQLite's. Values are bound, and names are quoted.

use super::schema::{Column, Kind};
use super::{Code, Refusal, Schema, Table, functions};
use crate::lang::m::syntax::sql::Token;

pub struct Query {
    /// The parameter `:now` is the present $HOROLOG, and `?1` onwards are the statement's own.
    pub text: String,
    pub tables: Vec<Table>,
}

/// They end a list of tables.
const CLAUSES: [&str; 7] = ["WHERE", "GROUP", "HAVING", "ORDER", "UNION", "EXCEPT", "INTERSECT"];

/// These are never taken for an alias or, unless in quotes, for a field.
const RESERVED: [&str; 37] = [
    "ALL",
    "AND",
    "AS",
    "ASC",
    "BETWEEN",
    "BY",
    "CASE",
    "CROSS",
    "DESC",
    "DISTINCT",
    "ELSE",
    "END",
    "EXCEPT",
    "EXISTS",
    "FROM",
    "FULL",
    "GROUP",
    "HAVING",
    "IN",
    "INNER",
    "INTERSECT",
    "IS",
    "JOIN",
    "LEFT",
    "LIKE",
    "NATURAL",
    "NOT",
    "NULL",
    "ON",
    "OR",
    "ORDER",
    "RIGHT",
    "SELECT",
    "THEN",
    "UNION",
    "WHEN",
    "WHERE",
];

/// SQLite lets a program define what its three spare operators do. See [`functions`].
const OPERATORS: [(&str, &str); 8] = [
    ("%STARTSWITH", "MATCH"),
    ("[", "REGEXP"),
    ("%INLIST", "GLOB"),
    ("/", "* 1.0 /"),
    ("#", "%"),
    ("CURRENT_DATE", "CAST(:now AS INTEGER)"),
    ("CURRENT_TIME", "CAST(substr(:now, instr(:now, ',') + 1) AS INTEGER)"),
    ("CURRENT_TIMESTAMP", "`$ZDATETIME`(:now, 3)"),
];

/// The statement, or what stands within a pair of parentheses.
#[derive(Default)]
struct Level {
    is_select: bool,
    lists_tables: bool,
    top: Option<String>,
}

/// A table in the statement: where it is named, and what else it is called there.
struct Use {
    position: usize,
    table: Table,
    alias: Option<String>,
}

pub fn translate(tokens: &[Token], schema: &mut Schema) -> Result<Query, Refusal> {
    let uses = find_tables(tokens, schema)?;
    let mut translator =
        Translator { tables: uses.iter().map(|it| it.table.clone()).collect(), uses, schema, tokens, at: 0 };
    let text = translator.all()?;
    let mut tables = Vec::new();
    for table in translator.tables {
        tables.extend((!tables.contains(&table)).then_some(table));
    }
    Ok(Query { text, tables })
}

fn find_tables(tokens: &[Token], schema: &mut Schema) -> Result<Vec<Use>, Refusal> {
    let (mut uses, mut outer, mut level, mut is_due) = (Vec::new(), Vec::new(), Level::default(), false);
    for (position, token) in tokens.iter().enumerate() {
        if let Some(parts) = token.parts().filter(|_| is_due) {
            let next =
                tokens[position + 1..].iter().find(|next| !next.is("AS")).filter(|next| !is_reserved(next));
            uses.push(Use {
                position,
                table: schema.table(parts)?,
                alias: next.and_then(Token::parts).map(|it| it.join(".")),
            });
        } else if token.is("(") {
            outer.push(std::mem::take(&mut level));
        } else if token.is(")") {
            level = outer.pop().unwrap_or_default();
        }
        level.is_select |= token.is("SELECT");
        level.lists_tables &= !CLAUSES.iter().any(|clause| token.is(clause));
        level.lists_tables |= level.is_select && token.is("FROM");
        is_due = level.lists_tables && ["FROM", "JOIN", ","].iter().any(|it| token.is(it));
    }
    Ok(uses)
}

fn is_reserved(token: &Token) -> bool {
    RESERVED.iter().any(|word| token.is(word))
}

struct Translator<'t, 's, 'a, 'b> {
    tokens: &'t [Token],
    at: usize,
    schema: &'s mut Schema<'a, 'b>,
    uses: Vec<Use>,
    /// With those that arrows lead to.
    tables: Vec<Table>,
}

impl<'t> Translator<'t, '_, '_, '_> {
    fn next(&mut self) -> Option<&'t Token> {
        self.at += 1;
        self.tokens.get(self.at - 1)
    }

    fn sees(&self, word: &str) -> bool {
        self.tokens.get(self.at).is_some_and(|token| token.is(word))
    }

    fn all(&mut self) -> Result<String, Refusal> {
        let (mut words, mut outer, mut level) = (Vec::<String>::new(), Vec::new(), Level::default());
        let limit = |level: Level| level.top.map(|top| format!("LIMIT {top}"));
        while let Some(token) = self.next() {
            if token.is("TOP")
                && words
                    .last()
                    .is_some_and(|last| ["SELECT", "DISTINCT", "ALL"].contains(&&last.to_uppercase()[..]))
            {
                level.top = self.top()?;
                continue;
            } else if token.is("(") {
                outer.push(std::mem::take(&mut level));
            } else if token.is(")") {
                words.extend(limit(std::mem::replace(&mut level, outer.pop().unwrap_or_default())));
            }
            words.push(self.word(token)?);
        }
        words.extend(limit(level));
        Ok(words.join(" "))
    }

    fn top(&mut self) -> Result<Option<String>, Refusal> {
        let is_enclosed = self.sees("(");
        self.at += usize::from(is_enclosed);
        let count = match self.next() {
            Some(all) if all.is("ALL") => None,
            Some(count @ (Token::Number(_) | Token::Parameter(_))) => Some(self.word(count)?),
            _ => return Err(Refusal::syntax("A number is expected after TOP")),
        };
        self.at += usize::from(is_enclosed);
        Ok(count)
    }

    /// The token that has just been taken, and any that go with it.
    fn word(&mut self, token: &Token) -> Result<String, Refusal> {
        if let Some(Use { table, alias, .. }) = self.uses.iter().find(|it| it.position + 1 == self.at) {
            let alias = if alias.is_some() { String::new() } else { format!(" AS {}", quoted(&table.name)) };
            return Ok(quoted(&table.class.to_string()) + &alias);
        }
        if let Some((_, operator)) = OPERATORS.iter().find(|(ours, _)| token.is(ours)) {
            return Ok((*operator).into());
        }
        Ok(match token {
            _ if ["\\", "{", "%CONTAINS", "%MATCHES", "%PATTERN", "INTO"].iter().any(|it| token.is(it)) => {
                return Err(Refusal::unsupported(spelling(token)));
            }
            Token::Stray(_) | Token::Symbol(";" | "}" | "->") => {
                return Err(Refusal::syntax(format!("{} is not expected here", spelling(token))));
            }
            // The empty string is held as $CHAR(0), since "" is NULL.
            Token::Text(text) if text.is_empty() => "char(0)".into(),
            Token::Text(text) => format!("'{}'", text.replace('\'', "''")),
            Token::Parameter(number) => format!("?{}", number.as_deref().unwrap_or_default()),
            Token::Name(parts)
                if self.sees("(") && (!is_reserved(token) || token.is("LEFT") || token.is("RIGHT")) =>
            {
                self.function(&parts.join(".").to_uppercase())?
            }
            Token::Name(parts) | Token::Delimited(parts) if !is_reserved(token) => self.name(token, parts)?,
            _ => spelling(token),
        })
    }

    fn function(&mut self, name: &str) -> Result<String, Refusal> {
        if ["NOW", "GETDATE"].contains(&name) {
            self.at += 2;
            return self.word(&Token::word("CURRENT_TIMESTAMP"));
        }
        functions::spelling(name).ok_or_else(|| {
            Refusal::Code(Code::NoFunction, format!("SQL function '{name}' not found in zstep"))
        })
    }

    fn name(&mut self, token: &Token, parts: &[String]) -> Result<String, Refusal> {
        let (field, qualifier) = (&parts[parts.len() - 1], parts.len().checked_sub(2).map(|it| &parts[it]));
        let is_meant = |it: &&Use| {
            qualifier
                .is_none_or(|name| it.alias.as_ref().unwrap_or(&it.table.name).eq_ignore_ascii_case(name))
        };
        let mut column = self.uses.iter().filter(is_meant).find_map(|it| it.table.column(field)).cloned();
        let field = column.as_ref().map_or(field, |column| &column.name);
        let mut text = match qualifier {
            Some(qualifier) => format!("{}.{}", quoted(qualifier), quoted(field)),
            None if column.is_some() || token.keyword().is_none() || field.contains(['%', '$', '@']) => {
                quoted(field)
            }
            None => field.clone(),
        };
        while self.sees("->") {
            self.at += 1;
            let (table, next) = self.follow(column.as_ref())?;
            // The field before the arrow must not be looked for in the table after it.
            let [value, class, id] =
                [&next.name, &table.class.to_string(), &table.columns[0].name].map(|it| quoted(it));
            let collation = if next.kind == Kind::Folded { " COLLATE SQLUPPER" } else { "" };
            text = format!(
                "(SELECT `->` FROM (SELECT {value} AS `->`, {id} AS `<-` FROM {class}) WHERE `<-` = {text}){collation}"
            );
            column = Some(next);
            self.tables.push(table);
        }
        Ok(text)
    }

    /// The table that a column refers to, and the column of it that is named next.
    fn follow(&mut self, column: Option<&Column>) -> Result<(Table, Column), Refusal> {
        let Some(Kind::Reference(class)) = column.map(|column| column.kind) else {
            return Err(Refusal::Code(
                Code::NoField,
                "The field before -> is no reference to another table".into(),
            ));
        };
        let table = self
            .schema
            .of_class(class)
            .ok_or_else(|| Refusal::Code(Code::NoTable, format!("Table '{class}' not found")))?;
        let name = self.next().and_then(Token::parts).map(|parts| parts.join(".")).unwrap_or_default();
        let next = table.column(&name).cloned().ok_or_else(|| Refusal::no_field(&name))?;
        Ok((table, next))
    }
}

/// SQLite never takes a name in these quotes for a string.
pub fn quoted(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

fn spelling(token: &Token) -> String {
    match token {
        Token::Name(parts) | Token::Delimited(parts) => parts.join("."),
        Token::Text(text) | Token::Number(text) => text.clone(),
        Token::Parameter(_) => "?".into(),
        Token::Symbol(symbol) => (*symbol).into(),
        Token::Stray(character) => character.to_string(),
    }
}
