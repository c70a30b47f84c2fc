//! M, as GT.M runs it.

pub mod error;
pub mod functions;
pub mod pattern;
