//! Which node a variable means: subscripts, the naked indicator and environments.

use std::convert::Infallible;
use std::rc::Rc;

use super::Partition;
use crate::lang::m::MAX_SUBSCRIPTS;
use crate::lang::m::compile::bytecode::{Operand, Register, Root, Variable};
use crate::lang::m::dialect::settings::NullSubscripts;
use crate::lang::m::error::{Fault, GIVEN_UP, iris, language, syntax};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::{Array, Kept, Reference};
use crate::value::{Subscript, Value};

/// So many subscripts of so many bytes make no key that is too long.
const MOST_PLAIN_SUBSCRIPTS: usize = 15;
const LONGEST_PLAIN_SUBSCRIPT: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LastSubscript {
    Given,
    MayBeEmpty,
}

impl Partition {
    /// As [`Self::at`], for a node whose subscripts no rule refuses. Unless it gives something, it is no reference.
    #[inline(always)]
    pub fn at_plain<T>(
        &mut self,
        variable: &Variable,
        last: LastSubscript,
        operation: impl FnOnce(&mut Self, &Reference) -> Option<T>,
    ) -> Option<T> {
        let mut node = self.naming.take_room();
        let result = if self.resolve_plain(variable, last, &mut node).is_some() {
            operation(self, &node)
        } else {
            None
        };
        let moves = result.is_some() && node.is_global() && !matches!(variable.root, Root::Settled(_));
        self.naming.finish_with(node, moves);
        result
    }

    #[inline(never)]
    fn resolve_plain(&self, variable: &Variable, last: LastSubscript, node: &mut Reference) -> Option<()> {
        let is_plain = |key: &Subscript| key.is_brief(LONGEST_PLAIN_SUBSCRIPT);
        let (array, start) = match variable.root {
            Root::Global(name) => (Array::Global { name, environment: None }, &[][..]),
            Root::Local(name) => (Array::Local(name), &[][..]),
            Root::Naked => {
                self.naming.last_global().and_then(|it| Some((it.array.clone(), it.path.split_last()?.1)))?
            }
            Root::Indirect(register) | Root::Settled(register)
                if let Kept::Node(kept) = self.kept_in(register) =>
            {
                (kept.array.clone(), &kept.path[..])
            }
            _ => return None,
        };
        node.array = array;
        node.path.clear();
        for key in start {
            is_plain(key).then(|| node.path.push(key.clone()))?;
        }
        if let Some((end, inner)) = variable.subscripts.split_last() {
            for subscript in inner {
                self.push_plain(&mut node.path, *subscript, LastSubscript::Given)?;
            }
            self.push_plain(&mut node.path, *end, last)?;
        }
        (node.path.len() <= MOST_PLAIN_SUBSCRIPTS).then_some(())
    }

    /// As part of a loop, this would first have all loaded that any kind of operand needs.
    #[inline(never)]
    fn push_plain(&self, path: &mut Vec<Subscript>, subscript: Operand, last: LastSubscript) -> Option<()> {
        let value = self.slot(subscript).as_ref()?;
        if let Some(key) =
            Subscript::short(value).filter(|key| last == LastSubscript::MayBeEmpty || !key.is_empty())
            && path.len() != path.capacity()
        {
            path.push(key);
            return Some(());
        }
        self.push_other(path, value)
    }

    #[inline(never)]
    fn push_other(&self, path: &mut Vec<Subscript>, value: &Value) -> Option<()> {
        let key = self.subscript(value);
        key.is_brief(LONGEST_PLAIN_SUBSCRIPT).then(|| path.push(key))
    }

    /// Hands the node that `variable` means to `operation`, which counts as a reference even if it fails.
    #[inline(always)]
    pub fn at<T>(
        &mut self,
        variable: &Variable,
        operation: impl FnOnce(&mut Self, &Reference) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut node = self.naming.take_room();
        self.resolve(variable, &mut node).inspect_err(|_| self.note_partial_use(variable))?;
        match operation(self, &node) {
            Ok(result) => {
                self.note_use(variable, node);
                Ok(result)
            }
            Err(fault) => Err(self.note_failed_use(variable, node, fault)),
        }
    }

    /// For an op that uses a naked reference twice, and may give up in between.
    #[cold]
    pub fn at_twice<T>(&mut self, op: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let last_global = self.naming.last_global().cloned();
        let outcome = op(self);
        if outcome.as_ref().is_err_and(|fault| fault.is(&GIVEN_UP)) {
            self.naming.set_last_global(last_global);
        }
        outcome
    }

    /// Works out a reference without moving the naked indicator.
    #[inline]
    pub fn reference(&self, variable: &Variable) -> Result<Reference, Fault> {
        let mut node = Reference::blank();
        node.path.reserve(variable.subscripts.len() + 4);
        self.resolve(variable, &mut node).map(|()| node)
    }

