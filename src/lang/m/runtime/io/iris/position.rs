//! What each character that is written does to $X and $Y.

use crate::device::{Carriage, Escape};
use crate::value::utf16;

/// $X and $Y start again at these.
pub(super) const COLUMNS: usize = 1 << 14;
pub(super) const ROWS: usize = 1 << 16;

/// A larger margin is none.
const WIDEST_MARGIN: i64 = 255;

pub(super) fn carriage() -> Carriage {
    Carriage::new(COLUMNS, ROWS, false)
}

pub(super) fn set_margin(carriage: &mut Carriage, margin: i64) {
    carriage.wrap = (1..=WIDEST_MARGIN).contains(&margin);
    carriage.width = if carriage.wrap { margin as usize } else { COLUMNS };
}

/// Moves over `text`, as far as the margin allows, and tells how many bytes that was.
#[inline]
pub(super) fn advance(carriage: &mut Carriage, text: &[u8]) -> usize {
    let is_plain = text.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~'));
    if is_plain && !carriage.wrap {
        carriage.x = (carriage.x + text.len()) % COLUMNS;
        return text.len();
    }
    let (mut length, mut sequence) = (0, Escape::Outside);
    for (unit, bytes) in utf16::split(text) {
        sequence = sequence.after(bytes[0]);
        match bytes[0] {
            _ if sequence.is_inside() || sequence == Escape::Complete => {}
            b'\x08' => carriage.x = carriage.x.saturating_sub(1),
            b'\n' => carriage.feed(1),
            b'\x0c' => carriage.home(),
            b'\r' => carriage.x = 0,
            byte if byte != b'\t' && utf16::is_control(unit) => {}
            _ if carriage.wrap && carriage.x >= carriage.width => break,
            _ => carriage.x = (carriage.x + 1) % COLUMNS,
        }
        length += bytes.len();
    }
    length
}
