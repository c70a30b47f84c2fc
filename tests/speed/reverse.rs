//! What going back costs: `cargo bench --bench reverse [-- time|wildcard|memory|polling]`. It fails if a limit is passed.

mod history;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use history::{COMMANDS, TIMED, TRIES, Workload, Zstep, plain, program, workload};

const STEPS_BACK: usize = 500;
const BUDGET_MB: f64 = 256.0;
const POLLING_SECONDS: u32 = 120;

/// The same, with a watch that has a wildcard, which is asked about every write.
const WILDCARDS: [(Workload, &str); 2] = [
    (workload("wildcard, global", "set ^g(i#100000,0)=i set s=^g(i#100000,0)", 2, "^g(-1,.13)"), "^g(*,.13)"),
    (workload("wildcard, array", "set a(i#100000,0)=i set s=a(i#100000,0)", 2, "a(-1,.13)"), "a(*,.13)"),
];

const HEAVY: [Workload; 2] = [
    workload(
        "array and global",
        "set a(i#500000)=i_\" is long enough to be apart\" set ^g(i#500000)=i",
        2,
        "x",
    ),
    workload("flood", "write i,\" bottles\",!", 1, "x"),
];

fn time(folder: &Path, workload: &Workload, watched: &str) -> bool {
    fs::write(folder.join("t.m"), workload.program(COMMANDS)).unwrap();
    let once = |_| {
        let (run, mut zstep) = (plain(folder).0, Zstep::debugger(folder));
        for command in ["step", &format!("watch {watched}"), "break t+1"] {
            zstep.ask(command);
        }
        let (stop, recording) = zstep.ask("continue");
        assert!(stop.starts_with("t+1^t"), "{stop}");
        let (stop, who) = zstep.ask(&format!("who {watched}"));
        assert!(stop.contains("step 1 "), "{stop}");
        zstep.ask("step");
        let (stop, end) = zstep.ask("continue");
        assert!(stop.starts_with("t+1^t"), "{stop}");
        zstep.end();

        let mut zstep = Zstep::debugger(folder);
        zstep.ask("until t+1");
        let first = zstep.ask("reverse-step").1;
        let later = (0..STEPS_BACK).map(|_| zstep.ask("reverse-step").1).fold(0.0, f64::max);
        zstep.end();
        [run, recording, who, end, first, later]
    };
    let tries: Vec<[f64; 6]> = (0..TRIES).map(once).collect();
    let sorted = |column: usize| {
        let mut figures: Vec<f64> = tries.iter().map(|figures| figures[column]).collect();
        figures.sort_by(f64::total_cmp);
        figures
    };
    // Others on the machine only ever add to a time. But a step back also depends on when the last snapshot was.
    let [run, recording, who, end] = [0, 1, 2, 3].map(|column| sorted(column)[0]);
    let [first, later] = [4, 5].map(|column| sorted(column)[TRIES - 1]);
    let (recording, who) = (recording / run, who / run);
    println!(
        "| {} | {run:.0} ms | {recording:.2} | {first:.0} ms | {later:.1} ms | {who:.2} | {end:.0} ms |",
        workload.name
    );
    // All of that array is copied after each snapshot, so it has fewer.
    let most_first = if workload.name == "scattered array" { 300.0 } else { 100.0 };
    recording <= 1.25 && first.max(end) <= most_first && later <= 16.0 && who <= 0.2
}

fn memory(folder: &Path, name: &str, program: &str) -> bool {
    fs::write(folder.join("t.m"), program).unwrap();
    let (alone, mut zstep) = (plain(folder).1, Zstep::debugger(folder));
    // A script gives up on a program that waits for keys, but not on one that only looks for them.
    while !zstep.ask("until t+1").0.starts_with("t+1^t") {}
    zstep.ask("reverse-step");
    let (timeline, more) = (zstep.ask_at_length("timeline").0, zstep.peak_megabytes() - alone);
    zstep.end();
    let [plain, debugged] =
        ["plain.db", "debugged.db"].map(|file| fs::metadata(folder.join(file)).unwrap().len() >> 20);
    let reach = if timeline.contains("has steps 1 to") { "all" } else { "the oldest given up" };
    println!("| {name} | {alone:.0} MB | {more:.0} MB | {plain} MB | {debugged} MB | {reach} |");
    more <= BUDGET_MB && debugged <= 2 * plain.max(1)
}

fn main() -> ExitCode {
    let words: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |names: &[&str]| words.iter().all(|word| names.contains(&word.as_str()));
    let folder = tempfile::tempdir().unwrap();
    let mut results = Vec::new();
    println!(
        "| Workload | `run` | Recording / run | First step back | Slowest of the next {STEPS_BACK} | `who` / run | Back to the end |"
    );
    for workload in TIMED.iter().filter(|it| is_wanted(&["time", it.name])) {
        results.push(time(folder.path(), workload, workload.node));
    }
    for (workload, watched) in WILDCARDS.iter().filter(|(it, _)| is_wanted(&["time", "wildcard", it.name])) {
        results.push(time(folder.path(), workload, watched));
    }
    println!(
        "\n| Workload | `run` | More in the debugger | Database after `run` | After the debugger | Steps kept |"
    );
    for workload in HEAVY.iter().filter(|it| is_wanted(&["memory", it.name])) {
        results.push(memory(folder.path(), workload.name, &workload.program(10 * COMMANDS)));
    }
    if is_wanted(&["polling"]) {
        let line = format!("set end=$zut+({POLLING_SECONDS}*1E6) for  read *key:0 quit:$zut>end");
        results.push(memory(folder.path(), "polling keys and $ZUT", &program(&line)));
    }
    if results.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
