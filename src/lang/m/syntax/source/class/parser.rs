//! The grammar of a class: its header, then its members.

use super::body::{self, Language};
use super::cursor::Cursor;
use super::{ClassText, Collection, Keywords, Member, MemberKind, Setting};
use crate::lang::m::syntax::source::scan::is_any;
use crate::lang::m::syntax::source::{BYTE_ORDER_MARK, Fault};

/// The name on the `Class` line, without reading the members.
pub fn class_name(file: &str) -> Option<&str> {
    preamble(&mut start_of(file), &mut ClassText::default()).ok()
}

/// Reads a class. After a fault it goes on with the next member.
pub fn parse_class(file: &str) -> ClassText {
    let mut class = ClassText::default();
    let mut cursor = start_of(file);
    let mut outcome = header(&mut cursor, &mut class);
    let mut start = cursor.position;
    loop {
        if let Err(fault) = outcome {
            class.faults.push(fault);
            match cursor.member_lines(start).next() {
                Some(line) => cursor.position = start + description_start(&file[start..], line - start),
                None => return class,
            }
        }
        let description = cursor.description().join("\n");
        start = cursor.position;
        if cursor.is_at_class_end() {
            return class;
        }
        outcome = member(&mut cursor, description).map(|member| class.members.push(member));
    }
}

fn start_of(file: &str) -> Cursor<'_> {
    Cursor { file, position: file.len() - file.trim_start_matches(BYTE_ORDER_MARK).len() }
}

/// The start of the `///` lines right above the line that starts at `line`.
fn description_start(file: &str, line: usize) -> usize {
    let above = file[..line].split_inclusive('\n').rev();
    line - above.take_while(|text| text.starts_with("///")).map(str::len).sum::<usize>()
}

/// Reads up to the name of the class, and gives it.
fn preamble<'a>(cursor: &mut Cursor<'a>, class: &mut ClassText) -> Result<&'a str, Fault> {
    let mut description = Vec::new();
    loop {
        description.extend(cursor.description());
        if cursor.eat_word("import") {
            class.imports.extend(cursor.list(Cursor::name)?);
        } else if cursor.eat_word("include") {
            class.includes.extend(cursor.list(Cursor::name)?);
        } else if cursor.eat_word("includegenerator") {
            cursor.list(Cursor::name)?;
        } else if cursor.eat_word("class") {
            class.description = description.join("\n");
            return cursor.bare_name().ok_or_else(|| cursor.missing("the name of the class"));
        } else {
            return Err(cursor.missing("a line such as Class Package.Name"));
        }
    }
}

fn header(cursor: &mut Cursor, class: &mut ClassText) -> Result<(), Fault> {
    class.name = preamble(cursor, class)?.to_owned();
    if cursor.eat_word("extends") {
        class.supers = cursor.list(Cursor::name)?;
    }
    class.keywords = cursor.keywords('[', ']')?;
    cursor.expect('{')
}

fn member(cursor: &mut Cursor, description: String) -> Result<Member, Fault> {
    if cursor.rest().is_empty() {
        return Err(cursor.missing("the } that closes the class"));
    }
    let start = cursor.position;
    let kind = cursor.bare_name().and_then(MemberKind::named).ok_or_else(|| {
        let message = "this does not start a member; write Method, ClassMethod, Property, Parameter or the like, or check the braces above";
        (start..cursor.position, message.to_owned())
    })?;
    let name_start = cursor.ahead().position;
    let mut member = Member {
        kind,
        name: cursor.name()?,
        span: name_start..cursor.position,
        description,
        keywords: Keywords::default(),
        type_name: None,
        type_parameters: Keywords::default(),
        collection: None,
        formals: None,
        body: None,
        value: None,
        on: Vec::new(),
    };
    signature(cursor, &mut member)?;
    member.keywords = cursor.keywords('[', ']')?;
    member.collection = member.collection.or_else(|| collection(member.keywords.text("Collection")?));
    if kind == MemberKind::Parameter && cursor.eat('=') {
        member.value = Some(cursor.setting()?);
    }
    match body_language(&member, cursor) {
        Some(language) => member.body = Some(body::read(cursor, language)?),
        None => cursor.expect(';')?,
    }
    Ok(member)
}

/// Reads what lies between a member's name and its keywords.
fn signature(cursor: &mut Cursor, member: &mut Member) -> Result<(), Fault> {
    let takes_formals =
        member.kind.is_method() || matches!(member.kind, MemberKind::Query | MemberKind::Other);
    if takes_formals && cursor.sees('(') {
        member.formals = Some(cursor.bracketed()?);
    } else if member.kind.is_method() {
        return Err(cursor.missing("a list of arguments in ( )"));
    }
    if member.kind == MemberKind::Index && cursor.eat_word("on") {
        member.on = cursor.list(indexed_property)?;
    }
    if member.kind == MemberKind::ForeignKey {
        member.on = cursor.list(Cursor::name)?;
        if !cursor.eat_word("references") {
            return Err(cursor.missing("References and a class"));
        }
        member.type_name = Some(cursor.name()?);
        member.value = cursor.keywords('(', ')')?.iter().next().map(|(index, _)| Setting::Text(index.into()));
    }
    if cursor.eat_word("as") {
        let mut name = cursor.name()?;
        if let Some(collection) = collection(&name)
            && cursor.eat_word("of")
        {
            member.collection = Some(collection);
            name = cursor.name()?;
        }
        member.type_name = Some(name);
    }
    member.type_parameters = cursor.keywords('(', ')')?;
    Ok(())
}

/// Reads `Name`, `Name(KEYS)` or `Name As Collation(10)`, and gives it with no blanks but those around `As`.
fn indexed_property(cursor: &mut Cursor) -> Result<String, Fault> {
    let qualified_name = |cursor: &mut Cursor| {
        let start = cursor.ahead().position;
        cursor.name()?;
        cursor.keywords('(', ')')?;
        Ok::<String, Fault>(cursor.file[start..cursor.position].split_whitespace().collect())
    };
    let mut text = qualified_name(cursor)?;
    while cursor.eat('.') {
        text = format!("{text}.{}", qualified_name(cursor)?);
    }
    if cursor.eat_word("as") {
        text = format!("{text} As {}", qualified_name(cursor)?);
    }
    Ok(text)
}

fn collection(name: &str) -> Option<Collection> {
    match name.to_ascii_lowercase().as_str() {
        "list" => Some(Collection::List),
        "array" => Some(Collection::Array),
        _ => None,
    }
}

/// The language of the member's body, or `None` if it ends with `;` instead.
fn body_language(member: &Member, cursor: &Cursor) -> Option<Language> {
    match member.kind {
        MemberKind::Method | MemberKind::ClassMethod | MemberKind::Trigger => {
            Some(match member.keywords.text("Language") {
                Some(name) if !is_any(name, &["objectscript", "cache"]) => Language::Other,
                _ => Language::ObjectScript,
            })
        }
        MemberKind::Query | MemberKind::XData | MemberKind::Storage => Some(Language::Other),
        MemberKind::Other if cursor.sees('{') => Some(Language::Other),
        _ => None,
    }
}
