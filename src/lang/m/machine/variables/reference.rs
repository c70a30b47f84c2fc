//! Which node a variable means: subscripts, the naked indicator, environments, and GT.M's limits on keys.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Slot;
use super::namespaces::stored_name;
use super::nodes::READING;
use crate::lang::m::MAX_SUBSCRIPTS;
use crate::lang::m::bytecode::{Register, Root, Variable};
use crate::lang::m::error::{Fault, iris, language, syntax};
use crate::lang::m::machine::{Machine, Process};
use crate::lang::m::names::Name;
use crate::store::GlobalName;
use crate::value::{Chset, Subscript, Value, zwrite};

/// The most bytes in the key of a global's node, as GT.M encodes it.
const MAX_KEY_LENGTH: usize = 1019;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub array: Array,
    pub path: SmallVec<[Subscript; 4]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Array {
    Local(Name),
    Global { name: Name, environment: Option<Value> },
    Property { slot: Slot, name: Name },
}

/// What indirection or `Op::Settle` has left in a register.
#[derive(Clone, Default)]
pub enum Kept {
    #[default]
    Nothing,
    Node(Reference),
    /// The subscripts of a naked reference, which gets its name only when it is used.
    Naked(SmallVec<[Subscript; 4]>),
}

/// The state that decides what a job's references mean.
#[derive(Clone)]
pub struct Naming {
    /// $REFERENCE, from which the naked indicator follows.
    pub last_global: Option<Reference>,
    /// The last result of $QUERY, if it was a local that ends in an empty subscript.
    pub last_query: Option<Reference>,
    /// The global directory that stands for the default namespace. InterSystems has none.
    home: Option<Value>,
    pub(super) protected: Rc<[String]>,
    /// The namespace that $ZGBLDIR chooses.
    namespace: Value,
    /// The globals of that namespace that have been named, by the index of their name.
    known: Vec<Option<GlobalName>>,
    pub null_subscripts: NullSubscripts,
    /// VIEW "NOUNDEF".
    pub undefined_is_empty: bool,
    pub empty: Value,
}

/// Whether a local may have the empty string as a subscript.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NullSubscripts {
    Allowed,
    NotSet,
    Never,
}

impl Naming {
    pub fn new(home: Value) -> Self {
        Self {
            last_global: None,
            last_query: None,
            home: Some(home),
            protected: Rc::default(),
            namespace: Value::EMPTY,
            known: Vec::new(),
            null_subscripts: NullSubscripts::Allowed,
            undefined_is_empty: false,
            empty: Value::EMPTY,
        }
    }

    pub fn of_namespaces(protected: Rc<[String]>) -> Self {
        Self { home: None, protected, null_subscripts: NullSubscripts::NotSet, ..Self::new(Value::EMPTY) }
    }

    /// Follows a change of $ZGBLDIR or $NAMESPACE.
    pub fn choose_directory(&mut self, directory: &Value) {
        self.namespace = self.namespace_of(directory);
        self.known.clear();
        self.last_global = None;
    }

    pub fn home(&self) -> Value {
        self.home.clone().unwrap_or_default()
    }

    /// A global directory is known by its file's name alone, however the path to it is spelled.
    fn namespace_of(&self, directory: &Value) -> Value {
        let Some(home) = &self.home else { return stored_name(directory) };
        let stem = |directory: &Value| {
            let text = directory.text();
            let file = text.rsplit(|byte| *byte == b'/').next().unwrap_or_default();
            Value::from(file.strip_suffix(b".gld").unwrap_or(file))
        };
        Some(stem(directory)).filter(|name| *name != stem(home)).unwrap_or_default()
    }

    pub fn namespace(&self, environment: Option<&Value>) -> Value {
        environment
            .filter(|it| !it.is_empty())
            .map_or_else(|| self.namespace.clone(), |it| self.namespace_of(it))
    }
}

