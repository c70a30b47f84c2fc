//! M, as GT.M runs it.

pub mod error;
pub mod functions;
pub mod io;
pub mod pattern;
pub mod system;
