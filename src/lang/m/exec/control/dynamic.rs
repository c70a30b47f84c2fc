//! Code that a program makes at run time: XECUTE and indirection.

use std::rc::Rc;

use crate::host::Host;
use crate::lang::m::compile::bytecode::{Code, Destination, Operand, Register, Root, Variable};
use crate::lang::m::error::Fault;
use crate::lang::m::exec::variables::Kept;
use crate::lang::m::exec::{Flow, Kind, Machine, OpResult};
use crate::lang::m::names::{label_length, name_length};
use crate::lang::m::syntax::Fragment;
use crate::target::Step;
use crate::value::Value;

impl Machine {
    pub fn compile(&self, text: &Value, fragment: Fragment) -> Result<Rc<Code>, Fault> {
        self.origins.library.fragment(text, fragment, self.process.settings)
    }

    /// Runs a line of commands in a frame of its own.
    pub fn begin_commands(&mut self, text: &Value, kind: Kind) -> OpResult {
        let code = self.compile(text, Fragment::Commands)?;
        self.process.push(code, 0, kind, Step(self.steps));
        Ok(Flow::Onward)
    }

    #[inline(never)]
    pub fn xecute(&mut self, text: Operand) -> OpResult {
        self.process.check_depth()?;
        self.begin_commands(&self.process.owned(text)?, Kind::Xecute)
    }

    #[inline(never)]
    pub fn indirect(&mut self, to: Register, text: Operand, fragment: Fragment) -> OpResult {
        let value = self.process.owned(text)?;
        // Most indirection gives a plain name, which needs no compiling.
        if matches!(fragment, Fragment::Variable | Fragment::Expression)
            && let Some(node) = self.node_named(&value)
        {
            self.process.keep_reference(to, Kept::Node(node));
            if fragment == Fragment::Expression {
                self.get_into(
                    Destination::register(to),
                    &Variable { root: Root::Indirect(to), subscripts: Default::default() },
                )?;
            }
            return Ok(Flow::Onward);
        }
        let text = value.text();
        let name_length = match fragment {
            Fragment::Label => label_length(&text),
            Fragment::LocalName | Fragment::Routine => name_length(&text),
            _ => 0,
        };
        if name_length > 0 && name_length == text.len() {
            self.process.store(Destination::register(to), value.clone());
            return Ok(Flow::Onward);
        }
        self.process.check_depth()?;
        let code = self.compile(&value, fragment)?;
        self.process.push(code, 0, Kind::Indirect { to }, self.process.frame.entered);
        Ok(Flow::Onward)
    }

    #[inline(never)]
    pub fn yield_value(&mut self, value: Operand) -> OpResult {
        let value = self.process.owned(value)?;
        let Kind::Indirect { to } = self.process.frame.kind else {
            self.debug.result = Some(value);
            return Ok(self.end_prompt(Ok(())));
        };
        self.process.pop();
        self.process.store(Destination::register(to), value);
        Ok(Flow::Onward)
    }

    #[inline(never)]
    pub fn yield_reference(&mut self, variable: &Variable) -> OpResult {
        let reference = self.process.kept(variable)?;
        let Kind::Indirect { to } = self.process.frame.kind else {
            self.debug.reference = Some(self.process.reference(variable)?);
            return Ok(self.end_prompt(Ok(())));
        };
        self.process.pop();
        self.process.keep_reference(to, reference);
        Ok(Flow::Onward)
    }

    #[inline(never)]
    pub fn end_fragment(&mut self, host: &mut Host) -> OpResult {
        match self.process.frame.kind {
            Kind::Trap(handler) => self.end_trap(host, handler),
            Kind::Prompt => Ok(self.end_prompt(Ok(()))),
            kind if kind.is_transparent() => {
                self.process.pop();
                Ok(Flow::Onward)
            }
            _ => self.leave(host, None),
        }
    }
}
