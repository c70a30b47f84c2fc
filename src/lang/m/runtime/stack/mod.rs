//! A job's frames, their registers, and $TEST.

mod frame;
mod registers;

use std::mem::{ManuallyDrop, replace};
use std::rc::Rc;

pub use frame::{Frame, Handler, Kind, Resumption, Trigger};
pub use registers::NearRegister;
use registers::Registers;

use super::ProcessState;
use crate::lang::m::compile::bytecode::{Address, Code, Op, Procedure, Purpose, Register};
use crate::lang::m::error::{Fault, language};
use crate::lang::m::names::Name;
use crate::target::{Origin, SourceLine, Step};
use crate::value::Value;

/// Unless the environment gives the stack a size.
const MOST_FRAMES: usize = 100_000;

/// The further frames that a trap for STACKCRIT may use.
const SPARE_DEPTH: usize = 1000;

#[derive(Clone)]
pub struct Stack {
    frame: Frame,
    callers: Vec<Frame>,
    registers: Registers,
    test: bool,
    /// The frame that would be one more than this is refused with STACKCRIT.
    most_frames: usize,
    /// One for each frame of code that the debugger's user typed.
    prompts: Vec<Prompt>,
    /// The user's code has ended with a GOTO or a QUIT, so it is done at the next command.
    has_left_prompt: bool,
}

/// What a job goes back to when the user's code is done.
#[derive(Clone)]
pub struct Prompt {
    pub state: ProcessState,
    pub level: u32,
    pub mode: PromptMode,
}

/// What becomes of an error in the user's code that has no trap of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PromptMode {
    /// It ends the code, wherever it is.
    Edit,
    /// In a routine that the code calls, it stops there.
    Line,
    /// The same, but there is no program to keep as it was. So errors are recorded, and earlier lines' traps count.
    Direct,
}

/// Where a new frame starts, and where the one below it goes on. Reading that from the frame just after an op has
/// written it would stall the processor.
#[derive(Clone, Copy)]
pub struct Jump {
    pub to: Address,
    pub back: Address,
}

/// The frames of one level, outermost first, with their registers.
#[derive(Clone)]
pub struct Checkpoint {
    frames: Vec<Frame>,
    registers: Vec<Option<Value>>,
    test: bool,
}

impl Checkpoint {
    pub fn place(&self) -> String {
        self.frames.first().map(Frame::place).unwrap_or_default()
    }
}

/// Looking at frames.
impl Stack {
    pub fn new(root: Rc<Code>, most_frames: Option<usize>) -> Self {
        Self {
            frame: Frame::root(root),
            callers: Vec::new(),
            registers: Registers::default(),
            test: true,
            most_frames: most_frames.unwrap_or(MOST_FRAMES),
            prompts: Vec::new(),
            has_left_prompt: false,
        }
    }

    /// The innermost.
    #[inline(always)]
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// $ZLEVEL.
    #[inline(always)]
    pub fn level(&self) -> u32 {
        self.frame.level
    }

