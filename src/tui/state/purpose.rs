//! What a prompt asks for.

use crate::debugger::Place;
use crate::value::Subscript;
use crate::workshop::Prediction;

#[derive(Clone)]
pub enum Purpose {
    Command,
    Code,
    Search,
    /// The condition of a breakpoint at this place.
    Condition(Place),
    Filter,
    /// The new value of a node.
    Value {
        path: Vec<Subscript>,
        reference: String,
    },
    /// A new node, with its value.
    Addition,
    /// What to split this node's value at.
    Delimiter(Vec<Subscript>),
    /// The answer to a lesson's question.
    Guess(Prediction),
}

impl Purpose {
    /// The word under which its lines are kept in the history.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Command => "command",
            Self::Code => "code",
            Self::Search => "search",
            Self::Condition(_) => "condition",
            Self::Filter => "filter",
            Self::Value { .. } => "value",
            Self::Addition => "addition",
            Self::Delimiter(_) => "delimiter",
            Self::Guess(_) => "guess",
        }
    }

    /// Whether the prompt opens with text, which the user may well rub out to the last character.
    pub fn is_prefilled(&self) -> bool {
        matches!(self, Self::Value { .. } | Self::Addition | Self::Condition(_))
    }
}
