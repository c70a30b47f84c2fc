//! How a [`Value`] is laid out in two words.
//!
//! An enum of the same size is written byte by byte and then moved whole, and the processor stalls on
//! each such move: that was a third of the time of string code. Two plain words travel in registers.
//!
//! | Top byte of `meta` | Rest of `meta` | `payload` |
//! |---|---|---|
//! | [`SHARED`] | the length, and [`OBJECT`] | the address of a [`Header`], which the bytes follow |
//! | [`SHORT`] plus the length | bytes 8 to 14, or zeros | bytes 0 to 7, or zeros |
//! | [`CONTAINER`], [`OMITTED`], [`SQL_NULL`] | | an index |
//! | [`DOUBLE`] | | a float's bits |
//! | [`NUMBER`] | [`INTEGER`], or else [`DECIMAL`] and an exponent | a mantissa |
//!
//! The commonest questions each test one bit, or compare with a small number, and need no 64-bit constant.
//!
//! Safety rests on one invariant, which only this file can break. A shared value's address is that of a
//! live allocation of `layout(capacity)`, whose `owners` counts the values that hold it, and whose first
//! `length` bytes are initialised and do not change while it has another owner.

#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::cmp::Ordering;
use std::marker::PhantomData;
use std::num::NonZeroU64;
use std::{ptr, slice};

use super::Decimal;

pub(super) const SHORT_CAPACITY: usize = 15;

const SHARED: u8 = 0x80;
const SHORT: u8 = 0x40;
const SQL_NULL: u8 = 0x30;
const OMITTED: u8 = 0x20;
const CONTAINER: u8 = 0x10;
const DOUBLE: u8 = 0x01;
const NUMBER: u8 = 0;

const TAG_SHIFT: u32 = 56;
const STRING: u64 = (SHARED as u64) << TAG_SHIFT;
const OBJECT: u64 = 1 << 32;
const INTEGER: u64 = 1;
const DECIMAL: u64 = 2;
/// With 16, the compiler reads an exponent as half of a wider word, which stalls the processor.
const EXPONENT_SHIFT: u32 = 8;

/// A number, a byte string or an object. It remembers which, but reads as a number and as a string.
///
/// Both words are kept little-endian, so that the bytes of a short string lie in order.
#[repr(C)]
pub struct Value {
    payload: u64,
    meta: NonZeroU64,
    /// The count of owners is not atomic.
    thread: PhantomData<*const Header>,
}

// Rust does not promise how `Option` lays out a struct, and `Value::integer_in` depends on it: `Some` must be the
// value's own two words, and `None` must have a second word that is initialised and is no integer's. The compiler
// works these out itself, and refuses to read a word that is not initialised, so another layout fails the build.
const _: () = {
    const NONE: &Option<Value> = &None;
    const SOME: &Option<Value> = &Some(Value::small_integer(-7));
    assert!(size_of::<Option<Value>>() == size_of::<[u64; 2]>());
    assert!(align_of::<Option<Value>>() == align_of::<u64>());
    assert!(Value::integer_in(NONE).is_none());
    assert!(matches!(Value::integer_in(SOME), Some(-7)));
};

struct Header {
    owners: Cell<u32>,
    capacity: u32,
    /// An object's id, or a string's bookmark.
    note: Cell<u64>,
}

fn layout(capacity: u32) -> Layout {
    let size = size_of::<Header>().checked_add(capacity as usize);
    size.and_then(|size| Layout::from_size_align(size, align_of::<Header>()).ok()).expect("the string fits")
}

fn checked_length(length: usize) -> u32 {
    u32::try_from(length).expect("no string comes near 4 GiB")
}

impl Value {
    pub const EMPTY: Self = Self::short(0, 0);
    /// An argument that was left out, or a gap in a list. It reads as `""`, and no variable holds it.
    pub const OMITTED: Self = Self::tagged(OMITTED, 0, 0);
    /// YottaDB's $ZYSQLNULL. It reads as `""`, is no number, and is the last of all subscripts.
    pub const SQL_NULL: Self = Self::tagged(SQL_NULL, 0, 0);

    #[inline(always)]
    const fn pack(meta: u64, payload: u64) -> Self {
        let meta = NonZeroU64::new(meta.to_le()).expect("every form sets a bit");
        Self { payload: payload.to_le(), meta, thread: PhantomData }
    }

    /// Never for [`SHARED`].
    #[inline(always)]
    const fn tagged(tag: u8, rest: u64, payload: u64) -> Self {
        Self::pack((tag as u64) << TAG_SHIFT | rest, payload)
    }

    #[inline(always)]
    fn meta(&self) -> u64 {
        u64::from_le(self.meta.get())
    }

    #[inline(always)]
    fn payload(&self) -> u64 {
        u64::from_le(self.payload)
    }

