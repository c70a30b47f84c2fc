//! Reading and setting properties, through their accessors if they have any.

use std::rc::Rc;

use smallvec::SmallVec;

use super::messages::Addressee;
use crate::lang::m::compile::bytecode::{Assignment, Message, Operand, Purpose};
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::exec::variables::Slot;
use crate::lang::m::exec::{Array, Flow, Machine, OpResult, Process, Reference};
use crate::lang::m::loader::classes::{Member, Method, Property, Shape};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::Actual;
use crate::target::Step;
use crate::value::{Subscript, Value};

type Path = SmallVec<[Subscript; 4]>;

impl Machine {
    pub(super) fn read_member(
        &mut self,
        to: &Addressee,
        member: Member,
        message: &Message,
    ) -> Result<(), Fault> {
        let process = &mut self.process;
        let (id, object) =
            process.locals.objects.of(&to.this).ok_or_else(|| iris::NO_CURRENT_OBJECT.fault())?;
        // After a cast, the slots are still laid out as the object's own class has them.
        let class = Rc::clone(&object.class);
        let property = match member {
            Member::Property(index) => class.property(to.class.properties[index].name),
            Member::Slot(index) => return process.read_slot(Slot { object: id, index }, message),
        };
        let property = property.ok_or_else(|| iris::INVALID_OREF.fault())?;
        process.check_access(to, property)?;
        if let Some(getter) = &property.getter {
            return self.invoke(getter, to, &[], message);
        }
        let is_empty = |index| object.slot(index).value.as_ref().is_none_or(Value::is_empty);
        match property.shape {
            Shape::Calculated => Err(iris::CANNOT_GET_THIS_PROPERTY.with([property.name, class.name])),
            Shape::Multidimensional => process.read_slot(Slot { object: id, index: property.slot }, message),
            _ if message.actuals.is_some() => Err(not_multidimensional(property, to)),
            shape
                if shape.is_swizzled()
                    && is_empty(property.reference_slot())
                    && !(shape == Shape::Reference && is_empty(property.slot))
                    && let Some(swizzle) = class.method("%Swizzle") =>
            {
                self.invoke(swizzle, to, &[property.name.into()], message)
            }
            _ => {
                let value = object.slot(property.value_slot()).value.clone();
                process.answer(message.purpose, value.unwrap_or_default());
                Ok(())
            }
        }
    }

    #[inline(never)]
    pub fn assign(&mut self, Assignment { object, name, subscripts, value }: &Assignment) -> OpResult {
        let process = &self.process;
        let (to, value) = (process.object_addressee(*object)?, process.owned(*value)?);
        let name = Name::exact(&process.value(*name)?.text());
        let property = match to.class.members.get(&name) {
            Some(Member::Property(index)) => &to.class.properties[*index],
            Some(&Member::Slot(index)) => {
                // An initial expression may give an object.
                let owner = to.class.owner_of(index);
                let is_object = value.as_object().is_some() && subscripts.is_empty();
                return self.set_slot(
                    &to,
                    if is_object && index == owner.slot { owner.value_slot() } else { index },
                    subscripts,
                    value,
                );
            }
            None => {
                let method = to
                    .class
                    .method("%DispatchSetMultidimProperty")
                    .filter(|_| !subscripts.is_empty())
                    .or_else(|| to.class.method("%DispatchSetProperty"))
                    .ok_or_else(|| to.lacks(&iris::PROPERTY_DOES_NOT_EXIST, name))?;
                return self.call_setter(method, &to, &[name.into(), value], subscripts);
            }
        };
        process.check_access(&to, property)?;
        if let Some(setter) = &property.setter {
            return self.call_setter(setter, &to, &[value], subscripts);
        }
        match property.shape {
            shape if shape == Shape::Calculated || property.is_read_only && !process.is_privileged() => {
                Err(iris::CANNOT_SET_THIS_PROPERTY.with([name, to.class.name]))
            }
            Shape::Multidimensional => self.set_slot(&to, property.slot, subscripts, value),
            _ if !subscripts.is_empty() => Err(not_multidimensional(property, &to)),
            Shape::Relationship if let Some(relate) = to.class.method("%Relate") => {
                self.call_setter(relate, &to, &[name.into(), value], &[])
            }
            Shape::Embedded
                if property.collection.is_some()
                    && value.as_object().is_some()
                    && let Some(fill) = to.class.method("%Refill") =>
            {
                self.call_setter(fill, &to, &[property.name.into(), value], &[])
            }
            Shape::Literal => self.set_slot(&to, property.slot, &[], value),
            _ => {
                let stored = process.slot_reference(&to, property.slot, Path::new())?;
                self.remove(&stored, true)?;
                self.write(&stored, Value::EMPTY)?;
                self.set_slot(&to, property.reference_slot(), &[], value)
            }
        }
    }

