//! ObjectScript's classes, straight from their source.
//!
//! A [`Definition`] is what one file says. A [`Class`] is that together with all it inherits, ready
//! for the machine. A job's [`Catalog`] has those that it has needed so far.

mod catalog;
mod class;
mod definition;
mod linking;
mod reflection;

pub use catalog::{Catalog, absence};
pub use class::{Class, Member, Method, Parameter, Property, Shape};
pub use definition::{Definition, procedure};
