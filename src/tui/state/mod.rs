//! What the screen remembers. Nothing here knows which key does what, or how anything looks.

mod detail;
mod device;
mod editor;
mod history;
mod keyboard;
mod notice;
mod pager;
mod picker;
mod prompt;
mod scroll;
mod source;
mod spots;
mod stack;
mod start;
mod variables;
mod workbench;

pub use detail::Detail;
pub use device::{DevicePane, Form, Output, Pick, Viewport, byte_matches, cell_matches};
pub use editor::{Editor, Outside};
pub use notice::{Notice, Tone};
pub use pager::{PageLine, Pager};
pub use picker::Picker;
pub use prompt::{Prompt, Purpose};
pub use scroll::{List, Move, Position, Wrapped};
pub use source::{Inset, Mark, SourcePane};
pub use spots::{Split, Splits, Spot, Spots};
pub use stack::StackItem;
pub use start::Start;
pub use variables::Errand;
pub use workbench::{Overlay, Workbench};

pub enum Screen {
    Start(Box<Start>),
    Workbench(Box<Workbench>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Source,
    Variables,
    Device,
    Stack,
}

impl Pane {
    pub const ALL: [Self; 4] = [Self::Source, Self::Variables, Self::Device, Self::Stack];

    /// The digit that focuses it.
    pub fn digit(self) -> char {
        char::from(b'1' + self as u8)
    }

    /// The pane that is `places` further on, going round.
    pub fn cycle(self, places: isize) -> Self {
        Self::ALL[(self as isize + places).rem_euclid(Self::ALL.len() as isize) as usize]
    }
}
