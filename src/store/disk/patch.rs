//! What one transaction changed, node by node, so that it can be taken back after other commits.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};

use tempfile::SpooledTempFile;

use super::Writer;
use crate::host::progress;
use crate::store::Fault;
use crate::store::key::Key;

const IN_MEMORY_BYTES: usize = 1 << 20;

/// In place of a length, where a node has no value.
const ABSENT: u32 = u32::MAX;

/// One write to one node.
pub struct Change<'a> {
    pub key: &'a Key,
    pub old: Option<&'a [u8]>,
    pub new: Option<&'a [u8]>,
}

#[derive(Default)]
pub struct Patch {
    /// Within each, the keys rise, as a [`Writer`] needs.
    passes: Vec<BufWriter<SpooledTempFile>>,
    last: Option<Key>,
}

impl Patch {
    pub(super) fn record(&mut self, Change { key, old, new }: Change) -> Result<(), Fault> {
        if self.last.replace(key.clone()).is_none_or(|last| *key <= last) {
            self.passes.push(BufWriter::new(SpooledTempFile::new(IN_MEMORY_BYTES)));
        }
        let Some(pass) = self.passes.last_mut() else { return Ok(()) };
        for field in [Some(&key[..]), old, new] {
            pass.write_all(&field.map_or(ABSENT, |bytes| bytes.len() as u32).to_le_bytes())?;
            pass.write_all(field.unwrap_or_default())?;
        }
        Ok(())
    }

    /// Puts the old values back. It is a conflict if a node no longer has its new one.
    pub fn revert(&mut self, writer: &mut Writer) -> Result<(), Fault> {
        for pass in self.passes.iter_mut().rev() {
            pass.rewind()?;
            let mut input = BufReader::new(pass.get_mut());
            while !input.fill_buf()?.is_empty() {
                progress::tick()?;
                let key = Key::from(&field(&mut input)?.unwrap_or_default()[..]);
                let (old, new) = (field(&mut input)?, field(&mut input)?);
                if writer.get(&key)? != new.as_deref() {
                    return Err(Fault::Conflict);
                }
                writer.put(&key, old.as_deref())?;
            }
            writer.rewind()?;
        }
        Ok(())
    }
}

fn field(input: &mut impl Read) -> io::Result<Option<Vec<u8>>> {
    let mut length = [0; size_of::<u32>()];
    input.read_exact(&mut length)?;
    let length = Some(u32::from_le_bytes(length)).filter(|length| *length != ABSENT);
    let mut bytes = length.map(|length| vec![0; length as usize]);
    input.read_exact(bytes.as_deref_mut().unwrap_or_default())?;
    Ok(bytes)
}
