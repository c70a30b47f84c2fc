//! From lines to a [`Program`], in one pass. After a fault it goes on with the next command.

mod commands;
mod control;
mod cursor;
mod data;
mod declarations;
mod expression;
mod io;
mod print;
mod sections;
mod sql;

use std::rc::Rc;

pub use commands::Command;

use super::fault::Fault;
use super::preprocess::{Expanded, Line};
use super::program::{Call, Expr, Instruction, Op, Program};
use super::symbols::{Scope, Slot, Symbols, Variable};
use crate::target::{Diagnostic, Location, SourceLine, Span};
use commands::Handling;
use control::{Block, Labels};
use cursor::{Cursor, Point, label_of};
use sections::{Section, SectionEntries};

type Parsed<T = ()> = Result<T, Diagnostic>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Program,
    /// A file to be included, which may lean on what it does not define.
    Include,
}

/// Reads expressions, and gives each new name a slot.
struct Parser<'a> {
    cursor: Cursor<'a>,
    symbols: Rc<Symbols>,
    scope: Scope,
    mentioned_columns: Vec<(Slot, Location)>,
    nesting: usize,
    operators: usize,
}

impl<'a> Parser<'a> {
    fn new(lines: &'a [Line], symbols: Rc<Symbols>, scope: Scope) -> Self {
        Self {
            cursor: Cursor::new(lines),
            symbols,
            scope,
            mentioned_columns: Vec::new(),
            nesting: 0,
            operators: 0,
        }
    }
}

struct Compiler<'a> {
    parser: Parser<'a>,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    /// Where the command that is being compiled starts.
    start: Point,
    section: Option<Section>,
    starts: SectionEntries,
    blocks: Vec<Block>,
    labels: Labels,
    /// Every call, to be checked once all procedures are known.
    calls: Vec<(Rc<Call>, Location)>,
    /// The arrays whose CREATE-ARRAY has been passed.
    arrays: Vec<String>,
}

/// If there are diagnostics, the program's first command fails with them.
pub fn compile(expanded: Expanded, unit: Unit) -> (Program, Vec<Diagnostic>) {
    let Expanded { lines, sources, diagnostics, is_partial } = expanded;
    let top = Location { line: SourceLine { source: sources[0].clone(), index: 0 }, span: Span::default() };
    let substituted = lines.iter().filter_map(Line::substituted).collect();
    let entry = Instruction { op: Op::End, location: top.clone(), is_step: false, scope: None };
    let mut compiler = Compiler::new(
        &lines,
        Program { code: vec![entry], sources, substituted, ..Program::default() },
        None,
    );
    compiler.diagnostics = diagnostics;
    compiler.create_arrays();
    compiler.commands();
    compiler.abandon_section();
    if unit == Unit::Program && !is_partial {
        compiler.link_sections(top);
        compiler.check_references();
    }
    let (mut program, mut diagnostics) = compiler.finish();
    let file_of =
        |at: &Location| program.sources.iter().position(|source| Rc::ptr_eq(source, &at.line.source));
    diagnostics.sort_by_key(|fault| (file_of(&fault.location), fault.location.line.index));
    if let Some(Diagnostic { location, message }) = diagnostics.first().cloned() {
        let op = Op::Fail(Fault::Text { first: message, count: diagnostics.len() });
        program.code[0].op = Op::Jump(program.code.len());
        program.code.push(Instruction { op, location, is_step: true, scope: None });
    }
    (program, diagnostics)
}

/// The program with typed commands added at its end, as a procedure that has the variables of `scope`.
pub fn extend(program: &Program, lines: &[Line], scope: Scope) -> Parsed<Program> {
    let mut compiler = Compiler::new(lines, program.clone(), scope);
    compiler.section = Some(Section::Typed);
    compiler.commands();
    compiler.close_blocks();
    compiler.emit_hidden(Op::Return);
    compiler.check_references();
    let (program, diagnostics) = compiler.finish();
    diagnostics.into_iter().next().map_or(Ok(program), Err)
}

/// An expression over the variables that the program has.
pub fn expression(line: Line, symbols: &Rc<Symbols>, scope: Scope) -> Parsed<Expr> {
    let lines = [line];
    let mut parser = Parser::new(&lines, symbols.clone(), scope);
    let expression = parser.expression()?;
    if !parser.cursor.raw().is_empty() {
        return Err(parser.cursor.expected("an operator"));
    }
    let Some(new) = parser.symbols.variables.get(symbols.variables.len()) else { return Ok(expression) };
    let (sign, name) = new.name.split_at(1);
    let message = match symbols.find(None, &new.name) {
        Some(_) => format!("this procedure has no {sign}{name} of its own. The global is {sign}_{name}."),
        None => format!("the program has no {sign}{name} here. `zwrite` lists its variables."),
    };
    Err(parser.cursor.fault(Point::default(), message))
}

