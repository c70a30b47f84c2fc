//! Reading ZWRITE text back.

use smallvec::SmallVec;

use super::read_iris;
use crate::value::{Chset, Decimal, Subscript, Value, character};

const MAX_SUBSCRIPTS: usize = 31;
/// M ignores the characters of a name after this many.
const MAX_NAME_LENGTH: usize = 31;

/// A variable's name with literal subscripts, as $NAME and $QUERY give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference<'a> {
    pub global: bool,
    pub environment: Option<Value>,
    /// Without the caret, and cut to the characters that count.
    pub name: &'a [u8],
    pub subscripts: SmallVec<[Subscript; 4]>,
}

/// The reference that all of `text` spells, if it is a canonical one.
pub fn parse_reference(text: &[u8], chset: Chset) -> Option<Reference<'_>> {
    if chset == Chset::Utf16 {
        return read_iris::reference(text);
    }
    let spelling = Spelling::of(text)?;
    let environment = match spelling.environment {
        Some([environment, []]) => Some(parse_value(environment, chset)?),
        Some(_) => return None,
        None => None,
    };
    let mut subscripts = SmallVec::new();
    for subscript in &spelling.subscripts {
        subscripts.push(Subscript::from(&parse_value(subscript, chset)?));
    }
    let name = spelling.name.get(..MAX_NAME_LENGTH).unwrap_or(spelling.name);
    Some(Reference { global: spelling.global, environment, name, subscripts })
}

/// The value that all of `text` spells: a canonical number, or quoted strings, `$C()` and `$ZCH()`
/// joined by `_`.
pub fn parse_value(text: &[u8], chset: Chset) -> Option<Value> {
    match text {
        _ if chset == Chset::Utf16 => read_iris::value(text),
        [b'"', inside @ .., b'"'] if !inside.contains(&b'"') => Some(inside.into()),
        [b'"' | b'$', ..] => parse_string(text, chset),
        _ => Decimal::parse_canonical(text).map(Value::from),
    }
}

fn parse_string(text: &[u8], chset: Chset) -> Option<Value> {
    let mut reader = Reader(text);
    let mut string = Vec::new();
    loop {
        match reader.operand()? {
            Operand::Quoted(inside) => {
                // Every second stretch between quotation marks is the gap within a doubled one.
                for stretch in inside.split_inclusive(|&byte| byte == b'"').step_by(2) {
                    string.extend_from_slice(stretch);
                }
            }
            Operand::Codes { list, bytes } => {
                for digits in list.split(|&byte| byte == b',') {
                    let code = u32::try_from(Decimal::parse(digits).ok()?.truncated()).unwrap_or(u32::MAX);
                    if bytes || chset == Chset::M {
                        string.extend(u8::try_from(code).ok());
                    } else {
                        character::push(&mut string, character::from_code(code)?);
                    }
                }
            }
        }
        if !reader.eat(b'_') {
            return reader.0.is_empty().then(|| string.into());
        }
    }
}

/// The parts of a name that $QLENGTH accepts, as they are written.
#[derive(Debug)]
pub struct Spelling<'a> {
    pub global: bool,
    /// The literals between the bars or brackets. The second is empty if there is only one.
    pub environment: Option<[&'a [u8]; 2]>,
    pub name: &'a [u8],
    pub subscripts: SmallVec<[&'a [u8]; 6]>,
}

impl<'a> Spelling<'a> {
    #[inline]
    pub fn of(text: &'a [u8]) -> Option<Self> {
        let mut reader = Reader(text);
        let global = reader.eat(b'^');
        let environment = match reader.0 {
            [b'|', ..] if global => Some(reader.environment(b'|', b'|')?),
            [b'[', ..] if global => Some(reader.environment(b'[', b']')?),
            _ => None,
        };
        let name = reader.spanning(Reader::name)?;
        let mut subscripts = SmallVec::new();
        if reader.eat(b'(') {
            loop {
                subscripts.push(reader.spanning(Reader::literal)?);
                if !reader.eat(b',') {
                    break reader.expect(b')')?;
                }
            }
        }
        let whole = reader.0.is_empty() && subscripts.len() <= MAX_SUBSCRIPTS;
        whole.then_some(Self { global, environment, name, subscripts })
    }
}

enum Operand<'a> {
    /// What stands between the quotation marks.
    Quoted(&'a [u8]),
    /// The arguments of `$CHAR`, or of `$ZCHAR` if they are `bytes`.
    Codes { list: &'a [u8], bytes: bool },
}

/// The text that is still to be read.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn eat(&mut self, byte: u8) -> bool {
        self.expect(byte).is_some()
    }

    fn expect(&mut self, byte: u8) -> Option<()> {
        self.0 = self.0.strip_prefix(&[byte])?;
        Some(())
    }

    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(self.0.iter().take_while(|byte| wanted(byte)).count());
        self.0 = rest;
        taken
    }

    /// The text that `read` passes over.
    fn spanning(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> Option<&'a [u8]> {
        let start = self.0;
        read(self)?;
        Some(&start[..start.len() - self.0.len()])
    }

    fn name(&mut self) -> Option<()> {
        (self.eat(b'%') || self.0.first()?.is_ascii_alphabetic()).then(|| {
            self.take_while(u8::is_ascii_alphanumeric);
        })
    }

    fn environment(&mut self, open: u8, close: u8) -> Option<[&'a [u8]; 2]> {
        self.expect(open)?;
        let first = self.spanning(Self::literal)?;
        let second = if self.eat(b',') { self.spanning(Self::literal)? } else { &[] };
        self.expect(close).map(|()| [first, second])
    }

    fn literal(&mut self) -> Option<()> {
        if !matches!(self.0, [b'"' | b'$', ..]) {
            return self.number();
        }
        loop {
            let quoted = matches!(self.operand()?, Operand::Quoted(_));
            if !self.eat(b'_') {
                return Some(());
            }
            if quoted && self.0.starts_with(b"\"") {
                return None;
            }
        }
    }

    /// A number without needless zeros. GT.M lets it have any length, and end in a point.
    fn number(&mut self) -> Option<()> {
        if self.eat(b'0') {
            return Some(());
        }
        self.eat(b'-');
        let whole = self.take_while(u8::is_ascii_digit);
        let fraction = if self.eat(b'.') { self.take_while(u8::is_ascii_digit) } else { &[] };
        match (whole, fraction) {
            ([], []) | ([b'0', ..], _) | (_, [.., b'0']) => None,
            _ => Some(()),
        }
    }

    fn operand(&mut self) -> Option<Operand<'a>> {
        if self.eat(b'"') {
            let inside = self.spanning(|reader| {
                loop {
                    reader.take_while(|&byte| byte != b'"');
                    let Some(rest) = reader.0.strip_prefix(b"\"\"") else { return Some(()) };
                    reader.0 = rest;
                }
            })?;
            return self.expect(b'"').map(|()| Operand::Quoted(inside));
        }
        self.expect(b'$')?;
        let function = self.take_while(u8::is_ascii_alphabetic);
        let is_any = |names: [&[u8]; 2]| names.iter().any(|name| name.eq_ignore_ascii_case(function));
        let bytes = is_any([b"ZCH", b"ZCHAR"]);
        self.expect(b'(')?;
        let list = self.take_while(|byte| matches!(byte, b'0'..=b'9' | b','));
        self.expect(b')')?;
        let canonical = list.split(|&byte| byte == b',').all(|code| !matches!(code, [] | [b'0', _, ..]));
        (canonical && (bytes || is_any([b"C", b"CHAR"]))).then_some(Operand::Codes { list, bytes })
    }
}
