//! A %Status that nobody looks at.

use super::{Mistake, Warning, has, leaves};
use crate::lang::m::analysis::outline::{Outline, Row};
use crate::lang::m::analysis::uses::{Use, uses};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::Part;
use crate::lang::m::syntax::ast::{Expr, ExprKind, SetTarget, StatementKind};

/// The library's methods whose failure shows in nothing but their %Status.
const SILENT_FAILURES: &[&str] =
    &["%Save", "%Delete", "%DeleteId", "%ValidateObject", "%JSONImport", "LinkToFile"];

pub fn find(outline: &Outline) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for section in outline.short_sections().filter(|section| section[0].is_objectscript()) {
        for (index, row) in section.iter().enumerate() {
            for statement in row.statements() {
                let (call, fate) = match &statement.kind {
                    StatementKind::Discard(call) => (call, "DO throws away"),
                    StatementKind::Set { targets, value }
                        if let [SetTarget::Variable(target)] = &targets[..]
                            && matches!(value.kind, ExprKind::Member(_))
                            && target
                                .plain_local()
                                .is_some_and(|name| is_never_read(section, index, name)) =>
                    {
                        (value, "Nothing looks at")
                    }
                    _ => continue,
                };
                if let Some(method) = status_method(outline, row, call) {
                    let message = format!(
                        "{fate} the %Status of {method}, so a failure goes unnoticed. Keep it in a variable and test that with $$$ISERR."
                    );
                    warnings.push(
                        Mistake::UncheckedStatus { call: row.text(call.span) }.at(row, call.span, message),
                    );
                }
            }
        }
    }
    warnings
}

fn status_method(outline: &Outline, row: &Row, call: &Expr) -> Option<Name> {
    let ExprKind::Member(member) = &call.kind else { return None };
    let Part::Named(name) = member.name else { return None };
    let is_own = row.text(call.span).starts_with("..") && outline.status_methods.contains(&name);
    (SILENT_FAILURES.iter().any(|it| it.as_bytes() == name.text()) || is_own && can_fail(outline, name))
        .then_some(name)
}

/// Many a method is declared to return a %Status, and only ever returns $$$OK.
fn can_fail(outline: &Outline, method: Name) -> bool {
    let rows = outline.section(method).unwrap_or_default();
    let is_fixed = |value: &Expr| matches!(value.kind, ExprKind::Literal(_));
    let is_doubtful = |value: &Expr| match value.kind.variable().and_then(|variable| variable.plain_local()) {
        Some(name) => rows.iter().flat_map(Row::statements).any(|statement| {
            matches!(&statement.kind, StatementKind::Set { targets, value } if !is_fixed(value)
                && matches!(&targets[..], [SetTarget::Variable(it)] if it.plain_local() == Some(name)))
        }),
        None => !is_fixed(value),
    };
    rows.iter().flat_map(Row::statements).any(|statement| {
        matches!(&statement.kind, StatementKind::Quit(Some(value)) | StatementKind::Return(Some(value)) if is_doubtful(value))
    })
}

/// Whether the variable that the row at `index` sets is read nowhere, or set again by the very next row.
fn is_never_read(section: &[Row], index: usize, name: Name) -> bool {
    let mentions = |rows: &[Row]| -> Vec<bool> {
        let all = uses(rows.iter().flat_map(Row::commands)).into_iter();
        let own = all.filter(|it| {
            it.local() == Some(name) && !matches!(it, Use::New(_)) || matches!(it, Use::Unknown)
        });
        own.map(|usage| matches!(usage, Use::Write(_))).collect()
    };
    let is_formal = section[0].formals().is_some_and(|formals| formals.contains(&name));
    let is_replaced = section.get(index..index + 2).is_some_and(|pair| {
        let is_plain =
            |row: &Row| matches!(row.commands(), [only] if only.condition.is_none() && !has(only, leaves));
        pair[0].is_beside(&pair[1]) && pair.iter().all(is_plain) && mentions(pair) == [true, true]
    });
    is_replaced
        || !is_formal
            && !name.text().starts_with(b"%")
            && mentions(section).into_iter().all(|is_write| is_write)
}
