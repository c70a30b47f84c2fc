//! Random histories, in which every state must read as plain trees do.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::open;
use crate::store::encoding;
use crate::store::key::Key;
use crate::store::{GlobalName, Globals, History};
use crate::value::{Decimal, Direction, Subscript, Tree, Value};

const NAMES: [(&str, &str); 5] =
    [("", "a"), ("", "ab"), ("", "aNameLongerThanTheHead"), ("", "aNameLongerThanTheHead2"), ("\0", "a")];
const WORDS: [&str; 9] = ["", "-1.5", "0", "1", "1.5", "100", "\0", "x", "x\u{1}é"];
const WIDTH: i64 = 300;

#[derive(Clone, Debug)]
struct Place(GlobalName, Vec<Subscript>);

#[derive(Clone, Debug)]
enum Action {
    Set(Place, Value),
    /// Sets a row of numbered children, enough to fill several blocks.
    Fill(Place, Row, Value),
    Clear(Place, Row),
    Kill(Place),
    Withdraw(Place),
    Merge(Place, Place),
    Snapshot,
    GoBack(Index),
    Commit,
    Reopen,
}

#[derive(Clone, Debug)]
struct Row {
    start: i64,
    length: usize,
    stride: usize,
}

impl Row {
    fn below(&self, Place(name, path): &Place) -> Vec<Place> {
        let keys = (self.start..WIDTH).step_by(self.stride).take(self.length);
        keys.map(|key| Place(name.clone(), [&path[..], &[key.into()]].concat())).collect()
    }
}

fn place() -> impl Strategy<Value = Place> {
    let subscript = prop_oneof![
        3 => select(&WORDS[..]).prop_map(Subscript::from),
        1 => (0..WIDTH).prop_map(Subscript::from),
    ];
    (prop_oneof![Just(NAMES[0]), select(&NAMES[..])], prop::collection::vec(subscript, 0..3)).prop_map(
        |((namespace, name), path)| Place(GlobalName::new(namespace.as_bytes(), name.as_bytes()), path),
    )
}

fn number() -> impl Strategy<Value = Decimal> {
    let mantissa = prop_oneof![-1000..1000_i64, any::<i64>()];
    (mantissa, prop_oneof![-2..3, -60..28])
        .prop_map(|(mantissa, exponent)| Decimal::new(mantissa, exponent).unwrap())
}

fn value() -> impl Strategy<Value = Value> {
    prop_oneof![
        select(&WORDS[..]).prop_map(Value::from),
        Just(Value::from(1)),
        number().prop_map(Value::from),
        (any::<u8>(), 0..300_usize).prop_map(|(byte, length)| vec![byte; length].into()),
        (any::<u8>(), 100..300_usize).prop_map(|(byte, length)| vec![byte; length].into()),
    ]
}

fn action() -> impl Strategy<Value = Action> {
    let row = || {
        (0..WIDTH, 1..200_usize, 1..3_usize).prop_map(|(start, length, stride)| Row { start, length, stride })
    };
    prop_oneof![
        4 => (place(), value()).prop_map(|(place, value)| Action::Set(place, value)),
        1 => (place(), 3000..70_000_usize).prop_map(|(place, length)| Action::Set(place, vec![7; length].into())),
        5 => (place(), row(), value()).prop_map(|(place, row, value)| Action::Fill(place, row, value)),
        4 => (place(), row()).prop_map(|(place, row)| Action::Clear(place, row)),
        2 => place().prop_map(Action::Kill),
        2 => place().prop_map(Action::Withdraw),
        1 => (place(), place()).prop_map(|(target, source)| Action::Merge(target, source)),
        2 => Just(Action::Snapshot),
        2 => any::<Index>().prop_map(Action::GoBack),
        5 => Just(Action::Commit),
        1 => Just(Action::Reopen),
    ]
}

type Model = BTreeMap<GlobalName, Tree>;

#[derive(Clone)]
struct Pair {
    globals: Globals,
    model: Model,
}

impl Pair {
    fn tree(&mut self, name: &GlobalName) -> &mut Tree {
        self.model.entry(name.clone()).or_default()
    }

    fn set(&mut self, Place(name, path): &Place, value: &Value) {
        self.globals.set(name, path, value.clone()).unwrap();
        self.tree(name).set(path, value.clone());
    }

    fn kill(&mut self, Place(name, path): &Place) {
        self.globals.kill(name, path).unwrap();
        self.tree(name).kill(path);
    }

    fn check_at(&mut self, Place(name, path): &Place) {
        let (tree, globals) = (self.tree(name).clone(), &self.globals);
        assert_eq!(globals.get(name, path).unwrap().as_ref(), tree.get(path));
        assert_eq!(
            globals.presence(name, path).unwrap(),
            tree.node(path).map(Tree::presence).unwrap_or_default()
        );
        assert_eq!(globals.query(name, path).unwrap(), tree.query(path));
        for direction in [Direction::Forward, Direction::Backward] {
            let empty = Subscript::EMPTY;
            let (key, parent) = path.split_last().unwrap_or((&empty, &[]));
            let found = globals.order(name, parent, key, direction).unwrap();
            assert_eq!(found.as_ref(), tree.order(parent, key, direction));
        }
    }

