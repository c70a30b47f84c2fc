//! Calling a method or reading a parameter: who receives it, and which code answers.

use std::rc::Rc;

use crate::host::Host;
use crate::lang::m::compile::bytecode::{Message, Operand, Purpose};
use crate::lang::m::error::{ErrorKind, Fault, iris};
use crate::lang::m::exec::control::Arguments;
use crate::lang::m::exec::{Flow, Machine, OpResult, Process};
use crate::lang::m::loader::classes::{Class, Method, Parameter, absence};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::Part;
use crate::lang::m::syntax::objectscript::ClassScope;
use crate::lang::m::syntax::objectscript::ast::{MemberKind, Receiver};
use crate::lang::m::syntax::source::MemberKind as Declared;
use crate::target::{Origin, Step};
use crate::value::Value;

/// Who a message goes to.
pub(super) struct Addressee {
    /// Where its members are looked for.
    pub class: Rc<Class>,
    /// An object, or else the name of a class.
    pub this: Value,
}

impl Addressee {
    pub fn is_object(&self) -> bool {
        self.this.as_object().is_some()
    }

    /// The error for a member that is not there. A superclass that is not there either may be why.
    #[cold]
    pub fn lacks(&self, kind: &'static ErrorKind, member: Name) -> Fault {
        let fault = kind.with([member, self.class.name]);
        match self.class.missing.first().map(|missing| (missing, absence(*missing))) {
            Some((_, absence)) if !absence.is(&iris::CLASS_DOES_NOT_EXIST) => absence,
            Some((missing, _)) => fault.with_advice(format!("Its superclass {missing} was not found.")),
            None => fault,
        }
    }
}

impl Machine {
    #[inline(never)]
    pub fn send(&mut self, host: &mut Host, message: &Message) -> OpResult {
        if message.kind == MemberKind::Code {
            return self.call_code(message);
        }
        let to = self.addressee(host, &message.receiver)?;
        let name = self.process.member_name(&message.name)?;
        let is_call = message.actuals.is_some() || message.purpose == Purpose::Procedure || !to.is_object();
        match (message.kind, &message.receiver) {
            (MemberKind::Parameter, _) => self.read_parameter(to, name, message)?,
            (_, Receiver::Super(_)) => match to.class.inherited.get(&name) {
                Some(method) => self.invoke(method, &to, &[], message)?,
                None => self.process.answer(message.purpose, Value::EMPTY),
            },
            (MemberKind::Either, _) if is_call && let Some(method) = to.class.methods.get(&name) => {
                if method.is_private && !self.process.is_within(&to.class, method.origin) {
                    return Err(iris::PRIVATE_METHOD.with([name, method.origin]));
                }
                self.invoke(method, &to, &[], message)?;
            }
            _ if let Some(member) = to.class.members.get(&name) => self.read_member(&to, *member, message)?,
            (MemberKind::Either, _)
                if is_call && (message.actuals.is_some() || !self.process.is_this(&message.receiver)) =>
            {
                self.call_undeclared(host, &to, name, message)?;
            }
            _ => match to.class.method("%DispatchGetProperty").filter(|_| to.is_object()) {
                Some(method) => self.invoke(method, &to, &[name.into()], message)?,
                None => return Err(to.lacks(&iris::PROPERTY_DOES_NOT_EXIST, name)),
            },
        }
        Ok(Flow::Onward)
    }

    fn addressee(&mut self, host: &mut Host, receiver: &Receiver<Operand>) -> Result<Addressee, Fault> {
        Ok(match receiver {
            Receiver::Object(object) => self.process.object_addressee(*object)?,
            Receiver::ObjectOrClass(operand) => match self.process.receiver(*operand)? {
                value if value.as_object().is_some() || value.is_empty() => {
                    self.process.object_addressee(*operand)?
                }
                name => {
                    let class = self.class_named(host, &name.clone())?;
                    Addressee { this: class.text.clone(), class }
                }
            },
            Receiver::Class(names) => {
                let class = self.class(host, names)?;
                Addressee { this: class.text.clone(), class }
            }
            Receiver::Cast(names, object) => {
                let (class, Addressee { class: actual, this }) =
                    (self.class(host, names)?, self.process.object_addressee(*object)?);
                if !actual.extends(class.name) {
                    let why = format!("{this} is no {}. Test it with %Extends first.", class.name);
                    return Err(iris::INVALID_CLASS.with([class.name]).reworded(why));
                }
                Addressee { class, this }
            }
            Receiver::Super(name) => Addressee {
                class: self.class(host, &[*name])?,
                this: self.process.receiver(Operand::THIS)?.clone(),
            },
        })
    }

