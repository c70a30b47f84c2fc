//! Regular expressions: $MATCH, $LOCATE, and what %Regex.Matcher needs.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use fancy_regex::{Captures, Regex as Engine};
use rustc_hash::FxHashMap;

use super::{Arguments, Context, count};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::REGULAR_EXPRESSION;
use crate::value::{Value, utf16};

/// The cache starts again when it holds this many expressions.
const CACHED: usize = 64;

thread_local! {
    static CACHE: RefCell<FxHashMap<Vec<u8>, Rc<Regex>>> = RefCell::default();
}

pub struct Regex {
    source: String,
    anywhere: Engine,
    whole: OnceCell<Engine>,
}

/// A match, and then its groups. A group that took no part is `None`.
pub type Groups = Vec<Option<Group>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// The position of the first character, counted from 1.
    pub start: usize,
    /// The position after the last character.
    pub end: usize,
    pub text: Value,
}

impl Regex {
    /// The expression that `pattern` spells. Asking again for a recent one costs little.
    pub fn of(pattern: &[u8]) -> Result<Rc<Self>, Fault> {
        CACHE.with_borrow_mut(|cache| {
            if let Some(known) = cache.get(pattern) {
                return Ok(Rc::clone(known));
            }
            let source = translated(&utf16::to_str(pattern));
            let anywhere = Engine::new(&source).map_err(failure)?;
            let regex = Rc::new(Self { source, anywhere, whole: OnceCell::new() });
            if cache.len() == CACHED {
                cache.clear();
            }
            cache.insert(pattern.to_vec(), Rc::clone(&regex));
            Ok(regex)
        })
    }

    pub fn group_count(&self) -> usize {
        self.anywhere.captures_len() - 1
    }

    /// The match of all of `text`.
    pub fn whole(&self, text: &[u8]) -> Result<Option<Groups>, Fault> {
        let engine = match self.whole.get() {
            Some(engine) => engine,
            None => {
                let engine = Engine::new(&format!(r"\A(?:{})\z", self.source)).map_err(failure)?;
                self.whole.get_or_init(|| engine)
            }
        };
        let text = utf16::to_str(text);
        Ok(engine.captures(&text).map_err(failure)?.map(|found| groups(&text, &found)))
    }

    /// The first match at or after the position `from`.
    pub fn locate(&self, text: &[u8], from: usize) -> Result<Option<Groups>, Fault> {
        let text = utf16::to_str(text);
        let mut offsets = text
            .char_indices()
            .flat_map(|(offset, it)| [offset, offset + it.len_utf8()].into_iter().take(it.len_utf16()))
            .chain([text.len()]);
        let Some(offset) = offsets.nth(from.saturating_sub(1)) else { return Ok(None) };
        Ok(self
            .anywhere
            .captures_from_pos(&text, offset)
            .map_err(failure)?
            .map(|found| groups(&text, &found)))
    }

    /// `text` with up to `limit` matches replaced. See [`substitute`] for the template.
    pub fn replace(
        &self,
        text: &[u8],
        template: &[u8],
        limit: usize,
        context: Context,
    ) -> Result<Value, Fault> {
        let (text, mut out, mut from) = (utf16::to_str(text), Vec::new(), 0);
        for found in self.anywhere.captures_iter(&text).take(limit) {
            let found = found.map_err(failure)?;
            let Some(whole) = found.get(0) else { continue };
            out.extend_from_slice(&utf16::from_str(&text[from..whole.start()]));
            let group = |number| found.get(number).map(|it| utf16::from_str(it.as_str())[..].into());
            out.extend(substitute(template, group));
            context.check_length(&[(&out, 1)])?;
            from = whole.end();
        }
        out.extend_from_slice(&utf16::from_str(&text[from..]));
        context.checked(out)
    }
}

/// `template` with the text of a group for each `$1`. A backslash makes the next character plain.
pub fn substitute(mut template: &[u8], group: impl Fn(usize) -> Option<Value>) -> Vec<u8> {
    let mut out = Vec::new();
    loop {
        template = match template {
            [] => return out,
            [b'$', digit @ b'0'..=b'9', rest @ ..] => {
                out.extend_from_slice(&group(usize::from(digit - b'0')).unwrap_or_default().text());
                rest
            }
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => {
                out.push(*byte);
                rest
            }
        };
    }
}

fn groups(text: &str, found: &Captures) -> Groups {
    let position = |offset| text[..offset].encode_utf16().count() + 1;
    let group = |it: fancy_regex::Match| Group {
        start: position(it.start()),
        end: position(it.end()),
        text: utf16::from_str(it.as_str())[..].into(),
    };
    found.iter().map(|it| it.map(group)).collect()
}

/// Rewrites what ICU, InterSystems' engine, spells differently from ours.
fn translated(mut pattern: &str) -> String {
    let (mut out, mut depth) = (String::new(), 0_usize);
    while let Some(first) = pattern.chars().next() {
        if let Some(rest) = pattern.strip_prefix(r"\Q") {
            let (quoted, rest) = rest.split_once(r"\E").unwrap_or((rest, ""));
            out.push_str(&fancy_regex::escape(quoted));
            pattern = rest;
            continue;
        }
        let escaped = pattern.chars().nth(1).filter(|_| first == '\\');
        let class = pattern.strip_prefix("[:").and_then(|rest| rest.find(":]")).filter(|_| depth == 0);
        let (part, rest) = pattern.split_at(match class {
            Some(name) => name + 4,
            None => first.len_utf8() + escaped.map_or(0, char::len_utf8),
        });
        match part {
            _ if class.is_some() => out.extend(["[", part, "]"]),
            r"\h" => out.push_str(r"[\t\p{Zs}]"),
            r"\H" => out.push_str(r"[^\t\p{Zs}]"),
            r"\<" | r"\>" => out.push_str(&part[1..]),
            _ => out.push_str(part),
        }
        depth = (depth + usize::from(part == "[")).saturating_sub(usize::from(part == "]"));
        pattern = rest;
    }
    out
}

fn failure(error: fancy_regex::Error) -> Fault {
    REGULAR_EXPRESSION
        .because(format!("The regular expression failed: {error}. Check its brackets and escapes."))
}

pub(super) fn is_match(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(Regex::of(&arguments.text(1))?.whole(&arguments.text(0))?.is_some().into())
}

/// What $LOCATE finds. Its `end` and `text` go to the fourth and fifth arguments.
pub fn locate(text: &Value, pattern: &Value, from: i64) -> Result<Option<Group>, Fault> {
    let groups = Regex::of(&pattern.text())?.locate(&text.text(), count(from))?;
    Ok(groups.and_then(|groups| groups.into_iter().next()?))
}

/// A part of what $LOCATE finds, or else 0.
pub(super) fn located(arguments: Arguments, part: fn(Group) -> Value) -> Result<Value, Fault> {
    Ok(locate(arguments.value(0), arguments.value(1), arguments.whole(2)?)?.map_or(Value::from(0), part))
}
