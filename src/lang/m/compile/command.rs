//! Commands and their statements.

use std::rc::Rc;

use super::bytecode::{self, Branch, Entry, Op, Operand, Purpose};
use super::emitter::{Compiler, Exits, UNKNOWN};
use super::loops::Body;
use crate::lang::m::error::{ErrorKind, iris, language};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{Actual, EntryRef, Part};
use crate::lang::m::syntax::ast::{Call, Command, Expr, ExprKind, Operator, Statement, StatementKind};
use crate::lang::m::syntax::keyword::Keyword;

impl Compiler<'_> {
    /// Compiles commands that IF and ELSE can skip to the end of.
    pub fn line(&mut self, commands: &[Command]) {
        let outer = std::mem::take(&mut self.line_exits);
        self.commands(commands);
        let exits = std::mem::replace(&mut self.line_exits, outer);
        self.land(exits);
    }

    fn commands(&mut self, commands: &[Command]) {
        for (index, command) in commands.iter().enumerate() {
            self.begin_command(command.span);
            let site = self.site as usize;
            if let [Statement { kind: StatementKind::For(head), .. }] = &command.statements[..] {
                return self.for_loop(head.as_ref(), Body::RestOfLine(&commands[index + 1..]));
            }
            let skips = self.unless(command.condition.as_ref());
            for statement in &command.statements {
                if self.inlined.is_some() && statement.is_false_if() {
                    // Any other false IF in inlined code skips the rest of the line around it too.
                    let exits = self.exit(Op::Miss(UNKNOWN));
                    return self.land(exits);
                }
                self.free_registers();
                self.span = statement.span;
                self.conditional_statement(statement);
            }
            self.land(skips);
            let governs = |statement: &Statement| {
                matches!(
                    statement.kind,
                    StatementKind::If(_) | StatementKind::Else | StatementKind::Braces(_)
                )
            };
            self.code.sites[site].end = (!command.statements.iter().any(governs)).then(|| self.here());
        }
    }

    fn conditional_statement(&mut self, statement: &Statement) {
        if let StatementKind::Do(call) = &statement.kind {
            return self.call_if(statement.condition.as_ref(), call, Purpose::Procedure);
        }
        let skips = self.unless(statement.condition.as_ref());
        self.statement(&statement.kind);
        self.land(skips);
    }

    fn unless(&mut self, condition: Option<&Expr>) -> Exits {
        condition.map(|condition| self.jump_if(condition, false)).unwrap_or_default()
    }

    fn statement(&mut self, statement: &StatementKind) {
        let op = match statement {
            StatementKind::Set { targets, value } => return self.set(targets, value),
            StatementKind::SetAliasToResult { target, call } => {
                let target = Box::new(self.pinned_variable(target));
                let container = self.register();
                self.call(call, Purpose::Alias(container));
                Op::Adopt { container, target }
            }
            StatementKind::If(Some(condition)) => {
                let misses = self.test(condition);
                return self.line_exits.extend(misses);
            }
            StatementKind::If(None) => return self.skip_line_if_test(false),
            StatementKind::Else => return self.skip_line_if_test(true),
            // Its body is needed too, so `commands` compiles it.
            StatementKind::For(_) => return,
            StatementKind::Do(call) => return self.call(call, Purpose::Procedure),
            StatementKind::Block => match self.block {
                Some(line) if self.inlined.is_none() => Op::Block { line },
                _ => return,
            },
            StatementKind::Goto(entry) => match self.entry(entry, &language::LABELNOTFND) {
                Some(Entry::Line(line)) => Op::JumpToLine(line),
                Some(Entry::Reference(entry)) => Op::Goto(Box::new(entry)),
                None => return,
            },
            StatementKind::Braces(block) => return self.braces(block),
            StatementKind::Discard(call) => {
                self.operand(call);
                return;
            }
            StatementKind::Return(value) => Op::Return(self.optional(value)),
            StatementKind::Continue => match &mut self.continuations {
                Some(exits) => {
                    exits.push(self.code.ops.len() as u32);
                    Op::Jump(UNKNOWN)
                }
                None => Op::Raise(iris::COMMAND.because("CONTINUE can only stand in a loop.")),
            },
            StatementKind::Quit(Some(_)) if self.loop_exits.is_some() => Op::Raise(iris::COMMAND.because(
                "Within a loop, TRY or CATCH, QUIT leaves that block and takes no value. Use RETURN.",
            )),
            StatementKind::Quit(Some(value)) => Op::QuitWith(self.operand(value)),
            StatementKind::Quit(None) => match &mut self.loop_exits {
                Some(exits) => {
                    exits.push(self.code.ops.len() as u32);
                    Op::Jump(UNKNOWN)
                }
                None => Op::Quit,
            },
            StatementKind::Xecute(code) => Op::Xecute(self.operand(code)),
            StatementKind::Inline { commands, offsets } => return self.inline(commands, offsets),
            StatementKind::New(name) => return self.hide(*name),
            StatementKind::Kill(variable) => Op::Kill(Box::new(self.variable(variable))),
            StatementKind::Write(text) => return self.write(text),
            StatementKind::Indirect(keyword, text) => {
                self.indirect(Fragment::Arguments(*keyword), text);
                if *keyword == Keyword::If {
                    self.skip_line_if_test(false);
                }
                return;
            }
            StatementKind::Act(action) => Op::Act(Box::new(self.action(action))),
            StatementKind::Fail(fault) => Op::Raise(fault.clone()),
        };
        self.emit(op);
    }

    /// The names of one NEW share an op.
    fn hide(&mut self, name: Name) {
        match (self.code.ops.last_mut(), self.code.origins.last()) {
            (Some(Op::New(names)), Some(origin)) if origin.site == self.site => {
                *names = [names, &[name][..]].concat().into()
            }
            _ => self.emit(Op::New([name].into())),
        }
    }

    fn inline(&mut self, commands: &[Command], offsets: &Rc<[u32]>) {
        let (site, span) = (self.site, self.span);
        self.inlined = Some(Rc::clone(offsets));
        self.commands(commands);
        (self.site, self.span, self.inlined) = (site, span, None);
    }

    fn skip_line(&mut self, jump: Op) {
        let exit = self.exit(jump);
        self.line_exits.extend(exit);
    }

    fn skip_line_if_test(&mut self, when: bool) {
        self.skip_line(Op::JumpIfTest(Branch::new(when, UNKNOWN)));
    }

    /// GT.M writes each part of a concatenation as soon as it has it.
    fn write(&mut self, text: &Expr) {
        let (first, links) = match &text.kind {
            ExprKind::Chain(first, links)
                if !links.is_empty() && self.settings.dialect.writes_concatenation_in_parts =>
            {
                (&**first, &links[..])
            }
            _ => (text, &[][..]),
        };
        let joined =
            links.iter().rev().take_while(|link| matches!(link.operator, Operator::Concatenate)).count();
        let (head, tail) = links.split_at(links.len() - joined);
        let head = if head.is_empty() { self.operand(first) } else { self.chain_operand(first, head) };
        self.emit(Op::Write(head));
        for link in tail {
            let part = self.operand(&link.operand);
            self.emit(Op::Write(part));
        }
    }

    pub fn call(&mut self, call: &Call, purpose: Purpose) {
        self.call_if(None, call, purpose);
    }

    /// GT.M evaluates the actuals before the postconditional.
    fn call_if(&mut self, condition: Option<&Expr>, call: &Call, purpose: Purpose) {
        let early = condition
            .and(call.actuals.as_deref())
            .filter(|_| self.settings.dialect.evaluates_actuals_before_postconditional)
            .map(|actuals| self.actuals(actuals));
        let skips = self.unless(condition);
        self.call_with(early, call, purpose);
        self.land(skips);
    }

    fn call_with(&mut self, early: Option<Vec<Actual<Operand>>>, call: &Call, purpose: Purpose) {
        let Some(entry) = self.entry(&call.entry, &language::LABELUNKNOWN) else { return };
        if let (Entry::Line(line), Some(actuals), true) =
            (&entry, &call.actuals, self.settings.dialect.checks_formals_when_compiling)
        {
            match &self.code.lines[*line as usize].formals {
                None => return self.reject(language::FMLLSTMISSING.fault()),
                Some(formals) if formals.len() < actuals.len() => {
                    return self.reject(language::ACTLSTTOOLONG.fault());
                }
                Some(_) => {}
            }
        }
        let actuals = early.or_else(|| call.actuals.as_deref().map(|actuals| self.actuals(actuals)));
        self.emit(Op::Call(Box::new(bytecode::Call { entry, actuals, purpose })));
        if let Some(register) = self.naked {
            self.emit(Op::RestoreNaked(register));
        }
    }

    /// Finds a plain label of this routine now. If it is not there, this emits `missing` instead.
    fn entry(&mut self, entry: &EntryRef<Expr>, missing: &'static ErrorKind) -> Option<Entry> {
        match entry {
            EntryRef { label: Some(Part::Named(label)), offset: None, routine: None }
                if self.code.routine.is_some() && self.inlined.is_none() =>
            {
                let inner =
                    self.procedure.map(|procedure| bytecode::Procedure::inner_label(procedure, *label));
                let line = inner.iter().chain([label]).find_map(|label| self.code.labels.get(label)).copied();
                if line.is_none() {
                    self.reject(missing.fault());
                }
                line.map(Entry::Line)
            }
            _ => Some(Entry::Reference(self.entry_ref(entry))),
        }
    }
}