    /// Calls a method with the `leading` values, and then the message's own arguments.
    pub(super) fn invoke(
        &mut self,
        method: &Rc<Method>,
        to: &Addressee,
        leading: &[Value],
        message: &Message,
    ) -> Result<(), Fault> {
        if method.generates.is_some() {
            let actual = self.process.locals.objects.of(&to.this).map(|(_, object)| Rc::clone(&object.class));
            let method = self.implementation(method, actual.as_ref().unwrap_or(&to.class))?;
            return method.map_or(Ok(()), |method| self.invoke(&method, to, leading, message));
        }
        let process = &mut self.process;
        let this = match (method.needs_object, process.locals.objects.of(&to.this)) {
            (true, None) => process.own_object(&to.class)?,
            (false, Some((_, object))) => object.class.text.clone(),
            _ => to.this.clone(),
        };
        if method.is_abstract {
            process.answer(message.purpose, Value::EMPTY);
            return Ok(());
        }
        let actuals = message.actuals.as_deref().filter(|_| !method.drops_arguments);
        let arguments = process.arguments(leading, actuals.unwrap_or_default())?;
        process.enter_method(method, this, arguments, message.purpose, Step(self.steps))
    }

    /// A method that no class declares is generated for a member, or else is dispatched.
    fn call_undeclared(
        &mut self,
        host: &mut Host,
        to: &Addressee,
        name: Name,
        message: &Message,
    ) -> Result<(), Fault> {
        let text = name.to_string();
        let members = to.class.properties.iter().map(|property| property.name.to_string());
        let members = members.chain(
            to.class
                .names_of(&[Declared::Index, Declared::Query])
                .into_iter()
                .chain(["Extent"])
                .map(String::from),
        );
        let mut members: Vec<String> = members.filter(|member| text.starts_with(member)).collect();
        members.sort_by_key(|member| std::cmp::Reverse(member.len()));
        for member in members {
            let class = self.class(host, &[format!("{}/{member}", to.class.name)[..].into()])?;
            let Some(method) = class.method(&text[member.len()..]) else { continue };
            let Some(method) = &self.implementation(method, &class)? else { return Ok(()) };
            let this = if method.needs_object { to.this.clone() } else { class.text.clone() };
            self.invoke(method, &Addressee { class: Rc::clone(&to.class), this }, &[], message)?;
            self.process.bind_hidden(Name::MEMBER, class.text.clone());
            return Ok(());
        }
        if let Some(method) = to.class.method("%DispatchMethod").filter(|_| to.is_object()) {
            self.invoke(method, to, &[name.into()], message)
        } else if let Some(method) = to.class.method("%DispatchClassMethod") {
            self.invoke(method, to, &[to.class.text.clone(), name.into()], message)
        } else {
            Err(to.lacks(&iris::METHOD_DOES_NOT_EXIST, name))
        }
    }

    fn read_parameter(&mut self, to: Addressee, name: Name, message: &Message) -> Result<(), Fault> {
        let class = self.process.described_member().unwrap_or(to.class);
        match class.parameters.get(&name) {
            Some(Parameter::Constant(value)) => self.process.answer(message.purpose, value.clone()),
            Some(Parameter::Computed(method)) => {
                let this = without_member(&class.text);
                self.process.enter_method(
                    method,
                    this,
                    Arguments::new(),
                    message.purpose,
                    Step(self.steps),
                )?;
            }
            None if matches!(message.name, Part::Computed(_)) => {
                self.process.answer(message.purpose, Value::EMPTY)
            }
            None => {
                let why =
                    format!("There is no parameter {name} in {}. Check its spelling and case.", class.name);
                return Err(iris::PROPERTY_DOES_NOT_EXIST.with([name, class.name]).reworded(why));
            }
        }
        Ok(())
    }

