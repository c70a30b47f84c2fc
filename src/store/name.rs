//! The name of a global, with its namespace.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::Fault;
use super::encoding;
use super::key::Key;
use crate::value::{MapKey, Subscript};

/// Names order by namespace and then by name, as their keys do.
#[derive(Clone)]
pub struct GlobalName {
    /// The start of the key, which settles most comparisons.
    head: u128,
    parts: Rc<Parts>,
}

struct Parts {
    hash: u64,
    key: Key,
    namespace: Box<[u8]>,
    name: Box<[u8]>,
}

const HEAD_LENGTH: usize = size_of::<u128>();

impl GlobalName {
    /// The default namespace is empty, and `name` has no caret.
    pub fn new(namespace: &[u8], name: &[u8]) -> Self {
        let mut key = Key::default();
        encoding::push_string(&mut key, namespace);
        encoding::push_string(&mut key, name);
        let head = u128::from_be_bytes(std::array::from_fn(|index| key.get(index).copied().unwrap_or(0)));
        let hash = FxBuildHasher.hash_one(&key[..]);
        Self { head, parts: Rc::new(Parts { hash, key, namespace: namespace.into(), name: name.into() }) }
    }

    pub fn namespace(&self) -> &[u8] {
        &self.parts.namespace
    }

    pub fn name(&self) -> &[u8] {
        &self.parts.name
    }

    #[inline]
    pub(super) fn hash(&self) -> u64 {
        self.parts.hash
    }

    /// Takes the name off the front of a key, leaving the subscripts.
    pub(super) fn take(key: &mut &[u8]) -> Result<Self, Fault> {
        let (namespace, name) = (encoding::take(key)?, encoding::take(key)?);
        Ok(Self::new(&namespace.text(), &name.text()))
    }

    /// The key of this global's node at `path`.
    #[inline]
    pub(super) fn key(&self, path: &[Subscript]) -> Key {
        let mut key = self.parts.key.clone();
        encoding::push_path(&mut key, path);
        key
    }
}

impl Ord for GlobalName {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.head.cmp(&other.head).then_with(|| {
            if self.parts.key.len() <= HEAD_LENGTH {
                Ordering::Equal
            } else {
                self.parts.key.cmp(&other.parts.key)
            }
        })
    }
}

impl PartialOrd for GlobalName {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for GlobalName {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.head == other.head
            && (Rc::ptr_eq(&self.parts, &other.parts) || self.parts.key == other.parts.key)
    }
}

impl Eq for GlobalName {}

impl Hash for GlobalName {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.parts.hash);
    }
}

impl MapKey for GlobalName {
    #[inline(always)]
    fn is_same(&self, other: &Self) -> bool {
        self == other
    }
}

impl fmt::Debug for GlobalName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.namespace() {
            [] => write!(f, "^{}", self.name().escape_ascii()),
            namespace => write!(f, "^|\"{}\"|{}", namespace.escape_ascii(), self.name().escape_ascii()),
        }
    }
}
