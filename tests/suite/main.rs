//! The integration tests, as one binary so that they are linked once.

mod cli;
mod conformance;
mod debugger;
mod keyboard;
mod screens;
mod support;
#[cfg(unix)]
mod terminal;
mod variables;
