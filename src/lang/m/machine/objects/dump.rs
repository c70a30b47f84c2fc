//! An object's dump, as data and as ZWRITE prints it. Making one runs none of the object's code.

use std::convert::Infallible;

use crate::lang::m::classes::{Property, Shape};
use crate::lang::m::machine::Process;
use crate::value::{Tree, Value, utf16, zwrite};

/// The sections that have rows, in order. The attributes are there even if they have none.
pub struct Dump(pub Vec<(Section, Vec<Row>)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    General,
    Attributes,
    Swizzled,
    Calculated,
}

pub struct Row {
    /// Such as `oref value`, `(Boils)`, `Log("am")` or `r%Maker`.
    pub name: Vec<u8>,
    /// A calculated property has none.
    pub value: Option<Value>,
    /// `<Get>`, `<Set>`, `<Get,Set>` or nothing.
    pub accessors: &'static str,
}

impl Section {
    pub fn title(self) -> &'static str {
        match self {
            Self::General => "general information",
            Self::Attributes => "attribute values",
            Self::Swizzled => "swizzled references",
            Self::Calculated => "calculated references",
        }
    }

    fn heading(self) -> String {
        let lead = if self == Self::Calculated { 15 } else { 17 };
        format!("{:-<54}", format!("+{} {} ", "-".repeat(lead), self.title()))
    }
}

impl Process {
    /// `unseen` holders are left out of the reference count.
    pub fn dump(&self, value: &Value, unseen: u32) -> Option<Dump> {
        let (id, object) = self.locals.objects.of(value)?;
        let fact = |name: &str, value: Value| Row { name: name.into(), value: Some(value), accessors: "" };
        let mut general =
            vec![fact("oref value", i64::from(id).into()), fact("class name", object.class.text.clone())];
        general.extend((!object.identity.is_empty()).then(|| fact("%%OID", object.identity.clone())));
        let count = (self.locals.objects.holders(id) + 1).saturating_sub(unseen);
        general.push(fact("reference count", i64::from(count).into()));

        let mut properties: Vec<_> = object.class.properties.iter().filter(|it| !it.is_internal).collect();
        properties.sort_by_key(|property| property.name.text());
        let [mut attributes, mut swizzled, mut calculated] = [const { Vec::new() }; 3];
        for property in properties {
            if property.shape == Shape::Calculated {
                calculated.push(Row {
                    name: label(property, ""),
                    value: None,
                    accessors: accessors(property),
                });
            } else if property.shape.is_swizzled() {
                add_nodes(&mut swizzled, property, "i%", object.slot(property.slot));
                add_nodes(&mut swizzled, property, "r%", object.slot(property.reference_slot()));
            } else {
                add_nodes(&mut attributes, property, "", object.slot(property.slot));
            }
        }
        let mut sections = vec![
            (Section::General, general),
            (Section::Attributes, attributes),
            (Section::Swizzled, swizzled),
            (Section::Calculated, calculated),
        ];
        sections.retain(|(section, rows)| *section == Section::Attributes || !rows.is_empty());
        Some(Dump(sections))
    }
}

fn add_nodes(rows: &mut Vec<Row>, property: &Property, prefix: &str, array: &Tree) {
    let label = label(property, prefix);
    let Ok(()) = array.try_for_each(&mut Vec::new(), &mut |path, value| {
        let mut name = Vec::new();
        zwrite::iris::reference(&mut name, &label, path);
        rows.push(Row { name, value: Some(value.clone()), accessors: accessors(property) });
        Ok::<_, Infallible>(())
    });
}

fn label(property: &Property, prefix: &str) -> Vec<u8> {
    let name = format!("{prefix}{}", property.name);
    if property.is_private { format!("({name})") } else { name }.into_bytes()
}

fn accessors(property: &Property) -> &'static str {
    match (&property.getter, &property.setter) {
        (Some(_), Some(_)) => "<Get,Set>",
        (Some(_), None) => "<Get>",
        (None, Some(_)) => "<Set>",
        (None, None) => "",
    }
}

impl Row {
    /// The value as the dump spells it. An object is quoted text there.
    pub fn value_text(&self, section: Section) -> Option<Vec<u8>> {
        let (value, mut text) = (self.value.as_ref()?, Vec::new());
        match value {
            _ if section == Section::General && self.name != b"%%OID" => {
                text.extend_from_slice(&value.text())
            }
            _ if value.as_object().is_some() => zwrite::iris::literal(&mut text, value),
            _ => zwrite::iris::value(&mut text, value),
        }
        Some(text)
    }

    fn line(&self, section: Section) -> Vec<u8> {
        let (width, separator) = if section == Section::General { (16_usize, ": ") } else { (19, " = ") };
        let mut line =
            format!("|{}", " ".repeat(width.saturating_sub(utf16::length(&self.name)))).into_bytes();
        line.extend_from_slice(&self.name);
        match self.value_text(section) {
            Some(value) => line.extend(separator.bytes().chain(value)),
            None => line.push(b' '),
        }
        if !self.accessors.is_empty() {
            line.extend(format!("  {}", self.accessors).bytes());
        }
        line
    }
}

impl Dump {
    pub fn lines(&self) -> Vec<Vec<u8>> {
        let mut lines = Vec::new();
        for (section, rows) in &self.0 {
            lines.push(section.heading().into_bytes());
            lines.extend(rows.iter().map(|row| row.line(*section)));
            lines.extend(rows.is_empty().then(|| format!("|{:11}(none)", "").into_bytes()));
        }
        lines.push(format!("{:-<54}", "+").into_bytes());
        lines
    }
}
