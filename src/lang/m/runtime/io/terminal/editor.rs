//! Showing the edits of a terminal with EDITING, and of direct mode.

use super::{Terminal, Typing};
use crate::device::{Carriage, EditMode, LineEdit, Redraw};
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::runtime::io::device::State;

impl Terminal {
    pub(super) fn edit(
        &mut self,
        host: &mut Host,
        state: &mut State,
        typing: &mut Typing,
        edit: LineEdit,
    ) -> Result<(), Fault> {
        let (chset, inserts) = (state.input.chset(), self.modes.insert);
        let Redraw { back, text, back_to_cursor } =
            typing.line.edit(edit, EditMode { chset, inserts, previous: &self.previous.text() });
        self.move_back(host, &mut state.carriage, back)?;
        self.write(host, state, &text)?;
        self.leave_full_line(host, &mut state.carriage)?;
        self.move_back(host, &mut state.carriage, back_to_cursor)
    }

    fn move_back(&mut self, host: &mut Host, carriage: &mut Carriage, columns: usize) -> Result<(), Fault> {
        let rows = columns.saturating_sub(carriage.x).div_ceil(carriage.width.max(1));
        carriage.x = carriage.x + rows * carriage.width.max(1) - columns;
        carriage.y = carriage.y.saturating_sub(rows);
        let motion = match rows {
            0 => "\x08".repeat(columns),
            _ => format!("\x1b[{rows}A\x1b[{}G", carriage.x + 1),
        };
        Ok(self.channel.write(host, motion.as_bytes())?)
    }
}
