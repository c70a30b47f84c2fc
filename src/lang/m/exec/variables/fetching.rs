//! ObjectScript's functions that hand a value to a variable on the side, and its $QUERY backwards.

use super::Reference;
use crate::lang::m::compile::bytecode::{Fetch, NextElement, Operand, Root, Variable};
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::exec::Machine;
use crate::lang::m::functions::iris::list_next;
use crate::lang::m::syntax::ast::Accessor;
use crate::value::{Chset, Direction, Subscript, Value, zwrite};

impl Machine {
    #[inline(never)]
    pub fn fetch(&mut self, Fetch { accessor, variable, found, target }: &Fetch) -> Result<(), Fault> {
        let (found, process) = (self.process.owned(*found)?, &self.process);
        if found.is_empty() {
            return Ok(());
        }
        // A naked reference has moved the indicator already, and must not move it again.
        let mut node = match (variable.root, &process.naming.last_global) {
            (Root::Naked, Some(last)) => Reference::clone(last),
            _ => process.reference(variable)?,
        };
        match (accessor, node.path.last_mut()) {
            (Accessor::Query, _) => node.path = path_in(&found, process.settings.chset),
            (Accessor::Order(_), Some(last)) => *last = process.context.numbers.subscript(&found),
            (Accessor::Order(_), None) => return Ok(()),
            _ => {}
        }
        self.read(&node)?.map_or(Ok(()), |value| self.put(target, value))
    }

    #[inline(never)]
    pub fn next_element(
        &mut self,
        NextElement { to, list, pointer, target }: &NextElement,
    ) -> Result<(), Fault> {
        let at = self.at(pointer, |machine, node| {
            machine.read(node)?.ok_or_else(|| node.undefined(machine.process.settings.chset))
        })?;
        let next = list_next(self.process.value(*list)?, at.integer()?)?;
        self.put(pointer, next.as_ref().map_or(0, |(next, _)| *next).into())?;
        let is_found = next.is_some();
        match next.map(|(_, element)| element.given()) {
            Some(Some(element)) => self.put(target, element)?,
            Some(None) => self.kill(target, false)?,
            None => {}
        }
        self.process.store(*to, is_found.into());
        Ok(())
    }

    fn put(&mut self, variable: &Variable, value: Value) -> Result<(), Fault> {
        self.at(variable, |machine, node| machine.write(node, value))
    }

    pub(super) fn query_towards(&mut self, node: &Reference, direction: Operand) -> Result<Value, Fault> {
        match self.process.integer(direction)? {
            1 => self.query(node),
            -1 => Ok(self
                .previous_node(node.clone())?
                .map(|it| it.text(self.process.settings.chset))
                .unwrap_or_default()
                .into()),
            _ => Err(iris::FUNCTION.because("The direction of $QUERY is 1 or -1.")),
        }
    }

    fn previous_node(&mut self, mut node: Reference) -> Result<Option<Reference>, Fault> {
        let mut is_descending = false;
        while !node.path.is_empty() {
            let key = self.neighbour(&node, Direction::Backward)?;
            node.path.pop();
            if !key.is_empty() {
                node.path.extend([self.process.context.numbers.subscript(&key), Subscript::EMPTY]);
                is_descending = true;
            } else if is_descending || !node.path.is_empty() && self.presence(&node)?.value {
                return Ok(Some(node));
            }
        }
        Ok(None)
    }
}

/// The subscripts in a result of $QUERY.
fn path_in(reference: &Value, chset: Chset) -> Vec<Subscript> {
    let text = reference.text();
    let subscripts = &text[memchr::memchr(b'(', &text).unwrap_or(text.len())..];
    zwrite::parse_reference(&[b"x", subscripts].concat(), chset)
        .map(|it| it.subscripts.to_vec())
        .unwrap_or_default()
}
