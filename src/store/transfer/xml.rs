//! InterSystems' XML exports. In a `<Global>`, each `<Node>` has a `<Sub>`, perhaps `<Data>`, and its children.
//! Either is in base 64, as `<SubBase64>` or `<DataBase64>`, if it has control characters.

use std::io::{self, BufRead, Read};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, Event};

use super::spelling::{self, Names, quoted};
use super::{Error, Problem, Sink};
use crate::store::GlobalName;
use crate::value::{Chset, Subscript, Value, utf16};

/// The depths of the root's children, and of the node that has a global's name.
const ITEM: usize = 2;
const TOP_NODE: usize = 3;

/// Returns how many of the export's items are no globals.
pub fn read(input: impl BufRead, chset: Chset, sink: &mut Sink) -> Result<usize, Error> {
    let mut reader = quick_xml::Reader::from_reader(LineCounter { input, line: 1 });
    reader.config_mut().expand_empty_elements = true;
    let mut tree = Tree { names: Names::new(chset), name: None, path: Vec::new(), heights: Vec::new() };
    let (mut buffer, mut text) = (Vec::new(), String::new());
    let (mut depth, mut is_global, mut items, mut globals) = (0, false, 0, 0);
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let line = reader.get_ref().line;
        let fault = |problem| Error::Faulty { line, problem };
        match event.map_err(|error| fault(Problem::Xml(error.to_string())))? {
            Event::Start(element) => {
                depth += 1;
                text.clear();
                if depth == ITEM {
                    is_global = element.name().0 == "Global";
                    (items, globals) = (items + 1, globals + usize::from(is_global));
                } else if is_global && element.name().0 == "Node" {
                    tree.open().map_err(fault)?;
                }
            }
            Event::Text(part) if is_global => text.push_str(&part.xml10_content()),
            Event::CData(part) if is_global => text.push_str(&part.xml10_content()),
            Event::GeneralRef(entity) if is_global => push_entity(&mut text, &entity).map_err(fault)?,
            Event::End(element) => {
                depth -= 1;
                if is_global
                    && depth + 1 >= TOP_NODE
                    && let Some((name, path, value)) = tree.close(element.name().0, &text).map_err(fault)?
                    && sink(line, name, path, value)?.is_break()
                {
                    return Ok(0);
                }
            }
            Event::Eof if depth > 0 => return Err(fault(Problem::CutShort)),
            Event::Eof if globals == 0 => return Err(fault(Problem::NoNodes)),
            Event::Eof => return Ok(items - globals),
            _ => {}
        }
    }
}

type Node<'a> = (&'a GlobalName, &'a [Subscript], Value);

/// The nodes that are open.
struct Tree {
    names: Names,
    name: Option<GlobalName>,
    path: Vec<Subscript>,
    /// For each, the length of the path before it, and whether it has had its `<Sub>`.
    heights: Vec<(usize, bool)>,
}

impl Tree {
    fn open(&mut self) -> Result<(), Problem> {
        if self.heights.last().is_some_and(|(_, has_sub)| !has_sub) {
            return Err(Problem::Xml("a <Node> has no <Sub>".into()));
        }
        self.heights.push((self.path.len(), false));
        Ok(())
    }

    /// Gives a node, if the element is its value.
    fn close(&mut self, element: &str, text: &str) -> Result<Option<Node<'_>>, Problem> {
        let is_top = self.heights.len() == 1;
        match (element.trim_end_matches("Base64"), self.heights.last_mut(), &self.name) {
            ("Node", ..) => self.path.truncate(self.heights.pop().map_or(0, |(height, _)| height)),
            ("Sub", Some((_, has_sub @ false)), _) if is_top => {
                let reference = self.names.reference(text.as_bytes());
                let (name, path) = reference.ok_or_else(|| {
                    Problem::Xml(format!("`{}` is not the name of a global", quoted(text.as_bytes())))
                })?;
                (self.name, self.path, *has_sub) = (Some(name.clone()), path.into_vec(), true);
            }
            ("Sub", Some((_, has_sub @ false)), _) => {
                *has_sub = true;
                self.path.push(Subscript::from(&content(element, text, self.names.chset)?));
            }
            ("Data", Some((_, true)), Some(_)) => {
                let value = content(element, text, self.names.chset)?;
                return Ok(self.name.as_ref().map(|name| (name, &self.path[..], value)));
            }
            _ => return Err(Problem::Xml(format!("<{}> does not belong here", quoted(element.as_bytes())))),
        }
        Ok(None)
    }
}

fn content(element: &str, text: &str, chset: Chset) -> Result<Value, Problem> {
    if !element.ends_with("Base64") {
        return Ok(spelling::raw(text.as_bytes(), chset));
    }
    let digits: String = text.split_ascii_whitespace().collect();
    let bytes =
        BASE64_STANDARD.decode(digits).map_err(|_| Problem::Xml(format!("<{element}> is not in base 64")))?;
    Ok(if chset == Chset::Utf16 { (&*utf16::from_latin1(&bytes)).into() } else { bytes.into() })
}

fn push_entity(text: &mut String, entity: &BytesRef) -> Result<(), Problem> {
    match (entity.resolve_char_ref(), resolve_predefined_entity(entity)) {
        (Ok(Some(character)), _) => text.push(character),
        (_, Some(replacement)) => text.push_str(replacement),
        _ => return Err(Problem::Xml(format!("&{}; is unknown", quoted(entity.as_bytes())))),
    }
    Ok(())
}

/// Counts the lines that have been consumed.
struct LineCounter<R> {
    input: R,
    line: u64,
}

impl<R: BufRead> Read for LineCounter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl<R: BufRead> BufRead for LineCounter<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.input.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        if length > 0
            && let Ok(bytes) = self.input.fill_buf()
        {
            self.line += memchr::memchr_iter(b'\n', &bytes[..length]).count() as u64;
        }
        self.input.consume(length);
    }
}
