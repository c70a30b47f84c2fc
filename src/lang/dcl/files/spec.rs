//! File specifications: `NODE::DEVICE:[DIRECTORY]NAME.TYPE;VERSION`.

use std::fmt;
use std::path::{Component, Path};

use crate::lang::dcl::messages::{DIR, SYN};
use crate::lang::dcl::status::DclResult;
use crate::value::Wildcards;

/// The device whose top is the folder that zstep was started in, and the one whose top is `/`.
pub const WORK: &str = "DISK$WORK";
pub const ROOT: &str = "DISK$ROOT";

/// The part of a directory that stands for any number of folders.
pub const ELLIPSIS: &str = "...";

/// Any part may be missing. The parts have neither punctuation nor `^` escapes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileSpec {
    pub node: Option<String>,
    pub device: Option<String>,
    pub directory: Option<Directory>,
    pub name: Option<String>,
    pub kind: Option<String>,
    pub version: Option<Version>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Directory {
    /// For a relative directory, how many folders up it starts.
    pub ups: Option<usize>,
    pub parts: Vec<String>,
    /// Whether it ends in a dot, and so is the top of any directory that follows a logical name for it.
    pub is_rooted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    Number(u32),
    /// This many before the newest.
    Recent(usize),
    All,
}

impl FileSpec {
    pub fn parse(text: &str) -> DclResult<Self> {
        if text.contains('/') {
            return Ok(Self::of_path(Path::new(text)));
        }
        let given = |part: &str| (!part.is_empty()).then(|| unescaped(part));
        let (node, rest) = text.trim().rsplit_once("::").unwrap_or(("", text.trim()));
        let (device, rest) = rest.split_once(':').unwrap_or(("", rest));
        let (directory, rest) = match rest.rfind([']', '>']).filter(|_| rest.starts_with(['[', '<'])) {
            Some(end) => {
                (Some(Directory::parse(&rest[1..end]).ok_or_else(|| DIR.about(text))?), &rest[end + 1..])
            }
            None => (None, rest),
        };
        let (file, version) = match split(rest, ';').as_slice() {
            [file] => (*file, None),
            [file, version] => (*file, Some(Version::parse(version).ok_or_else(|| SYN.about(text))?)),
            _ => return Err(SYN.about(text)),
        };
        let kind = split(file, '.').into_iter().skip(1).last();
        let name = &file[..file.len() - kind.map_or(0, |kind| kind.len() + 1)];
        // What follows a node's name is a user and a password.
        let node = node.split('"').next().unwrap_or_default();
        let is_word = |word: &str| word.chars().all(|it| it.is_alphanumeric() || "$_-".contains(it));
        if ['[', ']', ':', '"', '<', '>', '\0'].iter().any(|mark| split(file, *mark).len() > 1)
            || !is_word(device)
            || !node.split('.').all(|part| is_word(part) && (node.is_empty() || !part.is_empty()))
        {
            return Err(SYN.about(text));
        }
        Ok(Self {
            node: given(node).filter(|node| node != "0"),
            device: given(&device.trim_start_matches('_').to_ascii_uppercase()),
            directory,
            name: given(name),
            kind: kind.map(unescaped),
            version,
        })
    }

    /// The specification for a local path.
    pub fn of_path(path: &Path) -> Self {
        let mut directory = Directory { ups: path.is_relative().then_some(0), ..Directory::default() };
        for component in path.components() {
            match component {
                Component::Normal(part) => directory.parts.push(part.to_string_lossy().into_owned()),
                Component::ParentDir if directory.parts.pop().is_none() => {
                    directory.ups = directory.ups.map(|ups| ups + 1);
                }
                _ => {}
            }
        }
        let is_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let file = directory.parts.pop_if(|_| !is_folder);
        let spec = Self {
            device: path.is_absolute().then(|| ROOT.into()),
            directory: Some(directory),
            ..Self::default()
        };
        file.map_or_else(|| spec.clone(), |file| spec.clone().named(&file))
    }

    /// With the name and the type of a local file.
    pub fn named(self, file: &str) -> Self {
        let (name, kind) = file.rsplit_once('.').unwrap_or((file, ""));
        Self { name: Some(name.into()), kind: Some(kind.into()), ..self }
    }

    pub fn of_kind(kind: &str) -> Self {
        Self { kind: Some(kind.into()), ..Self::default() }
    }

    /// With its missing parts taken from `defaults`.
    pub fn or(self, defaults: &Self) -> Self {
        let or = |own: Option<String>, default: &Option<String>| own.or_else(|| default.clone());
        let directory = match (self.directory, &defaults.directory) {
            (Some(own), Some(base)) if own.ups.is_some() => Some(own.within(base)),
            (own, base) => own.or_else(|| base.clone()),
        };
        Self {
            node: or(self.node, &defaults.node),
            device: or(self.device, &defaults.device),
            directory,
            name: or(self.name, &defaults.name),
            kind: or(self.kind, &defaults.kind),
            version: self.version.or(defaults.version),
        }
    }

