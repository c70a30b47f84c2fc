//! Operands and expressions.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::rc::Rc;

use super::cursor::{Point, name_length};
use super::{Parsed, Parser};
use crate::lang::sqr::functions::Function;
use crate::lang::sqr::program::{Element, Expr, Operator, Target, Term};
use crate::lang::sqr::symbols::{ArrayId, Slot};
use crate::lang::sqr::values::{Arithmetic, Kind, Number, Value};
use crate::value::display;

/// These two bound the depth of a tree, which is walked by recursion.
const MOST_OPERATORS: usize = 400;
const DEEPEST_NESTING: usize = 60;

/// The ranks of operators, loosest first.
const OR: u8 = 0;
const AND: u8 = 1;
const NOT: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;
const POWER: u8 = 6;
const SIGN: u8 = 7;

/// Each before any that it starts with.
const OPERATORS: &[(&str, Operator, u8)] = &[
    ("||", Operator::Concatenate, SIGN),
    ("^", Operator::Arithmetic(Arithmetic::Power), POWER),
    ("*", Operator::Arithmetic(Arithmetic::Multiply), PRODUCT),
    ("/", Operator::Arithmetic(Arithmetic::Divide), PRODUCT),
    ("%", Operator::Arithmetic(Arithmetic::Remainder), PRODUCT),
    ("+", Operator::Arithmetic(Arithmetic::Add), SUM),
    ("-", Operator::Arithmetic(Arithmetic::Subtract), SUM),
    ("=", Operator::Compare(Equal, true), COMPARISON),
    ("<>", Operator::Compare(Equal, false), COMPARISON),
    ("!=", Operator::Compare(Equal, false), COMPARISON),
    ("<=", Operator::Compare(Greater, false), COMPARISON),
    (">=", Operator::Compare(Less, false), COMPARISON),
    ("<", Operator::Compare(Less, true), COMPARISON),
    (">", Operator::Compare(Greater, true), COMPARISON),
    ("and", Operator::And, AND),
    ("or", Operator::Or, OR),
    ("xor", Operator::Xor, OR),
];

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.ranked(OR)
    }

    /// An expression whose operators have at least this rank.
    fn ranked(&mut self, least: u8) -> Parsed<Expr> {
        if self.nesting == 0 {
            self.operators = 0;
        }
        self.nesting += 1;
        let parsed = if self.nesting > DEEPEST_NESTING { Err(self.too_complex()) } else { self.chain(least) };
        self.nesting -= 1;
        parsed
    }

    fn chain(&mut self, least: u8) -> Parsed<Expr> {
        let start = self.cursor.here();
        let mut left = self.prefixed()?;
        while let Some(&(mark, operator, rank)) = self.operator().filter(|(.., rank)| *rank >= least) {
            self.cursor.take(mark.len());
            self.operators += 1;
            if self.operators > MOST_OPERATORS {
                return Err(self.too_complex());
            }
            let right = self.ranked(rank + 1)?;
            left = self.located(start, Term::Binary(operator, Box::new([left, right])));
        }
        Ok(left)
    }

    fn too_complex(&self) -> crate::target::Diagnostic {
        self.cursor
            .fault(self.cursor.at, "this expression is too long or too deep. Split it over several LETs.")
    }

    fn operator(&self) -> Option<&'static (&'static str, Operator, u8)> {
        let (rest, word) = (self.cursor.rest(), self.cursor.peek_word());
        OPERATORS.iter().find(
            |(mark, ..)| if word.is_empty() { rest.starts_with(mark.as_bytes()) } else { *mark == word },
        )
    }

    pub fn comparison(&mut self) -> Parsed<Operator> {
        let found = self.operator().filter(|(.., rank)| *rank == COMPARISON);
        let &(mark, operator, _) =
            found.ok_or_else(|| self.cursor.expected("a comparison, such as = or >"))?;
        self.cursor.take(mark.len());
        Ok(operator)
    }

    fn prefixed(&mut self) -> Parsed<Expr> {
        let start = self.cursor.here();
        let term = if self.cursor.eat_word("not") {
            Term::Not(self.ranked(NOT)?.into())
        } else if self.cursor.eat("-") {
            match self.ranked(SIGN)? {
                Expr { term: Term::Constant(Value::Number(Number::Float(float))), .. } => {
                    Term::Constant((-float).into())
                }
                operand => Term::Negative(operand.into()),
            }
        } else if self.cursor.eat("+") {
            return self.ranked(SIGN);
        } else if self.cursor.eat("(") {
            let inner = self.expression()?;
            self.cursor.expect(")")?;
            inner.term
        } else if self.cursor.peek_word().is_empty() {
            return self.operand();
        } else {
            self.call_or_element()?
        };
        Ok(self.located(start, term))
    }

    fn call_or_element(&mut self) -> Parsed<Term> {
        if self.cursor.peek_word().contains('.') {
            return self.element().map(Term::Stored);
        }
        let start = self.cursor.here();
        let name = self.cursor.word("a function")?;
        let Some(function) = Function::named(&name) else {
            let advice = match self.cursor.rest() {
                [b'(', ..] => "a function that zstep has. Check its spelling",
                _ => "a value. A variable starts with $ or #, and text stands in single quotes",
            };
            return Err(self.cursor.fault(start, format!("`{name}` is not {advice}.")));
        };
        let arguments = self.list(Self::expression)?;
        if !function.arity().contains(&arguments.len()) {
            return Err(self
                .cursor
                .fault(start, format!("wrong number of arguments. Write {}.", function.form)));
        }
        Ok(Term::Call(function, arguments))
    }

    /// Items in parentheses, with commas between them.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.cursor.expect("(")?;
        let mut items = Vec::new();
        while !self.cursor.eat(")") {
            if !items.is_empty() && !self.cursor.eat(",") {
                return Err(self.cursor.expected("`,` or `)`"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `array.field(index)` or `array.field(index,occurrence)`.
    fn element(&mut self) -> Parsed<Target> {
        let start = self.cursor.here();
        let name = self.cursor.word("a variable")?;
        let no_sign =
            || self.cursor.fault(start, format!("`{name}` is not a variable. Write ${name} or #{name}."));
        let (array, field) = name.rsplit_once('.').ok_or_else(no_sign)?;
        let array = self.array_named(array, start)?;
        let field = self.field_named(array, field, start)?;
        let mut indexes = self.list(Self::expression)?.into_iter();
        match (indexes.next(), indexes.next(), indexes.next()) {
            (Some(index), occurrence, None) => {
                Ok(Target::Element(Element { array, field, index, occurrence }.into()))
            }
            _ => Err(self
                .cursor
                .fault(start, "an array takes one index, or two for a field that has several occurrences.")),
        }
    }

    pub fn array_named(&self, name: &str, start: Point) -> Parsed<ArrayId> {
        let unknown =
            || self.cursor.fault(start, format!("there is no array {name}. Make it with CREATE-ARRAY."));
        self.symbols.array(name).ok_or_else(unknown)
    }

    fn field_named(&self, array: ArrayId, name: &str, start: Point) -> Parsed<usize> {
        let array = &self.symbols.arrays[array.0];
        array.field(name).ok_or_else(|| {
            let names = array.fields.iter().map(|field| field.name.as_str()).collect::<Vec<_>>().join(", ");
            self.cursor.fault(start, format!("{} has no field {name}. It has {names}.", array.name))
        })
    }

    pub fn is_at_operand(&self) -> bool {
        matches!(self.cursor.rest(), [b'\'' | b'$' | b'#' | b'&', ..])
            || Number::scan(self.cursor.rest()).is_some()
    }

    /// A literal, a variable or a column: all that most commands take.
    pub fn operand(&mut self) -> Parsed<Expr> {
        let start = self.cursor.here();
        let term = match self.cursor.rest() {
            [b'\'', ..] => Term::Constant(self.literal()?[..].into()),
            [b'$' | b'#' | b'&', ..] => Term::Stored(Target::Variable(self.variable()?)),
            _ => Term::Constant(self.number()?.into()),
        };
        Ok(self.located(start, term))
    }

    /// One or more.
    pub fn operands(&mut self) -> Parsed<Vec<Expr>> {
        self.several(Self::operand)
    }

    pub fn several<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.is_at_operand() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn number(&mut self) -> Parsed<Number> {
        let what = "a number, 'text' or a variable";
        let (number, length) = Number::scan(self.cursor.rest()).ok_or_else(|| self.cursor.expected(what))?;
        self.cursor.take(length);
        Ok(number)
    }

    /// A whole number that must be known before the run.
    pub fn count(&mut self, what: &str, most: i64) -> Parsed<i64> {
        let start = self.cursor.here();
        let number = self.number().map_err(|_| self.cursor.expected(what))?.truncated();
        let out_of_range = || self.cursor.fault(start, format!("{what} is from 1 to {most}."));
        Some(number).filter(|number| (1..=most).contains(number)).ok_or_else(out_of_range)
    }

    pub fn literal(&mut self) -> Parsed<Vec<u8>> {
        let (start, rest) = (self.cursor.here(), self.cursor.rest());
        let mut left =
            rest.strip_prefix(b"'").ok_or_else(|| self.cursor.expected("text in single quotes"))?;
        let mut text = Vec::new();
        loop {
            match left {
                [mark @ (b'\'' | b'!'), again, more @ ..] if again == mark => {
                    text.push(*mark);
                    left = more;
                }
                [b'\'', more @ ..] => {
                    self.cursor.take(rest.len() - more.len());
                    return Ok(text);
                }
                [byte, more @ ..] => {
                    text.push(*byte);
                    left = more;
                }
                [] => {
                    self.cursor.take(rest.len());
                    return Err(self
                        .cursor
                        .fault(start, "this text has no closing quote. Add one on the same line."));
                }
            }
        }
    }

    /// An edit mask: bare, in quotes, or from `:$variable`.
    pub fn mask(&mut self) -> Parsed<Expr> {
        match self.cursor.rest() {
            [] => Err(self.cursor.expected("an edit mask")),
            [b'\'', ..] => self.operand(),
            _ if self.cursor.eat(":") => self.operand(),
            _ => Ok(Expr::constant(self.cursor.bare())),
        }
    }

    /// A name with its sign, in lower case.
    pub fn variable_name(&mut self) -> Parsed<String> {
        match self.cursor.rest() {
            [b'$' | b'#' | b'&', name @ ..] if name_length(name) > 0 => {
                Ok(display::text(self.cursor.take(1 + name_length(name))).to_lowercase())
            }
            _ => Err(self.cursor.expected("a variable, such as $name or #count")),
        }
    }

    pub fn variable(&mut self) -> Parsed<Slot> {
        let start = self.cursor.here();
        let name = self.variable_name()?;
        Ok(self.mention(&name, start))
    }

    /// The slot of a name that has just been read. A column must be selected somewhere.
    pub fn mention(&mut self, name: &str, start: Point) -> Slot {
        let slot = self.slot(name);
        if name.starts_with('&') {
            self.mentioned_columns.push((slot, self.cursor.since(start)));
        }
        slot
    }

    pub fn slot(&mut self, name: &str) -> Slot {
        self.symbols
            .find(self.scope, name)
            .unwrap_or_else(|| Rc::make_mut(&mut self.symbols).add(self.scope, name))
    }

    pub fn settable(&mut self) -> Parsed<Slot> {
        let start = self.cursor.here();
        let name = self.variable_name()?;
        if name.starts_with('&') {
            return Err(self
                .cursor
                .fault(start, format!("the column {name} is read-only. Use a $ or # variable.")));
        }
        Ok(self.slot(&name))
    }

    /// A variable that starts with `sign`.
    pub fn signed(&mut self, sign: char) -> Parsed<Slot> {
        if self.cursor.rest().first() != Some(&(sign as u8)) {
            return Err(self.cursor.expected(&format!("a variable that starts with {sign}")));
        }
        self.settable()
    }

    pub fn target(&mut self) -> Parsed<Target> {
        if self.cursor.peek_word().is_empty() {
            self.settable().map(Target::Variable)
        } else {
            self.element()
        }
    }

    /// Whether it is a number whatever the run does. A column is not.
    pub fn is_numeric(&self, operand: &Expr) -> bool {
        let kind = operand.slot().map(|slot| self.symbols.variables[slot.0].kind);
        matches!(operand.term, Term::Constant(Value::Number(_))) || kind.is_some_and(Kind::is_numeric)
    }

    fn located(&self, start: Point, term: Term) -> Expr {
        Expr { term, location: Some(self.cursor.since(start)) }
    }
}

/// A call that a command implies.
pub fn implied(name: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
    Term::Call(
        Function::named(name).expect("the table has each function that a command implies"),
        arguments.into(),
    )
    .into()
}