    /// The first of `names` that there is.
    #[inline]
    pub fn class(&mut self, host: &mut Host, names: &[Name]) -> Result<Rc<Class>, Fault> {
        self.find_class(host, names).ok_or_else(|| absence(names.first().copied().unwrap_or("".into())))
    }

    #[inline]
    pub fn find_class(&mut self, host: &mut Host, names: &[Name]) -> Option<Rc<Class>> {
        let catalog = &self.process.catalog;
        let first = names.iter().find(|name| !catalog.is_known_to_be_absent(**name))?;
        catalog
            .linked(*first)
            .cloned()
            .or_else(|| self.with_catalog(host, |catalog, loader| catalog.class(loader, names)))
    }

    fn class_named(&mut self, host: &mut Host, name: &Value) -> Result<Rc<Class>, Fault> {
        match self.process.catalog.linked(Name::exact(&name.text())) {
            Some(class) => Ok(Rc::clone(class)),
            None => self.class(host, &ClassScope::candidates(None, &name.to_string())),
        }
    }
}

impl Process {
    fn receiver(&self, operand: Operand) -> Result<&Value, Fault> {
        let is_this = operand == Operand::THIS;
        self.value(operand).map_err(|fault| if is_this { iris::NO_CURRENT_OBJECT.fault() } else { fault })
    }

    fn is_this(&self, receiver: &Receiver<Operand>) -> bool {
        matches!(receiver, Receiver::ObjectOrClass(Operand::THIS))
    }

    pub(super) fn object_addressee(&self, operand: Operand) -> Result<Addressee, Fault> {
        let this = self.receiver(operand)?;
        match self.locals.objects.of(this) {
            Some((_, object)) => Ok(Addressee { class: Rc::clone(&object.class), this: this.clone() }),
            None if self.locals.array(Name::THIS).value.as_ref() == Some(this) => {
                Err(iris::NO_CURRENT_OBJECT.fault())
            }
            None => Err(iris::INVALID_OREF.fault()),
        }
    }

    /// `##class(Parent).Method()` in a method goes to that method's object.
    fn own_object(&self, class: &Class) -> Result<Value, Fault> {
        let this = self.locals.array(Name::THIS).value.as_ref().and_then(|this| self.locals.objects.of(this));
        let object = this.map(|(_, object)| object).filter(|object| object.class.extends(class.name));
        object.map(|object| object.oref.clone()).ok_or_else(|| iris::NO_CURRENT_OBJECT.fault())
    }

    #[inline]
    fn member_name(&self, name: &Part<Operand>) -> Result<Name, Fault> {
        match name {
            Part::Named(name) => Ok(*name),
            Part::Computed(text) => Ok(Name::exact(&self.value(*text)?.text())),
        }
    }

    #[inline]
    pub(super) fn answer(&mut self, purpose: Purpose, value: Value) {
        if let Purpose::Function(to) = purpose {
            self.store(to, value);
        }
    }

    /// In one of the methods that every property has, the class that describes the property.
    fn described_member(&self) -> Option<Rc<Class>> {
        let name = self.locals.array(Name::MEMBER).value.as_ref()?;
        let is_generic = self.frame.code.class.as_ref()?.name.text() == b"%ZStep.Property";
        self.catalog.linked(Name::exact(&name.text())).filter(|_| is_generic).cloned()
    }

    /// The library may do what a program may not, and so may the debugger's user.
    pub(super) fn is_privileged(&self) -> bool {
        self.is_at_prompt() || self.frame.code.source.origin == Origin::Library
    }

    /// Whether the running code may use a private member that `class` has from `origin`.
    pub(super) fn is_within(&self, class: &Class, origin: Name) -> bool {
        let caller = self.routine_frame().and_then(|frame| frame.code.class.as_ref());
        let is_heir = |name| self.catalog.linked(name).is_some_and(|caller| caller.extends(origin));
        caller.is_some_and(|caller| class.extends(caller.name) || is_heir(caller.name))
            || self.is_privileged()
    }
}

/// `Owner` for `Owner/Member`.
pub(super) fn without_member(class: &Value) -> Value {
    class.text().split(|byte| *byte == b'/').next().unwrap_or_default().into()
}
