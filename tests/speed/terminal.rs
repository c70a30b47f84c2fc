//! zstep on a pseudo-terminal of 120x36, for the benchmarks that time its answers.

use std::io::{self, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, PtySize, native_pty_system};

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Box<dyn Read + Send>,
    screen: avt::Terminal,
    /// The start of a character whose other bytes are still to come.
    pending: Vec<u8>,
}

impl Terminal {
    /// The folder is also its home.
    pub fn start(folder: &Path, arguments: &[&str]) -> io::Result<Self> {
        let size = PtySize { cols: 120, rows: 36, ..PtySize::default() };
        let pair = native_pty_system().openpty(size).map_err(io::Error::other)?;
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_zstep"));
        command.args(arguments);
        command.cwd(folder);
        ["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"].into_iter().for_each(|name| command.env(name, folder));
        Ok(Self {
            child: pair.slave.spawn_command(command).map_err(io::Error::other)?,
            keys: pair.master.take_writer().map_err(io::Error::other)?,
            output: pair.master.try_clone_reader().map_err(io::Error::other)?,
            screen: avt::Terminal::new(120, 36).map_err(|_| io::Error::other("no terminal of this size"))?,
            pending: Vec::new(),
        })
    }

    /// Types `keys`, and gives the milliseconds until the screen's text is as wanted.
    pub fn answer(&mut self, keys: &str, is_wanted: impl Fn(&str) -> bool) -> io::Result<f64> {
        let (began, mut bytes) = (Instant::now(), [0; 1 << 16]);
        self.keys.write_all(keys.as_bytes())?;
        while !is_wanted(&self.screen.screen().all_rows().map(|row| row.text()).collect::<String>()) {
            let count = self.output.read(&mut bytes)?;
            if count == 0 || began.elapsed() > Duration::from_secs(120) {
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

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}
