//! The functions of LET, IF and WHILE.

use std::ops::RangeInclusive;

use super::fault::Fault;
use super::values::{Arithmetic, Date, DateFormats, Number, Unit, Value, characters};
use crate::host::{Bytes, Host, path_of};
use crate::value::{MAX_STRING_LENGTH, character, display};

type Answer = Result<Value, Fault>;

#[derive(Debug)]
pub struct Function {
    /// How it is written, such as `substr(text, from, length)`. Arguments in brackets may be left out.
    pub form: &'static str,
    pub meaning: &'static str,
    apply: fn(&mut Arguments) -> Answer,
}

impl Function {
    pub fn named(name: &str) -> Option<&'static Self> {
        FUNCTIONS.iter().find(|function| function.name() == name)
    }

    pub fn name(&self) -> &'static str {
        self.form.split('(').next().unwrap_or_default()
    }

    pub fn arity(&self) -> RangeInclusive<usize> {
        let most = if self.form.ends_with("()") { 0 } else { self.form.matches(',').count() + 1 };
        most - self.form.matches('[').count()..=most
    }

    pub fn apply(&self, values: &[Value], formats: &DateFormats, host: &mut Host) -> Answer {
        (self.apply)(&mut Arguments { values, formats, host })
    }
}

/// As many as the function's form asks for.
struct Arguments<'a> {
    values: &'a [Value],
    formats: &'a DateFormats,
    host: &'a mut Host,
}

impl Arguments<'_> {
    fn text(&self, index: usize) -> Bytes {
        self.values[index].text(self.formats)
    }

    fn optional_text(&self, index: usize) -> Option<Bytes> {
        self.values.get(index).map(|value| value.text(self.formats))
    }

    fn number(&self, index: usize) -> Result<Number, Fault> {
        self.values[index].number()
    }

    fn count(&self, index: usize) -> Result<usize, Fault> {
        Ok(self.values[index].integer()?.max(0) as usize)
    }

    fn places(&self) -> Result<i64, Fault> {
        self.values.get(1).map_or(Ok(0), Value::integer)
    }

    fn date(&self, index: usize) -> Result<Date, Fault> {
        self.values[index].date(self.formats)
    }

    fn real(&self, function: fn(f64) -> f64) -> Answer {
        Number::finite(function(self.number(0)?.float())).map(Value::from)
    }

    fn arithmetic(&self, operator: Arithmetic) -> Answer {
        Ok(self.number(0)?.apply(operator, self.number(1)?)?.into())
    }
}

const fn function(
    form: &'static str,
    meaning: &'static str,
    apply: fn(&mut Arguments) -> Answer,
) -> Function {
    Function { form, meaning, apply }
}

