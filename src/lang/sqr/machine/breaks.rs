//! ON-BREAK: what happens when a printed value is not what it was last time.

use std::rc::Rc;

use super::{DeferredOp, Machine};
use crate::host::Host;
use crate::lang::sqr::fault::SqrResult;
use crate::lang::sqr::program::{Break, Print, PrintWhen};
use crate::lang::sqr::values::{Kind, Value};

#[derive(Clone, Default)]
pub struct BreakState {
    /// `None` until it is first printed.
    last: Option<Value>,
    /// The page that the present value was last shown on.
    shown_on: Option<usize>,
}

impl Machine {
    pub(super) fn begin_print(&mut self, print: &Rc<Print>, host: &mut Host) -> SqrResult {
        let Some(rule) = print.on_break else { return self.print(print, host) };
        self.breaks.resize_with(self.program.breaks.len(), BreakState::default);
        let mut ops = match self.cause_of_break(rule, host)? {
            Some(cause) => self.break_at(cause, host)?,
            None => Vec::new(),
        };
        let Break { value, save, .. } = &self.program.breaks[rule];
        let value = self.value(value, host)?;
        if self.breaks[rule].last.replace(value.clone()).is_none() {
            ops.extend(save.map(|save| DeferredOp::Set(save, value)));
        }
        ops.push(DeferredOp::Print(print.clone()));
        self.defer(ops);
        Ok(())
    }

    /// The rules that form levels with this one, itself among them, from the most major.
    fn family(&self, rule: usize) -> Vec<usize> {
        let (rules, own) = (&self.program.breaks, &self.program.breaks[rule]);
        let is_kin = |other: &Break| {
            own.level > 0 && other.level > 0 && (other.select, other.set) == (own.select, own.set)
        };
        let mut family: Vec<usize> =
            (0..rules.len()).filter(|other| *other == rule || is_kin(&rules[*other])).collect();
        family.sort_by_key(|member| rules[*member].level);
        family
    }

    /// A column has its new value as soon as the row is fetched. A variable may get it only later.
    fn is_on_column(&self, rule: usize) -> bool {
        self.program.breaks[rule]
            .value
            .slot()
            .is_some_and(|slot| self.program.symbols.variables[slot.0].kind == Kind::Column)
    }

    fn has_changed(&self, rule: usize, host: &mut Host) -> SqrResult<bool> {
        let Some(last) = self.breaks.get(rule).and_then(|state| state.last.as_ref()) else {
            return Ok(false);
        };
        Ok(*last != self.value(&self.program.breaks[rule].value, host)?)
    }

    /// If this rule's value has changed, the most major one that has.
    pub fn cause_of_break(&self, rule: usize, host: &mut Host) -> SqrResult<Option<usize>> {
        if self.has_changed(rule, host)? {
            for member in self.family(rule) {
                if member == rule || self.is_on_column(member) && self.has_changed(member, host)? {
                    return Ok(Some(member));
                }
            }
        }
        Ok(None)
    }

    /// The events of a break, in the manual's order. The levels below it break too.
    fn break_at(&mut self, cause: usize, host: &mut Host) -> SqrResult<Vec<DeferredOp>> {
        let program = self.program.clone();
        let rules = &program.breaks;
        let mut broken = self.family(cause);
        broken.retain(|member| rules[*member].level >= rules[cause].level);
        let mut ops: Vec<DeferredOp> =
            broken.iter().rev().filter_map(|it| rules[*it].after.clone()).map(DeferredOp::Call).collect();
        for &member in &broken {
            let is_known = member == cause || self.is_on_column(member);
            let last = is_known.then(|| self.value(&rules[member].value, host)).transpose()?;
            ops.extend(
                rules[member].save.zip(last.clone()).map(|(save, value)| DeferredOp::Set(save, value)),
            );
            self.breaks[member] = BreakState { last, shown_on: None };
        }
        ops.extend(
            broken
                .iter()
                .filter_map(|it| rules[*it].before.clone())
                .chain(rules[cause].procedure.clone())
                .map(DeferredOp::Call),
        );
        ops.push(DeferredOp::SkipLines(self.integer_or(&rules[cause].skip, 0, host)?.max(0)));
        Ok(ops)
    }

    /// Whether the value goes on the page this time.
    pub fn would_show(&self, rule: usize, after_break: bool) -> bool {
        let shown_on = self.breaks.get(rule).and_then(|state| state.shown_on).filter(|_| !after_break);
        match self.program.breaks[rule].shows {
            PrintWhen::Always => true,
            PrintWhen::OnChange => shown_on.is_none(),
            PrintWhen::OnChangeAndNewPage => shown_on != Some(self.report.pages),
            PrintWhen::Never => false,
        }
    }

    pub(super) fn note_printed(&mut self, rule: usize) {
        self.breaks[rule].shown_on = Some(self.report.pages);
    }

    /// A query's rules, from the most major.
    fn rules_of(&self, select: usize) -> Vec<usize> {
        let rules = &self.program.breaks;
        let mut own: Vec<usize> =
            (0..rules.len()).filter(|rule| rules[*rule].select == Some(select)).collect();
        own.sort_by_key(|rule| rules[*rule].level);
        own
    }

    /// At a query's first row.
    pub(super) fn begin_groups(&mut self, select: usize, host: &mut Host) -> SqrResult {
        let (program, rules) = (self.program.clone(), self.rules_of(select));
        self.breaks.resize_with(program.breaks.len(), BreakState::default);
        for &rule in &rules {
            self.breaks[rule] = BreakState::default();
            if let Some(save) = program.breaks[rule].save.filter(|_| self.is_on_column(rule)) {
                self.set(save, self.value(&program.breaks[rule].value, host)?)?;
            }
        }
        self.defer(
            rules.iter().filter_map(|rule| program.breaks[*rule].before.clone()).map(DeferredOp::Call),
        );
        Ok(())
    }

    /// After a query's last row.
    pub(super) fn end_groups(&mut self, select: usize) {
        let (program, rules) = (self.program.clone(), self.rules_of(select));
        self.defer(
            rules.iter().rev().filter_map(|rule| program.breaks[*rule].after.clone()).map(DeferredOp::Call),
        );
    }
}
