//! ObjectScript routines and classes as a whole, and their procedures.

use std::ops::Range;
use std::rc::Rc;

use super::bytecode::{self, Access, Branch, Code, Destination, LineEntry, Op};
use super::emitter::{Compiler, UNKNOWN};
use super::layout::Layout;
use crate::lang::m::dialect::settings::Settings;
use crate::lang::m::error::{iris, syntax};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::SyntaxError;
use crate::lang::m::syntax::ast::Accessor;
use crate::lang::m::syntax::objectscript::ast::Procedure;
use crate::lang::m::syntax::objectscript::{ClassScope, MethodParser, parse_routine};
use crate::lang::m::syntax::source::Expanded;
use crate::target::{Source, Span};

/// The code, and the faults in it with the index of their lines.
pub type Compiled = (Code, Vec<(u32, SyntaxError)>);

/// A method of a class, or an expression in one of its members, ready to be compiled.
pub struct Method {
    pub parser: MethodParser,
    /// Where in the file its body opens.
    pub start: usize,
    pub formals: Expanded,
    pub body: Expanded,
}

pub fn compile_objectscript(
    source: Rc<Source>,
    name: Name,
    expanded: &Expanded,
    settings: Settings,
) -> Compiled {
    let (lines, labels, errors) = parse_routine(expanded.text.as_bytes());
    let mut compiler = Compiler::for_file(Rc::clone(&source), name, settings);
    compiler.take_up(Layout::new(&source, expanded), errors);
    for (label, start) in labels {
        compiler.declare_label(label, compiler.line_at(start), Some(label));
    }
    compiler.begin_site(Span::default());
    compiler.lines(&lines);
    compiler.emit(Op::Quit);
    compiler.finish()
}

/// Each method becomes the procedure of that name.
pub fn compile_class(
    source: Rc<Source>,
    class: Rc<ClassScope>,
    methods: Vec<Method>,
    faults: &[(Range<usize>, String)],
    settings: Settings,
) -> Compiled {
    let parsed = methods.into_iter().map(|Method { parser, start, formals, body }| {
        (parser.parse(formals.text.as_bytes(), body.text.as_bytes()), start, formals, body)
    });
    let parsed: Vec<_> = parsed.collect();
    let mut compiler = Compiler::for_file(Rc::clone(&source), class.name, settings);
    compiler.code.class = Some(class);
    compiler.list_faults(faults);
    for ((procedure, _), start, ..) in &parsed {
        let line = Layout::in_file(&source, *start..*start).0;
        compiler.code.labels.entry(procedure.name).or_insert(line);
        compiler.code.lines[line as usize].label.get_or_insert(procedure.name);
    }
    for ((procedure, [head_errors, errors]), start, formals, body) in &parsed {
        compiler.take_up(Layout::new(&source, formals), head_errors.clone());
        compiler.begin_site(Span::default());
        let (line, entry) = (Layout::in_file(&source, *start..*start).0, compiler.here());
        compiler.defaults(procedure);
        compiler.take_up(Layout::new(&source, body), errors.clone());
        let index = compiler.procedure(procedure, entry);
        let line = &mut compiler.code.lines[line as usize];
        (line.procedure, line.address) = (line.procedure.or(Some(index)), line.address.min(entry));
    }
    compiler.begin_site(Span::default());
    compiler.emit(Op::Quit);
    compiler.finish()
}

impl<'a> Compiler<'a> {
    fn for_file(source: Rc<Source>, name: Name, settings: Settings) -> Self {
        let lines = source.line_count() + 1;
        let mut compiler = Self::new(source, Some(name), settings);
        compiler.code.lines.resize_with(lines, || LineEntry { address: UNKNOWN, ..LineEntry::default() });
        compiler
    }

