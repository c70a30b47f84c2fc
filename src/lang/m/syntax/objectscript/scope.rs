//! What names mean where the parser is: which variables are private, and which class it is in.

use std::rc::Rc;

use super::ast::ClassName;
use crate::lang::m::functions::iris::End;
use crate::lang::m::names::{Name, alphanumeric_length, wide_name_length};
use crate::lang::m::syntax::ast::{Binding, Expr, ExprKind};
use crate::lang::m::syntax::cursor::Parser;

#[derive(Clone, Default)]
pub struct Scope {
    pub class: Option<Rc<ClassScope>>,
    pub method: Option<Name>,
    /// Within a procedure, the public variables that it lists. Any other is private.
    pub(super) publics: Option<Vec<Name>>,
    /// The private variables that have been named.
    pub privates: Vec<Name>,
    pub(super) labels: Vec<(Name, u32)>,
    /// In SqlComputeCode, the property that it computes.
    pub(super) computed: Option<Name>,
    /// Whether `{Name}` is a field of the row that a trigger is about.
    pub(super) is_trigger: bool,
    /// What `*` stands for among the arguments that are being parsed.
    pub(super) star: Option<Star>,
    pub(super) bindings: u32,
}

pub struct ClassScope {
    pub name: Name,
    pub imports: Vec<String>,
}

#[derive(Clone, Copy)]
pub(super) struct Star {
    pub end: End,
    /// The first of the consecutive bindings for the subject and its delimiter.
    pub subject: Binding,
    pub is_used: bool,
}

impl Scope {
    /// The scope of code that is typed in a paused method or procedure, and sees what that sees.
    pub fn within(class: Option<Rc<ClassScope>>, privates: Vec<Name>) -> Self {
        Self { class, privates, ..Self::default() }
    }
}

impl ClassScope {
    /// A short name is in this class's package, in one that it imports, or in `User`.
    pub fn candidates(scope: Option<&Self>, name: &str) -> ClassName {
        match name.strip_prefix('%') {
            _ if name.contains('.') => [name.into()].into(),
            Some(short) => [format!("%Library.{short}")[..].into()].into(),
            None => {
                let own = scope.map(|scope| scope.name.to_string());
                let own = own.as_deref().and_then(|own| own.rsplit_once('.')).map(|(package, _)| package);
                let imported = scope.iter().flat_map(|scope| &scope.imports).map(String::as_str);
                let packages = own.into_iter().chain(imported).chain(["User"]);
                packages.map(|package| format!("{package}.{name}")[..].into()).collect()
            }
        }
    }
}

impl Parser<'_> {
    /// The name of a local variable.
    pub fn local(&mut self) -> Option<Name> {
        self.name().map(|name| self.scoped(name))
    }

    pub(super) fn scoped(&mut self, name: Name) -> Name {
        let Scope { publics, privates, .. } = &mut self.scope;
        if let Some(private) = privates.iter().find(|private| private.text() == name.text()) {
            return *private;
        }
        if publics.as_ref().is_none_or(|publics| publics.contains(&name)) || name.text().starts_with(b"%") {
            return name;
        }
        privates.push(name.private());
        name.private()
    }

    /// The name of a global, a routine or a class, which in ObjectScript may have dots.
    pub fn dotted_name(&mut self) -> Option<Name> {
        if !self.dialect.has_wide_names {
            return self.name();
        }
        let (start, mut length) = (self.at, wide_name_length(self.rest()));
        while let (1.., [b'.', rest @ ..]) = (length, &self.rest()[length..])
            && let more @ 1.. = alphanumeric_length(rest)
        {
            length += 1 + more;
        }
        self.at += length;
        (length > 0).then(|| Name::exact(&self.text[start..self.at]))
    }

    /// Reserves so many consecutive bindings, and gives the first.
    pub(super) fn bindings(&mut self, count: usize) -> Binding {
        self.scope.bindings += count as u32;
        Binding(self.scope.bindings - count as u32)
    }

    /// An expression that stands for the text from `start` up to here.
    pub(super) fn node(&self, start: usize, kind: ExprKind) -> Expr {
        Expr { span: self.span_from(start), kind }
    }
}
