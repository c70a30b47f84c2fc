//! Sections and procedures, and the calls between them.

use std::rc::Rc;

use super::{Compiler, Parsed, unclosed};
use crate::lang::sqr::program::{Call, Margin, Op, Term};
use crate::lang::sqr::symbols::{Parameter, Procedure, ProcedureId, Symbols};
use crate::lang::sqr::values::Kind;
use crate::target::{Diagnostic, Location};
use crate::value::display;

pub enum Section {
    Open {
        end: &'static str,
        location: Location,
    },
    /// Commands that were typed at the prompt.
    Typed,
}

/// The instructions that chain the sections which run by themselves.
#[derive(Default)]
pub struct SectionEntries {
    program: Option<usize>,
    /// The jump that leads on to BEGIN-PROGRAM: the program's first, or the end of the last SETUP.
    lead: usize,
}

impl Compiler<'_> {
    fn begin_section(&mut self, end: &'static str) -> Parsed {
        if matches!(self.section, Some(Section::Typed)) {
            return Err(self.fault("a section cannot be typed at the prompt. Add it to the program."));
        }
        self.abandon_section();
        self.section = Some(Section::Open { end, location: self.location() });
        Ok(())
    }

    pub fn abandon_section(&mut self) {
        if let Some(Section::Open { end, location }) = self.section.take() {
            self.diagnostics.push(unclosed(location, end));
            self.close_section();
        }
    }

    fn close_section(&mut self) {
        self.close_blocks();
        (self.section, self.parser.scope) = (None, None);
    }

    pub fn end_section(&mut self, word: &str) -> Parsed {
        let Some(Section::Open { end, .. }) = self.section else {
            return Err(self.fault("there is no section to end here."));
        };
        self.close_blocks();
        match end {
            "end-setup" => self.starts.lead = self.emit_hidden(Op::End),
            "end-program" => self.emit(Op::End)?,
            _ => self.emit(Op::Return)?,
        }
        self.close_section();
        if word == end {
            Ok(())
        } else {
            Err(self.fault(format!("this section ends with {}.", end.to_uppercase())))
        }
    }

    pub fn begin_setup(&mut self) -> Parsed {
        self.begin_section("end-setup")?;
        self.program.code[self.starts.lead].op = Op::Jump(self.next());
        Ok(())
    }

    pub fn begin_program(&mut self) -> Parsed {
        self.begin_section("end-program")?;
        match self.starts.program.replace(self.next()) {
            Some(_) => Err(self.fault("a program has one BEGIN-PROGRAM. Make this one a procedure.")),
            None => Ok(()),
        }
    }

    pub fn link_sections(&mut self, top: Location) {
        let mut fail = |message: &str| {
            self.diagnostics.push(Diagnostic { location: top.clone(), message: message.into() })
        };
        match self.starts.program {
            Some(start) => self.program.code[self.starts.lead].op = Op::Jump(start),
            None => fail("there is no BEGIN-PROGRAM section. Add one, or #INCLUDE this file in a program."),
        }
        if self.program.layout.body_lines() < 1 {
            fail("the heading and the footing leave no line of the page. Raise MAX-LINES in DECLARE-LAYOUT.");
        }
    }

    pub fn begin_heading(&mut self) -> Parsed {
        self.begin_section("end-heading")?;
        self.margin("begin-heading").map(|margin| self.program.layout.heading = Some(margin))
    }

    pub fn begin_footing(&mut self) -> Parsed {
        self.begin_section("end-footing")?;
        self.margin("begin-footing").map(|margin| self.program.layout.footing = Some(margin))
    }

    fn margin(&mut self, name: &str) -> Parsed<Margin> {
        let lines = self.parser.count("the number of lines", i16::MAX.into())?;
        if self.parser.cursor.eat_option("for-reports")
            && self.parser.list(|it| it.cursor.word("ALL"))? != ["all"]
        {
            return Err(self
                .fault("FOR-REPORTS is not supported, since zstep has one report at a time. Take it out."));
        }
        Ok(Margin { lines, section: self.define(name)? })
    }

    pub fn begin_procedure(&mut self) -> Parsed {
        self.begin_section("end-procedure")?;
        let name = self.procedure_name()?;
        let id = self.define(&name)?;
        let has_parameters = self.parser.cursor.rest().starts_with(b"(");
        if has_parameters || self.parser.cursor.eat_word("local") {
            self.parser.scope = Some(id);
            self.symbols().procedures[id.0].is_local = true;
        }
        if has_parameters {
            self.symbols().procedures[id.0].parameters = self.parser.list(|parser| {
                let is_returned = parser.cursor.eat(":");
                Ok(Parameter { slot: parser.settable()?, is_returned })
            })?;
            self.parser.cursor.eat_word("local");
        }
        Ok(())
    }

    /// Unlike other words, it may start with a digit.
    fn procedure_name(&mut self) -> Parsed<String> {
        let cursor = &mut self.parser.cursor;
        match super::cursor::name_length(cursor.rest()) {
            0 => Err(cursor.expected("the name of a procedure")),
            length => Ok(display::text(cursor.take(length)).to_lowercase()),
        }
    }

    fn procedure(&mut self, name: &str) -> ProcedureId {
        self.parser.symbols.procedure(name).unwrap_or_else(|| self.symbols().add_procedure(name))
    }

    fn define(&mut self, name: &str) -> Parsed<ProcedureId> {
        let (id, entry) = (self.procedure(name), self.next());
        match self.symbols().procedures[id.0].entry.replace(entry) {
            Some(_) => Err(self.fault(format!("{name} is defined twice. Rename one, or take it out."))),
            None => Ok(id),
        }
    }

    pub fn call(&mut self) -> Parsed<Rc<Call>> {
        let start = self.parser.cursor.here();
        let name = self.procedure_name()?;
        let has_arguments = self.parser.cursor.rest().starts_with(b"(");
        let arguments =
            if has_arguments { self.parser.list(|parser| parser.expression())? } else { Vec::new() };
        let call = Rc::new(Call { procedure: self.procedure(&name), arguments });
        self.calls.push((call.clone(), self.parser.cursor.since(start)));
        Ok(call)
    }
}

/// Why a call does not suit its procedure.
pub fn fault_in(call: &Call, symbols: &Symbols) -> Option<String> {
    let Procedure { name, entry, parameters, .. } = &symbols.procedures[call.procedure.0];
    if entry.is_none() {
        return Some(format!("there is no procedure {name}. Define it, or #INCLUDE the file that does."));
    }
    if parameters.len() != call.arguments.len() {
        let names: Vec<&str> =
            parameters.iter().map(|it| symbols.variables[it.slot.0].name.as_str()).collect();
        return Some(format!("wrong number of arguments. Write {name}({}).", names.join(", ")));
    }
    let (parameter, _) = parameters.iter().zip(&call.arguments).find(|(parameter, argument)| {
        let is_column = argument.slot().is_some_and(|slot| symbols.variables[slot.0].kind == Kind::Column);
        parameter.is_returned && (is_column || !matches!(argument.term, Term::Stored(_)))
    })?;
    Some(format!(
        "{name} returns a value in :{}. Pass a variable there.",
        symbols.variables[parameter.slot.0].name
    ))
}
