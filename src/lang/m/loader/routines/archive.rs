//! %RO archives: two lines of heading, then for each routine its name, its lines and an empty line.

use std::path::Path;

use crate::lang::m::names::Name;

pub(super) const HEADING_LINES: usize = 2;

pub struct Member {
    pub name: Name,
    /// Where its text starts in the archive, counted from 0.
    pub first_line: usize,
    pub text: Vec<u8>,
}

pub fn is_archive(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["ro", "rsa"].iter().any(|it| extension.eq_ignore_ascii_case(it)))
}

pub fn members(archive: &[u8]) -> Vec<Member> {
    let lines = archive.split(|byte| *byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    let mut lines = lines.enumerate().skip(HEADING_LINES);
    let mut members = Vec::new();
    // Other systems follow the name with `^` and a description.
    while let Some((index, heading)) = lines.next()
        && let Some(name) = heading.split(|byte| *byte == b'^').next().and_then(Name::parse)
    {
        let body = lines.by_ref().map(|(_, line)| line).take_while(|line| !line.is_empty());
        let text = body.flat_map(|line| [line, b"\n"]).flatten().copied().collect();
        members.push(Member { name, first_line: index + 1, text });
    }
    members
}
