//! What the screen remembers. Nothing here knows which key does what, or how anything looks.

mod browsing;
mod class;
mod detail;
mod device;
mod editor;
mod history;
mod keyboard;
mod labour;
mod notice;
mod pager;
mod picker;
mod prompt;
mod scroll;
mod source;
mod spots;
mod stack;
mod stage;
mod start;
mod variables;
mod workbench;

pub use class::Class;
pub use detail::Detail;
pub use device::{DevicePane, Form, Output, Pick, Viewport, byte_matches, cell_matches};
pub use editor::{Editor, Outside};
pub use labour::{Labour, Stint};
pub use notice::{Notice, Tone};
pub use pager::{PageLine, Pager, Sequel};
pub use picker::Picker;
pub use prompt::{Prompt, Purpose};
pub use scroll::{List, Move, Position, Wrapped};
pub use source::{Inset, Mark, SourcePane};
pub use spots::{Split, Splits, Spot, Spots};
pub use stack::StackItem;
pub use stage::{FASTEST, SLOWEST, Stage};
pub use start::Start;
pub use variables::Errand;
pub use workbench::{Overlay, Workbench};

use super::{Opening, Preferences};

pub enum Screen {
    Start(Box<Start>),
    Workbench(Box<Workbench>),
}

impl Screen {
    pub fn new(opening: Opening, preferences: Preferences) -> Self {
        match opening {
            Opening::Start { folder, open } => Self::Start(Box::new(Start::new(&folder, open, preferences))),
            Opening::Session(session) => Self::Workbench(Box::new(Workbench::new(*session, preferences))),
            Opening::Database(session, browser) => {
                Self::Workbench(Box::new(Workbench::of_database(*session, browser, preferences)))
            }
            Opening::Lesson(session, class) => {
                Self::Workbench(Box::new(Workbench::in_class(*session, *class, preferences)))
            }
        }
    }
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
