//! ObjectScript's calls: procedures with private variables, methods, and lists of any length.

use std::ops::RangeInclusive;
use std::rc::Rc;

use smallvec::SmallVec;

use super::Partition;
use crate::lang::m::MAX_SUBSCRIPTS;
use crate::lang::m::compile::bytecode::{Code, Operand, Procedure, Purpose, Register, Variable};
use crate::lang::m::error::{Fault, iris, syntax};
use crate::lang::m::loader::classes::Method;
use crate::lang::m::names::Name;
use crate::lang::m::runtime::variables::{CopyBack, Element};
use crate::lang::m::runtime::{CellId, Kept, Kind, Saved};
use crate::lang::m::syntax::action::Actual;
use crate::target::Step;
use crate::value::{Subscript, Value};

/// The most arguments that `name...` can stand for.
const MAX_SPREAD: i64 = 4096;

/// The arguments of a call that is about to begin. They own a share of their cells.
pub type Arguments = SmallVec<[Argument; 6]>;

#[derive(Clone, Copy)]
pub struct Argument {
    cell: CellId,
    /// The element of `name...` that it was copied from, if that stands for a reference.
    element: Option<Element>,
}

impl Partition {
    pub fn arguments(&mut self, leading: &[Value], actuals: &[Actual<Operand>]) -> Result<Arguments, Fault> {
        let plain = |cell| Argument { cell, element: None };
        let mut arguments: Arguments =
            leading.iter().map(|value| plain(self.locals.allocate(Some(value.clone())))).collect();
        for actual in actuals {
            let outcome = match actual {
                Actual::Spread(name) => self.spread(*name, &mut arguments),
                Actual::Value(value) => {
                    let value = self.slot(*value).clone().and_then(Value::given);
                    arguments.push(plain(self.locals.allocate(value)));
                    Ok(())
                }
                _ => self.cell_for(actual).map(|cell| arguments.push(plain(cell))),
            };
            outcome.inspect_err(|_| self.release_all(&arguments))?;
        }
        Ok(arguments)
    }

    fn release_all(&mut self, arguments: &[Argument]) {
        arguments.iter().for_each(|argument| self.locals.release(argument.cell));
    }

    /// The positions of the elements that `name...` stands for.
    fn spread_positions(&self, name: Name) -> Result<RangeInclusive<i64>, Fault> {
        let count = self.locals.array(name).value.as_ref().map_or(Ok(0), Value::integer)?;
        if count > MAX_SPREAD {
            return Err(iris::PARAMETER.because(format!(
                "{name}... stands for {count} arguments. At most {MAX_SPREAD} can be passed."
            )));
        }
        Ok(1..=count)
    }

    /// The values that `name...` stands for.
    pub fn spread_values(&self, name: Name) -> Result<Vec<Option<Value>>, Fault> {
        let element = |position: i64| self.locals.array(name).get(&[position.into()]).cloned();
        Ok(self.spread_positions(name)?.map(element).collect())
    }

    /// The subscripts that `name...` stands for.
    pub fn spread_keys(&self, name: Name) -> Result<Vec<Subscript>, Fault> {
        let gap = || {
            iris::SUBSCRIPT
                .because(format!("An element of {name}... has no value. Each subscript needs one."))
        };
        let key = |value: Option<Value>| Ok(self.subscript(&value.ok_or_else(gap)?));
        self.spread_values(name)?.into_iter().map(key).collect()
    }

    #[inline(never)]
    pub fn spread_subscripts(&mut self, to: Register, base: &Variable, name: Name) -> Result<(), Fault> {
        let mut node = self.reference(base)?;
        node.path.extend(self.spread_keys(name)?);
        if node.path.len() > MAX_SUBSCRIPTS {
            return Err(syntax::MAXNRSUBSCRIPTS.fault());
        }
        self.keep_reference(to, Kept::Node(node.into()));
        Ok(())
    }

    fn spread(&mut self, name: Name, arguments: &mut Arguments) -> Result<(), Fault> {
        let (array, elements) = (self.locals.cell(name), self.locals.array(name).clone());
        for position in self.spread_positions(name)? {
            let element =
                Some(Element { array, position }).filter(|element| self.stands_for_reference(*element));
            let cell = self.locals.allocate(None);
            self.locals.replace(cell, &[], &elements.node(&[position.into()]).cloned().unwrap_or_default());
            arguments.push(Argument { cell, element });
        }
        Ok(())
    }

    fn stands_for_reference(&self, element: Element) -> bool {
        self.hidden[self.stack.owner().hidden as usize..].iter().any(|hidden| {
            matches!(self.saved(hidden), Some(Saved::CopyBack(CopyBack::Gathered { from, .. })) if *from == element)
        })
    }

