//! What is settled before the run: the types of variables, arrays, and the size of a page.

use super::sections::Section;
use super::{Compiler, Parsed};
use crate::lang::sqr::program::Term;
use crate::lang::sqr::symbols::{Array, Field};
use crate::lang::sqr::values::{DateFormats, Kind};

const DEFAULT_DIGITS: u8 = 16;
const MOST_DIGITS: i64 = 38;
const MOST_LINES: i64 = i16::MAX as i64;
const POINTS_IN_INCH: f64 = 72.0;

/// The measures of DECLARE-LAYOUT, in inches.
struct Paper {
    size: (f64, f64),
    is_landscape: bool,
    /// Left, right, top and bottom.
    margins: [f64; 4],
    line_height: f64,
    character_width: f64,
    lines: Option<i64>,
    columns: Option<i64>,
    height: Option<f64>,
    width: Option<f64>,
}

impl Paper {
    const LETTER: Self = Self {
        size: (8.5, 11.0),
        is_landscape: false,
        margins: [0.5; 4],
        line_height: 1.0 / 6.0,
        character_width: 0.1,
        lines: None,
        columns: None,
        height: None,
        width: None,
    };

    fn lines_and_columns(&self) -> (i64, i64) {
        let (width, height) = if self.is_landscape { (self.size.1, self.size.0) } else { self.size };
        let [left, right, top, bottom] = self.margins;
        // The hair keeps 10 inches from being 59.99 lines.
        let fit = |room: f64, each: f64| ((room / each + 1e-6) as i64).clamp(1, MOST_LINES);
        (
            self.lines.unwrap_or(fit(self.height.unwrap_or(height - top - bottom), self.line_height)),
            self.columns.unwrap_or(fit(self.width.unwrap_or(width - left - right), self.character_width)),
        )
    }
}