    /// How many frames lie below the innermost.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.callers.len()
    }

    /// The frame that has `depth` others below it.
    #[inline]
    pub fn at_depth(&self, depth: usize) -> Option<&Frame> {
        self.callers.get(depth).or((depth == self.callers.len()).then_some(&self.frame))
    }

    /// Innermost first, without the root.
    pub fn frames(&self) -> impl DoubleEndedIterator<Item = &Frame> {
        std::iter::once(&self.frame).chain(self.callers.iter().rev()).filter(|frame| frame.kind != Kind::Root)
    }

    /// The frame that NEW, QUIT and GOTO act on.
    #[inline]
    pub fn owner(&self) -> &Frame {
        if !self.frame.kind.is_transparent() {
            return &self.frame;
        }
        self.callers.iter().rfind(|frame| !frame.kind.is_transparent()).unwrap_or(&self.frame)
    }

    /// The innermost frame that is in a routine, and so says what a label alone means.
    #[inline]
    pub fn routine_frame(&self) -> Option<&Frame> {
        let is_in_routine = |frame: &&Frame| frame.code.routine.is_some();
        let frame =
            Some(&self.frame).filter(is_in_routine).or_else(|| self.callers.iter().rfind(is_in_routine));
        frame.filter(|frame| frame.kind != Kind::Root)
    }

    /// The innermost line that is in one of the program's own routines.
    pub fn users_line(&self) -> Option<SourceLine> {
        let is_users =
            |frame: &&Frame| frame.code.routine.is_some() && frame.code.source.origin != Origin::Library;
        self.frames().find(is_users).map(|frame| frame.code.source_line(frame.line()))
    }

    /// Code that the library makes at run time is the library's too.
    #[inline(always)]
    pub fn is_in_library(&self) -> bool {
        self.frame.is_in_library
    }

    /// $ZPOSITION.
    pub fn place(&self) -> String {
        self.routine_frame().map(Frame::place).unwrap_or_default()
    }

    /// The procedure in braces that is running, if any is.
    pub fn procedure(&self) -> Option<&Procedure> {
        self.routine_frame()?.procedure()
    }

    /// The private variables of that procedure.
    pub fn privates(&self) -> Vec<Name> {
        self.routine_frame().map(Frame::privates).unwrap_or_default()
    }

    /// The outermost frame of a $ZLEVEL.
    pub fn frame_at(&self, level: usize) -> Option<&Frame> {
        let first = self.callers.partition_point(|frame| (frame.level as usize) < level);
        Some(self.callers.get(first).unwrap_or(&self.frame)).filter(|frame| frame.level as usize == level)
    }

    /// The lines of ZSHOW "S".
    pub fn lines(&self) -> Vec<Vec<u8>> {
        let (mut lines, mut remark) = (Vec::new(), "");
        for frame in self.frames() {
            let line = match frame.kind {
                Kind::Xecute => "        Indirection".into(),
                kind if kind.is_transparent() => {
                    remark = match kind {
                        Kind::Trap(Handler::Etrap | Handler::Ztrap | Handler::Rethrown) => "    ($ZTRAP)",
                        Kind::Trap(Handler::Exception) => "    (DEVICE_EXCEPTION)",
                        Kind::DirectMode => "    (Direct mode) ",
                        Kind::Action(Trigger::Zbreak) => "    (ZBREAK)",
                        _ => remark,
                    };
                    continue;
                }
                _ => frame.place(),
            };
            lines.push((line + std::mem::take(&mut remark)).into_bytes());
        }
        lines
    }

    pub fn weight(&self) -> usize {
        size_of_val(&self.callers[..]) + size_of_val(self.registers.all())
    }
}

/// Registers and $TEST.
impl Stack {
    #[inline(always)]
    pub fn test(&self) -> bool {
        self.test
    }

    #[inline(always)]
    pub fn set_test(&mut self, test: bool) {
        self.test = test;
    }

    /// A register's place among all of the job's.
    #[inline(always)]
    pub fn index_of(&self, register: Register) -> usize {
        (self.frame.base + register) as usize
    }

    /// The innermost frame's register of this number, if there is one.
    #[inline(always)]
    pub fn register_at(&self, number: usize) -> Option<&Option<Value>> {
        self.registers.all().get(self.frame.base as usize + number)
    }

    #[inline(always)]
    pub fn near(&self, register: NearRegister) -> &Option<Value> {
        self.registers.near(register)
    }

    #[inline(always)]
    pub fn near_mut(&mut self, register: NearRegister) -> &mut Option<Value> {
        self.registers.near_mut(register)
    }

    #[inline(always)]
    pub fn register(&mut self, register: Register) -> &mut Option<Value> {
        &mut self.registers.all_mut()[(self.frame.base + register) as usize]
    }

    /// Gives the innermost frame's first registers these values.
    pub fn preload(&mut self, values: Vec<Option<Value>>) {
        self.registers.reserve(self.frame.base as usize + values.len());
        (0..).zip(values).for_each(|(register, value)| *self.register(register) = value);
    }

    #[inline(always)]
    fn reserve_registers(&mut self) {
        self.registers.set_base(self.frame.base);
        self.registers.reserve((self.frame.base + self.frame.code.registers) as usize);
    }

    /// The depth of a frame that has the object in a register that is in use.
    pub fn frame_using(&self, id: super::ObjectId) -> Option<usize> {
        let is_it = |register: &Option<Value>| register.as_ref().and_then(Value::as_object) == Some(id);
        let frames = self.callers.iter().enumerate().chain([(self.callers.len(), &self.frame)]);
        frames.rev().find_map(|(depth, frame)| {
            let in_use = self
                .registers
                .all()
                .get(frame.base as usize..)?
                .iter()
                .take(frame.code.origin(frame.pc).registers as usize);
            in_use.into_iter().any(is_it).then_some(depth)
        })
    }
}

/// Where the innermost frame goes on.
impl Stack {
    #[inline(always)]
    pub fn set_pc(&mut self, pc: Address) {
        self.frame.pc = pc;
    }

    /// Has the op that has just begun run again.
    pub fn repeat_op(&mut self) {
        self.frame.pc -= 1;
    }

    /// Has it go on, after code that interrupts it, with the command that it had begun or the op that waited.
    pub fn prepare_interruption(&mut self) {
        if !matches!(self.frame.code.ops[self.frame.pc as usize - 1], Op::Command(_)) {
            self.repeat_op();
        }
    }