impl<'a> Compiler<'a> {
    fn new(lines: &'a [Line], program: Program, scope: Scope) -> Self {
        Self {
            parser: Parser::new(lines, program.symbols.clone(), scope),
            program,
            diagnostics: Vec::new(),
            start: Point::default(),
            section: None,
            starts: SectionEntries::default(),
            blocks: Vec::new(),
            labels: Labels::default(),
            calls: Vec::new(),
            arrays: Vec::new(),
        }
    }

    fn finish(self) -> (Program, Vec<Diagnostic>) {
        (Program { symbols: self.parser.symbols, ..self.program }, self.diagnostics)
    }

    fn commands(&mut self) {
        let mut has_more = self.parser.cursor.go_to(0);
        while has_more {
            self.start = self.parser.cursor.at;
            self.parser.cursor.heeds_margin = self.select().is_some();
            if let Err(fault) = self.command().and_then(|()| self.parser.cursor.end_command()) {
                self.diagnostics.push(fault);
                self.parser.cursor.skip_command();
            }
            has_more = self.parser.cursor.next_line();
        }
    }

    fn command(&mut self) -> Parsed {
        let cursor = &mut self.parser.cursor;
        let (word, is_at_margin) = (cursor.peek_word(), cursor.line().indent() == 0);
        let command = Command::named(&word);
        if let Some(label) = label_of(cursor.raw()) {
            cursor.bare();
            return self.label(label);
        }
        if cursor.heeds_margin && word == "from" {
            return self.rest_of_query();
        }
        if cursor.heeds_margin && is_at_margin && !(command.is_some() && word.contains('-')) {
            return self.column();
        }
        let Some(command) = command else {
            let found = crate::value::display::displayable(cursor.bare());
            let advice =
                if cursor.heeds_margin { "A column starts at the margin" } else { "Check its spelling" };
            return Err(self.fault(format!("`{found:.40}` is not an SQR command. {advice}.")));
        };
        cursor.take(word.len());
        match command.handling {
            Handling::Section(compile) => compile(self),
            _ if self.section.is_none() => {
                Err(self.fault("this is outside any section. Put it in BEGIN-PROGRAM or a procedure."))
            }
            Handling::Compile(compile) => compile(self),
            Handling::Refuse(reason) => {
                self.parser.cursor.skip_command();
                self.emit(Op::Fail(Fault::Refused { name: word.to_uppercase(), reason }))
            }
            Handling::RefuseUntil(end, reason) => {
                self.emit(Op::Fail(Fault::Refused { name: word.to_uppercase(), reason }))?;
                self.skip_to(end)
            }
        }
    }

    fn skip_to(&mut self, end: &str) -> Parsed {
        while !self.parser.cursor.eat_word(end) {
            if !self.parser.cursor.next_line() {
                return Err(self.unclosed(end));
            }
        }
        Ok(())
    }

    /// The command so far.
    fn location(&self) -> Location {
        self.parser.cursor.since(self.start)
    }

    fn fault(&self, message: impl Into<String>) -> Diagnostic {
        self.parser.cursor.fault(self.start, message)
    }

    fn unclosed(&self, end: &str) -> Diagnostic {
        unclosed(self.location(), end)
    }

    /// The index of the next instruction.
    fn next(&self) -> usize {
        self.program.code.len()
    }

    /// Adds a command. It cannot fail, but ends a handler well.
    fn emit(&mut self, op: Op) -> Parsed {
        let instruction =
            Instruction { op, location: self.location(), is_step: true, scope: self.parser.scope };
        self.program.code.push(instruction);
        Ok(())
    }

    /// Adds an instruction that is no step, and gives its index.
    fn emit_hidden(&mut self, op: Op) -> usize {
        let instruction =
            Instruction { op, location: self.location(), is_step: false, scope: self.parser.scope };
        self.program.code.push(instruction);
        self.next() - 1
    }

    fn symbols(&mut self) -> &mut Symbols {
        Rc::make_mut(&mut self.parser.symbols)
    }

    fn check_references(&mut self) {
        let symbols = &self.parser.symbols;
        for (call, location) in &self.calls {
            let fault = sections::fault_in(call, symbols);
            self.diagnostics.extend(fault.map(|message| Diagnostic { location: location.clone(), message }));
        }
        let mut known: Vec<Slot> =
            self.program.selects.iter().flat_map(|it| &it.columns).map(|it| it.slot).collect();
        for (slot, location) in &self.parser.mentioned_columns {
            if !known.contains(slot) {
                known.push(*slot);
                let Variable { name, scope, .. } = &symbols.variables[slot.0];
                let message = match scope.and(symbols.find(None, name)) {
                    Some(_) => format!(
                        "this procedure has no column {name} of its own. The global is &_{}.",
                        &name[1..]
                    ),
                    None => {
                        format!("no BEGIN-SELECT here has the column {name}. Select it, or correct the name.")
                    }
                };
                self.diagnostics.push(Diagnostic { location: location.clone(), message });
            }
        }
    }
}

fn unclosed(location: Location, end: &str) -> Diagnostic {
    Diagnostic { location, message: format!("this has no {}. Add one.", end.to_uppercase()) }
}
