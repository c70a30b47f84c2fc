//! The arguments of WRITE, READ, OPEN, USE, CLOSE and JOB.

use super::action::{Actual, ControlAction, DeviceAction, Extent, Settings};
use super::ast::{Expr, ExprKind, Function, Link, Operator, Statement, StatementKind};
use super::command::act;
use super::cursor::{Parsed, Parser};
use super::keyword::Keyword;
use crate::lang::m::error::{Fault, syntax};
use crate::lang::m::functions;
use crate::lang::m::io::{self, Verb};

impl Parser<'_> {
    pub(super) fn write_argument(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        let start = self.at;
        let kind = match self.peek() {
            Some(b'!' | b'#' | b'?' | b'/') => return self.format(statements),
            _ if self.eat(b'*') => act(DeviceAction::Character(self.expression()?)),
            _ => StatementKind::Write(self.expression()?),
        };
        statements.push(self.statement(start, kind));
        Ok(())
    }

    pub(super) fn read_argument(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        let start = self.at;
        let kind = match self.peek() {
            Some(b'!' | b'#' | b'?' | b'/') => return self.format(statements),
            Some(b'"') => {
                let prompt = ExprKind::Literal(self.string()?);
                StatementKind::Write(Expr { span: self.span_from(start), kind: prompt })
            }
            Some(b'*' | b'%' | b'^' | b'@' | b'A'..=b'Z' | b'a'..=b'z') => {
                let single = self.eat(b'*');
                let target = self.variable()?;
                let extent = match single {
                    true => Extent::Character,
                    false => self.after(b'#', Self::expression)?.map_or(Extent::Line, Extent::Count),
                };
                act(DeviceAction::Read { target, extent, timeout: self.after(b':', Self::expression)? })
            }
            _ => return Err(self.error(&syntax::RWARG)),
        };
        statements.push(self.statement(start, kind));
        Ok(())
    }

    /// A run of `!` and `#` that may end with `?column`, or one `/mnemonic`.
    fn format(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        loop {
            let start = self.at;
            let (action, is_last) = if self.eat(b'!') {
                (DeviceAction::NewLine, false)
            } else if self.eat(b'#') {
                (DeviceAction::NewPage, false)
            } else if self.eat(b'?') {
                (DeviceAction::Tab(self.expression()?), true)
            } else if self.eat(b'/') {
                let name = self.name().ok_or_else(|| self.error(&syntax::CTLMNEXPECTED))?;
                (
                    DeviceAction::Mnemonic(
                        name,
                        self.after(b'(', Self::mnemonic_arguments)?.unwrap_or_default(),
                    ),
                    true,
                )
            } else {
                return Ok(());
            };
            statements.push(self.statement(start, act(action)));
            if is_last {
                return Ok(());
            }
        }
    }

    fn mnemonic_arguments(&mut self) -> Parsed<Vec<Option<Expr>>> {
        let arguments = self.list(b',', |parser| match parser.peek() {
            Some(b',' | b')') => Ok(None),
            _ => parser.expression().map(Some),
        })?;
        self.close_parenthesis()?;
        Ok(arguments)
    }

    pub(super) fn device_argument(&mut self, keyword: Keyword) -> Parsed<StatementKind> {
        let mut unknown = None;
        let kind = if keyword == Keyword::Job {
            self.job(&mut unknown)?
        } else {
            let device = self.expression()?;
            if self.eat_all(b":@") {
                return self.indirect_settings(keyword, device);
            }
            act(match keyword {
                Keyword::Use => {
                    DeviceAction::Use { device, settings: self.settings(Verb::Use, &mut unknown)? }
                }
                Keyword::Close => {
                    DeviceAction::Close { device, settings: self.settings(Verb::Close, &mut unknown)? }
                }
                _ => DeviceAction::Open {
                    device,
                    settings: self.settings(Verb::Open, &mut unknown)?,
                    timeout: self.after(b':', Self::expression_unless_colon)?.flatten(),
                    space: self.after(b':', Self::expression)?,
                },
            })
        };
        Ok(unknown.map_or(kind, StatementKind::Fail))
    }

    /// `device:@parameters:timeout:space` becomes an indirection of the whole argument.
    fn indirect_settings(&mut self, keyword: Keyword, device: Expr) -> Parsed<StatementKind> {
        let span = device.span;
        let quoted = |value| {
            let zwrite = functions::find(b"ZWRITE").expect("$ZWRITE is an intrinsic");
            Expr { span, kind: ExprKind::Function(Function::Pure(zwrite), vec![value]) }
        };
        let colon = || Expr { span, kind: ExprKind::Literal(":".into()) };
        let mut parts = vec![colon(), self.atom()?];
        while keyword == Keyword::Open && self.eat(b':') {
            parts.push(colon());
            parts.extend(self.expression_unless_colon()?.map(quoted));
        }
        let link = |operand| Link { operator: Operator::Concatenate, negated: false, operand };
        let kind = ExprKind::Chain(Box::new(quoted(device)), parts.into_iter().map(link).collect());
        Ok(StatementKind::Indirect(keyword, Expr { span, kind }))
    }

    fn job(&mut self, unknown: &mut Option<Fault>) -> Parsed<StatementKind> {
        let start = self.at;
        let mut call = self.call()?;
        if call.actuals.iter().flatten().any(|actual| matches!(actual, Actual::Reference(_))) {
            return Err(self.error_from(start, syntax::JOBACTREF.fault()));
        }
        if call.entry.offset.is_none() && call.entry.routine.is_none() {
            call.entry.label = call.entry.label.map(|label| label.unparsed());
        }
        let settings = self.settings(Verb::Job, unknown)?;
        let timeout = self.after(b':', Self::expression)?;
        Ok(act(ControlAction::Job { entry: call.entry, actuals: call.actuals, settings, timeout }))
    }

    /// `:keyword=value` or `:(keyword=value:…)`, if it comes next. An unknown keyword may be another
    /// system's, so it is put in `unknown` to be raised if the command is reached.
    fn settings(&mut self, verb: Verb, unknown: &mut Option<Fault>) -> Parsed<Settings<Expr>> {
        if !self.eat(b':') || self.sees(b':') || self.eat_all(b"()") {
            return Ok(Vec::new());
        }
        let settings = self.one_or_several(b':', |parser| {
            let start = parser.at;
            let word = parser.word().to_ascii_uppercase();
            match io::parameter(verb, &word) {
                Ok(parameter) if parameter.takes_value() => {
                    parser.expect(b'=', &syntax::DEVPARVALREQ)?;
                    Ok(Some((parameter, Some(parser.expression()?))))
                }
                Ok(parameter) => Ok(Some((parameter, None))),
                Err(fault) if word.is_empty() || verb == Verb::Job => Err(parser.error_from(start, fault)),
                Err(fault) => {
                    unknown.get_or_insert(parser.defer(start, fault));
                    parser.after(b'=', Self::expression).map(|_| None)
                }
            }
        })?;
        Ok(settings.into_iter().flatten().collect())
    }
}