    fn check_all(&mut self) {
        for (namespace, name) in NAMES {
            let name = GlobalName::new(namespace.as_bytes(), name.as_bytes());
            assert!(nodes(&self.globals.subtree(&name, &[]).unwrap()) == nodes(self.tree(&name)), "{name:?}");
        }
        for (namespace, direction) in
            [("", Direction::Forward), ("", Direction::Backward), ("\0", Direction::Backward)]
        {
            let next = |from: &[u8]| self.globals.next_name(namespace.as_bytes(), from, direction).unwrap();
            let mut found: Vec<_> = std::iter::successors(next(b""), |from| next(from.name())).collect();
            if direction == Direction::Backward {
                found.reverse();
            }
            let existing =
                self.model.iter().filter(|(_, tree)| tree.presence().exists()).map(|(name, _)| name);
            assert!(existing.filter(|name| name.namespace() == namespace.as_bytes()).eq(&found));
        }
    }
}

/// Each path and value, and whether the value is held as a number.
fn nodes(tree: &Tree) -> Vec<(Vec<Subscript>, Value, bool)> {
    let mut nodes = Vec::new();
    let Ok(()) = tree.try_for_each(&mut Vec::new(), &mut |path, value| {
        nodes.push((path.to_vec(), value.clone(), value.as_number().is_some()));
        Ok::<_, Infallible>(())
    });
    nodes
}

/// Acts until the file is next reopened, and returns what it should then hold.
fn session(path: &Path, history: History, mut stored: Model, actions: &[Action], probes: &[Place]) -> Model {
    let mut state = Pair { globals: open(path, history), model: stored.clone() };
    state.check_all();
    let mut snapshots = vec![state.clone()];
    for action in actions {
        match action {
            Action::Set(place, value) => state.set(place, value),
            Action::Fill(place, row, value) => {
                row.below(place).iter().for_each(|place| state.set(place, value))
            }
            Action::Clear(place, row) => {
                let places = row.below(place);
                places.iter().for_each(|place| state.kill(place));
                places.iter().step_by(16).for_each(|place| state.check_at(place));
            }
            Action::Kill(place) => state.kill(place),
            Action::Withdraw(Place(name, path)) => {
                state.globals.withdraw(name, path).unwrap();
                state.tree(name).withdraw(path);
            }
            Action::Merge(Place(name, path), Place(source_name, source_path)) => {
                let source = state.globals.subtree(source_name, source_path).unwrap();
                let mut copy =
                    |path: &[Subscript], value: &Value| state.globals.set(name, path, value.clone());
                source.try_for_each(&mut path.clone(), &mut copy).unwrap();
                let source = state.tree(source_name).node(source_path).cloned().unwrap_or_default();
                state.tree(name).merge(path, &source);
            }
            Action::Snapshot => snapshots.push(state.clone()),
            Action::GoBack(index) => state = index.get(&snapshots).clone(),
            Action::Reopen => break,
            Action::Commit => {
                state.globals.commit().unwrap();
                stored = state.model.clone();
                if history == History::Discard {
                    snapshots = vec![state.clone()];
                }
            }
        }
        probes.iter().for_each(|place| state.check_at(place));
    }
    snapshots.iter_mut().chain([&mut state]).for_each(Pair::check_all);
    stored
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_state_reads_as_its_model_and_the_file_as_the_last_commit(
        histories in prop::collection::vec(select(&[History::Keep, History::Keep, History::Discard][..]), 3),
        actions in prop::collection::vec(action(), 1..120),
        probes in prop::collection::vec(place(), 12),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("db");
        let sessions = actions.split_inclusive(|action| matches!(action, Action::Reopen)).chain([&[][..]]);
        sessions.zip(histories.iter().cycle()).fold(Model::new(), |stored, (actions, &history)| {
            session(&path, history, stored, actions, &probes)
        });
    }

    #[test]
    fn keys_order_as_subscripts_do_and_read_back(
        numbers in prop::collection::vec(number(), 100),
        strings in prop::collection::vec(prop::collection::vec(select(&[0, 1, 2, b'1', 255][..]), 0..4), 50),
    ) {
        let values = numbers.into_iter().map(Value::from).chain(strings.into_iter().map(Value::from));
        let mut subscripts: Vec<_> = values.map(|value| Subscript::from(&value)).collect();
        subscripts.sort();
        subscripts.dedup();
        let mut bound = Key::default();
        for subscript in subscripts {
            let mut key = Key::default();
            encoding::push_path(&mut key, std::slice::from_ref(&subscript));
            prop_assert!(bound <= key);
            prop_assert_eq!(encoding::subscripts(&key).unwrap(), [subscript]);
            bound = encoding::past(&key);
        }
    }
}
