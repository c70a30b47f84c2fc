//! Asking the agent for the nodes from some key on, and working out which ranges of keys its answer covers.

use std::ops::Range;

use super::agent::{self, Kind, Record};
use crate::store::key::Key;
use crate::store::{Fault, GlobalName, Refusal, encoding};
use crate::value::{Direction, Subscript, Value};

/// The leaves that come from each subtree that a walk only samples. Two tell whether a node has children.
const SAMPLE: usize = 2;

#[derive(Clone, PartialEq, Eq)]
pub struct Walk {
    /// Forward it covers this key, and backward the ones before it.
    pub from: Key,
    pub direction: Direction,
    /// About how many bytes to fetch.
    pub budget: usize,
    /// Takes only the start of each subtree at this depth. Otherwise it does that only for further globals.
    pub samples: Option<usize>,
}

/// All the nodes in a range of keys, in order, encoded as in the file.
pub struct Run {
    pub keys: Range<Key>,
    pub nodes: Vec<(Key, Vec<u8>)>,
}

/// A bound between keys, as the node that it lies at.
struct Start {
    name: GlobalName,
    path: Vec<Subscript>,
    /// It follows the node's descendants.
    is_past: bool,
}

/// The keys that a global of GT.M's can have.
pub fn all_names() -> Range<Key> {
    GlobalName::new(b"", b"%").key(&[])..encoding::past(&GlobalName::new(b"", &[b'z'; 31]).key(&[]))
}

impl Start {
    fn of(mut bound: &[u8]) -> Result<Self, Fault> {
        let (name, mut path) = (GlobalName::take(&mut bound)?, Vec::new());
        while !matches!(bound, [] | [0] | encoding::END) {
            path.push(encoding::take_subscript(&mut bound)?);
        }
        Ok(Self { name, path, is_past: bound == encoding::END })
    }
}

impl Walk {
    /// The parent's key and the depth, if it starts as a step from one sibling to the next does.
    pub fn level(&self) -> Option<(Key, usize)> {
        let Start { name, path, is_past } = Start::of(&self.from).ok()?;
        let parent = path.split_last().map(|(_, parent)| name.key(parent)).unwrap_or_default();
        (is_past == (self.direction == Direction::Forward)).then_some((parent, path.len()))
    }

    /// Whether it may come to `key`, as far as that can be told beforehand.
    pub fn heads_for(&self, key: &Key) -> bool {
        let name = |mut key: &[u8]| GlobalName::take(&mut key).ok();
        let is_ahead =
            if self.direction == Direction::Forward { *key >= self.from } else { *key <= self.from };
        is_ahead && name(key) == name(&self.from)
    }

    pub fn request(&self) -> Result<String, Fault> {
        let Start { name, path, is_past } = Start::of(&self.from)?;
        let global = agent::name(name.name()).ok_or_else(|| Refusal::Name((&name).into()))?;
        let is_forward = self.direction == Direction::Forward;
        let subscript = |(depth, key): (usize, &Subscript)| {
            format!(",s({depth})={}", agent::literal(&key.value().text()))
        };
        Ok(format!(
            "set g=\"^{global}\",d={}{},w={},into={},n={},k={},q={SAMPLE},m={} xecute walk",
            path.len(),
            (1..).zip(&path).map(subscript).collect::<String>(),
            if is_forward { 1 } else { -1 },
            u8::from(is_past != is_forward),
            self.budget,
            self.samples.unwrap_or(0),
            self.samples.map_or(self.budget, |_| SAMPLE),
        ))
    }

    /// What the answer tells, in the order of the walk.
    pub fn runs(&self, records: &[Record]) -> Result<Vec<Run>, Fault> {
        let mut reading = Reading {
            is_forward: self.direction == Direction::Forward,
            key: Key::default(),
            ends: Vec::new(),
            start: self.from.clone(),
            edge: self.from.clone(),
            ranges: Vec::new(),
            nodes: Vec::new(),
        };
        records.iter().try_for_each(|record| reading.take(record))?;
        reading.end_run();
        let Reading { ranges, mut nodes, is_forward, .. } = reading;
        if !is_forward {
            // Parents have come before their children this way too.
            nodes.sort_by(|(ours, _), (theirs, _)| theirs.cmp(ours));
        }
        let mut nodes = nodes.into_iter().peekable();
        let run = |keys: Range<Key>| {
            let is_reached =
                |(key, _): &(Key, _)| if is_forward { *key < keys.end } else { *key >= keys.start };
            let reached = std::iter::from_fn(|| nodes.next_if(is_reached));
            let mut nodes: Vec<_> = reached.filter(|(key, _)| keys.contains(key)).collect();
            if !is_forward {
                nodes.reverse();
            }
            Run { keys, nodes }
        };
        Ok(ranges.into_iter().map(run).collect())
    }
}

/// An answer that is being gone through.
struct Reading {
    is_forward: bool,
    /// The last node, and where each of its levels ends in that.
    key: Key,
    ends: Vec<usize>,
    /// Every node between these two has come.
    start: Key,
    edge: Key,
    ranges: Vec<Range<Key>>,
    nodes: Vec<(Key, Vec<u8>)>,
}

impl Reading {
    fn take(&mut self, record: &Record) -> Result<(), Fault> {
        match record.kind {
            Kind::Leaf | Kind::Branch | Kind::Bare => self.visit(record)?,
            Kind::Skip => {
                self.end_run();
                let root = &self.key[..*self.ends.get(record.depth).ok_or(Fault::Damaged)?];
                self.start = if self.is_forward { encoding::past(root) } else { encoding::after(root) };
                self.edge = self.start.clone();
            }
            Kind::Last => self.reach(all_names().end, all_names().start),
            _ => {}
        }
        Ok(())
    }

    fn visit(&mut self, &Record { kind, depth, ref name, ref value }: &Record) -> Result<(), Fault> {
        let sibling = self.ends.get(depth).map(|end| Key::from(&self.key[..*end]));
        self.ends.truncate(depth);
        match (depth, self.ends.last(), &name[..]) {
            (0, _, [b'^', name @ ..]) => self.key = GlobalName::new(b"", name).key(&[]),
            (1.., Some(&parent), _) if self.ends.len() == depth => {
                self.key.truncate(parent);
                encoding::push_path(&mut self.key, &[Subscript::from(&Value::from(&name[..]))]);
            }
            _ => return Err(Fault::Damaged),
        }
        self.ends.push(self.key.len());
        if sibling.is_some_and(|sibling| (sibling < self.key) != self.is_forward) {
            return Err(Refusal::Collation((&GlobalName::take(&mut &self.key[..])?).into()).into());
        }
        if kind != Kind::Bare {
            let mut encoded = Vec::with_capacity(value.len() + 1);
            encoding::push_text(&mut encoded, value);
            self.nodes.push((self.key.clone(), encoded));
        }
        match kind {
            Kind::Leaf => self.reach(encoding::past(&self.key), self.key.clone()),
            _ if depth == 0 => self.reach(self.key.clone(), encoding::past(&self.key)),
            _ => {}
        }
        Ok(())
    }

    /// Moves the edge on to the bound for this direction.
    fn reach(&mut self, forward: Key, backward: Key) {
        match self.is_forward {
            true if forward > self.edge => self.edge = forward,
            false if backward < self.edge => self.edge = backward,
            _ => {}
        }
    }

    fn end_run(&mut self) {
        let (start, edge) = (self.start.clone(), self.edge.clone());
        self.ranges.extend((start != edge).then_some(if self.is_forward {
            start..edge
        } else {
            edge..start
        }));
    }
}
