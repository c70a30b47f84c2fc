use std::time::Duration;

use super::*;

fn host() -> Host {
    Host::new(Principal::Emulated { columns: 80, rows: 24 }, History::Keep)
}

fn data(bytes: &[u8]) -> Outcome<Received> {
    Ok(Received::Data(bytes.into()))
}

#[test]
fn a_replay_gets_the_same_answers_and_repeats_no_effect() {
    let folder = tempfile::tempdir().unwrap();
    let mut host = host().in_directory(folder.path());
    let start = host.position();
    let run = |host: &mut Host| {
        host.write_file(Path::new("note"), b"text").unwrap();
        host.write_console(b"out").unwrap();
        (host.seed(), host.now(), host.read_console(), host.read_console(), host.read_file(Path::new("note")))
    };
    host.type_keys(b"k");
    let first = run(&mut host);
    std::fs::remove_file(folder.path().join("note")).unwrap();
    host.seek(start);
    assert!(host.is_replaying());
    assert_eq!(run(&mut host), first);
    assert!(!host.is_replaying() && !folder.path().join("note").exists());
    assert_eq!(host.log(LogId::TERMINAL).unwrap().between(0, 99), b"out");
}

#[test]
fn polling_costs_no_memory() {
    let mut host = host();
    for _ in 0..50_000 {
        let deadline = host.deadline(Duration::ZERO);
        assert_eq!((host.read_console(), host.remaining(deadline)), (Ok(Received::Nothing), None));
        host.now_seconds();
    }
    assert!(host.history_bytes() < 5_000);
}

#[test]
fn a_log_knows_the_step_of_each_byte_also_in_a_new_future() {
    let mut host = host();
    let mut marks = Vec::new();
    for step in 0..1000 {
        marks.push(host.position());
        host.set_step(step * step);
        host.write_console(b"ab").unwrap();
    }
    host.seek(marks[100]);
    host.abandon_future();
    host.set_step(7);
    host.write_console(b"c").unwrap();
    let log = host.log(LogId::TERMINAL).unwrap();
    assert!((0..200).all(|offset| log.step_at(offset) == Some((offset as u64 / 2).pow(2))));
    assert_eq!((log.step_at(200), log.step_at(201), log.unchanged_since(0)), (Some(7), None, 200));
}

#[test]
fn the_past_can_be_given_up_and_the_rest_still_replays() {
    let mut host = host();
    let mut seen = Vec::new();
    for step in 0..2000 {
        host.set_step(step);
        seen.push((host.position(), host.seed()));
        host.write_console(&[step as u8; 1000]).unwrap();
    }
    let before = host.history_bytes();
    host.forget_past(seen[1500].0, 1500, &[]);
    assert!(host.history_bytes() < before / 2);
    host.seek(seen[1500].0);
    assert_eq!(host.seed(), seen[1500].1);
    let log = host.log(LogId::TERMINAL).unwrap();
    assert_eq!(
        (log.between(1_400_000, 1_400_001), log.step_at(1_400_000)),
        (&[1400_u64 as u8][..], Some(1400))
    );
}

#[test]
fn a_rehearsal_tells_where_it_strays_and_touches_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut host = host().in_directory(folder.path());
    host.write_console(b"same").unwrap();
    host.seek(Mark::default());
    host.set_rehearsing(true);
    host.set_step(3);
    host.write_console(b"other").unwrap();
    assert!(host.write_file(Path::new("file"), b"").is_err() && !folder.path().join("file").exists());
    assert_eq!(host.divergence(), Some(Divergence::Output(3)));
}

#[test]
fn a_new_future_reopens_files_and_hears_streams_again() {
    let folder = tempfile::tempdir().unwrap();
    let mut host = host().in_directory(folder.path());
    host.write_file(Path::new("file"), b"kept").unwrap();
    host.make_fifo(Path::new("fifo")).unwrap();
    let [file, fifo] = ["file", "fifo"]
        .map(|name| host.open(Path::new(name), Opening::existing(Access::Both)).unwrap().handle);
    host.send(fifo, b"once").unwrap();
    let before = host.position();
    assert_eq!(host.receive(fifo), data(b"once"));
    host.close(file).unwrap();
    host.seek(before);
    host.abandon_future();
    assert_eq!((host.receive(fifo), host.receive(fifo)), (data(b"once"), Ok(Received::Nothing)));
    assert_eq!(host.read_at(file, 1), data(b"ept"));
}

#[test]
fn a_detached_host_refuses_effects_and_input() {
    let folder = tempfile::tempdir().unwrap();
    let mut host = Host::detached().in_directory(folder.path());
    assert_eq!(host.write_file(Path::new("file"), b""), Err(Errno::NOT_PERMITTED));
    assert_eq!(host.read_console(), Err(Errno::NOT_PERMITTED));
    assert_eq!(host.write_console(b"nowhere"), Ok(()));
}