    #[inline(always)]
    fn tag(&self) -> u8 {
        (self.meta() >> TAG_SHIFT) as u8
    }

    /// `integer` must be below [`Decimal::INTEGER_LIMIT`] in magnitude, or else it has two forms.
    #[inline(always)]
    pub const fn small_integer(integer: i64) -> Self {
        Self::tagged(NUMBER, INTEGER, integer as u64)
    }

    /// Any decimal but a small integer.
    #[inline(always)]
    pub(super) fn other_decimal(Decimal { mantissa, exponent }: Decimal) -> Self {
        Self::tagged(NUMBER, DECIMAL | u64::from(exponent as u16) << EXPONENT_SHIFT, mantissa as u64)
    }

    /// A binary float, which only $DOUBLE and its kin make.
    pub fn double(double: f64) -> Self {
        Self::tagged(DOUBLE, 0, double.to_bits())
    }

    /// An alias container: the index of an array in its owner's arena. It reads as `""`.
    pub fn container(index: u32) -> Self {
        Self::tagged(CONTAINER, 0, index.into())
    }

    /// A string of up to [`SHORT_CAPACITY`] bytes, the first in the lowest bits and zeros above the last.
    #[inline(always)]
    pub(super) const fn short(bytes: u128, length: usize) -> Self {
        Self::tagged(SHORT | (length & SHORT_CAPACITY) as u8, (bytes >> 64) as u64, bytes as u64)
    }

    /// The parts joined, which are not all empty.
    #[inline]
    pub(super) fn long(parts: &[&[u8]]) -> Self {
        let length = checked_length(parts.iter().map(|part| part.len()).fold(0, usize::saturating_add));
        // The allocator rounds up in any case.
        let capacity = length.checked_next_multiple_of(16).unwrap_or(length);
        // SAFETY: the layout has room for the header and for all the parts, which cannot overlap it.
        unsafe {
            let header = alloc::alloc(layout(capacity)).cast::<Header>();
            if header.is_null() {
                alloc::handle_alloc_error(layout(capacity));
            }
            header.write(Header { owners: Cell::new(1), capacity, note: Cell::new(0) });
            let mut end = header.add(1).cast::<u8>();
            for part in parts {
                end.copy_from_nonoverlapping(part.as_ptr(), part.len());
                end = end.add(part.len());
            }
            Self::pack(STRING | u64::from(length), header.expose_provenance() as u64)
        }
    }

    /// A reference to an object. It reads as the parts of `text` joined, such as `3@Sample.Person`.
    pub fn object(id: u32, text: &[&[u8]]) -> Self {
        let mut object = Self::long(text);
        object.meta |= OBJECT.to_le();
        object.header().inspect(|header| header.note.set(id.into()));
        object
    }

    /// The number of a value that is held as an integer below [`Decimal::INTEGER_LIMIT`].
    #[inline(always)]
    pub fn as_integer(&self) -> Option<i64> {
        (self.meta() == INTEGER).then_some(self.payload() as i64)
    }

    /// As [`Self::as_integer`], by one test for both `None` and other forms.
    #[inline(always)]
    pub const fn integer_in(slot: &Option<Self>) -> Option<i64> {
        // SAFETY: the assertions under `Value` show that the slot is two words, of which the second is always
        // initialised. If that is an integer's `meta`, the slot has a value, and the first is its payload.
        unsafe {
            let words = ptr::from_ref(slot).cast::<u64>();
            if words.add(1).read() == INTEGER.to_le() {
                Some(i64::from_le(words.read() as i64))
            } else {
                None
            }
        }
    }

    /// The number of a value that is held as a decimal.
    #[inline(always)]
    pub fn as_number(&self) -> Option<Decimal> {
        let meta = u32::try_from(self.meta()).ok()?;
        Some(Decimal { mantissa: self.payload() as i64, exponent: (meta >> EXPONENT_SHIFT) as i16 })
    }

    #[inline]
    pub fn as_double(&self) -> Option<f64> {
        (self.tag() == DOUBLE).then(|| f64::from_bits(self.payload()))
    }

    #[inline]
    pub fn as_container(&self) -> Option<u32> {
        (self.tag() == CONTAINER).then_some(self.payload() as u32)
    }

    #[inline(always)]
    pub fn is_object(&self) -> bool {
        self.is_shared() && self.meta() & OBJECT != 0
    }

    /// The id of an object.
    #[inline(always)]
    pub fn as_object(&self) -> Option<u32> {
        if !self.is_object() {
            return None;
        }
        self.header().map(|header| header.note.get() as u32)
    }

    #[inline]
    pub fn is_omitted(&self) -> bool {
        self.tag() == OMITTED
    }

