//! `kill -9` at random moments loses no transaction that the program was told of, and leaves none in part.

use std::time::Duration;
use std::{fs, thread};

use crate::support::Folder;

/// Each commit is acknowledged by the name of a new file.
const WRITER: &str = r#" for  do
 . tstart ():serial set n=$increment(^count),^left(n)=$justify(n,200),^right(n)=n tcommit
 . set file="told/"_n open file:newversion close file
"#;

const READER: &str = r#" write +$get(^count)," ",+$order(^left(""),-1)," ",+$order(^right(""),-1)"#;

#[test]
fn a_commit_that_returned_survives() {
    let folder = Folder::new().with("writer.m", WRITER).with("reader.m", READER);
    let (told, mut random) = (folder.path().join("told"), fastrand::Rng::with_seed(9));
    fs::create_dir(&told).unwrap();
    let last_told = || {
        let numbers = fs::read_dir(&told)
            .unwrap()
            .map(|it| it.unwrap().file_name().to_str().unwrap().parse::<u64>().unwrap());
        numbers.max().unwrap_or(0)
    };
    for round in 0..100 {
        let (before, mut writer) =
            (last_told(), folder.zstep().args(["run", "--db", "d", "writer.m"]).spawn().unwrap());
        // Every other kill may come while the file is being opened.
        while round % 2 == 1 && last_told() == before {
            assert_eq!(writer.try_wait().unwrap(), None);
            thread::sleep(Duration::from_millis(1));
        }
        thread::sleep(Duration::from_micros(random.u64(..20_000)));
        writer.kill().unwrap();
        writer.wait().unwrap();

        let read = folder.run("run --db d reader.m", "");
        let numbers: Vec<u64> = read.text().split_whitespace().map(|word| word.parse().unwrap()).collect();
        assert!(
            matches!(numbers[..], [count, left, right] if count >= last_told() && [left, right] == [count; 2]),
            "{numbers:?} {}",
            read.stderr
        );
    }
}