impl Reference {
    /// As $NAME gives it.
    pub fn text(&self, chset: Chset) -> Vec<u8> {
        let mut text = Vec::new();
        zwrite::reference(&mut text, &self.array.text(chset), &self.path, chset);
        text
    }

    pub fn parse(text: &[u8], chset: Chset) -> Option<Self> {
        let zwrite::Reference { global, environment, name, subscripts } =
            zwrite::parse_reference(text, chset)?;
        let array = match (global, environment) {
            // InterSystems' namespaces must be checked, and its names may be longer.
            (true, Some(_)) if chset == Chset::Utf16 => return None,
            (true, None) if chset == Chset::Utf16 => {
                Array::Global { name: Name::exact(name), environment: None }
            }
            (true, environment) => Array::Global { name: Name::new(name), environment },
            (false, None) => Array::Local(Name::new(name)),
            (false, Some(_)) => return None,
        };
        Some(Self { array, path: subscripts })
    }

    /// Whether this is the node `other`, or above it.
    pub fn covers(&self, other: &Self) -> bool {
        self.array == other.array && other.path.starts_with(&self.path)
    }

    #[cold]
    pub fn undefined(&self, chset: Chset) -> Fault {
        if chset == Chset::Utf16 {
            let text = self.text(chset);
            return if text.starts_with(b"^") { &iris::UNDEFINED_GLOBAL } else { &iris::UNDEFINED }
                .with([text]);
        }
        let Array::Local(name) = self.array else { return language::GVUNDEF.with([self.text(chset)]) };
        // GT.M quotes no subscript here.
        let path: Vec<Vec<u8>> = self.path.iter().map(|key| key.value().text().to_vec()).collect();
        language::UNDEF.with([match path.is_empty() {
            true => name.text().to_vec(),
            false => [name.text(), b"(", &path.join(&b','), b")"].concat(),
        }])
    }
}

impl Array {
    pub fn text(&self, chset: Chset) -> Vec<u8> {
        match self {
            Self::Local(name) => name.text().to_vec(),
            Self::Property { name, .. } => [b"i%", name.text()].concat(),
            Self::Global { name, environment: None } => [b"^", name.text()].concat(),
            Self::Global { name, environment: Some(environment) } => {
                let mut text = b"^|".to_vec();
                zwrite::value(&mut text, environment, chset);
                [&text, &b"|"[..], name.text()].concat()
            }
        }
    }
}

impl Process {
    /// Works out a reference without moving the naked indicator.
    #[inline]
    pub fn reference(&self, variable: &Variable) -> Result<Reference, Fault> {
        let mut reference = match variable.root {
            Root::Local(name) => Reference { array: Array::Local(name), path: SmallVec::new() },
            Root::Global(name) => {
                Reference { array: Array::Global { name, environment: None }, path: SmallVec::new() }
            }
            root => self.unusual_root(root, variable.subscripts.len())?,
        };
        for subscript in &variable.subscripts {
            reference.path.push(self.key(*subscript)?);
        }
        Ok(reference)
    }

    fn unusual_root(&self, root: Root, further: usize) -> Result<Reference, Fault> {
        let whole = |array| Reference { array, path: SmallVec::new() };
        let reference = match root {
            Root::Local(name) => whole(Array::Local(name)),
            Root::Global(name) => whole(Array::Global { name, environment: None }),
            Root::Extended(environment, name) => {
                let environment = self.owned(environment)?;
                if self.settings.is_iris() {
                    self.naming.check_namespace(&environment, Some(name))?;
                }
                whole(Array::Global { name, environment: Some(environment) })
            }
            Root::Property { object, name } => self.property_reference(object, name)?,
            Root::Naked => self.naked_indicator().ok_or_else(|| language::GVNAKED.fault())?,
            Root::Indirect(register) | Root::Settled(register) => {
                match self.references.get((self.frame.base + register) as usize) {
                    Some(Kept::Node(reference)) => reference.clone(),
                    Some(Kept::Naked(path)) => {
                        let mut reference = self.unusual_root(Root::Naked, 0)?;
                        reference.path.extend(path.iter().cloned());
                        reference
                    }
                    Some(Kept::Nothing) | None => return Err(syntax::VAREXPECTED.fault()),
                }
            }
        };
        if reference.path.len() + further > MAX_SUBSCRIPTS {
            return Err(syntax::MAXNRSUBSCRIPTS.fault());
        }
        Ok(reference)
    }