    /// As [`Self::reference`], into the room that `node` has.
    #[inline(never)]
    fn resolve(&self, variable: &Variable, node: &mut Reference) -> Result<(), Fault> {
        node.array = match variable.root {
            Root::Local(name) => Array::Local(name),
            Root::Global(name) => Array::Global { name, environment: None },
            _ => return self.resolve_from_root(variable, node),
        };
        node.path.clear();
        self.add_subscripts(&variable.subscripts, node)
    }

    #[inline(always)]
    fn add_subscripts(&self, subscripts: &[Operand], node: &mut Reference) -> Result<(), Fault> {
        for subscript in subscripts {
            node.path.push(self.key(*subscript)?);
        }
        Ok(())
    }

    #[inline(never)]
    fn resolve_from_root(&self, variable: &Variable, node: &mut Reference) -> Result<(), Fault> {
        node.path.clear();
        match variable.root {
            Root::Local(_) | Root::Global(_) => return self.resolve(variable, node),
            Root::Naked => self.resolve_naked(node)?,
            Root::Indirect(register) | Root::Settled(register) => match self.kept_in(register) {
                Kept::Node(kept) => node.start_at(&kept.array, &kept.path),
                Kept::Naked(path) => self.resolve_naked(node).map(|()| node.path.extend_from_slice(path))?,
                Kept::Nothing => return Err(syntax::VAREXPECTED.fault()),
            },
            Root::Extended(environment, name) => node.array = self.extended(environment, name)?,
            Root::Property { object, name } => *node = self.property_reference(object, name)?,
        }
        if node.path.len() + variable.subscripts.len() > MAX_SUBSCRIPTS && !node.path.is_empty() {
            return Err(syntax::MAXNRSUBSCRIPTS.fault());
        }
        self.add_subscripts(&variable.subscripts, node)
    }

    fn resolve_naked(&self, node: &mut Reference) -> Result<(), Fault> {
        let last = self.naming.last_global().and_then(|last| Some((&last.array, last.path.split_last()?.1)));
        last.map(|(array, parent)| node.start_at(array, parent)).ok_or_else(|| language::GVNAKED.fault())
    }

    #[inline(never)]
    fn extended(&self, environment: Operand, name: Name) -> Result<Array, Fault> {
        let environment = self.owned(environment)?;
        if self.dialect().has_namespaces {
            self.naming.check_namespace(&environment, Some(name))?;
        } else if self.modes.translates_environments {
            return Err(Fault::unsupported("the library that gtm_env_translate names"));
        }
        Ok(Array::Global { name, environment: Some(environment) })
    }

    pub fn naked_indicator(&self) -> Option<Reference> {
        let mut node = Reference::blank();
        self.resolve_naked(&mut node).ok().map(|()| node)
    }

    #[inline]
    fn kept_in(&self, register: Register) -> &Kept {
        self.kept.get(self.stack.index_of(register)).unwrap_or(&Kept::Nothing)
    }

    /// The node of a local that a register refers to, if that may have so many `further` subscripts.
    #[inline(always)]
    pub fn kept_local(&self, register: Register, further: usize) -> Option<(Name, &[Subscript])> {
        match self.kept_in(register) {
            Kept::Node(node) if let Array::Local(name) = node.array => {
                (node.path.len() + further <= MAX_SUBSCRIPTS).then_some((name, &node.path))
            }
            _ => None,
        }
    }

    /// Whether the reference in a register is to a global.
    pub fn keeps_global(&self, register: Register) -> bool {
        match self.kept_in(register) {
            Kept::Node(node) => node.is_global(),
            kept => matches!(kept, Kept::Naked(_)),
        }
    }

    #[inline]
    pub fn keep_reference(&mut self, register: Register, reference: Kept) {
        let index = self.stack.index_of(register);
        if index >= self.kept.len() {
            self.kept.resize(index + 1, Kept::Nothing);
        }
        self.kept[index] = reference;
    }

    /// Name indirection, if the text is a name with literal subscripts. Unless it gives something, it has changed nothing.
    #[inline(never)]
    pub fn keep_named_node(&mut self, register: Register, text: Operand) -> Option<()> {
        let node = self.naming.node_named(self.slot(text).as_ref()?, self.chset())?;
        self.keep_reference(register, Kept::Node(node));
        Some(())
    }

    /// Works out as much of a reference as does not depend on the naked indicator.
    pub fn kept(&self, variable: &Variable) -> Result<Kept, Fault> {
        let mut path = match variable.root {
            Root::Naked => Vec::new(),
            Root::Indirect(register) if let Kept::Naked(path) = self.kept_in(register) => path.to_vec(),
            _ => return Ok(Kept::Node(self.reference(variable)?.into())),
        };
        for subscript in &variable.subscripts {
            path.push(self.key(*subscript)?);
        }
        Ok(Kept::Naked(path.into()))
    }

