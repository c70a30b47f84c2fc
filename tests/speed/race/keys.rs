//! How long the full screen takes to answer a key while a program floods the Device pane.

use std::time::Duration;
use std::{fs, io, thread};

use crate::terminal::Terminal;

const FLOOD: &str = "flood for i=1:1 write i,?10,$char(27),\"[1mbottles\",$char(27),\"[0m of beer\",!\n";
const PRESSES: usize = 20;

/// The milliseconds that each press took. The key zooms the Source pane and back, so Variables goes and comes.
pub fn answers_in_a_flood() -> io::Result<Vec<f64>> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("flood.m"), FLOOD)?;
    let mut terminal = Terminal::start(folder.path(), &["--scratch", "flood.m"])?;
    terminal.answer("", |text| text.contains("Variables"))?;
    terminal.answer("c", |text| text.contains("bottles of beer"))?;
    let press = |count: usize| {
        thread::sleep(Duration::from_millis(37));
        terminal.answer("z", |text| text.contains("Variables") == (count % 2 == 1))
    };
    (0..PRESSES).map(press).collect()
}