    #[inline]
    pub fn is_sql_null(&self) -> bool {
        self.tag() == SQL_NULL
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.tag(), SHORT | CONTAINER | OMITTED)
    }

    /// The bytes of a value that is not held as a number.
    #[inline(always)]
    pub fn as_string(&self) -> Option<&[u8]> {
        if self.is_shared() {
            return self.as_shared();
        }
        let length = usize::from(self.tag()) & SHORT_CAPACITY;
        // SAFETY: these bytes are among the value's own 16, which have no padding.
        (self.tag() >= CONTAINER)
            .then(|| unsafe { slice::from_raw_parts(ptr::from_ref(self).cast(), length) })
    }

    /// The bytes of a long string or of an object.
    #[inline(always)]
    pub(super) fn as_shared(&self) -> Option<&[u8]> {
        self.header()?;
        // SAFETY: the bytes follow the header. They last and stay as they are while this owner is borrowed.
        Some(unsafe { slice::from_raw_parts(self.address().add(1).cast(), self.meta() as u32 as usize) })
    }

    /// The bytes of a string that is held in place, the first in the lowest bits, and how many they are.
    #[inline(always)]
    pub fn as_short(&self) -> Option<(u128, usize)> {
        let bytes = u128::from(self.meta() << 8 >> 8) << 64 | u128::from(self.payload());
        self.is_short().then_some((bytes, usize::from(self.tag()) & SHORT_CAPACITY))
    }

    #[inline(always)]
    fn is_short(&self) -> bool {
        self.tag() & SHORT != 0
    }

    /// Whether this is a string too long to be held in place, or an object.
    #[inline(always)]
    pub fn is_shared(&self) -> bool {
        self.tag() & SHARED != 0
    }

    /// The length of a string that is too long to be held in place.
    #[inline(always)]
    pub fn long_length(&self) -> Option<usize> {
        (self.is_shared() && self.meta() & OBJECT == 0).then_some(self.meta() as u32 as usize)
    }

    /// How two short strings order, by their bytes.
    #[inline(always)]
    pub(super) fn compare_short(&self, other: &Self) -> Option<Ordering> {
        // The length comes last, where it parts strings that differ only in trailing zeros.
        let key =
            |it: &Self| u128::from(it.payload().swap_bytes()) << 64 | u128::from(it.meta().swap_bytes());
        (self.is_short() && other.is_short()).then(|| key(self).cmp(&key(other)))
    }

    /// To be compared with another's, and for nothing else.
    #[inline(always)]
    pub(super) fn words(&self) -> [u64; 2] {
        [self.payload, self.meta.get()]
    }

    /// Whether one is a copy of the other. Equal long strings need not be.
    #[inline(always)]
    pub fn is_same(&self, other: &Self) -> bool {
        (self.meta, self.payload) == (other.meta, other.payload)
    }

    /// Whether both are of a form in which only the same values are equal.
    #[inline(always)]
    pub(super) fn is_comparable_by_identity(&self, other: &Self) -> bool {
        (self.is_short() && other.is_short()) || (self.meta() | other.meta()) == INTEGER
    }

    /// The bytes that a shared value takes outside itself, and how many values share them.
    pub fn allocation(&self) -> Option<(usize, usize)> {
        self.header().map(|header| (layout(header.capacity).size(), header.owners.get() as usize))
    }

    /// A word that all copies of a long string share, to remember a place in it. It starts as zero.
    #[inline]
    pub(super) fn note(&self) -> Option<&Cell<u64>> {
        self.header().filter(|_| self.meta() & OBJECT == 0).map(|header| &header.note)
    }

    /// Appends what [`Self::as_short`] has given, if this is the only owner of a long string and that has room.
    #[inline(always)]
    pub fn push_in_place(&mut self, bytes: u128, count: usize) -> Option<()> {
        let (length, header, bytes) = (self.long_length()?, self.header()?, bytes.to_le_bytes());
        let room = if header.owners.get() == 1 { header.capacity as usize - length } else { 0 };
        // SAFETY: nothing else refers to the allocation, and it has `room` beyond `length`. At least `count` bytes are
        // written there. The new value takes over the old one's share.
        unsafe {
            let end = self.address().add(1).cast::<u8>().add(length);
            match (count, room) {
                (1, 1..) => end.write(bytes[0]),
                (..=SHORT_CAPACITY, 16..) => end.cast::<[u8; 16]>().write(bytes),
                _ => return None,
            }
            ptr::write(self, Self::pack(self.meta() + count as u64, self.payload()));
        }
        Some(())
    }

    /// Appends `tail` if this is the only owner of a long string, and says whether it did.
    #[inline(always)]
    pub(super) fn extend(&mut self, tail: &[u8]) -> bool {
        let (old, capacity) = match (self.long_length(), self.header()) {
            (Some(length), Some(header)) if header.owners.get() == 1 => (length, header.capacity),
            _ => return false,
        };
        let mut header = self.address();
        let length = checked_length(old.saturating_add(tail.len()));
        // SAFETY: nothing else refers to the allocation, so `tail` is not in it, and it may move. It
        // has room for `length` bytes before any is written.
        unsafe {
            if length > capacity {
                let grown = length.max(capacity.saturating_mul(2));
                header = alloc::realloc(header.cast(), layout(capacity), layout(grown).size()).cast();
                if header.is_null() {
                    alloc::handle_alloc_error(layout(grown));
                }
                (*header).capacity = grown;
            }
            let end = header.add(1).cast::<u8>().add(old);
            end.copy_from_nonoverlapping(tail.as_ptr(), tail.len());
            // The new value takes over the old one's share.
            ptr::write(self, Self::pack(STRING | u64::from(length), header.expose_provenance() as u64));
        }
        true
    }

    #[inline(always)]
    fn address(&self) -> *mut Header {
        ptr::with_exposed_provenance_mut(self.payload() as usize)
    }

    #[inline(always)]
    fn header(&self) -> Option<&Header> {
        if !self.is_shared() {
            return None;
        }
        // SAFETY: the header lasts while this owner does, so its address is not null. Callers would test that.
        unsafe {
            std::hint::assert_unchecked(self.payload() != 0);
            Some(&*self.address())
        }
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(Header { owners, .. }) = self.header() {
            owners.set(owners.get().checked_add(1).unwrap_or_else(|| std::process::abort()));
        }
        Self { payload: self.payload, meta: self.meta, thread: PhantomData }
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if self.is_shared() {
            std::hint::cold_path();
            // SAFETY: this value had a share, and is not used again.
            unsafe { release(self.address()) }
        }
    }
}

