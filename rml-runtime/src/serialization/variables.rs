//! Variables and unknowns, which are numbered from 0 within the outermost value.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::depth::nested;
use crate::binder::{Abs, Scoped, Sort, Variable, record_birth};
use crate::memory::Rc;
use crate::unknown::Lvar;
use crate::value::Str;

#[derive(Default)]
struct Numbers {
    /// Of the variables written, by stamp.
    variables: BTreeMap<i64, usize>,
    /// Of the unknowns written, by address; with an owner, which keeps that from being used again.
    unknowns: BTreeMap<usize, (usize, Box<dyn Any>)>,
    /// What was read. Its type is in the key, so that no input can use one variable at two sorts.
    read: BTreeMap<(usize, TypeId), Box<dyn Any>>,
}

thread_local! {
    // Is `None` between values, so it needs no destructor and is always there.
    static NUMBERS: ManuallyDrop<RefCell<Option<Numbers>>> =
        const { ManuallyDrop::new(RefCell::new(None)) };
}

pub(super) fn forget_numbers() {
    NUMBERS.with(|numbers| numbers.take());
}

fn with_numbers<T>(call: impl FnOnce(&mut Numbers) -> T) -> T {
    NUMBERS.with(|numbers| call(numbers.borrow_mut().get_or_insert_default()))
}

/// What has this number at the sort `S`; `new` makes it when the number first occurs.
fn numbered<S: 'static, T: Clone + 'static>(number: usize, new: impl FnOnce() -> T) -> T {
    with_numbers(|numbers| {
        let key = (number, TypeId::of::<(S, T)>());
        let known = numbers.read.entry(key).or_insert_with(|| Box::new(new()));
        known.downcast_ref::<T>().expect("the key has the type").clone()
    })
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Variable")]
struct NumberedVariable {
    id: usize,
    name: Str,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Unknown")]
struct NumberedUnknown {
    id: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Abs")]
struct Opened<V, U> {
    variable: V,
    body: U,
}

/// A variable of the datatype `T`.
pub struct SortedVariable<T>(pub Variable, pub PhantomData<T>);

/// An unknown that is not bound.
pub struct Unbound<T: 'static>(pub Lvar<T>);

impl Serialize for Variable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        nested(ser::Error::custom, || {
            let id = with_numbers(|Numbers { variables, .. }| {
                let next = variables.len();
                *variables.entry(self.stamp()).or_insert(next)
            });
            NumberedVariable { id, name: self.name() }.serialize(serializer)
        })
    }
}

impl<'de> Deserialize<'de> for Variable {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        nested(de::Error::custom, || Ok(SortedVariable::<()>::deserialize(deserializer)?.0))
    }
}

impl<T> Serialize for SortedVariable<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, T: 'static> Deserialize<'de> for SortedVariable<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let NumberedVariable { id, name } = Deserialize::deserialize(deserializer)?;
        Ok(Self(numbered::<T, _>(id, || Variable::new(name)), PhantomData))
    }
}

impl<T> Serialize for Unbound<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let id = with_numbers(|Numbers { unknowns, .. }| {
            let (next, address) = (unknowns.len(), Rc::value_ptr(&self.0.0).addr());
            unknowns.entry(address).or_insert_with(|| (next, Box::new(self.0.clone()))).0
        });
        NumberedUnknown { id }.serialize(serializer)
    }
}

impl<'de, T> Deserialize<'de> for Unbound<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let unknown = numbered::<T, _>(NumberedUnknown::deserialize(deserializer)?.id, Lvar::new);
        record_birth(&unknown);
        Ok(Self(unknown))
    }
}

impl<T, U: Serialize> Serialize for Abs<T, U> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let variable = Variable::unwatched(self.name());
        let opened = Opened { body: self.at(&variable), variable };
        nested(ser::Error::custom, || opened.serialize(serializer))
    }
}

impl<'de, T: Sort, U: Scoped + Deserialize<'de>> Deserialize<'de> for Abs<T, U> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let opened: Opened<SortedVariable<T>, U> =
            nested(de::Error::custom, || Opened::deserialize(deserializer))?;
        Ok(Self::close(&opened.variable.0, opened.body))
    }
}
