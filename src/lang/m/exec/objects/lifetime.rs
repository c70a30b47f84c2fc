//! Making objects, and closing them when their last reference goes.

use std::rc::Rc;

use crate::lang::m::compile::bytecode::{Destination, Purpose};
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::exec::control::Arguments;
use crate::lang::m::exec::variables::ObjectId;
use crate::lang::m::exec::{Machine, Process};
use crate::lang::m::loader::classes::Class;
use crate::target::Step;
use crate::value::Value;

impl Machine {
    /// The expressions for its first values run next, before the present command goes on.
    pub(super) fn create(&mut self, class: &Rc<Class>, to: Destination) -> Result<(), Fault> {
        if class.is_abstract() {
            let why = format!("{} is abstract, so it has no objects. Make one of a subclass.", class.name);
            return Err(iris::METHOD_NOT_SUPPORTED.with(["%New".into(), class.text.clone()]).reworded(why));
        }
        let object = self.process.locals.objects.create(class);
        self.process.store(to, object.clone());
        for initializer in class.initializers.iter().rev() {
            self.process.enter_method(
                initializer,
                object.clone(),
                Arguments::new(),
                Purpose::Effect,
                Step(self.steps),
            )?;
        }
        Ok(())
    }

    /// Frees the objects that nothing refers to. If one has to run %OnClose first, this calls that and
    /// gives true: the op that has just begun is then run again afterwards.
    #[inline(never)]
    pub fn close_objects(&mut self) -> Result<bool, Fault> {
        let (depth, process) = (self.process.callers.len(), &mut self.process);
        let mut closing = None;
        process.locals.objects.end_reprieves(depth);
        while let Some(id) = process.locals.objects.next_doomed(depth) {
            // Objects close one at a time, in order.
            let user = if closing.is_some() { Some(depth) } else { process.frame_using(id) };
            let objects = &mut process.locals.objects;
            match (user, objects.get(id)) {
                (Some(depth), _) => objects.reprieve(id, depth),
                (None, Some(object))
                    if let (Some(method), false) = (&object.class.on_close, object.is_closed) =>
                {
                    closing = Some((Rc::clone(method), object.oref.clone()));
                    objects.mark_closed(id);
                }
                (None, _) => objects.destroy(id),
            }
        }
        let Some((method, object)) = closing else { return Ok(false) };
        if method.generates.is_some() {
            return Err(Fault::unsupported("a generator as %OnClose"));
        }
        process.check_depth()?;
        process.frame.pc -= 1;
        process.enter_method(&method, object, Arguments::new(), Purpose::Effect, Step(self.steps))?;
        Ok(true)
    }
}

impl Process {
    #[inline(always)]
    pub fn has_objects_to_close(&self) -> bool {
        self.locals.objects.is_due(self.callers.len())
    }

    /// The depth of a frame that has the object in a register that is in use.
    fn frame_using(&self, id: ObjectId) -> Option<usize> {
        let is_it = |register: &Option<Value>| register.as_ref().and_then(Value::as_object) == Some(id);
        let frames = self.callers.iter().enumerate().chain([(self.callers.len(), &self.frame)]);
        frames.rev().find_map(|(depth, frame)| {
            let in_use = self
                .registers
                .get(frame.base as usize..)?
                .iter()
                .take(frame.code.origin(frame.pc).registers as usize);
            in_use.into_iter().any(is_it).then_some(depth)
        })
    }
}
