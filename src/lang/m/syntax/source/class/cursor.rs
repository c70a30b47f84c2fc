//! A place in the text of a class, and the small things that can be read there.

use std::ops::Range;

use super::{Keywords, MemberKind, Setting};
use crate::lang::m::syntax::source::Fault;
use crate::lang::m::syntax::source::scan::{balance, closing, line_length, word};

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub file: &'a str,
    pub position: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.file[self.position..]
    }

    /// Passes blanks and comments, and gives the `///` lines among them.
    pub fn description(&mut self) -> Vec<&'a str> {
        let mut lines = Vec::new();
        loop {
            let rest = self.rest().trim_start();
            self.position = self.file.len() - rest.len();
            if rest.starts_with("//") || rest.starts_with("#;") {
                let line = &rest[..line_length(rest)];
                let text = line.strip_prefix("///").map(str::trim_end);
                lines.extend(text.map(|text| text.strip_prefix(' ').unwrap_or(text)));
                self.position += line.len();
            } else if let Some(inside) = rest.strip_prefix("/*").and_then(|rest| rest.find("*/")) {
                self.position += inside + 4;
            } else {
                return lines;
            }
        }
    }

    /// The cursor at the next thing that is neither blank nor comment.
    pub fn ahead(mut self) -> Self {
        self.description();
        self
    }

    pub fn sees(&self, symbol: char) -> bool {
        self.ahead().rest().starts_with(symbol)
    }

    pub fn eat(&mut self, symbol: char) -> bool {
        let found = self.sees(symbol);
        if found {
            self.position = self.ahead().position + 1;
        }
        found
    }

    pub fn eat_word(&mut self, expected: &str) -> bool {
        let mut after = *self;
        let found = after.bare_name().is_some_and(|name| name.eq_ignore_ascii_case(expected));
        if found {
            *self = after;
        }
        found
    }

    pub fn expect(&mut self, symbol: char) -> Result<(), Fault> {
        if self.eat(symbol) { Ok(()) } else { Err(self.missing(&symbol.to_string())) }
    }

    /// The fault that `what` should come next.
    pub fn missing(&self, what: &str) -> Fault {
        (self.position..self.position, format!("{what} is expected here; add it"))
    }

    /// A name without quotes, perhaps with a package.
    pub fn bare_name(&mut self) -> Option<&'a str> {
        let ahead = self.ahead();
        let rest = ahead.rest();
        let after =
            rest.trim_start_matches(|next: char| next.is_alphanumeric() || matches!(next, '%' | '.' | '_'));
        let name = &rest[..rest.len() - after.len()];
        (!name.is_empty()).then(|| {
            self.position = ahead.position + name.len();
            name
        })
    }

    pub fn name(&mut self) -> Result<String, Fault> {
        if self.sees('"') {
            return self.string();
        }
        self.bare_name().map(str::to_owned).ok_or_else(|| self.missing("a name"))
    }

    /// One item, or several in parentheses.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        if self.eat('(') { self.items(')', item) } else { Ok(vec![item(self)?]) }
    }

    fn items<T>(
        &mut self,
        closer: char,
        mut item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            if !items.is_empty() && !self.eat(',') {
                return Err(self.missing(&format!("a comma or {closer}")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The settings between `opener` and `closer`, if `opener` comes next.
    pub fn keywords(&mut self, opener: char, closer: char) -> Result<Keywords, Fault> {
        if !self.eat(opener) {
            return Ok(Keywords::default());
        }
        let keyword = |cursor: &mut Self| {
            let is_on = !cursor.eat_word("not");
            let name = cursor.name()?;
            let setting =
                if cursor.eat('=') { cursor.setting()? } else { Setting::Text(u8::from(is_on).to_string()) };
            Ok((name, setting))
        };
        self.items(closer, keyword).map(Keywords)
    }

    pub fn setting(&mut self) -> Result<Setting, Fault> {
        if self.sees('{') {
            return self.bracketed().map(Setting::Expression);
        }
        if self.sees('"') {
            return self.string().map(Setting::String);
        }
        Ok(Setting::Text(self.list(Self::text)?.join(",")))
    }

    fn text(&mut self) -> Result<String, Fault> {
        if self.sees('"') {
            return self.string();
        }
        let ahead = self.ahead();
        // A word may have parentheses of its own, as `Tags(ELEMENTS)` does.
        let mut depth = 0;
        let ends = |next: char| {
            depth += i32::from(next == '(') - i32::from(next == ')');
            next.is_whitespace() || ",;]".contains(next) || depth < 0
        };
        let text = ahead.rest().split(ends).next();
        let text = text.filter(|text| !text.is_empty()).ok_or_else(|| self.missing("a value"))?;
        self.position = ahead.position + text.len();
        Ok(text.to_owned())
    }

    fn string(&mut self) -> Result<String, Fault> {
        *self = self.ahead();
        let start = self.position;
        while let Some(rest) = self.rest().strip_prefix('"') {
            let length = rest[..line_length(rest)].find('"');
            self.position += 2 + length
                .ok_or_else(|| (start..start + 1, "this string is not closed; add \"".to_owned()))?;
        }
        Ok(self.file[start + 1..self.position - 1].replace("\"\"", "\""))
    }

    /// The code within the `( )` or `{ }` that comes next.
    pub fn bracketed(&mut self) -> Result<Range<usize>, Fault> {
        let open = self.ahead().position;
        let (opener, closer) = if self.sees('{') { ('{', '}') } else { ('(', ')') };
        // SQL and the like may hold what looks like a comment that hides the closer.
        let close = closing(self.file, open)
            .or_else(|| Some(open + balance(&self.file[open..], opener, closer)?))
            .filter(|&close| {
                Self { file: &self.file[..close], position: open }.member_lines(open).next().is_none()
            })
            .ok_or_else(|| (open..open + 1, format!("this {opener} is not closed; add {closer}")))?;
        self.position = close + 1;
        Ok(open + 1..close)
    }

    /// Whether a member's kind and name are right here.
    pub fn is_at_member(&self) -> bool {
        let kind = word(self.rest());
        let after = &self.rest()[kind.len()..];
        let name = after.trim_start_matches([' ', '\t']);
        MemberKind::named(kind).is_some()
            && name.len() < after.len()
            && name.starts_with(|first: char| first.is_alphabetic() || matches!(first, '%' | '"'))
    }

    /// Whether only the brace that closes the class is left.
    pub fn is_at_class_end(mut self) -> bool {
        self.eat('}') && self.ahead().rest().is_empty()
    }

    /// The starts of the lines after `start` that open a member in column 1.
    pub fn member_lines(self, start: usize) -> impl Iterator<Item = usize> {
        let lines = self.file[start..].match_indices('\n').map(move |(offset, _)| start + offset + 1);
        lines.filter(move |&position| Self { position, ..self }.is_at_member())
    }
}
