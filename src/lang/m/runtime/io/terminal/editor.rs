//! The line editor of a terminal with EDITING, and of direct mode.

use std::mem::take;

use super::{Terminal, Typing};
use crate::device::Carriage;
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::runtime::io::device::State;

#[derive(Clone, Copy)]
pub(super) enum Edit<'a> {
    Type(&'a [u8]),
    Left,
    Right,
    Start,
    End,
    EraseBefore,
    EraseAfter,
    EraseRest,
    EraseAll,
    ToggleInsert,
    Recall,
}

impl Edit<'_> {
    /// What a control character or an escape sequence does.
    pub fn of_key(key: &[u8]) -> Option<Self> {
        Some(match key {
            b"\x02" | b"\x1b[D" | b"\x1bOD" => Self::Left,
            b"\x06" | b"\x1b[C" | b"\x1bOC" => Self::Right,
            b"\x01" => Self::Start,
            b"\x05" => Self::End,
            b"\x7f" | b"\x08" => Self::EraseBefore,
            b"\x04" | b"\x1b[3~" => Self::EraseAfter,
            b"\x0b" => Self::EraseRest,
            b"\x15" => Self::EraseAll,
            b"\x1b[2~" => Self::ToggleInsert,
            [0x1b, b'[' | b'O', b'A' | b'B'] => Self::Recall,
            _ => return None,
        })
    }
}

impl Terminal {
    /// Changes the line, and draws it again from the first place that differs.
    pub(super) fn edit(
        &mut self,
        host: &mut Host,
        state: &mut State,
        typing: &mut Typing,
        edit: Edit,
    ) -> Result<(), Fault> {
        let (encoding, chset) = (state.input, state.input.chset());
        let columns = |text: &[u8]| Carriage::columns(text, chset);
        let take_next = |typing: &mut Typing| -> Vec<u8> {
            let length = encoding.take(&typing.after, &mut Vec::new()).unwrap_or(typing.after.len());
            typing.after.drain(..length).collect()
        };
        let (cursor, rest) = (columns(&typing.before), columns(&typing.after));
        // How much of the text before the cursor stays as it is.
        let mut kept = typing.before.len();
        match edit {
            Edit::Type(key) => {
                if self.modes.insert == typing.toggled {
                    take_next(typing);
                }
                typing.before.extend(key);
            }
            Edit::Left => typing.after = [typing.take_last(chset), take(&mut typing.after)].concat(),
            Edit::Right => {
                let next = take_next(typing);
                typing.before.extend(next);
            }
            Edit::Start => typing.after = [take(&mut typing.before), take(&mut typing.after)].concat(),
            Edit::End => typing.before.append(&mut typing.after),
            Edit::EraseBefore => drop(typing.take_last(chset)),
            Edit::EraseAfter => drop(take_next(typing)),
            Edit::EraseRest => typing.after.clear(),
            Edit::EraseAll => (typing.before, typing.after) = Default::default(),
            Edit::ToggleInsert => typing.toggled = !typing.toggled,
            Edit::Recall => {
                (typing.before, typing.after, kept) = (self.previous.text().to_vec(), Vec::new(), 0)
            }
        }
        let (same, changed) = typing.before.split_at(kept.min(typing.before.len()));
        let blanks = (cursor + rest).saturating_sub(columns(&typing.before) + columns(&typing.after));
        self.move_back(host, &mut state.carriage, cursor.saturating_sub(columns(same)))?;
        self.write(host, state, &[changed, &typing.after, &b" ".repeat(blanks)].concat())?;
        self.leave_full_line(host, &mut state.carriage)?;
        self.move_back(host, &mut state.carriage, columns(&typing.after) + blanks)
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
