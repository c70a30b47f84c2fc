//! The report: pages that are filled in memory and then written to a `.lis` file.
//!
//! As in SQR, the body of a page is made first, and then its heading and its footing.

use std::rc::Rc;

use super::calls::FrameOrigin;
use super::files::connect;
use super::page::{Page, wrap};
use super::{DeferredOp, Machine};
use crate::device::{Channel, DeviceView, Sheet};
use crate::host::{Bytes, Errno, Host};
use crate::lang::sqr::fault::{Fault, SqrResult};
use crate::lang::sqr::program::{Coordinate, Expr, Layout, Mode, Position, Print, Shape};
use crate::lang::sqr::symbols::{Address, Reserved};
use crate::lang::sqr::values::characters;
use crate::value::display::displayable;
use crate::value::{MapKey, OrderedMap};

const WIDEST: i64 = i16::MAX as i64;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Region {
    #[default]
    Body,
    Heading,
    Footing,
}

impl Region {
    pub fn name(self) -> &'static str {
        match self {
            Self::Body => "body",
            Self::Heading => "heading",
            Self::Footing => "footing",
        }
    }
}

/// A place within a region, counted from 1.
#[derive(Clone, Copy)]
pub struct PagePoint {
    pub line: i64,
    pub column: i64,
}

const HOME: PagePoint = PagePoint { line: 1, column: 1 };

/// Text that is ready to go on the page.
#[derive(Clone)]
pub struct Fragment {
    pub text: Bytes,
    line: Line,
    column: i64,
    width: i64,
    /// LAST-PAGE's text after the number.
    after_gap: Option<Bytes>,
    /// The ON-BREAK that decides whether it shows.
    rule: Option<usize>,
}

#[derive(Clone, Copy)]
enum Line {
    /// Counted from the top of the listing.
    At(i64),
    By(i64),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PageNumber(usize);

impl MapKey for PageNumber {}

#[derive(Clone)]
pub struct Report {
    pub name: Bytes,
    channel: Option<Channel>,
    page: Rc<Page>,
    /// The finished pages that wait for LAST-PAGE.
    held: OrderedMap<PageNumber, Rc<Page>>,
    /// How many pages of this file are finished.
    pub pages: usize,
    pub region: Region,
    point: PagePoint,
    /// The lines of the body above line 1, which NEXT-LISTING moves down, and the last that has text.
    top: i64,
    deepest: i64,
    /// What the Device pane shows.
    sheet: Option<Sheet>,
}

impl Report {
    pub fn new(name: Bytes) -> Self {
        let (channel, page, held, region, sheet) = Default::default();
        Self { name, channel, page, held, pages: 0, region, point: HOME, top: 0, deepest: 0, sheet }
    }

    pub fn view(&self) -> Option<DeviceView> {
        self.sheet.as_ref().map(|sheet| sheet.view(&self.name))
    }

    pub fn is_blank(&self) -> bool {
        self.page.is_blank()
    }

    /// The lines above the present region, and how many may be used from there.
    fn extent(&self, layout: &Layout) -> (i64, i64) {
        let heading = layout.heading.map_or(0, |heading| heading.lines);
        match self.region {
            Region::Heading => (0, layout.lines),
            Region::Body => (heading, layout.body_lines()),
            Region::Footing => (heading + layout.body_lines(), layout.lines - heading - layout.body_lines()),
        }
    }

    fn point_for(&self, line: Line, column: i64) -> PagePoint {
        let top = if self.region == Region::Body { self.top } else { 0 };
        match line {
            Line::At(line) => PagePoint { line: top.saturating_add(line), column },
            Line::By(lines) => PagePoint { line: self.point.line.saturating_add(lines), column },
        }
    }

    pub fn point_of(&self, fragment: &Fragment) -> PagePoint {
        self.point_for(fragment.line, fragment.column)
    }

    fn trouble(&self, cause: Errno) -> Fault {
        Fault::Transfer { verb: "write the report to", name: displayable(&self.name), cause }
    }

    fn write(&mut self, page: &Page, number: usize, layout: &Layout, host: &mut Host) -> Result<(), Errno> {
        let channel = match &mut self.channel {
            Some(channel) => channel,
            None => self.channel.insert(connect(&self.name, Mode::Writing, host)?),
        };
        let feed: &[u8] = if number > 0 && layout.has_form_feeds { b"\x0c" } else { b"" };
        channel.write(
            host,
            &[feed, &page.text(if layout.has_form_feeds { 0 } else { layout.lines as usize })].concat(),
        )
    }

    fn eject(&mut self, layout: &Layout, host: &mut Host) -> Result<(), Errno> {
        let page = self.page.clone();
        if layout.counts_pages {
            *self.held.entry(&PageNumber(self.pages)) = page;
        } else {
            self.write(&page, self.pages, layout, host)?;
        }
        self.sheet.iter_mut().for_each(Sheet::finish);
        (self.page, self.pages) = (Rc::default(), self.pages + 1);
        Ok(())
    }

