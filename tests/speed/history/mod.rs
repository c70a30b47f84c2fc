//! Long runs, and the real binary going through them under `--script`.
//!
//! Its processor time and peak memory come from Linux's `/proc`. Processor time is used because it holds on a busy machine.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

pub const COMMANDS: u64 = 20_000_000;
pub const TRIES: usize = 7;

/// A loop's body with its count of commands, and a node near what it writes that it leaves alone.
pub struct Workload {
    pub name: &'static str,
    body: &'static str,
    commands: u64,
    pub node: &'static str,
}

pub const fn workload(name: &'static str, body: &'static str, commands: u64, node: &'static str) -> Workload {
    Workload { name, body, commands, node }
}

pub const TIMED: [Workload; 7] = [
    workload("arithmetic", "set s=s+(i#7) set:s>1000 s=s\\3", 2, "x"),
    workload("calls", "set s=$$f(i)", 4, "x"),
    workload("strings", "set r=i_\"^b^c\" set $piece(r,\"^\",2)=s set s=$length(r)", 3, "x"),
    workload("array", "set a(i#100000)=i set s=a(i#100000)", 2, "a(-1)"),
    workload("scattered array", "set a(i*7919#1000000)=i", 1, "a(-1)"),
    workload("global", "set ^g(i#100000)=i set s=^g(i#100000)", 2, "^g(-1)"),
    workload("output", "set s=s+1 write:s#4=0 s,!", 2, "x"),
];

impl Workload {
    pub fn program(&self, commands: u64) -> String {
        let (node, turns, body) = (self.node, commands / self.commands, self.body);
        program(&format!("set {node}=1,s=0 for i=1:1:{turns} {body}"))
    }
}

/// It waits at its end, so that it can be measured while it is still there.
pub fn program(line: &str) -> String {
    format!("t {line}\n write !,\"done\",! read end quit\nf(n) new k set k=n#10 quit k+1\n")
}

pub struct Zstep {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Zstep {
    fn start(folder: &Path, arguments: &[&str], database: &str) -> Self {
        fs::remove_file(folder.join(database)).ok();
        let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
        command
            .args(arguments)
            .args(["--db", database, "t.m"])
            .current_dir(folder)
            .env("XDG_CONFIG_HOME", folder);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    pub fn debugger(folder: &Path) -> Self {
        let mut zstep = Self::start(folder, &["--script", "-"], "debugged.db");
        zstep.line();
        zstep
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        line
    }

    /// The answer to a command, and the milliseconds that it took.
    pub fn ask(&mut self, command: &str) -> (String, f64) {
        let before = self.milliseconds();
        writeln!(self.child.stdin.as_ref().unwrap(), "{command}").unwrap();
        (self.line(), self.milliseconds() - before)
    }

    /// The same for a command whose answer has many lines.
    pub fn ask_at_length(&mut self, command: &str) -> (String, f64) {
        let before = self.milliseconds();
        writeln!(self.child.stdin.as_ref().unwrap(), "{command}\nprint 424242").unwrap();
        let lines = std::iter::repeat_with(|| self.line());
        let answer: String = lines.take_while(|line| !matches!(line.as_str(), "424242\n" | "")).collect();
        (answer, self.milliseconds() - before)
    }

    fn fact(&self, file: &str) -> String {
        fs::read_to_string(format!("/proc/{}/{file}", self.child.id())).expect("this benchmark needs Linux")
    }

    /// The count is up to date only while the process is off the processor.
    fn milliseconds(&self) -> f64 {
        while self.fact("stat").contains(") R ") {
            std::thread::sleep(Duration::from_micros(200));
        }
        self.fact("schedstat").split(' ').next().unwrap().parse::<f64>().unwrap() / 1e6
    }

    pub fn peak_megabytes(&self) -> f64 {
        let status = self.fact("status");
        status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap().parse::<f64>().unwrap()
            / 1024.0
    }

    pub fn end(mut self) -> f64 {
        drop(self.child.stdin.take());
        while !self.line().is_empty() {}
        let milliseconds = self.milliseconds();
        self.child.wait().unwrap();
        milliseconds
    }
}

/// The time and the peak memory of `zstep run`.
pub fn plain(folder: &Path) -> (f64, f64) {
    let mut zstep = Zstep::start(folder, &["run"], "plain.db");
    while !matches!(zstep.line().as_str(), "done\n" | "") {}
    let peak = zstep.peak_megabytes();
    (zstep.end(), peak)
}
