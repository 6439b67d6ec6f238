//! Documents of any type behind one interface, so that the tests are compiled once.

use std::any::Any;
use std::fmt::Debug;
use std::marker::PhantomData;

use yang_dynamic::{Datastore, Notification, Output, Rpc};
use yang_runtime::{Document, ReadOptions, Result, Schema, WriteOptions};
use yang_test_data::parity::observe;

/// Reads by a loaded schema, if there is one.
pub type Read = fn(&[u8], Option<&'static Schema>) -> Result<Box<dyn Data>>;

/// The types for one list of modules.
pub struct Set {
    pub folder: &'static str,
    /// Sorted.
    pub roots: &'static str,
    pub schema: &'static Schema,
    pub readers: Readers,
}

pub struct Readers {
    pub datastore: Read,
    pub notification: Read,
    pub rpc: Read,
    pub outputs: &'static [Read],
}

pub const LOADED: Readers = Readers {
    datastore: read::<Datastore, Datastore>,
    notification: read::<Notification, Datastore>,
    rpc: read::<Rpc, Datastore>,
    outputs: &[read::<Output, Datastore>],
};

pub trait Data: Any + Debug {
    fn write(&self, options: &WriteOptions) -> Result<Vec<u8>>;
    fn equals(&self, other: &dyn Data) -> bool;
    fn observe(&self) -> Vec<String>;
    /// Checks what yanglint checks for this `-t`. A message may refer to the JSON `stored`.
    fn validate_as(&self, kind: &str, stored: &[u8]) -> Result<()>;
}

/// A `T` of the set whose datastore is `D`.
struct Typed<T, D>(T, ReadOptions, PhantomData<D>);

pub fn read<T: Document, D: Document>(
    bytes: &[u8],
    loaded: Option<&'static Schema>,
) -> Result<Box<dyn Data>> {
    let options = loaded
        .into_iter()
        .fold(ReadOptions::strict(), ReadOptions::schema);
    let value = T::decode(bytes, &options)?.value;
    Ok(Box::new(Typed::<T, D>(value, options, PhantomData)))
}

impl<T: Document, D: Document> Data for Typed<T, D> {
    fn write(&self, options: &WriteOptions) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        self.0.encode(&mut out, options).map(|()| out)
    }

    fn equals(&self, other: &dyn Data) -> bool {
        let other = (other as &dyn Any).downcast_ref::<Self>();
        other.is_some_and(|other| self.0 == other.0)
    }

    fn observe(&self) -> Vec<String> {
        observe(&self.0, &[])
    }

    fn validate_as(&self, kind: &str, stored: &[u8]) -> Result<()> {
        match kind {
            "get" => Ok(()),
            "config" => self.0.validate_config(),
            "data" => self.0.validate(),
            _ => self.0.validate_with(&D::decode(stored, &self.1)?.value),
        }
    }
}

impl<T: Debug, D> Debug for Typed<T, D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}
