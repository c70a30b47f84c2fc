//! The lexical functions.

mod fao;
mod files;
mod process;
mod strings;
pub mod time;

use std::borrow::Cow;

pub use files::Search;

use super::machine::Machine;
use super::messages::{INVRANGE, IVSYMB};
use super::status::{DclResult, Fault};
use super::syntax::{Expression, Form, Lexical};
use super::value::{Value, number};
use crate::host::Host;
use crate::value::Wildcards;

/// The values of a call's arguments. One that is left out reads as empty, or as 0.
struct ArgumentValues(Vec<Option<Value>>);

impl ArgumentValues {
    fn get(&self, index: usize) -> Option<&Value> {
        self.0.get(index)?.as_ref()
    }

    fn bytes(&self, index: usize) -> Cow<'_, [u8]> {
        self.get(index).map(Value::bytes).unwrap_or_default()
    }

    fn text(&self, index: usize) -> String {
        self.get(index).map(Value::text).unwrap_or_default()
    }

    /// An argument that is a keyword, in upper case.
    fn keyword(&self, index: usize, default: &str) -> String {
        let text = self.text(index).trim().to_ascii_uppercase();
        if text.is_empty() { default.into() } else { text }
    }

    fn count(&self, index: usize) -> DclResult<usize> {
        self.get(index).map_or(0, Value::integer).try_into().map_err(|_| INVRANGE.into())
    }
}

impl Machine {
    pub fn call_lexical(
        &mut self,
        host: &mut Host,
        function: Lexical,
        arguments: &[Option<Expression>],
    ) -> DclResult<Value> {
        if function == Lexical::Type {
            return self.type_of(arguments);
        }
        let values =
            arguments.iter().map(|argument| argument.as_ref().map(|it| self.evaluate(host, it)).transpose());
        let given = &ArgumentValues(values.collect::<DclResult<_>>()?);
        Ok(match function {
            Lexical::Integer => given.get(0).map_or(0, Value::integer).into(),
            Lexical::String => given.bytes(0).as_ref().into(),
            Lexical::Length => given.bytes(0).len().into(),
            Lexical::Extract => strings::extract(given.count(0)?, given.count(1)?, &given.bytes(2)).into(),
            Lexical::Locate => strings::locate(&given.bytes(0), &given.bytes(1)).into(),
            Lexical::Element => strings::element(given.count(0)?, &given.bytes(1), &given.bytes(2))?.into(),
            Lexical::Edit => strings::edit(&given.bytes(0), &given.text(1))?.into(),
            Lexical::Cvui | Lexical::Cvsi => {
                strings::bits(given.count(0)?, given.count(1)?, &given.bytes(2), function == Lexical::Cvsi)?
                    .into()
            }
            Lexical::MatchWild => Wildcards::VMS.matches(given.text(1), given.text(0)).into(),
            Lexical::Fao => fao::format(host, &given.bytes(0), &given.0[1..])?.into(),
            Lexical::Time => time::absolute(time::now(host)).into(),
            Lexical::Cvtime => time::convert(time::now(host), given)?.into(),
            Lexical::DeltaTime => time::between(time::now(host), given)?.into(),
            Lexical::Directory => self.disk.default.fields()[2].as_str().into(),
            Lexical::Parse => self.parse_spec(host, given)?.into(),
            Lexical::Search => self.search(host, given).into(),
            Lexical::FileAttributes => self.file_attribute(host, given)?,
            Lexical::Trnlnm | Lexical::Logical => self.translate(given)?,
            Lexical::Environment => self.environment(&given.text(0))?,
            Lexical::Verify => self.verification(given),
            Lexical::Message => process::message(given)?.into(),
            Lexical::Mode => "INTERACTIVE".into(),
            Lexical::Process => process::user(host).into(),
            Lexical::User => format!("[{}]", process::user(host)).into(),
            Lexical::Unique => format!("{:016X}{:016X}", host.seed(), host.seed()).into(),
            Lexical::Getjpi => process::about_process(host, &given.keyword(1, ""))?,
            Lexical::Getsyi => process::about_system(&given.keyword(0, ""))?,
            _ => return Err(Fault::refusal(function)),
        })
    }

    /// F$TYPE takes a symbol's name, not its value.
    fn type_of(&self, arguments: &[Option<Expression>]) -> DclResult<Value> {
        let [Some(Expression { form: Form::Symbol(name), .. })] = arguments else {
            return Err(IVSYMB.about("The argument of F$TYPE"));
        };
        Ok(match self.symbol(name) {
            Some(Value::String(text)) if number(&text).is_none() => "STRING",
            Some(_) => "INTEGER",
            None => "",
        }
        .into())
    }
}