    #[inline]
    pub fn enter_method(
        &mut self,
        method: &Method,
        this: Value,
        arguments: Arguments,
        purpose: Purpose,
        entered: Step,
    ) -> Result<(), Fault> {
        self.enter_procedure(Rc::clone(&method.code), method.procedure, arguments, purpose, entered)?;
        self.stack.set_entry(method.line);
        self.bind_hidden(Name::THIS, this);
        Ok(())
    }

    /// NEW and SET in one.
    #[inline]
    pub fn bind_hidden(&mut self, name: Name, value: Value) {
        let cell = self.locals.allocate(Some(value));
        self.hide_behind(name, cell, 0);
    }

    pub fn enter_procedure(
        &mut self,
        code: Rc<Code>,
        index: u32,
        arguments: Arguments,
        purpose: Purpose,
        entered: Step,
    ) -> Result<(), Fault> {
        let procedure = &code.procedures[index as usize];
        self.stack
            .check_depth()
            .and_then(|()| check_count(procedure, &arguments))
            .inspect_err(|_| self.release_all(&arguments))?;
        let hidden = self.hidden.len();
        let mut copies: SmallVec<[CopyBack; 2]> = SmallVec::new();
        for argument in &arguments {
            copies.extend(argument.element.map(|to| {
                self.locals.share(to.array);
                CopyBack::Spread { from: self.locals.share(argument.cell), to }
            }));
        }
        let fixed = procedure.formals.len() - usize::from(procedure.is_variadic);
        for (position, formal) in procedure.formals.iter().enumerate() {
            let cell = match arguments.get(position..).unwrap_or_default() {
                [] => CellId::VACANT,
                [first, ..] if position < fixed => first.cell,
                rest => self.gather(rest, &mut copies),
            };
            self.hide_behind(*formal, cell, 0);
        }
        copies.into_iter().for_each(|copy| self.save(Saved::CopyBack(copy)));
        self.hide_each(&procedure.privates);
        let has_braces = !procedure.ops.is_empty();
        let purpose = if purpose == Purpose::Procedure && has_braces { Purpose::Effect } else { purpose };
        let start = procedure.ops.start;
        self.stack.push(code, start, Kind::Call(purpose), entered, hidden);
        Ok(())
    }

    /// The array for a variadic parameter: a count, and a node for each argument.
    fn gather(&mut self, arguments: &[Argument], copies: &mut SmallVec<[CopyBack; 2]>) -> CellId {
        let array = self.locals.allocate(Some(arguments.len().into()));
        for (position, &Argument { cell, .. }) in (1_i64..).zip(arguments) {
            self.locals.replace(array, &[position.into()], &self.locals.contents(cell).clone());
            if cell != CellId::VACANT && self.locals.is_aliased(cell) {
                copies.push(CopyBack::Gathered {
                    from: Element { array: self.locals.share(array), position },
                    to: cell,
                });
            } else {
                self.locals.release(cell);
            }
        }
        array
    }

    pub(super) fn copy_back(&mut self, copy: CopyBack) {
        let locals = &mut self.locals;
        let (CopyBack::Gathered { from: element, to: cell } | CopyBack::Spread { from: cell, to: element }) =
            copy;
        let path: [Subscript; 1] = [element.position.into()];
        match copy {
            CopyBack::Gathered { .. } => {
                locals.replace(
                    cell,
                    &[],
                    &locals.contents(element.array).node(&path).cloned().unwrap_or_default(),
                );
            }
            CopyBack::Spread { .. } => locals.replace(element.array, &path, &locals.contents(cell).clone()),
        }
        locals.release(cell);
        locals.release(element.array);
    }

    /// The locals that the running code can see, and that exist, in order.
    pub fn visible_locals(&self) -> Vec<Name> {
        let (mut names, privates) = (self.locals.names(), self.stack.privates());
        let is_shadowed = |name: &Name| privates.iter().any(|private| private.text() == name.text());
        names.retain(|name| {
            !self.dialect().has_private_variables
                || privates.contains(name)
                || name.is_public() && !is_shadowed(name)
        });
        names
    }

    /// The local that this text names in the running code.
    pub fn local_named(&self, text: &[u8]) -> Name {
        self.stack
            .privates()
            .into_iter()
            .find(|name| name.text() == text)
            .unwrap_or_else(|| Name::exact(text))
    }
}

fn check_count(procedure: &Procedure, arguments: &[Argument]) -> Result<(), Fault> {
    let (name, given, wanted) = (procedure.name, arguments.len(), procedure.formals.len());
    match given <= wanted || procedure.is_variadic {
        true => Ok(()),
        false => Err(iris::PARAMETER.because(format!(
            "The call passes {given} arguments, and {name} takes {wanted}. Compare the two lists."
        ))),
    }
}
