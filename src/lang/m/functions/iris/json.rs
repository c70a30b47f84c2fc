//! $ZJSON: JSON text as a list of tokens, from which `%FromJSON` builds objects.
//!
//! A token is `$LB(type,key,value)`. An "object" or an "array" is closed by an "end". A number keeps
//! its spelling. Bad text gives the single token `$LB("error",name,code,location)`.

use super::{Arguments, Context, convert};
use crate::lang::m::error::Fault;
use crate::value::{Value, list, utf16};

pub(super) fn tokens(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    let mut scanner =
        Scanner { rest: text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text), out: Vec::new() };
    if scanner.document().is_none() {
        let (name, code) =
            if scanner.rest.is_empty() { ("Premature end of data", 12_i64) } else { ("Parsing error", 3) };
        let location = location(&text[..text.len() - scanner.rest.len()]);
        scanner.out.clear();
        scanner.emit(&["error".into(), name.into(), code.into(), location.into()]);
    }
    Ok(scanner.out.into())
}

fn location(before: &[u8]) -> String {
    let line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    format!("Line {} Offset {}", memchr::memchr_iter(b'\n', before).count() + 1, utf16::length(line) + 1)
}

/// A method that gives `None` leaves `rest` at the fault.
struct Scanner<'a> {
    rest: &'a [u8],
    out: Vec<u8>,
}

impl Scanner<'_> {
    fn document(&mut self) -> Option<()> {
        let mut closers = vec![self.opening(&Value::EMPTY)?];
        let mut is_first = true;
        while let Some(&closer) = closers.last() {
            if self.symbol(closer).is_some() {
                self.emit(&["end".into()]);
                closers.pop();
                is_first = false;
                continue;
            }
            if !is_first {
                self.symbol(b',')?;
            }
            let key = if closer == b'}' { self.key()? } else { Value::EMPTY };
            let inner = self.opening(&key);
            is_first = inner.is_some();
            match inner {
                Some(closer) => closers.push(closer),
                None => self.scalar(key)?,
            }
        }
        self.skip_blanks();
        self.rest.is_empty().then_some(())
    }

    /// Starts an object or an array, and gives the bracket that will close it.
    fn opening(&mut self, key: &Value) -> Option<u8> {
        let (kind, closer) = match self.symbol(b'{') {
            Some(()) => ("object", b'}'),
            None => self.symbol(b'[').map(|()| ("array", b']'))?,
        };
        self.emit(&[kind.into(), key.clone()]);
        Some(closer)
    }

    fn key(&mut self) -> Option<Value> {
        let key = self.string()?;
        self.symbol(b':').map(|()| key)
    }

    fn scalar(&mut self, key: Value) -> Option<()> {
        let (kind, value) = match self.rest.first()? {
            b'"' => ("string", self.string()?),
            b't' => ("boolean", self.eat(b"true").map(|()| true.into())?),
            b'f' => ("boolean", self.eat(b"false").map(|()| false.into())?),
            b'n' => ("null", self.eat(b"null").map(|()| Value::EMPTY)?),
            _ => ("number", self.number()?),
        };
        self.emit(&[kind.into(), key, value]);
        Some(())
    }

    fn string(&mut self) -> Option<Value> {
        self.symbol(b'"')?;
        let start = self.rest;
        loop {
            self.rest = match self.rest {
                [b'"', ..] => break,
                [b'\\', b'u', rest @ ..]
                    if rest.get(..4).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit)) =>
                {
                    rest
                }
                [b'\\', letter, rest @ ..] if b"\"\\/bfnrt".contains(letter) => rest,
                [] | [b'\\' | ..b' ', ..] => return None,
                [_, rest @ ..] => rest,
            };
        }
        let text = convert::from_json(&start[..start.len() - self.rest.len()]);
        self.eat(b"\"").map(|()| text.into())
    }

    fn number(&mut self) -> Option<Value> {
        let start = self.rest;
        self.eat(b"-");
        self.eat(b"0").or_else(|| self.digits())?;
        if self.eat(b".").is_some() {
            self.digits()?;
        }
        if self.eat(b"e").or_else(|| self.eat(b"E")).is_some() {
            self.eat(b"+").or_else(|| self.eat(b"-"));
            self.digits()?;
        }
        Some(start[..start.len() - self.rest.len()].into())
    }

    fn digits(&mut self) -> Option<()> {
        let count = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.rest = &self.rest[count..];
        (count > 0).then_some(())
    }

    fn skip_blanks(&mut self) {
        while let [b' ' | b'\t' | b'\r' | b'\n', rest @ ..] = self.rest {
            self.rest = rest;
        }
    }

    fn symbol(&mut self, symbol: u8) -> Option<()> {
        self.skip_blanks();
        self.eat(&[symbol])
    }

    fn eat(&mut self, word: &[u8]) -> Option<()> {
        self.rest = self.rest.strip_prefix(word)?;
        Some(())
    }

    fn emit(&mut self, token: &[Value]) {
        list::push(&mut self.out, &list::build(token).into());
    }
}
