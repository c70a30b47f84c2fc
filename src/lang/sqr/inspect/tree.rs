//! The variable tree: locals, globals, columns, arrays, open files and reserved variables.

use crate::lang::sqr::machine::{Machine, OpenFile, WatchedVariable};
use crate::lang::sqr::program::{Mode, RecordFormat};
use crate::lang::sqr::symbols::{Address, ArrayId, Cell, Reserved, Scope, Slot};
use crate::lang::sqr::values::{Kind, Value, quoted};
use crate::target::Path;
use crate::value::{Direction, Subscript, display};

/// A larger array lists only the elements that have been set.
pub const MOST_UNSET: usize = 100;
/// A field's key is its index times this, plus its occurrence.
const FIELD_STRIDE: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branch {
    Locals,
    Globals,
    Columns,
    Arrays,
    Files,
    Reserved,
}

pub const BRANCHES: [(Branch, &str); 6] = [
    (Branch::Locals, "Locals"),
    (Branch::Globals, "Globals"),
    (Branch::Columns, "Columns"),
    (Branch::Arrays, "Arrays"),
    (Branch::Files, "Files"),
    (Branch::Reserved, "Reserved"),
];

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Root,
    Branch(Branch),
    Value(Address),
    Array(ArrayId),
    Element(ArrayId, usize),
    File(&'a OpenFile),
}

pub struct Tree<'a> {
    pub machine: &'a Machine,
    pub scope: Scope,
}

pub fn key(number: usize) -> Subscript {
    Subscript::from(number as i64)
}

pub fn number(key: &Subscript) -> Option<usize> {
    key.value().as_integer()?.try_into().ok()
}

fn cell_key(cell: Cell) -> Subscript {
    key(cell.field * FIELD_STRIDE + cell.occurrence)
}

pub fn shown(value: &Value) -> String {
    match value {
        Value::Text(text) => display::brief_string(text, quoted),
        _ => value.literal(),
    }
}

impl<'a> Tree<'a> {
    /// As a frame sees it, counted from the innermost.
    pub fn of(machine: &'a Machine, frame: usize) -> Self {
        Self {
            machine,
            scope: machine.frames.iter().rev().nth(frame).and_then(|frame| machine.command(frame).scope),
        }
    }

    fn branch_of(&self, slot: Slot) -> Branch {
        match &self.machine.program.symbols.variables[slot.0] {
            variable if variable.scope.is_some() => Branch::Locals,
            variable if variable.kind == Kind::Column => Branch::Columns,
            _ if slot.is_reserved() => Branch::Reserved,
            _ => Branch::Globals,
        }
    }

    fn is_in(&self, branch: Branch, slot: Slot) -> bool {
        self.branch_of(slot) == branch && self.machine.variables.is_set(slot)
    }

    fn scope_of(&self, branch: Branch) -> Scope {
        self.scope.filter(|_| branch == Branch::Locals)
    }

    fn slots(&self, branch: Branch) -> impl Iterator<Item = Slot> {
        self.machine
            .program
            .symbols
            .variables_of(self.scope_of(branch))
            .filter(move |slot| self.is_in(branch, *slot))
    }

