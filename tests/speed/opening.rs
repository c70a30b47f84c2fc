//! How long large source takes to open: `cargo bench --bench opening`. `ZSTEP` may name another binary to time.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};
use std::{env, fs};

const TRIES: usize = 5;
const LIMIT: Duration = Duration::from_secs(1);
const LINES: usize = 100_000;
const ROUTINES: usize = 30_000;

/// The median time from the start to the end of a debugger that takes three steps.
fn time(folder: &Path, arguments: &str) -> Duration {
    let once = |_| {
        let mut zstep = Command::new(env::var_os("ZSTEP").unwrap_or(env!("CARGO_BIN_EXE_zstep").into()));
        zstep.current_dir(folder).args(["--scratch", "--script", "steps"]).args(arguments.split(' '));
        let start = Instant::now();
        let output = String::from_utf8(zstep.output().unwrap().stdout).unwrap();
        assert!(output.contains("step 4") && !output.contains("error"), "{output}");
        start.elapsed()
    };
    let mut times: Vec<_> = (0..TRIES).map(once).collect();
    times.sort();
    times[TRIES / 2]
}

fn main() -> ExitCode {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let line = |number: usize| match number % 10 {
        0 => format!("part{number} set total=0,name=\"a^b\" ; a label\n"),
        _ => format!(" set total=total+$length($piece(name,\"^\",{number})) write:total>9 total,!\n"),
    };
    let long: String = (0..LINES).map(line).collect();
    write("steps", "step\nstep\nstep\n");
    for extension in ["m", "mac"] {
        write(&format!("long.{extension}"), &long);
        write(&format!("caller.{extension}"), &format!(" write $text(^missing)\n do ^r{}\n", ROUTINES - 1));
        fs::create_dir(folder.path().join(extension)).unwrap();
        for number in 0..ROUTINES {
            write(&format!("{extension}/r{number}.{extension}"), &(0..20).map(line).collect::<String>());
        }
    }
    let calls = ["long.m", "long.mac", "--path m caller.m", "--path mac caller.mac"];
    let times = calls.map(|call| {
        let time = time(folder.path(), call);
        println!("{call:24}{:.2} s", time.as_secs_f64());
        time
    });
    if times.iter().all(|time| *time < LIMIT) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
