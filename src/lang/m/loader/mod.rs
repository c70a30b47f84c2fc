//! From a name to code that can run: the search path, archives, routines and classes.

pub mod classes;
pub mod routines;
