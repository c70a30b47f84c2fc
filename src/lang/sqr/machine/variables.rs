//! The values of variables and arrays, and the commands that set them.

use std::rc::Rc;

use super::Machine;
use crate::host::Host;
use crate::lang::sqr::fault::SqrResult;
use crate::lang::sqr::functions::pieces;
use crate::lang::sqr::program::{Assignment, Expr, Target};
use crate::lang::sqr::symbols::{Address, ArrayId, Cell, Slot, Symbols};
use crate::lang::sqr::values::{Date, Kind, Value};
use crate::value::OrderedMap;

/// How many pages of an array are sampled for its weight.
const EFFORT: usize = 16;

#[derive(Clone)]
struct Scalar {
    value: Value,
    /// A program cannot tell, but the debugger lists only these.
    is_set: bool,
}

#[derive(Clone)]
pub struct Variables {
    symbols: Rc<Symbols>,
    scalars: Rc<Vec<Scalar>>,
    /// Only the cells that have been set, so the size of an array costs nothing.
    arrays: Vec<OrderedMap<Cell, Value>>,
}

impl Variables {
    pub fn new(symbols: Rc<Symbols>) -> Self {
        let mut variables = Self { symbols: symbols.clone(), scalars: Rc::default(), arrays: Vec::new() };
        variables.extend_to(symbols);
        variables
    }

    /// Makes room for the names that typed commands have added.
    pub fn extend_to(&mut self, symbols: Rc<Symbols>) {
        let scalars = Rc::make_mut(&mut self.scalars);
        scalars.extend(
            symbols.variables[scalars.len()..]
                .iter()
                .map(|it| Scalar { value: it.kind.initial(), is_set: false }),
        );
        self.arrays.resize_with(symbols.arrays.len(), OrderedMap::default);
        self.symbols = symbols;
    }

    /// A variable that is typed only at a later step is null.
    pub fn get(&self, address: Address) -> &Value {
        match address {
            Address::Variable(slot) => self.scalars.get(slot.0).map_or(&Value::Null, |scalar| &scalar.value),
            Address::Cell(array, cell) => self.arrays[array.0]
                .get(&cell)
                .unwrap_or(&self.symbols.arrays[array.0].fields[cell.field].initial),
        }
    }

    pub fn is_set(&self, slot: Slot) -> bool {
        slot.is_reserved() || self.scalars.get(slot.0).is_some_and(|scalar| scalar.is_set)
    }

    pub fn set(&mut self, address: Address, value: Value) {
        match address {
            Address::Variable(slot) => {
                Rc::make_mut(&mut self.scalars)[slot.0] = Scalar { value, is_set: true }
            }
            Address::Cell(array, cell) => *self.arrays[array.0].entry(&cell) = value,
        }
    }

    pub fn cells(&self, array: ArrayId) -> &OrderedMap<Cell, Value> {
        &self.arrays[array.0]
    }

    /// About the bytes that are not shared with `later`.
    pub fn weight_beyond(&self, later: &Self) -> usize {
        let text = |ours: &Value, theirs: Option<&Value>| match (ours, theirs) {
            (Value::Text(ours), Some(Value::Text(theirs))) if Rc::ptr_eq(ours, theirs) => 0,
            (Value::Text(ours), _) => ours.len(),
            _ => 0,
        };
        let is_text = |_: &Cell, value: &Value| matches!(value, Value::Text(_));
        let scalars = self.scalars.iter().zip(later.scalars.iter());
        let arrays = self.arrays.iter().zip(&later.arrays);
        scalars
            .map(|(ours, theirs)| size_of::<Scalar>() + text(&ours.value, Some(&theirs.value)))
            .sum::<usize>()
            + arrays
                .map(|(ours, theirs)| {
                    ours.weight_beyond(theirs, EFFORT, &is_text, &|_, ours, theirs, _| text(ours, theirs))
                })
                .sum::<usize>()
    }
}

impl Machine {
    pub(super) fn put_in(&mut self, target: &Target, value: Value, host: &mut Host) -> SqrResult {
        let address = self.evaluator(host).address(target)?;
        self.store(address, value)
    }

    /// All is worked out before anything is set, so a command that fails can be tried again.
    pub(super) fn assign(&mut self, assignments: &[Assignment], host: &mut Host) -> SqrResult {
        if let [assignment] = assignments {
            let (address, value) = self.outcome_of(assignment, host)?;
            self.keep(address, value);
            return Ok(());
        }
        let outcomes: SqrResult<Vec<_>> = assignments.iter().map(|it| self.outcome_of(it, host)).collect();
        outcomes?.into_iter().for_each(|(address, value)| self.keep(address, value));
        Ok(())
    }

    pub fn outcome_of(&self, assignment: &Assignment, host: &mut Host) -> SqrResult<(Address, Value)> {
        let mut evaluator = self.evaluator(host);
        let (value, address) = (evaluator.value(&assignment.value)?, evaluator.address(&assignment.target)?);
        let kind = self.program.symbols.kind(address);
        let value = match (assignment.mask.as_ref().map(|mask| evaluator.text(mask)).transpose()?, value) {
            (Some(mask), Value::Text(text)) if kind == Kind::Date && !text.is_empty() => {
                Date::read(&text, &mask)?.into()
            }
            (Some(mask), value) if kind != Kind::Date && !kind.is_numeric() => {
                Value::bounded(value.edit(&mask, &self.formats)?)?
            }
            (_, value) => value,
        };
        Ok((
            address,
            kind.convert(value, &self.formats)
                .map_err(|fault| fault.at(assignment.value.location.as_ref()))?,
        ))
    }

    pub(super) fn split(
        &mut self,
        text: &Expr,
        separator: &Expr,
        targets: &[Target],
        host: &mut Host,
    ) -> SqrResult {
        let (text, separator) = (self.text(text, host)?, self.text(separator, host)?);
        let mut pieces = pieces(&text, &separator);
        targets
            .iter()
            .try_for_each(|target| self.put_in(target, pieces.next().unwrap_or_default().into(), host))
    }

    pub(super) fn clear_array(&mut self, array: ArrayId) {
        if self.watch.wants_writes() {
            let program = self.program.clone();
            for (cell, _) in self.variables.cells(array).clone().iter() {
                self.emit_write(
                    Address::Cell(array, *cell),
                    &program.symbols.arrays[array.0].fields[cell.field].initial,
                );
            }
        }
        self.variables.arrays[array.0] = OrderedMap::default();
    }
}
