//! F$FAO: formatted output, with directives such as `!6AS` and `!4UL`.

use super::time;
use crate::host::Host;
use crate::lang::dcl::messages::BADPARAM;
use crate::lang::dcl::status::{DclResult, Fault};
use crate::lang::dcl::value::{LONGEST, Value, lossy};

pub fn format(host: &mut Host, control: &[u8], arguments: &[Option<Value>]) -> DclResult<Vec<u8>> {
    let mut formatter = Formatter {
        host,
        control,
        arguments,
        next: 0,
        out: Vec::new(),
        field: None,
        number: 0,
        choice: Choice::None,
    };
    while let Some(byte) = formatter.control.split_off_first().filter(|_| formatter.out.len() <= LONGEST) {
        let (start, was_kept) = (formatter.out.len(), formatter.choice.is_kept());
        if *byte == b'!' {
            formatter.directive()?
        } else {
            formatter.out.push(*byte)
        }
        if !was_kept {
            formatter.out.truncate(start);
        }
    }
    Ok(formatter.out)
}

struct Formatter<'a> {
    host: &'a mut Host,
    control: &'a [u8],
    arguments: &'a [Option<Value>],
    next: usize,
    out: Vec<u8>,
    /// Where the field that `!n<` opened ends.
    field: Option<usize>,
    /// The last number that was converted, for plurals.
    number: i64,
    choice: Choice,
}

/// How far a choice between `!n%C` and `!%E` texts has got.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    None,
    Seeking,
    Taking,
    Made,
}

impl Choice {
    fn is_kept(self) -> bool {
        matches!(self, Self::None | Self::Taking)
    }
}

impl Formatter<'_> {
    fn argument(&mut self) -> Value {
        self.next += 1;
        self.arguments.get(self.next - 1).cloned().flatten().unwrap_or_default()
    }

    fn byte(&mut self) -> u8 {
        self.control.split_off_first().copied().unwrap_or_default()
    }

    /// A width or a repeat count. `#` takes it from the arguments.
    fn count(&mut self) -> Option<usize> {
        if let Some(rest) = self.control.strip_prefix(b"#") {
            self.control = rest;
            return Some(usize::try_from(self.argument().integer()).unwrap_or(0).min(LONGEST + 1));
        }
        let (digits, rest) =
            self.control.split_at(self.control.iter().take_while(|it| it.is_ascii_digit()).count());
        self.control = rest;
        (!digits.is_empty()).then(|| lossy(digits).parse().unwrap_or(usize::MAX).min(LONGEST + 1))
    }

    fn directive(&mut self) -> DclResult<()> {
        let count = self.count();
        match self.byte() {
            b'!' => self.out.push(b'!'),
            b'/' => self.out.extend(b"\r\n"),
            b'_' => self.out.push(b'\t'),
            b'^' => self.out.push(b'\x0c'),
            b'-' => self.next = self.next.saturating_sub(1),
            b'+' => self.next += 1,
            b'*' => {
                let byte = self.byte();
                self.out.resize(self.out.len() + count.unwrap_or(1), byte);
            }
            b'<' => self.field = Some(self.out.len() + count.unwrap_or(0)),
            b'>' => self.field.take().into_iter().for_each(|end| self.out.resize(end, b' ')),
            b'(' => {
                let (width, code) = (self.count(), [self.byte(), self.byte()]);
                self.byte();
                for _ in 0..count.unwrap_or(1).min(self.arguments.len()) {
                    self.convert(code, width)?;
                }
            }
            first => {
                let code = [first, self.byte()];
                self.convert(code, count)?;
            }
        }
        Ok(())
    }

    fn convert(&mut self, code: [u8; 2], width: Option<usize>) -> DclResult<()> {
        let mut text = match &code {
            b"AS" => self.argument().bytes().into_owned(),
            b"%S" if self.number == 1 => Vec::new(),
            b"%S" => vec![if self.out.last().is_some_and(u8::is_ascii_uppercase) { b'S' } else { b's' }],
            b"%D" | b"%T" => {
                self.argument();
                time::absolute(time::now(self.host))[if code[1] == b'T' { 12 } else { 0 }..].into()
            }
            b"%C" | b"%E" | b"%F" => {
                let fits = code[1] == b'E' || width.is_some_and(|number| number as i64 == self.number);
                self.choice = match self.choice {
                    _ if code[1] == b'F' => Choice::None,
                    Choice::None | Choice::Seeking if fits => Choice::Taking,
                    Choice::None | Choice::Seeking => Choice::Seeking,
                    Choice::Taking | Choice::Made => Choice::Made,
                };
                return Ok(());
            }
            b"%U" | b"%I" => return Err(Fault::refusal(format!("the directive !{}", lossy(&code)))),
            [style @ (b'U' | b'S' | b'Z' | b'X' | b'O'), size @ (b'B' | b'W' | b'L')] => {
                self.integer(*style, *size, width).into()
            }
            _ => return Err(BADPARAM.about(format!("The directive !{}", lossy(&code).trim_matches('\0')))),
        };
        text.resize(width.unwrap_or(text.len()), b' ');
        self.out.extend(text);
        Ok(())
    }

    fn integer(&mut self, style: u8, size: u8, width: Option<usize>) -> String {
        let bits: usize = match size {
            b'B' => 8,
            b'W' => 16,
            _ => 32,
        };
        let raised = i64::from(self.argument().integer()) << (64 - bits);
        let number = if style == b'S' {
            raised >> (64 - bits)
        } else {
            (raised.cast_unsigned() >> (64 - bits)).cast_signed()
        };
        self.number = number;
        let digits = match style {
            b'X' => format!("{number:0width$X}", width = bits / 4),
            b'O' => format!("{number:0width$o}", width = bits.div_ceil(3)),
            _ => number.to_string(),
        };
        let width = width.unwrap_or(digits.len());
        match style {
            b'X' | b'O' if width < digits.len() => digits[digits.len() - width..].into(),
            _ if width < digits.len() => "*".repeat(width),
            b'Z' => format!("{digits:0>width$}"),
            _ => format!("{digits:>width$}"),
        }
    }
}
