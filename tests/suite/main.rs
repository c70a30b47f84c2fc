//! The integration tests, as one binary so that they are linked once.

mod cli;
mod config;
mod conformance;
mod debugger;
mod device_pane;
mod inspector;
mod keyboard;
mod looking;
mod mouse;
mod reverse;
mod screens;
mod sqr;
mod support;
#[cfg(unix)]
mod terminal;
mod travel;
mod user;
mod variables;
