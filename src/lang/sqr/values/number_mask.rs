//! Edit masks for numbers, such as `$$$,$$9.99mi`.

use super::Number;
use super::number::Digits;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Negative {
    #[default]
    LeadingMinus,
    TrailingMinus,
    Brackets(u8, u8),
    FloatingBrackets,
}

#[derive(Default)]
pub struct NumberMask {
    /// The marks before the point, in upper case.
    whole: Vec<u8>,
    shows_point: bool,
    places: usize,
    /// The `E` or `e` of scientific form.
    exponent: Option<u8>,
    negative: Negative,
    swaps_point_and_comma: bool,
    /// What stands for a null column.
    null: Option<&'static str>,
}

impl NumberMask {
    pub fn parse(mut text: &[u8]) -> Option<Self> {
        let mut mask = Self::default();
        while let Some(length) = mask.take_ending(text) {
            text = &text[..text.len() - length];
        }
        let text = text.to_ascii_uppercase();
        let point = text.iter().position(|mark| b".V".contains(mark)).unwrap_or(text.len());
        let (whole, fraction) = (&text[..point], text.get(point + 1..).unwrap_or_default());
        let is_sound = whole.iter().all(|mark| b"890$B,".contains(mark))
            && fraction.iter().all(|mark| b"890$B".contains(mark))
            && text.iter().any(|mark| b"890$".contains(mark));
        let shows_point = text.get(point) == Some(&b'.');
        is_sound.then(|| Self { whole: whole.to_vec(), shows_point, places: fraction.len(), ..mask })
    }

    /// Notes the letters at the end of `text`, and tells how many they are.
    fn take_ending(&mut self, text: &[u8]) -> Option<usize> {
        let ending = &text[text.len().saturating_sub(2)..];
        match &ending.to_ascii_uppercase()[..] {
            b"MI" => self.negative = Negative::TrailingMinus,
            b"PR" => self.negative = Negative::Brackets(b'<', b'>'),
            b"PS" => self.negative = Negative::Brackets(b'(', b')'),
            b"PF" => self.negative = Negative::FloatingBrackets,
            b"NA" => self.null = Some(if ending == b"na" { "n/a" } else { "N/A" }),
            b"NU" => self.null = Some(""),
            [_, b'C'] => {
                self.swaps_point_and_comma = true;
                return Some(1);
            }
            [_, b'E'] => {
                self.exponent = ending.last().copied();
                return Some(1);
            }
            _ => return None,
        }
        Some(2)
    }

    fn width(&self) -> usize {
        let sign = match self.negative {
            Negative::LeadingMinus => 0,
            Negative::TrailingMinus => 1,
            Negative::Brackets(..) | Negative::FloatingBrackets => 2,
        };
        self.whole.len() + usize::from(self.shows_point) + self.places + sign
    }

    pub fn edit_null(&self) -> Vec<u8> {
        let width = self.width();
        self.null.map_or_else(|| self.edit(Number::Integer(0)), |text| format!("{text:>width$}").into_bytes())
    }

    pub fn edit(&self, number: Number) -> Vec<u8> {
        let (digits, exponent) = self.scaled(number.digits());
        if digits.is_zero() && self.whole.contains(&b'B') {
            return vec![b' '; self.width()];
        }
        let Some(mut text) = self.edit_whole(&digits) else { return vec![b'*'; self.width()] };
        text.extend(self.shows_point.then_some(b'.'));
        text.extend(digits.fraction(self.places).bytes().chain(exponent.bytes()));
        let shown = |mark| if digits.is_negative { mark } else { b' ' };
        match self.negative {
            Negative::LeadingMinus => {}
            Negative::TrailingMinus => text.push(shown(b'-')),
            Negative::Brackets(open, close) => text = [&[shown(open)], &text[..], &[shown(close)]].concat(),
            Negative::FloatingBrackets => {
                text.insert(blanks_before(&text), shown(b'('));
                text.push(shown(b')'));
            }
        }
        if self.swaps_point_and_comma {
            for mark in text.iter_mut().filter(|mark| b".,".contains(mark)) {
                *mark = if *mark == b'.' { b',' } else { b'.' };
            }
        }
        if self.whole.contains(&b'8') {
            text.drain(..blanks_before(&text));
        }
        text
    }

    /// The digits as they will be shown, and the exponent that follows them in scientific form.
    fn scaled(&self, digits: Digits) -> (Digits, String) {
        let places = self.places as i64;
        let Some(mark) = self.exponent else { return (digits.rounded(places), String::new()) };
        let point = digits.point;
        let mut digits = digits.rounded(places + 1 - point);
        let exponent = std::mem::replace(&mut digits.point, 1) - 1;
        (digits, format!("{}{exponent:+03}", char::from(mark)))
    }

    /// The part before the point, unless it does not fit.
    fn edit_whole(&self, digits: &Digits) -> Option<Vec<u8>> {
        let first = |mark| self.whole.iter().position(|found| *found == mark);
        let (dollar, zeros) = (first(b'$'), first(b'0').unwrap_or(usize::MAX));
        let needs_minus = digits.is_negative && self.negative == Negative::LeadingMinus;
        let mut rest = digits.whole().into_bytes();
        let room = self.whole.iter().filter(|mark| **mark != b',').count() - usize::from(dollar.is_some());
        if rest == b"0" && room <= usize::from(needs_minus) {
            rest.clear();
        }
        let mut text = vec![b' '; self.whole.len()];
        let mut start = text.len();
        for (index, mark) in self.whole.iter().enumerate().rev().filter(|(index, _)| Some(*index) != dollar) {
            let is_needed = !rest.is_empty();
            if is_needed || index >= zeros {
                text[index] = if *mark == b',' { b',' } else { rest.pop().unwrap_or(b'0') };
            }
            if is_needed {
                start = index;
            }
        }
        let floats = self.whole.iter().filter(|mark| **mark == b'$').count() > 1;
        if floats {
            start = blanks_before(&text).checked_sub(1)?;
            text[start] = b'$';
        }
        if needs_minus {
            // Among zeros that only fill, the minus takes the place of the first.
            let place = if zeros < start { zeros } else { start.checked_sub(1)? };
            *text.get_mut(place).filter(|_| floats || Some(place) != dollar)? = b'-';
        }
        if let Some(dollar) = dollar.filter(|_| !floats) {
            text[dollar] = b'$';
        }
        rest.is_empty().then_some(text)
    }
}

fn blanks_before(text: &[u8]) -> usize {
    text.len() - text.trim_ascii_start().len()
}
