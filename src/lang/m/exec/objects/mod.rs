//! ObjectScript's objects: where they live, how their members are reached, and when they close.

mod dump;
mod generators;
mod lifetime;
mod messages;
mod primitives;
mod properties;

pub use dump::{Member, Row as DumpRow, Section};
