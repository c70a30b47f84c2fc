//! InterSystems' SQL, on SQLite's engine.
//!
//! Persistent classes are the tables. The library reads their rows from the globals, and writes changed
//! rows back; this module only ever answers a SELECT over rows that it is given. So SQL asks the host
//! nothing, and goes back in time with the rest.
//!
//! `statement` turns any statement into such a SELECT, `translation` puts that in SQLite's words with
//! the help of `schema`, and `engine` runs it.

mod engine;
mod functions;
mod schema;
mod statement;
mod translation;

pub use engine::{column_names, select};
pub use schema::{Column, Schema, Table};
pub use statement::{Plan, plan};

use crate::lang::m::error::Fault;

/// Why a statement does not run.
#[derive(Debug)]
pub enum Refusal {
    /// An SQLCODE, and the text for %msg.
    Code(Code, String),
    Fault(Fault),
}

#[derive(Clone, Copy, Debug)]
pub enum Code {
    Syntax = -1,
    Ambiguous = -27,
    NoField = -29,
    NoTable = -30,
    ValueCount = -62,
    NoFunction = -359,
    Fatal = -400,
}

impl Refusal {
    fn syntax(why: impl Into<String>) -> Self {
        Self::Code(Code::Syntax, why.into())
    }

    fn unsupported(feature: impl std::fmt::Display) -> Self {
        Self::Fault(Fault::unsupported(format!("{feature} in SQL")))
    }

    fn no_field(name: &str) -> Self {
        Self::Code(
            Code::NoField,
            format!("Field '{}' not found in the applicable tables", name.to_uppercase()),
        )
    }
}
