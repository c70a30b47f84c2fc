//! Makes inputs and tries them. One that draws a new kind of message is itself mutated further.

use std::collections::HashSet;
use std::path::PathBuf;
use std::process::{self, Command};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, panic, thread};

use serde::{Deserialize, Serialize};
use zstep::host::processor_time;

use crate::Subject;
use crate::mutation::mutated;

const ORDERS: &str = "FUZZ_ORDERS";

/// The processor time for one input that counts as a hang, and the time on the clock that does.
const BUSY: Duration = Duration::from_secs(10);
const STUCK: Duration = Duration::from_secs(300);

/// Larger inputs are slow to try, so they have no offspring.
const LARGEST_PARENT: usize = 8 << 10;

static TRIED: AtomicU64 = AtomicU64::new(0);

#[derive(Clone, Serialize, Deserialize)]
pub struct Orders {
    /// Has the present input and the tally, for the supervisor to find after any kind of end.
    pub desk: PathBuf,
    pub findings: PathBuf,
    pub seed: u64,
    pub inputs: u64,
    pub time: Duration,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Tally {
    pub inputs: u64,
    pub time: Duration,
}

impl Orders {
    pub fn give(&self, command: &mut Command) {
        command.env(ORDERS, serde_json::to_string(self).unwrap());
    }

    pub fn received() -> Option<Self> {
        serde_json::from_str(&env::var(ORDERS).ok()?).ok()
    }

    pub fn tally(&self) -> Tally {
        serde_json::from_slice(&fs::read(self.desk.join("tally")).unwrap_or_default()).unwrap_or_default()
    }

    fn note_tally(&self) {
        let tally = Tally { inputs: TRIED.load(Ordering::Relaxed), time: processor_time() };
        fs::write(self.desk.join("tally"), serde_json::to_vec(&tally).unwrap()).unwrap();
    }

    fn tray(&self) -> PathBuf {
        self.desk.join("input")
    }

    /// Keeps the present input, if it is the first with a fault of this name.
    pub fn keep(&self, name: &str, fault: &str) {
        let folder = self.findings.join(name);
        if fs::create_dir(&folder).is_ok() {
            fs::write(folder.join("fault"), fault).unwrap();
            for file in fs::read_dir(self.tray()).into_iter().flatten().flatten() {
                fs::copy(file.path(), folder.join(file.file_name())).unwrap();
            }
        }
    }
}

pub fn work(subject: Subject, orders: Orders) {
    let mut pool = (subject.seeds)();
    fs::create_dir(orders.tray()).unwrap();
    let (watched, keeper) = (orders.clone(), orders.clone());
    thread::spawn(move || watch(&watched));
    panic::set_hook(Box::new(move |fault| {
        let place = fault.location().map(ToString::to_string).unwrap_or_default();
        keeper.keep(&place.replace(['/', '\\', ':'], "-"), &fault.to_string());
    }));
    on_main_stack(move || {
        let (mut random, mut heard) = (fastrand::Rng::with_seed(orders.seed), HashSet::new());
        let began = Instant::now();
        while TRIED.load(Ordering::Relaxed) < orders.inputs && began.elapsed() < orders.time {
            let input = mutated(&pool, &mut random);
            let file = orders.tray().join("t").with_extension(&input.extension);
            fs::write(&file, &input.bytes).unwrap();
            let said = panic::catch_unwind(|| (subject.trial)(&file)).unwrap_or_default();
            fs::remove_file(file).unwrap();
            let known = heard.len();
            heard.extend(said.iter().map(|message| kind_of(message)));
            if heard.len() > known && input.bytes.len() <= LARGEST_PARENT {
                pool.push(input);
            }
            TRIED.fetch_add(1, Ordering::Relaxed);
            orders.note_tally();
        }
    });
}

/// A test's thread has less stack than a program's main thread.
pub fn on_main_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    thread::Builder::new().stack_size(8 << 20).spawn(work).unwrap().join().unwrap()
}

/// The first words of a message, without what it quotes from the input.
fn kind_of(message: &str) -> String {
    let words = message.split([' ', ',']).filter(|word| word.len() > 2 && !word.contains(['`', '"', '^']));
    words.take(4).flat_map(str::chars).filter(char::is_ascii_alphabetic).collect()
}

fn watch(orders: &Orders) {
    loop {
        let (tried, used, began) = (TRIED.load(Ordering::Relaxed), processor_time(), Instant::now());
        thread::sleep(Duration::from_millis(200));
        while TRIED.load(Ordering::Relaxed) == tried {
            if processor_time() - used > BUSY || began.elapsed() > STUCK {
                orders.note_tally();
                eprintln!("a hang");
                process::exit(1);
            }
            thread::sleep(Duration::from_millis(200));
        }
    }
}
