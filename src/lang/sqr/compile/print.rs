//! PRINT and the other commands of the page.

use std::rc::Rc;

use super::data::{decoded, edited};
use super::expression::implied;
use super::{Compiler, Parsed};
use crate::lang::sqr::fault::{Fault, Unsupported};
use crate::lang::sqr::program::{
    Break, Coordinate, Expr, Op, Position, Print, PrintWhen, Shape, Target, Term, Wrap,
};
use crate::lang::sqr::symbols::Reserved;

/// Plain text has no way to show these.
const EMPHASES: [(&str, ()); 5] =
    [("bold", ()), ("underline", ()), ("shade", ()), ("box", ()), ("italic", ())];
const REFUSED: [(&str, Unsupported); 9] = [
    ("code", Unsupported::Printer),
    ("code-printer", Unsupported::Printer),
    ("font", Unsupported::Printer),
    ("point-size", Unsupported::Printer),
    ("foreground", Unsupported::Printer),
    ("background", Unsupported::Printer),
    ("url", Unsupported::Printer),
    ("match", Unsupported::Feature),
    ("delay", Unsupported::Feature),
];

impl Compiler<'_> {
    pub fn position(&mut self) -> Parsed<Position> {
        self.parser.cursor.expect("(")?;
        let mut position = Position { line: self.coordinate()?, ..Position::default() };
        if self.parser.cursor.eat(",") {
            position.column = self.coordinate()?;
        }
        if self.parser.cursor.eat(",") && self.parser.is_at_operand() {
            position.width = Some(self.parser.operand()?);
        }
        self.parser.cursor.expect(")").map(|()| position)
    }

    fn coordinate(&mut self) -> Parsed<Coordinate> {
        Ok(if self.parser.cursor.eat("+") {
            Coordinate::By(self.parser.operand()?)
        } else if self.parser.cursor.eat("-") {
            Coordinate::By(Term::Negative(self.parser.operand()?.into()).into())
        } else if self.parser.is_at_operand() {
            Coordinate::At(self.parser.operand()?)
        } else {
            Coordinate::Current
        })
    }

    pub fn print(&mut self) -> Parsed {
        let value = self.parser.operand()?;
        self.print_of(value)
    }

    /// The position and the formats that follow a value, in PRINT or on the line of a column.
    pub fn print_of(&mut self, value: Expr) -> Parsed {
        let (position, mut shape, mut mask, mut on_break) = (self.position()?, Shape::Plain, None, None);
        loop {
            let word = self.parser.cursor.peek_word();
            if let Some(reason) = self.parser.cursor.choose(&REFUSED) {
                self.parser.cursor.skip_command();
                return self.emit(Op::Fail(Fault::Refused {
                    name: format!("PRINT with {}", word.to_uppercase()),
                    reason,
                }));
            } else if self.parser.cursor.eat_word("edit") {
                mask = Some(self.parser.mask()?);
            } else if let Some(locale) = self.locale_mask() {
                mask = Some(locale);
            } else if self.parser.cursor.eat_word("center") {
                shape = Shape::Centered;
            } else if self.parser.cursor.eat_word("fill") {
                shape = Shape::Filled;
            } else if self.parser.cursor.eat_word("nop") {
                shape = Shape::Hidden;
            } else if self.parser.cursor.eat_word("wrap") {
                shape = Shape::Wrapped(self.wrap()?.into());
            } else if self.parser.cursor.eat_word("on-break") {
                let rule = self.on_break(value.clone())?;
                on_break = Some(self.program.breaks.len());
                self.program.breaks.push(rule);
            } else if self.parser.cursor.choose(&EMPHASES).is_none() {
                return self.emit(Op::Print(Rc::new(Print {
                    value: edited(value, mask),
                    position,
                    shape,
                    on_break,
                })));
            }
        }
    }

    fn wrap(&mut self) -> Parsed<Wrap> {
        let (width, lines) = (self.parser.operand()?, self.parser.operand()?);
        let mut wrap = Wrap { width, lines, keeps_top: false, strip: Vec::new(), on: Vec::new() };
        loop {
            if self.parser.cursor.eat_word("keep-top") {
                wrap.keeps_top = true;
            } else if self.parser.cursor.eat_option("strip") {
                wrap.strip = decoded(self.parser.cursor.bare());
            } else if self.parser.cursor.eat_option("on") {
                wrap.on = decoded(self.parser.cursor.bare());
            } else {
                return Ok(wrap);
            }
        }
    }

    fn on_break(&mut self, value: Expr) -> Parsed<Break> {
        let (skip, save, procedure, before, after) = Default::default();
        let (select, shows) = (self.select(), PrintWhen::OnChange);
        let mut rule = Break { value, select, set: 0, level: 0, shows, skip, save, procedure, before, after };
        loop {
            if self.parser.cursor.eat_option("print") {
                rule.shows = self.showing()?;
            } else if let Some(skip) = self.option("skiplines")? {
                rule.skip = Some(skip);
            } else if self.parser.cursor.eat_option("save") {
                rule.save = Some(self.parser.settable()?);
            } else if self.parser.cursor.eat_option("level") {
                rule.level = self.parser.count("the level", i16::MAX.into())?;
            } else if self.parser.cursor.eat_option("set") {
                rule.set = self.parser.count("the set", i16::MAX.into())?;
            } else if self.parser.cursor.eat_option("procedure") {
                rule.procedure = Some(self.call()?);
            } else if self.parser.cursor.eat_option("before") {
                rule.before = Some(self.call()?);
            } else if self.parser.cursor.eat_option("after") {
                rule.after = Some(self.call()?);
            } else if select.is_none() && (rule.before.is_some() || rule.after.is_some()) {
                return Err(
                    self.fault("BEFORE and AFTER work only within BEGIN-SELECT. Use PROCEDURE= here.")
                );
            } else {
                return Ok(rule);
            }
        }
    }

    fn showing(&mut self) -> Parsed<PrintWhen> {
        let cursor = &mut self.parser.cursor;
        match cursor.one_of(&[
            ("always", PrintWhen::Always),
            ("change", PrintWhen::OnChange),
            ("never", PrintWhen::Never),
        ])? {
            PrintWhen::OnChange if cursor.eat("/") => {
                cursor.one_of(&[("top-page", PrintWhen::OnChangeAndNewPage)])
            }
            showing => Ok(showing),
        }
    }

    fn optional_operand(&mut self) -> Parsed<Expr> {
        if self.parser.is_at_operand() { self.parser.operand() } else { Ok(Expr::constant("")) }
    }

    fn emit_print(&mut self, value: Expr, position: Position, shape: Shape) -> Parsed {
        self.emit(Op::Print(Rc::new(Print { value, position, shape, on_break: None })))
    }

    pub fn page_number(&mut self) -> Parsed {
        let number = implied("to_char", [Target::Variable(Reserved::PageCount.slot()).into()]);
        let (position, parts) =
            (self.position()?, vec![self.optional_operand()?, number, self.optional_operand()?]);
        self.emit_print(Term::Join(Expr::constant("").into(), parts).into(), position, Shape::Plain)
    }

    pub fn last_page(&mut self) -> Parsed {
        self.program.layout.counts_pages = true;
        let (position, before, after) =
            (self.position()?, self.optional_operand()?, self.optional_operand()?);
        self.emit_print(before, position, Shape::LastPage(after))
    }

    pub fn date_time(&mut self) -> Parsed {
        let (position, mask) = (self.position()?, self.trailing_mask()?);
        let value = edited(implied("datenow", []), mask.or(Some(Expr::constant("DD-MON-YYYY HH:MI PM"))));
        self.emit_print(value, position, Shape::Plain)
    }

    pub fn next_listing(&mut self) -> Parsed {
        let (mut advances, mut skip, mut need) = (true, None, None);
        loop {
            if self.parser.cursor.eat_word("no-advance") {
                advances = false;
            } else if let Some(lines) = self.option("skiplines")? {
                skip = Some(lines);
            } else if let Some(lines) = self.option("need")? {
                need = Some(lines);
            } else {
                return self.emit(Op::NextListing { advances, skip, need });
            }
        }
    }
}