    pub fn resume_at(&mut self, pc: Address) {
        (self.frame.pc, self.frame.resumption) = (pc, Resumption::Onward);
    }

    /// Gives the way that it had.
    pub fn set_resumption(&mut self, resumption: Resumption) -> Resumption {
        replace(&mut self.frame.resumption, resumption)
    }

    pub fn wait_before_command(&mut self) {
        if self.frame.resumption == Resumption::Onward {
            self.frame.resumption = Resumption::Before;
        }
    }

    /// Goes back to the start of a command that failed.
    pub fn prepare_retry(&mut self) {
        let frame = &mut self.frame;
        if frame.resumption == Resumption::Retry {
            let start = frame.code.site(frame.pc).address;
            // The failure has had a step, which stands for this command's.
            frame.pc = start + u32::from(matches!(frame.code.ops[start as usize], Op::Command(_)));
            frame.resumption = Resumption::Onward;
        }
    }

    /// Has the innermost line of a routine start again.
    pub fn restart_line(&mut self) {
        if self.give_up_dynamic_code() {
            return;
        }
        let frame = &mut self.frame;
        frame.pc = frame.code.lines.get(frame.line() as usize).map_or(0, |line| line.address);
        if frame.resumption == Resumption::AtFormals {
            frame.resumption = Resumption::Onward;
        }
    }

    /// Has each XECUTE, indirection and trap above the innermost line of a routine end when it next runs, and that
    /// line start again. Gives false if there is none, or if the user typed one.
    pub fn give_up_dynamic_code(&mut self) -> bool {
        let is_dynamic =
            |frame: &&Frame| matches!(frame.kind, Kind::Xecute | Kind::Indirect { .. } | Kind::Trap(_));
        let count = self.frames().take_while(is_dynamic).count();
        let Some((below, above)) = self.callers.len().checked_sub(count).and_then(|depth| {
            self.callers[depth..].split_first_mut().filter(|(below, _)| below.code.routine.is_some())
        }) else {
            return false;
        };
        // Just beyond the op that begins its command, the frame is still seen to be at that line.
        let line = &below.code.lines[below.line() as usize];
        below.pc = line.command.map_or(line.address, |command| command + 1);
        for frame in above.iter_mut().chain([&mut self.frame]) {
            let end = frame.code.ops.iter().rposition(|op| matches!(op, Op::End));
            frame.pc = end.map_or(frame.pc, |end| end as Address);
        }
        true
    }

    /// Where to go on if the command is skipped, if it can be.
    pub fn end_of_command(&self) -> Option<Address> {
        self.frame.code.site(self.frame.position()).end
    }

    /// Makes the innermost frame go on at a line.
    pub(super) fn jump(&mut self, (code, line): (Rc<Code>, u32)) {
        let frame = &mut self.frame;
        if frame.kind == Kind::Xecute {
            frame.kind = Kind::Call(Purpose::Procedure);
        }
        frame.entry = frame.entry.filter(|_| Rc::ptr_eq(&frame.code, &code));
        (frame.pc, frame.resumption) = (code.lines[line as usize].address, Resumption::Onward);
        (frame.is_in_library, frame.code) = (code.is_library, code);
        self.reserve_registers();
    }
}

