//! The languages. Each implements `target`, and knows neither the debugger nor another language.

pub mod m;
pub mod sqr;