    fn close(&mut self, layout: &Layout, host: &mut Host) -> Result<(), Errno> {
        for (number, page) in self.held.clone().iter() {
            let mut page = Page::clone(page);
            page.fill_gaps(self.pages);
            self.write(&page, number.0, layout, host)?;
            self.held.remove(number);
        }
        self.channel.take().map_or(Ok(()), |mut channel| channel.close(host))
    }
}

impl Machine {
    pub(super) fn note_position(&mut self) {
        self.note(Reserved::CurrentLine, self.report.point.line);
        self.note(Reserved::CurrentColumn, self.report.point.column);
    }

    /// A coordinate of 0 is the present one.
    fn coordinates(&self, position: &Position, host: &mut Host) -> SqrResult<(Line, i64)> {
        let mut work_out = |coordinate: &Coordinate| -> SqrResult<Line> {
            Ok(match coordinate {
                Coordinate::Current => Line::By(0),
                Coordinate::By(distance) => Line::By(self.integer(distance, host)?),
                Coordinate::At(place) => {
                    Some(self.integer(place, host)?).filter(|it| *it != 0).map_or(Line::By(0), Line::At)
                }
            })
        };
        let line = work_out(&position.line)?;
        Ok(match work_out(&position.column)? {
            Line::At(column) => (line, column),
            Line::By(columns) => (line, self.report.point.column.saturating_add(columns)),
        })
    }

    pub(super) fn move_to(&mut self, position: &Position, host: &mut Host) -> SqrResult {
        let (line, column) = self.coordinates(position, host)?;
        self.report.point = self.report.point_for(line, column);
        self.note_position();
        Ok(())
    }

    pub(super) fn skip_lines(&mut self, count: i64) {
        self.report.point.line = self.report.point.line.saturating_add(count);
        self.note_position();
    }

    /// What a PRINT would put on the page, line by line.
    pub fn fragments(&self, print: &Print, host: &mut Host) -> SqrResult<Vec<Fragment>> {
        let (line, column) = self.coordinates(&print.position, host)?;
        let text = if matches!(print.shape, Shape::Hidden) {
            Bytes::default()
        } else {
            self.text(&print.value, host)?
        };
        let length = characters(&text).count() as i64;
        let width = Some(self.integer_or(&print.position.width, 0, host)?).filter(|width| *width > 0);
        let width = width.unwrap_or(length).min(WIDEST);
        let fitted = |characters: &mut dyn Iterator<Item = &[u8]>| {
            characters.take(width as usize).flatten().copied().collect()
        };
        let fragment = Fragment {
            text: fitted(&mut characters(&text)),
            line,
            column,
            width,
            after_gap: None,
            rule: None,
        };
        Ok(match &print.shape {
            Shape::Plain | Shape::Hidden => vec![fragment],
            Shape::Centered => vec![Fragment {
                column: (self.program.layout.columns - length.min(width)).max(0) / 2 + 1,
                ..fragment
            }],
            Shape::Filled => vec![Fragment {
                text: fitted(&mut characters(&text).collect::<Vec<_>>().into_iter().cycle()),
                ..fragment
            }],
            Shape::LastPage(after) => vec![Fragment { after_gap: Some(self.text(after, host)?), ..fragment }],
            Shape::Wrapped(how) => {
                let text: Vec<u8> =
                    text.iter().map(|byte| if how.strip.contains(byte) { b' ' } else { *byte }).collect();
                let (width, most) = (
                    self.integer(&how.width, host)?.clamp(1, WIDEST),
                    self.integer(&how.lines, host)?.max(1),
                );
                let lines = wrap(&text, width as usize, most as usize, &how.on).into_iter().enumerate();
                let fragment_of = |(index, text): (usize, Vec<u8>)| Fragment {
                    text: text.into(),
                    line: if index == 0 { line } else { Line::By(1) },
                    width,
                    ..fragment.clone()
                };
                lines.map(fragment_of).collect()
            }
        })
    }

    pub(super) fn print(&mut self, print: &Print, host: &mut Host) -> SqrResult {
        let mut fragments = self.fragments(print, host)?;
        if let Some(rule) = print.on_break {
            fragments.truncate(if self.would_show(rule, false) { usize::MAX } else { 1 });
            fragments.iter_mut().take(1).for_each(|first| first.rule = Some(rule));
        }
        if matches!(&print.shape, Shape::Wrapped(how) if how.keeps_top) {
            self.defer([DeferredOp::SkipLines(1 - fragments.len() as i64)]);
        }
        self.defer(fragments.into_iter().map(DeferredOp::Put));
        Ok(())
    }

    /// Whether a fragment lies below the body, and so goes to the top of the next page.
    pub fn overflows(&self, fragment: &Fragment) -> bool {
        let lines = self.program.layout.body_lines();
        let fits_a_page = !matches!(fragment.line, Line::At(line) if line > lines);
        self.report.region == Region::Body && self.report.point_of(fragment).line > lines && fits_a_page
    }

