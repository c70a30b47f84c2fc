//! Values as M has them: decimals, byte strings, their collation, and ordered trees of them.
//!
//! Nothing here does I/O or knows about programs.

pub(crate) mod bits;
mod bookmark;
pub(crate) mod calendar;
pub(crate) mod character;
mod decimal;
pub(crate) mod display;
mod divisor;
pub(crate) mod double;
pub mod list;
mod numbers;
mod ordered_map;
mod packed;
pub(crate) mod prefetch;
mod quick;
mod scalar;
pub(crate) mod scan;
pub(crate) mod status;
mod subscript;
#[cfg(test)]
pub(crate) mod table;
mod tree;
pub mod utf16;
mod weight;
mod wildcard;
pub mod zwrite;

pub(crate) use bookmark::{Bookmark, BookmarkUnit};
pub use decimal::{ArithmeticError, Decimal, precise, wide};
pub use divisor::Divisor;
pub use numbers::{Number, Numbers, Operator};
pub use ordered_map::Direction;
pub(crate) use ordered_map::{MapKey, OrderedMap, reclaim};
pub use packed::Value;
pub use quick::{ShortString, SmallInteger};
pub(crate) use scalar::Text;
pub use subscript::{Subscript, compare_bytes};
pub use tree::Tree;
pub(crate) use tree::{NullCollation, Presence};
pub(crate) use wildcard::Wildcards;

/// The longest string, in bytes.
pub const MAX_STRING_LENGTH: usize = 1 << 20;
/// The longest string under [`Chset::Utf16`], in characters.
pub const MAX_UTF16_LENGTH: usize = 3_641_144;

/// How the bytes of a string make characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Chset {
    /// One byte is one character.
    #[default]
    M,
    Utf8,
    /// InterSystems' strings, whose characters are UTF-16 code units. See [`utf16`].
    Utf16,
}
