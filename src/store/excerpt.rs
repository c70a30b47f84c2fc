//! The stored nodes that a run has read. A database of only these gives that run the same answers,
//! since every answer is a node that is there, or the nearest one that is.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::disk::Node;
use super::{Database, Fault, GlobalName, StoreError, encoding};

/// Keys and values, encoded as in the file.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(from = "Vec<(Vec<u8>, Vec<u8>)>", into = "Vec<(Vec<u8>, Vec<u8>)>")]
pub struct Excerpt(BTreeMap<Vec<u8>, Vec<u8>>);

impl From<Vec<(Vec<u8>, Vec<u8>)>> for Excerpt {
    fn from(nodes: Vec<(Vec<u8>, Vec<u8>)>) -> Self {
        Self(nodes.into_iter().collect())
    }
}

impl From<Excerpt> for Vec<(Vec<u8>, Vec<u8>)> {
    fn from(excerpt: Excerpt) -> Self {
        excerpt.0.into_iter().collect()
    }
}

impl Excerpt {
    pub(super) fn add(&mut self, node: &Node) {
        self.0.entry(node.key().to_vec()).or_insert_with(|| node.value().to_vec());
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Stores the nodes in a database, which is used up as by [`Database::load`].
    pub fn load_into(&self, database: Database) -> Result<(), StoreError> {
        let path = database.path().map(ToOwned::to_owned).unwrap_or_default();
        database.load(|loader| {
            let mut add = |mut key: &[u8], value: &[u8]| -> Result<(), Fault> {
                let name = GlobalName::take(&mut key)?;
                // The load itself reports a failure of the file.
                let _ = loader.set(&name, &encoding::subscripts(key)?, &encoding::value(value)?);
                Ok(())
            };
            self.0
                .iter()
                .try_for_each(|(key, value)| add(key, value))
                .map_err(|fault| StoreError::new(&path, fault))
        })
    }
}
