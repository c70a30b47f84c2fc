//! IF, WHILE, EVALUATE and GOTO, as jumps.

use rustc_hash::FxHashMap;

use super::{Compiler, Parsed, unclosed};
use crate::lang::sqr::program::{Assignment, Expr, Op, Target};
use crate::lang::sqr::symbols::Slot;
use crate::target::{Diagnostic, Location};

/// The target of a jump until it is known.
const LATER: usize = 0;

pub struct Block {
    pub kind: BlockKind,
    location: Location,
    /// The jumps to its end.
    pub exits: Vec<usize>,
}

pub enum BlockKind {
    If { has_else: bool },
    While { top: usize },
    Evaluate(Box<Evaluate>),
    Select(usize),
}

pub struct Evaluate {
    subject: Expr,
    /// A hidden variable that tells WHEN-OTHER whether an arm has run.
    matched: Slot,
    /// The tests of the WHENs that share the present arm.
    tests: Vec<usize>,
    has_other: bool,
}

impl BlockKind {
    fn end(&self) -> &'static str {
        match self {
            Self::If { .. } => "end-if",
            Self::While { .. } => "end-while",
            Self::Evaluate(_) => "end-evaluate",
            Self::Select(_) => "end-select",
        }
    }
}

/// Those of one section.
#[derive(Default)]
pub struct Labels {
    places: FxHashMap<String, usize>,
    jumps: Vec<(String, usize)>,
}

