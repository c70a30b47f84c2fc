//! Finding every place of one byte in a string, 16 bytes at a time. Pieces are short and many, so a
//! search that starts afresh for each would spend most of its time starting.

use super::scalar::gathered;

pub(super) const BLOCK: usize = 16;
/// How many bytes [`hits`] looks at.
pub const WINDOW: usize = 64;

/// A bit for each place of `byte` among the first [`WINDOW`] bytes of `text`.
#[inline(always)]
pub fn hits(text: &[u8], byte: u8) -> u64 {
    let text = &text[..text.len().min(WINDOW)];
    let Some(last) = text.last_chunk() else {
        return block_hits(gathered(text), byte) & ((1 << text.len()) - 1);
    };
    let in_block = |block: &[u8; BLOCK]| block_hits(u128::from_le_bytes(*block), byte);
    let mut hits = in_block(last) << (text.len() - BLOCK);
    for start in [0, BLOCK, 2 * BLOCK] {
        let Some(block) = text[start..].first_chunk() else { break };
        hits |= in_block(block) << start;
    }
    hits
}

/// The offset of the `wanted`th `byte`, counted from 1, or else how many there are.
#[inline]
pub fn nth_byte(text: &[u8], byte: u8, wanted: usize) -> Result<usize, usize> {
    let mut seen = 0;
    for (index, window) in text.chunks(WINDOW).enumerate() {
        let mut hits = hits(window, byte);
        while hits != 0 {
            seen += 1;
            if seen == wanted {
                return Ok(index * WINDOW + hits.trailing_zeros() as usize);
            }
            hits &= hits - 1;
        }
    }
    Err(seen)
}

/// With plain words, $PIECE took more than twice the instructions.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn block_hits(block: u128, byte: u8) -> u64 {
    use std::arch::x86_64::{__m128i, _mm_cmpeq_epi8, _mm_movemask_epi8, _mm_set1_epi8};
    // SAFETY: every x86-64 processor has SSE2, and any 16 bytes are a vector.
    unsafe {
        let block = std::mem::transmute::<u128, __m128i>(block);
        (_mm_movemask_epi8(_mm_cmpeq_epi8(block, _mm_set1_epi8(byte as i8))) as u32).into()
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub(super) use word_hits as block_hits;

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
pub(super) fn word_hits(block: u128, byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7F; 8]);
    let in_word = |word: u64| {
        let differences = word ^ u64::from_ne_bytes([byte; 8]);
        let top_bits = !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
        // The product gathers the eight bits in its top byte.
        (top_bits >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
    };
    in_word(block as u64) | in_word((block >> 64) as u64) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_place_is_found_at_every_length() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let text: Vec<u8> = (0..length).map(|_| [0, 1, 0x80, 0xFF][random.usize(..4)]).collect();
            for byte in [0, 0x80, 7] {
                let places: Vec<_> = (0..length).filter(|at| text[*at] == byte).collect();
                for wanted in 1..=places.len() + 1 {
                    assert_eq!(
                        nth_byte(&text, byte, wanted),
                        places.get(wanted - 1).copied().ok_or(places.len())
                    );
                }
                if let Some(block) = text.first_chunk().copied().map(u128::from_le_bytes) {
                    assert_eq!(word_hits(block, byte), block_hits(block, byte));
                }
            }
        }
    }
}
