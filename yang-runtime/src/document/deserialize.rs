//! `Deserialize`: RFC 7951 for a human-readable format, else RFC 9254 with names.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::codec::read::{Goal, Job};
use crate::model::schema::{Module, Schema, Scope};
use crate::model::tree::{Node, Root, Struct};
use crate::model::value::{LeafValue, typed};
use crate::{
    AnyData, Binary, Bit, Bits, Container, DateAndTime, Decimal64, Document, List, Path,
    ReadOptions, Text, Warning, XPath,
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
    fill_node(&mut node, deserializer).map(|()| node)
}

fn fill_node<'de, D: Deserializer<'de>>(
    node: &mut dyn Node,
    deserializer: D,
) -> Result<(), D::Error> {
    let table = node.table();
    let schema = table.def.module.and_then(Module::schema);
    deserialize(
        Goal::Node(node, &table.layout().labels),
        schema,
        deserializer,
    )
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
    read(
        goal,
        &ReadOptions::strict(),
        &Scope::of(schema),
        deserializer,
    )
    .map(drop)
}

/// Reads a document as `options` say.
pub(super) fn deserialize_root<'de, D: Deserializer<'de>>(
    root: &mut dyn Root,
    options: &ReadOptions,
    deserializer: D,
) -> Result<Vec<Warning>, D::Error> {
    let scope = options.further.scope(root.root_table().schema);
    read(
        Goal::Document(root),
        options,
        &*scope.map_err(D::Error::custom)?,
        deserializer,
    )
}

fn read<'de, D: Deserializer<'de>>(
    goal: Goal<'_>,
    options: &ReadOptions,
    scope: &Scope,
    deserializer: D,
) -> Result<Vec<Warning>, D::Error> {
    let job = Job {
        options,
        scope,
        partial: false,
    };
    job.read_pushed(deserializer, goal)?
        .map_err(D::Error::custom)
}

impl<'de> Deserialize<'de> for AnyData {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut any = Self::default();
        deserialize(Goal::Raw(&mut any), None, deserializer).map(|()| any)
    }
}

/// An array of the entries. Two with the same keys are an error.
impl<'de, T: Struct + Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let entries = Vec::deserialize(deserializer)?;
        let mut list = Self::with_capacity(entries.len());
        for entry in entries {
            list.push(entry).map_err(D::Error::custom)?;
        }
        Ok(list)
    }
}

/// The same as its content.
impl<'de, T: Struct + Deserialize<'de>> Deserialize<'de> for Container<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self::new)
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
