//! How long DCL takes to write records and read them back: `cargo bench --bench dcl`.

use std::fs;
use std::process::Command;
use std::time::Instant;

const TRIES: usize = 5;

const PROCEDURE: &str = r#"
$ IF P2 .EQS. "indexed" THEN CREATE/FDL="FILE; ORGANIZATION indexed; KEY 0; SEG0_LENGTH 10" r.dat
$ IF P2 .EQS. "indexed" THEN OPEN/READ/WRITE f r.dat
$ OPEN/WRITE f r.dat
$ n = 0
$write_next:
$ n = n + 1
$ WRITE f F$FAO("!10UL", n * 40503), " record ''n'"
$ IF n .LT. P1 THEN GOTO write_next
$ CLOSE f
$ OPEN f r.dat
$ n = 0
$read_next:
$ READ/END_OF_FILE=done f record
$ n = n + 1
$ GOTO read_next
$done:
$ WRITE SYS$OUTPUT n
"#;

fn seconds(records: usize, organization: &str) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("r.com"), PROCEDURE).unwrap();
    let mut zstep = Command::new(env!("CARGO_BIN_EXE_zstep"));
    zstep.current_dir(folder.path()).args(["run", "r.com", "--", &records.to_string(), organization]);
    let start = Instant::now();
    assert_eq!(zstep.output().unwrap().stdout, format!("{records}\n").as_bytes());
    start.elapsed().as_secs_f64()
}

fn main() {
    for organization in ["sequential", "indexed"] {
        for records in [100_000, 200_000, 400_000] {
            let best = (0..TRIES).map(|_| seconds(records, organization)).fold(f64::MAX, f64::min);
            println!("{organization:10} {records:7} records  {best:.2} s");
        }
    }
}