/// # Safety
/// The caller gives up one share of the allocation at `header`.
#[inline(never)]
unsafe fn release(header: *mut Header) {
    // SAFETY: the caller's share has kept the allocation alive, and the last one frees it.
    unsafe {
        match (*header).owners.get() {
            1 => alloc::dealloc(header.cast(), layout((*header).capacity)),
            owners => (*header).owners.set(owners - 1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(length: usize) -> Vec<u8> {
        (0..length).map(|index| (index * 85) as u8).collect()
    }

    #[test]
    fn strings_of_every_length_keep_their_bytes_when_joined() {
        for (head, tail) in (0..40).flat_map(|head| (0..40).map(move |tail| (sample(head), sample(tail)))) {
            let (whole, mut value) = ([&head[..], &tail[..]].concat(), Value::from(&head[..]));
            assert_eq!(value.as_string(), Some(&head[..]));
            value.append(&tail);
            assert_eq!(value.as_string(), Some(&whole[..]));
            assert_eq!(Value::concat(&[&head, &tail]), value);
            assert_eq!(value.is_shared(), whole.len() > SHORT_CAPACITY);
        }
    }

    #[test]
    fn appending_leaves_every_copy_alone() {
        let (mut value, mut copies) = (Value::EMPTY, Vec::new());
        for (index, byte) in sample(3000).into_iter().enumerate() {
            if index % 97 == 0 {
                copies.push((index, value.clone()));
            }
            if value.push_in_place(byte.into(), 1).is_none() {
                value.append(&[byte]);
            }
        }
        drop(value);
        for (length, copy) in copies {
            assert_eq!(copy.as_string(), Some(&sample(length)[..]));
        }
    }

    #[test]
    fn a_short_string_is_appended_wherever_there_is_room() {
        let (mut value, mut expected, mut in_place) = (Value::EMPTY, Vec::new(), 0);
        for tail in (0..200).map(|round| sample(round % 16)) {
            let (bytes, count) = Value::from(&tail[..]).as_short().unwrap();
            match value.push_short(bytes, count).or_else(|| value.push_in_place(bytes, count)) {
                Some(()) => in_place += 1,
                None => value.append(&tail),
            }
            expected.extend(tail);
            assert_eq!(value.as_string(), Some(&expected[..]));
        }
        assert!(in_place > 150);
    }

    #[test]
    fn only_an_integer_is_found_in_a_slot() {
        let slots =
            [Some((-7).into()), None, Some("7".into()), Some(Value::double(f64::from_bits(u64::MAX)))];
        assert_eq!(slots.each_ref().map(Value::integer_in), [Some(-7), None, None, None]);
    }

    #[test]
    fn an_object_is_a_string_once_it_is_appended_to() {
        let mut value = Value::object(u32::MAX, &[b"1@", b"A"]);
        assert_eq!((value.as_object(), value.note()), (Some(u32::MAX), None));
        assert_eq!(value, Value::from("1@A"));
        value.append(b"x");
        assert_eq!((value.as_object(), value.as_string()), (None, Some(&b"1@Ax"[..])));
    }
}
