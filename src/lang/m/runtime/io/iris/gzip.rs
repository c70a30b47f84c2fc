//! /GZIP. A machine must be cheap to copy, so no compressor is kept between calls: each block that
//! is sent stands alone, and a stream that is still arriving is unpacked again from its start.

use std::io::{ErrorKind, Read, Write};

use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::DeflateEncoder;

use crate::device::{Channel, InputStatus};
use crate::host::{Errno, Host, Outcome};

/// How much output is gathered before it is compressed.
pub const BLOCK: usize = 1 << 16;

const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
const EMPTY_LAST_BLOCK: [u8; 2] = [3, 0];

#[derive(Clone, Default)]
pub struct Gzip {
    /// The checksum and length of the stream that is being written.
    written: Option<(crc32fast::Hasher, u32)>,
    /// Input that is unpacked and unread.
    pub plain: Channel,
    /// How much of the stream that is arriving has gone there.
    delivered: usize,
}

impl Gzip {
    pub fn compress(&mut self, plain: &[u8]) -> Vec<u8> {
        let start = if self.written.is_none() { HEADER.to_vec() } else { Vec::new() };
        let (checksum, length) = self.written.get_or_insert_default();
        checksum.update(plain);
        *length = length.wrapping_add(plain.len() as u32);
        let mut encoder = DeflateEncoder::new(start, Compression::default());
        encoder.write_all(plain).and_then(|()| encoder.flush()).expect("a vector takes any bytes");
        std::mem::take(encoder.get_mut())
    }

    /// What ends the stream, if one has begun.
    pub fn finish(&mut self) -> Option<Vec<u8>> {
        let (checksum, length) = self.written.take()?;
        Some([&EMPTY_LAST_BLOCK[..], &checksum.finalize().to_le_bytes(), &length.to_le_bytes()].concat())
    }

    /// Unpacks all that has arrived.
    pub fn fill(&mut self, host: &mut Host, packed: &mut Channel) -> Outcome<InputStatus> {
        let supply = packed.fill_all(host)?;
        while !packed.buffered().is_empty() {
            let (mut decoder, mut plain) = (GzDecoder::new(packed.buffered()), Vec::new());
            let is_whole = match decoder.read_to_end(&mut plain) {
                Err(error) if error.kind() != ErrorKind::UnexpectedEof => return Err(Errno::INVALID),
                outcome => outcome.is_ok(),
            };
            let fresh = plain.get(self.delivered..).unwrap_or_default();
            self.plain.push_input(fresh);
            self.delivered = if is_whole { 0 } else { plain.len() };
            if is_whole {
                let used = packed.buffered().len() - decoder.into_inner().len();
                packed.consume(host, used);
            }
            if !fresh.is_empty() {
                return Ok(InputStatus::More);
            } else if !is_whole {
                break;
            }
        }
        Ok(supply)
    }
}
