//! Expressions, and their parser.

use std::cmp::Ordering;
use std::ops::Range;

use super::cursor::Cursor;
use super::{Lexical, scan};
use crate::lang::dcl::messages::{ARGREQ, EXPSYN, IVCHAR, IVOPER, SYMDEL};
use crate::lang::dcl::status::DclResult;
use crate::lang::dcl::value::{Name, Value, lossy, number};

/// How many operands an expression may have. This bounds the recursion of whoever walks it.
const MOST_OPERANDS: usize = 256;

#[derive(Clone, Debug)]
pub struct Expression {
    pub form: Form,
    /// Within the command's text.
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Literal(Value),
    Symbol(Name),
    /// An argument may be left out.
    Call(Lexical, Vec<Option<Expression>>),
    Unary(Sign, Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    /// True if the operands are in this order, or with `is_negated` if they are not.
    Compare {
        order: Ordering,
        is_negated: bool,
        as_strings: bool,
    },
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Any,
    Or,
    And,
    Not,
    Compare,
    Sum,
    Product,
}

impl Operator {
    fn precedence(self) -> Precedence {
        match self {
            Self::Or => Precedence::Or,
            Self::And => Precedence::And,
            Self::Compare { .. } => Precedence::Compare,
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::Multiply | Self::Divide => Precedence::Product,
        }
    }

    fn named(name: &str) -> Option<Self> {
        let (order, is_negated) = match name.strip_suffix('S').unwrap_or(name) {
            _ if name == "OR" => return Some(Self::Or),
            _ if name == "AND" => return Some(Self::And),
            "EQ" => (Ordering::Equal, false),
            "NE" => (Ordering::Equal, true),
            "LT" => (Ordering::Less, false),
            "GE" => (Ordering::Less, true),
            "GT" => (Ordering::Greater, false),
            "LE" => (Ordering::Greater, true),
            _ => return None,
        };
        Some(Self::Compare { order, is_negated, as_strings: name.ends_with('S') })
    }
}

/// All of `text` as one expression.
pub fn parse_expression(text: &[u8]) -> DclResult<Expression> {
    last(&mut Cursor::new(text))
}

/// An expression that nothing may follow.
pub(super) fn last(cursor: &mut Cursor) -> DclResult<Expression> {
    let expression = next(cursor)?;
    match cursor.peek() {
        None => Ok(expression),
        Some(b')' | b',' | b']') => Err(SYMDEL.into()),
        Some(_) => Err(EXPSYN.into()),
    }
}

pub(super) fn next(cursor: &mut Cursor) -> DclResult<Expression> {
    Parser { cursor, operands: 0 }.above(Precedence::Any)
}

struct Parser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    operands: usize,
}

impl Parser<'_, '_> {
    /// An expression whose operators all bind more tightly than `floor`.
    fn above(&mut self, floor: Precedence) -> DclResult<Expression> {
        let mut left = self.operand()?;
        loop {
            let before = self.cursor.offset;
            let Some(operator) = self.operator()?.filter(|operator| operator.precedence() > floor) else {
                self.cursor.offset = before;
                return Ok(left);
            };
            let right = self.above(operator.precedence())?;
            let span = left.span.start..right.span.end;
            left = Expression { form: Form::Binary(operator, Box::new([left, right])), span };
        }
    }

    fn operator(&mut self) -> DclResult<Option<Operator>> {
        let operator = match self.cursor.peek() {
            Some(b'+') => Operator::Add,
            Some(b'-') => Operator::Subtract,
            Some(b'*') => Operator::Multiply,
            Some(b'/') => Operator::Divide,
            Some(b'.') => {
                let (start, name) = (self.cursor.offset, self.dotted());
                let unknown = || match &*name {
                    "NOT" => EXPSYN.into(),
                    _ => IVOPER.at(Name::folded(self.cursor.since(start))),
                };
                return Operator::named(&name).map(Some).ok_or_else(unknown);
            }
            _ => return Ok(None),
        };
        self.cursor.take(1);
        Ok(Some(operator))
    }

    /// The name between dots. The second dot may be missing.
    fn dotted(&mut self) -> Name {
        self.cursor.take(1);
        let name = Name::folded(self.cursor.name());
        self.cursor.take(self.cursor.rest().starts_with(b".").into());
        name
    }

    fn operand(&mut self) -> DclResult<Expression> {
        self.operands += 1;
        let first = self.cursor.peek().filter(|_| self.operands <= MOST_OPERANDS).ok_or(EXPSYN)?;
        let start = self.cursor.offset;
        let form = match first {
            b'"' => Form::Literal(self.cursor.string().into()),
            b'(' => {
                self.cursor.take(1);
                let inner = self.above(Precedence::Any)?;
                self.cursor.eat(b')').then_some(inner.form).ok_or(EXPSYN)?
            }
            b'+' | b'-' => {
                self.cursor.take(1);
                Form::Unary(if first == b'+' { Sign::Plus } else { Sign::Minus }, self.operand()?.into())
            }
            b'.' if &*self.dotted() == "NOT" => Form::Unary(Sign::Not, self.above(Precedence::Not)?.into()),
            b'%' | b'0'..=b'9' => {
                let digits = self.cursor.take(1 + scan::name_length(&self.cursor.rest()[1..]));
                Form::Literal(number(digits).ok_or_else(|| IVCHAR.at(lossy(digits)))?.into())
            }
            _ if scan::is_name_byte(first) => match Name::folded(self.cursor.name()) {
                name if name.starts_with("F$") && self.cursor.eat(b'(') => {
                    self.call(Lexical::named(&name)?)?
                }
                name => Form::Symbol(name),
            },
            _ => return Err(EXPSYN.into()),
        };
        Ok(Expression { form, span: start..self.cursor.offset })
    }

    fn call(&mut self, function: Lexical) -> DclResult<Form> {
        let mut arguments = Vec::new();
        loop {
            let is_left_out = matches!(self.cursor.peek(), Some(b',' | b')'));
            arguments.push(if is_left_out { None } else { Some(self.above(Precedence::Any)?) });
            if !self.cursor.eat(b',') {
                break;
            }
        }
        while arguments.pop_if(|argument| argument.is_none()).is_some() {}
        let (fewest, most) = function.arity().into_inner();
        if arguments.get(..fewest).is_none_or(|required| required.iter().any(Option::is_none)) {
            return Err(ARGREQ.about(function));
        }
        if arguments.len() > most || !self.cursor.eat(b')') {
            return Err(SYMDEL.into());
        }
        Ok(Form::Call(function, arguments))
    }
}
