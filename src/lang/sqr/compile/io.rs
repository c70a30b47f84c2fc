//! The terminal and files.

use super::cursor::Point;
use super::data::edited;
use super::{Compiler, Parsed};
use crate::lang::sqr::fault::{Fault, Unsupported};
use crate::lang::sqr::program::{Expected, Expr, Input, Mode, Op, Open, RecordField, RecordFormat};
use crate::lang::sqr::program::{Target, Term, Transfer};
use crate::lang::sqr::symbols::Slot;

/// SHOW's words for what a terminal does, with their sequences.
const EFFECTS: &[(&str, &str)] = &[
    ("beep", "\x07"),
    ("bold", "\x1b[1m"),
    ("underline", "\x1b[4m"),
    ("blink", "\x1b[5m"),
    ("reverse", "\x1b[7m"),
    ("normal", NORMAL),
    ("clear-screen", "\x1b[2J\x1b[H"),
    ("cs", "\x1b[2J\x1b[H"),
    ("clear-line", "\x1b[K"),
    ("cl", "\x1b[K"),
];
const NORMAL: &str = "\x1b[0m";

pub const TYPES: &[(&str, Expected)] = &[
    ("char", Expected::Text),
    ("text", Expected::Text),
    ("number", Expected::Number),
    ("integer", Expected::Integer),
    ("date", Expected::Date),
];

