//! Starts workers one after another, since an overflow of the stack or a hang ends the process that meets it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use crate::Subject;
use crate::worker::{self, Orders, Tally};

const QUICK_INPUTS: u64 = 100;

/// Names and sandboxes leave a little behind in a process, so none lives for long.
const SHIFT: Duration = Duration::from_secs(100);

pub fn supervise(subject: Subject) {
    if let Some(file) = env::var_os("FUZZ_INPUT") {
        return println!("{:#?}", worker::on_main_stack(move || (subject.trial)(Path::new(&file))));
    }
    let findings = env::var_os("FUZZ_FINDINGS").map_or(env!("CARGO_TARGET_TMPDIR").into(), PathBuf::from);
    let findings = findings.join(format!("fuzz-{}", subject.name));
    fs::remove_dir_all(&findings).ok();
    fs::create_dir_all(&findings).unwrap();
    let mut tallies = Vec::new();
    match env::var("FUZZ_SECONDS") {
        Err(_) => tallies.push(shift(subject, &findings, 1, QUICK_INPUTS, SHIFT)),
        Ok(seconds) => {
            let end = Instant::now() + Duration::from_secs(seconds.parse().unwrap());
            while let Some(left) = end.checked_duration_since(Instant::now()) {
                tallies.push(shift(subject, &findings, fastrand::u64(..), u64::MAX, left.min(SHIFT)));
            }
        }
    }
    let inputs: u64 = tallies.iter().map(|tally| tally.inputs).sum();
    let time: Duration = tallies.iter().map(|tally| tally.time).sum();
    println!("{}: {inputs} inputs in {time:.0?} of processor time", subject.name);
    let faults = fs::read_dir(&findings).unwrap().count();
    assert!(inputs > 0 && faults == 0, "{faults} faults are kept in {}", findings.display());
}

fn shift(subject: Subject, findings: &Path, seed: u64, inputs: u64, time: Duration) -> Tally {
    let desk = tempfile::tempdir().unwrap();
    let orders = Orders { desk: desk.path().into(), findings: findings.into(), seed, inputs, time };
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", subject.name, "--nocapture"]).current_dir(desk.path());
    for variable in ["HOME", "TMPDIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME"] {
        command.env(variable, desk.path());
    }
    orders.give(command.env("RUST_BACKTRACE", "0"));
    let ended = command.stdin(Stdio::null()).stdout(Stdio::null()).output().unwrap();
    if !ended.status.success() {
        let said = String::from_utf8_lossy(&ended.stderr);
        let last_words: Vec<&str> = said.lines().rev().take(3).collect();
        orders.keep(&format!("ended-{seed}"), &format!("{}\n{}", ended.status, last_words.join("\n")));
    }
    orders.tally()
}
