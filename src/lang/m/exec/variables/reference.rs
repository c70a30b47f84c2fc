//! Which node a variable means: subscripts, the naked indicator, environments, and GT.M's limits on keys.

use std::rc::Rc;

use super::Slot;
use super::namespaces::stored_name;
use super::nodes::READING;
use crate::lang::m::MAX_SUBSCRIPTS;
use crate::lang::m::compile::bytecode::{Operand, Register, Root, Variable};
use crate::lang::m::dialect::settings::NullSubscripts;
use crate::lang::m::error::{Fault, iris, language, syntax};
use crate::lang::m::exec::{Machine, Process};
use crate::lang::m::names::Name;
use crate::store::GlobalName;
use crate::value::{Chset, NullCollation, Subscript, Value, zwrite};

/// The most bytes in the key of a global's node, as GT.M encodes it.
const MAX_KEY_LENGTH: usize = 1019;
const MAX_NAME_LENGTH: usize = 31;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub array: Array,
    pub path: Vec<Subscript>,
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
    Node(Rc<Reference>),
    /// The subscripts of a naked reference, which gets its name only when it is used.
    Naked(Rc<[Subscript]>),
}

/// The state that decides what a job's references mean.
#[derive(Clone)]
pub struct Naming {
    /// $REFERENCE, from which the naked indicator follows.
    pub last_global: Option<Box<Reference>>,
    /// Room to work out the next reference in. It changes places with `last_global`, so nothing is copied.
    spare: Option<Box<Reference>>,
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
    pub null_collation: NullCollation,
    /// VIEW "NOUNDEF".
    pub undefined_is_empty: bool,
    /// InterSystems' RefInKind: $NAME and $QUERY leave out the namespace.
    pub strips_namespace: bool,
    pub empty: Value,
}

