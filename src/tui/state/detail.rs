//! One value in full, over the panes: as text, as bytes, and in each way that its language can take it apart.

use super::{PageLine, Pager};
use crate::target::Decoded;
use crate::tui::text;
use crate::value::{Subscript, display};

const PLAIN_TABS: [&str; 2] = ["text", "hex"];

pub struct Detail {
    pub path: Vec<Subscript>,
    pub reference: String,
    pub decoded: Decoded,
    pub tab: usize,
    /// With the tab and the bytes in a row that it was made for.
    page: Option<((usize, usize), Pager)>,
}

impl Detail {
    /// It opens at the most telling reading. The last one is the plainest, and text is plainer still.
    pub fn new(path: Vec<Subscript>, reference: String, decoded: Decoded) -> Self {
        let tab = if decoded.readings.len() > 1 { PLAIN_TABS.len() } else { 0 };
        Self { path, reference, decoded, tab, page: None }
    }

    pub fn tabs(&self) -> Vec<&'static str> {
        PLAIN_TABS.into_iter().chain(self.decoded.readings.iter().map(|reading| reading.title)).collect()
    }

    pub fn switch(&mut self, places: isize) {
        self.tab = (self.tab as isize + places).rem_euclid(self.tabs().len() as isize) as usize;
    }

    /// The page that was last drawn.
    pub fn shown(&mut self) -> Option<&mut Pager> {
        self.page.as_mut().map(|(_, pager)| pager)
    }

    pub fn page(&mut self, width: usize) -> &mut Pager {
        let shape = (self.tab, text::bytes_per_row(width));
        self.page.take_if(|(made_for, _)| *made_for != shape);
        &mut self.page.get_or_insert_with(|| (shape, page(&self.decoded, shape))).1
    }
}

fn page(decoded: &Decoded, (tab, per_row): (usize, usize)) -> Pager {
    match tab.checked_sub(PLAIN_TABS.len()).and_then(|index| decoded.readings.get(index)) {
        Some(reading) => {
            let width = reading.fields.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
            if width == 0 {
                return Pager::of_text("", reading.fields.iter().map(|(_, text)| text.clone()));
            }
            let field = |(label, text): &(String, String)| PageLine::Field {
                label: format!("{label:>width$}  "),
                text: text.clone(),
            };
            Pager::new("", reading.fields.iter().map(field).collect())
        }
        None if tab == 0 => {
            let whole = display::text(&decoded.text);
            Pager::of_text("", whole.split_inclusive('\n').map(|line| line.replace('\n', "<LF>")))
        }
        None => {
            let rows = decoded.bytes.chunks(per_row).zip((0..).step_by(per_row));
            Pager::new(
                "",
                rows.map(|(bytes, start)| PageLine::Bytes { start, bytes: bytes.into(), per_row }).collect(),
            )
        }
    }
}