    pub(super) fn put(&mut self, fragment: Fragment, host: &mut Host) -> SqrResult {
        if self.overflows(&fragment) {
            return self.end_page(Some(DeferredOp::Put(Fragment { line: Line::At(1), ..fragment })));
        }
        let (PagePoint { line, column }, (above, lines)) =
            (self.report.point_of(&fragment), self.report.extent(&self.program.layout));
        if !(1..=lines).contains(&line) || !(1..=WIDEST).contains(&column) {
            return Err(Fault::OffPage { line, column, lines }.into());
        }
        if fragment.rule.is_none_or(|rule| self.would_show(rule, false)) {
            self.mark((above + line - 1) as usize, column as usize - 1, &fragment, host);
            if self.report.region == Region::Body {
                self.report.deepest = self.report.deepest.max(line);
            }
        }
        fragment.rule.into_iter().for_each(|rule| self.note_printed(rule));
        self.report.point = PagePoint { line, column: column + fragment.width };
        self.note_position();
        Ok(())
    }

    fn mark(&mut self, line: usize, column: usize, fragment: &Fragment, host: &mut Host) {
        let (report, layout) = (&mut self.report, &self.program.layout);
        let page = Rc::make_mut(&mut report.page);
        page.put(line, column, &fragment.text);
        if report.sheet.is_none() {
            report.sheet = Sheet::new(host, layout.lines as usize, layout.columns as usize);
        }
        let mut shown = fragment.text.to_vec();
        if let Some(after) = &fragment.after_gap {
            page.leave_gap(line, column + characters(&fragment.text).count(), after.clone());
            shown.extend(b"?".iter().chain(after.iter()));
        }
        report.sheet.iter_mut().for_each(|sheet| sheet.put(host, line, column, &shown));
    }

    pub(super) fn next_listing(
        &mut self,
        advances: bool,
        skip: &Option<Expr>,
        need: &Option<Expr>,
        host: &mut Host,
    ) -> SqrResult {
        let (skip, need) = (
            self.integer_or(skip, 0, host)?.clamp(0, WIDEST),
            self.integer_or(need, 1, host)?.clamp(1, WIDEST),
        );
        let Report { top, deepest, .. } = self.report;
        let top = if deepest > top || advances { deepest.max(top + 1) + skip } else { top };
        if top + need > self.program.layout.body_lines() {
            return self.end_page(None);
        }
        (self.report.top, self.report.point) = (top, PagePoint { line: top + 1, column: 1 });
        self.note_position();
        Ok(())
    }

    /// Defers the heading, the footing and the writing of the page, and then an op on the next one.
    pub(super) fn end_page(&mut self, then: Option<DeferredOp>) -> SqrResult {
        if self.report.region != Region::Body {
            return Err(Fault::PageInMargin.into());
        }
        let margins = [Region::Heading, Region::Footing].map(DeferredOp::Enter);
        let margins = Some(margins).filter(|_| !self.report.is_blank()).into_iter().flatten();
        self.defer(margins.chain([DeferredOp::Eject]).chain(then));
        Ok(())
    }

    pub(super) fn enter(&mut self, region: Region) -> SqrResult {
        let layout = &self.program.layout;
        let Some(margin) = (if region == Region::Heading { layout.heading } else { layout.footing }) else {
            return Ok(());
        };
        self.push(FrameOrigin::Margin(region), self.program.symbols.procedures[margin.section.0].entry)?;
        (self.report.region, self.report.point) = (region, HOME);
        self.note_position();
        Ok(())
    }

    /// After frames have gone.
    pub(super) fn resume_region(&mut self) {
        if !self.frames.iter().any(|frame| matches!(frame.origin, FrameOrigin::Margin(_))) {
            self.report.region = Region::Body;
        }
    }

    pub(super) fn eject(&mut self, host: &mut Host) -> SqrResult {
        if !self.report.is_blank() {
            self.report.eject(&self.program.layout, host).map_err(|cause| self.report.trouble(cause))?;
            let count = self.variables.get(Address::Variable(Reserved::PageCount.slot())).integer()?;
            self.note(Reserved::PageCount, count.saturating_add(1));
        }
        (self.report.point, self.report.top, self.report.deepest) = (HOME, 0, 0);
        self.note_position();
        Ok(())
    }

    pub(super) fn new_report(&mut self, name: &Expr, host: &mut Host) -> SqrResult {
        let name = self.text(name, host)?;
        self.end_page(Some(DeferredOp::EndReport(Some(name))))
    }

    pub(super) fn end_report(&mut self, next: Option<Bytes>, host: &mut Host) -> SqrResult {
        self.report.close(&self.program.layout, host).map_err(|cause| self.report.trouble(cause))?;
        // Somebody at a real terminal would otherwise wonder where the output is.
        if self.report.pages > 0 && host.console().screen.is_some() && host.terminal_position().is_none() {
            self.warn(&format!("The report is in {}.", displayable(&self.report.name)), host);
        }
        if let Some(name) = next {
            self.note(Reserved::Report, &name[..]);
            self.note(Reserved::PageCount, 1);
            self.report = Report::new(name);
        }
        Ok(())
    }
}