    /// Turns to another piece of preprocessed text.
    fn take_up(&mut self, layout: Layout<'a>, errors: Vec<SyntaxError>) {
        self.list_faults(&layout.expanded.faults);
        for SyntaxError { fault, span } in errors {
            let (line, span) = layout.locate(span);
            self.errors.push((line, SyntaxError { fault, span }));
        }
        let source = &self.code.source;
        let is_call = |range: &Range<usize>| {
            matches!(source.text().get(range.start..), Some([b'$', b'$', b'$', ..] | [b'#', b'#', ..]))
        };
        self.code.macros.extend(layout.expanded.replacements().filter(|(range, _)| is_call(range)).map(
            |(range, text)| {
                let (line, span) = Layout::in_file(source, range);
                bytecode::MacroCall { line, span, text: text.into() }
            },
        ));
        self.layout = Some(layout);
    }

    fn list_faults(&mut self, faults: &[(Range<usize>, String)]) {
        for (range, why) in faults {
            let (line, span) = Layout::in_file(&self.code.source, range.clone());
            self.errors.push((line, SyntaxError { fault: iris::SYNTAX.because(why), span }));
        }
    }

    fn declare_label(&mut self, key: Name, line: u32, shown: Option<Name>) {
        if *self.code.labels.entry(key).or_insert(line) != line {
            self.errors.push((line, SyntaxError { fault: syntax::MULTLAB.fault(), span: Span::default() }));
        }
        let entry = &mut self.code.lines[line as usize];
        entry.label = entry.label.or(shown);
    }

    /// A line that has no code of its own leads to the next one that has.
    fn finish(mut self) -> Compiled {
        let mut next = self.here() - 1;
        for line in self.code.lines.iter_mut().rev() {
            line.address = if line.address == UNKNOWN { next } else { line.address };
            next = line.address;
        }
        self.errors.sort_by_key(|(line, error)| (*line, error.span.start));
        (self.code, self.errors)
    }

    pub fn labelled_procedure(&mut self, procedure: &Procedure, start: u32) {
        let entry = self.here();
        self.begin_site(Span::new(start as usize, start as usize));
        self.defaults(procedure);
        let (index, line) = (self.procedure(procedure, entry), self.line_at(start));
        self.code.lines[line as usize].procedure = Some(index);
    }

    pub fn defaults(&mut self, procedure: &Procedure) {
        for formal in &procedure.formals {
            let Some(default) = &formal.default else { continue };
            self.free_registers();
            let to = Destination::register(self.register());
            let variable = bytecode::Variable {
                root: bytecode::Root::Local(formal.name),
                subscripts: bytecode::Operands::new(),
            };
            self.emit(Op::Access(Box::new(Access {
                to,
                accessor: Accessor::Data,
                variable,
                argument: None,
            })));
            let given = self.exit(Op::JumpIf { value: to.into(), branch: Branch::new(true, UNKNOWN) });
            self.evaluate(default, Destination::local(formal.name));
            self.land(given);
        }
    }

    /// Compiles the body, if there is one, and gives the procedure's index.
    pub fn procedure(&mut self, procedure: &Procedure, entry: bytecode::Address) -> u32 {
        if let Some(body) = &procedure.body {
            let outer = self.procedure.replace(procedure.name);
            for (label, start) in &procedure.labels {
                self.declare_label(
                    bytecode::Procedure::inner_label(procedure.name, *label),
                    self.line_at(*start),
                    None,
                );
                if procedure.shares_labels {
                    let line = self.line_at(*start);
                    self.code.labels.entry(*label).or_insert(line);
                }
            }
            self.lines(body);
            self.emit(Op::Quit);
            self.procedure = outer;
        }
        self.code.procedures.push(bytecode::Procedure {
            name: procedure.name,
            ops: entry..if procedure.body.is_some() { self.here() } else { entry },
            formals: procedure.formals.iter().map(|formal| formal.name).collect(),
            is_variadic: procedure.is_variadic,
            privates: procedure.privates[..].into(),
            is_public: procedure.is_public,
        });
        self.code.procedures.len() as u32 - 1
    }
}
