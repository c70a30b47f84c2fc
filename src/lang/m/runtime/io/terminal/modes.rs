//! What USE can set on a terminal.

/// A set of bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Keys([u64; 4]);

impl Keys {
    pub fn of(bytes: &[u8]) -> Self {
        let mut keys = Self::default();
        bytes.iter().for_each(|byte| keys.0[usize::from(byte / 64)] |= 1 << (byte % 64));
        keys
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |byte| self.contains(*byte))
    }
}

/// What USE has set.
#[derive(Clone, Copy, Default)]
pub struct Modes {
    pub cenable: bool,
    pub canonical: bool,
    pub convert: bool,
    pub echo: bool,
    pub editing: bool,
    pub empty_terminates: bool,
    /// Whether Ctrl-H erases a character, and Ctrl-U and Ctrl-X the line, even without CANONICAL.
    pub erasing: bool,
    pub escape: bool,
    /// Whether a tab echoes as a blank, and other controls as nothing.
    pub hides_controls: bool,
    pub insert: bool,
    pub pasthru: bool,
    pub type_ahead: bool,
    /// Whether $X and $Y follow control characters, and whether they pass over escape sequences.
    pub filter_characters: bool,
    pub filter_escapes: bool,
    pub traps: Keys,
    /// Without any of its own, a terminal has Return, line feed and Escape.
    pub terminators: Option<Keys>,
}
