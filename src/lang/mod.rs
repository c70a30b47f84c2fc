//! The languages. Each implements `target`, and knows neither the debugger nor another language.

pub mod dcl;
pub mod m;
pub mod sqr;
