//! How long the full screen takes to answer a key while a program floods the Device pane.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};
use std::{fs, thread};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

const FLOOD: &str = "flood for i=1:1 write i,?10,$char(27),\"[1mbottles\",$char(27),\"[0m of beer\",!\n";
const PRESSES: usize = 20;

struct Terminal {
    keys: Box<dyn Write + Send>,
    output: Box<dyn Read + Send>,
    screen: avt::Terminal,
    /// The start of a character whose other bytes are still to come.
    pending: Vec<u8>,
}

impl Terminal {
    /// Types `keys`, and gives the milliseconds until the screen's text is as wanted.
    fn answer(&mut self, keys: &str, is_wanted: impl Fn(&str) -> bool) -> io::Result<f64> {
        let (began, mut bytes) = (Instant::now(), [0; 1 << 16]);
        self.keys.write_all(keys.as_bytes())?;
        while !is_wanted(&self.screen.screen().all_rows().map(|row| row.text()).collect::<String>()) {
            let count = self.output.read(&mut bytes)?;
            if count == 0 || began.elapsed() > Duration::from_secs(30) {
                return Err(io::Error::other(format!("the screen did not answer {keys:?}")));
            }
            self.pending.extend_from_slice(&bytes[..count]);
            let text = self.pending.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            self.screen.feed(text);
            self.pending.drain(..text.len());
        }
        Ok(began.elapsed().as_secs_f64() * 1e3)
    }
}

/// The milliseconds that each press took. The key zooms the Source pane and back, so Variables goes and comes.
pub fn answers_in_a_flood() -> io::Result<Vec<f64>> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("flood.m"), FLOOD)?;
    let size = PtySize { cols: 120, rows: 36, ..PtySize::default() };
    let pair = native_pty_system().openpty(size).map_err(io::Error::other)?;
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_zstep"));
    command.args(["--scratch", "flood.m"]);
    command.cwd(folder.path());
    ["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"]
        .into_iter()
        .for_each(|name| command.env(name, folder.path()));
    let mut child = pair.slave.spawn_command(command).map_err(io::Error::other)?;
    drop(pair.slave);
    let mut terminal = Terminal {
        keys: pair.master.take_writer().map_err(io::Error::other)?,
        output: pair.master.try_clone_reader().map_err(io::Error::other)?,
        screen: avt::Terminal::new(120, 36).map_err(|_| io::Error::other("no terminal of this size"))?,
        pending: Vec::new(),
    };
    let mut measure = || {
        terminal.answer("", |text| text.contains("Variables"))?;
        terminal.answer("c", |text| text.contains("bottles of beer"))?;
        let press = |count: usize| {
            thread::sleep(Duration::from_millis(37));
            terminal.answer("z", |text| text.contains("Variables") == (count % 2 == 1))
        };
        (0..PRESSES).map(press).collect()
    };
    let waits = measure();
    child.kill()?;
    child.wait()?;
    waits
}
