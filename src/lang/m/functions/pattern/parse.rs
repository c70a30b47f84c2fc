//! From the text of a pattern to its atoms.

use super::{Atom, Classes, Element};
use crate::lang::m::error::functions::{COMMAORRPAREXP, PATCLASS, PATCODE, PATLIT, PATMAXLEN, PATUPPERLIM};
use crate::lang::m::error::{ErrorKind, Fault};
use crate::value::{Chset, MAX_STRING_LENGTH, character, utf16};

/// GT.M's limit on the alternatives of a whole pattern. It also bounds our recursion.
const MAX_ALTERNATIVES: usize = 50;

/// GT.M's limit on a sequence, after it has merged equal neighbours. It packs atoms without an
/// upper bound more tightly, so a sequence that has any is let through.
const MAX_ATOMS: usize = 50;

type Parsed<T> = Result<T, (Fault, usize)>;

/// The atoms that `text` starts with, and their length.
pub fn atoms(text: &[u8], chset: Chset) -> Parsed<(Vec<Atom>, usize)> {
    let mut parser = Parser { text, offset: 0, chset, alternatives: 0 };
    Ok((parser.sequence()?, parser.offset))
}

struct Parser<'a> {
    text: &'a [u8],
    offset: usize,
    chset: Chset,
    alternatives: usize,
}

impl Parser<'_> {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.offset).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.offset += usize::from(found);
        found
    }

    fn fail<T>(&self, kind: &'static ErrorKind) -> Parsed<T> {
        Err((kind.fault(), self.offset))
    }

    fn sequence(&mut self) -> Parsed<Vec<Atom>> {
        let (start, alternatives_before) = (self.offset, self.alternatives);
        let mut atoms = Vec::new();
        while let Some((min, max)) = self.counts()? {
            let element = match self.peek() {
                Some(b'"') => self.literal()?,
                Some(b'(') => self.alternation()?,
                Some(b'A'..=b'Z' | b'a'..=b'z') => self.codes()?,
                // Once it has seen an alternation, GT.M names this mistake differently.
                Some(b',' | b')') => return self.fail(&PATCLASS),
                _ if self.alternatives > alternatives_before => return self.fail(&PATCODE),
                _ => return self.fail(&PATCLASS),
            };
            if element != Element::Literal(Vec::new()) {
                atoms.push(Atom { min, max, element });
            }
        }
        let bounded = atoms.iter().all(|atom| atom.max < MAX_STRING_LENGTH);
        if bounded && atoms.chunk_by(|one, next| one.element == next.element).count() > MAX_ATOMS {
            return self.fail(&PATMAXLEN);
        }
        if self.offset == start { self.fail(&PATCODE) } else { Ok(atoms) }
    }

    fn counts(&mut self) -> Parsed<Option<(usize, usize)>> {
        let min = self.number();
        if !self.eat(b'.') {
            return Ok(min.map(|count| (count, count)));
        }
        let (min, max) = (min.unwrap_or(0), self.number().unwrap_or(MAX_STRING_LENGTH));
        if max < min { self.fail(&PATUPPERLIM) } else { Ok(Some((min, max))) }
    }

    fn number(&mut self) -> Option<usize> {
        let mut number = None;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            number = Some((number.unwrap_or(0) * 10 + usize::from(digit - b'0')).min(MAX_STRING_LENGTH));
            self.offset += 1;
        }
        number
    }

    fn literal(&mut self) -> Parsed<Element> {
        self.eat(b'"');
        let mut codes = Vec::new();
        // A quotation mark ends the string unless another follows, which then stands for one.
        while !self.eat(b'"') || self.peek() == Some(b'"') {
            let next = match self.chset {
                Chset::M => self.peek().map(|byte| (byte.into(), 1)),
                Chset::Utf8 => character::first(&self.text[self.offset..]).map(|c| (c.into(), c.len_utf8())),
                Chset::Utf16 => utf16::first(&self.text[self.offset..]).map(|(unit, n)| (unit.into(), n)),
            };
            let Some((code, length)) = next else { return self.fail(&PATLIT) };
            codes.push(code);
            self.offset += length;
        }
        Ok(Element::Literal(codes))
    }

    fn alternation(&mut self) -> Parsed<Element> {
        self.eat(b'(');
        let (number, mut alternatives) = (self.alternatives, Vec::new());
        loop {
            self.alternatives += 1;
            if self.alternatives > MAX_ALTERNATIVES {
                return self.fail(&PATMAXLEN);
            }
            alternatives.push(self.sequence()?);
            if self.eat(b')') {
                return Ok(Element::Alternation { number, alternatives });
            }
            if !self.eat(b',') {
                return self.fail(if self.peek().is_some() { &PATCODE } else { &COMMAORRPAREXP });
            }
        }
    }

    fn codes(&mut self) -> Parsed<Element> {
        let (mut classes, mut undefined) = (Classes::default(), Vec::new());
        while let Some(code) =
            self.peek().filter(u8::is_ascii_alphabetic).map(|code| code.to_ascii_uppercase())
        {
            match Classes::of_code(code) {
                Some(more) => classes = classes.union(more),
                None if code >= b'Y' => return self.fail(&PATCLASS),
                None => undefined.push(code),
            }
            self.offset += 1;
        }
        if classes != Classes::default() {
            return Ok(Element::Class(classes));
        }
        Ok(Element::Undefined(('A'..='X').filter(|&code| undefined.contains(&(code as u8))).collect()))
    }
}
