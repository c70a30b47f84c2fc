//! Method generators. One runs when its method is first called, and the call is then made again.

use std::rc::Rc;

use crate::host::Host;
use crate::lang::m::compile::bytecode::Purpose;
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::exec::Machine;
use crate::lang::m::loader::classes::{Class, Method, procedure};
use crate::lang::m::names::Name;
use crate::target::Step;
use crate::value::{Value, utf16};

impl Machine {
    /// The code that a method has in a class. `None` means that its generator has been called instead.
    #[inline]
    pub(super) fn implementation(
        &mut self,
        method: &Rc<Method>,
        class: &Class,
    ) -> Result<Option<Rc<Method>>, Fault> {
        match method.generates {
            None => Ok(Some(Rc::clone(method))),
            Some(name) => self.generated(name, method.origin, class),
        }
    }

    #[cold]
    fn generated(&mut self, name: Name, origin: Name, class: &Class) -> Result<Option<Rc<Method>>, Fault> {
        let process = &mut self.process;
        match process.catalog.generated(class.name, procedure::generator(origin, name)).cloned() {
            Some(Some(method)) => self.implementation(&method, class),
            Some(None) => Err(iris::METHOD_DOES_NOT_EXIST
                .with([name, class.name])
                .with_advice("Its generator wrote no code for this class.".into())),
            None => {
                let Some(generate) = class.method("%Generate") else {
                    return Err(iris::METHOD_DOES_NOT_EXIST.with([name, class.name]));
                };
                process.check_depth()?;
                let arguments = process.arguments(&[class.text.clone(), origin.into(), name.into()], &[])?;
                process.frame.pc -= 1;
                process.enter_method(
                    generate,
                    class.text.clone(),
                    arguments,
                    Purpose::Effect,
                    Step(self.steps),
                )?;
                Ok(None)
            }
        }
    }

    /// Takes what a generator wrote, as the text of a class with that one method.
    pub(super) fn adopt_generated(
        &mut self,
        host: &mut Host,
        [class, origin, method, text]: &[Value; 4],
    ) -> Result<(), Fault> {
        let name = |value: &Value| Name::exact(&value.text());
        let (class, origin) = (self.class(host, &[name(class)])?, self.class(host, &[name(origin)])?);
        self.with_catalog(host, |catalog, loader| {
            catalog.adopt(loader, &class, &origin, name(method), &utf16::to_utf8(&text.text()))
        });
        Ok(())
    }
}