impl Compiler<'_> {
    pub fn begin_block(&mut self, kind: BlockKind) {
        self.blocks.push(Block { kind, location: self.location(), exits: Vec::new() });
    }

    /// The innermost block that `end` would close. Those within it have been left open.
    pub fn take_block(&mut self, end: &str) -> Parsed<Block> {
        let opening = end.trim_start_matches("end-").to_uppercase();
        let index = self.blocks.iter().rposition(|block| block.kind.end() == end);
        let index = index.ok_or_else(|| {
            self.fault(format!("this has no {opening} before it. Add one, or take this out."))
        })?;
        self.abandon_blocks(index + 1);
        Ok(self.blocks.remove(index))
    }

    fn abandon_blocks(&mut self, from: usize) {
        self.diagnostics
            .extend(self.blocks.drain(from..).map(|block| unclosed(block.location, block.kind.end())));
    }

    pub fn close_blocks(&mut self) {
        self.abandon_blocks(0);
        let Labels { places, jumps } = std::mem::take(&mut self.labels);
        for (label, jump) in jumps {
            let instruction = &mut self.program.code[jump];
            match places.get(&label) {
                Some(place) => instruction.op = Op::Jump(*place),
                None => self.diagnostics.push(Diagnostic {
                    location: instruction.location.clone(),
                    message: format!(
                        "this section has no label {label}. Put `{label}:` on a line of its own."
                    ),
                }),
            }
        }
    }

    /// Points jumps at the next instruction.
    pub fn land(&mut self, jumps: impl IntoIterator<Item = usize>) {
        let next = self.next();
        for jump in jumps {
            if let Op::Jump(to) | Op::Branch { to, .. } = &mut self.program.code[jump].op {
                *to = next;
            }
        }
    }

    /// The block is opened first, so that a fault in the condition does not orphan its end.
    fn begin_test(&mut self, kind: BlockKind) -> Parsed {
        self.begin_block(kind);
        let (condition, test) = (self.parser.expression()?, self.next());
        self.blocks.last_mut().into_iter().for_each(|block| block.exits.push(test));
        self.emit(Op::Branch { condition, when: false, to: LATER })
    }

    pub fn begin_if(&mut self) -> Parsed {
        self.begin_test(BlockKind::If { has_else: false })
    }

    pub fn begin_while(&mut self) -> Parsed {
        self.begin_test(BlockKind::While { top: self.next() })
    }

    pub fn otherwise(&mut self) -> Parsed {
        let mut block = self.take_block("end-if")?;
        let jump = self.emit_hidden(Op::Jump(LATER));
        self.land(std::mem::replace(&mut block.exits, vec![jump]));
        let is_second = matches!(block.kind, BlockKind::If { has_else: true });
        self.blocks.push(Block { kind: BlockKind::If { has_else: true }, ..block });
        if is_second {
            Err(self.fault("this IF has an ELSE already. Is an END-IF missing above?"))
        } else {
            Ok(())
        }
    }

    pub fn end_block(&mut self, end: &str) -> Parsed {
        let mut block = self.take_block(end)?;
        match &mut block.kind {
            BlockKind::While { top } => _ = self.emit_hidden(Op::Jump(*top)),
            BlockKind::Evaluate(evaluate) => self.end_arm(evaluate),
            BlockKind::If { .. } | BlockKind::Select(_) => {}
        }
        self.land(block.exits);
        Ok(())
    }

    pub fn begin_evaluate(&mut self) -> Parsed {
        let (subject, matched) = (self.parser.expression(), self.symbols().add(None, ""));
        let evaluate = |subject| Evaluate { subject, matched, tests: Vec::new(), has_other: false };
        self.begin_block(BlockKind::Evaluate(evaluate(subject.clone().unwrap_or(Expr::constant(""))).into()));
        self.emit_hidden(set(matched, false));
        self.emit(Op::Evaluate(subject?))
    }

    /// The flag is set after the arm, since a recursive call within it clears the flag again.
    fn end_arm(&mut self, evaluate: &mut Evaluate) {
        if let Some(last) = evaluate.tests.pop() {
            self.emit_hidden(set(evaluate.matched, true));
            self.land([last]);
            evaluate.tests.clear();
        }
    }

    fn arm(&mut self, compile: impl FnOnce(&mut Self, &mut Evaluate, &mut Vec<usize>) -> Parsed) -> Parsed {
        let mut block = self.take_block("end-evaluate")?;
        let compiled = match &mut block.kind {
            BlockKind::Evaluate(evaluate) if !evaluate.has_other => compile(self, evaluate, &mut block.exits),
            _ => Err(self.fault("WHEN-OTHER comes last. Move this above it.")),
        };
        self.blocks.push(block);
        compiled
    }

    pub fn when(&mut self) -> Parsed {
        self.arm(|it, evaluate, _| {
            let subject = Expr { location: None, ..evaluate.subject.clone() };
            let condition = Expr::binary(subject, it.parser.comparison()?, it.parser.expression()?);
            match evaluate.tests.last() {
                Some(last) if last + 1 == it.next() => {
                    if let Op::Branch { when, .. } = &mut it.program.code[*last].op {
                        *when = true;
                    }
                }
                _ => it.end_arm(evaluate),
            }
            it.emit(Op::Branch { condition, when: false, to: LATER })?;
            it.land(evaluate.tests.clone());
            evaluate.tests.push(it.next() - 1);
            Ok(())
        })
    }

    pub fn when_other(&mut self) -> Parsed {
        self.arm(|it, evaluate, exits| {
            it.end_arm(evaluate);
            evaluate.has_other = true;
            exits.push(it.next());
            it.emit(Op::Branch {
                condition: Target::Variable(evaluate.matched).into(),
                when: true,
                to: LATER,
            })
        })
    }

    fn exit(&mut self, is_wanted: fn(&BlockKind) -> bool, what: &str) -> Parsed {
        let jump = self.next();
        match self.blocks.iter_mut().rfind(|block| is_wanted(&block.kind)) {
            Some(block) => block.exits.push(jump),
            None => return Err(self.fault(format!("there is no {what} here to leave. Take this out."))),
        }
        self.emit(Op::Jump(LATER))
    }

    pub fn leave(&mut self) -> Parsed {
        self.exit(
            |kind| matches!(kind, BlockKind::While { .. } | BlockKind::Evaluate(_)),
            "WHILE or EVALUATE",
        )
    }

    pub fn exit_select(&mut self) -> Parsed {
        self.exit(|kind| matches!(kind, BlockKind::Select(_)), "BEGIN-SELECT")
    }

    pub fn label(&mut self, label: String) -> Parsed {
        match self.labels.places.insert(label, self.next()) {
            Some(_) => Err(self.fault("this section has that label already. Rename one.")),
            None if self.section.is_none() => {
                Err(self.fault("this label is outside any section. Move it into one."))
            }
            None => Ok(()),
        }
    }

    pub fn go_to(&mut self) -> Parsed {
        self.labels.jumps.push((self.parser.cursor.word("a label")?, self.next()));
        self.emit(Op::Jump(LATER))
    }

    pub fn stop(&mut self) -> Parsed {
        let is_quiet = self.parser.cursor.eat_word("quiet");
        self.emit(Op::Stop { is_quiet })
    }
}

fn set(flag: Slot, truth: bool) -> Op {
    Op::Assign(vec![Assignment { target: Target::Variable(flag), value: Expr::constant(truth), mask: None }])
}
