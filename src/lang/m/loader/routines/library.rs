//! Compiled code, which all jobs and all snapshots of a run share, with the debugger's breakpoints in it.
//!
//! It is only a cache: the same text always gives the same code, so nothing here is part of a program's state.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Recent;
use crate::lang::m::compile::bytecode::{Code, Mark};
use crate::lang::m::compile::{compile_fragment, compile_routine};
use crate::lang::m::dialect::settings::Settings;
use crate::lang::m::error::Fault;
use crate::lang::m::names::Name;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::objectscript::Scope;
use crate::lang::m::syntax::source::Macros;
use crate::target::{Location, Source};
use crate::value::Value;

#[derive(Default)]
pub struct Library {
    routines: RefCell<FxHashMap<Name, Versions>>,
    fragments: Recent<Reading, 1024>,
    /// The latest code of each node of a global that XECUTE has run, by the node's reference.
    held: RefCell<FxHashMap<String, Held>>,
    breakpoints: RefCell<Vec<Location>>,
    pub(super) standard_macros: OnceCell<Macros>,
}

/// With the code of more nodes than this, that which is not in use is dropped.
const MOST_HELD: usize = 10_000;

/// The texts that a routine has had, each compiled under some settings and with some include files.
type Versions = Vec<(Settings, Vec<Rc<str>>, Rc<Code>)>;

/// A node's text, compiled under some settings.
type Held = (Value, Settings, Rc<Code>);

/// A way in which a text has been compiled.
type Reading = (Fragment, Settings, Rc<Code>);

impl Library {
    pub fn compiled(&self, name: Name, source: Rc<Source>, settings: Settings) -> Rc<Code> {
        self.compiled_from(name, &source, settings, Vec::new(), || {
            compile_routine(Rc::clone(&source), name, settings).0
        })
    }

    pub fn compiled_from(
        &self,
        name: Name,
        source: &Rc<Source>,
        settings: Settings,
        includes: Vec<Rc<str>>,
        compile: impl FnOnce() -> Code,
    ) -> Rc<Code> {
        let mut routines = self.routines.borrow_mut();
        let versions = routines.entry(name).or_default();
        if let Some((.., code)) = versions
            .iter()
            .find(|(used, read, code)| *used == settings && code.source == *source && *read == includes)
        {
            return Rc::clone(code);
        }
        let code = Rc::new(compile());
        mark(&code, &self.breakpoints.borrow(), true);
        versions.push((settings, includes, Rc::clone(&code)));
        code
    }

    #[inline]
    pub fn fragment(&self, text: &Value, fragment: Fragment, settings: Settings) -> Result<Rc<Code>, Fault> {
        self.known_fragment(text, &fragment, &settings)
            .map_or_else(|| self.new_fragment(text, fragment, settings), Ok)
    }

    #[inline(never)]
    pub fn known_fragment(&self, text: &Value, fragment: &Fragment, settings: &Settings) -> Option<Rc<Code>> {
        self.fragments
            .find(text, |(kind, used, code)| (kind == fragment && used == settings).then(|| Rc::clone(code)))
    }

    #[inline(never)]
    fn new_fragment(&self, text: &Value, fragment: Fragment, settings: Settings) -> Result<Rc<Code>, Fault> {
        let code = compile_fragment(&text.text(), fragment, settings, Scope::default());
        let code = Rc::new(code.map_err(|error| error.fault)?);
        self.fragments.offer(text, (fragment, settings, Rc::clone(&code)));
        Ok(code)
    }

    /// Commands that have been read from a node, which is their place.
    pub fn held(&self, node: &str, text: &Value, settings: Settings) -> Result<Rc<Code>, Fault> {
        let mut held = self.held.borrow_mut();
        if let Some((.., code)) = held.get(node).filter(|(known, used, _)| known == text && *used == settings)
        {
            return Ok(Rc::clone(code));
        }
        let code = compile_fragment(&text.text(), Fragment::Commands, settings, Scope::default())
            .map_err(|it| it.fault)?;
        let code = Rc::new(Code { source: code.source.held_in(node).into(), ..code });
        mark(&code, &self.breakpoints.borrow(), true);
        if held.len() >= MOST_HELD {
            held.retain(|_, (.., code)| Rc::strong_count(code) > 1);
        }
        held.insert(node.into(), (text.clone(), settings, Rc::clone(&code)));
        Ok(code)
    }

    pub fn last_held(&self, node: &str) -> Option<Rc<Code>> {
        self.held.borrow().get(node).map(|(.., code)| Rc::clone(code))
    }

    /// The code that any job, at any time, has made of a source.
    pub fn code_of(&self, source: &Source) -> Option<Rc<Code>> {
        let routines = self.routines.borrow();
        routines.values().flatten().map(|(.., code)| code).find(|code| *code.source == *source).cloned()
    }

    pub fn set_breakpoints(&self, commands: &[Location]) {
        let old = self.breakpoints.replace(commands.to_vec());
        if old == commands {
            return;
        }
        let (routines, held) = (self.routines.borrow(), self.held.borrow());
        for code in
            routines.values().flatten().map(|(.., code)| code).chain(held.values().map(|(.., code)| code))
        {
            mark(code, &old, false);
            mark(code, commands, true);
        }
    }
}

fn mark(code: &Code, commands: &[Location], is_set: bool) {
    for Location { line, span } in commands.iter().filter(|it| it.line.source.is_same_file(&code.source)) {
        // A node's text may be another each time, so the debugger tells its commands apart by their number.
        let is_held = code.source.holder().is_some();
        for (_, marks) in code.commands_on(line.index).filter(|(its_span, _)| is_held || its_span == span) {
            if is_set { code.add_mark(marks, Mark::Breakpoint) } else { marks.remove(Mark::Breakpoint) }
        }
    }
}
