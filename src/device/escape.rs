//! Finds the end of an escape sequence, one byte at a time.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Escape {
    #[default]
    Outside,
    Started,
    /// After `ESC [`.
    Parameters,
    /// Only intermediate bytes and the final one can follow.
    Ending,
    Complete,
    Invalid,
}

impl Escape {
    pub const INTRODUCER: u8 = 0x1b;

    pub fn is_inside(self) -> bool {
        matches!(self, Self::Started | Self::Parameters | Self::Ending)
    }

    /// The state after `byte`, which is `Outside` if the byte is no part of a sequence.
    #[must_use]
    pub fn after(self, byte: u8) -> Self {
        match (self, byte) {
            (Self::Outside | Self::Complete | Self::Invalid, Self::INTRODUCER) => Self::Started,
            (Self::Outside | Self::Complete | Self::Invalid, _) => Self::Outside,
            (Self::Started, b'[') | (Self::Parameters, 0x30..0x40) => Self::Parameters,
            (Self::Started, b'O' | b'?' | b';') | (_, 0x20..0x30) => Self::Ending,
            (_, 0x30..0x7f) => Self::Complete,
            _ => Self::Invalid,
        }
    }
}
