//! ZSHOW and $ZJOBEXAM.

use crate::host::{self, Host};
use crate::lang::m::compile::bytecode::{Operand, Variable};
use crate::lang::m::error::{Fault, language};
use crate::lang::m::exec::Machine;
use crate::lang::m::syntax::special::SPECIALS;
use crate::value::Value;

/// What `*` stands for.
const EVERYTHING: &[u8] = b"IVBDLS";

/// The lines for one code.
struct Section {
    code: u8,
    lines: Vec<Vec<u8>>,
}

impl Machine {
    pub(super) fn zshow(
        &mut self,
        host: &mut Host,
        codes: Option<Operand>,
        target: Option<&Variable>,
    ) -> Result<(), Fault> {
        let codes =
            self.process.optional(codes)?.filter(|codes| !codes.is_empty()).unwrap_or_else(|| "S".into());
        let Some(target) = target else {
            let sections = self.sections(host, &codes.text())?;
            return sections
                .iter()
                .flat_map(|section| &section.lines)
                .try_for_each(|line| self.list(host, line));
        };
        self.at(target, |machine, root| {
            for Section { code, lines } in machine.sections(host, &codes.text())? {
                let mut node = root.clone();
                node.path.push((&Value::from(&[code][..])).into());
                machine.remove(&node, true)?;
                for (number, line) in (i64::from(code != b'L')..).zip(lines) {
                    node.path.push(number.into());
                    machine.write(&node, line.into())?;
                    node.path.pop();
                }
            }
            Ok(())
        })
    }

    fn sections(&mut self, host: &mut Host, codes: &[u8]) -> Result<Vec<Section>, Fault> {
        let codes = if codes.contains(&b'*') { EVERYTHING.to_vec() } else { codes.to_ascii_uppercase() };
        let process = &self.process;
        let mut section = |code| {
            let lines = match code {
                b'B' => process.breaks.lines(),
                b'D' => process.io.describe(),
                b'I' => SPECIALS.iter().map(|(.., special)| process.special_line(host, *special)).collect(),
                b'L' => process.locks.lines(process.settings.chset),
                b'S' => process.stack_lines(),
                b'V' => process.local_lines(),
                // No external call or autorelinked routine is ever loaded.
                b'A' | b'C' => Vec::new(),
                b'G' | b'R' | b'T' => {
                    return Err(Fault::unsupported(format!("ZSHOW \"{}\"", char::from(code))));
                }
                _ => return Err(language::ZSHOWBADFUNC.fault()),
            };
            Ok(Section { code, lines })
        };
        codes.into_iter().map(&mut section).collect()
    }

    /// Writes a ZSHOW to a file, and gives its path.
    pub(super) fn examine_job(
        &mut self,
        host: &mut Host,
        file: Option<&Value>,
        codes: Option<&Value>,
    ) -> Result<Value, Fault> {
        let default = format!("GTM_JOBEXAM.ZSHOW_DMP_{}_{}", self.process.number, self.steps).into();
        let file = file.filter(|file| !file.is_empty()).unwrap_or(&default);
        let path = self.process.io.directory().join(host::path_of(&file.text()));
        let codes = codes
            .filter(|codes| !codes.is_empty())
            .map_or(EVERYTHING.to_vec(), |codes| codes.text().to_vec());
        let lines = self.sections(host, &codes)?.into_iter().flat_map(|section| section.lines);
        host.write_file(&path, &lines.flat_map(|line| line.into_iter().chain([b'\n'])).collect::<Vec<_>>())?;
        Ok(host::bytes_of(&path).into())
    }
}
