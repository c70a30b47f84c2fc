//! The commands that set variables and arrays.

use super::expression::implied;
use super::{Compiler, Parsed, Parser};
use crate::lang::sqr::program::{Assignment, Element, Expr, Op, Operator, Target, Term};
use crate::lang::sqr::values::Arithmetic;

/// What DIVIDE gives with ON-ERROR=HIGH.
const HIGH: f64 = f64::MAX;

fn arithmetic(left: Expr, operator: Arithmetic, right: Expr) -> Expr {
    Expr::binary(left, Operator::Arithmetic(operator), right)
}

fn assignment(target: Target, value: Expr) -> Assignment {
    Assignment { target, value, mask: None }
}

impl Compiler<'_> {
    fn assign(&mut self, target: Target, value: Expr) -> Parsed {
        self.emit(Op::Assign(vec![assignment(target, value)]))
    }

    /// A word, then a variable that starts with `sign`.
    fn destination(&mut self, word: &str, sign: char) -> Parsed<Target> {
        self.parser.cursor.expect_word(word)?;
        self.parser.signed(sign).map(Target::Variable)
    }

    /// A word, then an operand.
    pub fn operand_after(&mut self, word: &str) -> Parsed<Expr> {
        self.parser.cursor.expect_word(word)?;
        self.parser.operand()
    }

    /// `name=operand`, if that is next.
    pub fn option(&mut self, name: &str) -> Parsed<Option<Expr>> {
        self.parser.cursor.eat_option(name).then(|| self.parser.operand()).transpose()
    }

    /// MONEY, NUMBER or DATE, which stand for the masks of SQR's US English.
    pub fn locale_mask(&mut self) -> Option<Expr> {
        let masks = [("money", "$$$,$$$,$$9.99"), ("number", "999,999,999.99"), ("date", "Mon DD, YYYY")];
        self.parser.cursor.choose(&masks).map(Expr::constant)
    }

    pub fn trailing_mask(&mut self) -> Parsed<Option<Expr>> {
        let is_given = self.parser.cursor.has_more_here() && self.parser.cursor.peek_word() != "noline";
        is_given.then(|| self.locale_mask().map_or_else(|| self.parser.mask(), Ok)).transpose()
    }

    pub fn let_be(&mut self) -> Parsed {
        let target = self.parser.target()?;
        self.parser.cursor.expect("=")?;
        let value = self.parser.expression()?;
        self.assign(target, value)
    }

    pub fn move_to(&mut self) -> Parsed {
        let value = self.parser.operand()?;
        self.parser.cursor.expect_word("to")?;
        let (target, mask) = (self.parser.target()?, self.trailing_mask()?);
        self.emit(Op::Assign(vec![Assignment { target, value, mask }]))
    }

    pub fn calculate(&mut self, operator: Arithmetic, word: &str) -> Parsed {
        let (amount, target) = (self.parser.operand()?, self.destination(word, '#')?);
        let mut value = arithmetic(target.clone().into(), operator, amount.clone());
        let mut places = self.option("round")?;
        if operator == Arithmetic::Divide && self.parser.cursor.eat_option("on-error") {
            let instead = Expr::constant(self.parser.cursor.one_of(&[("high", HIGH), ("zero", 0.0)])?);
            let divisor = implied("cond", [amount.clone(), amount.clone(), Expr::constant(1.0)]);
            value = implied("cond", [amount, arithmetic(target.clone().into(), operator, divisor), instead]);
            places = places.or(self.option("round")?);
        }
        self.assign(target, places.into_iter().fold(value, |value, places| implied("round", [value, places])))
    }

    pub fn concatenate(&mut self) -> Parsed {
        let (value, target) = (self.parser.operand()?, self.destination("with", '$')?);
        let value = edited(value, self.trailing_mask()?);
        self.assign(target.clone(), Expr::binary(target.into(), Operator::Concatenate, value))
    }

    pub fn join(&mut self) -> Parsed {
        let (parts, separator) = (self.parser.operands()?, self.operand_after("by")?);
        let target = self.destination("into", '$')?;
        self.assign(target, Term::Join(separator.into(), parts).into())
    }

    pub fn split(&mut self) -> Parsed {
        let (text, separator) = (self.parser.operand()?, self.operand_after("by")?);
        self.parser.cursor.expect_word("into")?;
        let targets = self.parser.several(Parser::target)?;
        self.emit(Op::Split { text, separator, targets })
    }

    /// A position that counts from 0, as the functions count it.
    fn offset(&mut self) -> Parsed<Expr> {
        Ok(arithmetic(self.parser.operand()?, Arithmetic::Add, Expr::constant(1.0)))
    }

    pub fn extract(&mut self) -> Parsed {
        let target = self.parser.target()?;
        let arguments = [self.operand_after("from")?, self.offset()?, self.parser.operand()?];
        self.assign(target, implied("substr", arguments))
    }

    pub fn find(&mut self) -> Parsed {
        let part = self.parser.operand()?;
        let position = implied("instr", [self.operand_after("in")?, part, self.offset()?]);
        let target = self.destination("into", '#')?;
        self.assign(target, arithmetic(position, Arithmetic::Subtract, Expr::constant(1.0)))
    }

    pub fn recase(&mut self, function: &str) -> Parsed {
        let target = Target::Variable(self.parser.signed('$')?);
        self.assign(target.clone(), implied(function, [target.into()]))
    }

    pub fn encode(&mut self) -> Parsed {
        let text = decoded(&self.parser.literal()?);
        let target = self.destination("into", '$')?;
        self.assign(target, Expr::constant(&text[..]))
    }

    pub fn clear_array(&mut self) -> Parsed {
        self.parser.cursor.eat_option("name");
        let start = self.parser.cursor.here();
        let name = self.parser.cursor.word("the name of an array")?;
        self.emit(Op::ClearArray(self.parser.array_named(&name, start)?))
    }

    pub fn put(&mut self, operator: Option<Arithmetic>, word: &str) -> Parsed {
        let values = self.parser.operands()?;
        self.parser.cursor.expect_word(word)?;
        let assignments =
            self.cells(values.len())?.into_iter().zip(values).map(|(cell, value)| match operator {
                Some(operator) => assignment(cell.clone(), arithmetic(cell.into(), operator, value)),
                None => assignment(cell, value),
            });
        self.emit(Op::Assign(assignments.collect()))
    }

    pub fn get(&mut self) -> Parsed {
        let targets = self.parser.several(Parser::target)?;
        self.parser.cursor.expect_word("from")?;
        let cells = self.cells(targets.len())?;
        self.emit(Op::Assign(
            targets.into_iter().zip(cells).map(|(to, cell)| assignment(to, cell.into())).collect(),
        ))
    }

    /// `array(index)` and its fields: those that are named, or else the first `count`.
    fn cells(&mut self, count: usize) -> Parsed<Vec<Target>> {
        let start = self.parser.cursor.here();
        let name = self.parser.cursor.word("the name of an array")?;
        let array = self.parser.array_named(&name, start)?;
        let (index, definition) = (self.subscript()?, self.parser.symbols.arrays[array.0].clone());
        let mut fields = Vec::new();
        while let Some(field) = definition.field(&self.parser.cursor.peek_word()) {
            self.parser.cursor.word("a field")?;
            fields.push((
                field,
                self.parser.cursor.rest().starts_with(b"(").then(|| self.subscript()).transpose()?,
            ));
        }
        if self.parser.cursor.has_more_here() {
            return Err(self.parser.cursor.expected(&format!("a field of {name}")));
        }
        if fields.is_empty() {
            let all = definition
                .fields
                .iter()
                .enumerate()
                .flat_map(|(field, it)| (0..it.occurs).map(move |n| (field, n)));
            fields.extend(all.take(count).map(|(field, n)| (field, Some(Expr::constant(n as i64)))));
        }
        if fields.len() != count {
            return Err(self.fault(format!(
                "there are {count} values for {} fields. Give one value for each field.",
                fields.len()
            )));
        }
        let cell = |(field, occurrence)| {
            Target::Element(Element { array, field, index: index.clone(), occurrence }.into())
        };
        Ok(fields.into_iter().map(cell).collect())
    }

    fn subscript(&mut self) -> Parsed<Expr> {
        self.parser.cursor.expect("(")?;
        let index = self.parser.expression()?;
        self.parser.cursor.expect(")").map(|()| index)
    }
}

pub fn edited(value: Expr, mask: Option<Expr>) -> Expr {
    let location = value.location.clone();
    match mask {
        Some(mask) => Expr { location, ..implied("edit", [value, mask]) },
        None => value,
    }
}

/// Text in which `<27>` has become the byte 27.
pub fn decoded(mut text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some(byte) = text.split_off_first() {
        let end = text.iter().take(4).position(|byte| *byte == b'>').filter(|_| *byte == b'<');
        let code = end.and_then(|end| Some((str::from_utf8(&text[..end]).ok()?.parse().ok()?, end + 1)));
        let (byte, length) = code.unwrap_or((*byte, 0));
        bytes.push(byte);
        text = &text[length..];
    }
    bytes
}
