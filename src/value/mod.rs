//! Values as M has them: decimals, byte strings, their collation, and ordered trees of them.
//!
//! Nothing here does I/O or knows about programs.

pub mod character;
mod decimal;
mod ordered_map;
mod scalar;
mod subscript;
#[cfg(test)]
pub mod table;
mod tree;
pub mod zwrite;

pub use decimal::{ArithmeticError, Decimal};
pub use ordered_map::{Direction, MapKey, OrderedMap};
pub use scalar::{Text, Value};
pub use subscript::Subscript;
pub use tree::{Presence, Tree};

/// The longest string, in bytes.
pub const MAX_STRING_LENGTH: usize = 1 << 20;

/// How the bytes of a string make characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Chset {
    /// One byte is one character.
    #[default]
    M,
    Utf8,
}