    /// This specification, with `meaning` in place of the logical name that it has for a device.
    pub fn through(mut self, meaning: &Self) -> Self {
        if let (Some(own), Some(base)) = (&mut self.directory, &meaning.directory)
            && base.is_rooted
        {
            own.ups.get_or_insert(0);
        }
        Self { device: None, ..self }.or(meaning)
    }

    /// Only the node, the device and the directory.
    pub fn folder(&self) -> Self {
        Self { name: None, kind: None, version: None, ..self.clone() }
    }

    pub fn parts(&self) -> &[String] {
        self.directory.as_ref().map_or(&[], |directory| &directory.parts)
    }

    pub fn is_wild(&self) -> bool {
        let words = self.parts().iter().chain(&self.name).chain(&self.kind);
        self.version == Some(Version::All) || words.into_iter().any(|word| is_wild(word))
    }

    /// The node, device, directory, name, type and version, each with its punctuation.
    pub fn fields(&self) -> [String; 6] {
        let word = |part: &Option<String>| escaped(part.as_deref().unwrap_or_default());
        let version = match self.version {
            Some(Version::Number(number)) => number.to_string(),
            Some(Version::Recent(0)) | None => String::new(),
            Some(Version::Recent(back)) => format!("-{back}"),
            Some(Version::All) => "*".into(),
        };
        [
            self.node.as_ref().map(|node| format!("{}::", node.to_ascii_uppercase())).unwrap_or_default(),
            self.device.as_ref().map(|device| format!("{device}:")).unwrap_or_default(),
            self.directory.as_ref().map(Directory::to_string).unwrap_or_default(),
            word(&self.name),
            format!(".{}", word(&self.kind)),
            format!(";{version}"),
        ]
    }

    pub fn folder_text(&self) -> String {
        self.fields()[..3].concat()
    }
}

impl fmt::Display for FileSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.fields().concat())
    }
}

impl Version {
    fn parse(text: &str) -> Option<Self> {
        Some(match text {
            "" | "0" => Self::Recent(0),
            "*" => Self::All,
            _ if text.starts_with('-') => Self::Recent(text[1..].parse().ok()?),
            _ => Self::Number(text.parse::<u16>().ok()?.into()),
        })
    }
}

impl Directory {
    /// From what stands between the brackets.
    fn parse(text: &str) -> Option<Self> {
        let text = text.replace(".][000000", "").replace("][", "").replace(ELLIPSIS, ".\0.");
        let is_rooted = text.ends_with('.') && !text.ends_with("\0.");
        let is_relative =
            text.is_empty() || text.starts_with('.') || split(&text, '.')[0].bytes().all(|it| it == b'-');
        let mut directory = Self { ups: is_relative.then_some(0), parts: Vec::new(), is_rooted };
        for part in split(&text, '.') {
            match part {
                "" | "000000" => {}
                "\0" => directory.parts.push(ELLIPSIS.into()),
                _ if part.bytes().all(|byte| byte == b'-') => directory.climb(part.len()),
                _ if part.contains(['[', ']', ':']) || unescaped(part).bytes().all(|it| it == b'.') => {
                    return None;
                }
                _ => directory.parts.push(unescaped(part)),
            }
        }
        Some(directory)
    }

    /// What would lead above its start makes it relative.
    fn climb(&mut self, folders: usize) {
        let kept = self.parts.len().saturating_sub(folders);
        if let beyond @ 1.. = folders - (self.parts.len() - kept) {
            *self.ups.get_or_insert(0) += beyond;
        }
        self.parts.truncate(kept);
    }

    pub fn within(self, base: &Self) -> Self {
        let mut directory = Self { is_rooted: self.is_rooted, ..base.clone() };
        directory.climb(self.ups.unwrap_or(0));
        directory.parts.extend(self.parts);
        directory
    }
}

impl fmt::Display for Directory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = match self.ups {
            Some(ups) => "-".repeat(ups),
            None if self.parts.first().is_none_or(|first| first == ELLIPSIS) => "000000".into(),
            None => String::new(),
        };
        for part in &self.parts {
            if part == ELLIPSIS {
                text += ELLIPSIS;
                continue;
            }
            let needs_dot = (self.ups.is_some() || !text.is_empty()) && !text.ends_with(ELLIPSIS);
            text += if needs_dot { "." } else { "" };
            text += &escaped(part);
        }
        write!(f, "[{text}{}]", if self.is_rooted { "." } else { "" })
    }
}

/// At each `mark` that has no `^` before it.
fn split(text: &str, mark: char) -> Vec<&str> {
    let mut is_escaped = false;
    let is_mark = |character| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = character == '^' && !was_escaped;
        character == mark && !was_escaped
    };
    text.split(is_mark).collect()
}

fn unescaped(text: &str) -> String {
    let (mut plain, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        plain.extend(match character {
            '^' => characters.next().map(|next| if next == '_' { ' ' } else { next }),
            _ => Some(character),
        });
    }
    plain
}

fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        if " .;^[]:<>".contains(character) {
            safe.push('^');
        }
        safe.push(if character == ' ' { '_' } else { character.to_ascii_uppercase() });
    }
    safe
}

pub fn is_wild(word: &str) -> bool {
    word == ELLIPSIS || Wildcards::VMS.are_in(word)
}