#[rustfmt::skip]
static FUNCTIONS: &[Function] = &[
    function("abs(x)", "x without its sign.", absolute),
    function("acos(x)", "The angle in radians whose cosine is x.", |it| it.real(f64::acos)),
    function("ascii(text)", "The code of the first byte, or 0.", |it| Ok(it.text(0).first().map_or(0, |byte| i64::from(*byte)).into())),
    function("asin(x)", "The angle in radians whose sine is x.", |it| it.real(f64::asin)),
    function("atan(x)", "The angle in radians whose tangent is x.", |it| it.real(f64::atan)),
    function("ceil(x)", "The least integer that is not below x.", |it| it.real(f64::ceil)),
    function("chr(code)", "The byte with this code, or above 255 the character.", character_with),
    function("cond(test, a, b)", "a if the test is not zero, and else b.", |it| Ok(it.values[if it.values[0].is_true()? { 1 } else { 2 }].clone())),
    function("cos(x)", "The cosine of x radians.", |it| it.real(f64::cos)),
    function("cosh(x)", "The hyperbolic cosine.", |it| it.real(f64::cosh)),
    function("dateadd(date, unit, n)", "The date n units later.", |it| Ok(it.date(0)?.plus(Unit::named(&it.text(1))?, it.number(2)?.float())?.into())),
    function("datediff(a, b, unit)", "Date a minus date b, in units.", |it| Ok(it.date(0)?.minus(it.date(1)?, Unit::named(&it.text(2))?).into())),
    function("datenow()", "The local date and time.", |it| Ok(Date::local(it.host.now_seconds()).into())),
    function("datetostr(date[, mask])", "The date as text.", date_to_text),
    function("deg(x)", "x radians in degrees.", |it| it.real(f64::to_degrees)),
    function("delete(file)", "Removes the file, and gives 0 or the system's error number.", |it| Ok(status(it.host.remove(&path_of(&it.text(0)))))),
    function("e10(x)", "10 to the power x.", |it| it.real(|x| 10_f64.powf(x))),
    function("edit(value, mask)", "The value as text, laid out by an edit mask.", |it| Value::bounded(it.values[0].edit(&it.text(1), it.formats)?)),
    function("exists(file)", "0 if the file exists, and else the system's error number.", |it| Ok(status(it.host.facts(&path_of(&it.text(0)))))),
    function("exp(x)", "e to the power x.", |it| it.real(f64::exp)),
    function("floor(x)", "The greatest integer that is not above x.", |it| it.real(f64::floor)),
    function("getenv(name)", "A variable of the environment.", environment),
    function("instr(text, part, from)", "Where the part first occurs at or after a position, or 0.", find),
    function("isblank(value)", "1 if it is null, empty or all blanks.", |it| Ok(it.text(0).trim_ascii().is_empty().into())),
    function("isnull(value)", "1 if it is null or empty.", |it| Ok(it.values[0].is_empty().into())),
    function("length(text)", "The number of characters.", |it| Ok((characters(&it.text(0)).count() as i64).into())),
    function("lengthb(text)", "The number of bytes.", |it| Ok((it.text(0).len() as i64).into())),
    function("log(x)", "The natural logarithm.", |it| it.real(f64::ln)),
    function("log10(x)", "The logarithm to base 10.", |it| it.real(f64::log10)),
    function("lower(text)", "The text in lower case.", |it| Ok(recased(&it.text(0), str::to_lowercase))),
    function("lpad(text, length, pad)", "The text, filled on the left up to a length.", |it| Value::bounded([&padding(it)?, &it.text(0)[..]].concat())),
    function("ltrim(text, set)", "The text without any of these characters on its left.", trim_left),
    function("mod(x, y)", "What is left of x after dividing by y.", |it| it.arithmetic(Arithmetic::Remainder)),
    function("nvl(value, other)", "The value, or the other if it is null or empty.", |it| Ok(it.values[usize::from(it.values[0].is_empty())].clone())),
    function("power(x, y)", "x to the power y.", |it| it.arithmetic(Arithmetic::Power)),
    function("rad(x)", "x degrees in radians.", |it| it.real(f64::to_radians)),
    function("range(value, low, high)", "1 if the value is from low to high.", within),
    function("rename(file, name)", "Renames the file, and gives 0 or the system's error number.", |it| Ok(status(it.host.rename(&path_of(&it.text(0)), &path_of(&it.text(1)))))),
    function("replace(text, old, new)", "The text with each occurrence of one part replaced by another.", replace),
    function("round(x[, places])", "x rounded, with halves away from zero.", |it| Ok(it.number(0)?.rounded(it.places()?)?.into())),
    function("rpad(text, length, pad)", "The text, filled on the right up to a length.", |it| Value::bounded([&it.text(0)[..], &padding(it)?].concat())),
    function("rtrim(text, set)", "The text without any of these characters on its right.", trim_right),
    function("sign(x)", "-1, 0 or 1.", |it| it.real(|x| if x == 0.0 { 0.0 } else { x.signum() })),
    function("sin(x)", "The sine of x radians.", |it| it.real(f64::sin)),
    function("sinh(x)", "The hyperbolic sine.", |it| it.real(f64::sinh)),
    function("sqrt(x)", "The square root.", |it| it.real(f64::sqrt)),
    function("strtodate(text[, mask])", "The date that the text stands for.", text_to_date),
    function("substr(text, from, length)", "A part of the text. Positions count from 1.", part),
    function("tan(x)", "The tangent of x radians.", |it| it.real(f64::tan)),
    function("tanh(x)", "The hyperbolic tangent.", |it| it.real(f64::tanh)),
    function("to_char(x)", "The number as text, with just the digits that it needs.", |it| Ok(Value::Text(it.values[0].brief_text(it.formats)))),
    function("to_number(text)", "The number that the text starts with, or 0.", |it| Ok(it.number(0)?.into())),
    function("translate(text, from, to)", "The text with each character of one set changed to its match in another.", translate),
    function("trunc(x[, places])", "x with further decimals cut off.", |it| Ok(it.number(0)?.cut(it.places()?)?.into())),
    function("upper(text)", "The text in upper case.", |it| Ok(recased(&it.text(0), str::to_uppercase))),
];

fn status<T>(outcome: crate::host::Outcome<T>) -> Value {
    outcome.map_or_else(|error| i64::from(error.errno()), |_| 0).into()
}

fn absolute(it: &mut Arguments) -> Answer {
    let number = it.number(0)?;
    Ok(number.apply(Arithmetic::Multiply, Number::Float(number.float().signum()))?.into())
}

fn character_with(it: &mut Arguments) -> Answer {
    let code = it.values[0].integer()?;
    if let Ok(byte) = u8::try_from(code) {
        return Ok([byte][..].into());
    }
    let found = u32::try_from(code).ok().and_then(character::from_code).ok_or(Fault::Overflow)?;
    Ok(found.to_string().as_str().into())
}