impl Compiler<'_> {
    pub fn show(&mut self) -> Parsed {
        let (mut items, mut ends_line, mut is_styled) = (Vec::new(), true, false);
        loop {
            if self.parser.is_at_operand() {
                let value = self.parser.operand()?;
                let mask = if self.parser.cursor.eat_word("edit") {
                    Some(self.parser.mask()?)
                } else {
                    self.locale_mask()
                };
                items.push(edited(value, mask));
            } else if let Some(sequence) = self.parser.cursor.choose(EFFECTS) {
                is_styled |= sequence.ends_with('m');
                items.push(Expr::constant(sequence));
            } else if self.parser.cursor.eat("(") {
                let row = self.parser.count("the row", i16::MAX.into())?;
                self.parser.cursor.expect(",")?;
                let column = self.parser.count("the column", i16::MAX.into())?;
                self.parser.cursor.expect(")")?;
                items.push(Expr::constant(format!("\x1b[{row};{column}H").as_str()));
            } else if self.parser.cursor.eat_word("noline") {
                ends_line = false;
            } else {
                items.extend(is_styled.then(|| Expr::constant(NORMAL)));
                return self.emit(Op::Show { items, ends_line });
            }
        }
    }

    pub fn display(&mut self) -> Parsed {
        let item = edited(self.parser.operand()?, self.trailing_mask()?);
        let ends_line = !self.parser.cursor.eat_word("noline");
        self.emit(Op::Show { items: vec![item], ends_line })
    }

    pub fn input(&mut self) -> Parsed {
        let target = self.parser.settable()?;
        let variable = &self.parser.symbols.variables[target.0];
        let expected = if variable.kind.is_numeric() { Expected::Number } else { Expected::Text };
        let mut prompt = Some(Expr::constant(format!("Enter {}", variable.name).as_str()));
        let mut input = Input {
            target,
            prompt: None,
            expected,
            longest: None,
            format: None,
            status: None,
            is_batch: false,
        };
        loop {
            if self.parser.is_at_operand() {
                prompt = Some(self.parser.operand()?);
            } else if self.parser.cursor.eat_word("noprompt") {
                prompt = None;
            } else if self.parser.cursor.eat_word("batch-mode") {
                input.is_batch = true;
            } else if self.parser.cursor.eat_option("type") {
                input.expected = self.parser.cursor.one_of(TYPES)?;
            } else if let Some(longest) = self.option("maxlen")? {
                input.longest = Some(longest);
            } else if let Some(format) = self.option("format")? {
                input.format = Some(format);
            } else if let Some(status) = self.status()? {
                input.status = Some(status);
            } else {
                return self.emit(Op::Input(Input { prompt, ..input }.into()));
            }
        }
    }

    fn status(&mut self) -> Parsed<Option<Slot>> {
        self.parser.cursor.eat_option("status").then(|| self.parser.signed('#')).transpose()
    }

    pub fn open(&mut self) -> Parsed {
        let (name, file) = (self.parser.operand()?, self.operand_after("as")?);
        let modes =
            [("for-reading", Mode::Reading), ("for-writing", Mode::Writing), ("for-append", Mode::Append)];
        let mode = self.parser.cursor.one_of(&modes)?;
        let early_status = self.status()?;
        let length = self.option("record")?.ok_or_else(|| self.parser.cursor.expected("RECORD=length"))?;
        let formats = [
            ("vary", RecordFormat::Vary),
            ("fixed", RecordFormat::Fixed),
            ("fixed_nolf", RecordFormat::FixedNoLf),
            ("fixed-nolf", RecordFormat::FixedNoLf),
        ];
        let format = if self.parser.cursor.eat(":") {
            self.parser.cursor.one_of(&formats)?
        } else {
            RecordFormat::Vary
        };
        let status = early_status.or(self.status()?);
        if self.parser.cursor.eat_option("encoding") {
            self.parser.cursor.skip_command();
            return self.emit(Op::Fail(Fault::Refused {
                name: "OPEN with ENCODING".into(),
                reason: Unsupported::Feature,
            }));
        }
        self.emit(Op::Open(Open { name, file, mode, length, format, status }.into()))
    }

    pub fn read(&mut self) -> Parsed {
        let transfer = self.transfer("into", |it, start| {
            let slot = it.parser.settable()?;
            it.field_of(Target::Variable(slot), it.parser.symbols.variables[slot.0].kind.is_numeric(), start)
        })?;
        match transfer.fields.iter().find(|field| field.length.is_none()) {
            Some(field) => Err(fault_at(field, "READ needs a length for each variable, as in $name:20.")),
            None => self.emit(Op::Read(transfer)),
        }
    }

    pub fn write(&mut self) -> Parsed {
        let transfer = self.transfer("from", |it, start| {
            let value = it.parser.operand()?;
            let is_binary = it.parser.is_numeric(&value);
            it.field_of(value, is_binary, start)
        })?;
        self.emit(Op::Write(transfer))
    }

    fn transfer<T>(
        &mut self,
        word: &str,
        field: fn(&mut Self, Point) -> Parsed<RecordField<T>>,
    ) -> Parsed<Transfer<T>> {
        let file = self.parser.operand()?;
        self.parser.cursor.expect_word(word)?;
        let mut fields = Vec::new();
        while fields.is_empty() || self.parser.is_at_operand() {
            fields.push(field(self, self.parser.cursor.here())?);
        }
        Ok(Transfer { file, fields, status: self.status()? })
    }

    fn field_of<T>(&mut self, item: T, is_binary: bool, start: Point) -> Parsed<RecordField<T>> {
        let length = self.parser.cursor.eat(":").then(|| self.parser.operand()).transpose()?;
        let field = RecordField { item, length, is_binary, location: self.parser.cursor.since(start) };
        match field.length.as_ref().map(|length| &length.term) {
            None if is_binary => Err(fault_at(&field, NEEDS_LENGTH)),
            Some(Term::Constant(length)) if is_binary && !matches!(length.integer(), Ok(1 | 2 | 4)) => {
                Err(fault_at(&field, NEEDS_LENGTH))
            }
            _ => Ok(field),
        }
    }
}

const NEEDS_LENGTH: &str =
    "a number needs a length of 1, 2 or 4 bytes, as a binary integer. For its digits, use a $text variable.";

fn fault_at<T>(field: &RecordField<T>, message: &str) -> crate::target::Diagnostic {
    crate::target::Diagnostic { location: field.location.clone(), message: message.into() }
}
