//! Names of variables, labels and routines, interned so that the machine can index by them.
//!
//! The table only grows, and nothing that a program can see depends on the order of its entries.

use std::cell::RefCell;
use std::fmt;

use rustc_hash::FxHashMap;

/// Further characters of a name are ignored.
const SIGNIFICANT_LENGTH: usize = 31;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

#[derive(Default)]
struct Table {
    names: FxHashMap<&'static [u8], Name>,
    texts: Vec<&'static [u8]>,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::default();
}

impl Name {
    pub fn new(text: &[u8]) -> Self {
        let text = &text[..text.len().min(SIGNIFICANT_LENGTH)];
        TABLE.with_borrow_mut(|table| {
            if let Some(&name) = table.names.get(text) {
                return name;
            }
            let name = Self(table.texts.len() as u32);
            let text: &'static [u8] = Box::leak(text.into());
            table.names.insert(text, name);
            table.texts.push(text);
            name
        })
    }

    /// `text` as the name of a variable or routine, if all of it is one.
    pub fn parse(text: &[u8]) -> Option<Self> {
        (!text.is_empty() && name_length(text) == text.len()).then(|| Self::new(text))
    }

    pub fn text(self) -> &'static [u8] {
        TABLE.with_borrow(|table| table.texts[self.index()])
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The name that [`Name::index`] gave `index` for.
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }
}

/// How many bytes at the start of `text` make a name: a letter or `%`, then letters and digits.
pub fn name_length(text: &[u8]) -> usize {
    match text {
        [b'%' | b'A'..=b'Z' | b'a'..=b'z', rest @ ..] => {
            1 + rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()
        }
        _ => 0,
    }
}

/// How many bytes at the start of `text` make a label: a name, or digits.
pub fn label_length(text: &[u8]) -> usize {
    name_length(text).max(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(self.text()))
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<Name> for crate::value::Value {
    fn from(name: Name) -> Self {
        name.text().into()
    }
}