fn date_to_text(it: &mut Arguments) -> Answer {
    match it.optional_text(1) {
        Some(mask) if !it.values[0].is_empty() => Value::bounded(it.date(0)?.edit(&mask)),
        _ => Ok(Value::Text(it.text(0))),
    }
}

fn text_to_date(it: &mut Arguments) -> Answer {
    Ok(match it.optional_text(1) {
        _ if it.values[0].is_empty() => Value::Null,
        Some(mask) if !matches!(it.values[0], Value::Date(_)) => Date::read(&it.text(0), &mask)?.into(),
        _ => it.date(0)?.into(),
    })
}

fn environment(it: &mut Arguments) -> Answer {
    let name = it.text(0);
    Value::bounded(it.host.variable(&display::text(&name)).unwrap_or_default())
}

/// The bytes that the first `count` characters take.
fn extent(text: &[u8], count: usize) -> usize {
    if text.is_ascii() { count.min(text.len()) } else { characters(text).take(count).map(<[u8]>::len).sum() }
}

fn part(it: &mut Arguments) -> Answer {
    let text = it.text(0);
    let rest = &text[extent(&text, it.count(1)?.saturating_sub(1))..];
    Ok(rest[..extent(rest, it.count(2)?)].into())
}

fn find(it: &mut Arguments) -> Answer {
    let (text, part) = (it.text(0), it.text(1));
    let start = extent(&text, it.count(2)?.saturating_sub(1));
    let found = memchr::memmem::find(&text[start..], &part).filter(|_| !part.is_empty());
    Ok(found.map_or(0, |found| characters(&text[..start + found]).count() as i64 + 1).into())
}

fn recased(text: &[u8], change: fn(&str) -> String) -> Value {
    let chunks = text.utf8_chunks().map(|chunk| [change(chunk.valid()).as_bytes(), chunk.invalid()].concat());
    Value::Text(chunks.flatten().collect())
}

fn padding(it: &Arguments) -> Result<Vec<u8>, Fault> {
    let (pad, missing) = (it.text(2), it.count(1)?.saturating_sub(characters(&it.text(0)).count()));
    if missing > MAX_STRING_LENGTH {
        return Err(Fault::LongText);
    }
    Ok(characters(&pad).collect::<Vec<_>>().into_iter().cycle().take(missing).flatten().copied().collect())
}

/// The bytes that the characters of a set take at the start of `text`.
fn run_of<'a>(set: &[u8], text: impl Iterator<Item = &'a [u8]>) -> usize {
    text.take_while(|found| characters(set).any(|member| member == *found)).map(<[u8]>::len).sum()
}

fn trim_left(it: &mut Arguments) -> Answer {
    let text = it.text(0);
    Ok(text[run_of(&it.text(1), characters(&text))..].into())
}

fn trim_right(it: &mut Arguments) -> Answer {
    let text = it.text(0);
    let backwards = characters(&text).collect::<Vec<_>>().into_iter().rev();
    Ok(text[..text.len() - run_of(&it.text(1), backwards)].into())
}

fn within(it: &mut Arguments) -> Answer {
    let against = |index: usize| it.values[0].compare(&it.values[index], it.formats);
    Ok((against(1)?.is_ge() && against(2)?.is_le()).into())
}

/// The parts of `text` between separators. An empty separator parts nothing.
pub fn pieces<'a>(text: &'a [u8], separator: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    let ends = memchr::memmem::find_iter(text, separator).take_while(|_| !separator.is_empty());
    ends.chain([text.len()])
        .scan(0, |start, end| Some(&text[std::mem::replace(start, end + separator.len())..end]))
}

pub fn joined(parts: &[impl AsRef<[u8]>], separator: &[u8]) -> Answer {
    let parts: Vec<&[u8]> = parts.iter().map(AsRef::as_ref).collect();
    if parts.iter().map(|part| part.len() + separator.len()).sum::<usize>()
        > MAX_STRING_LENGTH + separator.len()
    {
        return Err(Fault::LongText);
    }
    Ok(parts.join(separator)[..].into())
}

fn replace(it: &mut Arguments) -> Answer {
    joined(&pieces(&it.text(0), &it.text(1)).collect::<Vec<_>>(), &it.text(2))
}

fn translate(it: &mut Arguments) -> Answer {
    let (text, from, to) = (it.text(0), it.text(1), it.text(2));
    let changed =
        characters(&text).filter_map(|found| match characters(&from).position(|member| member == found) {
            Some(index) => characters(&to).nth(index),
            None => Some(found),
        });
    Value::bounded(changed.flatten().copied().collect())
}
