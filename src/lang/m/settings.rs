//! GT.M's settings that change what a program means, as its environment variables give them.

use crate::value::Chset;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub chset: Chset,
    /// `gtm_side_effects`: an operand is read in its turn, not when its operator is applied.
    pub ordered_operands: bool,
    /// `gtm_boolean`: `&` and `!` evaluate a right side that has side effects, even when the left decides.
    pub full_boolean: bool,
    /// `gtm_stdxkill`: an exclusive KILL spares an array only if it lists every name of that array.
    pub standard_exclusive_kill: bool,
}

impl Settings {
    pub fn new(chset: Chset, mut variable: impl FnMut(&str) -> Option<Vec<u8>>) -> Self {
        let mut enabled = |name| variable(name).is_some_and(|value| is_true(&value));
        let ordered_operands = chset == Chset::Utf16 || enabled("gtm_side_effects");
        Self {
            chset,
            ordered_operands,
            full_boolean: enabled("gtm_boolean") || ordered_operands,
            standard_exclusive_kill: enabled("gtm_stdxkill"),
        }
    }

    /// InterSystems' dialect comes with its own kind of string.
    #[inline]
    pub fn is_iris(self) -> bool {
        self.chset == Chset::Utf16
    }

    /// $ZCHSET.
    pub fn chset_name(self) -> &'static str {
        match self.chset {
            Chset::M => "M",
            Chset::Utf8 => "UTF-8",
            Chset::Utf16 => "UTF-16",
        }
    }
}

fn is_true(value: &[u8]) -> bool {
    matches!(value.first(), Some(b'1'..=b'9' | b'T' | b't' | b'Y' | b'y'))
}
