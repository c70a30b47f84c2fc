//! What lies under the mouse. Each view marks its targets as it is drawn, so the two cannot disagree.

use ratatui::layout::{Position, Rect};

use super::Pane;
use crate::target::{SourceLine, Step};
use crate::value::Subscript;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HitTarget {
    Pane(Pane),
    /// With the size of the pane beyond it.
    Border(Split, u16),
    /// A hint, which stands for the key of this name.
    Key(String),
    /// An item of the list that has the keys, such as the start screen's.
    Item(usize),
    SourceLine(SourceLine),
    Gutter(SourceLine),
    Variable(Vec<Subscript>),
    Pin(Vec<Subscript>),
    Fold(Vec<Subscript>),
    DeviceTab(usize),
    Output(OutputPosition),
    StackRow(usize),
    /// A cell of the timeline.
    Step(Step),
}

/// A place in a device's output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum OutputPosition {
    /// The row is counted as [`crate::device::Screen::row`] counts.
    Cell { row: usize, column: usize },
    /// An offset in the device's log.
    Byte(usize),
}

/// A border between panes that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// Left of Variables.
    Side,
    /// Above Device.
    Lower,
    /// Left of the fourth pane, when that is beside Device.
    StackBeside,
    /// Above the fourth pane, when that is under Variables.
    StackUnder,
}

/// The sizes that the user has given to panes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Splits {
    sizes: [Option<u16>; 4],
    /// The border that is held, and where the far edge of its pane is.
    held: Option<(Split, u16)>,
    has_moved: bool,
}

impl Splits {
    pub fn size(&self, split: Split) -> Option<u16> {
        self.sizes[split as usize]
    }

    pub fn grab(&mut self, split: Split, size: u16, at: Position) {
        self.has_moved = false;
        self.held = Some((split, split.coordinate(at).saturating_add(size)));
    }

    pub fn drag(&mut self, to: Position) {
        if let Some((split, edge)) = self.held {
            self.has_moved = true;
            self.sizes[split as usize] = Some(edge.saturating_sub(split.coordinate(to)));
        }
    }

    /// Says whether a border was only clicked.
    pub fn release(&mut self) -> bool {
        self.held.take().is_some() && !self.has_moved
    }
}

impl Split {
    fn coordinate(self, at: Position) -> u16 {
        match self {
            Self::Side | Self::StackBeside => at.x,
            Self::Lower | Self::StackUnder => at.y,
        }
    }
}

/// The targets of the last frame.
#[derive(Default)]
pub struct HitMap(Vec<(Rect, HitTarget)>);

impl HitMap {
    pub fn mark(&mut self, area: Rect, target: HitTarget) {
        self.0.push((area, target));
    }

    /// The targets at a position, the last one marked first.
    pub fn at(&self, position: Position) -> impl Iterator<Item = &HitTarget> {
        self.0.iter().rev().filter(move |(area, _)| area.contains(position)).map(|(_, target)| target)
    }

    pub fn pane_at(&self, position: Position) -> Option<Pane> {
        self.at(position)
            .find_map(|target| if let HitTarget::Pane(pane) = target { Some(*pane) } else { None })
    }
}
