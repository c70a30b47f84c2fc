//! Programs do what their languages say.

mod conformance;
mod dcl;
mod direct_mode;
mod environment;
mod iris_write;
mod keyboard;
mod objectscript;
mod objectscript_projects;
mod sql;
mod sqr;
mod threaded;
mod transactions;
mod yottadb;
