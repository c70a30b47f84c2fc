//! What Tab does in a prompt: it completes a command, a theme, a place or a variable.

use std::collections::BTreeSet;

use crate::present::Spec;
use crate::target::Nodes;
use crate::tui::overlays::{Prompt, PromptContext};
use crate::tui::state::Purpose;
use crate::value::Direction;

/// How many names of one branch are looked at.
const MOST_NAMES: usize = 5000;

pub fn complete(prompt: &mut Prompt, context: &PromptContext) {
    let typed = prompt.before_cursor();
    let (is_command, command) =
        (matches!(prompt.purpose, Purpose::Command), typed.trim_start().split_once(' '));
    let is_part = |character: char| character.is_alphanumeric() || "%^$.".contains(character);
    let (word, names, ending): (&str, Vec<String>, _) = match command.filter(|_| is_command) {
        None if is_command => {
            (typed.trim_start(), prompt.candidates().into_iter().map(|it| it.name.into()).collect(), " ")
        }
        Some(("theme", name)) => (name, context.themes.names(), ""),
        Some((name, place)) if takes_place(name) && !place.contains(' ') => {
            (place, context.debugger.target().outline(None), "")
        }
        _ => (&typed[typed.trim_end_matches(is_part).len()..], variables(&*context.nodes), ""),
    };
    let names: BTreeSet<String> = names.into_iter().filter(|name| name.starts_with(word)).collect();
    let (Some(first), Some(last)) = (names.first(), names.last()) else { return };
    let shared: String =
        first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
    prompt.insert(&shared[word.len()..]);
    if names.len() == 1 {
        prompt.insert(ending);
    } else if ending.is_empty() {
        prompt.offers = names.into_iter().collect();
    }
}

fn takes_place(command: &str) -> bool {
    command == "open"
        || Spec::named(command).is_some_and(|spec| spec.argument.trim_start_matches('[').starts_with("PLACE"))
}

fn variables(nodes: &dyn Nodes) -> Vec<String> {
    let branches = nodes.children(&[], None, Direction::Forward, usize::MAX).into_iter();
    let entries =
        branches.flat_map(|branch| nodes.children(&[branch.key], None, Direction::Forward, MOST_NAMES));
    entries.map(|entry| entry.name).collect()
}
