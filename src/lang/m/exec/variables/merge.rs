//! MERGE.

use super::nodes::plain;
use super::{Array, Reference};
use crate::host::progress::{self, GivenUp};
use crate::lang::m::MAX_SUBSCRIPTS;
use crate::lang::m::compile::bytecode::Variable;
use crate::lang::m::error::{Fault, GIVEN_UP, language, syntax};
use crate::lang::m::exec::{Extent, Machine};
use crate::value::Tree;

/// To give up, a MERGE needs a copy of the machine. With no more nodes than this it is not worth one.
const QUICK: usize = 4096;

impl Machine {
    pub fn merge(&mut self, target: &Variable, source: &Variable) -> Result<(), Fault> {
        let read = self.at(source, |machine, node| Ok(Some((node.clone(), machine.subtree(node)?))));
        let Some((from, tree)) = self.process.unless_absent(source, read, None)? else {
            return self.at(target, |_, _| Ok(()));
        };
        let last_global = self.process.naming.last_global.clone();
        let merged = self.at(target, |machine, to| {
            machine.check_inner_subscripts(to)?;
            if let Array::Global { .. } = from.array {
                let last_global = if matches!(to.array, Array::Global { .. }) { to } else { &from };
                machine.check_key(last_global, &last_global.path, "$DATA()")?;
            }
            if !tree.presence().exists() || !machine.are_apart(to, &from)? {
                return Ok(());
            }
            if to.path.len() > from.path.len() && to.path.len() + depth(&tree)? > MAX_SUBSCRIPTS {
                return Err(syntax::MAXNRSUBSCRIPTS.fault());
            }
            if !tree.is_larger_than(QUICK) {
                return machine.copy_into(to, &tree, || Ok(()));
            }
            let before = machine.clone();
            let outcome = machine.copy_into(to, &tree, progress::tick);
            if outcome.as_ref().is_err_and(|fault| fault.is(&GIVEN_UP)) {
                *machine = before;
            }
            outcome
        });
        if merged.as_ref().is_err_and(|fault| fault.is(&language::MERGEDESC)) {
            self.process.naming.last_global = last_global;
        }
        merged
    }

    fn copy_into(
        &mut self,
        to: &Reference,
        tree: &Tree,
        tick: impl Fn() -> Result<(), GivenUp>,
    ) -> Result<(), Fault> {
        match &to.array {
            Array::Local(name) => {
                self.process.check_local(&to.path, true)?;
                Ok(self.process.locals.merge(*name, &to.path, tree, tick)?)
            }
            Array::Property { slot, .. } => {
                self.process.check_local(&to.path, true)?;
                self.before_property_write(to, Extent::Subtree);
                tree.try_for_each(&mut to.path.to_vec(), &mut |path, value| {
                    self.process.locals.objects.set(*slot, path, value.clone());
                    Ok(tick()?)
                })
            }
            // Each node is checked, since a local's subscripts or a longer key may not do for a global.
            Array::Global { .. } => {
                let mut node = to.clone();
                tree.try_for_each(&mut to.path.to_vec(), &mut |path, value| {
                    tick()?;
                    node.path.clear();
                    node.path.extend(path.iter().cloned());
                    self.write(&node, plain(value))
                })
            }
        }
    }

    /// False if both are the same node, and an error if one lies within the other.
    fn are_apart(&mut self, a: &Reference, b: &Reference) -> Result<bool, Fault> {
        let is_same_array = match (&a.array, &b.array) {
            (Array::Local(a), Array::Local(b)) => {
                self.process.locals.cell(*a) == self.process.locals.cell(*b)
            }
            (Array::Global { name: a, environment: of_a }, Array::Global { name: b, environment: of_b }) => {
                self.global(*a, of_a) == self.global(*b, of_b)
            }
            (a, b) => a == b,
        };
        let (upper, lower) = if a.path.len() < b.path.len() { (a, b) } else { (b, a) };
        match is_same_array && lower.path.starts_with(&upper.path) {
            true if a.path.len() == b.path.len() => Ok(false),
            true => {
                Err(language::MERGEDESC.with([lower, upper].map(|it| it.text(self.process.settings.chset))))
            }
            false => Ok(true),
        }
    }
}

/// The most subscripts that a node below this one has.
fn depth(tree: &Tree) -> Result<usize, GivenUp> {
    progress::tick()?;
    tree.children().iter().try_fold(0, |most, (_, child)| Ok(most.max(1 + depth(child)?)))
}