    pub fn naked_indicator(&self) -> Option<Reference> {
        let mut reference = self.naming.last_global.clone()?;
        reference.path.pop().map(|_| reference)
    }

    pub fn keep_reference(&mut self, register: Register, reference: Kept) {
        let index = (self.frame.base + register) as usize;
        if index >= self.references.len() {
            self.references.resize(index + 1, Kept::Nothing);
        }
        self.references[index] = reference;
    }

    /// Works out as much of a reference as does not depend on the naked indicator.
    pub fn kept(&self, variable: &Variable) -> Result<Kept, Fault> {
        let mut path = match variable.root {
            Root::Naked => SmallVec::new(),
            Root::Indirect(register) if let Some(path) = self.kept_naked(register) => path.clone(),
            _ => return self.reference(variable).map(Kept::Node),
        };
        for subscript in &variable.subscripts {
            path.push(self.key(*subscript)?);
        }
        Ok(Kept::Naked(path))
    }

    /// For $GET and SET $PIECE, GT.M applies a naked reference that indirection gave twice over.
    #[inline]
    pub fn is_indirect_naked(&self, variable: &Variable) -> bool {
        matches!(variable.root, Root::Indirect(register) if self.kept_naked(register).is_some())
    }

    pub fn keep_naked(&mut self, register: Register) {
        self.keep_reference(register, self.naming.last_global.clone().map_or(Kept::Nothing, Kept::Node));
    }

    pub fn restore_naked(&mut self, register: Register) {
        if let Some(Kept::Node(reference)) = self.references.get((self.frame.base + register) as usize) {
            self.naming.last_global = Some(reference.clone());
        }
    }

    fn kept_naked(&self, register: Register) -> Option<&SmallVec<[Subscript; 4]>> {
        match self.references.get((self.frame.base + register) as usize)? {
            Kept::Naked(path) => Some(path),
            _ => None,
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
            self.naming.last_global =
                Some(reference).filter(|_| !(matches!(part.root, Root::Naked) && part.subscripts.is_empty()));
        }
    }

    /// InterSystems says which subscript of a node is empty, whatever else is wrong with it.
    #[cold]
    pub fn about(&self, node: &Reference, fault: Fault) -> Fault {
        let kinds = [&language::LVNULLSUBS, &language::NULSUBSC, &iris::UNDEFINED, &iris::UNDEFINED_GLOBAL];
        let applies = self.settings.is_iris() && kinds.into_iter().any(|kind| fault.is(kind));
        let Some(index) = node.path.iter().position(Subscript::is_empty).filter(|_| applies) else {
            return fault;
        };
        let [name, whole] =
            [node.array.text(self.settings.chset), node.text(self.settings.chset)].map(Value::from);
        let (star, position) = (if name.text().starts_with(b"^") { "" } else { "*" }, index + 1);
        iris::SUBSCRIPT
            .with([format!("{star}{name}() Subscript {position} is \"\"")])
            .reworded(format!("Subscript {position} of {whole} is empty. Test it first."))
    }

    /// Moves the naked indicator, if this use of `variable` does.
    #[inline]
    pub fn note_use(&mut self, variable: &Variable, reference: Reference) {
        if matches!(reference.array, Array::Global { .. }) && !matches!(variable.root, Root::Settled(_)) {
            self.naming.last_global = Some(reference);
        }
    }
}

