//! The functions that take strings apart.

use memchr::memmem;

use crate::lang::dcl::messages::{BADPARAM, INVRANGE};
use crate::lang::dcl::status::DclResult;
use crate::lang::dcl::syntax::{choose, scan};

pub fn extract(offset: usize, length: usize, text: &[u8]) -> &[u8] {
    let rest = text.get(offset..).unwrap_or_default();
    &rest[..length.min(rest.len())]
}

pub fn locate(part: &[u8], text: &[u8]) -> usize {
    memmem::find(text, part).unwrap_or(text.len())
}

pub fn element<'a>(index: usize, delimiter: &'a [u8], text: &'a [u8]) -> DclResult<&'a [u8]> {
    let [mark] = delimiter else { return Err(BADPARAM.about("A delimiter that is not one character")) };
    Ok(text.split(|byte| byte == mark).nth(index).unwrap_or(delimiter))
}

/// What is in quotes stays as it is.
pub fn edit(text: &[u8], edits: &str) -> DclResult<Vec<u8>> {
    let edits =
        edits.split(',').map(|edit| choose(edit, "COLLAPSE COMPRESS LOWERCASE TRIM UNCOMMENT UPCASE"));
    let edits = edits.collect::<DclResult<Vec<_>>>()?;
    let [collapses, compresses, lowers, trims, uncomments, raises] =
        ["COLLAPSE", "COMPRESS", "LOWERCASE", "TRIM", "UNCOMMENT", "UPCASE"]
            .map(|edit| edits.contains(&edit));
    let mut text = if uncomments { scan::without_comment(text) } else { text };
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t');
    if trims {
        text = &text[text.iter().take_while(|byte| is_blank(byte)).count()..];
        let blanks =
            if scan::is_open(text) { 0 } else { text.iter().rev().take_while(|byte| is_blank(byte)).count() };
        text = &text[..text.len() - blanks];
    }
    let (mut edited, mut is_quoted) = (Vec::new(), false);
    for (index, byte) in text.iter().enumerate() {
        is_quoted ^= *byte == b'"';
        match *byte {
            _ if is_quoted => edited.push(*byte),
            b' ' | b'\t' if collapses || compresses && text[..index].last().is_some_and(is_blank) => {}
            b'\t' if compresses => edited.push(b' '),
            _ if raises => edited.push(byte.to_ascii_uppercase()),
            _ if lowers => edited.push(byte.to_ascii_lowercase()),
            _ => edited.push(*byte),
        }
    }
    Ok(edited)
}

/// The number in some bits of a string, counted from the low end of its first byte.
pub fn bits(offset: usize, size: usize, text: &[u8], is_signed: bool) -> DclResult<i32> {
    if size > 32 || offset + size > text.len() * 8 {
        return Err(INVRANGE.into());
    }
    let bit = |index: usize| i64::from(text[index / 8] >> (index % 8) & 1);
    let unsigned = (offset..offset + size).rev().fold(0, |sum, index| sum << 1 | bit(index));
    let is_negative = is_signed && size > 0 && bit(offset + size - 1) == 1;
    Ok((unsigned - (i64::from(is_negative) << size)) as i32)
}
