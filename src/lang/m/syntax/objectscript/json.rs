//! JSON literals, which become calls that build a dynamic object or array.

use super::ast::{Member, MemberKind, Receiver};
use crate::lang::m::error::iris;
use crate::lang::m::syntax::action::{Actual, Part};
use crate::lang::m::syntax::ast::{Expr, ExprKind, Link, Operator};
use crate::lang::m::syntax::cursor::{Parsed, Parser, SyntaxError};
use crate::value::{Value, utf16};

impl Parser<'_> {
    pub(super) fn json(&mut self) -> Parsed<Expr> {
        let start = self.at;
        let (class, method, closer) = match self.peek() {
            Some(b'{') => ("%Library.DynamicObject", "%Set", b'}'),
            _ => ("%Library.DynamicArray", "%Push", b']'),
        };
        self.at += 1;
        self.skip_gap();
        let whole = self.bindings(1);
        // The calls stand in a flat chain, so that a long literal does not nest.
        let mut links = Vec::new();
        while self.peek() != Some(closer) {
            if !links.is_empty() && !self.eat(b',') {
                return Err(self.json_error("A comma or the end of the JSON should come here."));
            }
            let at = self.at;
            let mut arguments = Vec::new();
            if closer == b'}' {
                arguments.push(self.json_string()?);
                if !self.eat(b':') {
                    return Err(self.json_error("A colon should follow the key."));
                }
            }
            self.json_value(&mut arguments)?;
            let operand =
                self.send(at, Receiver::Object(self.node(at, ExprKind::Bound(whole))), method, arguments);
            links.push(Link { operator: Operator::Then, negated: false, operand });
            self.skip_gap();
        }
        self.at += 1;
        let new = self.send(start, Receiver::Class([class.into()].into()), "%New", Vec::new());
        let filled =
            self.node(start, ExprKind::Chain(Box::new(self.node(start, ExprKind::Bound(whole))), links));
        Ok(self.node(start, ExprKind::Let(whole, Box::new([new, filled]))))
    }

    pub(super) fn send(
        &self,
        start: usize,
        receiver: Receiver<Expr>,
        method: &str,
        arguments: Vec<Expr>,
    ) -> Expr {
        let (name, actuals) =
            (Part::Named(method.into()), Some(arguments.into_iter().map(Actual::Value).collect()));
        self.node(
            start,
            ExprKind::Member(Box::new(Member {
                receiver,
                name,
                actuals,
                kind: MemberKind::Either,
                is_command: false,
            })),
        )
    }

    /// Appends a value, and its type if the value alone does not tell it.
    fn json_value(&mut self, arguments: &mut Vec<Expr>) -> Parsed<()> {
        let start = self.at;
        let (value, kind): (Value, _) = match self.peek() {
            Some(b'"') => return self.json_string().map(|text| arguments.push(text)),
            Some(b'{' | b'[' | b'(' | b'-' | b'.' | b'0'..=b'9') => {
                return self.atom().map(|value| arguments.push(value));
            }
            _ if self.eat_all(b"true") => (true.into(), "boolean"),
            _ if self.eat_all(b"false") => (false.into(), "boolean"),
            _ if self.eat_all(b"null") => (Value::EMPTY, "null"),
            _ => {
                return Err(
                    self.json_error("A JSON value should come here. Put an expression in parentheses.")
                );
            }
        };
        arguments.extend([value, kind.into()].map(|value| self.node(start, ExprKind::Literal(value))));
        Ok(())
    }

    fn json_string(&mut self) -> Parsed<Expr> {
        let (start, mut text) = (self.at, Vec::new());
        if !self.eat(b'"') {
            return Err(self.json_error("A key in quotes should come here."));
        }
        loop {
            let plain = memchr::memchr3(b'"', b'\\', b'\n', self.rest()).unwrap_or(self.rest().len());
            text.extend_from_slice(&utf16::from_utf8(&self.rest()[..plain]));
            self.at += plain;
            if self.eat(b'"') {
                return Ok(self.node(start, ExprKind::Literal(text.into())));
            }
            let (unit, length) = escape(self.rest())
                .ok_or_else(|| self.json_error("This JSON string has a bad escape, or no closing quote."))?;
            utf16::push(&mut text, unit);
            self.at += length;
        }
    }

    fn json_error(&self, why: &str) -> SyntaxError {
        SyntaxError { fault: iris::SYNTAX.because(why), ..self.error(&iris::SYNTAX) }
    }
}

/// The character that an escape stands for, and the escape's length.
fn escape(text: &[u8]) -> Option<(u16, usize)> {
    let byte = match text.strip_prefix(b"\\")? {
        [b'u', digits @ ..] => {
            return Some((u16::from_str_radix(str::from_utf8(digits.get(..4)?).ok()?, 16).ok()?, 6));
        }
        [byte @ (b'"' | b'\\' | b'/'), ..] => *byte,
        [b'b', ..] => 8,
        [b'f', ..] => 12,
        [b'n', ..] => b'\n',
        [b'r', ..] => b'\r',
        [b't', ..] => b'\t',
        _ => return None,
    };
    Some((byte.into(), 2))
}