    /// For $GET and SET $PIECE, GT.M applies a naked reference that indirection gave twice over.
    #[inline]
    pub fn is_indirect_naked(&self, variable: &Variable) -> bool {
        matches!(variable.root, Root::Indirect(register) if matches!(self.kept_in(register), Kept::Naked(_)))
    }

    #[inline(never)]
    pub fn keep_naked(&mut self, register: Register) {
        let last = self.naming.last_global().cloned();
        self.keep_reference(register, last.map_or(Kept::Nothing, |last| Kept::Node(last.into())));
    }

    #[inline(never)]
    pub fn restore_naked(&mut self, register: Register) {
        if let Kept::Node(node) = self.kept_in(register) {
            self.naming.set_last_global(Some(Reference::clone(node)));
        }
    }

    /// A global whose subscripts cannot all be read still counts as a reference, as far as they can.
    #[cold]
    fn note_partial_use(&mut self, variable: &Variable) {
        let readable = variable.subscripts.iter().take_while(|subscript| self.value(**subscript).is_ok());
        let part = Variable { root: variable.root, subscripts: readable.copied().collect() };
        if let (Root::Global(_) | Root::Extended(..) | Root::Naked, Ok(reference)) =
            (part.root, self.reference(&part))
        {
            let is_bare = matches!(part.root, Root::Naked) && part.subscripts.is_empty();
            self.naming.set_last_global((!is_bare).then_some(reference));
        }
    }

    /// InterSystems says which subscript of a node is empty, whatever else is wrong with it.
    #[cold]
    pub fn about(&self, node: &Reference, fault: Fault) -> Fault {
        let kinds = [&language::LVNULLSUBS, &language::NULSUBSC, &iris::UNDEFINED, &iris::UNDEFINED_GLOBAL];
        let applies = self.dialect().names_empty_subscripts && kinds.into_iter().any(|kind| fault.is(kind));
        let Some(index) = node.path.iter().position(Subscript::is_empty).filter(|_| applies) else {
            return fault;
        };
        let [name, whole] = [node.array.text(self.chset()), node.text(self.chset())].map(Value::from);
        let (star, position) = (if name.text().starts_with(b"^") { "" } else { "*" }, index + 1);
        iris::SUBSCRIPT
            .with([format!("{star}{name}() Subscript {position} is \"\"")])
            .reworded(format!("Subscript {position} of {whole} is empty. Test it first."))
    }

    /// Moves the naked indicator, if this use of `variable` does.
    #[inline]
    fn note_use(&mut self, variable: &Variable, node: Box<Reference>) {
        let moves = node.is_global() && !matches!(variable.root, Root::Settled(_));
        self.naming.finish_with(node, moves);
    }

    #[cold]
    fn note_failed_use(&mut self, variable: &Variable, node: Box<Reference>, fault: Fault) -> Fault {
        // The op is run again, and a naked reference must mean the same then.
        if fault.is(&GIVEN_UP) {
            return fault;
        }
        let fault = self.about(&node, fault);
        self.note_use(variable, node);
        if [&language::NULSUBSC, &language::GVSUBOFLOW, &language::REC2BIG]
            .into_iter()
            .any(|kind| fault.is(kind))
        {
            self.naming.set_last_global(None);
        }
        fault
    }

    /// Keeps a copy of `node` in a register, in the room of the last one there.
    #[inline]
    pub fn keep_node(&mut self, register: Register, node: &Reference) {
        if let Some(Kept::Node(kept)) = self.kept.get_mut(self.stack.index_of(register))
            && let Some(kept) = Rc::get_mut(kept)
        {
            kept.path.clear();
            kept.start_at(&node.array, &node.path);
        } else {
            self.keep_reference(register, Kept::Node(node.clone().into()));
        }
    }

    /// A node's name, for a program that is likely to use it in indirection next.
    pub fn name_of_node(&mut self, node: Reference) -> Value {
        let Ok(text) = self.build(|partition, text| {
            node.write_to(text, partition.chset());
            Ok::<_, Infallible>(())
        });
        // Any other name may mean something else when it is read back.
        if !self.dialect().has_private_variables
            && matches!(node.array, Array::Local(_) | Array::Global { environment: None, .. })
        {
            self.naming.remember_node(&text, node);
        }
        text
    }

    #[inline]
    pub fn check_local(&self, path: &[Subscript], sets: bool) -> Result<(), Fault> {
        let forbids = match self.modes.null_subscripts {
            NullSubscripts::Allowed => false,
            NullSubscripts::NotSet => sets,
            NullSubscripts::Never => true,
        };
        if forbids && path.iter().any(Subscript::is_empty) {
            Err(language::LVNULLSUBS.fault())
        } else {
            Ok(())
        }
    }
}