impl Compiler<'_> {
    /// Reads settings up to END-DECLARE. They may stand on any lines.
    fn declaration(&mut self, mut setting: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        if matches!(self.section, Some(Section::Typed)) {
            return Err(self.fault("a declaration cannot be typed at the prompt. Add it to the program."));
        }
        while !self.parser.cursor.rest().is_empty() {
            if let Err(fault) = setting(self) {
                self.diagnostics.push(fault);
                self.parser.cursor.bare();
                self.parser.cursor.skip_command();
            }
        }
        let last = self.parser.cursor.at;
        if self.parser.cursor.next_line() && self.parser.cursor.eat_word("end-declare") {
            return Ok(());
        }
        self.parser.cursor.at = last;
        Err(self.unclosed("end-declare"))
    }

    fn kind(&mut self) -> Parsed<Kind> {
        let kind = self.parser.cursor.one_of(&[
            ("text", Kind::Text),
            ("char", Kind::Text),
            ("date", Kind::Date),
            ("number", self.parser.symbols.default_numeric),
            ("integer", Kind::Integer),
            ("float", Kind::Float),
            ("decimal", Kind::Decimal(DEFAULT_DIGITS)),
        ])?;
        if !matches!(kind, Kind::Decimal(_)) || !self.parser.cursor.eat("(") {
            return Ok(kind);
        }
        let digits = self.parser.count("the number of digits", MOST_DIGITS)?;
        self.parser.cursor.expect(")").map(|()| Kind::Decimal(digits as u8))
    }

    pub fn declare_variables(&mut self) -> Parsed {
        self.declaration(|it| {
            let is_default = it.parser.cursor.eat_option("default-numeric");
            let kind = it.kind()?;
            if is_default && kind.is_numeric() {
                it.symbols().default_numeric = kind;
                return Ok(());
            }
            for slot in
                it.parser.several(|parser| parser.signed(if kind.is_numeric() { '#' } else { '$' }))?
            {
                it.symbols().variables[slot.0].kind = kind;
            }
            Ok(())
        })
    }

    /// Arrays are made before anything else is compiled, so a procedure may stand above the array that it uses.
    pub fn create_arrays(&mut self) {
        let mut has_more = self.parser.cursor.go_to(0);
        while has_more {
            if self.parser.cursor.eat_option("default-numeric") || self.is_at_default_numeric() {
                self.symbols().default_numeric =
                    self.kind().ok().filter(|it| it.is_numeric()).unwrap_or(Kind::Float);
            } else if self.parser.cursor.eat_word("create-array")
                && let Ok(array) = self.array_definition()
                && self.parser.symbols.array(&array.name).is_none()
            {
                self.symbols().arrays.push(array);
            }
            has_more = self.parser.cursor.next_line();
        }
    }

    fn is_at_default_numeric(&mut self) -> bool {
        self.parser.cursor.eat_word("declare-variable") && self.parser.cursor.eat_option("default-numeric")
    }

    /// The array exists by now, unless this is a second one of its name.
    pub fn array(&mut self) -> Parsed {
        let name = self.array_definition()?.name;
        if matches!(self.section, Some(Section::Typed)) {
            return Err(self.fault("an array is made before the run. Add it to the program."));
        }
        if self.arrays.contains(&name) {
            return Err(self.fault(format!("the array {name} is made twice. Rename one.")));
        }
        self.arrays.push(name);
        Ok(())
    }

    fn array_definition(&mut self) -> Parsed<Array> {
        let (mut name, mut size, mut fields) = (None, None, Vec::new());
        loop {
            if self.parser.cursor.eat_option("name") {
                name = Some(self.parser.cursor.word("the name of the array")?);
            } else if self.parser.cursor.eat_option("size") {
                size = Some(self.parser.count("the size", i32::MAX.into())? as usize);
            } else if self.parser.cursor.eat_option("field") {
                fields.push(self.field()?);
            } else {
                let array = name.zip(size).filter(|_| !fields.is_empty()).map(|(name, size)| Array {
                    name,
                    size,
                    fields,
                });
                return array.ok_or_else(|| self.parser.cursor.expected("NAME=, SIZE= and FIELD="));
            }
        }
    }

    fn field(&mut self) -> Parsed<Field> {
        let name = self.parser.cursor.word("the name of a field")?;
        self.parser.cursor.expect(":")?;
        let kind = self.kind()?;
        let occurs = if self.parser.cursor.eat(":") {
            self.parser.count("the count", MOST_LINES)? as usize
        } else {
            1
        };
        if !self.parser.cursor.eat("=") {
            return Ok(Field { name, kind, occurs, initial: kind.initial() });
        }
        let start = self.parser.cursor.here();
        let initial = match self.parser.operand()?.term {
            Term::Constant(value) => kind.convert(value, &DateFormats::default()).ok(),
            _ => None,
        };
        let unsuited = || {
            self.parser.cursor.fault(start, "a field's initial value must be a literal of the field's type.")
        };
        Ok(Field { name, kind, occurs, initial: initial.ok_or_else(unsuited)? })
    }

    /// Only the layout named DEFAULT counts, since others serve DECLARE-REPORT.
    pub fn declare_layout(&mut self) -> Parsed {
        let is_default = self.parser.cursor.word("the name of the layout")? == "default";
        let (mut paper, mut has_form_feeds) = (Paper::LETTER, true);
        self.declaration(|it| match it.parser.cursor.eat_option("formfeed") {
            true => {
                it.parser.cursor.one_of(&[("yes", true), ("no", false)]).map(|choice| has_form_feeds = choice)
            }
            false => it.measure(&mut paper),
        })?;
        if is_default {
            let layout = &mut self.program.layout;
            ((layout.lines, layout.columns), layout.has_form_feeds) =
                (paper.lines_and_columns(), has_form_feeds);
        }
        Ok(())
    }

    fn measure(&mut self, paper: &mut Paper) -> Parsed {
        let start = self.parser.cursor.here();
        let name = self.parser.cursor.word("a setting, such as MAX-LINES=60")?;
        self.parser.cursor.expect("=")?;
        let margin =
            ["left-margin", "right-margin", "top-margin", "bottom-margin"].iter().position(|it| *it == name);
        match name.as_str() {
            _ if let Some(side) = margin => paper.margins[side] = self.inches(1.0)?,
            "max-lines" => paper.lines = Some(self.parser.count("the number of lines", MOST_LINES)?),
            "max-columns" => paper.columns = Some(self.parser.count("the number of columns", MOST_LINES)?),
            "page-depth" => paper.height = Some(self.inches(1.0)?),
            "line-width" => paper.width = Some(self.inches(1.0)?),
            "line-height" => paper.line_height = self.inches(1.0 / POINTS_IN_INCH)?,
            "char-width" => paper.character_width = self.inches(1.0 / POINTS_IN_INCH)?,
            "orientation" => {
                paper.is_landscape = self.parser.cursor.one_of(&[("landscape", true), ("portrait", false)])?
            }
            "paper-size" => paper.size = self.paper_size()?,
            _ => {
                return Err(self
                    .parser
                    .cursor
                    .fault(start, format!("a layout has no setting {name}. Check its spelling.")));
            }
        }
        Ok(())
    }

    fn paper_size(&mut self) -> Parsed<(f64, f64)> {
        self.parser.cursor.expect("(")?;
        let named =
            [("letter", (8.5, 11.0)), ("legal", (8.5, 14.0)), ("a4", (8.27, 11.69)), ("a3", (11.69, 16.54))];
        let size = match self.parser.cursor.choose(&named) {
            Some(size) => size,
            None => (self.inches(1.0)?, self.parser.cursor.expect(",").and_then(|()| self.inches(1.0))?),
        };
        self.parser.cursor.expect(")").map(|()| size)
    }

    /// A length, in `unit` unless it names its own.
    fn inches(&mut self, unit: f64) -> Parsed<f64> {
        let units = [
            ("in", 1.0),
            ("cm", 1.0 / 2.54),
            ("mm", 1.0 / 25.4),
            ("pt", 1.0 / POINTS_IN_INCH),
            ("dp", 1.0 / 720.0),
        ];
        Ok(self.parser.number()?.float() * self.parser.cursor.choose(&units).unwrap_or(unit))
    }

    pub fn page_size(&mut self) -> Parsed {
        self.program.layout.lines = self.parser.count("the number of lines", MOST_LINES)?;
        self.program.layout.columns = self.parser.count("the number of columns", MOST_LINES)?;
        Ok(())
    }

    pub fn no_form_feed(&mut self) -> Parsed {
        self.program.layout.has_form_feeds = false;
        Ok(())
    }
}