impl Machine {
    /// Hands the node that `variable` means to `operation`, which counts as a reference even if it fails.
    #[inline]
    pub fn at<T>(
        &mut self,
        variable: &Variable,
        operation: impl FnOnce(&mut Self, &Reference) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let reference =
            self.process.reference(variable).inspect_err(|_| self.process.note_partial_use(variable))?;
        let result = operation(self, &reference);
        let result = result.map_err(|fault| self.process.about(&reference, fault));
        self.process.note_use(variable, reference);
        result.inspect_err(|fault| {
            _ = self.process.naming.last_global.take_if(|_| fault.is(&language::NULSUBSC))
        })
    }

    pub fn settle(&mut self, to: Register, variable: &Variable) -> Result<(), Fault> {
        let node =
            self.at(variable, |machine, node| machine.check_inner_subscripts(node).map(|()| node.clone()))?;
        self.process.keep_reference(to, Kept::Node(node));
        Ok(())
    }

    /// An empty subscript before a global's last one is refused whatever the reference is for.
    pub(super) fn check_inner_subscripts(&self, node: &Reference) -> Result<(), Fault> {
        match (&node.array, node.path.split_last()) {
            (Array::Global { .. }, Some((_, inner))) => self.check_key(node, inner, READING),
            _ => Ok(()),
        }
    }

    /// The store's name for a global that the program is about to use.
    #[inline]
    pub fn global(&mut self, name: Name, environment: &Option<Value>) -> GlobalName {
        let global = match (environment, self.process.naming.known.get(name.index())) {
            (None, Some(Some(known))) => known.clone(),
            _ => self.new_global(name, environment.as_ref()),
        };
        if let Some(transaction) = &mut self.process.transaction {
            transaction.touch(&global);
        }
        global
    }

    fn new_global(&mut self, name: Name, environment: Option<&Value>) -> GlobalName {
        if self.process.settings.is_iris() {
            self.prepare_namespace(&self.process.naming.namespace(environment));
        }
        let (global, naming) = (self.process.stored_global(name, environment), &mut self.process.naming);
        self.touched.entry(&global);
        if environment.is_none() {
            naming.known.resize(naming.known.len().max(name.index() + 1), None);
            naming.known[name.index()] = Some(global.clone());
        }
        global
    }

    /// Refuses a key that GT.M's database would. `path` is the part of it that cannot have empty subscripts.
    #[inline]
    pub(super) fn check_key(
        &self,
        reference: &Reference,
        path: &[Subscript],
        use_: &str,
    ) -> Result<(), Fault> {
        // No key of short strings and numbers can be too long.
        let is_plain = |key: &Subscript| !(key.value().is_shared() || key.is_empty());
        if reference.path.iter().all(is_plain) {
            Ok(())
        } else {
            self.check_unusual_key(reference, path, use_)
        }
    }

    fn check_unusual_key(&self, reference: &Reference, path: &[Subscript], use_: &str) -> Result<(), Fault> {
        let (Array::Global { name, .. } | Array::Local(name) | Array::Property { name, .. }) =
            reference.array;
        let length = || name.text().len() + 2 + reference.path.iter().map(encoded_length).sum::<usize>();
        let fault = if path.iter().any(Subscript::is_empty) {
            let database = self.globals.database().path().map(|path| path.display().to_string());
            language::NULSUBSC
                .with([format!("{use_} failed because"), database.unwrap_or_else(|| "scratch".into())])
        } else if length() > MAX_KEY_LENGTH {
            language::GVSUBOFLOW.fault()
        } else {
            return Ok(());
        };
        Err(fault.then(language::GVIS.with([reference.text(self.process.settings.chset)])))
    }
}

/// The bytes that a subscript takes in a key of GT.M's.
fn encoded_length(key: &Subscript) -> usize {
    let Some(number) = key.value().as_number() else {
        let text = key.value().text();
        return 2 + text.len() + text.iter().filter(|byte| **byte < 2).count();
    };
    let digits = number.mantissa().unsigned_abs().to_string().trim_end_matches('0').len();
    2 + digits.div_ceil(2) + usize::from(number.is_negative())
}
