//! M, as GT.M runs it.

pub mod error;