    pub fn node(&self, path: &Path) -> Option<Node<'a>> {
        let symbols = &self.machine.program.symbols;
        path.iter().try_fold(Node::Root, |node, key| match node {
            Node::Root => Some(Node::Branch(BRANCHES.get(number(key)?)?.0)),
            Node::Branch(Branch::Arrays) => symbols.array(&key.value().to_string()).map(Node::Array),
            Node::Branch(Branch::Files) => {
                self.machine.files.iter().find(|it| Some(it.number as usize) == number(key)).map(Node::File)
            }
            Node::Branch(branch) => {
                let slot = symbols.find(self.scope_of(branch), &key.value().to_string())?;
                self.is_in(branch, slot).then_some(Node::Value(Address::Variable(slot)))
            }
            Node::Array(array) => {
                number(key).filter(|it| *it < symbols.arrays[array.0].size).map(|it| Node::Element(array, it))
            }
            Node::Element(array, element) => {
                let (field, occurrence) = (number(key)? / FIELD_STRIDE, number(key)? % FIELD_STRIDE);
                let exists = occurrence < symbols.arrays[array.0].fields.get(field)?.occurs;
                exists.then_some(Node::Value(Address::Cell(array, Cell { element, field, occurrence })))
            }
            Node::Value(_) | Node::File(_) => None,
        })
    }

    pub fn address(&self, path: &Path) -> Option<Address> {
        if let Node::Value(address) = self.node(path)? { Some(address) } else { None }
    }

    pub fn path(&self, address: Address) -> Vec<Subscript> {
        let symbols = &self.machine.program.symbols;
        match address {
            Address::Variable(slot) => {
                vec![key(self.branch_of(slot) as usize), symbols.variables[slot.0].name.as_str().into()]
            }
            Address::Cell(array, cell) => {
                [self.path_in(array, Some(cell.element)), vec![cell_key(cell)]].concat()
            }
        }
    }

    pub fn path_in(&self, array: ArrayId, element: Option<usize>) -> Vec<Subscript> {
        let name = self.machine.program.symbols.arrays[array.0].name.as_str();
        [key(Branch::Arrays as usize), name.into()].into_iter().chain(element.map(key)).collect()
    }

    fn cells(&self, array: ArrayId, element: usize) -> impl Iterator<Item = Cell> {
        let fields = self.machine.program.symbols.arrays[array.0].fields.iter().enumerate();
        fields.flat_map(move |(field, it)| {
            (0..it.occurs).map(move |occurrence| Cell { element, field, occurrence })
        })
    }

    /// The elements that are listed, beyond `from`.
    pub fn elements(
        &self,
        array: ArrayId,
        from: Option<usize>,
        direction: Direction,
    ) -> impl Iterator<Item = usize> {
        let (size, cells) =
            (self.machine.program.symbols.arrays[array.0].size, self.machine.variables.cells(array));
        let next = move |from: Option<usize>| match direction {
            Direction::Forward if size <= MOST_UNSET => {
                Some(from.map_or(0, |from| from + 1)).filter(|next| *next < size)
            }
            Direction::Backward if size <= MOST_UNSET => from.unwrap_or(size).min(size).checked_sub(1),
            _ => {
                let field = if direction == Direction::Forward { usize::MAX } else { 0 };
                let edge = from.map(|element| Cell { element, field, occurrence: 0 });
                cells.next(edge.as_ref(), direction).map(|(cell, _)| cell.element)
            }
        };
        std::iter::successors(next(from), move |element| next(Some(*element)))
    }

    /// The keys below any node but an array, in order.
    pub fn keys(&self, node: Node) -> Vec<Subscript> {
        let symbols = &self.machine.program.symbols;
        let mut keys: Vec<Subscript> = match node {
            Node::Root => {
                let is_listed =
                    |branch| branch == Branch::Globals || !self.keys(Node::Branch(branch)).is_empty();
                BRANCHES
                    .iter()
                    .filter(|(branch, _)| is_listed(*branch))
                    .map(|(branch, _)| key(*branch as usize))
                    .collect()
            }
            Node::Branch(Branch::Arrays) => {
                symbols.arrays.iter().map(|array| array.name.as_str().into()).collect()
            }
            Node::Branch(Branch::Files) => self.machine.files.iter().map(|file| file.number.into()).collect(),
            Node::Branch(branch) => {
                self.slots(branch).map(|slot| symbols.variables[slot.0].name.as_str().into()).collect()
            }
            Node::Element(array, element) => self.cells(array, element).map(cell_key).collect(),
            Node::Array(_) | Node::Value(_) | Node::File(_) => Vec::new(),
        };
        keys.sort();
        keys
    }

    pub fn name(&self, address: Address) -> String {
        self.machine.program.symbols.name(address, self.scope)
    }

    /// As `name=value`.
    pub fn pair(&self, address: Address) -> String {
        format!("{}={}", self.name(address), self.machine.variables.get(address).literal())
    }

    pub fn reserved_summary(&self) -> String {
        [Reserved::EndFile, Reserved::PageCount].map(|it| self.pair(Address::Variable(it.slot()))).join("  ")
    }

    /// The paths below `parent` whose values are not those of `other`, in order.
    pub fn changed(&self, parent: &Path, other: &Machine) -> impl Iterator<Item = Vec<Subscript>> + use<> {
        let (ours, theirs) = (&self.machine.variables, &other.variables);
        let is_within = |path: &Path| path.starts_with(parent) || parent.starts_with(path);
        let branches =
            BRANCHES.iter().map(|(branch, _)| *branch).filter(|branch| is_within(&[key(*branch as usize)]));
        let mut addresses: Vec<Address> =
            branches.flat_map(|branch| self.slots(branch)).map(Address::Variable).collect();
        let arrays =
            self.machine.program.symbols.arrays.iter().zip(&other.program.symbols.arrays).enumerate();
        for (index, _) in arrays
            .filter(|(_, (array, _))| is_within(&[key(Branch::Arrays as usize), array.name.as_str().into()]))
        {
            _ = ours.cells(ArrayId(index)).try_for_each_unshared(
                theirs.cells(ArrayId(index)),
                |cell, new, old| {
                    addresses.extend((new != old).then_some(Address::Cell(ArrayId(index), *cell)));
                    Ok::<(), ()>(())
                },
            );
        }
        let changed = addresses.into_iter().filter(|address| match *address {
            // Every PRINT moves these, which would draw the eye from what matters.
            Address::Variable(slot)
                if [Reserved::CurrentLine, Reserved::CurrentColumn].map(Reserved::slot).contains(&slot) =>
            {
                false
            }
            Address::Variable(slot) if !theirs.is_set(slot) => true,
            _ => ours.get(*address) != theirs.get(*address),
        });
        let mut paths: Vec<_> = changed
            .map(|it| self.path(it))
            .filter(|it| it.len() > parent.len() && it.starts_with(parent))
            .collect();
        paths.sort();
        paths.into_iter()
    }

    /// For `zwrite`: what is named, or else the variables that the present command can name without `_`.
    pub fn listing(&self, watched: Option<WatchedVariable>) -> Vec<String> {
        let addresses: Vec<Address> = match watched {
            None => self
                .machine
                .program
                .symbols
                .variables_of(self.scope)
                .filter(|it| !it.is_reserved() && self.machine.variables.is_set(*it))
                .map(Address::Variable)
                .collect(),
            Some(WatchedVariable::One(address)) => vec![address],
            Some(watched @ WatchedVariable::Cells { array, element, .. }) => {
                let elements: Vec<usize> = element
                    .map_or_else(|| self.elements(array, None, Direction::Forward).collect(), |it| vec![it]);
                let cells = elements.into_iter().flat_map(|element| self.cells(array, element));
                cells
                    .map(|cell| Address::Cell(array, cell))
                    .filter(|address| watched.covers(*address))
                    .collect()
            }
        };
        addresses.into_iter().map(|address| self.pair(address)).collect()
    }
}

pub fn describe(file: &OpenFile) -> String {
    let verb = if file.mode == Mode::Reading { "read" } else { "written" };
    let format = match file.format {
        RecordFormat::Vary => "vary",
        RecordFormat::Fixed => "fixed",
        RecordFormat::FixedNoLf => "fixed_nolf",
    };
    format!("{} record={}:{format}, {} {verb}", quoted(&file.name), file.length, file.count)
}