    fn set_slot(&mut self, to: &Addressee, index: usize, subscripts: &[Operand], value: Value) -> OpResult {
        let path =
            subscripts.iter().map(|subscript| self.process.key(*subscript)).collect::<Result<_, _>>()?;
        let node = self.process.slot_reference(to, index, path)?;
        self.write(&node, value).map_err(|fault| self.process.about(&node, fault))?;
        Ok(Flow::Onward)
    }

    fn call_setter(
        &mut self,
        method: &Rc<Method>,
        to: &Addressee,
        leading: &[Value],
        subscripts: &[Operand],
    ) -> OpResult {
        let Some(method) = &self.implementation(method, &to.class)? else { return Ok(Flow::Onward) };
        let subscripts: Vec<_> = subscripts.iter().copied().map(Actual::Value).collect();
        let arguments = self.process.arguments(leading, &subscripts)?;
        self.process.enter_method(method, to.this.clone(), arguments, Purpose::Effect, Step(self.steps))?;
        Ok(Flow::Onward)
    }
}

impl Process {
    fn check_access(&self, to: &Addressee, property: &Property) -> Result<(), Fault> {
        match property.is_private && !self.is_within(&to.class, property.origin) {
            true => Err(iris::PRIVATE_PROPERTY.with([property.name, property.origin])),
            false => Ok(()),
        }
    }

    fn read_slot(&mut self, slot: Slot, message: &Message) -> Result<(), Fault> {
        let mut path = Path::new();
        for actual in message.actuals.iter().flatten() {
            match actual {
                Actual::Value(subscript) => path.push(self.key(*subscript)?),
                Actual::Spread(array) => path.extend(self.spread_keys(*array)?),
                _ => return Err(iris::SUBSCRIPT.because("Each subscript of a property must be a value.")),
            }
        }
        let objects = &self.locals.objects;
        match (objects.array(slot).and_then(|array| array.get(&path)), objects.get(slot.object)) {
            (Some(value), _) => self.answer(message.purpose, value.clone()),
            (None, Some(object)) => {
                let node = Reference {
                    array: Array::Property { slot, name: object.class.owner_of(slot.index).name },
                    path: path.into_vec(),
                };
                return Err(self.about(&node, node.undefined(self.settings.chset)));
            }
            (None, None) => return Err(iris::INVALID_OREF.fault()),
        }
        Ok(())
    }

    fn slot_reference(&self, to: &Addressee, index: usize, path: Path) -> Result<Reference, Fault> {
        let (object, _) = self.locals.objects.of(&to.this).ok_or_else(|| iris::INVALID_OREF.fault())?;
        let array = Array::Property { slot: Slot { object, index }, name: to.class.owner_of(index).name };
        Ok(Reference { array, path: path.into_vec() })
    }

    /// A property as a variable, for $DATA, $ORDER, KILL, MERGE and their kin. No accessor is called.
    pub fn property_reference(&self, object: Operand, name: Operand) -> Result<Reference, Fault> {
        let (to, name) = (self.object_addressee(object)?, Name::exact(&self.value(name)?.text()));
        let index = match to.class.members.get(&name) {
            Some(Member::Slot(index)) => *index,
            Some(Member::Property(index)) => {
                let property = &to.class.properties[*index];
                self.check_access(&to, property)?;
                if property.shape == Shape::Calculated {
                    return Err(not_multidimensional(property, &to));
                }
                property.value_slot()
            }
            None => return Err(to.lacks(&iris::PROPERTY_DOES_NOT_EXIST, name)),
        };
        self.slot_reference(&to, index, Path::new())
    }
}

#[cold]
fn not_multidimensional(property: &Property, to: &Addressee) -> Fault {
    iris::OBJECT_DISPATCH
        .with([format!("Property '{}' in class '{}' must be MultiDimensional", property.name, to.class.name)])
}