/// Beginning and ending frames. The partition does so, since it has what they hide.
impl Stack {
    #[inline]
    pub fn check_depth(&self) -> Result<(), Fault> {
        match self.callers.len().checked_sub(self.most_frames) {
            Some(0) => Err(language::STACKCRIT.fault()),
            Some(SPARE_DEPTH..) => Err(language::STACKOFLOW.fault()),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.callers.len() < self.most_frames
    }

    /// `hidden` is how many things NEW has hidden.
    #[inline(always)]
    pub(super) fn push(&mut self, code: Rc<Code>, pc: Address, kind: Kind, entered: Step, hidden: usize) {
        let is_in_library = if code.routine.is_some() { code.is_library } else { self.is_in_library() };
        self.push_near(code, Jump { to: pc, back: self.frame.pc }, kind, entered, hidden);
        self.frame.is_in_library = is_in_library;
        self.registers.reserve((self.frame.base + self.frame.code.registers) as usize);
    }

    /// The same for code that has only near registers, and is the library's just if the running code is.
    #[inline(always)]
    pub(super) fn push_near(&mut self, code: Rc<Code>, jump: Jump, kind: Kind, entered: Step, hidden: usize) {
        // Were it dropped in a panic, it would have to be kept in memory.
        let code = ManuallyDrop::new(code);
        let base = self.frame.base + self.frame.code.registers;
        self.registers.set_base(base);
        make_room(&mut self.callers);
        let frame = &mut self.frame;
        let level = frame.level + u32::from(!kind.is_transparent());
        frame.pc = jump.to;
        self.callers.push(Frame {
            code: replace(&mut frame.code, ManuallyDrop::into_inner(code)),
            pc: jump.back,
            kind: replace(&mut frame.kind, kind),
            base: replace(&mut frame.base, base),
            hidden: replace(&mut frame.hidden, hidden as u32),
            level: replace(&mut frame.level, level),
            entered: replace(&mut frame.entered, entered),
            entry: frame.entry.take(),
            test: replace(&mut frame.test, self.test),
            resumption: replace(&mut frame.resumption, Resumption::Onward),
            is_in_library: frame.is_in_library,
        });
    }

    /// Notes the line that the innermost frame was called at.
    #[inline(always)]
    pub(super) fn set_entry(&mut self, line: u32) {
        self.frame.entry = Some(line);
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        match self.frame.kind {
            Kind::Block | Kind::Call(Purpose::Effect | Purpose::Function(_) | Purpose::Alias(_)) => {
                self.restore_test()
            }
            Kind::Prompt => {
                self.prompts.pop();
                self.has_left_prompt = true;
            }
            _ => {}
        }
        self.pop_frame();
    }

    /// Gives $TEST the value that it had when the innermost frame began.
    #[inline(always)]
    pub fn restore_test(&mut self) {
        self.test = self.frame.test;
    }

    #[inline(always)]
    pub(super) fn pop_frame(&mut self) {
        // A whole frame would go by way of two copies.
        if let Some(caller @ Frame { pc, kind, base, hidden, level, entered, entry, .. }) = self.callers.pop()
        {
            let frame = &mut self.frame;
            (frame.pc, frame.kind, frame.base, frame.hidden, frame.level) = (pc, kind, base, hidden, level);
            (frame.entered, frame.entry, frame.test) = (entered, entry, caller.test);
            (frame.resumption, frame.is_in_library) = (caller.resumption, caller.is_in_library);
            frame.code = caller.code;
            self.registers.set_base(base);
        }
    }

    /// Gives a job that has yet to begin the code that makes its first call.
    pub fn set_root(&mut self, code: Rc<Code>) {
        self.frame = Frame::root(code);
        self.reserve_registers();
    }

    /// Lets the root make calls whose end is not the end of the job.
    pub fn raise_root(&mut self) {
        self.frame.level = 1;
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        let mut frames: Vec<Frame> =
            self.frames().take_while(|it| it.level == self.frame.level).cloned().collect();
        frames.reverse();
        let registers = self.owner().base as usize..self.index_of(self.frame.code.registers);
        Checkpoint { frames, registers: self.registers.all()[registers].to_vec(), test: self.test }
    }

    /// The innermost frame must be the owner of the checkpoint's level.
    pub(super) fn restore(&mut self, Checkpoint { frames, registers, test }: Checkpoint) {
        self.preload(registers);
        for (index, frame) in frames.into_iter().enumerate() {
            let below = replace(&mut self.frame, frame);
            self.callers.extend((index > 0).then_some(below));
        }
        self.reserve_registers();
        self.test = test;
    }
}

/// Code that the debugger's user typed.
impl Stack {
    pub fn is_at_prompt(&self) -> bool {
        !self.prompts.is_empty()
    }

    /// The innermost.
    pub fn prompt(&self) -> Option<&Prompt> {
        self.prompts.last()
    }

    /// Call it just before the prompt's frame is pushed.
    pub fn begin_prompt(&mut self, state: ProcessState, mode: PromptMode) {
        self.prompts.push(Prompt { state, level: self.frame.level, mode });
    }

    /// Whether an error that nothing handles now would end the user's code, and not stop in what that has called.
    pub fn fails_at_prompt(&self) -> bool {
        let mut called = self.frames().take_while(|frame| frame.kind != Kind::Prompt);
        self.prompt().is_some_and(|it| it.mode == PromptMode::Edit || !called.any(Frame::is_the_users))
    }

    pub fn is_in_direct_mode(&self) -> bool {
        self.prompt().is_some_and(|prompt| prompt.mode == PromptMode::Direct)
    }

    pub fn has_left_prompt(&self) -> bool {
        self.has_left_prompt
    }

    pub fn take_left_prompt(&mut self) -> bool {
        std::mem::take(&mut self.has_left_prompt)
    }

    /// For a job that has ended.
    pub fn forget_prompts(&mut self) {
        (self.prompts, self.has_left_prompt) = (Vec::new(), false);
    }
}

/// Comes before a push, so that each field goes straight to its place. The processor stalls on moving a whole
/// item that it has just written in parts.
#[inline(always)]
pub(super) fn make_room<T>(stack: &mut Vec<T>) {
    while stack.len() == stack.capacity() {
        std::hint::cold_path();
        stack.reserve(1);
    }
}
