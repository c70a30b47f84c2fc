//! From text to statements, and from a statement to a command.
//!
//! DCL parses a command only after it has put in the values of symbols. So a [`Procedure`] knows no more
//! than where its statements, labels, blocks and data are, and [`parse`] does the rest when one is reached.

mod arguments;
mod command;
mod cursor;
mod expression;
mod procedure;
pub mod scan;
mod words;

pub use arguments::Arguments;
pub use command::{Assignment, Command, Condition, RightSide, SymbolScope, Write, first_word, parse};
pub use expression::{Expression, Form, Operator, Sign, parse_expression};
pub use procedure::{Procedure, Role, Statement};
pub use words::{Lexical, Qualifier, Verb, choose};
