//! Finds the brace that ends a member's body.
//!
//! Counting braces is not enough: the code may be wrong, or in a language whose strings and comments
//! are unknown. So the count is believed if the class goes on properly after it. Otherwise the body ends
//! where editors put its end, at a brace in column 1, and one broken method spares the others.

use std::ops::Range;

use super::cursor::Cursor;
use crate::lang::m::syntax::source::Fault;
use crate::lang::m::syntax::source::scan::{balance, closing};

#[derive(Clone, Copy)]
pub enum Language {
    ObjectScript,
    Other,
}

/// Reads the `{ }` that comes next, and gives the range within.
pub fn read(cursor: &mut Cursor, language: Language) -> Result<Range<usize>, Fault> {
    cursor.expect('{')?;
    let (file, start) = (cursor.file, cursor.position);
    let open = start - 1;
    let ends_member = |close: &usize| {
        let next = Cursor { file, position: close + 1 }.ahead();
        next.is_at_member() || next.is_at_class_end()
    };
    let counted = match language {
        Language::ObjectScript => closing(file, open),
        Language::Other => balance(&file[open..], '{', '}').map(|length| open + length),
    };
    let laid_out = || {
        let limit = counted.and_then(|close| cursor.member_lines(close).next()).unwrap_or(file.len());
        let braces = file[start..limit].match_indices("\n}");
        braces.map(|(offset, _)| start + offset + 1).find(ends_member)
    };
    let close = counted
        .filter(ends_member)
        .or_else(laid_out)
        .or(counted)
        .ok_or_else(|| (open..start, "this { is not closed; add }".to_owned()))?;
    cursor.position = close + 1;
    Ok(start..close)
}
