//! `Deserialize`: RFC 7951 for a human-readable format, else RFC 9254 with names.
//!
//! It goes through our own codecs, so it follows the same rules. `ciborium::Value` carries the
//! data between those and serde, as it keeps order, repeated names and tags.

use ciborium::Value;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::codec::read::{Goal, Job};
use crate::model::schema::{Schema, Scope};
use crate::model::tree::Struct;
use crate::model::value::{LeafValue, typed};
use crate::{
    AnyData, Binary, Bit, Bits, DateAndTime, Decimal64, Document, Encoding, Path, ReadOptions,
    Text, XPath,
};

/// Reads a document under its name.
pub fn deserialize_document<'de, T: Document, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    deserialize_document_in(T::describe_root().schema, deserializer)
}

/// The same, where the document's type may take its nodes from `schema`.
pub fn deserialize_document_in<'de, T: Document, D: Deserializer<'de>>(
    schema: Option<&'static Schema>,
    deserializer: D,
) -> Result<T, D::Error> {
    let mut root = T::blank_root();
    deserialize(Goal::Document(&mut root), schema, deserializer).map(|()| root)
}

/// Reads the children of a struct that is no document.
pub fn deserialize_node<'de, T: Struct, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let mut node = T::blank();
    deserialize(
        Goal::Node(&mut node, &T::describe().layout().labels),
        None,
        deserializer,
    )
    .map(|()| node)
}

/// Reads the value of a leaf.
pub fn deserialize_value<'de, T: LeafValue, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let mut scalar = None;
    deserialize(
        Goal::Value(T::describe().compiled(), &mut scalar),
        None,
        deserializer,
    )?;
    scalar
        .map(typed)
        .ok_or_else(|| D::Error::custom("there is no value"))
}

fn deserialize<'de, D: Deserializer<'de>>(
    goal: Goal<'_>,
    schema: Option<&'static Schema>,
    deserializer: D,
) -> Result<(), D::Error> {
    let encoding = if deserializer.is_human_readable() {
        Encoding::Json
    } else {
        Encoding::Cbor
    };
    let (value, mut bytes) = (Value::deserialize(deserializer)?, Vec::new());
    match encoding {
        Encoding::Json => serde_json::to_writer(&mut bytes, &value).map_err(D::Error::custom)?,
        _ => ciborium::into_writer(&value, &mut bytes).map_err(D::Error::custom)?,
    }
    let job = Job {
        options: &ReadOptions::strict().encoding(encoding),
        scope: &Scope::of(schema),
        partial: false,
    };
    let read = job.read(&bytes, goal);
    read.map(drop)
        .map_err(|error| D::Error::custom(error.without_position()))
}

impl<'de> Deserialize<'de> for AnyData {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut any = Self::default();
        deserialize(Goal::Raw(&mut any), None, deserializer).map(|()| any)
    }
}

macro_rules! values {
    ($([$($parameter:tt)*] $ty:ty,)+) => {$(
        impl<'de, $($parameter)*> Deserialize<'de> for $ty {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserialize_value(deserializer)
            }
        }
    )+};
}

values! {
    [] Binary,
    [] DateAndTime,
    [] Path,
    [] Text,
    [] XPath,
    [E: Bit] Bits<E>,
    [const N: u8] Decimal64<N>,
}
