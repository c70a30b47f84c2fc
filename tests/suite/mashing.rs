//! Keys, clicks and window sizes at random. `ZSTEP_TEST_EVENTS` asks for more of them.

use std::env;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use fastrand::Rng;
use zstep::tui::Flow;

use crate::support::{Folder, effort};
use crate::user::{SMALL, User};

const IN_CHILD: &str = "ZSTEP_TEST_MASHING";

#[test]
fn nothing_panics() {
    // Some keys save files, so the work is done in a folder of its own.
    if env::var_os(IN_CHILD).is_none() {
        let folder = Folder::new();
        let mut command = folder.command(env::current_exe().unwrap());
        command
            .args(["--exact", "mashing::nothing_panics"])
            .env(IN_CHILD, env::var("ZSTEP_TEST_EVENTS").unwrap_or(effort("500", "1500").into()));
        let child = command.output().unwrap();
        return assert!(child.status.success(), "{}", String::from_utf8_lossy(&child.stdout));
    }
    let (mut random, mut user) = (Rng::with_seed(7), User::in_demo(SMALL));
    for count in 0..env::var(IN_CHILD).unwrap().parse().unwrap() {
        let event = event(&mut random, user.size);
        if let Event::Resize(columns, rows) = event {
            user.size = (columns, rows);
        }
        user.time += Duration::from_millis(random.u64(..400));
        if user.app.handle(event, user.time) != Flow::Stay || count % 500 == 499 {
            user = User::in_demo(user.size);
        }
        for _ in 0..random.u8(..4) {
            user.app.advance();
        }
        user.frame();
    }
}

fn event(random: &mut Rng, (columns, rows): (u16, u16)) -> Event {
    use {KeyCode::*, MouseButton::Left as Button, MouseEventKind as Mouse};
    let named = [
        Enter,
        Esc,
        Esc,
        Tab,
        BackTab,
        Backspace,
        Delete,
        Up,
        Down,
        Left,
        Right,
        Home,
        End,
        PageUp,
        PageDown,
        F(1),
        Char('界'),
    ];
    let clicks =
        [Mouse::Down(Button), Mouse::Drag(Button), Mouse::Up(Button), Mouse::ScrollUp, Mouse::ScrollDown];
    match random.u8(..100) {
        0..2 => Event::Resize(random.u16(1..12), random.u16(1..8)),
        2..6 => Event::Resize(random.u16(1..140), random.u16(1..45)),
        6..24 => Event::Mouse(MouseEvent {
            kind: clicks[random.usize(..clicks.len())],
            column: random.u16(..=columns),
            row: random.u16(..=rows),
            modifiers: KeyModifiers::NONE,
        }),
        24..28 => Event::Key(KeyEvent::new(Char(random.lowercase()), KeyModifiers::CONTROL)),
        28..58 => Event::Key(named[random.usize(..named.len())].into()),
        _ => Event::Key(Char(random.char(' '..='~')).into()),
    }
}
