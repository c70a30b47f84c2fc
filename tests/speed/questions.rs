//! What asking about a whole run costs: `cargo bench --bench questions [-- WORKLOAD]`. It fails if a limit is passed.

mod history;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use history::{COMMANDS, TIMED, TRIES, Workload, Zstep, plain};

/// `why` is about the first command, and the others go through the whole run.
fn questions(folder: &Path, workload: &Workload) -> bool {
    fs::write(folder.join("t.m"), workload.program(COMMANDS)).unwrap();
    let why = format!("why {}", workload.node);
    let asked =
        [(&why[..], "step 1 "), ("runs t s", " more, from"), ("calls", "t^t"), ("profile", "Commands: ")];
    let once = |_| {
        let (run, mut zstep) = (plain(folder).0, Zstep::debugger(folder));
        zstep.ask("until t+1");
        let times = asked.map(|(question, part)| {
            let (answer, time) = zstep.ask_at_length(question);
            assert!(answer.contains(part), "{answer}");
            time
        });
        zstep.end();
        (run, times)
    };
    let tries: Vec<(f64, [f64; 4])> = (0..TRIES).map(once).collect();
    let run = tries.iter().map(|(run, _)| *run).fold(f64::MAX, f64::min);
    let ratios = [0, 1, 2, 3]
        .map(|column| tries.iter().map(|(_, times)| times[column] / run).fold(f64::MAX, f64::min));
    println!(
        "| {} | {run:.0} ms | {} |",
        workload.name,
        ratios.map(|ratio| format!("{ratio:.2}")).join(" | ")
    );
    ratios[0] <= 0.2 && ratios.iter().all(|ratio| *ratio <= 2.0)
}

fn main() -> ExitCode {
    let names: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let folder = tempfile::tempdir().unwrap();
    println!("| Workload | `run` | `why` / run | `runs` / run | `calls` / run | `profile` / run |");
    let wanted = TIMED.iter().filter(|it| names.is_empty() || names.iter().any(|name| name == it.name));
    let results: Vec<bool> = wanted.map(|workload| questions(folder.path(), workload)).collect();
    if results.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