impl Naming {
    pub fn new(home: Value) -> Self {
        Self {
            last_global: None,
            spare: None,
            last_query: None,
            home: Some(home),
            protected: Rc::default(),
            namespace: Value::EMPTY,
            known: Vec::new(),
            null_subscripts: NullSubscripts::Allowed,
            null_collation: NullCollation::Traditional,
            undefined_is_empty: false,
            strips_namespace: false,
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

    /// A result of $NAME or $QUERY, as RefInKind wants it.
    #[inline]
    pub fn in_kind(&self, name: Value) -> Value {
        if !self.strips_namespace {
            return name;
        }
        let text = name.text();
        let end = text.strip_prefix(b"^|\"").and_then(|_| memchr::memmem::find(&text, b"\"|"));
        end.map_or_else(|| name.clone(), |end| Value::concat(&[b"^", &text[end + 2..]]))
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
        self.write_to(&mut text, chset);
        text
    }

    fn write_to(&self, out: &mut Vec<u8>, chset: Chset) {
        self.array.write_to(out, chset);
        zwrite::reference(out, b"", &self.path, chset);
    }

    fn blank() -> Self {
        Self { array: Array::Local(Name::THIS), path: Vec::new() }
    }

    /// Makes this the node at `path` in `array`, in the room that it has.
    #[inline(always)]
    fn start_at(&mut self, array: &Array, path: &[Subscript]) {
        self.array.clone_from(array);
        self.path.extend_from_slice(path);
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
        Some(Self { array, path: subscripts.into_vec() })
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
        let mut text = Vec::new();
        self.write_to(&mut text, chset);
        text
    }

    fn write_to(&self, out: &mut Vec<u8>, chset: Chset) {
        match self {
            Self::Local(_) => {}
            Self::Property { .. } => out.extend_from_slice(b"i%"),
            Self::Global { environment: None, .. } => out.push(b'^'),
            Self::Global { environment: Some(environment), .. } => {
                out.extend_from_slice(b"^|");
                zwrite::value(out, environment, chset);
                out.push(b'|');
            }
        }
        out.extend_from_slice(self.name().text());
    }

    fn name(&self) -> Name {
        let (Self::Global { name, .. } | Self::Local(name) | Self::Property { name, .. }) = self;
        *name
    }
}

impl Process {
    /// Works out a reference without moving the naked indicator.
    #[inline]
    pub fn reference(&self, variable: &Variable) -> Result<Reference, Fault> {
        let mut node = Reference::blank();
        node.path.reserve(variable.subscripts.len() + 4);
        self.resolve(variable, &mut node).map(|()| node)
    }

    /// As [`Self::reference`], into `node`. What that holds is written over, as far as it differs.
    #[inline(never)]
    fn resolve(&self, variable: &Variable, node: &mut Reference) -> Result<(), Fault> {
        node.array = match variable.root {
            Root::Local(name) => Array::Local(name),
            Root::Global(name) => Array::Global { name, environment: None },
            _ => return self.resolve_from_root(variable, node),
        };
        let subscripts = &variable.subscripts[..];
        node.path.truncate(subscripts.len());
        let (over, beyond) = subscripts.split_at(node.path.len());
        for (key, subscript) in node.path.iter_mut().zip(over) {
            let value = self.value(*subscript)?;
            if !key.value().is_same(value) {
                *key = self.subscript(value);
            }
        }
        self.add_subscripts(beyond, node)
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
        let last =
            self.naming.last_global.as_ref().and_then(|last| Some((&last.array, last.path.split_last()?.1)));
        last.map(|(array, parent)| node.start_at(array, parent)).ok_or_else(|| language::GVNAKED.fault())
    }

    #[inline(never)]
    fn extended(&self, environment: Operand, name: Name) -> Result<Array, Fault> {
        let environment = self.owned(environment)?;
        if self.settings.dialect.has_namespaces {
            self.naming.check_namespace(&environment, Some(name))?;
        } else if self.environment.translates_environments {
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
        self.references.get((self.frame.base + register) as usize).unwrap_or(&Kept::Nothing)
    }

    #[inline]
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
        let last = self.naming.last_global.as_deref().cloned();
        self.keep_reference(register, last.map_or(Kept::Nothing, |last| Kept::Node(last.into())));
    }

    #[inline(never)]
    pub fn restore_naked(&mut self, register: Register) {
        if let Kept::Node(node) = self.kept_in(register) {
            self.naming.last_global = Some(Box::new(Reference::clone(node)));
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
            self.naming.last_global = Some(reference.into())
                .filter(|_| !(matches!(part.root, Root::Naked) && part.subscripts.is_empty()));
        }
    }

    /// InterSystems says which subscript of a node is empty, whatever else is wrong with it.
    #[cold]
    pub fn about(&self, node: &Reference, fault: Fault) -> Fault {
        let kinds = [&language::LVNULLSUBS, &language::NULSUBSC, &iris::UNDEFINED, &iris::UNDEFINED_GLOBAL];
        let applies =
            self.settings.dialect.names_empty_subscripts && kinds.into_iter().any(|kind| fault.is(kind));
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
    fn note_use(&mut self, variable: &Variable, node: Box<Reference>) {
        let moves = matches!(node.array, Array::Global { .. }) && !matches!(variable.root, Root::Settled(_));
        self.naming.spare = if moves { self.naming.last_global.replace(node) } else { Some(node) };
    }

    #[cold]
    fn note_failed_use(&mut self, variable: &Variable, node: Box<Reference>, fault: Fault) -> Fault {
        let fault = self.about(&node, fault);
        self.note_use(variable, node);
        self.naming.last_global.take_if(|_| fault.is(&language::NULSUBSC));
        fault
    }
}

impl Machine {
    /// Hands the node that `variable` means to `operation`, which counts as a reference even if it fails.
    #[inline(always)]
    pub fn at<T>(
        &mut self,
        variable: &Variable,
        operation: impl FnOnce(&mut Self, &Reference) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut node = self.process.naming.spare.take().unwrap_or_else(|| Box::new(Reference::blank()));
        self.process.resolve(variable, &mut node).inspect_err(|_| self.process.note_partial_use(variable))?;
        match operation(self, &node) {
            Ok(result) => {
                self.process.note_use(variable, node);
                Ok(result)
            }
            Err(fault) => Err(self.process.note_failed_use(variable, node, fault)),
        }
    }

    #[inline(never)]
    pub fn settle(&mut self, to: Register, variable: &Variable) -> Result<(), Fault> {
        self.at(variable, |machine, node| {
            machine.check_inner_subscripts(node)?;
            let process = &mut machine.process;
            // The room of the last reference in this register serves again.
            if let Some(Kept::Node(kept)) = process.references.get_mut((process.frame.base + to) as usize)
                && let Some(kept) = Rc::get_mut(kept)
            {
                kept.path.clear();
                kept.start_at(&node.array, &node.path);
            } else {
                process.keep_reference(to, Kept::Node(node.clone().into()));
            }
            Ok(())
        })
    }

    /// The node that `text` names, if it is a name with literal subscripts.
    #[inline]
    pub fn node_named(&self, text: &Value) -> Option<Rc<Reference>> {
        self.origins.nodes.find(text, |node| Some(Rc::clone(node))).or_else(|| {
            let node = Rc::new(Reference::parse(&text.text(), self.process.settings.chset)?);
            self.origins.nodes.insert(text, Rc::clone(&node));
            Some(node)
        })
    }

    /// A node's name, for a program that is likely to use it in indirection next.
    pub(super) fn name_of_node(&mut self, node: Reference) -> Value {
        let Process { buffer, settings, .. } = &mut self.process;
        node.write_to(buffer, settings.chset);
        let text = Value::from(&buffer[..]);
        buffer.clear();
        // Any other name may mean something else when it is read back.
        if !settings.dialect.has_private_variables
            && matches!(node.array, Array::Local(_) | Array::Global { environment: None, .. })
            && self.origins.nodes.find(&text, |_| Some(())).is_none()
        {
            self.origins.nodes.insert(&text, node.into());
        }
        text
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
        if self.process.settings.dialect.has_namespaces {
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
        // A bound on the key's length, which is cheaper than the length itself.
        let most = |key: &Subscript| 2 + 2 * key.value().as_string().map_or(8, <[u8]>::len);
        let longest = MAX_NAME_LENGTH + 2 + reference.path.iter().map(most).sum::<usize>();
        if longest <= MAX_KEY_LENGTH && !path.iter().any(Subscript::is_empty) {
            Ok(())
        } else {
            self.check_unusual_key(reference, path, use_)
        }
    }

    #[cold]
    fn check_unusual_key(&self, reference: &Reference, path: &[Subscript], use_: &str) -> Result<(), Fault> {
        let name = reference.array.name();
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
