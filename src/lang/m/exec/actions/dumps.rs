//! InterSystems' ZWRITE, ZZWRITE, ZZDUMP and argumentless WRITE.

use crate::host::Host;
use crate::lang::m::compile::bytecode::{Operand, Variable};
use crate::lang::m::error::Fault;
use crate::lang::m::exec::{Array, Machine};
use crate::lang::m::syntax::action::{DumpForm, Enclosure};
use crate::lang::m::syntax::special::IoVariable;
use crate::value::{Subscript, Value, zwrite};

impl Machine {
    pub(super) fn dump_locals(&mut self, host: &mut Host) -> Result<(), Fault> {
        // The debugger's user is better served by text that has no raw control characters.
        let spell = if self.debug.listing.is_some() { zwrite::iris::value } else { zwrite::iris::raw };
        for name in self.process.visible_locals() {
            self.process.locals.array(name).clone().try_for_each(&mut Vec::new(), &mut |path, value| {
                self.row(host, |machine, host| {
                    machine.heed_interrupt(host)?;
                    let is_at_margin = machine.process.io.variable(IoVariable::X) == Value::from(0);
                    machine.begin_row(host, !is_at_margin, &assignment(name.text(), path, value, spell))
                })
            })?;
        }
        Ok(())
    }

    pub(super) fn dump_variable(
        &mut self,
        host: &mut Host,
        variable: &Variable,
        enclosure: Enclosure,
    ) -> Result<(), Fault> {
        let (node, mut tree) =
            self.at(variable, |machine, node| Ok((node.clone(), machine.subtree(node)?)))?;
        let mut name = node.array.text(self.process.settings.chset);
        if let (Enclosure::Brackets, Some(closer)) = (enclosure, memchr::memrchr(b'|', &name)) {
            (name[1], name[closer]) = (b'[', b']');
        }
        if let Array::Property { .. } = node.array {
            return tree.value.map_or(Ok(()), |value| self.list_value(host, Vec::new(), &value));
        }
        if let Some(value) = tree.value.take() {
            let start = assignment(&name, &node.path, &value, |_, _| {});
            self.row(host, |machine, host| machine.list_value(host, start, &value))?;
        }
        tree.try_for_each(&mut node.path.to_vec(), &mut |path, value| {
            self.row(host, |machine, host| {
                machine.heed_interrupt(host)?;
                machine.list(host, &assignment(&name, path, value, zwrite::iris::value))
            })
        })
    }

    pub(super) fn dump_value(
        &mut self,
        host: &mut Host,
        form: DumpForm,
        value: Operand,
    ) -> Result<(), Fault> {
        let value = self.process.owned(value)?;
        match form {
            DumpForm::Zwrite => self.list_value(host, Vec::new(), &value),
            DumpForm::Zzwrite => self.list_value(host, b"%val=".into(), &value),
            DumpForm::Zzdump => {
                zwrite::iris::dump(&value).iter().try_for_each(|row| self.begin_row(host, true, row))
            }
        }
    }

    fn heed_interrupt(&mut self, host: &mut Host) -> Result<(), Fault> {
        self.process.io.take_interrupt(host).map_or(Ok(()), Err)
    }

    /// Ends `line` with a value. An object's dump follows.
    fn list_value(&mut self, host: &mut Host, mut line: Vec<u8>, value: &Value) -> Result<(), Fault> {
        zwrite::iris::value(&mut line, value);
        let dump = self.process.dump(value, 0).map(|dump| dump.lines()).unwrap_or_default();
        [line].iter().chain(&dump).try_for_each(|line| self.list(host, line))
    }

    /// Writes a line that has no line end after it.
    fn begin_row(&mut self, host: &mut Host, on_new_line: bool, row: &[u8]) -> Result<(), Fault> {
        if self.debug.listing.is_some() {
            return self.list(host, row);
        }
        if on_new_line {
            self.process.io.new_line(host)?;
        }
        self.process.io.write(host, &row.into())
    }
}

fn assignment(name: &[u8], path: &[Subscript], value: &Value, spell: fn(&mut Vec<u8>, &Value)) -> Vec<u8> {
    let mut line = Vec::new();
    zwrite::iris::reference(&mut line, name, path);
    line.push(b'=');
    spell(&mut line, value);
    line
}
