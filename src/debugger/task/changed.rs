//! The lines whose commands an edit has changed. Comments, spacing and the spelling of a command do not count.

use std::ops::Range;

use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices};

use crate::host::Edit;
use crate::target::{Location, SourceLine, Target};

/// The first commands of those lines, in the program before the edits and in the one after them.
pub fn changed_commands(edits: &[Edit], old: &dyn Target, new: &dyn Target) -> [Vec<Location>; 2] {
    let (mut removed, mut added) = (Vec::new(), Vec::new());
    for edit in edits {
        let first_line = |target: &dyn Target| target.resolve(&format!("{}:1", edit.name.display())).ok();
        let (Some(before), Some(after)) = (first_line(old), first_line(new)) else { continue };
        let [old_lines, new_lines] = [&before, &after].map(|line| line.source.lines().collect::<Vec<_>>());
        for lines in differences(&old_lines, &new_lines) {
            let (old_places, old_code) = code(old, &before, lines.old_range());
            let (new_places, new_code) = code(new, &after, lines.new_range());
            for change in differences(&old_code, &new_code) {
                removed.extend_from_slice(&old_places[change.old_range()]);
                added.extend_from_slice(&new_places[change.new_range()]);
            }
        }
    }
    [removed, added]
}

fn differences<T: Ord + std::hash::Hash>(old: &[T], new: &[T]) -> impl Iterator<Item = DiffOp> + use<T> {
    capture_diff_slices(Algorithm::Patience, old, new)
        .into_iter()
        .filter(|change| change.tag() != DiffTag::Equal)
}

/// For each of these lines that has commands: its first, and a text that is the same if the line does the same.
fn code(target: &dyn Target, within: &SourceLine, lines: Range<usize>) -> (Vec<Location>, Vec<Vec<u8>>) {
    let of_line = |index| {
        let line = SourceLine { index, ..within.clone() };
        let (text, commands) = (line.source.line(index)?, target.commands(&line));
        let abbreviations = target.abbreviations(&line);
        let start = commands.first()?.range().start;
        let mut code: Vec<u8> =
            text.get(..start)?.iter().copied().filter(|it| !it.is_ascii_whitespace()).collect();
        for command in &commands {
            let mut spelled = text.get(command.range())?.trim_ascii_end().to_vec();
            for short in
                abbreviations.iter().rev().filter(|it| command.range().contains(&it.span.range().start))
            {
                let [from, to] = [short.span.start, short.span.end].map(|at| (at - command.start) as usize);
                spelled.splice(from.min(spelled.len())..to.min(spelled.len()), short.in_full.bytes());
            }
            spelled.iter_mut().take_while(|it| it.is_ascii_alphabetic()).for_each(u8::make_ascii_lowercase);
            code.extend(spelled.into_iter().chain([b'\n']));
        }
        Some((Location { span: commands[0], line: line.clone() }, code))
    };
    lines.filter_map(of_line).unzip()
}
