//! The integration tests, as one binary so that they are linked once.

mod architecture;
mod cli;
mod config;
mod conformance;
#[cfg(unix)]
mod control;
mod dcl;
mod debugger;
mod device_pane;
mod durability;
mod environment;
mod escapes;
mod expected;
mod futures;
mod inspector;
mod iris_write;
mod keyboard;
mod kills;
mod learn;
mod limits;
mod looking;
mod manual;
mod mashing;
mod mouse;
mod objectscript;
mod origins;
#[cfg(target_os = "linux")]
mod output;
mod presenting;
mod recording;
mod released;
mod reverse;
mod reverse_elsewhere;
mod sandbox;
mod screens;
#[cfg(unix)]
mod sharing;
mod signals;
mod sqr;
mod support;
#[cfg(unix)]
mod survival;
#[cfg(unix)]
mod terminal;
mod text;
mod travel;
mod tutor;
mod user;
mod variables;
