//! What a running job has outside its variables: devices, the operating system, and SQL.

pub mod io;
pub mod sql;
pub mod system;
